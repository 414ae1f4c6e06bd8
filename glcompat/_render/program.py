"""A linked program, and its uniforms, each uploaded only when its value changes."""

from __future__ import annotations

import ctypes
import functools
import struct
from array import array
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from OpenGL import GL

from glcompat._driver.functions import Driver
from glcompat._driver.guest import Guest
from glcompat._geometry.mesh import Pose
from glcompat._state.slots import SLOT_COUNT, Vector
from glcompat._state.textures import Sampling
from glcompat._state.values import Values


class Sources(NamedTuple):
    """What uniforms' values come from."""

    state: Values
    samplings: dict[int, Sampling]
    """By unit."""
    pose: Pose
    values: list[Vector]
    guest: Guest


Getter = Callable[[Sources], tuple]

# The function, the numbers in one element, and their array type code. Any other type is a sampler or an int.
_SETTERS = {
    GL.GL_FLOAT: ("glUniform1fv", 1, "f"),
    GL.GL_FLOAT_VEC2: ("glUniform2fv", 2, "f"),
    GL.GL_FLOAT_VEC3: ("glUniform3fv", 3, "f"),
    GL.GL_FLOAT_VEC4: ("glUniform4fv", 4, "f"),
    GL.GL_FLOAT_MAT3: ("glUniformMatrix3fv", 9, "f"),
    GL.GL_FLOAT_MAT4: ("glUniformMatrix4fv", 16, "f"),
}
_pack_vector = struct.Struct("4f").pack
_TURNS = array("f", [1]).tobytes(), array("f", [2]).tobytes()


class ShaderError(RuntimeError):
    """The driver refused a program; the argument is its log."""


class ActiveUniform(NamedTuple):
    name: str
    location: int
    type: int
    size: int


def link(driver: Driver, vertex: str, fragment: str, before_link: Callable[[int], None] | None = None) -> int:
    """The compiler's remarks on our shaders are kept out of the program's debug output."""
    if not driver.has.debug_output or not driver.glIsEnabled(GL.GL_DEBUG_OUTPUT):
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
    """Whatever sets a uniform needs the program to be in use."""

    def __init__(
        self,
        driver: Driver,
        name: int,
        getter_for: Callable[[str], tuple[Getter | None, bool]] = lambda _: (None, False),
        pose_rows: int = 0,
    ) -> None:
        """`getter_for` says where a uniform's value comes from; one that it does not know is left to `set`."""
        self.name, self.pose_rows = name, pose_rows
        uniforms = {uniform.name: uniform for uniform in active_uniforms(driver, name)}
        self._setters = {name: _setter(driver, uniform) for name, uniform in uniforms.items()}
        self._current: dict[str, tuple] = dict.fromkeys(uniforms, ())

        getters = [(name, *getter_for(name)) for name in uniforms]
        self.of_state = [(name, getter) for name, getter, each_draw in getters if getter and not each_draw]
        self.of_draw = [(name, getter) for name, getter, each_draw in getters if getter and each_draw]
        self.reads_winding = "glc_Winding" in uniforms
        self.reads_samplings = any(
            name.startswith(("glc_UnitBorder", "glc_UnitFilters", "glc_UnitBias")) for name in uniforms
        )

        def for_bytes(function: Callable[..., None], name: str, *count: int) -> Any:
            return functools.partial(function, uniforms[name].location, *count) if name in uniforms else None

        self.set_pose = for_bytes(driver.glUniform4fv, "glc_Pose", pose_rows)
        self._set_vertices = for_bytes(driver.glUniform4fv, "glc_InlineVertices")
        self._set_rows = for_bytes(driver.glUniform4iv, "glc_InlineRows")
        self._slots = [
            (int(name[8:]), for_bytes(driver.glUniform4fv, name, 1)) for name in uniforms if name.startswith("glc_Slot")
        ]
        self._set_turn = for_bytes(driver.glUniform1fv, "glc_Turn", 1)

        # What it was last given, so that most draws need compare no more than these.
        self.loaded: object = None
        self.values: list[Any] = [None] * SLOT_COUNT
        self.pose: object = None
        """Within a visit its number, and after a lone draw the pose itself."""
        self.visit = self._turn = 0
        self._vertices = self._rows = b""

    def has(self, name: str) -> bool:
        return name in self._setters

    def set(self, name: str, value: tuple) -> None:
        """Set a uniform, if the program has it, to a flat tuple."""
        if self._current.get(name, value) != value:
            self._current[name] = value
            self._setters[name](value)

    def load(self, uniforms: list[tuple[str, tuple]]) -> None:
        if uniforms != self.loaded:
            for name, value in uniforms:
                self.set(name, value)
        self.loaded = uniforms

    def load_slots(self, values: list[Vector]) -> None:
        before, self.values = self.values, values
        for slot, send in self._slots:
            if values[slot] != before[slot]:
                send(_pack_vector(*values[slot]))

    def load_inline(self, vertices: bytes, rows: bytes) -> None:
        if vertices != self._vertices and self._set_vertices:
            self._vertices = vertices
            self._set_vertices(len(vertices) >> 4, vertices)
        if rows != self._rows and self._set_rows:
            self._rows = rows
            self._set_rows(len(rows) >> 4, rows)

    def begin_visit(self, number: int) -> None:
        """Mesa 22.3 flips gl_FragCoord for the framebuffer that it saw when a fragment uniform last changed."""
        self.visit = number
        if self._set_turn:
            self._turn ^= 1
            self._set_turn(_TURNS[self._turn])
