"""Array draws that repeat. Most programs draw the same arrays frame after frame, and reading them is the costly part.

A draw from buffers is remembered until one of them changes. One from the program's own memory is remembered with a
copy of the bytes that it read, and is recalled only if they are still the same: comparing is far quicker than reading.
"""

from __future__ import annotations

import operator
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from glcompat._api import buffers
from glcompat._context.context import Context
from glcompat._geometry import arrays as geometry
from glcompat._geometry.arrays import COUNTING, Pointer, as_bytes
from glcompat._geometry.mesh import Mesh

_MOST_DRAWS = 8192
_MOST_BYTES_FROM_BUFFERS, _MOST_BYTES_FROM_MEMORY = 1 << 29, 1 << 27
_BYTES_PER_ENTRY = 4096
_SHORT, _GLIMPSE = 1024, 16
"""An array of so few bytes goes into the key whole, and of any other so many numbers."""
_NO_BUFFERS, _buffer_of = {0, COUNTING}, operator.attrgetter("buffer")
_but_for_memory = operator.itemgetter(*[place for place, name in enumerate(Pointer._fields) if name != "memory"])


class _Entry(NamedTuple):
    result: Any
    size: int
    sources: list[buffers.Copy]
    copies: list[tuple[int, int, bytes]]
    """Of the longer arrays in memory: each a slot, an offset, and the bytes there."""
    indices: bytes


class _Store:
    def __init__(self, most_bytes: int, is_of_memory: bool) -> None:
        self.is_of_memory = is_of_memory
        self.entries: dict[Hashable, _Entry] = {}
        self._bytes, self._most_bytes = 0, most_bytes

    def add(self, key: Hashable, entry: _Entry) -> None:
        while self.entries and (len(self.entries) >= _MOST_DRAWS or self._bytes > self._most_bytes):
            self.remove(next(iter(self.entries)))
        self.entries[key] = entry
        self._bytes += entry.size
        for source in entry.sources:
            source.on_change[key] = lambda: self.remove(key)

    def remove(self, key: Hashable) -> None:
        entry = self.entries.pop(key)
        self._bytes -= entry.size
        for source in entry.sources:
            source.on_change.pop(key, None)


class RememberedDraws:
    """A share group's."""

    def __init__(self) -> None:
        self._stores = _Store(_MOST_BYTES_FROM_BUFFERS, False), _Store(_MOST_BYTES_FROM_MEMORY, True)
        self._seen_once = bytearray(1 << 16)
        """By hash. Arrays that change with every frame are not worth copying."""

    def recall(
        self, call: Hashable, pointers: dict[int, Pointer], indices: np.ndarray | None, is_small: bool = False
    ) -> tuple[Any, Any]:
        """The result from before or None, and any ticket for `remember`. `indices` are those in memory, if any.

        A small draw is quicker to read from a long array than to check against it.
        """
        parts, in_memory = [call, *pointers], indices is not None
        if indices is not None:
            parts.append(indices.tobytes() if indices.nbytes <= _SHORT else _glimpse(indices))
        for pointer in pointers.values():
            if (memory := pointer.memory) is None:
                if not pointer.buffer:
                    return None, None
                parts.append(pointer)
            elif memory.nbytes <= _SHORT:
                parts += _but_for_memory(pointer), memory.tobytes()
                in_memory = True
            elif is_small or pointer.divisor:
                return None, None
            else:
                parts += _but_for_memory(pointer), _glimpse(memory)
                in_memory = True
        key, store = tuple(parts), self._stores[in_memory]
        entry = store.entries.get(key)
        if entry is None:
            if not in_memory or self._is_second_sight(key):
                return None, (store, key)
            return None, None
        result, _, _, copies, index_bytes = entry
        if (copies or index_bytes) and not _is_unchanged(entry, pointers, indices):
            store.remove(key)
            self._seen_once[hash(key) & 0xFFFF] = 0
            return None, None
        if type(result) is Mesh:
            result.static = True
        return result, None

    def _is_second_sight(self, key: Hashable) -> bool:
        code = hash(key)
        place, mark = code & 0xFFFF, (code >> 16 & 0xFF) or 1
        seen, self._seen_once[place] = self._seen_once[place], mark
        return seen == mark


def _glimpse(array: np.ndarray) -> tuple[int, bytes]:
    return array.nbytes, array.ravel()[:: array.size // _GLIMPSE | 1].tobytes()


def _is_unchanged(entry: _Entry, pointers: dict[int, Pointer], indices: Any) -> bool:
    # `startswith` compares any buffer's bytes without copying them.
    for slot, offset, copy in entry.copies:
        memory = pointers[slot].memory
        if memory.nbytes != len(copy):
            memory = as_bytes(memory)[offset : offset + len(copy)]
        if not copy.startswith(memory):
            return False
    return not entry.indices or entry.indices.startswith(indices)


def _sources(gl: Context, pointers: dict[int, Pointer], index_buffer: int) -> list[buffers.Copy]:
    return [buffers.contents(gl, name) for name in {index_buffer, *map(_buffer_of, pointers.values())} - _NO_BUFFERS]


def if_repeated(gl: Context, ticket: Any, pointers: dict[int, Pointer], index_buffer: int) -> Any:
    """The ticket, if the draw's buffers have served it before as they are now. Some programs fill one for each draw."""
    draw = hash(ticket[1])
    return None if False in [it.has_served(draw) for it in _sources(gl, pointers, index_buffer)] else ticket


def remember(
    gl: Context,
    ticket: tuple[_Store, Hashable],
    result: Any,
    pointers: dict[int, Pointer],
    elements: range,
    indices: np.ndarray | None,
    index_buffer: int,
) -> None:
    """`elements` covers all that the draw read."""
    store, key = ticket
    sources, copies = _sources(gl, pointers, index_buffer), []
    for slot, pointer in pointers.items():
        if not pointer.buffer and pointer.memory.nbytes > _SHORT:
            start, stop = geometry.extent(pointer, elements)
            copies.append((slot, start, as_bytes(pointer.memory)[start:stop].tobytes()))
    index_bytes = b"" if indices is None or indices.nbytes <= _SHORT else indices.tobytes()
    size = _BYTES_PER_ENTRY + len(index_bytes) + sum(len(copy) for _, _, copy in copies)
    if type(result) is Mesh:
        # What may be rewritten earns the driver's memory only by being drawn again.
        result.static |= not (store.is_of_memory or any(source.rewritten for source in sources))
    size += result.data.nbytes if type(result) is Mesh else len(result.records)
    store.add(key, _Entry(result, size, sources, copies, index_bytes))
