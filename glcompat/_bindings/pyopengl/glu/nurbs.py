"""NURBS curves and surfaces: GLU's tessellating mode does the mathematics, and we draw what it reports.

A *take* lasts from the start of a curve or surface to its end. For that long the program's NURBS object is in
tessellating mode with our callbacks; at other times it is just as the program set it.
"""

from __future__ import annotations

import ctypes
import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from OpenGL.GLU import glunurbs as wrappers
from OpenGL.raw import GLU

from glcompat._api import shapes
from glcompat._bindings.pyopengl import gl as GL
from glcompat._bindings.pyopengl.arguments import anything
from glcompat._bindings.pyopengl.entry_points import form
from glcompat._context import current
from glcompat._context.context import Context
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.nurbs import topology_of
from glcompat._geometry.shape import Block
from glcompat._geometry.welding import mesh_of
from glcompat._state.slots import NORMAL

_BEGIN, _VERTEX, _NORMAL = GLU.GLU_NURBS_BEGIN, GLU.GLU_NURBS_VERTEX, GLU.GLU_NURBS_NORMAL
_TEXCOORD, _COLOR = GLU.GLU_NURBS_TEXTURE_COORD, GLU.GLU_NURBS_COLOR
_OUTPUTS = [which for which in wrappers.GLUnurbs.CALLBACK_TYPES if which != GLU.GLU_NURBS_ERROR]
_CALLBACK = wrappers.GLUnurbs.FUNCTION_TYPE
_begin_curve, _end_curve = GLU.gluBeginCurve, GLU.gluEndCurve
_begin_surface, _end_surface = GLU.gluBeginSurface, GLU.gluEndSurface
_curve, _surface = wrappers.gluNurbsCurve, wrappers.gluNurbsSurface

# For each kind of map: the callback that reports it, and with how many floats. A surface's vertex is x, y, z, u, v.
REPORTS = {
    GL.GL_MAP1_VERTEX_3: (_VERTEX, 3),
    GL.GL_MAP1_VERTEX_4: (_VERTEX, 4),
    GL.GL_MAP2_VERTEX_3: (_VERTEX, 5),
    GL.GL_MAP2_VERTEX_4: (_VERTEX, 5),
    **dict.fromkeys((GL.GL_MAP1_NORMAL, GL.GL_MAP2_NORMAL), (_NORMAL, 3)),
    **dict.fromkeys((GL.GL_MAP1_COLOR_4, GL.GL_MAP2_COLOR_4), (_COLOR, 4)),
    **{
        first + extra: (_TEXCOORD, 1 + extra)
        for first in (GL.GL_MAP1_TEXTURE_COORD_1, GL.GL_MAP2_TEXTURE_COORD_1)
        for extra in range(4)
    },
}


def property_of(nurb: Any, name: int) -> float:
    value = np.zeros(1, np.float32)
    GLU.gluGetNurbsProperty(nurb, name, value)
    return float(value[0])


def _register(nurb: Any, which: int, callback: Any) -> None:
    typed = ctypes.cast(callback, wrappers.GLUnurbs.CALLBACK_TYPES[which])
    wrappers.GLUnurbs.CALLBACK_FUNCTION_REGISTRARS[which](nurb, which, typed)


class _Take:
    def __init__(self, gl: Context, nurb: Any, is_surface: bool) -> None:
        self.is_surface = is_surface
        self._gl, self._nurb = gl, nurb
        self._draws = property_of(nurb, GLU.GLU_NURBS_MODE) == GLU.GLU_NURBS_RENDERER
        self._loads_matrices = property_of(nurb, GLU.GLU_AUTO_LOAD_MATRIX)
        self._theirs = getattr(nurb, "callbacks", {})
        self._ours: dict[int, Any] = {}
        self._starts: list[tuple[int, int]] = []
        self._reports: dict[int, tuple[list[bytes], int]] = {}
        self._has_normal_map = False

        if self._loads_matrices:
            matrices = GL.glGetFloatv(GL.GL_MODELVIEW_MATRIX), GL.glGetFloatv(GL.GL_PROJECTION_MATRIX)
            GLU.gluLoadSamplingMatrices(nurb, *matrices, GL.glGetIntegerv(GL.GL_VIEWPORT))
            GLU.gluNurbsProperty(nurb, GLU.GLU_AUTO_LOAD_MATRIX, 0)
        if self._draws:
            GLU.gluNurbsProperty(nurb, GLU.GLU_NURBS_MODE, GLU.GLU_NURBS_TESSELLATOR)
            for which in self._theirs.keys() & _OUTPUTS:
                self._listen(which, None)
            self._listen(_BEGIN, _CALLBACK(None, ctypes.c_uint)(self._begin))
            if is_surface and (gl.compiler is not None or gl.get(GL.GL_AUTO_NORMAL)):
                self._collect(_NORMAL, 3)
        else:
            which = GLU.GLU_NURBS_BEGIN_DATA if GLU.GLU_NURBS_BEGIN_DATA in self._theirs else _BEGIN
            begin = functools.partial(self._forward_begin, self._theirs.get(which))
            self._listen(which, wrappers.GLUnurbs.CALLBACK_TYPES[which](begin))

    def _listen(self, which: int, callback: Any) -> None:
        self._ours[which] = callback
        _register(self._nurb, which, callback)

    def _collect(self, which: int, floats: int) -> None:
        rows: list[bytes] = []
        self._reports[which] = rows, floats
        append, row_at = rows.append, (ctypes.c_char * (4 * floats)).from_address
        self._listen(which, _CALLBACK(None, ctypes.c_void_p)(lambda address: append(row_at(address).raw)))

    def _begin(self, mode: int) -> None:
        if reported := self._reports.get(_VERTEX):
            self._starts.append((mode, len(reported[0])))

    def _forward_begin(self, callback: Any, *arguments: Any) -> None:
        self._gl.driver.glGetError()  # GLU's, as in `finish`; the program's callback must not be blamed for it
        if callback is not None:
            callback(*arguments)

    def add_map(self, kind: int) -> None:
        if self._draws and kind in REPORTS:
            self._has_normal_map |= REPORTS[kind][0] == _NORMAL
            self._collect(*REPORTS[kind])

    def finish(self, end: Callable[[Any], None]) -> None:
        nurb = self._nurb
        # Even when it only tessellates, GLU pushes and pops an attribute group. Core and ES answer with an error, which
        # is dropped once any error of the program's is safely queued.
        self._gl.note(self._gl.driver.glGetError())
        try:
            end(nurb)
        finally:
            self._gl.driver.glGetError()
            for which in self._ours:
                _register(nurb, which, self._theirs.get(which))
            GLU.gluNurbsProperty(nurb, GLU.GLU_AUTO_LOAD_MATRIX, self._loads_matrices)
            if self._draws:
                GLU.gluNurbsProperty(nurb, GLU.GLU_NURBS_MODE, GLU.GLU_NURBS_RENDERER)
            self._ours.clear()
        if self._starts and self._reports[_VERTEX][0]:
            outlined = property_of(nurb, GLU.GLU_DISPLAY_MODE) == GLU.GLU_OUTLINE_POLYGON
            polygon_mode = GL.GL_LINE if outlined else GL.GL_FILL
            draw(Figure(self._mesh(outlined), self.is_surface and not self._has_normal_map), polygon_mode)

    def _mesh(self, outlined: bool) -> Mesh:
        vertices, *attributes = (self._array(which) for which in (_VERTEX, _NORMAL, _TEXCOORD, _COLOR))
        assert vertices is not None
        mesh = mesh_of([Block(GL.GL_POINTS, vertices[:, :3] if self.is_surface else vertices, *attributes)])
        return Mesh(mesh.slots, mesh.data, topology_of(self._starts, vertices[:, 3:], outlined))

    def _array(self, which: int) -> np.ndarray | None:
        rows, floats = self._reports.get(which, ([], 0))
        return np.frombuffer(b"".join(rows), np.float32).reshape(-1, floats) if rows else None


class Figure:
    """A curve or surface. A display list may be called with GL_AUTO_NORMAL on or off, so both forms are on offer."""

    def __init__(self, mesh: Mesh, needs_auto_normal: bool) -> None:
        self._mesh, self._needs_auto_normal = mesh, needs_auto_normal

    @functools.cached_property
    def _without_normals(self) -> Mesh:
        mesh = self._mesh
        kept = [place for place, slot in enumerate(mesh.slots) if slot != NORMAL]
        return Mesh(tuple([mesh.slots[place] for place in kept]), mesh.data.take(kept, 1), mesh.topology)

    def mesh(self, auto_normal: bool) -> Mesh:
        return self._mesh if auto_normal or not self._needs_auto_normal else self._without_normals


def _draw_figure(gl: Context, figure: Figure, polygon_mode: int) -> None:
    modes = gl.get(GL.GL_POLYGON_MODE)
    gl.set(GL.GL_POLYGON_MODE, (polygon_mode, polygon_mode))
    try:
        shapes.draw_mesh(gl, figure.mesh(bool(gl.get(GL.GL_AUTO_NORMAL))))
    finally:
        gl.set(GL.GL_POLYGON_MODE, modes)


draw = form("a NURBS curve or surface", _draw_figure, anything, anything)


def _open(nurb: Any, is_surface: bool) -> _Take | None:
    """Start a take, unless one is under way or GLU can draw for itself."""
    if getattr(nurb, "_glcompat", None) is not None:
        return None
    try:
        gl = current.thread.gl or current.look_up()
    except current.Unavailable:
        return None
    nurb._glcompat = _Take(gl, nurb, is_surface)
    return nurb._glcompat


def _close(nurb: Any, is_surface: bool, end: Callable[[Any], None]) -> None:
    take = getattr(nurb, "_glcompat", None)
    if take is None or take.is_surface != is_surface:
        return end(nurb)
    nurb._glcompat = None
    take.finish(end)


def _add(nurb: Any, is_surface: bool, kind: int, send: Callable[[], None]) -> None:
    # GLU takes a map that comes on its own as a whole curve or surface.
    alone = _open(nurb, is_surface)
    take = getattr(nurb, "_glcompat", None)
    if take is not None and take.is_surface == is_surface:
        take.add_map(kind)
    return _close(nurb, is_surface, lambda _: send()) if alone else send()


def gluBeginCurve(nurb: Any) -> None:
    _open(nurb, False)
    _begin_curve(nurb)


def gluBeginSurface(nurb: Any) -> None:
    _open(nurb, True)
    _begin_surface(nurb)


def gluEndCurve(nurb: Any) -> None:
    _close(nurb, False, _end_curve)


def gluEndSurface(nurb: Any) -> None:
    _close(nurb, True, _end_surface)


def gluNurbsCurve(nurb: Any, knots: Any, control: Any, type: int) -> None:
    _add(nurb, False, type, lambda: _curve(nurb, knots, control, type))


def gluNurbsSurface(nurb: Any, sKnots: Any, tKnots: Any, control: Any, type: int) -> None:
    _add(nurb, True, type, lambda: _surface(nurb, sKnots, tKnots, control, type))
