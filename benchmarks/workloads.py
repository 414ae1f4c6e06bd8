"""What the benchmark draws. A workload sets up, given the GL and GLUT modules, and returns a function for one frame."""

from __future__ import annotations

import ctypes
import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

SIZE = WIDTH, HEIGHT = 1024, 768
Frame = Callable[[], None]


class Workload(NamedTuple):
    title: str
    floor: float | None
    """The speed-up to reach."""
    set_up: Callable[[Any, Any], Frame]


def _segments(count: int, longest: float) -> np.ndarray:
    """Shaped (count, 2 ends, 2)."""
    random = np.random.default_rng(count)
    starts = random.uniform((30, 30), (WIDTH - 30, HEIGHT - 30), (count, 2))
    angles, lengths = random.uniform(0, 2 * np.pi, count), random.uniform(1, longest, (count, 1))
    return np.stack([starts, starts + lengths * np.stack([np.cos(angles), np.sin(angles)], axis=1)], axis=1).astype("f")


def styled_blocks(gl: Any, glut: Any) -> Frame:
    random = np.random.default_rng(1)
    styles = random.integers((1, 1, 1), (4, 0x10000, 5), (2000, 3)).tolist()
    rows = list(
        zip(styles, random.random((2000, 3)).tolist(), _segments(2000, 30).reshape(-1, 4).tolist(), strict=True)
    )
    stipple, width, color, vertex = gl.glLineStipple, gl.glLineWidth, gl.glColor3f, gl.glVertex2f
    begin, end, lines = gl.glBegin, gl.glEnd, gl.GL_LINES
    gl.glEnable(gl.GL_LINE_STIPPLE)

    def frame() -> None:
        for (factor, pattern, pixels), (red, green, blue), (x0, y0, x1, y1) in rows:
            stipple(factor, pattern)
            width(pixels)
            color(red, green, blue)
            begin(lines)
            vertex(x0, y0)
            vertex(x1, y1)
            end()

    return frame


def listed(set_up: Callable[[Any, Any], Frame], gl: Any, glut: Any) -> Frame:
    frame, name = set_up(gl, glut), gl.glGenLists(1)
    gl.glNewList(name, gl.GL_COMPILE)
    frame()
    gl.glEndList()
    return lambda: gl.glCallList(name)


def dashed_strip(gl: Any, glut: Any, count: int = 20_000) -> Frame:
    turn = np.linspace(0, 1, count)
    x, y = WIDTH / 2 + 480 * turn * np.cos(200 * turn), HEIGHT / 2 + 360 * turn * np.sin(200 * turn)
    rows = np.stack([turn, 1 - turn, turn * 7 % 1, x, y], axis=1).tolist()
    color, vertex = gl.glColor3f, gl.glVertex2f
    gl.glEnable(gl.GL_LINE_STIPPLE)
    gl.glLineStipple(2, 0x0F0F)

    def frame() -> None:
        gl.glBegin(gl.GL_LINE_STRIP)
        for red, green, blue, x, y in rows:
            color(red, green, blue)
            vertex(x, y)
        gl.glEnd()

    return frame


def stippled_quads(gl: Any, glut: Any) -> Frame:
    rows = np.random.default_rng(2).uniform(0, (WIDTH, HEIGHT, 360), (2000, 3)).tolist()
    push, pop, translate, rotate = gl.glPushMatrix, gl.glPopMatrix, gl.glTranslatef, gl.glRotatef
    begin, end, vertex, quads = gl.glBegin, gl.glEnd, gl.glVertex2f, gl.GL_QUADS
    gl.glEnable(gl.GL_POLYGON_STIPPLE)
    gl.glPolygonStipple((b"\xaa" * 4 + b"\x55" * 4) * 16)

    def frame() -> None:
        for x, y, angle in rows:
            push()
            translate(x, y, 0)
            rotate(angle, 0, 0, 1)
            begin(quads)
            vertex(-8, -8)
            vertex(8, -8)
            vertex(8, 8)
            vertex(-8, 8)
            end()
            pop()

    return frame


def array_segments(count: int, width: int, dashed: bool, gl: Any, glut: Any) -> Frame:
    ends = _segments(count, 30)
    if dashed:
        gl.glEnable(gl.GL_LINE_STIPPLE)
        gl.glLineStipple(1, 0x0F0F)
    gl.glLineWidth(width)
    gl.glEnableClientState(gl.GL_VERTEX_ARRAY)

    def frame() -> None:
        gl.glVertexPointer(2, gl.GL_FLOAT, 0, ends)
        gl.glDrawArrays(gl.GL_LINES, 0, 2 * count)

    return frame


def _hills(columns: int, rows: int) -> tuple[np.ndarray, np.ndarray]:
    """T2F_N3F_V3F vertices, and the indices of their triangles."""
    s, t = np.meshgrid(np.linspace(0, 1, columns + 1), np.linspace(0, 1, rows + 1))
    normals = np.stack([0.6 * np.cos(25 * s), 0.6 * np.cos(19 * t), np.ones_like(s)], axis=-1)
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    positions = np.stack([20 + s * (WIDTH - 40), 20 + t * (HEIGHT - 40), 0.4 * np.sin(25 * s)], axis=-1)
    corners = (np.arange(rows)[:, None] * (columns + 1) + np.arange(columns)).reshape(-1, 1)
    indices = corners + np.array([0, 1, columns + 2, 0, columns + 2, columns + 1])
    return np.dstack([4 * s, 4 * t, normals, positions]).astype("f"), indices.astype("u4")


def textured_mesh(gl: Any, glut: Any) -> Frame:
    vertices, indices = _hills(250, 200)
    gl.glBindTexture(gl.GL_TEXTURE_2D, gl.glGenTextures(1))
    texels = np.random.default_rng(3).integers(96, 256, (64, 64, 3), np.uint8)
    gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGB, 64, 64, 0, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, texels)
    gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR)
    for capability in (gl.GL_TEXTURE_2D, gl.GL_LIGHTING, gl.GL_LIGHT0, gl.GL_DEPTH_TEST):
        gl.glEnable(capability)
    for target, data in ((gl.GL_ARRAY_BUFFER, vertices), (gl.GL_ELEMENT_ARRAY_BUFFER, indices)):
        gl.glBindBuffer(target, gl.glGenBuffers(1))
        gl.glBufferData(target, data, gl.GL_STATIC_DRAW)
    gl.glInterleavedArrays(gl.GL_T2F_N3F_V3F, 0, ctypes.c_void_p(0))
    return lambda: gl.glDrawElements(gl.GL_TRIANGLES, indices.size, gl.GL_UNSIGNED_INT, None)


def bitmap_text(gl: Any, glut: Any) -> Frame:
    line = b"The quick brown fox jumps over the lazy dog 012345"
    character, font = glut.glutBitmapCharacter, glut.GLUT_BITMAP_HELVETICA_12

    def frame() -> None:
        for row in range(40):
            gl.glColor3f(1, row / 40, 0.5)
            gl.glRasterPos2i(20, 20 + 18 * row)
            for code in line:
                character(font, code)

    return frame


def outlined_boxes(gl: Any, glut: Any) -> Frame:
    rows = np.random.default_rng(4).integers(10, (WIDTH - 30, HEIGHT - 30), (1000, 2)).tolist()
    color, vertex, begin, end = gl.glColor3f, gl.glVertex2f, gl.glBegin, gl.glEnd

    def frame() -> None:
        for x, y in rows:
            for mode, shade in ((gl.GL_QUADS, 0.4), (gl.GL_LINE_LOOP, 1.0)):
                color(shade, shade, 1)
                begin(mode)
                vertex(x, y)
                vertex(x + 20, y)
                vertex(x + 20, y + 20)
                vertex(x, y + 20)
                end()

    return frame


def sprites(gl: Any, glut: Any) -> Frame:
    rows = np.random.default_rng(5).integers(10, (WIDTH - 30, HEIGHT - 30), (1000, 2)).tolist()
    textures = [int(name) for name in gl.glGenTextures(4)]
    for name in textures:
        gl.glBindTexture(gl.GL_TEXTURE_2D, name)
        texels = np.random.default_rng(textures.index(name)).integers(0, 256, (16, 16, 4), np.uint8)
        gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGBA, 16, 16, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, texels)
        gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR)
    gl.glEnable(gl.GL_TEXTURE_2D)

    def frame() -> None:
        for number, (x, y) in enumerate(rows):
            gl.glBindTexture(gl.GL_TEXTURE_2D, textures[number % 4])
            gl.glBegin(gl.GL_QUADS)
            for s, t in ((0, 0), (1, 0), (1, 1), (0, 1)):
                gl.glTexCoord2f(s, t)
                gl.glVertex2f(x + 16 * s, y + 16 * t)
            gl.glEnd()

    return frame


def small_arrays(gl: Any, glut: Any) -> Frame:
    shapes = list(_segments(1000, 30)[:, :1] + np.array([(0, 0), (12, 2), (5, 14)], "f"))
    gl.glEnableClientState(gl.GL_VERTEX_ARRAY)

    def frame() -> None:
        for shape in shapes:
            gl.glVertexPointer(2, gl.GL_FLOAT, 0, shape)
            gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)

    return frame


def spheres(gl: Any, glut: Any) -> Frame:
    rows = np.random.default_rng(6).uniform(0, (WIDTH, HEIGHT, 1), (300, 3)).tolist()
    for capability in (gl.GL_LIGHTING, gl.GL_LIGHT0, gl.GL_COLOR_MATERIAL, gl.GL_DEPTH_TEST, gl.GL_NORMALIZE):
        gl.glEnable(capability)

    def frame() -> None:
        for x, y, shade in rows:
            gl.glPushMatrix()
            gl.glTranslatef(x, y, shade - 0.5)
            gl.glScalef(12, 12, 0.01)
            gl.glColor3f(shade, 0.5, 1 - shade)
            glut.glutSolidSphere(1, 12, 10)
            gl.glPopMatrix()

    return frame


_with = functools.partial
WORKLOADS = {
    "blocks": Workload("2,000 two-vertex blocks, each with its own stipple, width and colour", 3, styled_blocks),
    "list": Workload("The same, from a display list", 3, _with(listed, styled_blocks)),
    "strip": Workload("One dashed strip of 20,000 vertices, a colour for each", 1.5, dashed_strip),
    "quads": Workload("2,000 stippled quads, each inside push, translate, rotate, pop", 1.5, stippled_quads),
    "dashed": Workload("50,000 dashed segments from an array", 0.7, _with(array_segments, 50_000, 1, True)),
    "wide": Workload("20,000 dashed segments at width 4", 0.7, _with(array_segments, 20_000, 4, True)),
    "plain": Workload("50,000 plain segments from an array", 0.5, _with(array_segments, 50_000, 1, False)),
    "mesh-list": Workload("100,000 lit, textured triangles from a list", 0.9, _with(listed, textured_mesh)),
    "mesh-buffer": Workload("The same, from a buffer", 0.9, textured_mesh),
    "text": Workload("2,000 characters of GLUT bitmap text", 1, bitmap_text),
    "spheres": Workload("300 lit GLUT spheres", None, spheres),
    "outlines": Workload("1,000 boxes, each filled and then outlined", None, outlined_boxes),
    "sprites": Workload("1,000 quads, each binding another texture", None, sprites),
    "small-arrays": Workload("1,000 triangles, each from an array of its own", None, small_arrays),
}
