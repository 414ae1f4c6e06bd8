"""A linked program, and its uniforms, each uploaded only when its value changes."""

from __future__ import annotations

import ctypes
from array import array
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from OpenGL import GL

from glcompat._driver.functions import Driver

Getter = Callable[[Any], tuple]

# The function, the numbers in one element, and their array type code. Any other type is a sampler or an int.
_SETTERS = {
    GL.GL_FLOAT: ("glUniform1fv", 1, "f"),
    GL.GL_FLOAT_VEC2: ("glUniform2fv", 2, "f"),
    GL.GL_FLOAT_VEC3: ("glUniform3fv", 3, "f"),
    GL.GL_FLOAT_VEC4: ("glUniform4fv", 4, "f"),
    GL.GL_FLOAT_MAT3: ("glUniformMatrix3fv", 9, "f"),
    GL.GL_FLOAT_MAT4: ("glUniformMatrix4fv", 16, "f"),
}


class ShaderError(RuntimeError):
    """The driver refused a program; the argument is its log."""


class ActiveUniform(NamedTuple):
    name: str
    location: int
    type: int
    size: int


def link(driver: Driver, vertex: str, fragment: str, before_link: Callable[[int], None] | None = None) -> int:
    """The compiler's remarks on our shaders are kept out of the program's debug output."""
    if "GL_KHR_debug" not in driver.extensions or not driver.glIsEnabled(GL.GL_DEBUG_OUTPUT):
        return _link(driver, vertex, fragment, before_link)
    driver.glDisable(GL.GL_DEBUG_OUTPUT)
    try:
        return _link(driver, vertex, fragment, before_link)
    finally:
        driver.glEnable(GL.GL_DEBUG_OUTPUT)


def _link(driver: Driver, vertex: str, fragment: str, before_link: Callable[[int], None] | None) -> int:
    program = driver.glCreateProgram()
    log, problems = ctypes.create_string_buffer(8192), b""
    shaders = driver.glCreateShader(GL.GL_VERTEX_SHADER), driver.glCreateShader(GL.GL_FRAGMENT_SHADER)
    for shader, source in zip(shaders, (vertex, fragment), strict=True):
        driver.glShaderSource(shader, 1, ctypes.byref(ctypes.c_char_p(source.encode())), None)
        driver.glCompileShader(shader)
        driver.glAttachShader(program, shader)
    if before_link:
        before_link(program)
    driver.glLinkProgram(program)
    linked = driver.ask("glGetProgramiv", program, GL.GL_LINK_STATUS)
    for shader in shaders:
        if not linked:
            driver.glGetShaderInfoLog(shader, len(log), None, log)
            problems += log.value
        driver.glDetachShader(program, shader)
        driver.glDeleteShader(shader)
    if not linked:
        driver.glGetProgramInfoLog(program, len(log), None, log)
        driver.glDeleteProgram(program)
        raise ShaderError((problems + log.value).decode(errors="replace"))
    return program


def active_uniforms(driver: Driver, program: int) -> Iterator[ActiveUniform]:
    """An array's name is given without its final [0]."""
    name, size, kind = ctypes.create_string_buffer(1024), ctypes.c_int(), ctypes.c_uint()
    for index in range(driver.ask("glGetProgramiv", program, GL.GL_ACTIVE_UNIFORMS)):
        driver.glGetActiveUniform(program, index, len(name), None, ctypes.byref(size), ctypes.byref(kind), name)
        location = driver.glGetUniformLocation(program, name.value)
        yield ActiveUniform(name.value.decode().removesuffix("[0]"), location, kind.value, size.value)


def _setter(driver: Driver, uniform: ActiveUniform) -> Callable[[tuple], None]:
    name, width, code = _SETTERS.get(uniform.type, ("glUniform1iv", 1, "i"))
    function, transpose = getattr(driver, name), (False,) * (width > 4)
    location, size = uniform.location, uniform.size
    return lambda value: function(location, min(size, len(value) // width), *transpose, array(code, value).tobytes())


class Program:
    def __init__(self, driver: Driver, name: int, getter_for: Callable[[str], Getter | None]) -> None:
        """`getter_for` says where a uniform's value comes from; one that it does not know is left to `set`."""
        self.name = name
        self.turn = 1
        self._setters: dict[str, Callable[[tuple], None]] = {}
        self._values: dict[str, tuple] = {}
        self._getters: list[tuple[str, Getter]] = []
        for uniform in active_uniforms(driver, name):
            self._setters[uniform.name] = _setter(driver, uniform)
            self._values[uniform.name] = ()
            if getter := getter_for(uniform.name):
                self._getters.append((uniform.name, getter))
        self._per_mesh = [pair for pair in self._getters if pair[0].startswith(("glc_Pose", "glc_Slot"))]

    def set(self, name: str, value: tuple) -> None:
        """Set a uniform, if the program has it, to a flat tuple. The program must be in use."""
        if self._values.get(name, value) != value:
            self._values[name] = value
            self._setters[name](value)

    def refresh(self, draw: Any, only_per_mesh: bool = False) -> None:
        values = self._values
        for name, getter in self._per_mesh if only_per_mesh else self._getters:
            value = getter(draw)
            if value != values[name]:
                values[name] = value
                self._setters[name](value)
