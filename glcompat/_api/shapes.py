"""What GLU's and GLUT's shapes share: their drawing, and a cache of their geometry."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from glcompat._api.matrices import translate
from glcompat._batch.lists import Chunk
from glcompat._context.context import Context
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.shape import Block
from glcompat._geometry.stream import MOST_INLINE_VERTICES
from glcompat._geometry.welding import final_values, mesh_of
from glcompat._state.slots import POSITION, records_of

MOST_SHAPES = 1024
MOST_VERTICES = 1_000_000
_DRAWS_BEFORE_RESIDING = 2
"""A shape whose size is animated is drawn once or twice, and is not worth the driver's memory."""

Builder = Callable[..., list[Block]]


class Shape:
    """Blocks that all have the same attributes, kept in the form that is cheapest to draw."""

    def __init__(self, blocks: list[Block]) -> None:
        blocks = [block for block in blocks if len(block.positions)]
        self.vertices = sum(len(block.positions) for block in blocks)
        self.mesh = mesh_of(blocks) if self.vertices > MOST_INLINE_VERTICES else None
        self.records = Chunk.of(blocks).records if self.mesh is None else b""
        finals = final_values(blocks)
        self.slots = tuple(finals)
        self.final_records = records_of(finals.items())

    @cached_property
    def _positions(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The floats of its records or mesh, where among them each x, y and z is, and their values."""
        if self.mesh is None:
            floats = np.frombuffer(self.records, np.float32)
            firsts = 5 * np.flatnonzero(floats.view(np.int32)[::5] == POSITION) + 1
        else:
            floats = self.mesh.data
            firsts = np.arange(0, floats.size, floats[0].size)
        places = firsts[:, None] + np.arange(3)
        return floats, places, floats.take(places).astype(float)

    def stretched(self, factors: tuple[float, float, float]) -> Shape:
        """The same, normals included, but for its positions."""
        floats, places, positions = self._positions
        floats = floats.copy()
        floats.put(places, positions * factors)
        shape = Shape.__new__(Shape)
        shape.vertices, shape.slots, shape.final_records = self.vertices, self.slots, self.final_records
        shape.mesh = self.mesh and Mesh(self.mesh.slots, floats, self.mesh.topology)
        shape.records = self.records and floats.tobytes()
        return shape


def send(gl: Context, shape: Shape) -> None:
    """Draw as immediate mode does: the last vertex's attributes stay current."""
    if shape.records:
        gl.put_blocks(shape.records)
    else:
        draw(gl, shape)
        gl.put(shape.final_records)


def draw(gl: Context, shape: Shape) -> None:
    """Draw as arrays do, leaving the current values alone."""
    if shape.records:
        gl.put_blocks(shape.records, shape.slots)
    elif shape.mesh is not None:
        draw_mesh(gl, shape.mesh)


def draw_mesh(gl: Context, mesh: Mesh) -> None:
    mesh.static = mesh.times_drawn >= _DRAWS_BEFORE_RESIDING
    gl.draw(mesh)


def send_and_move(gl: Context, shape: Shape, x: float, y: float) -> None:
    """As stroke text does."""
    send(gl, shape)
    translate(gl, x, y, 0.0)


class ShapeCache:
    """The shapes drawn most recently. The latest is kept whatever its size."""

    def __init__(self) -> None:
        self._entries: OrderedDict[tuple, Shape] = OrderedDict()
        self._lock = threading.Lock()
        self.vertices = 0

    def __len__(self) -> int:
        return len(self._entries)

    def get(self, build: Builder, *arguments: Any, factors: tuple[float, float, float] | None = None) -> Shape:
        """Sizes differ from call to call, and stretching a shape by `factors` is far quicker than building it."""
        key = build, arguments, factors
        try:
            self._entries.move_to_end(key)
            return self._entries[key]
        except KeyError:
            pass
        with np.errstate(all="ignore"):
            shape = Shape(build(*arguments)) if factors is None else self.get(build, *arguments).stretched(factors)
        with self._lock:
            if self._entries.setdefault(key, shape) is shape:
                self.vertices += shape.vertices
            while len(self) > MOST_SHAPES or (self.vertices > MOST_VERTICES and len(self) > 1):
                self.vertices -= self._entries.popitem(last=False)[1].vertices
        return shape


cache = ShapeCache()
