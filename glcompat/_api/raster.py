"""The raster position: GL 2.1, 2.13. Text sets it once a string, so the unlit case is plain arithmetic."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any

from OpenGL import GL

from glcompat._api.commands import declare
from glcompat._api.kinds import BY_SUFFIX, FLOAT, Array
from glcompat._api.values import clamp
from glcompat._batch.commands import DrawState, Finished, Geometry
from glcompat._batch.recorder import NOTHING
from glcompat._context.context import Context
from glcompat._driver import settings
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.vertex_stage import FRONT, VertexStage
from glcompat._render.shader_results import ShaderResults
from glcompat._render.visit import visiting
from glcompat._state import slots
from glcompat._state.lighting import enabled_lights
from glcompat._state.matrices import transform
from glcompat._state.slots import Vector
from glcompat._state.textures import UNTEXTURED
from glcompat._state.values import Features, merged
from glcompat._state.variables import CLIP_PLANES, TEXGEN_ENABLES, TRANSFORMED, UNCLAMPED

_POSITION, _VALID = GL.GL_CURRENT_RASTER_POSITION, GL.GL_CURRENT_RASTER_POSITION_VALID
_COLOR, _SECONDARY_COLOR = GL.GL_CURRENT_RASTER_COLOR, GL.GL_CURRENT_RASTER_SECONDARY_COLOR
_DISTANCE = GL.GL_CURRENT_RASTER_DISTANCE
_COORDINATES = [(unit, GL.GL_CURRENT_RASTER_TEXTURE_COORDS) for unit in range(slots.TEXTURE_UNITS)]
_SLACK = 1 + 2**-23
"""Programs put the position on the very edge of the view, where it must not be lost to rounding."""


def _transformed_units(features: Features) -> list[int]:
    keys = TRANSFORMED, *TEXGEN_ENABLES
    return [unit for unit in range(slots.TEXTURE_UNITS) if any(features[unit, key] for key in keys)]


def _enabled_planes(features: Features) -> list[int]:
    return [plane for plane in CLIP_PLANES if features[plane]]


def _clamped(color: Vector) -> Vector:
    return color if min(color) >= 0 and max(color) <= 1 else tuple(map(clamp, color))


def _store(gl: Context, position: Vector, distance: float) -> None:
    """Take the current values as they are."""
    state, values = gl.state, gl.values()
    state[_POSITION], state[_VALID] = position, True
    color, secondary = values[slots.COLOR], values[slots.SECONDARY_COLOR]
    if UNCLAMPED not in gl.features:
        color, secondary = _clamped(color), _clamped(secondary)
    state[_COLOR], state[_SECONDARY_COLOR] = color, secondary
    state[_DISTANCE] = values[slots.FOG_COORD][0] if gl.features[GL.GL_FOG_COORD_SRC] == GL.GL_FOG_COORD else distance
    state.update(zip(_COORDINATES, values[slots.TEXCOORD : slots.GENERIC], strict=True))


def _announce(gl: Context) -> None:
    if gl.sink is not None:
        gl.sink.raster_moved(gl)


def _place(gl: Context, clip: Vector, plane_distances: list[float], distance: float) -> bool:
    """Clip the point, and if it survives make it the raster position."""
    x, y, z, w = clip
    reach = w * _SLACK
    if not (abs(x) <= reach and abs(y) <= reach and abs(z) <= reach < math.inf) or min(plane_distances, default=0) < 0:
        gl.state[_VALID] = False
        return False
    left, bottom, width, height = gl.setting(settings.VIEWPORT)
    near, far = gl.setting(settings.DEPTH_RANGE)
    half = 0.5 / (w or 1.0)
    depth = near + clamp(z * half + 0.5) * (far - near)
    _store(gl, (left + (x * half + 0.5) * width, bottom + (y * half + 0.5) * height, depth, w), distance)
    return True


def _first(rows: Any) -> Vector:
    return tuple(rows[0].tolist())


def _vertex_stage(gl: Context, point: Vector) -> VertexStage:
    return VertexStage(merged(gl.features, gl.parameters), Mesh.of_point(point), gl.values(), [gl.pose])


class _LastLit:
    inputs: tuple = ()
    colors: tuple[Vector, ...] = ()


def _lit(gl: Context, point: Vector, eye: Vector) -> tuple[Vector, ...]:
    """Labels are often drawn with lighting left on, and distant lights give them all the same colour."""
    last, features, values = gl.parts[_LastLit], gl.features, gl.values()
    is_near = any(gl.parameters[light, GL.GL_POSITION][3] for light in features.derived(enabled_lights))
    place = eye if is_near or features[GL.GL_LIGHT_MODEL_LOCAL_VIEWER] else None
    modelview, color = gl.modelview[-1], values[slots.COLOR] if features[GL.GL_COLOR_MATERIAL] else None
    turn = modelview[:12] if modelview[3::4] == (0, 0, 0, 1) else modelview
    inputs = features, gl.parameters, gl.material, color, values[slots.NORMAL], turn, place
    if inputs != last.inputs:
        last.inputs, last.colors = inputs, tuple(map(_first, _vertex_stage(gl, point).colors()))
    return last.colors


def _by_fixed_function(gl: Context, point: Vector, eye: Vector) -> bool:
    planes = gl.features.derived(_enabled_planes)
    distances = [sum(map(operator.mul, gl.parameters[plane, GL.GL_EYE_PLANE], eye)) for plane in planes]
    if not _place(gl, transform(gl.projection[-1], eye), distances, math.hypot(*eye[:3])):
        return False
    state, units = gl.state, gl.features.derived(_transformed_units)
    if gl.features[GL.GL_LIGHTING]:
        state[_COLOR], state[_SECONDARY_COLOR] = _lit(gl, point, eye)
    if units:
        vertex = _vertex_stage(gl, point)
        for unit in units:
            state[_COORDINATES[unit]] = _first(vertex.texture_coordinates(unit))
    return True


def _by_vertex_shader(gl: Context, point: Vector, eye: Vector) -> bool:
    gl.flush()
    program, pose = gl.program, gl.pose
    state = DrawState(gl.features, gl.parameters, {}, pose[3], UNTEXTURED, program, 0)
    with visiting(gl.resources, Finished([], [pose], {}, {program: program.log_uniforms()}, [])) as visit:
        vertex = ShaderResults(visit, state, Geometry(Mesh.of_point(point), gl.values()), 0)
    if not _place(gl, _first(vertex.clip), vertex.plane_distances[0].tolist(), math.hypot(*eye[:3])):
        return False
    gl.state[_COLOR], gl.state[_COORDINATES[0]] = _first(vertex.colors(FRONT)[0]), _first(vertex.texture_coordinates())
    return True


def _raster_position(gl: Context, *point: float) -> None:
    gl.batch.ready_for = NOTHING
    program = gl.notice_program()
    move = _by_fixed_function if program is None or program.stage("vertex") is None else _by_vertex_shader
    if move(gl, point, transform(gl.modelview[-1], point)):
        _announce(gl)


def _window_position(gl: Context, x: float, y: float, z: float, _: float) -> None:
    gl.batch.ready_for = NOTHING
    near, far = gl.setting(settings.DEPTH_RANGE)
    _store(gl, (x, y, near + clamp(z) * (far - near), 1.0), 0.0)
    _announce(gl)


def _declare(name: str, move: Callable[..., None], count: int, suffix: str) -> None:
    kind, padding = BY_SUFFIX[suffix], (0.0, 0.0, 0.0, 1.0)[count:]

    def from_numbers(gl: Context, *numbers: float) -> None:
        move(gl, *(map(FLOAT.cast, numbers) if suffix == "d" else numbers), *padding)

    declare(name, from_numbers, *[kind] * count)
    declare(f"{name}v", lambda gl, v: from_numbers(gl, *v), Array(kind, count))


for _suffix in "sifd":
    for _count in (2, 3, 4):
        _declare(f"glRasterPos{_count}{_suffix}", _raster_position, _count, _suffix)
    for _count in (2, 3):
        _declare(f"glWindowPos{_count}{_suffix}", _window_position, _count, _suffix)
