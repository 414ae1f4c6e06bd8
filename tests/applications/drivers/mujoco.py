"""MuJoCo's renderer: C that draws shadows and reflections into a framebuffer, in a context from OpenGL.EGL."""

from applications.scenes import pendulum

TOOLKIT = "EGL"
PACKAGES = ["mujoco==3.2.3", "absl-py==2.1.0"]
drive = pendulum.drive


def start(folder):
    import os

    os.environ["MUJOCO_GL"] = "egl"
    import mujoco

    model = mujoco.MjModel.from_xml_string(pendulum.MODEL)
    data, camera = mujoco.MjData(model), mujoco.MjvCamera()
    mujoco.mj_forward(model, data)
    renderer = mujoco.Renderer(model, 240, 320)

    def render(azimuth):
        camera.azimuth, camera.elevation, camera.distance = azimuth, -30, 3
        renderer.update_scene(data, camera)
        return renderer.render()

    pendulum.show(render)
