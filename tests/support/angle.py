"""An OpenGL ES 3.0 context on ANGLE, made by bare EGL through ctypes, as a program that knows no glcompat would."""

import contextlib
import ctypes
import functools
import os
from ctypes import byref, c_int, c_ssize_t, c_void_p
from types import SimpleNamespace

import comfy_angle
import numpy as np

import glcompat

PLATFORM_ANGLE, PLATFORM_TYPE, VULKAN, NATIVE_PLATFORM_TYPE, SURFACELESS = 0x3202, 0x3203, 0x3450, 0x348F, 0x31DD
ALPHA_SIZE, BLUE_SIZE, GREEN_SIZE, RED_SIZE, DEPTH_SIZE, STENCIL_SIZE = range(0x3021, 0x3027)
SAMPLES, SURFACE_TYPE, NONE, RENDERABLE_TYPE, HEIGHT, WIDTH = 0x3031, 0x3033, 0x3038, 0x3040, 0x3056, 0x3057
MAJOR_VERSION, BACKWARDS_COMPATIBLE, PBUFFER_BIT, ES3_BIT = 0x3098, 0x3483, 0x01, 0x40
GL_RGBA, GL_UNSIGNED_BYTE, EVERY_BUFFER = 0x1908, 0x1401, 0x4500


def _attributes(pairs, ctype=c_int):
    values = [number for pair in pairs.items() for number in pair]
    return (ctype * (len(values) + 1))(*values, NONE)


class _Handle(c_void_p):
    """ctypes turns a returned c_void_p into an int, and would pass that back as 32 bits. A subclass is left whole."""


@functools.cache
def _open():
    gles, egl = ctypes.CDLL(comfy_angle.get_glesv2_path()), ctypes.CDLL(comfy_angle.get_egl_path())
    for function in (egl.eglGetPlatformDisplay, egl.eglCreateContext, egl.eglCreatePbufferSurface):
        function.restype = _Handle
    platform = _attributes({PLATFORM_TYPE: VULKAN, NATIVE_PLATFORM_TYPE: SURFACELESS}, c_ssize_t)
    display = egl.eglGetPlatformDisplay(PLATFORM_ANGLE, None, platform)
    assert egl.eglInitialize(display, None, None), "ANGLE did not start: is mesa-vulkan-drivers installed?"
    return gles, egl, display


def point_pyopengl_at_it():
    """Modern calls are PyOpenGL's own, so it has to load them from ANGLE. Call this before importing OpenGL.GL."""
    os.environ["PYOPENGL_PLATFORM"] = "egl"
    from OpenGL.platform import PLATFORM

    PLATFORM.GL, PLATFORM.EGL, _ = _open()


@contextlib.contextmanager
def context(width, height, samples=0):
    gles, egl, display = _open()
    wanted = dict.fromkeys((RED_SIZE, GREEN_SIZE, BLUE_SIZE, ALPHA_SIZE), 8)
    wanted |= {DEPTH_SIZE: 24, STENCIL_SIZE: 8, SAMPLES: samples, SURFACE_TYPE: PBUFFER_BIT, RENDERABLE_TYPE: ES3_BIT}
    config, count = _Handle(), c_int()
    egl.eglChooseConfig(display, _attributes(wanted), byref(config), 1, byref(count))
    assert count.value, f"ANGLE has no configuration with {samples} samples"
    surface = egl.eglCreatePbufferSurface(display, config, _attributes({WIDTH: width, HEIGHT: height}))
    handle = egl.eglCreateContext(display, config, None, _attributes({MAJOR_VERSION: 3, BACKWARDS_COMPATIBLE: 0}))
    assert egl.eglMakeCurrent(display, surface, surface, handle), f"EGL error {egl.eglGetError():#x}"
    gles.glClear(EVERY_BUFFER)  # a new pbuffer may hold an earlier one's picture

    def read():
        glcompat.flush()
        pixels = np.empty((height, width, 4), np.uint8)
        gles.glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, c_void_p(pixels.ctypes.data))
        return pixels[::-1]

    try:
        yield SimpleNamespace(read=read)
    finally:
        glcompat.flush()
        egl.eglMakeCurrent(display, None, None, None)
        egl.eglDestroySurface(display, surface)
        egl.eglDestroyContext(display, handle)
