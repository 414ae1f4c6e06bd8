"""What GLU's and GLUT's shapes share: their drawing, and a cache of their geometry."""

from __future__ import annotations

import math
import threading
from collections import OrderedDict
from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np

from glcompat._api.matrices import translate
from glcompat._context.context import Context
from glcompat._geometry import stream, welding
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.shape import Block, Linear
from glcompat._geometry.stream import MOST_INLINE_LINE_VERTICES, MOST_INLINE_VERTICES
from glcompat._state.slots import POSITION, defaults, records_of

MOST_SHAPES = 1024
MOST_VERTICES = 1_000_000
_DRAWS_BEFORE_RESIDING = 2
"""A shape whose size is animated is drawn once or twice, and is not worth the driver's memory."""
_MOST_WEIGHED_VERTICES = 3000
"""Of a shape with several weights, each of which costs a build at first."""

Builder = Callable[..., list[Block] | Linear | bytes]
Entry = TypeVar("Entry", "Shape", "_Family")


class Shape:
    """Blocks that all have the same attributes, kept in the form that is cheapest to draw: records, or a mesh."""

    def __init__(self, vertices: int, slots: tuple[int, ...], records: bytes, mesh: Mesh | None) -> None:
        """`slots` are those of the attributes."""
        self.vertices, self.slots, self.records, self.mesh = vertices, slots, records, mesh

    @classmethod
    def of(cls, blocks: list[Block]) -> Shape:
        blocks = [block for block in blocks if len(block.positions)]
        vertices = sum([len(block.positions) for block in blocks])
        slots = welding.slots_of(blocks[0])[1:] if blocks else ()
        if vertices > MOST_INLINE_VERTICES:
            return cls(vertices, slots, b"", welding.mesh_of(blocks))
        return cls(vertices, slots, b"".join(map(welding.records_of, blocks)), None)

    @classmethod
    def of_lines(cls, records: bytes) -> Shape:
        """They have no attributes."""
        tags = stream.tags_of(records)
        if (vertices := tags.count(POSITION)) > MOST_INLINE_LINE_VERTICES:
            return cls(vertices, (), b"", stream.Layout(tags).mesh(records, defaults()))
        return cls(vertices, (), records, None)

    @property
    def floats(self) -> np.ndarray:
        return self.mesh.data if self.mesh else np.frombuffer(self.records, np.float32)

    def with_floats(self, floats: np.ndarray) -> Shape:
        mesh = self.mesh and Mesh(self.mesh.slots, floats, self.mesh.topology)
        return Shape(self.vertices, self.slots, self.records and floats.tobytes(), mesh)

    @cached_property
    def final_records(self) -> bytes:
        """Those of a mesh's last attributes."""
        return records_of(zip(self.slots, self.mesh.data[-1, 1:].tolist(), strict=True)) if self.mesh else b""


class _Family:
    """A linear shape at all its sizes."""

    def __init__(self, linear: Linear) -> None:
        def weighed(weights: list[float]) -> Shape:
            return Shape.of(linear._replace(weights=tuple(weights)).blocks())

        self._origin = weighed([0.0] * len(linear.weights))
        self.vertices = self._origin.vertices * (1 + len(linear.weights))
        """As many as would take the same memory."""
        floats = self._origin.floats.ravel()
        slopes = np.array([weighed(unit).floats.ravel() - floats for unit in np.eye(len(linear.weights)).tolist()])
        self._places = np.flatnonzero(slopes.any(axis=0))
        self._terms = np.vstack([floats, slopes]).take(self._places, axis=1).astype(float)

    def member(self, weights: tuple[float, ...]) -> Shape:
        floats = self._origin.floats.copy()
        floats.put(self._places, np.einsum("t,tp->p", (1.0, *weights), self._terms))
        return self._origin.with_floats(floats)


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


class _Recent(Generic[Entry]):
    """Those used most recently. The latest is kept whatever its size."""

    def __init__(self) -> None:
        self._entries: OrderedDict[tuple, Entry] = OrderedDict()
        self._lock = threading.Lock()
        self.vertices = 0

    def __len__(self) -> int:
        return len(self._entries)

    def recall(self, key: tuple) -> Entry | None:
        try:
            self._entries.move_to_end(key)
            return self._entries[key]
        except KeyError:
            return None

    def keep(self, key: tuple, entry: Entry) -> Entry:
        entries = self._entries
        with self._lock:
            if entries.setdefault(key, entry) is entry:
                self.vertices += entry.vertices
            while len(entries) > MOST_SHAPES or (self.vertices > MOST_VERTICES and len(entries) > 1):
                self.vertices -= entries.popitem(last=False)[1].vertices
        return entry


class ShapeCache(_Recent[Shape]):
    def __init__(self) -> None:
        super().__init__()
        self._families = _Recent[_Family]()

    def get(self, build: Builder, *arguments: Any) -> Shape:
        return self.recall(key := (build, arguments)) or self.keep(key, self._make(build(*arguments)))

    @np.errstate(all="ignore")
    def _make(self, made: list[Block] | Linear | bytes) -> Shape:
        """Weighing rounds otherwise than building, so which is done depends on the arguments alone."""
        if isinstance(made, (list, bytes)):
            return Shape.of(made) if isinstance(made, list) else Shape.of_lines(made)
        build, fixed, weights = made
        if not weights or not math.isfinite(sum(weights)):
            return Shape.of(made.blocks())
        if (family := self._families.recall((build, fixed))) is None:
            if len(weights) > 1 and (shape := Shape.of(made.blocks())).vertices > _MOST_WEIGHED_VERTICES:
                return shape
            family = self._families.keep((build, fixed), _Family(made))
        return family.member(weights)


cache = ShapeCache()
