"""Turn a stream of immediate-mode records into a mesh."""

from __future__ import annotations

import operator
import struct
import threading
from functools import cached_property
from typing import Any

import numpy as np

from glcompat._errors import Unsupported
from glcompat._geometry.mesh import Mesh, Shape
from glcompat._geometry.topology import KIND_OF_MODE, Topology
from glcompat._state import variables
from glcompat._state.slots import BEGIN, COLOR, COMMAND, END, POSE, POSITION, RECORD, SLOT_COUNT, Vector

Stream = bytes | bytearray
Run = tuple[int, int, int, int, int, bool]
"""Blocks that one draw call can take: their command, their kind, the first and the one after the last, the first
vertex's pose, and whether later vertices have other poses."""

Changes = list[tuple[int, Vector]]
"""Slots and their new values."""

MOST_INLINE_VERTICES = 128
"""Up to this many vertices cost less as part of a batch's stream than as a draw call of their own."""

_CACHED_LAYOUTS = 512
_CACHED_RECORDS = 1 << 18
_VALUE_TAGS = frozenset(range(SLOT_COUNT)) - {POSITION, POSE}
_OTHER_TAGS = bytes(set(range(256)) - _VALUE_TAGS)
_FEW_POSES = 8
"""So few cost less as a draw call each than as a table."""
_FEW_VALUES = 16
"""So few are quicker to cut out one by one than to gather with numpy."""
_SIZE = RECORD.size
read_value = struct.Struct("4x4f").unpack_from

# Once it has taken back a block this large, glibc keeps smaller ones for reuse. Until then it returns each frame's
# arrays to the system, and faulting their pages in again can cost more than the work on them.
np.empty(8 << 20, np.uint8)


class Layout:
    """All that follows from a stream's tags alone. Programs send the same shape of stream frame after frame."""

    def __init__(self, tags: bytes) -> None:
        tag = self._tag = np.frombuffer(tags, np.uint8)
        # numpy's own index type is several times quicker to gather by, but a huge stream cannot spare the memory.
        index = np.intp if len(tags) <= _CACHED_RECORDS else np.int32
        vertices = np.flatnonzero(tag == POSITION).astype(index, copy=False)
        begins, ends = np.flatnonzero(tag >= BEGIN), np.flatnonzero(tag == END)
        firsts = np.searchsorted(vertices, begins)
        self.topology = Topology(tag[begins] - BEGIN, firsts, np.searchsorted(vertices, ends) - firsts)

        set_last = {slot: last for slot in range(1, SLOT_COUNT) if (last := tags.rfind(slot)) >= 0}
        self.finals = {slot: last for slot, last in set_last.items() if slot in _VALUE_TAGS}
        """For each current value that the stream sets, the record that does so last."""
        self.constants: dict[int, int] = {}
        """For each slot set only ahead of the first vertex, the record in force."""
        self.inherited: list[int] = []
        """The varying slots whose first vertices have the value from before the stream."""
        columns = {POSITION: vertices}
        for slot in set_last if len(vertices) else ():
            ahead = tags.rfind(slot, 0, vertices[0])
            if tags.find(slot, vertices[0], vertices[-1]) < 0:
                if ahead >= 0:
                    self.constants[slot] = ahead
                continue
            # An inherited value is appended to the stream as one more record.
            setters = np.concatenate([[len(tags) + len(self.inherited)], np.flatnonzero(tag == slot)])
            first_served = np.concatenate([[0], np.searchsorted(vertices, setters[1:]), [len(vertices)]])
            columns[slot] = np.repeat(setters.astype(index, copy=False), first_served[1:] - first_served[:-1])
            if ahead < 0:
                self.inherited.append(slot)
        self.slots = tuple(columns)
        colors, filled = columns.get(COLOR), np.flatnonzero(self.topology.counts)
        lasts = (firsts + self.topology.counts - 1)[filled]
        self.solid_color = colors is None or np.array_equal(colors[firsts[filled]], colors[lasts])
        self._sources = np.stack(list(columns.values()), axis=1)
        # For a short stream, one index per float saves numpy calls that cost more than the copying.
        self._floats = self._sources[:, :, None] * 5 + np.arange(1, 5) if self._sources.size <= 1024 else None

    @cached_property
    def runs(self) -> list[Run]:
        tag, blocks, vertices = self._tag, self.topology, self._sources[:, 0]
        begins, poses = np.flatnonzero(tag >= BEGIN), np.flatnonzero(tag == POSE)
        commands, kinds = np.searchsorted(np.flatnonzero(tag == COMMAND), begins), KIND_OF_MODE[blocks.modes]
        cuts = commands + np.searchsorted(poses, begins) if len(poses) < _FEW_POSES else commands
        firsts = np.flatnonzero(np.diff(3 * cuts + kinds, prepend=-4))
        ends = np.append(firsts, len(kinds))[1:]
        low, high = blocks.firsts[firsts], (blocks.firsts + blocks.counts)[ends - 1]
        firsts, ends, low, high = (each[high > low] for each in (firsts, ends, low, high))
        pose, last_pose = np.searchsorted(poses, (vertices[low], vertices[high - 1]))
        columns = commands[firsts], kinds[firsts], firsts, ends, pose, pose != last_pose
        return list(zip(*(column.tolist() for column in columns), strict=True))

    @cached_property
    def shape(self) -> Shape | None:
        """If one draw call can take it all."""
        return (self.runs[0][1:4], self.slots, self.solid_color) if len(self.runs) == 1 else None

    @cached_property
    def _payloads(self) -> Any:
        """Cuts each vertex's values out of a stream."""
        starts = (self._sources.ravel() * _SIZE + 4).tolist()
        return operator.itemgetter(*[slice(start, start + 16) for start in starts], slice(0))

    def vertex_bytes(self, stream: bytes, values: list[Vector]) -> bytes:
        if self.inherited or self._sources.size > _FEW_VALUES:
            return self.vertices(stream, values).tobytes()
        return b"".join(self._payloads(stream))

    def mesh(self, stream: Stream, values: list[Vector], static: bool = False) -> Mesh:
        mesh = Mesh(self.slots, self.vertices(stream, values), self.topology, static)
        mesh.solid_color = self.solid_color
        return mesh

    def vertices(self, stream: Stream, values: list[Vector]) -> np.ndarray:
        """The stream's vertices, given the slots' values before it. A bytearray may be left longer."""
        for slot in self.inherited:
            stream += RECORD.pack(slot, *values[slot])
        if self._floats is not None:
            return np.frombuffer(stream, np.float32).take(self._floats)
        payloads: np.ndarray = np.ndarray(len(stream) // _SIZE, "V16", stream, 4, (_SIZE,))
        gathered = payloads.take(self._sources) if self._sources.dtype == np.intp else payloads[self._sources]
        return gathered.view(np.float32).reshape(-1, len(self.slots), 4)


def with_values(stream: Stream, records: dict[int, int], values: list[Vector]) -> list[Vector]:
    """`values`, with each slot in `records` as the record of that number sets it."""
    if records:
        values = values.copy()
        for slot, record in records.items():
            values[slot] = read_value(stream, record * _SIZE)
    return values


def changes(stream: Stream, records: dict[int, int]) -> Changes:
    return [(slot, read_value(stream, record * _SIZE)) for slot, record in records.items()]


def changed(values: list[Vector], changes: Changes) -> list[Vector]:
    values = values.copy()
    for slot, value in changes:
        values[slot] = value
    return values


class _Layouts(dict[bytes, Layout]):
    records = 0

    def __missing__(self, tags: bytes) -> Layout:
        # The newest stays, however long: the next frame is likely to want it.
        while len(self) >= _CACHED_LAYOUTS or self.records > _CACHED_RECORDS:
            self.records -= len(oldest := next(iter(self)))
            del self[oldest]
        layout = self[tags] = Layout(tags)
        self.records += len(tags)
        return layout


class _Thread(threading.local):
    def __init__(self) -> None:
        self.layouts = _Layouts()


_thread = _Thread()


def tags_of(stream: Stream, start: int = 0) -> bytes:
    return bytes(stream[start::_SIZE])


def check_vertex_count(count: int) -> None:
    if count > variables.MAX_VERTICES:
        raise Unsupported(f"a draw of {count} vertices is beyond the limit of {variables.MAX_VERTICES}: split it up")


def last_block(tags: bytes) -> int:
    """The number of the record that begins it, or -1."""
    return max(tags.rfind(tag) for tag in range(BEGIN, BEGIN + 10))


def layout_of(tags: bytes) -> Layout:
    return _thread.layouts[tags]


def slots_set(stream: Stream, start: int) -> set[int]:
    """By the records from byte `start` on."""
    return set(stream[start::_SIZE].translate(None, _OTHER_TAGS))


def applied(stream: Stream, start: int, values: list[Vector]) -> list[Vector]:
    """The slots' values after the records from byte `start` on: `values` itself, if those set none."""
    tags = stream[start::_SIZE]
    if setters := tags.translate(None, _OTHER_TAGS):
        values = values.copy()
        for slot in set(setters):
            values[slot] = read_value(stream, start + _SIZE * tags.rfind(slot))
    return values


def encode(mode: int | None, columns: dict[int, np.ndarray]) -> bytes:
    """The records that send these arrays, a row per vertex: as a block, or as loose vertices if `mode` is None."""
    order = sorted(columns, reverse=True)
    records = np.zeros((len(columns[order[0]]), len(order), 5), np.float32)
    records[:, :, 4] = 1
    for place, slot in enumerate(order):
        records.view(np.int32)[:, place, 0] = slot
        records[:, place, 1 : 1 + columns[slot].shape[1]] = columns[slot]
    if mode is None:
        return records.tobytes()
    return RECORD.pack(BEGIN + mode, 0, 0, 0, 0) + records.tobytes() + RECORD.pack(END, 0, 0, 0, 0)
