"""Bézier curves and patches: GL 2.1, 5.1."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from OpenGL import GL

from glcompat._geometry.shape import Block
from glcompat._state.slots import COLOR, NORMAL, POSITION, TEXCOORD


class Map(NamedTuple):
    """A patch. A curve is one of order 1 in v."""

    domain: tuple[float, ...]
    """u1, u2, v1, v2."""
    shape: tuple[int, int, int]
    """The orders in u and v, and the numbers in a point."""
    data: bytes
    """float32. As bytes, maps compare by value, so one that is sent every frame finds its mesh again."""

    @property
    def points(self) -> np.ndarray:
        return np.frombuffer(self.data, np.float32).reshape(self.shape)

    def at(self, u: np.ndarray, v: np.ndarray, slope_along: int | None = None) -> np.ndarray:
        """Values on the grid of `u` by `v`, or a multiple of their derivative along one axis."""
        u1, u2, v1, v2 = self.domain
        points = self.points.astype(float)
        if slope_along is not None:
            points = np.diff(points, axis=slope_along)
        across = _bernstein(points.shape[1], (v - v1) / (v2 - v1)) @ points
        return np.tensordot(_bernstein(points.shape[0], (u - u1) / (u2 - u1)), across, 1)


class Evaluator(NamedTuple):
    """The maps in use, each with the slot that it feeds."""

    maps: tuple[tuple[int, Map], ...]
    auto_normal: bool

    @np.errstate(all="ignore")
    def at(self, u: np.ndarray, v: np.ndarray) -> dict[int, np.ndarray]:
        """Each slot's values on the grid of `u` by `v`."""
        columns = {slot: each.at(u, v) for slot, each in self.maps}
        if self.auto_normal:
            position = columns[POSITION]
            slopes = [dict(self.maps)[POSITION].at(u, v, axis) for axis in (0, 1)]
            if position.shape[2] == 4:
                slopes = [slope[..., :3] * position[..., 3:] - position[..., :3] * slope[..., 3:] for slope in slopes]
            normals = np.cross(slopes[0], slopes[1])
            columns[NORMAL] = normals / np.linalg.norm(normals, axis=2, keepdims=True).clip(1e-300)
        return {slot: column.astype(np.float32) for slot, column in columns.items()}


class Steps(NamedTuple):
    """Steps `first` to `last` of a grid that takes `segments` steps from `start` to `end`."""

    segments: int
    start: float
    end: float
    first: int
    last: int

    @np.errstate(all="ignore")
    def values(self) -> np.ndarray:
        fraction = np.arange(self.first, self.last + 1) / self.segments
        return self.start * (1 - fraction) + self.end * fraction


def _bernstein(order: int, t: np.ndarray) -> np.ndarray:
    powers, t = np.arange(order), t[:, None]
    return t**powers * (1 - t) ** powers[::-1] * np.array([math.comb(order - 1, power) for power in range(order)])


def mesh(evaluator: Evaluator, mode: int, u: Steps, v: Steps | None) -> list[Block]:
    """What glEvalMesh2 draws, or with no `v` glEvalMesh1."""
    columns = evaluator.at(u.values(), np.zeros(1) if v is None else v.values())
    numbers = np.arange(columns[POSITION][..., 0].size).reshape(columns[POSITION].shape[:2])
    if mode == GL.GL_POINT:
        primitive, strips = GL.GL_POINTS, [numbers.T.ravel()]
    elif mode == GL.GL_LINE:
        primitive, strips = GL.GL_LINE_STRIP, [*numbers.T, *(() if v is None else numbers)]
    else:
        # Mesa's choice, where the specification has quad strips.
        primitive, strips = GL.GL_TRIANGLE_STRIP, [numbers[:, j : j + 2].ravel() for j in range(len(numbers.T) - 1)]
    rows = {slot: column.reshape(numbers.size, -1) for slot, column in columns.items()}
    return [
        Block(primitive, *(rows[slot][strip] if slot in rows else None for slot in (POSITION, NORMAL, TEXCOORD, COLOR)))  # type: ignore[arg-type]
        for strip in strips
    ]
