"""Pymunk's example of a stack of boxes, which its debug drawing shows with pyglet's shapes."""

TOOLKIT = "pyglet"
PACKAGES = ["pymunk==6.4.0", "pyglet==1.5.31", "cffi==1.17.1", "pycparser==2.22"]
FRAME_ENDS_WITH = "pyglet.window.xlib:XlibWindow.flip"


def start(folder):
    import pyglet.clock

    pyglet.clock.schedule(lambda seconds: None)  # or it would wait for the fixed clock, which waits for a frame
    return [folder / "pymunk/examples/box2d_vertical_stack.py"]


def drive(user):
    user.window("Vertical stack")
    user.play(4)
    user.look("opened")
    user.key("space")
    user.play(40, timed=True)
    user.look("shot")
