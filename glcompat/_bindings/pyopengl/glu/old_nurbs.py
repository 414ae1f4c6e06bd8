"""NURBS for GLU 1.2, which Windows has. It can only draw them itself, with fixed function, so we do the mathematics."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from OpenGL.GLU import glunurbs as wrappers
from OpenGL.raw import GLU

from glcompat._bindings.pyopengl import gl as GL
from glcompat._bindings.pyopengl.glu import nurbs
from glcompat._context import current
from glcompat._geometry import splines
from glcompat._geometry.shape import Block
from glcompat._geometry.splines import Spline
from glcompat._geometry.welding import mesh_of

_LEAST_STEPS, _LEAST_TRIMMED_STEPS, _MOST_STEPS = 4, 48, 256
_TRIM_STEPS = 24
_TRIMS = {GLU.GLU_MAP1_TRIM_2: 2, GLU.GLU_MAP1_TRIM_3: 3}


def is_needed() -> bool:
    return bool(GLU.gluGetString) and (GLU.gluGetString(GLU.GLU_VERSION) or b"").startswith((b"1.0", b"1.1", b"1.2"))


class _Take:
    def __init__(self, nurb: Any, is_surface: bool) -> None:
        self.nurb, self.is_surface = nurb, is_surface
        self.maps: dict[int, Spline] = {}
        """By the callback with which a newer GLU would report them."""
        self.loops: list[list[np.ndarray]] = []

    def _samples(self, shape: Spline, axis: int) -> np.ndarray:
        breaks = shape.breaks(axis)
        spans = len(breaks) - 1
        if nurbs.property_of(self.nurb, GLU.GLU_SAMPLING_METHOD) == GLU.GLU_DOMAIN_DISTANCE:
            steps = nurbs.property_of(self.nurb, (GLU.GLU_U_STEP, GLU.GLU_V_STEP)[axis]) * np.ptp(breaks) / spans
        else:
            tolerance = max(nurbs.property_of(self.nurb, GLU.GLU_SAMPLING_TOLERANCE), 1)
            steps = max(2 * _pixels_along(shape.control, axis) / tolerance / spans, _LEAST_STEPS)
        if self.loops:
            steps = max(steps, _LEAST_TRIMMED_STEPS / spans)
        return splines.subdivided(breaks, 1 + int(min(max(steps, 0), max(_MOST_STEPS / spans, _LEAST_STEPS))))

    def _block(self, mode: int, places: np.ndarray) -> Block:
        shape = self.maps[GLU.GLU_NURBS_VERTEX]
        kinds = GLU.GLU_NURBS_NORMAL, GLU.GLU_NURBS_TEXTURE_COORD, GLU.GLU_NURBS_COLOR
        normals, *rest = (self.maps[kind].at(places) if kind in self.maps else None for kind in kinds)
        if normals is None and self.is_surface:
            normals = splines.normals(shape, places)
        arrays: list[Any] = [splines.projected(shape.at(places), 3), normals, *rest]
        arrays = [None if array is None else array.astype(np.float32) for array in arrays]
        return Block(int(mode), *arrays)

    def _blocks(self, display: float) -> list[Block]:
        shape = self.maps[GLU.GLU_NURBS_VERTEX]
        if not self.is_surface:
            return [self._block(GL.GL_LINE_STRIP, self._samples(shape, 0)[:, None])]
        u, v = self._samples(shape, 0), self._samples(shape, 1)
        loops = [np.concatenate(pieces) for pieces in self.loops if pieces]
        if display == GLU.GLU_OUTLINE_PATCH:
            border = np.array([(u[0], v[0]), (u[-1], v[0]), (u[-1], v[-1]), (u[0], v[-1])])
            return [self._block(GL.GL_LINE_STRIP, _closed_and_refined(loop)) for loop in loops or [border]]
        triangles = splines.triangles(u, v)
        if loops:
            triangles = splines.trimmed(triangles, loops)
        return [self._block(GL.GL_TRIANGLES, triangles.reshape(-1, 2))] if len(triangles) else []

    def finish(self) -> None:
        if GLU.GLU_NURBS_VERTEX in self.maps:
            display = nurbs.property_of(self.nurb, GLU.GLU_DISPLAY_MODE)
            needs_auto_normal = self.is_surface and GLU.GLU_NURBS_NORMAL not in self.maps
            polygon_mode = GL.GL_LINE if display == GLU.GLU_OUTLINE_POLYGON else GL.GL_FILL
            if blocks := [block for block in self._blocks(display) if len(block.positions)]:
                nurbs.draw(nurbs.Figure(mesh_of(blocks), needs_auto_normal), polygon_mode)


def _closed_and_refined(loop: np.ndarray) -> np.ndarray:
    """A straight line of the domain is a curve on the surface."""
    closed, corners = np.vstack([loop, loop[:1]]), np.arange(len(loop) + 1)
    return np.stack([np.interp(splines.subdivided(corners, _TRIM_STEPS), corners, it) for it in closed.T], axis=1)


@np.errstate(all="ignore")
def _pixels_along(control: np.ndarray, axis: int) -> float:
    """The length on the screen of the longest row of control points, which no curve along it exceeds."""
    points = control if control.shape[-1] == 4 else np.insert(control, 3, 1, axis=-1)
    clip = points @ GL.glGetDoublev(GL.GL_MODELVIEW_MATRIX) @ GL.glGetDoublev(GL.GL_PROJECTION_MATRIX)
    pixels = clip[..., :2] / clip[..., 3:] * GL.glGetIntegerv(GL.GL_VIEWPORT)[2:] / 2
    return float(np.nan_to_num(np.linalg.norm(np.diff(pixels, axis=axis), axis=-1).sum(axis=axis).max(), posinf=1e9))


def _spline(control: Any, *knots: Any) -> Spline:
    spline = Spline(tuple(np.asarray(it, float).ravel() for it in knots), np.asarray(control, float))
    if spline.control.ndim != len(knots) + 1:
        raise ValueError(f"these NURBS control points need {len(knots) + 1} dimensions, not {spline.control.ndim}")
    for axis, (vector, count) in enumerate(zip(spline.knots, spline.control.shape, strict=False)):
        if not count < len(vector) <= 2 * count or (np.diff(vector) < 0).any() or len(spline.breaks(axis)) < 2:
            raise ValueError(f"{vector.tolist()} is not a knot vector for {count} control points")
    return spline


def _take(nurb: Any) -> _Take | None:
    return getattr(nurb, "_glcompat", None)


def _add_map(nurb: Any, kind: int, spline: Spline) -> None:
    if kind not in nurbs.REPORTS:
        raise ValueError(f"{kind!r} is not a kind of NURBS map")
    # GLU takes a map that comes on its own as a whole curve or surface.
    take = _take(nurb) or _Take(nurb, is_surface=len(spline.knots) == 2)
    report, floats = nurbs.REPORTS[kind]
    if report == GLU.GLU_NURBS_VERTEX:
        floats = 4 if kind in (GL.GL_MAP1_VERTEX_4, GL.GL_MAP2_VERTEX_4) else 3
    take.maps[report] = spline._replace(control=spline.control[..., :floats])
    if take is not _take(nurb):
        take.finish()


def _add_trim(nurb: Any, points: np.ndarray) -> None:
    if not ((take := _take(nurb)) and take.loops):
        raise ValueError("a trimming curve belongs between gluBeginTrim and gluEndTrim")
    take.loops[-1].append(splines.projected(points, 2))


def _begin(nurb: Any, is_surface: bool) -> None:
    nurb._glcompat = _Take(nurb, is_surface)


def _end(nurb: Any) -> None:
    take, nurb._glcompat = _take(nurb), None
    if take:
        take.finish()


def _begin_trim(nurb: Any) -> None:
    if not ((take := _take(nurb)) and take.is_surface):
        raise ValueError("gluBeginTrim belongs between gluBeginSurface and gluEndSurface")
    take.loops.append([])


def _curve(nurb: Any, knots: Any, control: Any, type: int) -> None:
    spline = _spline(control, knots)
    if type in _TRIMS:
        _add_trim(nurb, spline.at(splines.subdivided(spline.breaks(0), _TRIM_STEPS)[:, None])[:, : _TRIMS[type]])
    else:
        _add_map(nurb, type, spline)


def _surface(nurb: Any, sKnots: Any, tKnots: Any, control: Any, type: int) -> None:
    _add_map(nurb, type, _spline(control, sKnots, tKnots))


def _polyline(nurb: Any, data: Any, type: int) -> None:
    if type not in _TRIMS:
        raise ValueError(f"{type!r} is not a kind of trimming curve")
    _add_trim(nurb, np.asarray(data, float).reshape(-1, _TRIMS[type]))


def _where_we_draw(name: str, ours: Callable[..., None]) -> Callable[..., Any]:
    theirs = getattr(wrappers, name, None) or getattr(GLU, name)

    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            current.thread.gl or current.look_up()
        except current.Unavailable:
            return theirs(*arguments, **keywords)
        return ours(*arguments, **keywords)

    call.__name__ = name
    return call


def replacements() -> dict[str, Callable[..., Any]]:
    ours: dict[str, Callable[..., None]] = {
        "gluBeginCurve": lambda nurb: _begin(nurb, False),
        "gluBeginSurface": lambda nurb: _begin(nurb, True),
        "gluEndCurve": _end,
        "gluEndSurface": _end,
        "gluBeginTrim": _begin_trim,
        "gluEndTrim": lambda nurb: None,
        "gluNurbsCurve": _curve,
        "gluNurbsSurface": _surface,
        "gluPwlCurve": _polyline,
    }
    return {name: _where_we_draw(name, function) for name, function in ours.items()}
