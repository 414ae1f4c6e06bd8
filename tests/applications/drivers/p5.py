"""p5, for sketches in the manner of Processing: translucent shapes, on VisPy."""

TOOLKIT = "glfw"
PACKAGES = ["p5==0.7.1", "vispy==0.14.3", "freetype-py==2.5.1", "hsluv==5.0.4"]
FRAME_ENDS_WITH = "glfw.swap_buffers"


def start(folder):
    import builtins
    import sys
    from unittest.mock import MagicMock

    from applications.older import restore_python_and_numpy

    restore_python_and_numpy()
    sys.modules["requests"] = MagicMock()  # for pictures on the web
    import p5

    def draw():
        p5.background(240)
        p5.fill(200, 60, 30, 180)
        p5.circle((builtins.mouse_x, 150), 160)
        p5.fill(30, 60, 200, 120)
        p5.triangle((60, 300), (240, 40), (420, 280))

    p5.run(sketch_setup=lambda: p5.size(480, 360), sketch_draw=draw)


def drive(user):
    user.window("p5")
    user.play(4)
    user.look("opened")
    user.drag((100, 100), (196, 100), timed=True)
    user.look("moved")
