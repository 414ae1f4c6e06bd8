"""pyglview, a viewer of video frames: a texture that is replaced in each frame of a single-buffered window."""

TOOLKIT = "GLUT"
PACKAGES = ["pyglview==1.3.4", "easydict==1.13"]
FRAME_ENDS_WITH = "OpenGL.GL.glFlush"


def start(folder):
    import itertools
    import sys

    import numpy as np
    import pyglview
    from PIL import Image

    picture = np.asarray(Image.effect_mandelbrot((320, 240), (-2, -1, 1, 1), 40))
    frames = (np.dstack([picture, np.roll(picture, step, 1), ~picture]) for step in itertools.count())
    # On Linux it uses OpenGL only if the display is :0.
    sys.modules[pyglview.Viewer.__module__].sys = type("Elsewhere", (), {"platform": "other"})
    viewer = pyglview.Viewer(window_width=480, window_height=360)
    viewer.set_loop(lambda: viewer.set_image(next(frames)))
    viewer.start()


def drive(user):
    user.window("Screen")
    user.play(2)
    user.look("opened")
    user.play(12, timed=True)
    user.look("later")
