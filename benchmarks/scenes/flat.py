"""Scenes in two dimensions: plots, text, tiles and widgets."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks import props
from benchmarks.props import SQUARE, WIDTH, about, pan, scatter

Frame = Callable[[int], None]


def _places(count: int) -> list[tuple[int, int, list[float]]]:
    return [(int(300 + 29 * x), int(220 + 21 * y), color) for (x, y, _), color, _ in scatter(count)]


def curves(gl: Any, glu: Any, glut: Any) -> Frame:
    x = np.linspace(0, WIDTH - 30, 300)
    series = [
        (np.c_[x, 20 + 3.8 * number + 14 * np.sin(x / (20 + number) + angle)].astype("f"), color)
        for number, (_, color, angle) in enumerate(scatter(100))
    ]

    def frame(n: int) -> None:
        pan(gl, n)
        for number, (points, color) in enumerate(series[: about(100, n)]):
            if number % 2:
                gl.glEnable(gl.GL_LINE_STIPPLE)
                gl.glLineStipple(2, 0x0F0F)
            gl.glColor4fv(color)
            gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
            gl.glVertexPointer(2, gl.GL_FLOAT, 0, points)
            gl.glDrawArrays(gl.GL_LINE_STRIP, 0, len(points))
            gl.glDisableClientState(gl.GL_VERTEX_ARRAY)
            gl.glDisable(gl.GL_LINE_STIPPLE)

    return frame


def _textured_square(gl: Any, x: float, y: float, size: float) -> None:
    gl.glBegin(gl.GL_QUADS)
    for s, t in SQUARE:
        gl.glTexCoord2f(s, t)
        gl.glVertex2f(x + size * s, y + size * t)
    gl.glEnd()


def glyphs(gl: Any, glu: Any, glut: Any) -> Frame:
    base = gl.glGenLists(128)
    for code in range(32, 127):
        name = props.texture(gl, np.dstack([np.full((16, 16, 3), 255, np.uint8), props.glyph(code)]))
        gl.glNewList(base + code, gl.GL_COMPILE)
        gl.glBindTexture(gl.GL_TEXTURE_2D, name)
        _textured_square(gl, 0, 0, 16)
        gl.glTranslatef(9, 0, 0)
        gl.glEndList()

    def frame(n: int) -> None:
        pan(gl, n)
        gl.glEnable(gl.GL_TEXTURE_2D)
        gl.glEnable(gl.GL_BLEND)
        gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA)
        gl.glListBase(base)
        for row in range(about(20, n)):
            gl.glColor3f(1, row / 22, 0.5)
            gl.glPushMatrix()
            gl.glTranslatef(10, 20 * row, 0)
            gl.glCallLists(b"%05d: the quick brown fox jumps over the lazy dog" % (n * 37 + row))
            gl.glPopMatrix()

    return frame


def tiles(gl: Any, glu: Any, glut: Any) -> Frame:
    textures = [props.texture(gl, props.noise(seed)) for seed in range(32)]
    places = _places(500)
    gl.glEnable(gl.GL_TEXTURE_2D)

    def frame(n: int) -> None:
        pan(gl, n)
        for number, (x, y, _) in enumerate(places[: about(500, n)]):
            gl.glBindTexture(gl.GL_TEXTURE_2D, textures[(number * 7 + n) % 32])
            _textured_square(gl, x, y, 16)

    return frame


def markers(gl: Any, glu: Any, glut: Any) -> Frame:
    places = _places(1000)

    def frame(n: int) -> None:
        pan(gl, n)
        for x, y, (red, green, blue, _) in places[: about(1000, n)]:
            gl.glColor3f(red, green, blue)
            gl.glBegin(gl.GL_QUADS)
            gl.glVertex2f(x, y)
            gl.glVertex2f(x + 8, y)
            gl.glVertex2f(x + 8, y + 8)
            gl.glVertex2f(x, y + 8)
            gl.glEnd()

    return frame


def captions(gl: Any, glu: Any, glut: Any) -> Frame:
    images, places = [props.noise(seed) for seed in range(40)], _places(40)
    gl.glEnable(gl.GL_TEXTURE_2D)

    def frame(n: int) -> None:
        pan(gl, n)
        for number, (x, y, _) in enumerate(places[: about(40, n)]):
            texture = props.texture(gl, images[(number + n) % 40])
            _textured_square(gl, x, y, 32)
            gl.glDeleteTextures([texture])

    return frame


def widgets(gl: Any, glu: Any, glut: Any) -> Frame:
    textures = [props.texture(gl, props.noise(seed)) for seed in range(6)]
    # Nine patches, so that a widget's corners keep their size.
    coordinates = np.array([(s, t) for t in (0, 0.25, 0.75, 1) for s in (0, 0.25, 0.75, 1)], "f")
    outline = np.array([(x, y) for y in (0, 4, 16, 20) for x in (0, 4, 40, 44)], "f")
    patches = [4 * row + column for row in range(3) for column in range(3)]
    indices = np.array([first + step for first in patches for step in (0, 1, 5, 0, 5, 4)], "u2")
    parts = [(x, y, outline + np.array((x, y), "f"), color) for x, y, color in _places(200)]

    def frame(n: int) -> None:
        pan(gl, n)
        gl.glEnable(gl.GL_SCISSOR_TEST)
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        gl.glEnableClientState(gl.GL_TEXTURE_COORD_ARRAY)
        for number, (x, y, vertices, color) in enumerate(parts[: about(200, n)]):
            gl.glScissor(x + n % 23, y + n % 17, 40 - n % 5, 20)
            if number % 3:
                gl.glEnable(gl.GL_BLEND)
                gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE if number % 3 == 1 else gl.GL_ONE_MINUS_SRC_ALPHA)
            else:
                gl.glDisable(gl.GL_BLEND)
            if number % 4:
                gl.glEnable(gl.GL_TEXTURE_2D)
                gl.glBindTexture(gl.GL_TEXTURE_2D, textures[number % 6])
            else:
                gl.glDisable(gl.GL_TEXTURE_2D)
            gl.glColor4f(*color)
            gl.glVertexPointer(2, gl.GL_FLOAT, 0, vertices)
            gl.glTexCoordPointer(2, gl.GL_FLOAT, 0, coordinates)
            gl.glDrawElements(gl.GL_TRIANGLES, len(indices), gl.GL_UNSIGNED_SHORT, indices)
        gl.glDisableClientState(gl.GL_TEXTURE_COORD_ARRAY)
        gl.glDisableClientState(gl.GL_VERTEX_ARRAY)
        gl.glDisable(gl.GL_SCISSOR_TEST)

    return frame
