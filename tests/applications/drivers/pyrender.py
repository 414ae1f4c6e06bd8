"""pyrender's viewer, written for core GL: physically based materials, shadow maps, a point cloud and a caption."""

TOOLKIT = "pyglet"
PACKAGES = ["pyrender==0.1.45", "pyglet==1.5.31", "trimesh==4.5.3", "networkx==3.4.2", "freetype-py==2.5.1"]
PACKAGES += ["imageio==2.36.1", "six==1.16.0"]
CONTROL = ["GL_MULTISAMPLE"]


def start(folder):
    import numpy as np
    import pyrender
    import trimesh

    scene, floor = pyrender.Scene(ambient_light=(0.2, 0.2, 0.2)), trimesh.creation.box((5, 5, 0.1))
    copper = pyrender.MetallicRoughnessMaterial(baseColorFactor=(0.9, 0.5, 0.2, 1.0), metallicFactor=0.4)
    scene.add(pyrender.Mesh.from_trimesh(trimesh.creation.icosphere(2), copper))
    scene.add(pyrender.Mesh.from_trimesh(floor.apply_translation((0, 0, -1.2)), smooth=False))
    scene.add(pyrender.Mesh.from_points(np.random.normal((1.5, 1.5, 0), 0.3, (80, 3)), np.random.random((80, 3))))
    scene.add(pyrender.DirectionalLight(intensity=3))
    caption = {"text": "Copper", "location": 0, "font_name": "OpenSans-Regular", "font_pt": 20, "scale": 1}
    caption["color"] = np.array([0.0, 0.0, 0.0, 1.0])
    pyrender.Viewer(scene, (480, 360), shadows=True, point_size=3, caption=[caption], refresh_rate=0.001)


def drive(user):
    user.window("Scene Viewer")
    user.look("opened")
    user.drag((200, 150), (272, 174), timed=True)
    user.look("turned")
