"""Small textures, and places to show them."""

import numpy as np


def noise(*shape, seed=0):
    return np.random.default_rng(seed).integers(0, 256, shape, np.uint8)


def filters(gl, target, minify=None, magnify=None):
    gl.glTexParameteri(target, gl.GL_TEXTURE_MIN_FILTER, minify or gl.GL_NEAREST)
    gl.glTexParameteri(target, gl.GL_TEXTURE_MAG_FILTER, magnify or gl.GL_NEAREST)


def load(gl, internal=None, seed=0, size=4, name=None):
    """A new, bound and enabled 2D texture of noise."""
    name = gl.glGenTextures(1) if name is None else name
    gl.glBindTexture(gl.GL_TEXTURE_2D, name)
    pixels = noise(size, size, 4, seed=seed)
    gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, internal or gl.GL_RGBA, size, size, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, pixels)
    filters(gl, gl.GL_TEXTURE_2D)
    gl.glEnable(gl.GL_TEXTURE_2D)
    return name


def tile(gl, place=0, across=1, low=0.0, high=1.0, r=0.0, units=1):
    """Fill one cell of a square grid, with coordinates from `low` to `high`."""
    row, column = divmod(place, across)
    gl.glBegin(gl.GL_QUADS)
    for x, y in ((0, 0), (1, 0), (1, 1), (0, 1)):
        for unit in range(units):
            gl.glMultiTexCoord3f(gl.GL_TEXTURE0 + unit, low + x * (high - low), low + y * (high - low), r)
        gl.glVertex2f(2 * (column + x) / across - 1, 2 * (row + y) / across - 1)
    gl.glEnd()
