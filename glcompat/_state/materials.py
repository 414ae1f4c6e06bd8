"""A material: for the front and then the back, four float32 for each of PARTS.

It is kept as the bytes that shaders read, since programs change it for every object.
"""

from __future__ import annotations

import itertools
import operator
import struct
from collections.abc import Callable

from OpenGL import GL

from glcompat._state.slots import Vector

Material = bytes

PARTS = (GL.GL_AMBIENT, GL.GL_DIFFUSE, GL.GL_SPECULAR, GL.GL_EMISSION, GL.GL_SHININESS)
"""The colour indices follow the shininess."""
SHININESS = PARTS.index(GL.GL_SHININESS)
FACES: dict[int, tuple[int, ...]] = {GL.GL_FRONT: (0,), GL.GL_BACK: (1,), GL.GL_FRONT_AND_BACK: (0, 1)}
COLOR_PARTS: dict[int, tuple[int, ...]] = {name: (number,) for number, name in enumerate(PARTS[:SHININESS])}
COLOR_PARTS[GL.GL_AMBIENT_AND_DIFFUSE] = (0, 1)

_PART = struct.Struct("4f")
DEFAULT: Material = struct.pack("20f", *(0.2, 0.2, 0.2, 1), *(0.8, 0.8, 0.8, 1), *(0, 0, 0, 1) * 2, 0, 0, 1, 1) * 2


def _offset(face: int, number: int) -> int:
    return _PART.size * (len(PARTS) * face + number)


def part(material: Material, face: int, number: int) -> Vector:
    return _PART.unpack_from(material, _offset(face, number))


def _painter(faces: tuple[int, ...], parts: tuple[int, ...], skip: int, count: int) -> Callable[..., Material]:
    starts = [_offset(*it) + 4 * skip for it in itertools.product(faces, parts)]
    rest = operator.itemgetter(*map(slice, [0, *(start + 4 * count for start in starts)], [*starts, None]))
    pack = struct.Struct(f"{count}f").pack
    return lambda material, values: pack(*values).join(rest(material))


PAINTERS = {
    (face, name): _painter(faces, *where)
    for face, faces in FACES.items()
    for name, where in (
        *((name, (parts, 0, 4)) for name, parts in COLOR_PARTS.items()),
        (GL.GL_SHININESS, ((SHININESS,), 0, 1)),
        (GL.GL_COLOR_INDEXES, ((SHININESS,), 1, 3)),
    )
}
"""By glMaterial's face and name: what makes the new material from the old one and the values."""

UNSET: Material = b"\xff" * len(DEFAULT)
"""Of NaNs that no arithmetic gives."""
_MOST_REMEMBERED = 16


class Repainted(dict[Material, Material]):
    """What each material becomes once the numbers that are set in `paint` replace its own."""

    def __init__(self, paint: Material) -> None:
        self.paint = paint
        kept = b"".join([UNSET[:4] if word == -1 else bytes(4) for word in memoryview(paint).cast("i")])
        self._kept = int.from_bytes(kept, "little")
        self._new = int.from_bytes(paint, "little") & ~self._kept

    def __missing__(self, old: Material) -> Material:
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        new = self[old] = (int.from_bytes(old, "little") & self._kept | self._new).to_bytes(len(old), "little")
        return new
