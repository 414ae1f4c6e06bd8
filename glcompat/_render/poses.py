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

import itertools
import struct
from typing import Any

import numpy as np

from glcompat._geometry.mesh import Pose
from glcompat._state.matrices import Matrix, multiply, normal_matrix

THROUGH_WINDOW, THROUGH_MODELVIEW, THROUGH_NORMAL, THROUGH_MATERIAL = 6, 10, 13, 23

_PACK_MATRIX = struct.Struct("16d").pack
_WORTH_NUMPY = 24


def numbers(pose: tuple[Any, Any], projection: Matrix, viewport: tuple[int, ...], rows: int) -> tuple[Any, ...]:
    """The first `rows` rows, flat. Works on one pose, or on one whose numbers are each an array."""
    modelview, material = pose
    m = multiply(projection, modelview)
    x, y = 128.0 * viewport[2], 128.0 * viewport[3]
    flat = (*m, (m[0] + m[3]) * x, (m[1] + m[3]) * y, (m[4] + m[7]) * x, (m[5] + m[7]) * y)
    flat += ((m[8] + m[11]) * x, (m[9] + m[11]) * y, (m[12] + m[15]) * x, (m[13] + m[15]) * y)
    if rows > THROUGH_WINDOW:
        flat += modelview
    if rows > THROUGH_MODELVIEW:
        n = normal_matrix(modelview)
        flat += (*n[:3], 0.0, *n[3:6], 0.0, *n[6:], 0.0)
    return flat + material if rows > THROUGH_NORMAL else flat


def table(poses: list[Pose], projection: Matrix, viewport: tuple[int, ...], rows: int) -> np.ndarray:
    """float32, shaped (poses, rows, 4)."""
    with np.errstate(all="ignore"):
        if len(poses) < _WORTH_NUMPY:
            result = np.array([numbers(pose, projection, viewport, rows) for pose in poses], np.float32)
        else:
            matrices, materials = zip(*poses, strict=True)
            columns = np.frombuffer(b"".join(itertools.starmap(_PACK_MATRIX, matrices))).reshape(-1, 16).T.copy()
            colors = tuple(np.array(materials).T) if rows > THROUGH_NORMAL else ()
            result = np.empty((len(poses), 4 * rows), np.float32)
            for place, column in enumerate(numbers((tuple(columns), colors), projection, viewport, rows)):
                result[:, place] = column
    return result.reshape(len(poses), rows, 4)
