"""Turns the grids that GLU's NURBS tessellator reports into what glEvalMesh2 draws for GLU's renderer."""

from __future__ import annotations

import itertools

import numpy as np
from OpenGL.raw.GL.VERSION.GL_1_1 import GL_LINE_STRIP, GL_LINES, GL_QUAD_STRIP, GL_TRIANGLES

from glcompat._geometry.topology import Topology


def topology_of(starts: list[tuple[int, int]], parameters: np.ndarray, outlined: bool) -> Topology:
    """Given each reported block's mode and first vertex, and on a surface each vertex's (u, v)."""
    blocks, indices, done = [], [], 0
    for (mode, start), (_, stop) in itertools.pairwise([*starts, (0, len(parameters))]):
        if mode != GL_QUAD_STRIP:
            blocks.append((mode, stop - start))
            continue
        indices.append(np.arange(done, start))
        for part_mode, rows in _split_strip(parameters[start:stop], outlined):
            blocks.append((part_mode, len(rows)))
            indices.append(start + rows)
        done = stop
    modes, counts = np.array(blocks).T
    return Topology(
        modes, counts.cumsum() - counts, counts, np.concatenate([*indices, np.arange(done, len(parameters))])
    )


def _split_strip(parameters: np.ndarray, outlined: bool) -> list[tuple[int, np.ndarray]]:
    """The modes and vertex indices that draw a quad strip, given (u, v) for each of its vertices.

    The tessellator walks a grid backwards, a column or a row at a time, where glEvalMesh2 walks it forwards by rows.
    """
    vertices = np.arange(len(parameters))
    first, second = parameters[0::2].T.tolist(), parameters[1::2].T.tolist()
    for across, cell in ((0, [2, 0, 3, 3, 0, 1]), (1, [3, 2, 1, 1, 2, 0])):
        if first[1 - across] == second[1 - across] and len({*first[across]}) == len({*second[across]}) == 1:
            if outlined:
                return [(GL_LINE_STRIP, vertices[-2::-2]), (GL_LINE_STRIP, vertices[::-2]), (GL_LINES, vertices)]
            return [(GL_TRIANGLES, (vertices[:-2:2, None] + cell).ravel())]
    return [(GL_QUAD_STRIP, vertices)]
