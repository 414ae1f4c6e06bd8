"""GL_ARB_shader_objects: the calls whose names or meanings changed on the way into GL 2.0."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from glcompat._api import passed_through, shaders
from glcompat._api.commands import command, declare
from glcompat._api.kinds import ENUM, FLOAT, INT, MEMORY, UINT, Output, Scalar
from glcompat._api.memory import Memory
from glcompat._context.context import Context
from glcompat._errors import INVALID_VALUE, require

_PROGRAM_OBJECT, _SHADER_OBJECT, _OBJECT_TYPE = 0x8B40, 0x8B48, 0x8B4E

declare("glAttachObjectARB", shaders.glAttachShader, UINT, UINT, listed=False)
declare("glDetachObjectARB", shaders.glDetachShader, UINT, UINT, listed=False)
declare("glGetAttachedObjectsARB", shaders.glGetAttachedShaders, UINT, INT, MEMORY, MEMORY, listed=False)


def _is_program(gl: Context, obj: int) -> bool:
    is_program = bool(gl.driver.glIsProgram(obj))
    require(is_program or gl.driver.glIsShader(obj), INVALID_VALUE)
    return is_program


@command(listed=False)
def glCreateProgramObjectARB(gl: Context) -> int:
    return gl.driver.glCreateProgram()


@command(ENUM, listed=False)
def glCreateShaderObjectARB(gl: Context, shaderType: int) -> int:
    return shaders.glCreateShader(gl, shaderType)


@command(UINT)
def glUseProgramObjectARB(gl: Context, programObj: int) -> None:
    gl.driver.glUseProgram(programObj)
    gl.driver.check()
    passed_through.program_changed(gl, programObj)
    shaders.finish_deletion(gl)


@command(UINT, listed=False)
def glDeleteObjectARB(gl: Context, obj: int) -> None:
    if gl.driver.glIsProgram(obj):
        shaders.glDeleteProgram(gl, obj)
    elif gl.driver.glIsShader(obj):
        shaders.glDeleteShader(gl, obj)


@command(ENUM, listed=False)
def glGetHandleARB(gl: Context, pname: int) -> int:
    require(pname == _PROGRAM_OBJECT)
    return gl.driver.integer(GL.GL_CURRENT_PROGRAM)


def info_log(gl: Context, obj: int) -> bytes:
    return shaders.info_log(gl, obj, _is_program(gl, obj))


@command(UINT, INT, MEMORY, MEMORY, listed=False)
def glGetInfoLogARB(gl: Context, obj: int, maxLength: int, length: Memory, infoLog: Memory) -> None:
    shaders.write_text(info_log(gl, obj), maxLength, length, infoLog)


def _parameter(gl: Context, obj: int, pname: int) -> int:
    is_program = _is_program(gl, obj)
    if pname == _OBJECT_TYPE:
        return _PROGRAM_OBJECT if is_program else _SHADER_OBJECT
    return shaders.parameter(gl, obj, pname, is_program)


def _declare_parameter(suffix: str, kind: Scalar) -> None:
    def get(gl: Context, obj: int, pname: int) -> np.ndarray:
        return np.array([_parameter(gl, obj, pname)], kind.dtype)

    declare(f"glGetObjectParameter{suffix}vARB", get, UINT, ENUM, Output(kind), listed=False)


_declare_parameter("i", INT)
_declare_parameter("f", FLOAT)
