"""Splits the grids that GLU's NURBS tessellator reports into the triangles that GLU's renderer draws."""

from __future__ import annotations

import numpy as np


def grid_triangles(parameters: np.ndarray) -> np.ndarray | None:
    """Vertex indices that split a quad strip as glEvalMesh2 does, or None if it is no row or column of a grid.

    `parameters` holds (u, v) for each vertex. The tessellator walks a grid backwards, a column or a row at a time,
    where the renderer has glEvalMesh2 walk it forwards by rows.
    """
    first, second = parameters[0::2].T.tolist(), parameters[1::2].T.tolist()
    for across, cell in ((0, [2, 0, 3, 3, 0, 1]), (1, [3, 2, 1, 1, 2, 0])):
        if first[1 - across] == second[1 - across] and len({*first[across]}) == len({*second[across]}) == 1:
            return (np.arange(0, len(parameters) - 2, 2)[:, None] + cell).ravel()
    return None
