"""The teapot, sampled as freeglut samples it."""

from __future__ import annotations

from functools import cache

import numpy as np
from OpenGL.raw.GL.VERSION.GL_1_1 import GL_LINE_STRIP, GL_TRIANGLES

from glcompat import _data
from glcompat._geometry.grids import vectors
from glcompat._geometry.shape import Block, Linear

_SOLID_SAMPLES, _WIRE_SAMPLES = 8, 10
_CENTRE_HEIGHT = 1.575
# The data holds a quarter of the rim, body, lid and bottom, then half of the handle and spout.
_QUARTER_PATCHES = 6
# These patches start with a row that is a single point, where the tangents give no normal.
_POLE_NORMALS = {3: (0, 1, 0), 5: (0, -1, 0)}


@cache
def _patches(samples: int) -> tuple[np.ndarray, np.ndarray]:
    """Positions and normals of the teapot of size 1, indexed by patch, u and v."""
    data = _data.load("teapot")
    x, y, z = np.array(data["points"]).T
    control = (np.column_stack([x, z - _CENTRE_HEIGHT, -y]) / 2)[data["patches"]].reshape(-1, 4, 4, 3)
    t = np.linspace(0, 1, samples)
    s = 1 - t
    weights = np.array([s**3, 3 * t * s**2, 3 * t**2 * s, t**3])
    slopes = np.array([-(s**2), s**2 - 2 * t * s, 2 * t * s - t**2, t**2])
    positions, along_u, along_v = (
        np.einsum("iu,jv,pijc->puvc", u, v, control)
        for u, v in ((weights, weights), (slopes, weights), (weights, slopes))
    )
    normals = np.cross(along_v, along_u)
    for patch, normal in _POLE_NORMALS.items():
        normals[patch, 0] = normal
    return _complete(positions), _complete(normals / np.linalg.norm(normals, axis=-1, keepdims=True))


def _complete(patches: np.ndarray) -> np.ndarray:
    whole = []
    for patch in patches[:_QUARTER_PATCHES]:
        x, y, z = np.moveaxis(patch, -1, 0)
        whole += [patch, vectors(z, y, -x), vectors(-x, y, -z), vectors(-z, y, x)]
    for patch in patches[_QUARTER_PATCHES:]:
        whole += [patch, patch[::-1] * (1, 1, -1)]
    return np.array(whole, np.float32)


def _triangles(grids: np.ndarray) -> np.ndarray:
    near, far = grids[:, :-1, :-1], grids[:, 1:, 1:]
    corners = near, grids[:, 1:, :-1], far, near, far, grids[:, :-1, 1:]
    return np.stack(corners, axis=3).reshape(-1, grids.shape[-1])


def _lines(grids: np.ndarray) -> np.ndarray:
    return np.concatenate([grids.swapaxes(1, 2), grids]).reshape(-1, _WIRE_SAMPLES, 3)


def teapot(wire: bool, size: float) -> Linear:
    return Linear(_teapot, (wire,), (size,))


def _teapot(wire: bool, size: float) -> list[Block]:
    positions, normals = _patches(_WIRE_SAMPLES if wire else _SOLID_SAMPLES)
    positions = positions * np.float32(size)
    if wire:
        return [Block(int(GL_LINE_STRIP), *line) for line in zip(_lines(positions), _lines(normals), strict=True)]
    t = np.linspace(0, 1, _SOLID_SAMPLES)
    texcoords = np.broadcast_to(vectors(t[:, None], t), (*positions.shape[:3], 2))
    return [Block(int(GL_TRIANGLES), _triangles(positions), _triangles(normals), _triangles(texcoords))]
