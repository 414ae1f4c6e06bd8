"""Turn a stream of immediate-mode records into a mesh."""

from __future__ import annotations

import threading

import numpy as np

from glcompat._geometry.mesh import Mesh
from glcompat._geometry.topology import Topology
from glcompat._state.slots import BEGIN, COLOR, END, POSITION, RECORD, SLOT_COUNT, Vector

Stream = bytes | bytearray

MOST_INLINE_VERTICES = 128
"""Up to this many vertices cost less as part of a batch's stream than as a draw call of their own."""

_CACHED_LAYOUTS = 512
_CACHED_RECORDS = 1 << 19


class Layout:
    """All that follows from a stream's tags alone. Programs send the same shape of stream frame after frame."""

    def __init__(self, tags: bytes) -> None:
        tag = np.frombuffer(tags, np.uint8)
        vertices = np.flatnonzero(tag == POSITION).astype(np.int32)
        begins, ends = np.flatnonzero(tag >= BEGIN), np.flatnonzero(tag == END)
        firsts = np.searchsorted(vertices, begins)
        self.topology = Topology(tag[begins] - BEGIN, firsts, np.searchsorted(vertices, ends) - firsts)

        self.finals = {slot: last for slot in range(1, SLOT_COUNT) if (last := tags.rfind(slot)) >= 0}
        """For each slot that the stream sets, the record that does so last."""
        self.constants: dict[int, int] = {}
        """For each slot set only ahead of the first vertex, the record in force."""
        self.inherited: list[int] = []
        """The varying slots whose first vertices have the value from before the stream."""
        columns = {POSITION: vertices}
        for slot in self.finals if len(vertices) else ():
            ahead = tags.rfind(slot, 0, vertices[0])
            if tags.find(slot, vertices[0], vertices[-1]) < 0:
                if ahead >= 0:
                    self.constants[slot] = ahead
                continue
            # An inherited value is appended to the stream as one more record.
            setters = np.concatenate([[len(tags) + len(self.inherited)], np.flatnonzero(tag == slot)]).astype(np.int32)
            columns[slot] = setters[np.cumsum(tag == slot, dtype=np.int32)[vertices]]
            if ahead < 0:
                self.inherited.append(slot)
        self.slots = tuple(columns)
        colors, filled = columns.get(COLOR), np.flatnonzero(self.topology.counts)
        lasts = (firsts + self.topology.counts - 1)[filled]
        self._solid_color = colors is None or np.array_equal(colors[firsts[filled]], colors[lasts])
        self._sources = np.stack(list(columns.values()), axis=1)
        # For a short stream, one index per float saves numpy calls that cost more than the copying.
        self._floats = self._sources[:, :, None] * 5 + np.arange(1, 5) if self._sources.size <= 1024 else None

    def mesh(self, stream: Stream, values: list[Vector], static: bool = False) -> Mesh:
        """The stream's vertices, given the slots' values before it. A bytearray may be left longer."""
        for slot in self.inherited:
            stream += RECORD.pack(slot, *values[slot])
        if self._floats is not None:
            data = np.frombuffer(stream, np.float32).take(self._floats)
        else:
            payloads: np.ndarray = np.ndarray(len(stream) // RECORD.size, "V16", stream, 4, (RECORD.size,))
            data = payloads[self._sources].view(np.float32).reshape(-1, len(self.slots), 4)
        mesh = Mesh(self.slots, data, self.topology, static)
        mesh.solid_color = self._solid_color
        return mesh


def read_values(stream: Stream, records: dict[int, int], values: list[Vector]) -> None:
    for slot, record in records.items():
        values[slot] = RECORD.unpack_from(stream, record * RECORD.size)[1:]


class _Layouts(threading.local):
    def __init__(self) -> None:
        self.by_tags: dict[bytes, Layout] = {}
        self.records = 0

    def find(self, tags: bytes) -> Layout:
        layout = self.by_tags.pop(tags, None)
        if layout is None:
            layout = Layout(tags)
            self.records += len(tags)
        self.by_tags[tags] = layout
        # The newest stays, however long: the next frame is likely to want it.
        while len(self.by_tags) > _CACHED_LAYOUTS or self.records - len(tags) > _CACHED_RECORDS:
            oldest = next(iter(self.by_tags))
            del self.by_tags[oldest]
            self.records -= len(oldest)
        return layout


_layouts = _Layouts()


def tags_of(stream: Stream, start: int = 0) -> bytes:
    return bytes(stream[start :: RECORD.size])


def decode(stream: bytearray, tags: bytes, values: list[Vector]) -> tuple[Mesh, list[Vector]]:
    """The mesh, and the slots' values after it. `values` go in as those before it and come out as those during it."""
    layout = _layouts.find(tags)
    after = values.copy()
    read_values(stream, layout.finals, after)
    mesh = layout.mesh(stream, values)
    read_values(stream, layout.constants, values)
    return mesh, after


def apply(stream: Stream, start: int, values: list[Vector]) -> None:
    """Bring `values` up to date with the records from byte `start` on."""
    tags = tags_of(stream, start)
    first = start // RECORD.size
    read_values(stream, {slot: first + tags.rfind(slot) for slot in set(tags) if slot < SLOT_COUNT}, values)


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
