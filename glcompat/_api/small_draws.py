"""Array draws so small that they cost less as part of the pending batch than as a draw call of their own."""

from __future__ import annotations

import functools
import struct
from typing import Any, NamedTuple

import numpy as np

from glcompat._api import arrays, buffers
from glcompat._api.immediate import PADDING
from glcompat._context.context import Context
from glcompat._geometry import arrays as geometry
from glcompat._geometry import stream
from glcompat._geometry.arrays import COUNTING, Pointer
from glcompat._geometry.stream import MOST_INLINE_VERTICES, MOST_INLINE_VERTICES_BY_MODE
from glcompat._state.slots import GENERIC, RECORD

MOST_PASSING_VERTICES = 1024
"""The limit for a draw whose mesh would not be kept in the driver's memory anyway."""
_FLOAT = 0x1406
_FIRST, _NONE = slice(1), np.empty(0)
_pack = RECORD.pack
_READERS: list[Any] = [struct.Struct(f"{size}f").unpack_from for size in range(5)]


class SmallDraw(NamedTuple):
    records: bytes
    slots: tuple[int, ...]
    """Those that the records set, and whose current values must outlive them."""


_new_draw = functools.partial(tuple.__new__, SmallDraw)


def joins_stream(gl: Context, pointers: dict[int, Pointer], mode: int, count: int, is_repeated: bool) -> bool:
    """Whether one block of that many vertices is better off in the stream than as a mesh."""
    is_passing = not is_repeated
    for pointer in pointers.values():
        if pointer.buffer == COUNTING:
            return False
        is_passing = is_passing or not pointer.buffer
    if gl.compiler is not None:
        return count <= MOST_INLINE_VERTICES and max(pointers) < GENERIC
    if count <= MOST_INLINE_VERTICES:
        return True
    return count <= (MOST_PASSING_VERTICES if is_passing else MOST_INLINE_VERTICES_BY_MODE[mode]) and gl.is_batching


@functools.lru_cache(maxsize=64)
def _blank_block(mode: int, count: int, slots: tuple[int, ...]) -> tuple[np.ndarray, list[slice]]:
    """Its records, a row each, and which of them are each slot's."""
    records = stream.encode(mode, dict.fromkeys(slots, np.zeros((count, 1))))
    places = [slice(len(slots) - number, -1, len(slots)) for number in range(len(slots))]
    return np.frombuffer(records, np.float32).reshape(-1, 5), places


def capture(gl: Context, pointers: dict[int, Pointer], mode: int, chosen: Any, count: int) -> SmallDraw:
    """The block that sends `count` elements, chosen by a slice or by indices."""
    slots = tuple(pointers)
    blank, places = _blank_block(mode, count, slots)
    records = blank.copy()
    for place, (slot, pointer) in zip(places, pointers.items()):  # noqa: B905 - the keyword would double its cost
        size, kind, _, _, _, buffer, data, _, divisor = pointer
        if buffer:
            data = buffers.contents(gl, buffer).data
        try:
            values = geometry.all_rows(pointer, data)[chosen]
        except IndexError:
            values = _NONE
        if len(values) < count or divisor:
            end = 1 if divisor else chosen.stop if type(chosen) is slice else int(chosen.max()) + 1
            values = geometry.read(pointer, data, end, arrays.slot_name(slot))[_FIRST if divisor else chosen]
        if kind == _FLOAT:
            records[place, 1 : 1 + size] = values
        else:
            with np.errstate(all="ignore"):
                geometry.store(pointer, values, records[place, 1:])
    return _new_draw((records.tobytes(), slots[1:]))


def element(gl: Context, pointers: dict[int, Pointer], index: int) -> bytes | None:
    """The records of one element, or None unless every array is of floats and has it."""
    records = b""
    for slot, (size, kind, stride, _, offset, buffer, data, _, divisor) in pointers.items():
        if kind != _FLOAT or divisor:
            return None
        try:
            data = buffers.contents(gl, buffer).data if buffer else data
            numbers = _READERS[size](data, offset + index * (stride or 4 * size))
        except (TypeError, struct.error):
            return None
        records = _pack(slot, *(numbers + PADDING[size:])) + records
    return records
