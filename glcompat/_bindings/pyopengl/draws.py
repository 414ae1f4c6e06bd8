"""The one route of an array draw.

It goes to the driver bare if it repeats one that needed nothing of us, to `program_draws` if a program is in use, and
else to its declaration.
"""

from __future__ import annotations

import ctypes
import itertools
from functools import partial
from typing import Any

import numpy as np
from OpenGL import GL, _configflags

from glcompat._api import program_draws
from glcompat._api.commands import Command
from glcompat._api.draws import INDEX_TYPES
from glcompat._api.kinds import BY_GL_TYPE, ENUM
from glcompat._api.program_draws import ANY_PROGRAM, is_surely_mesh, repeat_without_vertex_array
from glcompat._api.table import COMMANDS
from glcompat._bindings.pyopengl.arguments import anything, as_array, to_uint
from glcompat._bindings.pyopengl.entry_points import NATIVES, Function, by_name, entry_point, form, published
from glcompat._bindings.pyopengl.errors import report
from glcompat._bindings.pyopengl.pointers import Argument
from glcompat._context.context import Context
from glcompat._context.current import Unavailable, contexts, look_up, thread

_REPEATABLE = {"glDrawArrays", "glDrawArraysInstanced", "glDrawElements", "glDrawElementsBaseVertex"}
_REPEATABLE |= {"glDrawElementsInstanced"}
_OFFSETS = (type(None), ctypes.c_void_p)
_CURRENT_PROGRAM, _VERTEX_ARRAY = int(GL.GL_CURRENT_PROGRAM), int(GL.GL_VERTEX_ARRAY_BINDING)


def _typed_helper(suffix: str, type: int) -> Command:
    """glDrawElementsui and its kin, which take the count from the array."""
    elements = COMMANDS["glDrawElements"]

    def capture(gl: Context, mode: int, indices: Any) -> tuple[Any, ...]:
        is_vbo = hasattr(indices, "copy_data")
        indices = indices if is_vbo else as_array(indices, BY_GL_TYPE[type])
        assert elements.capture is not None
        return elements.capture(gl, mode, np.size(indices.data if is_vbo else indices), type, Argument(indices))

    return elements._replace(name=elements.name + suffix, kinds=(ENUM, anything), capture=capture)


def _draw_call(name: str, command: Command | None) -> Function:
    native, as_mesh, is_indexed = NATIVES[name], entry_point(command) if command else None, "Elements" in name
    ways = program_draws.Call(name, native, as_mesh, is_indexed)
    arity, checks = len(command.kinds) if command and name in _REPEATABLE else None, _configflags.ERROR_CHECKING

    def under_program(gl: Context, arguments: tuple) -> Any:
        mode = arguments[0]
        return program_draws.draw(
            gl, ways, mode if isinstance(mode, int) and 0 <= mode < 16 else to_uint(mode), arguments
        )

    checked = form(name, under_program, anything, listed=False)

    def repeat(gl: Context, arguments: tuple) -> bool:
        """Says whether it has drawn."""
        driver, known = gl.driver, gl.direct_modes
        try:
            modes = known[ANY_PROGRAM if ANY_PROGRAM in known else driver.integer(_CURRENT_PROGRAM)]
            if arguments[0] not in modes or (is_indexed and type(arguments[3]) not in _OFFSETS):
                return False
            if not driver.integer(_VERTEX_ARRAY):
                return repeat_without_vertex_array(gl, partial(getattr(driver, name), *arguments), is_indexed)
            getattr(driver, name)(*arguments)  # which saves about what the checks cost
        except (LookupError, TypeError, ctypes.ArgumentError):
            return False
        return True

    def call(*arguments: Any, **keywords: Any) -> Any:
        gl = thread.gl
        if gl is not None and as_mesh:
            if is_surely_mesh(gl):
                return as_mesh(*arguments, **keywords)
            if gl.program is not None and arguments and not (gl.recorder.diverts or keywords):
                return checked(arguments)
        gl = thread.last
        may_repeat = gl is not None and gl.direct_modes and len(arguments) == arity
        if gl and may_repeat and (len(contexts) < 2 or gl.is_current()) and repeat(gl, arguments):
            return report(gl, code, call, arguments) if checks and (code := gl.driver.glGetError()) else None
        try:
            gl = thread.gl or look_up()
        except Unavailable:
            return (as_mesh or native)(*arguments, **keywords)
        if as_mesh and (gl.recorder.diverts or not arguments or not gl.driver.integer(_CURRENT_PROGRAM)):
            return as_mesh(*arguments, **keywords)
        return checked((*arguments, *keywords.values()))

    return published(name, call, command)


FUNCTIONS = by_name(
    *(_draw_call(name, COMMANDS[name]) for name in program_draws.WITH_MESHES.split()),
    *(_draw_call(name, None) for name in program_draws.WITHOUT_MESHES.split()),
    *(_draw_call(helper.name, helper) for helper in itertools.starmap(_typed_helper, INDEX_TYPES.items())),
)
