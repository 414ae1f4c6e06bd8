"""ratcave, for virtual reality in neuroscience: textured and lit meshes under its GLSL 1.20, through pyglet."""

TOOLKIT = "pyglet"
PACKAGES = ["ratcave==1.0.0", "wavefront-reader==0.2.2", "pyglet==1.3.3", "future==1.0.0"]


def start(folder):
    from applications.older import restore_python_and_numpy

    restore_python_and_numpy()
    import pyglet
    from scipy.spatial import transform

    transform.Rotation.as_dcm = transform.Rotation.as_matrix  # its old name
    import ratcave

    window = pyglet.window.Window(480, 360, "ratcave")
    shapes = ratcave.WavefrontReader(ratcave.resources.obj_primitives)
    monkey, torus = (shapes.get_mesh(name, scale=0.6) for name in ("Monkey", "Torus"))
    monkey.position.xyz, torus.position.xyz = (-0.7, 0, -2.5), (0.8, 0, -2.5)
    torus.textures.append(ratcave.Texture.from_image(ratcave.resources.img_colorgrid))
    scene = ratcave.Scene(meshes=[monkey, torus])

    @window.event
    def on_draw():
        with ratcave.default_shader:
            scene.draw()

    @window.event
    def on_mouse_drag(x, y, across, up, *rest):
        monkey.rotation.y += across
        torus.rotation.x += across

    pyglet.app.run()


def drive(user):
    user.window("ratcave")
    user.look("opened")
    user.drag((200, 200), (248, 200), timed=True)
    user.look("turned")
