"""The calls that take or give the name of a shader variable, which translation may have changed."""

from __future__ import annotations

import ctypes

import numpy as np
from OpenGL import GL

from glcompat._api.commands import command, declare
from glcompat._api.kinds import ENUM, INT, MEMORY, TEXT, UINT, Output
from glcompat._api.memory import Memory
from glcompat._api.shader_variables import describe, name_in_driver, translation, type_in_program
from glcompat._api.shaders import check_name, write_count, write_text
from glcompat._context.context import Context
from glcompat._driver.functions import pointer
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, Unsupported, require
from glcompat._glsl.names import to_driver

_MOST_VALUES = 4096
"""Of one property of a resource."""


def _declare_look_up(function: str) -> None:
    def look_up(gl: Context, program: int, name: str) -> int:
        # A built-in has no location, though its translation has.
        text = name.encode() if name.startswith("gl_") else name_in_driver(gl, program, name)
        location = getattr(gl.driver, function)(program, text)
        gl.driver.check()
        return UINT.cast(location) if function.endswith("BlockIndex") else location

    declare(function, look_up, UINT, TEXT, listed=False)


LOOK_UPS = (
    *("glGetUniformLocation", "glGetAttribLocation", "glGetUniformBlockIndex"),
    *("glGetFragDataLocation", "glGetFragDataIndex"),
)
for _function in LOOK_UPS:
    _declare_look_up(_function)


def _declare_resource_look_up(function: str, gives_index: bool) -> None:
    def look_up(gl: Context, program: int, programInterface: int, name: str) -> int:
        text = name_in_driver(gl, program, name, programInterface == GL.GL_TRANSFORM_FEEDBACK_VARYING)
        ask = getattr(gl.driver, function)
        found = ask(program, programInterface, name.encode())  # a built-in that translation left alone
        if not name.startswith("gl_") or (gives_index and found == -1):
            found = ask(program, programInterface, text)
        gl.driver.check()
        return UINT.cast(found) if gives_index else found

    declare(function, look_up, UINT, ENUM, TEXT, listed=False)


for _suffix in ("Index", "Location", "LocationIndex"):
    _declare_resource_look_up(f"glGetProgramResource{_suffix}", _suffix == "Index")


def _texts(count: int, names: Memory) -> list[str]:
    require(count >= 0, INVALID_VALUE)
    addresses = [it.offset for it in names.pointers(count)] if count else []
    if not all(addresses):
        raise ValueError("one of the names is a null pointer")
    return [ctypes.string_at(address or 0).decode(errors="replace") for address in addresses]


def _pointers(texts: list[bytes]) -> ctypes.Array:
    return (ctypes.c_char_p * len(texts))(*texts)


@command(UINT, INT, MEMORY, Output(UINT, "uniformIndices"), listed=False)
def glGetUniformIndices(gl: Context, program: int, uniformCount: int, uniformNames: Memory) -> np.ndarray:
    names = [name_in_driver(gl, program, name) for name in _texts(uniformCount, uniformNames)]
    indices = np.zeros(uniformCount, np.uint32)
    gl.driver.glGetUniformIndices(program, uniformCount, _pointers(names), pointer(indices))
    gl.driver.check()
    return indices


@command(UINT, INT, MEMORY, ENUM, listed=False)
def glTransformFeedbackVaryings(gl: Context, program: int, count: int, varyings: Memory, bufferMode: int) -> None:
    """The driver is told again at each link, when it is known what it calls them."""
    names = _texts(count, varyings)
    gl.driver.glTransformFeedbackVaryings(program, count, _pointers([it.encode() for it in names]), bufferMode)
    gl.driver.check()
    settings = gl.shared.shaders.settings_of(program)
    settings.recorded, settings.recording_mode = names, bufferMode


def _declare_name(function: str, asked: str, indices: int = 1) -> None:
    def get(gl: Context, program: int, *rest: int | Memory) -> None:
        *which, room, length, name = rest
        write_text(describe(gl, asked, program, *which).name, room, length, name)  # type: ignore[arg-type]

    declare(function, get, UINT, *[UINT] * indices, INT, MEMORY, MEMORY, listed=False)


_declare_name("glGetActiveUniformName", "glGetActiveUniform")  # which ES has
_declare_name("glGetActiveUniformBlockName", "glGetActiveUniformBlockName")
_declare_name("glGetProgramResourceName", "glGetProgramResourceName", indices=2)


def _declare_description(function: str) -> None:
    def get(
        gl: Context, program: int, index: int, bufSize: int, length: Memory, size: Memory, type: Memory, name: Memory
    ) -> None:
        found = describe(gl, function, program, index)
        write_text(found.name, min(bufSize, 0) if name.is_null else bufSize, length, name)
        write_count(found.size, size)
        write_count(found.type, type)

    declare(function, get, UINT, UINT, INT, *[MEMORY] * 4, listed=False)


for _function in ("glGetActiveAttrib", "glGetActiveUniform", "glGetTransformFeedbackVarying"):
    _declare_description(_function)


@command(UINT, INT, MEMORY, ENUM, Output(INT), listed=False)
def glGetActiveUniformsiv(
    gl: Context, program: int, uniformCount: int, uniformIndices: Memory, pname: int
) -> np.ndarray:
    require(uniformCount >= 0, INVALID_VALUE)
    indices = uniformIndices.exactly(UINT, uniformCount, "an array of uniform indices")
    values = np.zeros(uniformCount, np.int32)
    gl.driver.glGetActiveUniformsiv(program, uniformCount, indices.tobytes(), pname, pointer(values))
    gl.driver.check()
    if pname in (GL.GL_UNIFORM_NAME_LENGTH, GL.GL_UNIFORM_TYPE) and translation(gl, program):
        found = [describe(gl, "glGetActiveUniform", program, index) for index in indices.tolist()]
        values[:] = [it.type if pname == GL.GL_UNIFORM_TYPE else len(it.name) + 1 for it in found]
    return values


@command(UINT, UINT, ENUM, Output(INT), listed=False)
def glGetActiveUniformBlockiv(gl: Context, program: int, uniformBlockIndex: int, pname: int) -> np.ndarray:
    driver, block = gl.driver, (program, uniformBlockIndex)
    if pname == GL.GL_UNIFORM_BLOCK_NAME_LENGTH:
        return np.array([len(describe(gl, "glGetActiveUniformBlockName", *block).name) + 1], np.int32)
    is_list = pname == GL.GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES
    count = driver.ask("glGetActiveUniformBlockiv", *block, GL.GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS) if is_list else 1
    values = np.zeros(count, np.int32)
    driver.glGetActiveUniformBlockiv(*block, pname, pointer(values))
    driver.check()
    return values


def _property(gl: Context, resource: tuple[int, int, int], name: int) -> list[int]:
    values, count, (program, interface, _) = (ctypes.c_int * _MOST_VALUES)(), ctypes.c_int(), resource
    gl.driver.glGetProgramResourceiv(
        *resource, 1, ctypes.byref(ctypes.c_uint(name)), len(values), ctypes.byref(count), values
    )
    gl.driver.check()
    if name == GL.GL_NAME_LENGTH or (name == GL.GL_TYPE and interface == GL.GL_UNIFORM):
        own = describe(gl, "glGetProgramResourceName", *resource).name
        return [len(own) + 1 if name == GL.GL_NAME_LENGTH else type_in_program(gl, program, own, values[0])]
    return values[: count.value]


@command(UINT, ENUM, UINT, INT, MEMORY, INT, MEMORY, MEMORY, listed=False)
def glGetProgramResourceiv(
    gl: Context,
    program: int,
    programInterface: int,
    index: int,
    propCount: int,
    props: Memory,
    count: int,
    length: Memory,
    params: Memory,
) -> None:
    require(propCount > 0 and count >= 0, INVALID_VALUE)
    names = props.exactly(ENUM, propCount, "an array of properties").tolist()
    if values := [it for name in names for it in _property(gl, (program, programInterface, index), name)][:count]:
        params.writable(4 * len(values)).view(np.int32)[:] = values
    write_count(len(values), length)


@command(UINT, ENUM, ENUM, Output(INT), listed=False)
def glGetProgramInterfaceiv(gl: Context, program: int, programInterface: int, pname: int) -> np.ndarray:
    question = "glGetProgramInterfaceiv", program, programInterface
    value = gl.driver.ask(*question, pname)
    gl.driver.check()
    if value and pname == GL.GL_MAX_NAME_LENGTH and translation(gl, program):
        indices = range(gl.driver.ask(*question, GL.GL_ACTIVE_RESOURCES))
        value = max(_property(gl, (program, programInterface, index), GL.GL_NAME_LENGTH)[0] for index in indices)
    return np.array([value], np.int32)


@command(UINT, UINT, TEXT, listed=False)
def glBindAttribLocation(gl: Context, program: int, index: int, name: str) -> None:
    # Whether the program will be translated is not known until it is linked.
    for spelling in dict.fromkeys((name, to_driver(name))):
        gl.driver.glBindAttribLocation(program, index, spelling.encode())
        gl.driver.check()
    gl.shared.shaders.settings_of(program).attributes[to_driver(name)] = index


@command(UINT, UINT, UINT, TEXT, listed=False)
def glBindFragDataLocationIndexed(gl: Context, program: int, colorNumber: int, index: int, name: str) -> None:
    check_name(gl, program, is_program=True)
    require(not name.startswith("gl_"), INVALID_OPERATION)
    require(index <= 1, INVALID_VALUE)
    if index and not gl.driver.has.dual_source:
        raise Unsupported("glBindFragDataLocationIndexed: on ES, index 1 needs GL_EXT_blend_func_extended")
    most = gl.driver.integer(GL.GL_MAX_DUAL_SOURCE_DRAW_BUFFERS if index else GL.GL_MAX_DRAW_BUFFERS)
    require(colorNumber < most, INVALID_VALUE)
    if gl.driver.has.output_binding:
        gl.driver.glBindFragDataLocationIndexed(program, colorNumber, index, name.encode())
    settings, output = gl.shared.shaders.settings_of(program), to_driver(name).removesuffix("[0]")
    settings.outputs[output] = colorNumber
    (settings.second_sources.add if index else settings.second_sources.discard)(output)


@command(UINT, UINT, TEXT, listed=False)
def glBindFragDataLocation(gl: Context, program: int, color: int, name: str) -> None:
    glBindFragDataLocationIndexed(gl, program, color, 0, name)
