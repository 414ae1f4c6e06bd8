"""What the tests of bitmaps and images draw."""

import numpy as np

LETTER_F = bytes.fromhex("c000 c000 c000 c000 c000 ff00 ff00 c000 c000 c000 ffc0 ffc0")


def letter(gl, advance=11):
    gl.glPixelStorei(gl.GL_UNPACK_ALIGNMENT, 1)
    gl.glBitmap(10, 12, 0, 0, advance, 0, LETTER_F)


def move(gl, x, y):
    """With a blank bitmap, since Mesa cannot compile an empty one into a list."""
    gl.glBitmap(1, 1, 0, 0, x, y, bytes(1))


def noise(seed, *shape):
    return np.random.default_rng(seed).integers(0, 256, shape, np.uint8)


def picture(gl, seed=0, width=20, height=12):
    gl.glDrawPixels(width, height, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, noise(seed, height, width, 4))


def backdrop(gl, size=(96, 96)):
    gl.glWindowPos2i(0, 0)
    picture(gl, 99, *size)
