"""Arcade 1's example of a maze: sprites from buffers, a scrolling view and text."""

TOOLKIT = "pyglet"
PACKAGES = ["arcade==1.3.7", "pyglet==1.3.3", "future==1.0.0"]
FRAME_ENDS_WITH = "pyglet.window.xlib:XlibWindow.flip"


def start(folder):
    import pyglet.clock

    pyglet.clock.schedule(lambda seconds: None)  # or it would wait for the fixed clock, which waits for a frame
    return [folder / "arcade/examples/sprite_move_scrolling.py"]


def drive(user):
    user.window(".")
    user.play(20)
    user.look("opened")
    with user.holding("Right"):
        user.play(60, timed=True)
    user.look("walked")
