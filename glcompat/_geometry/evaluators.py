"""Bézier curves and patches: GL 2.1, 5.1.

Animated patches keep their grid, so whatever follows from the grid alone is cached apart from the control points.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from OpenGL import GL

from glcompat._geometry import stream
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.topology import Topology
from glcompat._state.slots import NORMAL, POSITION

_NEXT, _AFTER_NEXT = [1, 2, 0], [2, 0, 1]
_FEW_SPOTS = 256
_MOST_KEPT_VERTICES = 1 << 15
_BYTES_PER_VERTEX = 128
"""Control points that are kept count as a vertex for each so many."""

Spot = tuple[float, float]


class Steps(NamedTuple):
    """Steps `first` to `last` of a grid that takes `segments` steps from `start` to `end`."""

    segments: int
    start: float
    end: float
    first: int
    last: int

    @property
    def size(self) -> int:
        return self.last - self.first + 1

    def coordinate(self, step: Any) -> Any:
        fraction = step / self.segments
        return self.start * (1 - fraction) + self.end * fraction

    @property
    def coordinates(self) -> np.ndarray:
        return self.coordinate(np.arange(self.first, self.last + 1))


class Spots(NamedTuple):
    """One coordinate of each of some points, which need not make a grid."""

    coordinates: tuple[float, ...]


Axis = Steps | Spots


class Map(NamedTuple):
    """A patch. A curve is one of order 1 in v."""

    domain: tuple[float, ...]
    """u1, u2, v1, v2."""
    shape: tuple[int, ...]
    """The orders in u and v, and the numbers in a point."""
    data: bytes
    """float32. As bytes, maps compare by value, so one that is sent every frame finds its mesh again."""

    @property
    def points(self) -> np.ndarray:
        return np.frombuffer(self.data, np.float32).reshape(self.shape)

    def at(self, u: Axis, v: Axis, slope_along: int | None = None) -> np.ndarray:
        """Values on the grid or at the spots, or a multiple of their slope along an axis: (numbers, vertices)."""
        points = self.points.transpose(2, 0, 1).astype(float)
        if slope_along is not None:
            points = np.diff(points, axis=1 + slope_along)
        basis: Any = _basis if isinstance(u, Spots) and len(u.coordinates) > _FEW_SPOTS else _kept_basis
        along_u, along_v = basis(points.shape[1], *self.domain[:2], u), basis(points.shape[2], *self.domain[2:], v)
        if isinstance(u, Spots):
            return np.add.reduce(along_u @ points * along_v, axis=2)
        return (along_u @ points @ along_v.T).reshape(len(points), -1)


class Evaluator(NamedTuple):
    """The maps in use, each with the slot that it feeds."""

    maps: tuple[tuple[int, Map], ...]
    auto_normal: bool

    @np.errstate(all="ignore")
    def at(self, u: Axis, v: Axis) -> tuple[tuple[int, ...], np.ndarray]:
        """The slots fed, and their values as a mesh holds them. On a grid, v runs fastest."""
        values = {slot: each.at(u, v) for slot, each in self.maps}
        if self.auto_normal:
            values[NORMAL] = _normals(dict(self.maps)[POSITION], u, v, values[POSITION])
        slots = tuple(sorted(values))
        data = np.zeros((values[POSITION].shape[1], len(slots), 4), np.float32)
        data[..., 3] = 1
        for place, slot in enumerate(slots):
            data[:, place, : len(values[slot])] = values[slot].T
        return slots, data


def _basis(order: int, low: float, high: float, axis: Axis) -> np.ndarray:
    """The Bernstein polynomials, a row for each coordinate."""
    t, powers = (np.array(axis.coordinates)[:, None] - low) / (high - low), np.arange(order)
    return t**powers * (1 - t) ** powers[::-1] * np.array([math.comb(order - 1, power) for power in range(order)])


_kept_basis = lru_cache(maxsize=256)(_basis)


def _normals(patch: Map, u: Axis, v: Axis, positions: np.ndarray) -> np.ndarray:
    a, b = patch.at(u, v, 0), patch.at(u, v, 1)
    if len(positions) == 4:
        a, b = (slope[:3] * positions[3] - positions[:3] * slope[3] for slope in (a, b))
    normals = a[_NEXT] * b[_AFTER_NEXT] - a[_AFTER_NEXT] * b[_NEXT]
    return normals / np.maximum(np.sqrt((normals * normals).sum(axis=0)), 1e-300)


@lru_cache(maxsize=16)
def _topology(mode: int, columns: int, rows: int, is_curve: bool) -> Topology:
    numbers = np.arange(columns * rows, dtype=np.int32).reshape(columns, rows)
    if mode == GL.GL_POINT:
        primitive, strips = GL.GL_POINTS, [numbers.T.ravel()]
    elif mode == GL.GL_LINE:
        primitive, strips = GL.GL_LINE_STRIP, [*numbers.T, *(() if is_curve else numbers)]
    else:
        # Mesa's choice, where the specification has quad strips.
        primitive, strips = GL.GL_TRIANGLE_STRIP, [numbers[:, j : j + 2].ravel() for j in range(rows - 1)]
    counts = np.array([len(strip) for strip in strips])
    return Topology(np.full(len(strips), primitive), np.cumsum(counts) - counts, counts, np.concatenate(strips))


def mesh(evaluator: Evaluator, mode: int, u: Steps, v: Steps | None) -> Mesh:
    """What glEvalMesh2 draws, or with no `v` glEvalMesh1."""
    across = v or Steps(1, 0.0, 0.0, 0, 0)
    return Mesh(*evaluator.at(u, across), _topology(mode, u.size, across.size, v is None))


class SingleVertices:
    """The records of those made lately. Many cost little more to make than one."""

    def __init__(self) -> None:
        self._made: dict[Evaluator, dict[Spot, bytes]] = {}
        self._count = 0
        self._asked: set[Spot] = set()
        """Since an evaluator was last new. Animated control points are asked for the same spots again."""
        self._latest: tuple[Any, dict[Spot, bytes], tuple[int, ...]] = None, {}, ()

    def records(self, evaluator: Evaluator, spots: list[Spot]) -> tuple[bytes, tuple[int, ...]]:
        """Also the slots that they change."""
        if evaluator is not self._latest[0]:
            slots = {slot for slot, _ in evaluator.maps} - {POSITION} | ({NORMAL} if evaluator.auto_normal else set())
            self._latest = evaluator, self._made.setdefault(evaluator, {}), tuple(slots)
        _, made, changed = self._latest
        self._asked.update(spots)
        try:
            return b"".join(map(made.__getitem__, spots)), changed
        except KeyError:
            self._make(evaluator, made, spots)
        return b"".join(map(made.__getitem__, spots)), changed

    def _make(self, evaluator: Evaluator, made: dict[Spot, bytes], spots: list[Spot]) -> None:
        wanted = spots
        if self._count > _MOST_KEPT_VERTICES:
            made.clear()
            self._made, self._count = {evaluator: made}, 0
        if not made:
            self._count += sum(len(each.data) for _, each in evaluator.maps) // _BYTES_PER_VERTEX
            wanted, self._asked = [*self._asked], {*spots}
        self._count += len(wanted)
        slots, data = evaluator.at(*map(Spots, zip(*wanted, strict=True)))
        records = stream.encode(None, {slot: data[:, place] for place, slot in enumerate(slots)})
        made.update(zip(wanted, np.frombuffer(records, f"V{len(records) // len(wanted)}").tolist(), strict=True))
