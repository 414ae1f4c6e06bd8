"""Selection: the name stack and hit records. GL 2.1, 5.2."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np
from OpenGL import GL

from glcompat._api.arrays import OTHER_POINTERS
from glcompat._api.commands import command
from glcompat._api.kinds import INT, MEMORY, UINT
from glcompat._api.memory import Memory
from glcompat._api.queries import COMPUTED
from glcompat._api.results import Results
from glcompat._batch.commands import Finished
from glcompat._batch.lists import Chunk
from glcompat._context.context import Context
from glcompat._errors import INVALID_OPERATION, STACK_OVERFLOW, STACK_UNDERFLOW, Fault, require
from glcompat._geometry import bounds
from glcompat._render.selecting import hits
from glcompat._render.visit import visiting
from glcompat._state.matrices import Matrix
from glcompat._state.slots import Vector

_FARTHEST = 2**32 - 1


class Selection(Results):
    """The sink of GL_SELECT. One batch spans many changes of the name stack, so their records wait for its flush."""

    kind = UINT

    def __init__(self) -> None:
        super().__init__()
        self.names: tuple[int, ...] = ()
        self._records = 0
        self._near, self._far = math.inf, -math.inf
        self._waiting: list[tuple[int, tuple[int, ...], float, float]] = []
        """For each change in the batch: the first pose after it, and the names and depths before it."""
        self._projection: Matrix = ()
        self._planes: list[Vector] = []

    def misses(self, gl: Context, chunk: Chunk) -> bool:
        """Nearly everything lies outside a pick's small volume, and need not even be recorded."""
        if not gl.batch.is_open:
            gl.open()
        if gl.projection[-1] is not self._projection:
            self._projection, self._planes = gl.projection[-1], bounds.side_planes(gl.projection[-1])
        return gl.program is None and bounds.is_outside(chunk.ball, gl.modelview[-1], self._planes)

    def rename(self, gl: Context, names: tuple[int, ...]) -> None:
        if gl.batch.pose is None and self._near > self._far:
            self.names = names  # nothing has been drawn under the last
            return
        if gl.batch.poses:
            self._waiting.append((gl.batch.mark(), self.names, self._near, self._far))
        else:
            self._write_records([(self.names, self._near, self._far)])
        self.names, self._near, self._far = names, math.inf, -math.inf

    def take(self, gl: Context, batch: Finished) -> None:
        waiting, self._waiting = self._waiting, []
        firsts, names, *depths = zip(*waiting, (math.inf, self.names, self._near, self._far), strict=True)
        near, far = np.array(depths)
        with visiting(gl.resources, batch) as visit:
            for poses, nearest, farthest in hits(visit):
                records = np.searchsorted(firsts, poses, side="right")
                np.minimum.at(near, records, nearest)
                np.maximum.at(far, records, farthest)
        self._write_records(zip(names[:-1], near.tolist(), far.tolist(), strict=False))
        self._near, self._far = near.item(-1), far.item(-1)

    def raster_moved(self, gl: Context) -> None:
        depth = gl.state[GL.GL_CURRENT_RASTER_POSITION][2]
        self._near, self._far = min(self._near, depth), max(self._far, depth)

    def finish(self, gl: Context) -> int:
        self.rename(gl, ())
        records, self._records = self._records, 0
        return -1 if self.rewind() < 0 else records

    def _write_records(self, candidates: Iterable[tuple[tuple[int, ...], float, float]]) -> None:
        numbers: list[int] = []
        for names, near, far in candidates:
            if near <= far:
                numbers += len(names), round(near * _FARTHEST), round(far * _FARTHEST), *names
                self._records += 1
        if numbers:
            self.write(numbers)


@command(INT, MEMORY, listed=False)
def glSelectBuffer(gl: Context, size: int, buffer: Memory) -> None:
    gl.parts[Selection].use(gl, size, buffer)


@command()
def glInitNames(gl: Context) -> None:
    if isinstance(selection := gl.sink, Selection):
        selection.rename(gl, ())


@command(UINT)
def glLoadName(gl: Context, name: int) -> None:
    if isinstance(selection := gl.sink, Selection):
        if not selection.names:
            raise Fault(INVALID_OPERATION)
        selection.rename(gl, (*selection.names[:-1], name))


@command(UINT)
def glPushName(gl: Context, name: int) -> None:
    if isinstance(selection := gl.sink, Selection):
        require(len(selection.names) < gl.state[GL.GL_MAX_NAME_STACK_DEPTH], STACK_OVERFLOW)
        selection.rename(gl, (*selection.names, name))


@command()
def glPopName(gl: Context) -> None:
    if isinstance(selection := gl.sink, Selection):
        require(selection.names, STACK_UNDERFLOW)
        selection.rename(gl, selection.names[:-1])


COMPUTED[GL.GL_NAME_STACK_DEPTH] = lambda gl: len(gl.parts[Selection].names)
COMPUTED[GL.GL_SELECTION_BUFFER_SIZE] = lambda gl: gl.parts[Selection].size
OTHER_POINTERS[GL.GL_SELECTION_BUFFER_POINTER] = lambda gl: gl.parts[Selection].address
