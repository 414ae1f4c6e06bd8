import tkinter

from checks import *

root = tkinter.Tk()


def two_widgets(make, make_current):
    widgets = {color: make() for color in (RED, GREEN)}
    for widget in widgets.values():
        widget.pack()
    root.update()
    for color, widget in widgets.items():
        make_current(widget)
        assert "Compatibility" not in driver_version()
        assert glGetFloatv(GL_LINE_WIDTH) == 1
        glLineWidth(3)
        fill(color)
    for color, widget in widgets.items():
        make_current(widget)
        assert pixel(31, 31) == color
    for widget in widgets.values():
        widget.destroy()
    assert living_contexts() == 0


def pyopengltk():
    from pyopengltk import OpenGLFrame

    class Frame(OpenGLFrame):
        def initgl(self):
            pass

        redraw = initgl

    two_widgets(lambda: Frame(root, width=32, height=32), Frame.tkMakeCurrent)


def togl():
    from OpenGL.Tk import Togl

    two_widgets(lambda: Togl(root, width=32, height=32, double=1), Togl.makecurrent)
    first = Togl(root, ident="first", stencil=1, depth=1, name="reused")
    assert glGetIntegerv(GL_STENCIL_BITS) == 8
    glNewList(1, GL_COMPILE)
    glEndList()
    Togl(root, sharelist="first", stencil=1, depth=1).makecurrent()
    assert glIsList(1)
    first.destroy()
    assert not root.tk.call("info", "commands", ".reused*")


def own_togl():
    """Loaded and wrapped by the program, with no OpenGL.Tk."""
    root.tk.call("package", "require", "Togl")

    class View(tkinter.Widget):
        def __init__(self):
            super().__init__(root, "togl", {}, {"width": 32, "height": 32, "double": 1})

        def makecurrent(self):
            self.tk.call(self._w, "makecurrent")

        def tkRedraw(self):
            fill(RED)
            assert driver_pixel() != RED, "it is not batched"

    two_widgets(View, View.makecurrent)
    (view := View()).pack()
    root.update()
    view.makecurrent()
    glClear(GL_COLOR_BUFFER_BIT)
    view.tkRedraw()
    assert driver_pixel() == RED and "OpenGL.Tk" not in sys.modules


run(globals())
