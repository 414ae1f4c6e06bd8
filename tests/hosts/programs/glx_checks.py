"""Contexts that the program makes itself, through OpenGL.GLX."""

import tkinter

from checks import *
from OpenGL import GLX
from OpenGL.GLX.ARB.create_context import glXCreateContextAttribsARB

from glcompat._options import options
from glcompat._statistics import statistics


def integers(*values):
    return (ctypes.c_int * (len(values) + 1))(*values)


x11 = ctypes.CDLL("libX11.so.6")
x11.XOpenDisplay.restype = ctypes.POINTER(GLX.Display)
display = x11.XOpenDisplay(None)
config = GLX.glXChooseFBConfig(display, 0, integers(GLX.GLX_DOUBLEBUFFER, 1, GLX.GLX_RED_SIZE, 8), ctypes.c_int())[0]
visual = GLX.glXGetVisualFromFBConfig(display, config)
root = tkinter.Tk()
(frame := tkinter.Frame(root, width=32, height=32, visual=visual[0].visualid, colormap="new")).pack()
root.update()
window = frame.winfo_id()


def with_attributes(*values):
    return glXCreateContextAttribsARB(display, config, None, True, integers(*values) if values else None)


def kinds():
    major, minor, profile = 0x2091, 0x2092, 0x9126
    contexts = [
        GLX.glXCreateContext(display, visual, None, True),
        GLX.glXCreateNewContext(display, config, GLX.GLX_RGBA_TYPE, None, True),
        with_attributes(),
        with_attributes(major, 2, minor, 1),
        with_attributes(major, 3, minor, 3, profile, 2),
        with_attributes(major, 3, minor, 2, profile, {"es": 1, "core": 4}[options.api]),
    ]
    assert not GLX.glXGetCurrentContext()
    for context in contexts:
        GLX.glXMakeCurrent(display, window, context)
        assert {"core": "Core Profile", "es": "OpenGL ES"}[options.api] in driver_version()
        glClear(GL_COLOR_BUFFER_BIT)
        fill(GREEN)
        assert pixel() == GREEN
    GLX.glXMakeCurrent(display, 0, None)
    before = living_contexts()
    for context in contexts:
        GLX.glXDestroyContext(display, context)
    assert living_contexts() == before - len(contexts)


def sharing():
    first = GLX.glXCreateContext(display, visual, None, True)
    GLX.glXMakeCurrent(display, window, first)
    glNewList(1, GL_COMPILE)
    glEndList()
    for share in (first, None):
        GLX.glXMakeCurrent(display, window, GLX.glXCreateContext(display, visual, share, True))
        assert bool(glIsList(1)) == bool(share)


def frames():
    GLX.glXMakeCurrent(display, window, context := GLX.glXCreateContext(display, visual, None, True))
    fill(RED)
    assert driver_pixel() == RED, "no swap has been seen, so nothing may wait for one"
    before = statistics.frames
    GLX.glXSwapBuffers(display, window)
    assert statistics.frames == before + 1
    fill(BLUE)
    assert driver_pixel() != BLUE
    GLX.glXMakeContextCurrent(display, window, window, context)
    assert driver_pixel() == BLUE


run(globals())
