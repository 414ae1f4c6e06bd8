"""Shared by the programs that check themselves. Each runs the function named by its last argument."""

import ctypes
import gc
import sys

from OpenGL.GL import *

from glcompat._context.context import Context

RED, GREEN, BLUE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)


def fill(color=None):
    """Cover the viewport, and leave that pending."""
    if color:
        glColor3ub(*color)
    glRectf(-1, -1, 1, 1)


def pixel(x=4, y=4):
    return tuple(glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE)[:3])


def driver_pixel():
    """Without drawing what is pending."""
    data = (ctypes.c_ubyte * 4)()
    ctypes.CDLL("libGL.so.1").glReadPixels(4, 4, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, data)
    return tuple(data[:3])


def driver_version():
    driver = ctypes.CDLL("libGL.so.1")
    driver.glGetString.restype = ctypes.c_char_p
    return driver.glGetString(GL_VERSION).decode()


def living_contexts():
    gc.collect()
    return sum(isinstance(thing, Context) for thing in gc.get_objects())


def run(functions):
    for name in sys.argv[-1].split(","):
        functions[name]()
        print("passed", name)
