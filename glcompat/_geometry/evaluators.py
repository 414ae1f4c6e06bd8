"""Bézier curves and patches: GL 2.1, 5.1.

Animated patches keep their grid, so whatever follows from the grid alone is cached apart from the control points.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from OpenGL import GL

from glcompat._geometry.mesh import Mesh
from glcompat._geometry.topology import Topology
from glcompat._state.slots import NORMAL, POSITION

_NEXT, _AFTER_NEXT = [1, 2, 0], [2, 0, 1]


class Steps(NamedTuple):
    """Steps `first` to `last` of a grid that takes `segments` steps from `start` to `end`."""

    segments: int
    start: float
    end: float
    first: int
    last: int

    @classmethod
    def only(cls, value: float) -> Steps:
        return cls(1, value, value, 0, 0)

    @property
    def size(self) -> int:
        return self.last - self.first + 1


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

    def at(self, u: Steps, v: Steps, slope_along: int | None = None) -> np.ndarray:
        """Values on the grid, or a multiple of their derivative along one axis, shaped (numbers, vertices)."""
        points = self.points.transpose(2, 0, 1).astype(float)
        if slope_along is not None:
            points = np.diff(points, axis=1 + slope_along)
        along_u, along_v = _basis(points.shape[1], *self.domain[:2], u), _basis(points.shape[2], *self.domain[2:], v)
        return (along_u @ points @ along_v.T).reshape(len(points), -1)


class Evaluator(NamedTuple):
    """The maps in use, each with the slot that it feeds."""

    maps: tuple[tuple[int, Map], ...]
    auto_normal: bool

    @np.errstate(all="ignore")
    def at(self, u: Steps, v: Steps) -> tuple[tuple[int, ...], np.ndarray]:
        """The slots fed, and their values on the grid as a mesh holds them, with v running fastest."""
        values = {slot: each.at(u, v) for slot, each in self.maps}
        if self.auto_normal:
            values[NORMAL] = _normals(dict(self.maps)[POSITION], u, v, values[POSITION])
        slots = tuple(sorted(values))
        data = np.zeros((u.size * v.size, len(slots), 4), np.float32)
        data[..., 3] = 1
        for place, slot in enumerate(slots):
            data[:, place, : len(values[slot])] = values[slot].T
        return slots, data


@lru_cache(maxsize=256)
def _basis(order: int, low: float, high: float, steps: Steps) -> np.ndarray:
    """The Bernstein polynomials, a row for each step."""
    fraction = np.arange(steps.first, steps.last + 1)[:, None] / steps.segments
    t, powers = (steps.start * (1 - fraction) + steps.end * fraction - low) / (high - low), np.arange(order)
    return t**powers * (1 - t) ** powers[::-1] * np.array([math.comb(order - 1, power) for power in range(order)])


def _normals(patch: Map, u: Steps, v: Steps, positions: np.ndarray) -> np.ndarray:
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
    across = v or Steps.only(0.0)
    return Mesh(*evaluator.at(u, across), _topology(mode, u.size, across.size, v is None))
