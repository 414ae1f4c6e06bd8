"""dm_control's cameras: an OSMesa context on a thread of its own, with text laid over the picture."""

from applications.scenes import pendulum

TOOLKIT = "OSMesa"
PACKAGES = ["dm-control==1.0.23", "mujoco==3.2.3", "absl-py==2.1.0", "dm-env==1.6", "dm-tree==0.1.8"]
APIS = ["core"]  # OSMesa has no ES
drive = pendulum.drive


def start(folder):
    import os

    os.environ["MUJOCO_GL"] = "osmesa"
    from dm_control import mujoco

    physics = mujoco.Physics.from_xml_string(pendulum.MODEL)
    camera = mujoco.MovableCamera(physics, 240, 320)

    def render(azimuth):
        camera.set_pose((0, 0, 0.3), 3, azimuth, -30)
        return camera.render(overlays=[mujoco.TextOverlay("azimuth", str(azimuth))])

    pendulum.show(render)
