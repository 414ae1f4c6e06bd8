"""The diamond-exit rule (OpenGL 2.1, 3.4.1), applied literally.

A pixel's diamond is the set of points less than half a pixel from its centre, measured as |dx| + |dy|. A segment
makes a fragment in each pixel whose diamond it meets, unless it ends inside that diamond. Both ends are first moved
by (-e, -e^2), for an e so small that any smaller one gives the same fragments.
"""

from glcompat.oracle._arguments import SUBPIXELS, Point


class UnitLine:
    """A segment of width 1. A column is a step along its major axis, and a row a step along the other."""

    def __init__(self, start: Point, end: Point) -> None:
        dx, dy = end[0] - start[0], end[1] - start[1]
        self.x_major = abs(dx) >= abs(dy)
        # Each test below is the sign of a + b*e + c*e^2, for integers with |b| and |c| at most |dx| + |dy| + 1.
        # With this 1/e the first term that is not zero decides. Lengths are then counted in units of e^2.
        inverse_e = 4 * (abs(dx) + abs(dy) + 1)
        self._pixel = SUBPIXELS * inverse_e**2
        moved = [(x * inverse_e**2 - inverse_e, y * inverse_e**2 - 1) for x, y in (start, end)]
        self._start, self._end = moved if self.x_major else [(y, x) for x, y in moved]
        self._run, self._rise = (dx, dy) if self.x_major else (dy, dx)

    def columns(self) -> range:
        """The columns that get a fragment, in drawing order."""
        if self._run == 0:
            return range(0)
        step = 1 if self._run > 0 else -1
        first, last = self._start[0] // self._pixel, self._end[0] // self._pixel
        # A column crossed from side to side always has its fragment, so only those of the two ends are in doubt.
        if not self.rows_exited(first):
            first += step
        if not self.rows_exited(last):
            last -= step
        return range(first, last + step, step)

    def rows_exited(self, column: int) -> list[int]:
        """The rows of this column in which the rule makes a fragment."""
        near = self.lowest_row(column, 1)
        return [row for row in (near - 1, near, near + 1) if self._exits(column, row)]

    def lowest_row(self, column: int, width: int) -> int:
        """floor(y - (width - 1) / 2), where y is the line's height at the centre of the column."""
        half = self._pixel // 2
        to_centre = column * self._pixel + half - self._start[0]
        return ((self._start[1] - (width - 1) * half) * self._run + to_centre * self._rise) // (self._pixel * self._run)

    def _exits(self, column: int, row: int) -> bool:
        half = self._pixel // 2
        centre_x, centre_y = column * self._pixel + half, row * self._pixel + half
        ax, ay = self._start[0] - centre_x, self._start[1] - centre_y
        bx, by = self._end[0] - centre_x, self._end[1] - centre_y
        if abs(bx) + abs(by) < half:
            return False
        # Two convex shapes meet unless a side of one has all of the other beyond it.
        for a, b in ((ax + ay, bx + by), (ax - ay, bx - by)):
            if min(a, b) >= half or max(a, b) <= -half:
                return False
        corners = ((half, 0), (0, half), (-half, 0), (0, -half))
        sides = [self._run * (y - ay) - self._rise * (x - ax) for x, y in corners]
        return min(sides) < 0 < max(sides)
