"""Array draws under the application's own program: each takes the cheapest route that draws it right.

docs/shaders.md lists the routes.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from OpenGL import GL

from glcompat._api import arrays, buffers
from glcompat._core.commands import COMMANDS, entry_point, register
from glcompat._core.context import Context
from glcompat._core.current import Unavailable, contexts, look_up, natives, thread
from glcompat._core.errors import Unsupported, warn_once
from glcompat._core.session import options
from glcompat._render.guest import Guest
from glcompat._state import slots
from glcompat._state.variables import CLIP_PLANES

_WITHOUT_MESHES = """
glDrawArraysIndirect glDrawElementsIndirect glMultiDrawArraysIndirect glMultiDrawElementsIndirect
glMultiDrawElementsBaseVertex glDrawArraysInstancedBaseInstance glDrawElementsInstancedBaseInstance
glDrawElementsInstancedBaseVertexBaseInstance glDrawTransformFeedback glDrawTransformFeedbackInstanced
"""
_CURRENT_PROGRAM = int(GL.GL_CURRENT_PROGRAM)
_LINES = frozenset({GL.GL_LINES, GL.GL_LINE_LOOP, GL.GL_LINE_STRIP})
_TRIANGLES = frozenset({GL.GL_TRIANGLES, GL.GL_TRIANGLE_STRIP, GL.GL_TRIANGLE_FAN})
_QUADS = frozenset({GL.GL_QUADS, GL.GL_QUAD_STRIP, GL.GL_POLYGON})


class _Modes(NamedTuple):
    """The primitive modes that the state, line width and stipple aside, lets a self-contained program draw."""

    unaided: frozenset[int]
    with_variant: frozenset[int]


def _modes(gl: Context) -> _Modes:
    state = gl.state
    filled = _TRIANGLES if state[GL.GL_POLYGON_MODE] == (GL.GL_FILL, GL.GL_FILL) else frozenset()
    unaided: set[int] = set()
    if not (state[GL.GL_ALPHA_TEST] or any(state[plane] for plane in CLIP_PLANES)):
        unaided |= set() if state[GL.GL_POLYGON_STIPPLE] else filled
        unaided |= set() if state[GL.GL_LINE_SMOOTH] or options.scale != 1 else _LINES
        if gl.driver.is_es:
            sized = gl.program is not None and not gl.program.translated
        else:
            sized = state[GL.GL_VERTEX_PROGRAM_POINT_SIZE] or state[GL.GL_POINT_SIZE] == 1
        upright = state[GL.GL_POINT_SPRITE_COORD_ORIGIN] == GL.GL_UPPER_LEFT
        if sized and upright and options.scale == 1 and not state[GL.GL_POINT_SMOOTH]:
            unaided.add(GL.GL_POINTS)
    return _Modes(frozenset(unaided), filled | {GL.GL_POINTS})


def _lines_are_plain(gl: Context) -> bool:
    values = gl.values()
    return values[slots.LINE_WIDTH][0] == 1 and not values[slots.LINE_STIPPLE_ON][0]


class _Call(NamedTuple):
    name: str
    native: Callable[..., Any]
    as_mesh: Callable[..., Any] | None
    is_indexed: bool


def _draw(gl: Context, call: _Call, arguments: tuple) -> Any:
    """A program is in use, which may have been built by a toolkit."""
    from glcompat._render.user.building import adopted

    gl.flush()
    if gl.notice_program() is not None:
        return _draw_known(gl, call, arguments)
    if slots.POSITION in arrays.current_set(gl).enabled and call.as_mesh:
        # Legacy drawing, and a program that a toolkit's painter left in use.
        return call.as_mesh(*arguments)
    with adopted(gl.driver, gl.shared.shaders, gl.driver.integer(GL.GL_CURRENT_PROGRAM)):
        gl.notice_program()
        return _draw_known(gl, call, arguments)


def _draw_known(gl: Context, call: _Call, arguments: tuple) -> Any:
    from glcompat._render.user import direct

    if gl.sink is not None:
        if call.as_mesh is None:
            raise Unsupported(f"{call.name} cannot be used in selection or feedback mode")
        return call.as_mesh(*arguments)
    program, driver, modes, mode = (
        gl.program,
        gl.driver,
        gl.derived(_modes),
        getattr(arguments[0], "value", arguments[0]),
    )
    vertex_array = driver.integer(GL.GL_VERTEX_ARRAY_BINDING)
    own = arrays.current_set(gl).in_use() if arrays.any_enabled(gl) else {}
    generic = {slot - slots.GENERIC: it for slot, it in own.items() if slot - slots.GENERIC in program.inputs}
    legacy = program.reads_built_in_attributes or (slots.POSITION in own and 0 in program.inputs.keys() - generic)
    in_buffers = not legacy and all(pointer.buffer for pointer in generic.values())
    indices_in_buffer = not call.is_indexed or buffers.bound(gl, GL.GL_ELEMENT_ARRAY_BUFFER)

    unaided = program.self_contained and mode in modes.unaided and (mode not in _LINES or _lines_are_plain(gl))
    with_variant = not unaided and mode in modes.with_variant
    obstacle = program.obstacle
    if program.records_feedback and not unaided and direct.is_recording(gl):
        obstacle = "transform feedback is active"
    if obstacle or mode not in (*_LINES, *_TRIANGLES, *_QUADS, GL.GL_POINTS) or not call.as_mesh:
        if not (in_buffers and program.self_contained):
            obstacle = obstacle or "this call or mode has no legacy form"
            raise Unsupported(f"{call.name} cannot use client arrays or built-in variables here: {obstacle}")
        with_variant = with_variant and not obstacle
        if not (unaided or with_variant) and _is_hindered(gl) and not driver.glIsEnabled(GL.GL_RASTERIZER_DISCARD):
            reason = obstacle or f"{call.name} cannot be read back"
            warn_once(f"stipple, width, polygon mode, alpha test and clip planes were left out of a draw: {reason}")
    elif not (in_buffers and indices_in_buffer and (unaided or with_variant)):
        return call.as_mesh(*arguments)

    direct.send_current_values(gl)
    with Guest(driver) as guest:
        if not vertex_array and (generic or not driver.is_es):
            vertex_array = direct.bind_stand_in(gl, guest, generic)
        elif unaided and indices_in_buffer and not arrays.any_enabled(gl):
            gl.direct_modes[program.name] = modes.unaided if _lines_are_plain(gl) else modes.unaided - _LINES
        if with_variant:
            return direct.draw_with_variant(gl, guest, mode, vertex_array, lambda: call.native(*arguments))
        return call.native(*arguments)


def _is_hindered(gl: Context) -> bool:
    return not (gl.derived(_modes).unaided >= _LINES | _TRIANGLES and _lines_are_plain(gl))


def _declare(name: str) -> None:
    native, as_mesh = natives[name], COMMANDS.get(name)
    call = _Call(name, native, as_mesh, "Elements" in name)
    routed = entry_point(name, lambda gl, arguments: _draw(gl, call, arguments), tuple, listed=False)

    def draw(*arguments: Any, **keywords: Any) -> Any:
        gl = thread.last
        if gl is not None and gl.direct_modes and (len(contexts) == 1 or gl.is_current()):
            try:
                is_direct = arguments[0] in gl.direct_modes[gl.driver.integer(_CURRENT_PROGRAM)]
            except (LookupError, TypeError):
                is_direct = False
            if is_direct:
                return native(*arguments, **keywords)
        try:
            gl = thread.gl or look_up()
        except Unavailable:
            return (as_mesh or native)(*arguments, **keywords)
        if as_mesh and (gl.diverted or not arguments or not gl.driver.integer(GL.GL_CURRENT_PROGRAM)):
            return as_mesh(*arguments, **keywords)
        return routed((*arguments, *keywords.values()))

    register(name, draw)


for _name in [name for name in COMMANDS if name.startswith(("glDrawArrays", "glDrawElements", "glDrawRange"))]:
    _declare(_name)
for _name in ("glMultiDrawArrays", "glMultiDrawElements", *_WITHOUT_MESHES.split()):
    _declare(_name)
