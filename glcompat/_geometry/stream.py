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
from glcompat._geometry.topology import KIND_OF_MODE, LINE_KIND, MODE_COUNT, Topology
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
MOST_INLINE_LINE_VERTICES = 400
"""A draw call of lines costs several times one of triangles."""
MOST_INLINE_VERTICES_BY_MODE = [
    MOST_INLINE_LINE_VERTICES if kind == LINE_KIND else MOST_INLINE_VERTICES for kind in KIND_OF_MODE.tolist()
]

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


def _places(chosen: np.ndarray) -> np.ndarray:
    return chosen.nonzero()[0]


class Layout:
    """All that follows from a stream's tags alone. Programs send the same shape of stream frame after frame."""

    def __init__(self, tags: bytes) -> None:
        tag = self._tag = np.frombuffer(tags, np.uint8)
        # numpy's own index type is several times quicker to gather by, but a huge stream cannot spare the memory.
        index = np.intp if len(tags) <= _CACHED_RECORDS else np.int32
        vertices = _places(tag == POSITION).astype(index, copy=False)
        begins = self._begins = _places(tag >= BEGIN)
        firsts = vertices.searchsorted(begins)
        self.topology = Topology(tag[begins] - BEGIN, firsts, vertices.searchsorted(_places(tag == END)) - firsts)

        set_last = {slot: tags.rfind(slot) for slot in filter(tags.__contains__, range(1, SLOT_COUNT))}
        self.finals = {slot: last for slot, last in set_last.items() if slot in _VALUE_TAGS}
        """For each current value that the stream sets, the record that does so last."""
        self.constants: dict[int, int] = {}
        """For each slot set only ahead of the first vertex, the record in force."""
        self.inherited: list[int] = []
        """The varying slots whose first vertices have the value from before the stream."""
        columns = {POSITION: vertices}
        first, last = (vertices.item(0), vertices.item(-1)) if len(vertices) else (0, 0)
        for slot in set_last if len(vertices) else ():
            ahead = tags.rfind(slot, 0, first)
            if tags.find(slot, first, last) < 0:
                if ahead >= 0:
                    self.constants[slot] = ahead
                continue
            # An inherited value is appended to the stream as one more record.
            setters = np.concatenate([[len(tags) + len(self.inherited)], _places(tag == slot)])
            first_served = np.concatenate([[0], vertices.searchsorted(setters[1:]), [len(vertices)]])
            columns[slot] = setters.astype(index, copy=False).repeat(first_served[1:] - first_served[:-1])
            if ahead < 0:
                self.inherited.append(slot)
        self.slots = tuple(columns)
        self.solid_color = COLOR not in columns
        if not self.solid_color:
            counts = self.topology.counts
            colors, firsts, counts = columns[COLOR], firsts[counts > 0], counts[counts > 0]
            self.solid_color = bool((colors[firsts] == colors[firsts + counts - 1]).all())
        self._sources = np.empty((len(vertices), len(columns)), index)
        for place, column in enumerate(columns.values()):
            self._sources[:, place] = column
        # For a short stream, one index per float saves numpy calls that cost more than the copying.
        self._floats = self._sources[:, :, None] * 5 + np.arange(1, 5) if self._sources.size <= 1024 else None

    @cached_property
    def runs(self) -> list[Run]:
        tag, begins, blocks, vertices = self._tag, self._begins, self.topology, self._sources[:, 0]
        poses, kinds = _places(tag == POSE), KIND_OF_MODE[blocks.modes]
        commands = _places(tag == COMMAND).searchsorted(begins)
        cuts = 3 * (commands + poses.searchsorted(begins) if len(poses) < _FEW_POSES else commands) + kinds
        is_bound = np.ones(len(cuts) + 1, bool)
        is_bound[1:-1] = cuts[1:] != cuts[:-1]
        bounds = _places(is_bound)
        firsts, ends = bounds[:-1], bounds[1:]
        low, high = blocks.firsts[firsts], (blocks.firsts + blocks.counts)[ends - 1]
        if not (is_filled := high > low).all():
            firsts, ends, low, high = (each[is_filled] for each in (firsts, ends, low, high))
        pose, last_pose = poses.searchsorted(vertices[low]), poses.searchsorted(vertices[high - 1])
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
        return Mesh(self.slots, self.vertices(stream, values), self.topology, static, self.solid_color)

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
    return max(tags.rfind(tag) for tag in range(BEGIN, BEGIN + MODE_COUNT))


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
