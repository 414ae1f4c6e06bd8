"""GLUT's sphere, cone, cylinder and torus, with freeglut's vertices in freeglut's order.

Each is a grid indexed by ring and then by step round the ring; a ring's last vertex repeats its first.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from OpenGL.raw.GL.VERSION.GL_1_1 import GL_LINE_LOOP, GL_LINE_STRIP, GL_LINES, GL_TRIANGLE_STRIP

from glcompat._geometry.grids import circle, vectors
from glcompat._geometry.shape import Block, Linear
from glcompat._geometry.stream import check_vertex_count


class _Grid(NamedTuple):
    positions: np.ndarray
    normals: np.ndarray

    def rings(self, which: slice = slice(None)) -> list[Block]:
        return self._blocks(GL_LINE_LOOP, [each[which, :-1] for each in self])

    def meridians(self, mode: int, which: slice | list[int] = slice(None)) -> list[Block]:
        lines = [each[which, :-1].swapaxes(0, 1) for each in self]
        return self._blocks(mode, [each.reshape(1, -1, 3) for each in lines] if mode == GL_LINES else lines)

    def bands(self, later_ring_first: bool = False) -> list[Block]:
        order = -1 if later_ring_first else 1
        zigzags = [np.stack((each[:-1], each[1:])[::order], axis=2).reshape(len(each) - 1, -1, 3) for each in self]
        return self._blocks(GL_TRIANGLE_STRIP, zigzags)

    @staticmethod
    def _blocks(mode: int, arrays: list[np.ndarray]) -> list[Block]:
        return [Block(int(mode), positions, normals) for positions, normals in zip(*arrays, strict=True)]


def _revolve(steps: int, profile: ArrayLike, turn: int = -1) -> _Grid:
    """Turn a profile, rows of (radius, z, radial normal, normal z), round the z axis; clockwise by default."""
    radius, z, outwards, upwards = np.asarray(profile).T[:, :, None]
    sin, cos = circle(steps)
    return _Grid(vectors(radius * cos, turn * radius * sin, z), vectors(outwards * cos, turn * outwards * sin, upwards))


def _lid(slices: int, radii: tuple[float, float], z: float, facing: int) -> list[Block]:
    return _revolve(slices, [(radius, z, 0, facing) for radius in radii]).bands()


def sphere(wire: bool, radius: float, slices: int, stacks: int) -> Linear:
    return Linear(_sphere, (wire, slices, stacks), (radius,))


def _sphere(wire: bool, slices: int, stacks: int, radius: float) -> list[Block]:
    if slices < 1 or stacks < 2:
        return []
    check_vertex_count(2 * slices * stacks)
    polar = np.pi * np.arange(stacks + 1) / stacks
    sin, cos = np.sin(polar), np.cos(polar)
    sin[-1] = 0
    grid = _revolve(slices, vectors(radius * sin, radius * cos, sin, cos))
    return grid.meridians(GL_LINE_STRIP) + grid.rings(slice(1, -1)) if wire else grid.bands(later_ring_first=True)


def cone(wire: bool, base: float, height: float, slices: int, stacks: int) -> Linear:
    slant = math.hypot(base, height) or 1
    return Linear(_cone, (wire, slices, stacks), (base, height, height / slant, base / slant))


def _cone(
    wire: bool, slices: int, stacks: int, base: float, height: float, outwards: float, upwards: float
) -> list[Block]:
    if slices < 1 or stacks < 1:
        return []
    check_vertex_count((1 if wire else 2) * slices * stacks)
    along = np.arange(stacks + 1) / stacks
    side = _revolve(slices, vectors(base * (1 - along), height * along, outwards, upwards))
    if wire:
        return side.meridians(GL_LINES, [0, -1]) + side.rings(slice(-1))
    return _lid(slices, (0, base), 0, -1) + side.bands()


def cylinder(wire: bool, radius: float, height: float, slices: int, stacks: int) -> Linear:
    return Linear(_cylinder, (wire, slices, stacks), (radius, height))


def _cylinder(wire: bool, slices: int, stacks: int, radius: float, height: float) -> list[Block]:
    if slices < 1 or stacks < 1:
        return []
    check_vertex_count((1 if wire else 2) * slices * stacks)
    side = _revolve(slices, vectors(radius, height * np.arange(stacks + 1) / stacks, 1, 0))
    if wire:
        return side.meridians(GL_LINES, [0, -1]) + side.rings()
    return _lid(slices, (0, radius), 0, -1) + side.bands() + _lid(slices, (radius, 0), height, 1)


def torus(wire: bool, tube: float, radius: float, sides: int, rings: int) -> Linear:
    return Linear(_torus, (wire, sides, rings), (tube, radius))


def _torus(wire: bool, sides: int, rings: int, tube: float, radius: float) -> list[Block]:
    if sides < 2 or rings < 2:
        return []
    check_vertex_count(2 * sides * rings)
    sin, cos = circle(sides)
    grid = _revolve(rings, vectors(radius + tube * cos, -tube * sin, cos, -sin), turn=1)
    return grid.meridians(GL_LINE_LOOP, slice(-1)) + grid.rings(slice(-1)) if wire else grid.bands()
