"""Antialiased lines: the area of each pixel that lies under the lit parts of a rectangle."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from glcompat.oracle._arguments import SUBPIXELS, Pen, Point, Points, overlap, picture_size, segments, visible_pixels
from glcompat.oracle._clipping import HalfPlane, pixel_area

# A segment's length is irrational, so it is the one number that is rounded: to this many steps a pixel.
_STEPS = 2**48


def smooth_lines(
    points: Points,
    size: Sequence[int],
    *,
    mode: str | int = "lines",
    width: float = 1,
    factor: int = 1,
    pattern: int = 0xFFFF,
    viewport: Sequence[int] | None = None,
    scale: float = 1,
) -> NDArray[np.float64]:
    """The coverage, from 0 to 1, of one glBegin block drawn with GL_LINE_SMOOTH. The arguments are those of `lines`.

    Segments that share a pixel combine as they do when white is drawn on black with
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA).
    """
    pen = Pen.checked(width, factor, pattern, scale)
    xs, ys = visible_pixels(size, viewport)
    coverage: dict[tuple[int, int], Fraction | int] = {}
    travelled = 0
    for start, end, restart in segments(points, mode):
        if restart:
            travelled = 0
        if start == end:
            continue
        rectangle = _Rectangle(start, end, travelled, pen)
        for pixel in rectangle.pixels_near(xs, ys):
            area = rectangle.lit_area(*pixel)
            coverage[pixel] = area + coverage[pixel] * (1 - area) if pixel in coverage else area
        travelled += rectangle.length
    picture = np.zeros(picture_size(size)[::-1])
    for (x, y), area in coverage.items():
        picture[-1 - y, x] = area
    return picture


class _Rectangle:
    """One segment. `travelled` is the length of the strip before it; that and `length` are in _STEPS."""

    def __init__(self, start: Point, end: Point, travelled: int, pen: Pen) -> None:
        self._start, self._end, self._travelled, self._pen = start, end, travelled, pen
        dx, dy = end[0] - start[0], end[1] - start[1]
        self.length = math.isqrt((dx * dx + dy * dy) * (_STEPS // SUBPIXELS) ** 2)
        # At a point (x, y), a*x + b*y + c is its distance along or across the segment, in _STEPS, times the length.
        unit = (_STEPS // SUBPIXELS) ** 2
        self._along, (a, b, c) = (
            (u * SUBPIXELS * unit, v * SUBPIXELS * unit, -(u * start[0] + v * start[1]) * unit)
            for u, v in ((dx, dy), (-dy, dx))
        )
        reach, divisor = (pen.width / 2 * _STEPS * self.length).as_integer_ratio()
        self._sides = [(k * a, k * b, k * c + reach) for k in (divisor, -divisor)]
        self._far_end = (-self._along[0], -self._along[1], (dx * end[0] + dy * end[1]) * unit)

    def pixels_near(self, xs: range, ys: range) -> Iterator[tuple[int, int]]:
        """Every visible pixel that no side of the rectangle shuts out."""
        reach = math.ceil(self._pen.width / 2)
        low, high = sorted((self._start[1] // SUBPIXELS, self._end[1] // SUBPIXELS))
        for y in overlap(range(low - reach, high + reach + 1), ys):
            row = xs
            for a, b, c in (*self._sides, self._along, self._far_end):
                deepest = max(a, 0) + max(b, 0) + b * y + c  # of the four corners of the pixel at x = 0
                if a > 0:
                    row = range(max(row.start, -deepest // a + 1), row.stop)
                elif a < 0:
                    row = range(row.start, min(row.stop, -(deepest // a)))
                elif deepest <= 0:
                    row = range(0)
            yield from ((x, y) for x in row)

    def lit_area(self, x: int, y: int) -> Fraction | int:
        a, b, c = self._along
        nearest = a * x + b * y + c + min(a, 0) + min(b, 0)
        first, last = (
            self._pen.bit_at(depth // self.length + self._travelled, _STEPS)
            for depth in (nearest, nearest + abs(a) + abs(b))
        )
        area: Fraction | int = 0
        for lit, run in groupby(range(first, last + 1), self._pen.is_set):
            if lit:
                bits = list(run)
                dash = self._between(bits[0], bits[-1] + 1)
                area += pixel_area(x, y, (*self._sides, self._along, self._far_end, *dash))
        return area

    def _between(self, begin: int, end: int) -> tuple[HalfPlane, HalfPlane]:
        """The part of the plane from the start of bit `begin` to the start of bit `end`."""
        a, b, c = self._along
        pixels, k = self._pen.bit_length.as_integer_ratio()
        near, far = ((bit * pixels * _STEPS - k * self._travelled) * self.length for bit in (begin, end))
        return (k * a, k * b, k * c - near), (-k * a, -k * b, far - k * c)
