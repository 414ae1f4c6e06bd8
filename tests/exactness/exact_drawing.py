"""Drawings as plain data, and the legacy calls that draw them in a driver's process."""

import contextlib
from dataclasses import dataclass

import numpy as np

import glcompat
from support import drivers

# Blocks add this much to a channel, so that a pixel drawn twice shows.
STEP = 15
MODES = {"lines": 1, "loop": 2, "strip": 3, "triangles": 4, "quads": 7, "polygon": 9}


@dataclass(frozen=True)
class Block:
    points: tuple  # in window coordinates, or in eye coordinates if the drawing has a frustum
    mode: str = "lines"
    width: float = 1
    factor: int = 1
    pattern: int = 0xFFFF
    edge_flags: tuple = ()

    @property
    def state(self):
        return {"mode": self.mode, "width": self.width, "factor": self.factor, "pattern": self.pattern}


@dataclass(frozen=True)
class Drawing:
    blocks: tuple  # up to three: red, green and blue
    viewport: tuple
    route: str = "immediate"
    smooth: bool = False
    frustum: tuple = ()


@contextlib.contextmanager
def installed(**options):
    glcompat.install(**options)
    try:
        yield
    finally:
        glcompat.uninstall()


def pictures(drawings, size, samples=0, **options):
    """The RGB picture of each drawing. `options` are install's."""
    from glcompat import GL

    drawn = []
    with installed(**options), drivers.context(*size, samples) as target:
        GL.glEnable(GL.GL_BLEND)
        GL.glDisable(GL.GL_DITHER)
        GL.glPolygonMode(GL.GL_FRONT_AND_BACK, GL.GL_LINE)
        for drawing in drawings:
            GL.glClear(GL.GL_COLOR_BUFFER_BIT)
            GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA if drawing.smooth else GL.GL_ONE)
            draw(GL, drawing, 1 if drawing.smooth or samples else STEP / 255)
            drawn.append(target.read()[..., :3].copy())
    return drawn


def draw(GL, drawing, brightness=1):
    x, y, width, height = drawing.viewport
    GL.glViewport(x, y, width, height)
    GL.glMatrixMode(GL.GL_PROJECTION)
    GL.glLoadIdentity()
    if drawing.frustum:
        GL.glFrustum(*drawing.frustum)
    else:
        GL.glOrtho(x, x + width, y, y + height, -1, 1)
    (GL.glEnable if drawing.smooth else GL.glDisable)(GL.GL_LINE_SMOOTH)
    for block, colour in zip(drawing.blocks, np.eye(3) * brightness, strict=False):
        GL.glColor3f(*colour)
        ROUTES[drawing.route](GL, block)


def _set_pen(GL, block):
    GL.glLineWidth(block.width)
    if block.pattern == 0xFFFF:
        GL.glDisable(GL.GL_LINE_STIPPLE)  # an earlier block's pattern stays set, and must not show
    else:
        GL.glEnable(GL.GL_LINE_STIPPLE)
        GL.glLineStipple(block.factor, block.pattern)


def _immediate(GL, block):
    _set_pen(GL, block)
    GL.glBegin(MODES[block.mode])
    for index, point in enumerate(block.points):
        if block.edge_flags:
            GL.glEdgeFlag(block.edge_flags[index])
        (GL.glVertex2f if len(point) == 2 else GL.glVertex3f)(*point)
    GL.glEnd()
    if block.edge_flags:
        GL.glEdgeFlag(True)


@contextlib.contextmanager
def _client_arrays(GL, block, order):
    _set_pen(GL, block)
    points = np.array(block.points, np.float32)[order]
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    GL.glVertexPointer(points.shape[1], GL.GL_FLOAT, 0, points)
    if block.edge_flags:
        flags = np.array(block.edge_flags, np.uint8)[order]
        GL.glEnableClientState(GL.GL_EDGE_FLAG_ARRAY)
        GL.glEdgeFlagPointer(0, flags)
    yield points
    GL.glDisableClientState(GL.GL_VERTEX_ARRAY)
    GL.glDisableClientState(GL.GL_EDGE_FLAG_ARRAY)


def _arrays(GL, block):
    count = len(block.points)
    with _client_arrays(GL, block, np.arange(-1, count)):
        GL.glDrawArrays(MODES[block.mode], 1, count)


def _elements(GL, block):
    backwards = np.arange(len(block.points), dtype=np.uint16)[::-1].copy()
    with _client_arrays(GL, block, backwards):
        GL.glDrawElements(MODES[block.mode], len(backwards), GL.GL_UNSIGNED_SHORT, backwards)


def _buffer(GL, block):
    count = len(block.points)
    with _client_arrays(GL, block, np.arange(-1, count)) as points:
        name = GL.glGenBuffers(1)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, name)
        GL.glBufferData(GL.GL_ARRAY_BUFFER, points.nbytes, points, GL.GL_STATIC_DRAW)
        GL.glVertexPointer(points.shape[1], GL.GL_FLOAT, 0, None)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, 0)
        GL.glDrawArrays(MODES[block.mode], 1, count)
        GL.glDeleteBuffers(1, [name])


def _list(GL, block):
    name = GL.glGenLists(1)
    GL.glNewList(name, GL.GL_COMPILE)
    _immediate(GL, block)
    GL.glEndList()
    GL.glCallList(name)
    GL.glDeleteLists(name, 1)


ROUTES = {"immediate": _immediate, "arrays": _arrays, "elements": _elements, "buffer": _buffer, "list": _list}


def assert_same(actual, expected, case, tolerance=0):
    wrong = np.argwhere((abs(actual.astype(float) - expected) > tolerance)[::-1])
    shown = [
        f"at x, y = {x}, {y} {channel}: {actual[(-1 - y, x, *channel)]}, not {expected[(-1 - y, x, *channel)]}"
        for y, x, *channel in wrong[:6].tolist()
    ]
    assert not shown, "\n".join([f"{len(wrong)} values differ in {case}", *shown])
