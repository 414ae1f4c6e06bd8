"""Lay out poses as the rows of vec4 that shaders read with `glc_pose`.

0-3    the modelview-projection matrix, by columns
4-5    the same, straight to subpixels: an (x, y) pair per column
6-9    the modelview matrix
10-12  the normal matrix
13-22  the material: ambient, diffuse, specular, emission and shininess; front, then back

Products are taken in double precision and rounded once, so that glOrtho(0, width, 0, height) maps coordinates to
subpixels exactly.
"""

from __future__ import annotations

import struct
from typing import Any

import numpy as np

from glcompat._geometry.mesh import Mesh, Pose, stacked
from glcompat._state import slots
from glcompat._state.matrices import normal_matrix, projected

THROUGH_CLIP, THROUGH_WINDOW, THROUGH_MODELVIEW, THROUGH_NORMAL, THROUGH_MATERIAL = 4, 6, 10, 13, 23

_PACKERS = [struct.Struct(f"{4 * min(rows, THROUGH_NORMAL)}f").pack for rows in range(THROUGH_MATERIAL + 1)]

WORTH_NUMPY = 24
"""From this many poses on, a table of them all is quicker than working out each."""


def numbers(pose: tuple[Any, ...], rows: int) -> tuple[Any, ...]:
    """The first `rows` rows, flat, up to the material. Works on one pose, or on one whose numbers are each an array."""
    modelview, _, projection, viewport = pose
    m = projected(projection, modelview)
    if rows == THROUGH_CLIP:
        return m
    m0, m1, _, m3, m4, m5, _, m7, m8, m9, _, mb, mc, md, _, mf = m
    x, y = 128.0 * viewport[2], 128.0 * viewport[3]
    m += ((m0 + m3) * x, (m1 + m3) * y, (m4 + m7) * x, (m5 + m7) * y)
    m += ((m8 + mb) * x, (m9 + mb) * y, (mc + mf) * x, (md + mf) * y)
    if rows > THROUGH_WINDOW:
        m += modelview
    if rows > THROUGH_MODELVIEW:
        n = normal_matrix(modelview)
        m += (*n[:3], 0.0, *n[3:6], 0.0, *n[6:], 0.0)
    return m


def packed(pose: Pose, rows: int) -> bytes:
    matrices = _PACKERS[rows](*numbers(pose, rows))
    return matrices + pose[1] if rows > THROUGH_NORMAL else matrices


@np.errstate(all="ignore")
def table(poses: list[Pose], rows: int) -> np.ndarray:
    """float32, shaped (poses, rows, 4)."""
    if len(poses) < WORTH_NUMPY:
        result: np.ndarray = np.frombuffer(b"".join([packed(pose, rows) for pose in poses]), np.float32)
    else:
        modelviews, materials, projections, viewports = zip(*poses, strict=True)
        all_at_once = _columns(modelviews), (), _columns(projections), _columns(viewports)
        result = np.empty((len(poses), 4 * rows), np.float32)
        columns = numbers(all_at_once, rows)
        for place, column in enumerate(columns):
            result[:, place] = column
        if rows > THROUGH_NORMAL:
            result[:, len(columns) :] = stacked(materials)
    return result.reshape(len(poses), rows, 4)


def _columns(parts: tuple[tuple, ...]) -> tuple[Any, ...]:
    rows = stacked(parts)
    return parts[0] if len(rows) == 1 else tuple(rows.T.copy())


@np.errstate(all="ignore")
def window_positions(mesh: Mesh, rows: np.ndarray, pose: int) -> np.ndarray:
    """Each vertex as float32 (x w, y w, w), with x and y in subpixels: what the fixed vertex stage will compute.

    `rows` is a table of the batch's poses, and `pose` the mesh's if it has only one.
    """
    is_posed, positions = slots.POSE in mesh.slots, mesh.positions
    rows = rows if is_posed else rows[pose : pose + 1]
    matrices = np.concatenate([rows[:, 4:6].reshape(-1, 4, 2), rows[:, :4, 3:]], axis=2)
    chosen = mesh.data[:, mesh.slots.index(slots.POSE), 0].astype(np.intp) if is_posed else slice(None)
    if len(positions) <= 256:
        return np.add.reduce(matrices[chosen] * positions[:, :, None], axis=1)
    # The same sums by long columns, which numpy is quicker at, less the terms that are zero.
    result = np.zeros((3, mesh.count), np.float32)
    for row, column in np.argwhere(matrices.any(axis=0).T):
        result[row] += matrices[:, column, row][chosen] * positions[:, column]
    return result.T
