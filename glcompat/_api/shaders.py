"""Building the application's shaders and programs, and the queries that would show the translation.

All else about them, glUseProgram and glUniform* included, is passed through.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from OpenGL import GL

from glcompat._api import watching
from glcompat._api.commands import command, declare
from glcompat._api.kinds import ENUM, INT, MEMORY, UINT, Output
from glcompat._api.memory import Memory
from glcompat._api.shader_variables import longest_name
from glcompat._context.context import Context
from glcompat._driver.guest import Guest
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, Unsupported, require
from glcompat._glsl.names import to_program


class _Deletion:
    """A program deleted while in use. The driver is told later, as it would drop it when we borrow the binding."""

    program = 0


def check_name(gl: Context, name: int, is_program: bool) -> None:
    kinds = bool(gl.driver.glIsShader(name)), bool(gl.driver.glIsProgram(name))
    require(kinds[is_program], INVALID_OPERATION if any(kinds) else INVALID_VALUE)


def _sweep(gl: Context) -> None:
    """Forget the deleted objects that have since ceased to exist."""
    driver, objects, deletion = gl.driver, gl.shared.shaders, gl.parts[_Deletion]
    if deletion.program and deletion.program != driver.integer(GL.GL_CURRENT_PROGRAM):
        if driver.glIsProgram(deletion.program):
            driver.glDeleteProgram(deletion.program)
        objects.doomed.add(deletion.program)
        deletion.program = 0
    while gone := [name for name in objects.doomed if not (driver.glIsShader(name) or driver.glIsProgram(name))]:
        for name in gone:
            for holder in _overflow(gl, name).values():
                driver.glDeleteProgram(holder)
            objects.forget(name)


def finish_deletion(gl: Context) -> bool:
    """Call after glUseProgram. Returns whether a deleted program is still in use."""
    deletion = gl.parts[_Deletion]
    if deletion.program and deletion.program != gl.driver.integer(GL.GL_CURRENT_PROGRAM):
        gl.flush()
        _sweep(gl)
    return bool(deletion.program)


@command(ENUM, listed=False)
def glCreateShader(gl: Context, type: int) -> int:
    if type == GL.GL_GEOMETRY_SHADER and not gl.driver.has.geometry_shaders:
        raise Unsupported(
            "glCreateShader: a geometry shader needs a core context, ES 3.2, or ES 3.1 with GL_EXT_geometry_shader or"
            f" GL_OES_geometry_shader, and this is {gl.driver.version_string.decode()}"
        )
    shader = gl.driver.glCreateShader(type)
    gl.driver.check()
    return shader


@command(UINT, listed=False)
def glCompileShader(gl: Context, shader: int) -> None:
    from glcompat._render.user.building import compile_shader

    check_name(gl, shader, is_program=False)
    compile_shader(gl.driver, gl.shared.shaders, shader)
    gl.driver.check()


@command(UINT, listed=False)
def glLinkProgram(gl: Context, program: int) -> None:
    from glcompat._render.user.building import link_program

    check_name(gl, program, is_program=True)
    gl.flush()
    gl.invalidate()
    _sweep(gl)
    link_program(gl.driver, gl.shared.shaders, program)
    gl.driver.check()


def _overflow(gl: Context, program: int) -> dict[int, int]:
    settings = gl.shared.shaders.settings.get(program)
    return settings.overflow if settings else {}


@command(UINT, UINT, listed=False)
def glAttachShader(gl: Context, program: int, shader: int) -> None:
    driver = gl.driver
    check_name(gl, program, is_program=True)
    check_name(gl, shader, is_program=False)
    attached = attached_to(gl, program)
    require(shader not in attached, INVALID_OPERATION)
    kind, *others = (driver.ask("glGetShaderiv", name, GL.GL_SHADER_TYPE) for name in (shader, *attached))
    holder = program
    if kind in others and not driver.has.several_shaders_per_stage:
        holder = gl.shared.shaders.settings_of(program).overflow[shader] = driver.glCreateProgram()
    driver.glAttachShader(holder, shader)


@command(UINT, UINT, listed=False)
def glDetachShader(gl: Context, program: int, shader: int) -> None:
    if holder := _overflow(gl, program).pop(shader, None):
        gl.driver.glDeleteProgram(holder)
    else:
        gl.driver.glDetachShader(program, shader)
    gl.driver.check()
    _sweep(gl)


def _delete(gl: Context, function: Callable[[int], None], name: int) -> None:
    function(name)
    gl.driver.check()
    gl.shared.shaders.doomed.add(name)
    _sweep(gl)


@command(UINT, listed=False)
def glDeleteShader(gl: Context, shader: int) -> None:
    _delete(gl, gl.driver.glDeleteShader, shader)


@command(UINT, listed=False)
def glDeleteProgram(gl: Context, program: int) -> None:
    if gl.batch.uniform_logs:
        gl.flush()
    if program and program == gl.driver.integer(GL.GL_CURRENT_PROGRAM):
        _sweep(gl)
        gl.parts[_Deletion].program = program
        watching.watch(watching.PROGRAMS)
    else:
        _delete(gl, gl.driver.glDeleteProgram, program)


@command(UINT, listed=False)
def glIsProgram(gl: Context, program: int) -> int:
    finish_deletion(gl)
    _sweep(gl)
    return gl.driver.glIsProgram(program)


@command(UINT, listed=False)
def glValidateProgram(gl: Context, program: int) -> None:
    """macOS fails any program while no vertex array object is bound, and PyOpenGL's compileProgram then raises."""
    with Guest(gl.driver) as guest:
        guest.bind_vertex_array(gl.driver.integer(GL.GL_VERTEX_ARRAY_BINDING) or gl.marker)
        gl.driver.glValidateProgram(program)
    gl.driver.check()


def attached_to(gl: Context, program: int) -> list[int]:
    from glcompat._render.user.building import attached_shaders

    check_name(gl, program, is_program=True)
    return attached_shaders(gl.driver, program) + list(_overflow(gl, program))


def write_count(count: int, destination: Memory) -> None:
    if not destination.is_null:
        destination.writable(4).view(np.int32)[0] = count


@command(UINT, INT, MEMORY, MEMORY, listed=False)
def glGetAttachedShaders(gl: Context, program: int, maxCount: int, count: Memory, shaders: Memory) -> None:
    require(maxCount >= 0, INVALID_VALUE)
    if names := attached_to(gl, program)[:maxCount]:
        shaders.writable(4 * len(names)).view(np.uint32)[:] = names
    write_count(len(names), count)


def info_log(gl: Context, name: int, is_program: bool) -> bytes:
    from glcompat._render.user.building import driver_log

    check_name(gl, name, is_program)
    log = gl.shared.shaders.logs.get(name) or driver_log(gl.driver, name, "Program" if is_program else "Shader")
    return to_program(log).encode()


def write_text(text: bytes, size: int, length: Memory, destination: Memory) -> None:
    require(size >= 0, INVALID_VALUE)
    text = text[: max(size - 1, 0)]
    if size:
        destination.writable(len(text) + 1)[:] = np.frombuffer(text + b"\0", np.uint8)
    write_count(len(text), length)


def _declare_log(name: str, is_program: bool) -> None:
    def get(gl: Context, obj: int, bufSize: int, length: Memory, infoLog: Memory) -> None:
        write_text(info_log(gl, obj, is_program), bufSize, length, infoLog)

    declare(name, get, UINT, INT, MEMORY, MEMORY, listed=False)


_declare_log("glGetShaderInfoLog", is_program=False)
_declare_log("glGetProgramInfoLog", is_program=True)


def own_parameter(gl: Context, name: int, pname: int, is_program: bool) -> int | None:
    """The answer, where it is not the driver's."""
    if pname == GL.GL_INFO_LOG_LENGTH:
        length = len(info_log(gl, name, is_program))
        return length + bool(length)
    if is_program and pname == GL.GL_LINK_STATUS and name in gl.shared.shaders.logs:
        return 0
    if is_program and pname == GL.GL_DELETE_STATUS and name and name == gl.parts[_Deletion].program:
        return 1
    if is_program and pname == GL.GL_ATTACHED_SHADERS:
        return len(attached_to(gl, name))
    return longest_name(gl, name, pname) if is_program else None


def parameter(gl: Context, name: int, pname: int, is_program: bool) -> int:
    value = own_parameter(gl, name, pname, is_program)
    if value is None:
        value = gl.driver.ask("glGetProgramiv" if is_program else "glGetShaderiv", name, pname)
        gl.driver.check()
    return value


def _declare_parameter(name: str, is_program: bool) -> None:
    def get(gl: Context, obj: int, pname: int) -> np.ndarray:
        return np.array([parameter(gl, obj, pname, is_program)], np.int32)

    declare(name, get, UINT, ENUM, Output(INT), listed=False)


_declare_parameter("glGetShaderiv", is_program=False)
_declare_parameter("glGetProgramiv", is_program=True)
