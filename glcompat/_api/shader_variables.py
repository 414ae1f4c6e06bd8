"""What the driver says of a program's variables, in the program's own names and types."""

from __future__ import annotations

import ctypes
from typing import Any, NamedTuple

from OpenGL import GL

from glcompat._context.context import Context
from glcompat._glsl.names import to_driver, to_program

_LONGEST_NAME = 4096
_LISTS = {
    GL.GL_ACTIVE_ATTRIBUTE_MAX_LENGTH: (GL.GL_ACTIVE_ATTRIBUTES, "glGetActiveAttrib"),
    GL.GL_ACTIVE_UNIFORM_MAX_LENGTH: (GL.GL_ACTIVE_UNIFORMS, "glGetActiveUniform"),
    GL.GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH: (GL.GL_ACTIVE_UNIFORM_BLOCKS, "glGetActiveUniformBlockName"),
    GL.GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH: (GL.GL_TRANSFORM_FEEDBACK_VARYINGS, "glGetTransformFeedbackVarying"),
}


class Described(NamedTuple):
    name: bytes
    size: int
    type: int


def translation(gl: Context, program: int) -> Any:
    """The linked program, if its names are not as written."""
    linked = gl.shared.shaders.linked.get(program)
    return linked if linked is not None and linked.translated else None


def name_in_driver(gl: Context, program: int, name: str, is_recorded: bool = False) -> bytes:
    if not (linked := translation(gl, program)):
        return name.encode()
    return (linked.recorded.get(name, name) if is_recorded else to_driver(name)).encode()


def name_in_program(gl: Context, program: int, name: bytes) -> bytes:
    if not (linked := translation(gl, program)):
        return name
    text = name.decode()
    return next((own for own, it in linked.recorded.items() if it == text), to_program(text)).encode()


def type_in_program(gl: Context, program: int, name: bytes, type: int) -> int:
    """Of the uniform that the program calls so."""
    linked = translation(gl, program)
    if not (linked and linked.declared_types):
        return type
    location = gl.driver.glGetUniformLocation(program, name_in_driver(gl, program, name.decode()))
    return linked.declared_types.get(location) or type


def describe(gl: Context, function: str, program: int, *which: int) -> Described:
    """Ask a function of the driver's that gives a name. One that ends in "Name" gives no size or type."""
    text, size, type = ctypes.create_string_buffer(_LONGEST_NAME), ctypes.c_int(), ctypes.c_uint()
    more = () if function.endswith("Name") else (ctypes.byref(size), ctypes.byref(type))
    getattr(gl.driver, function)(program, *which, len(text), None, *more, text)
    gl.driver.check()
    name = name_in_program(gl, program, text.value)
    is_uniform = function == "glGetActiveUniform"
    return Described(name, size.value, type_in_program(gl, program, name, type.value) if is_uniform else type.value)


def longest_name(gl: Context, program: int, pname: int) -> int | None:
    """glGetProgramiv's answer, if that is the question and the driver's would differ."""
    if pname not in _LISTS or not translation(gl, program):
        return None
    count, function = _LISTS[pname]
    indices = range(gl.driver.ask("glGetProgramiv", program, count))
    return max((len(describe(gl, function, program, index).name) + 1 for index in indices), default=0)
