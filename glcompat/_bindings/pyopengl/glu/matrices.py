"""GLU's viewing matrices, and projection to and from the window."""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np

from glcompat._api.kinds import DOUBLE, INT, Scalar
from glcompat._api.queries import MATRICES
from glcompat._bindings.pyopengl import gl as GL
from glcompat._bindings.pyopengl.arguments import as_array, at_least, pointed_at, to_double
from glcompat._context.current import at_rest, thread
from glcompat._driver.settings import VIEWPORT
from glcompat._state.matrices import general_inverse, multiply, transform

Vector = tuple[float, ...]


def gluOrtho2D(left: float, right: float, bottom: float, top: float, *_surplus: int) -> None:
    GL.glOrtho(left, right, bottom, top, -1, 1)


def gluPerspective(fovy: float, aspect: float, zNear: float, zFar: float, *_surplus: int) -> None:
    fovy, aspect, near, far = map(to_double, (fovy, aspect, zNear, zFar))
    slope = math.tan(math.radians(fovy / 2)) if math.isfinite(fovy) else math.nan
    if slope and aspect and near != far:
        matrix = np.zeros(16)
        matrix[0], matrix[5] = 1 / slope / aspect, 1 / slope
        matrix[10], matrix[11], matrix[14] = (far + near) / (near - far), -1, 2 * near * far / (near - far)
        GL.glMultMatrixd(matrix)


def _unit(x: float, y: float, z: float) -> Vector:
    length = math.hypot(x, y, z) or 1
    return x / length, y / length, z / length


def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def gluLookAt(
    eyeX: float,
    eyeY: float,
    eyeZ: float,
    centerX: float,
    centerY: float,
    centerZ: float,
    upX: float,
    upY: float,
    upZ: float,
    *_surplus: int,
) -> None:
    x, y, z = map(to_double, (eyeX, eyeY, eyeZ))
    back = _unit(x - to_double(centerX), y - to_double(centerY), z - to_double(centerZ))
    right = _unit(*_cross((to_double(upX), to_double(upY), to_double(upZ)), back))
    columns = zip(right, _cross(back, right), back, (0, 0, 0), strict=True)
    GL.glMultMatrixd(np.array([*columns, (0, 0, 0, 1)]))
    GL.glTranslated(-x, -y, -z)


def _given_or_current(value: Any, kind: Scalar, count: int, name: int) -> Vector:
    if value is None:
        gl = thread.gl or at_rest()
        if gl is not None and not gl.recorder.diverts:
            return gl.setting(VIEWPORT) if kind is INT else MATRICES[name](gl)
        value = GL.glGetIntegerv(name) if kind is INT else GL.glGetDoublev(name)
    return at_least(tuple(as_array(pointed_at(value, kind, count), kind).ravel().tolist()), count)


def gluPickMatrix(x: float, y: float, delX: float, delY: float, viewport: Any = None) -> None:
    x, y, wide, high = map(to_double, (x, y, delX, delY))
    left, bottom, width, height = _given_or_current(viewport, INT, 4, GL.GL_VIEWPORT)
    if wide > 0 and high > 0:
        GL.glTranslatef((width - 2 * (x - left)) / wide, (height - 2 * (y - bottom)) / high, 0)
        GL.glScalef(width / wide, height / high, 1)


def _camera(model: Any, projection: Any, viewport: Any) -> tuple[Vector, Vector, Vector]:
    return (
        _given_or_current(model, DOUBLE, 16, GL.GL_MODELVIEW_MATRIX),
        _given_or_current(projection, DOUBLE, 16, GL.GL_PROJECTION_MATRIX),
        _given_or_current(viewport, INT, 4, GL.GL_VIEWPORT),
    )


def _finite_point(point: Vector) -> Vector:
    if point[3] == 0:
        raise ValueError("Projection failed!")
    return point


def gluProject(objX: float, objY: float, objZ: float, model: Any = None, proj: Any = None, view: Any = None) -> Vector:
    """Window coordinates of a point; the matrices and the viewport default to the current ones."""
    model, proj, (left, bottom, width, height) = _camera(model, proj, view)
    x, y, z, w = _finite_point(
        transform(proj, transform(model, (to_double(objX), to_double(objY), to_double(objZ), 1)))
    )
    return (x / w * 0.5 + 0.5) * width + left, (y / w * 0.5 + 0.5) * height + bottom, z / w * 0.5 + 0.5


def gluUnProject(
    winX: float, winY: float, winZ: float, model: Any = None, proj: Any = None, view: Any = None
) -> Vector:
    """The point that has these window coordinates; the matrices and the viewport default to the current ones."""
    x, y, z, w = gluUnProject4(winX, winY, winZ, 1, model, proj, view)
    return x / w, y / w, z / w


def gluUnProject4(
    winX: float,
    winY: float,
    winZ: float,
    clipW: float,
    model: Any = None,
    proj: Any = None,
    view: Any = None,
    near: float = 0.0,
    far: float = 1.0,
) -> Vector:
    """As gluUnProject, for any clip w and depth range, and without the final division."""
    model, proj, (left, bottom, width, height) = _camera(model, proj, view)
    near = to_double(near)
    x, y = _across(to_double(winX) - left, width), _across(to_double(winY) - bottom, height)
    clip = x, y, _across(to_double(winZ) - near, to_double(far) - near), to_double(clipW)
    return _finite_point(transform(_from_clip(proj, model), clip))


def _across(offset: float, extent: float) -> float:
    """From -1 to 1 over the extent. With none, what C's division gives."""
    return (offset / extent if extent else offset * math.inf) * 2 - 1


@functools.lru_cache(maxsize=8)
def _from_clip(projection: Vector, model: Vector) -> Vector:
    """Zero where there is no inverse. Programs unproject many points with one camera."""
    return general_inverse(multiply(projection, model)) or (0.0,) * 16
