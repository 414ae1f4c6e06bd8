"""SymPy's pyglet plots, which draw on a thread of their own: a coloured surface, a curve, and axes with labels."""

TOOLKIT = "pyglet"
PACKAGES = ["sympy==1.14.0", "mpmath==1.3.0", "pyglet==1.3.3", "future==1.0.0"]
FRAME_ENDS_WITH = "pyglet.window.xlib:XlibWindow.flip"
CONTROL = ["GL_LINE_SMOOTH"]


def start(folder):
    import threading

    from sympy import cos, sin
    from sympy.abc import t, x, y
    from sympy.plotting.pygletplot import PygletPlot

    plot = PygletPlot(visible=False, axes="label_axes=true; label_ticks=true", width=480, height=360)
    plot[1] = x**2 - y**2, [x, -1, 1, 20], [y, -1, 1, 20]
    plot[2] = cos(t), sin(t), t / 6, [t, -6, 6, 60]
    plot.wait_for_calculations()
    plot.show()
    threading.Event().wait()


def drive(user):
    user.window(".")
    user.play(3)
    user.look("opened")
    user.drag((240, 180), (288, 204), timed=True)
    user.look("turned")
