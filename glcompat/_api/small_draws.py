"""Array draws so small that they cost less as part of the pending batch than as a draw call of their own."""

from __future__ import annotations

import functools
import struct
from typing import Any, NamedTuple

import numpy as np

from glcompat._api import arrays, buffers
from glcompat._api.immediate import BEGIN_RECORDS, END_RECORD
from glcompat._context.context import Context
from glcompat._geometry import arrays as geometry
from glcompat._geometry import stream
from glcompat._geometry.arrays import COUNTING, Pointer
from glcompat._state.slots import GENERIC, RECORD

_FLOAT, _WIDEST_STRIDE = 0x1406, 256
MOST_PASSING_VERTICES = 1024
"""The limit for a draw whose mesh could not be kept in the driver's memory anyway."""


class SmallDraw(NamedTuple):
    records: bytes
    slots: tuple[int, ...]
    """Those that the records set, and whose current values must outlive them."""


def joins_stream(gl: Context, pointers: dict[int, Pointer], count: int) -> bool:
    """Whether one block of that many vertices is better off in the stream than as a mesh."""
    if count > MOST_PASSING_VERTICES:
        return False
    in_memory = False
    for pointer in pointers.values():
        if pointer.divisor or pointer.buffer == COUNTING:
            return False
        in_memory = in_memory or not pointer.buffer
    if gl.compiler is not None:
        return count <= stream.MOST_INLINE_VERTICES and max(pointers) < GENERIC
    return count <= stream.MOST_INLINE_VERTICES or (in_memory and gl.is_batching)


@functools.lru_cache(maxsize=32)
def _blank_records(slots: tuple[int, ...]) -> np.ndarray:
    records = stream.encode(None, dict.fromkeys(slots, np.zeros((MOST_PASSING_VERTICES, 1))))
    return np.frombuffer(records, np.float32).reshape(-1, 5)


def capture(
    gl: Context, pointers: dict[int, Pointer], mode: int, chosen: slice | np.ndarray, count: int, end: int
) -> SmallDraw:
    """The block that sends `count` chosen elements, all before `end`."""
    slots = tuple(pointers)
    is_short_range = type(chosen) is slice and count <= stream.MOST_INLINE_VERTICES
    if is_short_range and (floats := _of_floats(gl, pointers, mode, end - count, count)):
        return SmallDraw(floats, slots[1:])
    records = _blank_records(slots)[: count * len(slots)].copy()
    for place, (slot, pointer) in zip(reversed(range(len(slots))), pointers.items(), strict=True):
        values = geometry.read(pointer, arrays.bytes_of(gl, pointer), end, arrays.slot_name(slot))[chosen]
        if pointer.type == _FLOAT:
            records[place :: len(slots), 1 : 1 + pointer.size] = values
        else:
            with np.errstate(all="ignore"):
                geometry.store(pointer, values, records[place :: len(slots), 1:])
    return SmallDraw(BEGIN_RECORDS[mode] + records.tobytes() + END_RECORD, slots[1:])


def _of_floats(gl: Context, pointers: dict[int, Pointer], mode: int, first: int, count: int) -> bytes | None:
    """The same by one gather, which serves arrays that change with every draw. None unless all are plain floats."""
    shapes, sources = [], list[Any]()
    for slot, (size, type, stride, _, offset, buffer, memory, _, _) in pointers.items():
        data, stride = buffers.contents(gl, buffer).data if buffer else memory, stride or 4 * size
        start, stop = offset + first * stride, offset + (first + count - 1) * stride + 4 * size
        if type != _FLOAT or data is None or stop > data.nbytes or stride & 3 or stride > _WIDEST_STRIDE:
            return None
        shapes.append((slot, size, stride >> 2))
        sources.append(data.tobytes()[start:stop] if data.nbytes < 4096 else geometry.as_bytes(data)[start:stop])
    blank, places = _gather(mode, count, *shapes)
    return np.frombuffer(b"".join([blank, *sources]), np.uint32).take(places).tobytes()


@functools.lru_cache(maxsize=64)
def _gather(mode: int, count: int, *shapes: tuple[int, int, int]) -> tuple[bytes, np.ndarray]:
    """The records of a block of one vertex; and for each word of the whole block, its place in those or after them.

    Each shape is a slot, a size and a stride in words, by rising slot.
    """
    columns = {slot: np.zeros((1, 1)) for slot, _, _ in shapes}
    blank = stream.encode(mode, columns)
    start = len(blank) // 4
    words = np.arange(start).reshape(-1, 5)
    places = np.tile(words[1:-1], (count, 1, 1))
    for place, (_, size, step) in enumerate(shapes, 1):
        places[:, -place, 1 : 1 + size] = start + step * np.arange(count)[:, None] + np.arange(size)
        start += step * (count - 1) + size
    return blank, np.concatenate([words[0], places.ravel(), words[-1]])


_FLOAT_ROWS = [struct.Struct(f"{size}f") for size in range(5)]
_PADDING = (0.0, 0.0, 0.0, 1.0)


def element(gl: Context, pointers: dict[int, Pointer], index: int) -> bytes | None:
    """The records of one element, or None unless every array is of floats and has it."""
    records = b""
    for slot, pointer in pointers.items():
        size, data = pointer.size, arrays.bytes_of(gl, pointer)
        start = pointer.offset + index * (pointer.stride or 4 * size)
        if pointer.type != _FLOAT or data is None or start + 4 * size > data.nbytes:
            return None
        records = RECORD.pack(slot, *_FLOAT_ROWS[size].unpack_from(data, start), *_PADDING[size:]) + records  # type: ignore[arg-type]
    return records
