"""Quadric objects. They are PyOpenGL's own, with our copy of their settings attached."""

from __future__ import annotations

import ctypes
import functools
from collections.abc import Callable
from typing import Any

from OpenGL.GLU import quadrics as wrappers
from OpenGL.platform import PLATFORM
from OpenGL.raw import GLU

from glcompat._api.kinds import DOUBLE, INT
from glcompat._api.shapes import Builder, Shape, cache, send
from glcompat._bindings.pyopengl.arguments import anything, to_boolean, to_uint
from glcompat._bindings.pyopengl.shapes import shape_command
from glcompat._context.context import Context
from glcompat._geometry import quadrics as geometry
from glcompat._geometry.stream import check_vertex_count

_MOST_STEPS = 239
"""GLU draws no more slices than this, nor stacks of a sphere."""
_HAS_LIBRARY = bool(PLATFORM.GLU)


class _Settings:
    style = geometry.Style()
    on_error: Callable[[int], Any] | None = None

    def fail(self, code: int) -> None:
        if self.on_error is not None:
            self.on_error(int(code))


def _settings(quadric: Any) -> _Settings:
    try:
        return quadric._glcompat
    except AttributeError:
        if not issubclass(getattr(quadric, "_type_", type(quadric)), GLU.GLUquadric):
            raise ctypes.ArgumentError(f"expected a quadric from gluNewQuadric, not {quadric!r:.80}") from None
    quadric._glcompat = _Settings()
    return quadric._glcompat


def gluNewQuadric() -> Any:
    return _new() if _HAS_LIBRARY else wrappers.GLUQuadric()


def gluDeleteQuadric(quad: Any) -> None:
    if _HAS_LIBRARY:
        _delete(quad)


def gluQuadricCallback(quadric: Any, which: int = GLU.GLU_ERROR, function: Any = None) -> Any:
    if which != GLU.GLU_ERROR:
        raise ValueError(f"a quadric has no callback {which!r}, only GLU_ERROR")
    callback = None if function is None else wrappers.GLUQuadric.CALLBACK_TYPES[which](function)
    _settings(quadric).on_error = callback
    return callback


@functools.cache
def _restyled(style: geometry.Style, field: str, value: Any) -> geometry.Style:
    return style._replace(**{field: value})


def _setter(name: str, field: str, *choices: int) -> Callable[[Any, int], None]:
    native = getattr(GLU, name)

    def set_style(quad: Any, value: int) -> None:
        settings = _settings(quad)
        value = to_uint(value) if choices else bool(to_boolean(value))
        if choices and value not in choices:
            return settings.fail(GLU.GLU_INVALID_ENUM)
        settings.style = _restyled(settings.style, field, value)
        if _HAS_LIBRARY:
            native(quad, value)  # for a context so old that GLU itself draws

    set_style.__name__ = set_style.__qualname__ = name
    return set_style


_new, _delete = wrappers.gluNewQuadric, GLU.gluDeleteQuadric
gluQuadricDrawStyle = _setter(
    "gluQuadricDrawStyle", "draw", GLU.GLU_FILL, GLU.GLU_LINE, GLU.GLU_SILHOUETTE, GLU.GLU_POINT
)
gluQuadricNormals = _setter("gluQuadricNormals", "normals", GLU.GLU_SMOOTH, GLU.GLU_FLAT, GLU.GLU_NONE)
gluQuadricOrientation = _setter("gluQuadricOrientation", "orientation", GLU.GLU_OUTSIDE, GLU.GLU_INSIDE)
gluQuadricTexture = _setter("gluQuadricTexture", "texture")


def _find(quad: Any, invalid: bool, cells: int, build: Builder, *arguments: float) -> tuple[Shape]:
    settings = _settings(quad)
    if invalid:
        settings.fail(GLU.GLU_INVALID_VALUE)
        return (Shape.of([]),)
    check_vertex_count(2 * cells)
    return (cache.get(build, settings.style, *arguments),)


def _sphere(gl: Context, quad: Any, radius: float, slices: int, stacks: int) -> tuple[Shape]:
    invalid = slices < 2 or stacks < 1 or radius < 0
    slices, stacks = min(slices, _MOST_STEPS), min(stacks, _MOST_STEPS)
    return _find(quad, invalid, slices * stacks, geometry.sphere, radius, slices, stacks)


def _cylinder(gl: Context, quad: Any, base: float, top: float, height: float, slices: int, stacks: int) -> tuple[Shape]:
    invalid = slices < 2 or stacks < 1 or min(base, top, height) < 0 or (base == top and height == 0)
    slices = min(slices, _MOST_STEPS)
    return _find(quad, invalid, slices * stacks, geometry.cylinder, base, top, height, slices, stacks)


def _partial_disk(
    gl: Context, quad: Any, inner: float, outer: float, slices: int, loops: int, start: float, sweep: float
) -> tuple[Shape]:
    invalid = slices < 2 or loops < 1 or outer <= 0 or inner < 0 or inner > outer
    slices = min(slices, _MOST_STEPS)
    return _find(quad, invalid, slices * loops, geometry.disk, inner, outer, slices, loops, start, sweep)


def _disk(gl: Context, quad: Any, inner: float, outer: float, slices: int, loops: int) -> tuple[Shape]:
    return _partial_disk(gl, quad, inner, outer, slices, loops, 0, 360)


gluSphere = shape_command(GLU, "gluSphere", send, _sphere, anything, DOUBLE, INT, INT)
gluCylinder = shape_command(GLU, "gluCylinder", send, _cylinder, anything, DOUBLE, DOUBLE, DOUBLE, INT, INT)
gluDisk = shape_command(GLU, "gluDisk", send, _disk, anything, DOUBLE, DOUBLE, INT, INT)
gluPartialDisk = shape_command(
    GLU, "gluPartialDisk", send, _partial_disk, anything, DOUBLE, DOUBLE, INT, INT, DOUBLE, DOUBLE
)
