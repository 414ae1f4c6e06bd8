"""What the oracle says that a drawing looks like."""

import functools
import math
from itertools import pairwise

import numpy as np
from exact_drawing import STEP, assert_same, pictures

from glcompat import oracle
from support import drivers


def outlines(block):
    """The (points, mode) of the lines that a block draws: polygons become their boundaries."""
    if block.mode in ("lines", "strip", "loop"):
        return [(block.points, block.mode)]
    corners = {"triangles": 3, "quads": 4, "polygon": len(block.points)}[block.mode]
    return [(block.points[first : first + corners], "loop") for first in range(0, len(block.points), corners)]


@functools.cache
def expected(drawing, size, scale=1):
    picture = np.zeros((size[1], size[0], 3), np.float32)
    for channel, block in enumerate(drawing.blocks):
        for points, mode in outlines(block):
            state = {**block.state, "mode": mode, "viewport": drawing.viewport, "scale": scale}
            if drawing.smooth:
                coverage = oracle.smooth_lines(points, size, **state)
                picture *= 1 - coverage[..., None]
                picture[..., channel] += 255 * coverage
            elif lit := [(-1 - y, x) for x, y, _, lit in oracle.line_fragments(points, size, **state) if lit]:
                np.add.at(picture[..., channel], tuple(np.transpose(lit)), STEP)
    return picture.clip(max=255)


def segments(points, mode):
    ends = np.array(points + points[:1] if mode == "loop" else points, float)
    return list(pairwise(ends))[:: 2 if mode == "lines" else 1]


def frame(start, end, x, y):
    """How far the points (x, y) lie along a segment and across it, and its length."""
    length = math.dist(start, end)
    (dx, dy), x, y = (end - start) / length, x - start[0], y - start[1]
    return x * dx + y * dy, abs(y * dx - x * dy), length


def centres(size):
    return np.meshgrid(np.arange(size[0]) + 0.5, np.arange(size[1])[::-1] + 0.5, sparse=True)


@functools.cache
def tolerance(drawing, size, scale):
    """Coverage is within 2/255. Where segments overlap, each further blend into 8 bits may round by one more."""
    if not drawing.smooth:
        return 0
    layers = np.zeros(size[::-1], np.int16)
    for block in drawing.blocks:
        reach = max(block.width, 1 / 8) * scale / 2 + 0.71
        for start, end in (segment for outline in outlines(block) for segment in segments(*outline)):
            if (start != end).any():
                along, across, length = frame(start, end, *centres(size))
                layers += (abs(along - length / 2) < length / 2 + 0.71) & (across < reach)
    return layers[..., None] + (layers[..., None] > 0)


def check(driver, drawings, size, scale=1, **options):
    drawn = drivers.call(driver, pictures, drawings, size, scale=scale, **options)
    assert any(picture.any() for picture in drawn)
    for drawing, picture in zip(drawings, drawn, strict=True):
        assert_same(picture, expected(drawing, size, scale), drawing, tolerance(drawing, size, scale))
