"""Array draws under the application's own program: each takes the cheapest route that draws it right.

docs/shaders.md lists the routes.
"""

from __future__ import annotations

import functools
import operator
import struct
from collections.abc import Callable
from ctypes import c_void_p
from typing import Any, NamedTuple

from OpenGL import GL

from glcompat._api import arrays
from glcompat._api.draws import INDEX_TYPES
from glcompat._api.generic_attributes import StandIns, reads_stand_in
from glcompat._context import direct, sampling
from glcompat._context.context import Context
from glcompat._context.current import contexts
from glcompat._driver import settings
from glcompat._driver.abilities import Abilities
from glcompat._driver.guest import Guest
from glcompat._errors import Unsupported, warn_once
from glcompat._geometry.arrays import BGRA, Pointer
from glcompat._geometry.topology import LAST_MODE
from glcompat._options import options
from glcompat._render import logic_ops
from glcompat._state import slots
from glcompat._state.matrices import IDENTITY
from glcompat._state.slots import POSITION
from glcompat._state.values import Features
from glcompat._state.variables import CLIP_PLANES

WITH_MESHES = """
glDrawArrays glDrawArraysInstanced glMultiDrawArrays glMultiDrawElements glDrawElements glDrawElementsBaseVertex
glDrawElementsInstanced glDrawElementsInstancedBaseVertex glDrawRangeElements glDrawRangeElementsBaseVertex
"""
"""The draws that are declared, for fixed function. A binding comes to `draw` instead while a program is in use."""
WITHOUT_MESHES = """
glDrawArraysIndirect glDrawElementsIndirect glMultiDrawArraysIndirect glMultiDrawElementsIndirect
glMultiDrawElementsBaseVertex glDrawArraysInstancedBaseInstance glDrawElementsInstancedBaseInstance
glDrawElementsInstancedBaseVertexBaseInstance glDrawTransformFeedback glDrawTransformFeedbackInstanced
"""
"""The draws whose vertices glcompat cannot read, which always come to `draw`."""
_COUNTS = {"glDrawArrays": 3, "glDrawArraysInstanced": 4, "glDrawElements": 3, "glDrawElementsInstanced": 4}
_PLAIN_NUMBERS = {name: struct.Struct(f"{count}i") for name, count in _COUNTS.items()}
"""Their arguments, but for the indices."""
_INDEX_TYPES, _LAST_PLAIN_MODE, _GENERIC = frozenset(INDEX_TYPES.values()), int(GL.GL_TRIANGLE_FAN), slots.GENERIC
ANY_PROGRAM = -1
_DEFAULT_VALUES = slots.defaults()
_CURRENT_PROGRAM, _VERTEX_ARRAY_BINDING = int(GL.GL_CURRENT_PROGRAM), int(GL.GL_VERTEX_ARRAY_BINDING)
_ELEMENT_BINDING, _DOUBLE = int(GL.GL_ELEMENT_ARRAY_BUFFER_BINDING), int(GL.GL_DOUBLE)
_kind_of = operator.attrgetter("has_buffer_samplers", "self_contained", "obstacle", "translated")
_DISCARDING = settings.capability(GL.GL_RASTERIZER_DISCARD)
_LINES = frozenset({GL.GL_LINES, GL.GL_LINE_LOOP, GL.GL_LINE_STRIP})
_TRIANGLES = frozenset({GL.GL_TRIANGLES, GL.GL_TRIANGLE_STRIP, GL.GL_TRIANGLE_FAN})
_ADJACENCY = dict.fromkeys((GL.GL_LINES_ADJACENCY, GL.GL_LINE_STRIP_ADJACENCY), GL.GL_LINES)
_ADJACENCY |= dict.fromkeys((GL.GL_TRIANGLES_ADJACENCY, GL.GL_TRIANGLE_STRIP_ADJACENCY), GL.GL_TRIANGLES)


class _Modes(NamedTuple):
    """The primitive modes that the state, its slots aside, lets a self-contained program draw."""

    unaided: frozenset[int]
    with_variant: frozenset[int]


@functools.lru_cache(maxsize=256)
def _modes_under(state: Features, has: Abilities, scale: float, sizes_points: bool) -> _Modes:
    filled = _TRIANGLES if state[GL.GL_POLYGON_MODE] == (GL.GL_FILL, GL.GL_FILL) else frozenset()
    if state[GL.GL_PROVOKING_VERTEX] == GL.GL_FIRST_VERTEX_CONVENTION and not has.provoking_vertex:
        return _Modes(frozenset(), frozenset())
    if logic_route := logic_ops.route(has, state):
        # The copy is taken between primitives, so those must be known.
        return _Modes(frozenset(), frozenset() if logic_route == logic_ops.COPIED else filled | {GL.GL_POINTS})
    if (state[GL.GL_SAMPLE_ALPHA_TO_ONE] and not has.alpha_to_one) or state[GL.GL_CLAMP_FRAGMENT_COLOR] == GL.GL_TRUE:
        return _Modes(frozenset(), filled | {GL.GL_POINTS})
    unaided: set[int] = set()
    if not (state[GL.GL_ALPHA_TEST] or any(state[plane] for plane in CLIP_PLANES)):
        unaided |= set() if state[GL.GL_POLYGON_STIPPLE] else filled
        unaided |= set() if state[GL.GL_LINE_SMOOTH] or scale != 1 else _LINES
        upright = state[GL.GL_POINT_SPRITE_COORD_ORIGIN] == GL.GL_UPPER_LEFT
        if sizes_points and upright and scale == 1 and not state[GL.GL_POINT_SMOOTH]:
            unaided.add(GL.GL_POINTS)
    return _Modes(frozenset(unaided), filled | {GL.GL_POINTS})


def _modes(gl: Context) -> _Modes:
    has = gl.driver.has
    return _modes_under(gl.features, has, options.scale, has.point_size_switch or not gl.program.translated)


def _unaided(gl: Context) -> frozenset[int]:
    values, modes = gl.values(), _modes(gl).unaided
    sized_by_state = gl.driver.has.point_size_switch and not gl.features[GL.GL_VERTEX_PROGRAM_POINT_SIZE]
    if values[slots.POINT_SIZE][0] != 1 and (sized_by_state or not gl.program.writes_point_size):
        modes -= {GL.GL_POINTS}
    return modes if values[slots.LINE_WIDTH][0] == 1 and not values[slots.LINE_STIPPLE_ON][0] else modes - _LINES


_DIRECT, _VARIANT, _MESH, _RECORDED = "direct", "variant", "mesh", "recorded"


class Call(NamedTuple):
    """A binding's two ways to make one draw: in the driver, and as declared. Both take the caller's arguments."""

    name: str
    in_driver: Callable[..., Any]
    as_mesh: Callable[..., Any] | None
    is_indexed: bool


def is_surely_mesh(gl: Context) -> bool:
    """Whether an array draw can go straight to its declaration, even if a toolkit has since put a program in use."""
    chosen, program = gl.known.get(arrays.ArraySet), gl.program
    if chosen is None or POSITION not in chosen.enabled:
        return False
    return program is None or (program.reads_built_in_attributes and not (program.obstacle or program.records_feedback))


def is_fixed_function(gl: Context) -> bool:
    return is_surely_mesh(gl) or not gl.driver.integer(_CURRENT_PROGRAM)


def draw(gl: Context, call: Call, mode: int, arguments: tuple) -> Any:
    """A program is in use, which may have been built by a toolkit."""
    if gl.notice_program() is not None:
        return _draw_known(gl, call, mode, arguments)
    if POSITION in arrays.current_set(gl).enabled and call.as_mesh:
        # Legacy drawing, and a program that a toolkit's painter left in use.
        return call.as_mesh(*arguments)
    from glcompat._render.user.building import adopted

    gl.flush()
    with adopted(gl.driver, gl.shared.shaders, gl.driver.integer(GL.GL_CURRENT_PROGRAM)):
        gl.notice_program()
        try:
            return _draw_known(gl, call, mode, arguments)
        finally:
            gl.flush()  # it is the toolkit's, which may change it from C at any moment


def _generic_arrays(gl: Context) -> tuple[dict[int, Pointer], bool]:
    """By index, those that the program reads and no vertex array object holds; and whether all are in buffers,
    in formats that the driver reads."""
    generic, in_buffers = dict[int, Pointer](), not gl.program.reads_built_in_attributes
    if gl.batch.is_open or arrays.any_enabled(gl):
        chosen = arrays.current_set(gl)
        enabled = chosen.enabled
        for index in gl.program.inputs if enabled else ():
            if (slot := _GENERIC + index) in enabled:
                pointer = generic[index] = chosen.pointers.get(slot, arrays.UNSET)
                in_buffers = in_buffers and pointer.buffer != 0
                if pointer.type == _DOUBLE or pointer.size == BGRA:
                    in_buffers = in_buffers and gl.driver.has.desktop_attributes
            elif not index and POSITION in enabled:
                in_buffers = False
    return generic, in_buffers and not (gl.parts[StandIns] and reads_stand_in(gl))


def _draw_known(gl: Context, call: Call, mode: int, arguments: tuple) -> Any:
    program, driver = gl.program, gl.driver
    generic, in_buffers = _generic_arrays(gl)
    elements = driver.integer(_ELEMENT_BINDING) if call.is_indexed and in_buffers else None
    route = _route(gl, call, mode, in_buffers, elements)
    if route is _MESH and call.as_mesh:
        return call.as_mesh(*arguments)

    vertex_array = driver.integer(_VERTEX_ARRAY_BINDING)
    if route is _VARIANT:
        plain = _plain_call(gl, call, arguments)
        direct.draw_with_variant(
            gl, mode, vertex_array, generic, elements, plain or (lambda: call.in_driver(*arguments))
        )
        return None if plain else gl.flush()

    gl.flush()
    direct.send_current_values(gl, program, gl.batch.values())
    stands_in = direct.needs_stand_in(gl, vertex_array, generic)
    if route is _DIRECT and program.self_contained and not (program.obstacle or arrays.any_legacy_enabled(gl)):
        _remember_direct(gl)
    if route is _DIRECT and not (stands_in or program.stand_in_samplers):
        return call.in_driver(*arguments)
    with Guest(driver) as guest:
        if stands_in:
            direct.bind_stand_in(gl, guest, generic, elements)
        if program.stand_in_samplers:
            sampling.bind_stand_ins(gl, guest, program)
        if route is _RECORDED:
            return direct.draw_emitted(gl, lambda: call.in_driver(*arguments))
        return call.in_driver(*arguments)


def repeat_without_vertex_array(gl: Context, issue: Callable[[], Any], is_indexed: bool) -> bool:
    """A draw in one of `gl.direct_modes`. Draws nothing, and says so, unless its arrays are all in buffers."""
    if gl.notice_program() is None:
        return False
    generic, in_buffers = _generic_arrays(gl)
    elements = gl.driver.integer(_ELEMENT_BINDING) if is_indexed else None
    if not in_buffers or elements == 0:
        return False
    direct.draw_in_stand_in(gl, generic, elements, issue)
    return True


def _plain_call(gl: Context, call: Call, arguments: tuple) -> Callable[[], object] | None:
    """The driver's own function with a copy of the arguments, unless it might fail: then the draw cannot wait."""
    name, _, _, is_indexed = call
    try:
        layout = _PLAIN_NUMBERS[name]
        numbers = layout.unpack(layout.pack(*(arguments[:3] + arguments[4:] if is_indexed else arguments)))
        offset = arguments[3] if is_indexed else None
    except (LookupError, TypeError, struct.error):
        return None
    if min(numbers) < 0 or numbers[0] > _LAST_PLAIN_MODE:
        return None
    if is_indexed:
        if numbers[2] not in _INDEX_TYPES or not (offset is None or type(offset) is c_void_p):
            return None
        numbers = (*numbers[:3], c_void_p(offset.value) if offset else None, *numbers[3:])
    return functools.partial(getattr(gl.driver, name), *numbers)


def _remember_direct(gl: Context) -> None:
    if gl.program.has_buffer_samplers or gl.parts[StandIns]:
        return
    if not sampling.may_need_shader(gl):
        gl.direct_modes[ANY_PROGRAM if _is_wholly_modern(gl) else gl.program.name] = _unaided(gl)
    elif not gl.program.samplers:
        gl.direct_modes[gl.program.name] = _unaided(gl)


def _route(gl: Context, call: Call, mode: int, in_buffers: bool, elements: int | None) -> str:
    """`elements` is the element buffer, for a call that has indices."""
    program, driver = gl.program, gl.driver
    if gl.sink is not None:
        if not call.as_mesh:
            raise Unsupported(f"{call.name} is not supported in selection or feedback mode")
        return _MESH
    if not (program.obstacle or program.records_feedback) and call.as_mesh and mode <= LAST_MODE:
        if not in_buffers or elements == 0:
            return _MESH
        if not program.self_contained and mode in _modes(gl).with_variant:
            return _VARIANT
    if program.has_geometry_shader:
        if not (in_buffers and program.self_contained) and (route := _aided_route(gl, call, in_buffers, elements)):
            return route
        mode = driver.ask("glGetProgramiv", program.name, GL.GL_GEOMETRY_OUTPUT_TYPE)
    is_unaided = program.self_contained and _ADJACENCY.get(mode, mode) in _unaided(gl)
    if is_unaided and sampling.may_need_shader(gl) and call.as_mesh and mode <= LAST_MODE:
        is_unaided = not (sampling.needs_shader(gl, program) and program.can_be_wrapped)
    has_variant = not (is_unaided and in_buffers) and _ADJACENCY.get(mode, mode) in _modes(gl).with_variant
    recording = program.records_feedback and not is_unaided and direct.is_recording(gl)
    obstacle = "transform feedback is active" if recording else program.obstacle
    if not obstacle and call.as_mesh and mode <= LAST_MODE:
        in_buffers = in_buffers and elements != 0
        if not (in_buffers and (is_unaided or has_variant)):
            return _MESH
    reason = obstacle or "glcompat cannot read the vertices of this call or mode"
    if not in_buffers or not (program.self_contained or (has_variant and not obstacle)):
        raise Unsupported(f"{call.name} cannot use client arrays or GLSL's fixed-function variables here: {reason}")
    if is_unaided or gl.setting(_DISCARDING):
        return _DIRECT
    if has_variant and not obstacle:
        return _VARIANT
    if program.has_geometry_shader and not (recording or program.chooses_layers):
        return _RECORDED
    if program.chooses_layers and not recording:
        reason = program.layers_reason
    if not _unaided(gl) >= _LINES | _TRIANGLES:
        warn_once(f"{call.name} drew without stipple, width, polygon mode, alpha test and clip planes: {reason}")
    return _DIRECT


def _aided_route(gl: Context, call: Call, in_buffers: bool, elements: int | None) -> str | None:
    """For a program with a geometry shader that the driver cannot run as it is."""
    program = gl.program
    if program.records_feedback and direct.is_recording(gl):
        return None
    if in_buffers and elements != 0 and not program.chooses_layers:
        return _RECORDED
    return _MESH if program.emits_from_meshes and call.as_mesh else None


def _is_wholly_modern(gl: Context) -> bool:
    """Nothing suggests fixed function, and what holds for one program holds for all: no need to ask which is in use."""
    if gl.has_drawn or len(contexts) > 1 or not gl.modelview[-1] == gl.projection[-1] == IDENTITY:
        return False
    kinds = {*map(_kind_of, gl.shared.shaders.linked.values())}
    has_default_values = gl.batch.values() == _DEFAULT_VALUES and direct.has_default_values(gl)
    return has_default_values and kinds <= {(False, True, "", gl.program.translated)}
