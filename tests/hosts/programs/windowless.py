"""Draw in each kind of legacy context that PYOPENGL_PLATFORM offers, and print its version and its pixels."""

import ctypes
import os

from OpenGL.GL import *
from OpenGL.platform import PLATFORM

SIZE = 16


def draw():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glEnable(GL_DEPTH_TEST)
    for colour, corner in (((1, 0, 0), -1), ((0, 1, 0), -0.5)):
        glColor3fv(colour)
        glRectf(corner, corner, corner + 1, corner + 1)
    glFinish()


def report(pixels):
    version = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint)(("glGetString", PLATFORM.GL))(GL_VERSION)
    print(version.decode(), bytes(pixels).hex(), sep=";")


def through_egl():
    from OpenGL import EGL

    display, configs = EGL.eglGetDisplay(EGL.EGL_DEFAULT_DISPLAY), (EGL.EGLConfig * 1)()
    EGL.eglInitialize(display, None, None)
    wishes = [EGL.EGL_SURFACE_TYPE, EGL.EGL_PBUFFER_BIT, EGL.EGL_RED_SIZE, 8, EGL.EGL_DEPTH_SIZE, 24, EGL.EGL_NONE]
    EGL.eglChooseConfig(display, wishes, configs, 1, ctypes.c_long())
    EGL.eglBindAPI(EGL.EGL_OPENGL_API)
    major, minor, profile = 0x3098, 0x30FB, 0x30FD
    for attributes in (None, [major, 2, minor, 1, EGL.EGL_NONE], [major, 3, minor, 3, profile, 2, EGL.EGL_NONE]):
        surface = EGL.eglCreatePbufferSurface(
            display, configs[0], [EGL.EGL_WIDTH, SIZE, EGL.EGL_HEIGHT, SIZE, EGL.EGL_NONE]
        )
        context = EGL.eglCreateContext(display, configs[0], EGL.EGL_NO_CONTEXT, attributes)
        assert EGL.eglQueryAPI() == EGL.EGL_OPENGL_API
        EGL.eglMakeCurrent(display, surface, surface, context)
        draw()
        report(glReadPixels(0, 0, SIZE, SIZE, GL_RGB, GL_UNSIGNED_BYTE))
        EGL.eglMakeCurrent(display, EGL.EGL_NO_SURFACE, EGL.EGL_NO_SURFACE, EGL.EGL_NO_CONTEXT)
        EGL.eglDestroyContext(display, context)


def through_osmesa():
    from OpenGL import osmesa

    for context in (
        osmesa.OSMesaCreateContext(osmesa.OSMESA_RGBA, None),
        osmesa.OSMesaCreateContextExt(osmesa.OSMESA_BGRA, 24, 8, 0, None),
        osmesa.OSMesaCreateContextAttribs([osmesa.OSMESA_DEPTH_BITS, 16, 0], None),
    ):
        pixels = (ctypes.c_ubyte * (4 * SIZE * SIZE))()
        osmesa.OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, SIZE, SIZE)
        draw()
        report(pixels)
        osmesa.OSMesaDestroyContext(context)


{"egl": through_egl, "osmesa": through_osmesa}[os.environ["PYOPENGL_PLATFORM"]]()
