"""Boxes around vertices, which let whole objects be ruled out at once."""

from __future__ import annotations

import math

import numpy as np

from glcompat._geometry.mesh import Mesh, Pose, stacked
from glcompat._state import slots
from glcompat._state.matrices import Matrix
from glcompat._state.slots import Vector

Ball = tuple[float, float, float, float]
"""A centre and a radius."""

SLACK = 1e-9
"""Keeps what lies on a plane, lest rounding here differ from the clipper's."""
SNAPPING = 1 / 16
"""In pixels: the most that a driver may move a vertex."""
_ROUNDING = 1e-6
"""The most that a shader's float32 sums are out by, as a share of their terms."""


def ball(box: np.ndarray) -> Ball:
    """Not finite unless the box is of ordinary points."""
    low, high = (box[corner, :3] if box[0, 3] == 1 else np.full(3, np.nan) for corner in (0, -1))
    x, y, z = ((low + high) / 2).tolist()
    return x, y, z, math.dist(low, high) / 2


def side_planes(projection: Matrix) -> list[Vector]:
    """The view volume's left, right, bottom and top, in eye coordinates, with unit normals that face inwards."""
    w, rows = projection[3::4], (projection[0::4], projection[1::4])
    planes = [[a + sign * b for a, b in zip(w, row, strict=True)] for row in rows for sign in (1, -1)]
    return [tuple([it / (math.hypot(*plane[:3]) or math.nan) for it in plane]) for plane in planes]


def is_outside(ball: Ball, modelview: Matrix, planes: list[Vector]) -> bool:
    x, y, z, radius = ball
    m0, m1, m2, m3, m4, m5, m6, m7, m8, m9, ma, mb, mc, md, me, mf = modelview
    if m3 or m7 or mb or mf != 1.0:
        return False
    x, y, z = m0 * x + m4 * y + m8 * z + mc, m1 * x + m5 * y + m9 * z + md, m2 * x + m6 * y + ma * z + me
    # The matrix stretches nothing by more than its norm.
    least = -radius * math.hypot(m0, m1, m2, m4, m5, m6, m8, m9, ma) - SLACK * math.hypot(x, y, z, 1.0)
    for a, b, c, d in planes:  # noqa: SIM110 - a generator would take twice as long
        if a * x + b * y + c * z + d < least:
            return True
    return False


@np.errstate(all="ignore")
def matrices(poses: list[Pose]) -> np.ndarray:
    """For each pose, what takes a row vector to clip coordinates."""
    modelviews, _, projections, _ = zip(*poses, strict=True)
    products = stacked(modelviews).reshape(-1, 4, 4) @ stacked(projections).reshape(-1, 4, 4)
    return np.broadcast_to(products, (len(poses), 4, 4))


def stretches(mesh: Mesh, starts: np.ndarray, pose: int) -> tuple[np.ndarray, ...]:
    """Cut the vertices at `starts` and wherever the pose changes. Gives each piece's start, extremes and pose."""
    if slots.POSE in mesh.slots:
        poses = mesh.data[:, mesh.slots.index(slots.POSE), 0]
        is_start = np.empty(mesh.count, bool)
        np.not_equal(poses[1:], poses[:-1], out=is_start[1:])
        is_start[0] = is_start[starts] = True
        starts = is_start.nonzero()[0]
        numbers = poses[starts].astype(np.intp)
    else:
        numbers = np.full(len(starts), pose)
    columns = np.ascontiguousarray(mesh.positions.T)
    return starts, *(side.reduceat(columns, starts, axis=1).T for side in (np.minimum, np.maximum)), numbers


@np.errstate(all="ignore")
def in_window(lows: np.ndarray, highs: np.ndarray, matrices: np.ndarray, viewports: np.ndarray) -> np.ndarray:
    """Left, bottom, right and top of what may show of each box: inside out if nothing does, and NaN if unknown.

    The last axis of `matrices` and of `viewports` counts the boxes.
    """
    lows, highs = (it.T.astype(float, order="C")[:, None] for it in (lows, highs))
    centres = (lows + highs) / 2
    reaches = highs - centres
    reaches += _ROUNDING * (abs(centres) + reaches)
    middle, spread = np.add.reduce(centres * matrices), np.add.reduce(reaches * abs(matrices))
    least, most = middle - spread, middle + spread
    near, far = np.maximum(least[3], 1e-30), most[3]
    sides = np.array([np.minimum(least[:2] / near, least[:2] / far), np.maximum(most[:2] / near, most[:2] / far)])
    boxes = (viewports[:2] + (np.minimum(np.maximum(sides, -1), 1) + 1) * (viewports[2:] / 2)).reshape(4, -1).T
    boxes[far <= 0] = (np.inf, np.inf, -np.inf, -np.inf)
    return boxes


@np.errstate(all="ignore")
def windings(positions: np.ndarray, triangles: np.ndarray, matrices: np.ndarray, viewports: np.ndarray) -> np.ndarray:
    """1 or -1 for each triangle, or 0 if rounding might decide. `matrices` and `viewports` are by vertex, as above."""
    terms = positions.T[:, None] * matrices
    clip, errors = np.add.reduce(terms), _ROUNDING * np.add.reduce(abs(terms))
    scale = viewports[2:] / 2 / np.where(clip[3] > 2 * errors[3], clip[3], np.nan)
    slack = SNAPPING + (2 * scale * (errors[:2] + errors[3] * abs(clip[:2] / clip[3]))).sum(axis=0)
    corners = (clip[:2] * scale)[:, triangles.T]
    sides = corners[:, 1:] - corners[:, :1]
    areas = sides[0, 0] * sides[1, 1] - sides[1, 0] * sides[0, 1]
    slack = slack[triangles.T].max(axis=0)
    # Corners may move, and a shader's own determinant rounds by the size of its terms.
    doubt = 4 * slack * (abs(sides).sum(axis=(0, 1)) + 2 * slack) + _ROUNDING * abs(corners).max(axis=(0, 1)) ** 2
    return (areas > doubt).astype(np.intp) - (areas < -doubt)
