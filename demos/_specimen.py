"""The stipple lab's line and masked rectangle, as OpenGL draws them and as the oracle says that it should."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from _canvas import *
from OpenGL.GL import *

from glcompat import oracle

# As (left, top, width, height): the stage in the window, and the rectangle on the stage.
STAGE = (328, 66, 528, 600)
RECTANGLE = (104, 140, 320, 320)
RECTANGLE_COLOUR = rgb(0x4B4290)
LENS, CELL = (17, 13), 16  # the magnifier's size in pixels, and each one's size on the screen


@dataclass
class Specimen:
    mask: np.ndarray
    ends: np.ndarray = field(default_factory=lambda: np.array([(44.5, 420.5), (484.5, 204.5)]))
    pattern: int = 0x1C47
    factor: int = 3
    width: float = 5
    smooth: bool = False

    def draw(self, window_height: int) -> np.ndarray:
        """Draw the stage and read it back, top row first."""
        left, top, width, height = STAGE
        area = (left, window_height - top - height, width, height)
        flat_view(width, height)
        glViewport(*area)
        box(0, 0, width, height, WELL)
        with masked(self.mask):
            box(*RECTANGLE, RECTANGLE_COLOUR)
        with pen(AMBER, self.width, self.pattern, self.factor, self.smooth):
            shape(GL_LINES, self.ends)
        pixels = glReadPixels(*area, GL_RGBA, GL_UNSIGNED_BYTE)
        return np.frombuffer(pixels, np.uint8).reshape(height, width, 4)[::-1, :, :3]

    def expected(self, window_height: int) -> tuple[np.ndarray, dict[tuple[int, int], oracle.Fragment]]:
        """The oracle's picture of the stage, and the fragments of an aliased line by (column, row)."""
        left, top, width, height = STAGE
        well, rectangle, amber = np.multiply([WELL, RECTANGLE_COLOUR, AMBER], 255).round().astype(np.int16)
        picture = np.tile(well, (height, width, 1))
        passes = oracle.polygon_stipple(np.packbits(self.mask), (left + width, window_height))[top:, left:]
        x, y, wide, high = RECTANGLE
        inside = np.s_[y : y + high, x : x + wide]
        picture[inside][passes[inside]] = rectangle
        points = tuple((x, height - y) for x, y in self.ends)
        coverage, fragments = line(points, self.smooth, width=self.width, factor=self.factor, pattern=self.pattern)
        touched = coverage > 0
        picture[touched] += (coverage[touched, None] * (amber - picture[touched])).round().astype(np.int16)
        return picture, {(each.x, height - 1 - each.y): each for each in fragments}


@lru_cache(1)
def line(points: tuple, smooth: bool, **style: float) -> tuple[np.ndarray, list[oracle.Fragment]]:
    if smooth:
        return oracle.smooth_lines(points, STAGE[2:], **style), []
    return oracle.lines(points, STAGE[2:], **style), oracle.line_fragments(points, STAGE[2:], **style)


def magnify(x: int, y: int, colours: np.ndarray, cell: int) -> None:
    """Draw each colour as a square, with a gap between neighbours."""
    rows, columns = np.indices(colours.shape[:2]).reshape(2, -1, 1)
    corners = np.dstack([x + cell * columns, y + cell * rows]) + (cell - 1) * np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_COLOR_ARRAY)
    glVertexPointerf(corners.reshape(-1, 2))
    glColorPointerf(colours.reshape(-1, 3).repeat(4, axis=0))
    glDrawArrays(GL_QUADS, 0, 4 * len(corners))
    glPopClientAttrib()
