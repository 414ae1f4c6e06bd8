"""Evaluators: GL 2.1, 5.1."""

from __future__ import annotations

import functools

import numpy as np
from OpenGL import GL

from glcompat._api.commands import command, declare
from glcompat._api.kinds import BY_SUFFIX, ENUM, FLOAT, INT, MEMORY, Array, Kind, Output, Scalar
from glcompat._api.parameters import converted
from glcompat._context.context import Context
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, require
from glcompat._geometry import evaluators
from glcompat._geometry.evaluators import Evaluator, Map, SingleVertices, Spot, Steps
from glcompat._geometry.padding import padded
from glcompat._geometry.stream import check_vertex_count
from glcompat._state.slots import COLOR, NORMAL, POSITION, TEXCOORD
from glcompat._state.variables import VARIABLES

_MOST_ORDER = VARIABLES[GL.GL_MAX_EVAL_ORDER].default
_MOST_SMALL_VERTICES = 2048
_FIRST_TARGET = {1: GL.GL_MAP1_COLOR_4, 2: GL.GL_MAP2_COLOR_4}
# In the order of GL's numbers, which is also that of rising priority: the slot fed, and the initial point.
_TARGETS = (
    (COLOR, (1, 1, 1, 1)),
    (None, (1,)),  # the colour index
    (NORMAL, (0, 0, 1)),
    *((TEXCOORD, (0, 0, 0, 1)[:size]) for size in (1, 2, 3, 4)),
    *((POSITION, (0, 0, 0, 1)[:size]) for size in (3, 4)),
)
_SWITCHES = [GL.GL_AUTO_NORMAL, *(first + step for first in _FIRST_TARGET.values() for step in range(len(_TARGETS)))]


class _Maps(dict[int, Map]):
    def __init__(self) -> None:
        self.switches: tuple | None = None
        self.enabled: dict[int, Evaluator] = {}
        """What the maps came to under those switches."""
        for first in _FIRST_TARGET.values():
            for target, (_, point) in enumerate(_TARGETS, first):
                self[target] = Map((0.0, 1.0, 0.0, 1.0), (1, 1, len(point)), np.array(point, np.float32).tobytes())


def _enabled(gl: Context) -> dict[int, Evaluator]:
    """For curves (1) and patches (2), if they make vertices at all."""
    maps, switches = gl.parts[_Maps], tuple(map(gl.state.get, _SWITCHES))
    if switches == maps.switches:
        return maps.enabled
    found = {}
    for axes, first in _FIRST_TARGET.items():
        fed = {slot: maps[it] for it, (slot, _) in enumerate(_TARGETS, first) if gl.state[it] and slot is not None}
        if POSITION in fed:
            found[axes] = Evaluator(tuple(fed.items()), axes == 2 and gl.state[GL.GL_AUTO_NORMAL])
    maps.switches, maps.enabled = switches, found
    return found


def _read_map(name: str, axes: int, kind: Scalar, arguments: tuple) -> tuple[int, Map]:
    """Each axis has four numbers: its two ends, its stride and its order."""
    target, *numbers, memory = arguments
    strides, orders = numbers[2::4], numbers[3::4]
    domain = [FLOAT.cast(end) for axis in range(axes) for end in numbers[4 * axis : 4 * axis + 2]]
    domain += [0.0, 1.0] * (2 - axes)
    require(domain[0] != domain[1] and domain[2] != domain[3], INVALID_VALUE)
    require(all(1 <= order <= _MOST_ORDER for order in orders), INVALID_VALUE)
    require(0 <= target - _FIRST_TARGET[axes] < len(_TARGETS))
    size = len(_TARGETS[target - _FIRST_TARGET[axes]][1])
    require(min(strides) >= size, INVALID_VALUE)
    places = _places(*[*orders, 1][:2], *[*strides, 0][:2], size)
    points = memory.read(kind, places.item(-1) + 1)
    if points.size <= places.item(-1):
        points = padded(points, places.item(-1) + 1, f"the array of {name}", "check the stride and order")
    with np.errstate(all="ignore"):
        return target, Map(tuple(domain), places.shape, points[places].astype(np.float32).tobytes())


@functools.lru_cache(maxsize=64)
def _places(u_order: int, v_order: int, u_stride: int, v_stride: int, size: int) -> np.ndarray:
    u, v, component = np.ogrid[:u_order, :v_order, :size]
    return u * u_stride + v * v_stride + component


def _store_map(gl: Context, target: int, new: Map) -> None:
    require(gl.active_unit == 0, INVALID_OPERATION)
    if (maps := gl.parts[_Maps])[target] != new:
        maps[target], maps.switches = new, None


def _declare_map(name: str, axes: int, kind: Scalar) -> None:
    kinds: list[Kind] = [ENUM, *[kind, kind, INT, INT] * axes, MEMORY]
    declare(name, _store_map, *kinds, capture=lambda gl, *arguments: _read_map(name, axes, kind, arguments))


def _declare_query(name: str, kind: Scalar) -> None:
    def get(gl: Context, target: int, query: int) -> np.ndarray:
        require(target in gl.parts[_Maps])
        found, axes = gl.parts[_Maps][target], 1 if target < GL.GL_MAP2_COLOR_4 else 2
        answers = {GL.GL_COEFF: found.points, GL.GL_ORDER: found.shape[:axes], GL.GL_DOMAIN: found.domain[: 2 * axes]}
        require(query in answers)
        return converted(answers[query], False, kind).ravel()

    declare(name, get, ENUM, ENUM, Output(kind, "v"), listed=False)


def _grid1(gl: Context, un: int, u1: float, u2: float) -> None:
    require(un > 0, INVALID_VALUE)
    gl.state.update({GL.GL_MAP1_GRID_SEGMENTS: un, GL.GL_MAP1_GRID_DOMAIN: tuple(map(FLOAT.cast, (u1, u2)))})


def _grid2(gl: Context, un: int, u1: float, u2: float, vn: int, v1: float, v2: float) -> None:
    require(un > 0 and vn > 0, INVALID_VALUE)
    gl.state.update(
        {GL.GL_MAP2_GRID_SEGMENTS: (un, vn), GL.GL_MAP2_GRID_DOMAIN: tuple(map(FLOAT.cast, (u1, u2, v1, v2)))}
    )


def _curve_steps(gl: Context, i1: int, i2: int) -> Steps:
    u1, u2 = gl.state[GL.GL_MAP1_GRID_DOMAIN]
    return Steps(gl.state[GL.GL_MAP1_GRID_SEGMENTS], u1, u2, i1, i2)


def _patch_steps(gl: Context, i1: int, i2: int, j1: int, j2: int) -> tuple[Steps, Steps]:
    (un, vn), (u1, u2, v1, v2) = gl.state[GL.GL_MAP2_GRID_SEGMENTS], gl.state[GL.GL_MAP2_GRID_DOMAIN]
    return Steps(un, u1, u2, i1, i2), Steps(vn, v1, v2, j1, j2)


def send(gl: Context, axes: int, coordinates: list[Spot]) -> None:
    """Send a vertex for each, and leave the current values as they were."""
    if gl.batch.in_block and (evaluator := _enabled(gl).get(axes)):
        gl.batch.put_borrowing(*gl.parts[SingleVertices].records(evaluator, coordinates))


def _declare_coordinates(axes: int, suffix: str) -> None:
    def capture(gl: Context, u: float, v: float = 0.0) -> tuple[int, list[Spot]]:
        return axes, [(u, v)]

    name, kind = f"glEvalCoord{axes}{suffix}", BY_SUFFIX[suffix]
    declare(name, send, *[kind] * axes, in_block=True, capture=capture)
    declare(f"{name}v", send, Array(kind, axes), in_block=True, capture=lambda gl, u: capture(gl, *u))


@command(INT, in_block=True)
def glEvalPoint1(gl: Context, i: int) -> None:
    send(gl, 1, [(_curve_steps(gl, i, i).coordinate(i), 0.0)])


@command(INT, INT, in_block=True)
def glEvalPoint2(gl: Context, i: int, j: int) -> None:
    u, v = _patch_steps(gl, i, i, j, j)
    send(gl, 2, [(u.coordinate(i), v.coordinate(j))])


_small_mesh = functools.lru_cache(maxsize=512)(evaluators.mesh)
_large_mesh = functools.lru_cache(maxsize=4)(evaluators.mesh)


def _draw_mesh(gl: Context, mode: int, u: Steps, v: Steps | None = None) -> None:
    evaluator = _enabled(gl).get(1 if v is None else 2)
    rows = 1 if v is None else v.size
    if evaluator is not None and u.size > 0 and rows > (mode == GL.GL_FILL):
        check_vertex_count(u.size * rows)
        cached = _small_mesh if u.size * rows <= _MOST_SMALL_VERTICES else _large_mesh
        hits = cached.cache_info().hits
        mesh = cached(evaluator, mode, u, v)
        # An animated patch is drawn once, and is not worth the driver's memory.
        mesh.static = cached.cache_info().hits > hits
        gl.draw(mesh)


@command(ENUM, INT, INT)
def glEvalMesh1(gl: Context, mode: int, i1: int, i2: int) -> None:
    require(mode in (GL.GL_POINT, GL.GL_LINE))
    _draw_mesh(gl, mode, _curve_steps(gl, i1, i2))


@command(ENUM, INT, INT, INT, INT)
def glEvalMesh2(gl: Context, mode: int, i1: int, i2: int, j1: int, j2: int) -> None:
    require(mode in (GL.GL_POINT, GL.GL_LINE, GL.GL_FILL))
    _draw_mesh(gl, mode, *_patch_steps(gl, i1, i2, j1, j2))


for _suffix in "fd":
    _kind = BY_SUFFIX[_suffix]
    declare(f"glMapGrid1{_suffix}", _grid1, INT, _kind, _kind)
    declare(f"glMapGrid2{_suffix}", _grid2, INT, _kind, _kind, INT, _kind, _kind)
    for _axes in (1, 2):
        _declare_map(f"glMap{_axes}{_suffix}", _axes, _kind)
        _declare_coordinates(_axes, _suffix)
for _suffix in "fdi":
    _declare_query(f"glGetMap{_suffix}v", BY_SUFFIX[_suffix])
