"""Aliased lines: the unit line's columns, counted, stippled and widened."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glcompat.oracle._arguments import Pen, Points, overlap, picture_size, segments, visible_pixels
from glcompat.oracle._diamond import UnitLine


class Fragment(NamedTuple):
    """A pixel of a line, in window coordinates. `lit` is false in the gaps between dashes."""

    x: int
    y: int
    counter: int
    lit: bool


def lines(
    points: Points,
    size: Sequence[int],
    *,
    mode: str | int = "lines",
    width: float = 1,
    factor: int = 1,
    pattern: int = 0xFFFF,
    viewport: Sequence[int] | None = None,
    scale: float = 1,
) -> NDArray[np.bool_]:
    """The pixels that one glBegin block of aliased lines draws, as a picture.

    `mode` is "lines", "strip" or "loop", or the GL constant for one. `width` is glLineWidth's, `factor` and `pattern`
    are glLineStipple's, and `scale` is install's. `viewport` only clips: the points are in window coordinates already.
    """
    pen = Pen.checked(width, factor, pattern, scale)
    picture = np.zeros(picture_size(size)[::-1], bool)
    for xs, ys, _, lit in _columns(points, mode, pen, *visible_pixels(size, viewport)):
        if lit:
            picture[ys.start : ys.stop, xs.start : xs.stop] = True
    return picture[::-1].copy()


def line_fragments(
    points: Points,
    size: Sequence[int],
    *,
    mode: str | int = "lines",
    width: float = 1,
    factor: int = 1,
    pattern: int = 0xFFFF,
    viewport: Sequence[int] | None = None,
    scale: float = 1,
) -> list[Fragment]:
    """The visible fragments behind `lines`, lit or not, in drawing order. A pixel that is hit twice appears twice."""
    pen = Pen.checked(width, factor, pattern, scale)
    return [
        Fragment(x, y, counter, lit)
        for xs, ys, counter, lit in _columns(points, mode, pen, *visible_pixels(size, viewport))
        for x in xs
        for y in ys
    ]


def _columns(
    points: Points, mode: str | int, pen: Pen, xs: range, ys: range
) -> Iterator[tuple[range, range, int, bool]]:
    """The x and y of each visible column's pixels, its counter, and whether it is lit."""
    width = max(1, math.floor(pen.width + Fraction(1, 2)))
    counter = 0
    for start, end, restart in segments(points, mode):
        if restart:
            counter = 0
        line = UnitLine(start, end)
        columns = line.columns()
        visible_columns, visible_rows = (xs, ys) if line.x_major else (ys, xs)
        if not columns:
            continue
        first, last = columns[0], columns[-1]
        for column in overlap(range(min(first, last), max(first, last) + 1), visible_columns)[:: columns.step]:
            lowest = line.lowest_row(column, width)
            if rows := overlap(range(lowest, lowest + width), visible_rows):
                here, count = range(column, column + 1), counter + abs(column - first)
                lit = pen.is_set(pen.bit_at(count))
                yield (here, rows, count, lit) if line.x_major else (rows, here, count, lit)
        counter += abs(last - first) + 1
