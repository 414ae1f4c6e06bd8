"""GLUT's polyhedra and the Sierpinski sponge, with freeglut's faces in freeglut's order."""

from __future__ import annotations

from functools import cache

import numpy as np
from OpenGL.raw.GL.VERSION.GL_1_1 import GL_LINE_LOOP, GL_TRIANGLES

from glcompat import _data
from glcompat._geometry.shape import Block, Linear
from glcompat._geometry.stream import check_vertex_count

_TRIANGLES_OF_FACE = {3: [0, 1, 2], 4: [0, 1, 2, 0, 2, 3], 5: [0, 1, 2, 0, 2, 4, 4, 2, 3]}


@cache
def _faces(name: str) -> tuple[np.ndarray, np.ndarray]:
    """Positions and normals, indexed by face and corner."""
    normals, corners = (np.array(each, np.float32) for each in zip(*_data.load("polyhedra")[name], strict=True))
    return corners, np.repeat(normals[:, None], corners.shape[1], axis=1)


def _blocks(wire: bool, corners: np.ndarray, normals: np.ndarray) -> list[Block]:
    if wire:
        return [Block(int(GL_LINE_LOOP), *face) for face in zip(corners, normals, strict=True)]
    order = _TRIANGLES_OF_FACE[corners.shape[1]]
    return [Block(int(GL_TRIANGLES), corners[:, order].reshape(-1, 3), normals[:, order].reshape(-1, 3))]


def polyhedron(name: str, wire: bool, size: float = 1) -> Linear:
    return Linear(_polyhedron, (name, wire), (size,))


def _polyhedron(name: str, wire: bool, size: float) -> list[Block]:
    corners, normals = _faces(name)
    return _blocks(wire, corners * np.float32(size), normals)


@np.errstate(all="ignore")
def sponge(wire: bool, levels: int, offset: tuple[float, ...], scale: float) -> list[Block]:
    if levels < 0:
        return []
    check_vertex_count(12 * 4 ** min(levels, 32))
    corners, normals = _faces("tetrahedron")
    apexes = -normals[:, 0]  # each lies opposite a face
    centres = np.array([offset])
    for _ in range(levels):
        scale /= 2
        centres = (centres[:, None] + scale * apexes).reshape(-1, 3)
    positions = (centres[:, None, None] + scale * corners).astype(np.float32)
    return _blocks(wire, positions.reshape(-1, 3, 3), np.tile(normals, (len(centres), 1, 1)))
