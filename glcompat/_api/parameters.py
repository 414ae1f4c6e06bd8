"""The families of setters and getters that GL spells with f, i, fv and iv."""

from __future__ import annotations

import functools
import math
import struct
from collections.abc import Callable, Collection
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api.commands import declare
from glcompat._api.kinds import BOOLEAN, BY_SUFFIX, ENUM, INT, Array, Output, Scalar
from glcompat._context.context import Context
from glcompat._errors import require

Reading = tuple[Any, bool]
"""A value, and whether it is a colour or normal."""

_MOST_INT = 2**31 - 1
_TRIPLES = (GL.GL_SPOT_DIRECTION, GL.GL_COLOR_INDEXES, GL.GL_POINT_DISTANCE_ATTENUATION)


def declare_setters(
    stem: str,
    body: Callable[..., None],
    names: int,
    colors: Collection[int] = (),
    vectors: Collection[int] = (),
    suffixes: str = "fi",
    **options: Any,
) -> None:
    """Declare each variant of `body(gl, *enums, values)`, where `values` is a tuple of floats.

    There are `names` enums, the last naming the parameter. `colors` and `vectors` list the parameters that only the
    array variants can set; integer colours are normalised.
    """

    longer = frozenset({*colors, *vectors})

    def length(name: int) -> int:
        return 3 if name in _TRIPLES else 4 if name in longer else 1

    def from_number(gl: Context, *arguments: Any) -> None:
        if arguments[-2] not in longer:
            return body(gl, *arguments[:-1], (float(arguments[-1]),))
        # GL allows only the array variants, but Mesa takes the number for the first of an array of zeros.
        require(stem != "glTexParameter")
        *enums, value = arguments
        pad = (0,) * (length(enums[-1]) - 1)
        (from_integers if isinstance(value, int) else body)(gl, *enums, (value, *pad))

    def from_integers(gl: Context, *arguments: Any) -> None:
        *enums, values = arguments
        body(gl, *enums, tuple(map(INT.normalize if enums[-1] in colors else float, values)))

    for suffix in suffixes:
        kind = BY_SUFFIX[suffix]
        from_array = body if kind.is_float else from_integers
        declare(stem + suffix, from_number, *[ENUM] * names, kind, **options)
        declare(f"{stem}{suffix}v", from_array, *[ENUM] * names, Array(kind, length), **options)


def declare_getters(stem: str, read: Callable[..., Reading], names: int, suffixes: str = "fi") -> None:
    """Declare each variant of a query whose value is `read(gl, *enums)`."""

    def declare_one(suffix: str, kind: Scalar) -> None:
        def get(gl: Context, *enums: int) -> np.ndarray:
            return converted(*read(gl, *enums), kind)

        declare(f"{stem}{suffix}v", get, *[ENUM] * names, Output(kind), listed=False)

    for suffix in suffixes:
        declare_one(suffix, BY_SUFFIX[suffix])


def converted(value: Any, normalized: bool, kind: Scalar) -> np.ndarray:
    """A state value as a query of that type returns it: GL 2.1, 6.1.2."""
    numbers = value if isinstance(value, (tuple, list, np.ndarray)) else (value,)
    try:  # numpy would take ten times as long over so few
        if kind is BOOLEAN:
            numbers = tuple(map(bool, numbers))
        elif kind is INT:
            numbers = tuple([int(it * _MOST_INT if normalized else it + math.copysign(0.5, it)) for it in numbers])
        return np.frombuffer(bytearray(_packer(kind, len(numbers))(*numbers)), kind.dtype)
    except (struct.error, OverflowError, TypeError, ValueError):
        return _rounded(np.array(value, float, ndmin=1), normalized, kind)


@functools.lru_cache(maxsize=256)
def _packer(kind: Scalar, count: int) -> Callable[..., bytes]:
    return struct.Struct(f"{count}{kind.code}").pack


def _rounded(numbers: np.ndarray, normalized: bool, kind: Scalar) -> np.ndarray:
    with np.errstate(all="ignore"):
        if kind is INT:
            nearest = np.trunc(numbers * _MOST_INT if normalized else numbers + np.copysign(0.5, numbers))
            numbers = np.clip(np.nan_to_num(nearest), -_MOST_INT - 1, _MOST_INT)
        return (numbers != 0 if kind is BOOLEAN else numbers).astype(kind.dtype)
