"""Display lists: calls and stretches of vertex stream, recorded to be played later."""

from __future__ import annotations

import operator
import re
import sys
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from glcompat._batch.recorder import Recorder
from glcompat._geometry import bounds
from glcompat._geometry import stream as streams
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.stream import Changes
from glcompat._geometry.topology import KIND_OF_MODE, LINE_KIND, MODE_COUNT
from glcompat._state import slots
from glcompat._state.slots import BEGIN, END, RECORD, Vector

Step = tuple[Callable[..., Any], tuple, bool]
"""A function of the context, its further arguments, and whether it is legal inside a block."""
Recording = list[Step]

_OUTSIDE_ONLY = bytes([*range(slots.LINE_STIPPLE, slots.POINT_SIZE + 1), *range(BEGIN, BEGIN + MODE_COUNT)])
_PIECE = re.compile(b"[^%s]+|." % re.escape(_OUTSIDE_ONLY + bytes([END])), re.DOTALL)
_KINDS = (bytes(BEGIN) + bytes(KIND_OF_MODE.tolist())).ljust(256, b"\0")
_NOT_BEGINS = bytes(range(BEGIN))
_MOST_MESHES = 4
_MANY_SWITCHES = 32


class Chunk:
    """Records that were sent with no other command between them."""

    def __init__(self, records: bytes, starts_inside: bool = False) -> None:
        self.records, self.starts_inside = records, starts_inside
        tags = streams.tags_of(records)
        opened = streams.last_block(tags)
        closed = tags.rfind(END)
        self.ends_inside = None if opened == closed else opened > closed
        """None if it neither begins nor ends a block."""
        self.needs_outside = not starts_inside and any(tag in tags for tag in _OUTSIDE_ONLY)
        self.needs_inside = starts_inside and self.ends_inside is not None
        self.is_whole = opened >= 0 and not starts_inside and not self.ends_inside
        self.vertices = tags.count(slots.POSITION)
        kinds = tags.translate(_KINDS, _NOT_BEGINS)
        switches = sum(map(operator.ne, kinds, kinds[1:])) if len(kinds) > _MANY_SWITCHES else 0
        self.alternates = switches >= _MANY_SWITCHES and self.vertices <= switches * streams.MOST_INLINE_VERTICES
        """Between kinds of primitive, so often that it is better off in a batch's stream, where they are gathered."""
        most_inline = streams.MOST_INLINE_LINE_VERTICES if LINE_KIND in kinds else streams.MOST_INLINE_VERTICES
        self.is_resident = self.is_whole and self.vertices > most_inline and not self.alternates
        self._meshes: dict[tuple[Vector, ...], Mesh] = {}

    @cached_property
    def pieces(self) -> list[Chunk]:
        """The same records, with each that is legal only inside a block, or only outside, in a chunk by itself."""
        size = RECORD.size
        return [
            Chunk(self.records[size * it.start() : size * it.end()], starts_inside=it[0][0] not in _OUTSIDE_ONLY)
            for it in _PIECE.finditer(streams.tags_of(self.records))
        ]

    @cached_property
    def layout(self) -> streams.Layout:
        return streams.Layout(streams.tags_of(self.records))

    @cached_property
    def finals(self) -> Changes:
        """The values that it leaves in the slots."""
        return streams.changes(self.records, self.layout.finals)

    @cached_property
    def final_records(self) -> bytes:
        return slots.records_of(self.finals)

    @cached_property
    def leading_slots(self) -> set[int]:
        """Those that it sets ahead of its first vertex, if it has any."""
        return set(streams.tags_of(self.records).partition(bytes([slots.POSITION]))[0])

    @cached_property
    def box(self) -> np.ndarray:
        return self.layout.mesh(self.records, slots.defaults()).box

    @cached_property
    def ball(self) -> bounds.Ball:
        """One that holds every vertex."""
        return bounds.ball(self.box) if self.vertices else (0.0, 0.0, 0.0, 0.0)

    @cached_property
    def _constants(self) -> Changes:
        return streams.changes(self.records, self.layout.constants)

    def resident(self, values: list[Vector]) -> tuple[Mesh, list[Vector]]:
        """Given the slots' values before it: its mesh, and the values of the slots that do not vary."""
        layout = self.layout
        inherited = tuple([values[slot] for slot in layout.inherited]) if layout.inherited else ()
        mesh = self._meshes.get(inherited)
        if mesh is None:
            if len(self._meshes) >= _MOST_MESHES:
                del self._meshes[next(iter(self._meshes))]
            mesh = self._meshes[inherited] = layout.mesh(self.records, values, static=True)
        return mesh, streams.changed(values, self._constants) if layout.constants else values


class Letter(NamedTuple):
    """All that some lists do, in this order. Any part may be empty."""

    texture: tuple
    """glBindTexture's arguments, for a 2D texture."""
    inset: tuple
    """A translation for the blocks alone."""
    records: bytes
    advance: tuple


class Flat(NamedTuple):
    """Fewer steps that do the same as a list's own, so long as the stacks are no deeper than this."""

    steps: Recording
    most_matrices: int
    most_lists: int


class DisplayList:
    __slots__ = ("blocks", "calls", "flat", "is_inlined", "letter", "steps", "version")

    def __init__(self, steps: Recording) -> None:
        self.steps = steps
        sole = steps[0][1][0] if len(steps) == 1 and steps[0][1] else None
        self.blocks = sole if isinstance(sole, Chunk) and sole.is_whole else None
        """Its one chunk, if it is nothing but whole blocks."""
        self.flat: Flat | None = None
        self.letter: Letter | None = None
        self.version: object = None
        """That of the share group's lists for which those two hold."""
        self.calls = 0
        """Those made while it did not."""
        self.is_inlined = False
        """Another list has been flattened with this one inside it."""


class Compiler(Recorder):
    """The state between glNewList and glEndList. `play_chunk(gl, chunk)` is the step that a chunk becomes."""

    def __init__(self, name: int, executes: bool, play_chunk: Callable[[Any, Chunk], None]) -> None:
        super().__init__()
        self.name, self.executes = name, executes
        self.diverts = self.is_list = True
        self.limit = 0 if executes else sys.maxsize
        self._play_chunk = play_chunk
        self._steps: Recording = []
        self._executed = 0
        self._chunk_starts_inside = False

    def record(self, body: Callable[..., Any], arguments: tuple, legal_in_block: bool) -> None:
        self._cut_chunk()
        self._steps.append((body, arguments, legal_in_block))

    def unexecuted(self) -> Recording:
        """The steps recorded since this was last asked."""
        self._cut_chunk()
        fresh, self._executed = self._steps[self._executed :], len(self._steps)
        return fresh

    def finish(self) -> Recording:
        self._cut_chunk()
        return self._steps

    def _cut_chunk(self) -> None:
        if self.stream:
            self._steps.append((self._play_chunk, (Chunk(bytes(self.stream), self._chunk_starts_inside),), True))
            self.stream.clear()
        self._chunk_starts_inside = self.in_block
