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
from functools import cached_property
from typing import Any

import numpy as np

from glcompat._batch.commands import Geometry
from glcompat._geometry.mesh import Pose, stacked
from glcompat._state import slots
from glcompat._state.matrices import normal_matrix, projected

THROUGH_CLIP, THROUGH_WINDOW, THROUGH_MODELVIEW, THROUGH_NORMAL, THROUGH_MATERIAL = 4, 6, 10, 13, 23

_PACKERS = [struct.Struct(f"{4 * min(rows, THROUGH_NORMAL)}f").pack for rows in range(THROUGH_MATERIAL + 1)]

_WORTH_NUMPY = 24
"""From this many poses on, a table of them all is quicker than working out each."""


def _numbers(pose: tuple[Any, ...], rows: int) -> tuple[Any, ...]:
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
    matrices = _PACKERS[rows](*_numbers(pose, rows))
    return matrices + pose[1] if rows > THROUGH_NORMAL else matrices


class _Packed(dict[int, bytes]):
    def __init__(self, poses: list[Pose], rows: int) -> None:
        self._poses, self._rows = poses, rows

    def __missing__(self, number: int) -> bytes:
        result = self[number] = packed(self._poses[number], self._rows)
        return result


class Tables:
    """A batch's poses, laid out as far as its shaders read them."""

    def __init__(self, poses: list[Pose]) -> None:
        self._poses = poses
        self._tables: dict[int, np.ndarray] = {}
        self._packed: dict[int, Any] = {}

    def table(self, rows: int) -> np.ndarray:
        """float32, shaped (poses, rows, 4)."""
        if rows not in self._tables:
            if (longest := max(self._tables, default=0)) > rows:
                table = self._tables[longest][:, :rows].copy()
            elif len(self._poses) < _WORTH_NUMPY:
                table = np.frombuffer(b"".join([packed(pose, rows) for pose in self._poses]), np.float32)
            else:
                table = self._all_at_once(rows)
            self._tables[rows] = table.reshape(-1, rows, 4)
        return self._tables[rows]

    def packed(self, rows: int) -> Any:
        """By number, each one's bytes."""
        if rows not in self._packed:
            is_few = len(self._poses) < _WORTH_NUMPY
            self._packed[rows] = (
                _Packed(self._poses, rows) if is_few else self.table(rows).reshape(-1).view(f"V{16 * rows}").tolist()
            )
        return self._packed[rows]

    @cached_property
    def _stacked(self) -> tuple[Any, ...]:
        """One pose whose numbers are each an array, unless that part never changes; but all the materials."""
        modelviews, materials, projections, viewports = zip(*self._poses, strict=True)
        return _columns(modelviews), materials, _columns(projections), _columns(viewports)

    @np.errstate(all="ignore")
    def _all_at_once(self, rows: int) -> np.ndarray:
        table, columns = np.empty((len(self._poses), 4 * rows), np.float32), _numbers(self._stacked, rows)
        for place, column in enumerate(columns):
            table[:, place] = column
        if rows > THROUGH_NORMAL:
            table[:, len(columns) :] = stacked(self._stacked[1])
        return table


def _columns(parts: tuple[tuple, ...]) -> tuple[Any, ...]:
    rows = stacked(parts)
    return parts[0] if len(rows) == 1 else tuple(rows.T.copy())


@np.errstate(all="ignore")
def window_positions(subject: Geometry, rows: np.ndarray, pose: int) -> np.ndarray:
    """Each vertex as float32 (x w, y w, w), with x and y in subpixels: what the fixed vertex stage will compute.

    `rows` is a table of the batch's poses, and `pose` the mesh's if it has only one.
    """
    mesh = subject.mesh
    is_posed, positions = slots.POSE in mesh.slots, mesh.positions
    chosen: Any = mesh.data[:, mesh.slots.index(slots.POSE), 0].astype(np.intp) if is_posed else slice(None)
    rows = rows[subject.first_pose :][: chosen.max() + 1] if is_posed else rows[pose : pose + 1]
    matrices = np.concatenate([rows[:, 4:6].reshape(-1, 4, 2), rows[:, :4, 3:]], axis=2)
    if len(positions) <= 256:
        return np.add.reduce(matrices[chosen] * positions[:, :, None], axis=1)
    # The same sums by long columns, which numpy is quicker at, less the terms that are zero.
    result = np.zeros((3, mesh.count), np.float32)
    for row, column in np.argwhere(matrices.any(axis=0).T):
        result[row] += matrices[:, column, row][chosen] * positions[:, column]
    return result.T
