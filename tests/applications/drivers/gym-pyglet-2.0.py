"""gym's mountain car on pyglet 2.0."""

from applications.scenes import mountain_car

TOOLKIT = "pyglet"
PACKAGES = ["gym==0.19.0", "pyglet==2.0.21", "pyglet==1.5.31", "cloudpickle==1.6.0"]
FRAME_ENDS_WITH = "pyglet.gl.glx.glXSwapBuffers"
drive = mountain_car.drive


def start(folder):
    import sys

    from glcompat._options import options

    if not options.installed:  # natively gym fails on pyglet 2, so the pictures to match are pyglet 1's
        sys.path[:] = [path for path in sys.path if "pyglet-2" not in path]

    import pyglet

    assert pyglet.version.startswith("2.0" if options.installed else "1.5")
    mountain_car.start(folder)
