"""Checks the oracle's arguments and turns them into exact numbers."""

import math
import numbers
import operator
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

SUBPIXELS = 256
_LEAST_WIDTH, _GREATEST_WIDTH = Fraction(1, 8), Fraction(255)

Point = tuple[int, int]  # in 1/256 pixel
Points = Iterable[Iterable[float | Fraction]]

_MODES = {"lines": "lines", "loop": "loop", "strip": "strip", 1: "lines", 2: "loop", 3: "strip"}


def integer(name: str, value: Any, least: int | None = None) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return number


def _exact(name: str, value: Any) -> Fraction:
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {value}")
    return Fraction(float(value))


def positive(name: str, value: Any) -> Fraction:
    number = _exact(name, value)
    if number <= 0:
        raise ValueError(f"{name} must be above 0, not {value}")
    return number


def _parts(name: str, value: Any, *labels: str) -> tuple[Any, ...]:
    complaint = f"{name} must be ({', '.join(labels)}), not {value!r}"
    try:
        parts = tuple(value)
    except TypeError:
        raise TypeError(complaint) from None
    if len(parts) != len(labels):
        raise ValueError(complaint)
    return parts


def picture_size(size: Any) -> tuple[int, int]:
    width, height = (integer("each side of size", side, least=1) for side in _parts("size", size, "width", "height"))
    return width, height


def visible_pixels(size: Any, viewport: Any) -> tuple[range, range]:
    """The x and the y of the pixels that lie in both the picture and the viewport."""
    width, height = picture_size(size)
    if viewport is None:
        return range(width), range(height)
    parts = _parts("viewport", viewport, "x", "y", "width", "height")
    x, y = (integer("the viewport's origin", part) for part in parts[:2])
    wide, high = (integer("the viewport's size", part, least=0) for part in parts[2:])
    return overlap(range(width), range(x, x + wide)), overlap(range(height), range(y, y + high))


def overlap(a: range, b: range) -> range:
    return range(max(a.start, b.start), min(a.stop, b.stop))


def _rounded(point: Any) -> Point:
    x, y = (_exact("a coordinate", part) * SUBPIXELS + Fraction(1, 2) for part in _parts("a point", point, "x", "y"))
    return math.floor(x), math.floor(y)


def segments(points: Points, mode: Any) -> Iterator[tuple[Point, Point, bool]]:
    """Each segment's rounded ends, and whether the counter restarts before it."""
    kind = _MODES.get(mode) if isinstance(mode, str | numbers.Integral) else None
    if kind is None:
        raise ValueError(f"mode must be 'lines', 'strip' or 'loop', or the GL constant for one, not {mode!r}")
    if not isinstance(points, Iterable):
        raise TypeError(f"points must be a sequence of (x, y), not {points!r}")
    ends = [_rounded(point) for point in points]
    if kind == "loop" and len(ends) > 1:
        ends.append(ends[0])
    for index in range(0, len(ends) - 1, 2 if kind == "lines" else 1):
        yield ends[index], ends[index + 1], kind == "lines"


@dataclass(frozen=True)
class Pen:
    """Line state as GL keeps it, with the scale multiplied in."""

    width: Fraction
    bit_length: Fraction
    pattern: int

    @classmethod
    def checked(cls, width: Any, factor: Any, pattern: Any, scale: Any) -> "Pen":
        width = min(max(positive("width", width), _LEAST_WIDTH), _GREATEST_WIDTH)
        factor = min(max(integer("factor", factor), 1), 256)
        scale = positive("scale", scale)
        return cls(width * scale, factor * scale, integer("pattern", pattern) & 0xFFFF)

    def bit_at(self, counter: int, steps: int = 1) -> int:
        """How many whole bits of the pattern lie before `counter`, which rises by `steps` a pixel."""
        return counter * self.bit_length.denominator // (self.bit_length.numerator * steps)

    def is_set(self, bit: int) -> bool:
        return bool(self.pattern >> bit % 16 & 1)
