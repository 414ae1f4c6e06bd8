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
from glcompat._state.matrices import IDENTITY, normal_matrix, projected

THROUGH_CLIP, THROUGH_WINDOW, THROUGH_MODELVIEW, THROUGH_NORMAL, THROUGH_MATERIAL = 4, 6, 10, 13, 23

_PACKERS = [struct.Struct(f"{4 * rows}f").pack for rows in range(THROUGH_MODELVIEW + 1)]
_pack_with_normals = struct.Struct(f"{4 * THROUGH_MODELVIEW}f" + "3f4x" * 3).pack
# The cofactors of a matrix's upper left 3 x 3 are a b - c d, for these places a, b, c and d.
_COFACTORS = np.array(
    [
        [4 * ((column + across) % 3) + (row + down) % 3 for column in range(3) for row in range(3)]
        for across, down in ((1, 1), (2, 2), (1, 2), (2, 1))
    ]
)

_WORTH_NUMPY = 16
"""From this many poses on, a table of them all is quicker than working out each."""


def packed(pose: Pose, rows: int) -> bytes:
    modelview, material, projection, viewport = pose
    m = projected(projection, modelview)
    m0, m1, _, m3, m4, m5, _, m7, m8, m9, _, mb, mc, md, _, mf = m
    x, y = 128.0 * viewport[2], 128.0 * viewport[3]
    first_half = (m0 + m3) * x, (m1 + m3) * y, (m4 + m7) * x, (m5 + m7) * y
    m += (*first_half, (m8 + mb) * x, (m9 + mb) * y, (mc + mf) * x, (md + mf) * y)
    if rows <= THROUGH_MODELVIEW:
        return _PACKERS[rows](*(m + modelview)[: 4 * rows])
    return _pack_with_normals(*m, *modelview, *normal_matrix(modelview)) + material[: 16 * (rows - THROUGH_NORMAL)]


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
    def _parts(self) -> tuple[tuple[Any, ...], ...]:
        return tuple(zip(*self._poses, strict=True))

    @cached_property
    def viewports(self) -> np.ndarray:
        """A row for each pose, or one for all."""
        return stacked(self._parts[3])

    @cached_property
    def _modelviews(self) -> np.ndarray:
        """A row for each of the 16 numbers."""
        return stacked(self._parts[0]).T.copy()

    @cached_property
    @np.errstate(all="ignore")
    def to_clip(self) -> np.ndarray:
        """By column, row and pose, unless all are alike. The terms add up in the order that `packed` has them."""
        return np.add.reduce(stacked(self._parts[2]).T.reshape(4, 4, -1) * self._modelviews.reshape(4, 4, 1, -1), 1)

    @np.errstate(all="ignore")
    def _all_at_once(self, rows: int) -> np.ndarray:
        table, clip = np.zeros((len(self._poses), max(rows, THROUGH_WINDOW), 4), np.float32), self.to_clip
        by_row = table.transpose(1, 2, 0)
        by_row[:4] = clip
        by_row[4:6] = ((clip[:, :2] + clip[:, 3:]) * (128.0 * self.viewports.T[2:])).reshape(2, 4, -1)
        if rows > THROUGH_WINDOW:
            by_row[6:10] = self._modelviews.reshape(4, 4, -1)
        if rows > THROUGH_MODELVIEW:
            by_row[10:13, :3] = _normal_matrices(self._modelviews).reshape(3, 3, -1)
        if rows > THROUGH_NORMAL:
            table[:, THROUGH_NORMAL:] = stacked(self._parts[1]).reshape(-1, rows - THROUGH_NORMAL, 4)
        return table if rows >= THROUGH_WINDOW else table[:, :rows].copy()


def _normal_matrices(modelviews: np.ndarray) -> np.ndarray:
    """`normal_matrix`, bit for bit, in few calls of numpy."""
    a, b, c, d = modelviews[_COFACTORS]
    cofactors = a * b - c * d
    determinants = np.add.reduce(modelviews[:3] * cofactors[:3])
    if determinants.all() and np.equal(modelviews[3::4].T, IDENTITY[3::4]).all():
        return cofactors * (1 / determinants)
    return np.array(normal_matrix(tuple(modelviews)))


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
    if len(positions) <= 512:
        return np.add.reduce(matrices[chosen] * positions[:, :, None], axis=1)
    # The same sums by long columns, which numpy is quicker at, less the terms that are zero.
    result = np.zeros((3, mesh.count), np.float32)
    for row, column in np.argwhere(matrices.any(axis=0).T).tolist():
        result[row] += matrices[:, column, row][chosen] * positions[:, column]
    return result.T
