"""PyOpenGL's forms of the queries about shaders and programs."""

from __future__ import annotations

import ctypes
import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from glcompat._api import shader_names, shader_objects, shader_variables, shaders
from glcompat._api.kinds import ENUM, INT, MEMORY, UINT
from glcompat._api.table import COMMANDS
from glcompat._bindings.pyopengl.arguments import anything, to_int, to_text
from glcompat._bindings.pyopengl.entry_points import NATIVES, Function, by_name, declared, entry_point, form, published
from glcompat._bindings.pyopengl.pointers import Argument, deliver
from glcompat._context.context import Context
from glcompat._errors import INVALID_VALUE, require
from glcompat._glsl.names import to_driver


@functools.lru_cache(maxsize=4096)
def _keeps_its_name(name: str | bytes) -> bool:
    return to_driver(text := to_text(name)) == text


def _look_up(function: str) -> Function:
    native, mapping = NATIVES[function], declared(function)

    def call(program: Any, name: Any) -> Any:
        return (native if type(name) in (str, bytes) and _keeps_its_name(name) else mapping)(program, name)

    return published(function, call)


def _description(function: str) -> Function:
    def describe(gl: Context, program: int, index: int, bufSize: Any = None, *outputs: Any) -> Any:
        """`outputs` are the caller's own for the length, size, type and name."""
        name, size, type = shader_variables.describe(gl, function, program, index)
        length, size_output, type_output, name_output = (*outputs, None, None, None, None)[:4]
        if bufSize is not None:
            require(to_int(bufSize) >= 0, INVALID_VALUE)
            name = name[: max(to_int(bufSize) - 1, 0)]
        if length is not None:
            deliver(np.array([len(name)], np.int32), length)
        if name_output is not None:
            _give_text(name, len(name) + 1, None, name_output)
        return name, deliver(np.array([size], np.int32), size_output), deliver(np.array([type], np.uint32), type_output)

    return form(function, describe, UINT, INT, *[anything] * 5, required=2, listed=False)


def _names(given: Any) -> Argument:
    """C's array of strings."""
    if isinstance(given, (list, tuple)):
        given = (ctypes.c_char_p * len(given))(*[to_text(name).encode() for name in given])
    return Argument(ctypes.cast(given, ctypes.POINTER(ctypes.POINTER(ctypes.c_char))))


def _taking_names(name: str) -> Function:
    command = COMMANDS[name]
    return entry_point(command._replace(kinds=tuple([_names if it is MEMORY else it for it in command.kinds])))


def _allocating(name: str, *types: str) -> Function:
    """PyOpenGL makes each output that is not given, and returns all: a length, what it counts, and any others.

    `types` are the outputs', in C's order. The argument before them is the size of the last.
    """
    command = COMMANDS[name]
    inputs = len(command.kinds) - len(types)

    def get(gl: Context, *arguments: Any) -> list[Any]:
        given = (*arguments[inputs:], *[None] * len(types))[: len(types)]
        made = [np.zeros(1, type) for type in types[:-1]]
        last = np.zeros(max(arguments[inputs - 1], 0), types[-1]) if given[-1] is None else given[-1]
        command.body(gl, *arguments[:inputs], *map(Argument, (*made, last)))
        length, *others = map(deliver, made, given)
        return [length, deliver(last) if given[-1] is None else last, *others]

    return form(name, get, *command.kinds[:inputs], *[anything] * len(types), required=inputs, listed=False)


def _attached(gl: Context, obj: int) -> np.ndarray:
    return np.array(shaders.attached_to(gl, obj), np.uint32)


def _give_text(text: bytes, size: int | None = None, length: Any = None, destination: Any = None) -> Any:
    """As PyOpenGL returns it, or as C would write it."""
    if size is None or destination is None:
        return text or ""
    written = np.zeros(1, np.int32)
    shaders.write_text(text, size, Argument(written), Argument(destination))
    deliver(written, length)
    return None


def _log(name: str, read: Callable[[Context, int], bytes]) -> Function:
    def get(gl: Context, obj: int, *destination: Any) -> Any:
        return _give_text(read(gl, obj), *destination)

    return form(name, get, UINT, INT, anything, anything, required=1, listed=False)


def _parameter(name: str, is_program: bool) -> Function:
    def get(gl: Context, obj: int, pname: int, params: Any = None) -> Any:
        value = shaders.own_parameter(gl, obj, pname, is_program)
        if value is None:
            return NATIVES[name](obj, pname) if params is None else NATIVES[name](obj, pname, params)
        return deliver(np.array([value], np.int32), params)

    def of_shader(gl: Context, shader: int, pname: int, status: Any = None, params: Any = None) -> Any:
        """PyOpenGL takes these keywords, and does not unwrap the caller's array."""
        destination = params if status is None else status
        result = get(gl, shader, pname, destination)
        return np.ravel(result)[0] if destination is None else destination

    if is_program:
        return form(name, get, UINT, ENUM, anything, listed=False)
    return form(name, of_shader, UINT, ENUM, anything, anything, listed=False)


FUNCTIONS = by_name(
    *map(_look_up, shader_names.LOOK_UPS),
    *map(_description, ("glGetActiveUniform", "glGetActiveAttrib")),
    *map(_taking_names, ("glGetUniformIndices", "glTransformFeedbackVaryings")),
    *(_allocating(f"glGet{it}Name", "i", "b") for it in ("ActiveUniform", "ActiveUniformBlock", "ProgramResource")),
    _allocating("glGetTransformFeedbackVarying", "i", "i", "I", "b"),
    _allocating("glGetProgramResourceiv", "i", "i"),
    *(form(name, _attached, UINT, listed=False) for name in ("glGetAttachedShaders", "glGetAttachedObjectsARB")),
    _log("glGetShaderInfoLog", functools.partial(shaders.info_log, is_program=False)),
    _log("glGetProgramInfoLog", functools.partial(shaders.info_log, is_program=True)),
    _log("glGetInfoLogARB", shader_objects.info_log),
    _parameter("glGetShaderiv", is_program=False),
    _parameter("glGetProgramiv", is_program=True),
)
