"""Yost Labs' view of an orientation sensor: a lit model of it, with labelled axes and an indicator in the corner."""

TOOLKIT = "glfw"
PACKAGES = ["yostlabs-graphics==2026.6.8", "yostlabs-math==2026.3.11", "freetype-py==2.5.1"]
FRAME_ENDS_WITH = "glfw.swap_buffers"
ES_VERSION = "3.2"  # for its geometry shader


def start(folder):
    import itertools
    import math

    import glfw
    from yostlabs.graphics import Font, GL_Context, ModelObject, resources
    from yostlabs.graphics.scene_prefabs import OrientationScene

    GL_Context.init(window_width=480, window_height=480, window_title="Sensor", visible=True)
    model = ModelObject("Logger", resources.get_model_path("DL-3.obj"))
    scene = OrientationScene(480, 480, model, font=Font(resources.get_font_path("FiraCode-Regular.ttf")))
    for angle in itertools.count(0.2, 0.02):
        glfw.poll_events()
        scene.set_model_rotation_quat([0.6 * math.sin(angle), 0.8 * math.sin(angle), 0, math.cos(angle)])
        scene.render()
        glfw.swap_buffers(GL_Context.get_window())


def drive(user):
    user.window("Sensor")
    user.look("opened")
    user.play(12, timed=True)
    user.look("turned")
