"""The oracle agrees with llvmpipe's own fixed function, where that is exact."""

import contextlib
import random

import numpy as np

from glcompat import oracle
from glcompat._driver.egl import EglContext
from support import drivers
from support.masks import random_mask, stippled_picture

SIDE = 64


@contextlib.contextmanager
def native():
    from OpenGL import GL

    def read():
        pixels = GL.glReadPixels(0, 0, SIDE, SIDE, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
        return np.frombuffer(pixels, np.uint8).reshape(SIDE, SIDE, 4)[::-1]

    context = EglContext(SIDE, SIDE, "compat")
    context.make_current()
    try:
        assert GL.glGetString(GL.GL_RENDERER).startswith(b"llvmpipe")
        assert b"Compatibility" in GL.glGetString(GL.GL_VERSION)
        yield GL, read
    finally:
        context.destroy()


def native_lines(cases):
    pictures = []
    with native() as (GL, read):
        GL.glOrtho(0, SIDE, 0, SIDE, -1, 1)
        for ends, width in cases:
            GL.glClear(GL.GL_COLOR_BUFFER_BIT)
            GL.glLineWidth(width)
            GL.glBegin(GL.GL_LINES)
            for end in ends:
                GL.glVertex2i(*end)
            GL.glEnd()
            pictures.append(read()[..., 0] > 0)
    return pictures


def native_stipples(cases):
    with native() as (GL, read):
        return [stippled_picture(GL, read, mask, unpack, (0, 0, SIDE, SIDE)) for mask, unpack in cases]


def test_solid_odd_width_lines_with_integer_ends():
    rng = random.Random(2)
    cases = [([(rng.randint(6, 58), rng.randint(6, 58)) for _ in "ab"], rng.choice([1, 3, 5, 9])) for _ in range(500)]
    pictures = drivers.call("llvmpipe", native_lines, cases)
    differing = [
        (ends, width)
        for (ends, width), picture in zip(cases, pictures, strict=True)
        if (picture != oracle.lines(ends, (SIDE, SIDE), width=width)).any()
    ]
    assert differing == []


def test_polygon_stipple():
    rng = random.Random(3)
    cases = [random_mask(rng) for _ in range(100)]
    for (mask, unpack), picture in zip(cases, drivers.call("llvmpipe", native_stipples, cases), strict=True):
        assert (picture == oracle.polygon_stipple(mask, (SIDE, SIDE), **unpack)).all(), unpack
