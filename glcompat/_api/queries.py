"""glGetBooleanv and its kin, and glGetError."""

from __future__ import annotations

import ctypes
from array import array
from collections.abc import Callable
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api.commands import command, declare
from glcompat._api.kinds import BOOLEAN, DOUBLE, ENUM, FLOAT, INT, Output, Scalar
from glcompat._api.parameters import converted
from glcompat._context.context import Context
from glcompat._driver import framebuffer
from glcompat._driver.functions import Driver
from glcompat._errors import INVALID_OPERATION, require
from glcompat._state.matrices import Matrix
from glcompat._state.slots import TEXTURE_UNITS
from glcompat._state.variables import DRIVER, PER_UNIT, VARIABLES

COMPUTED: dict[int, Callable[[Context], Any]] = {}
"""The queries that are not plain variables. Each subject adds its own."""
MATRICES: dict[int, Callable[[Context], Any]] = {}

_GETTERS = {BOOLEAN: "glGetBooleanv", INT: "glGetIntegerv", FLOAT: "glGetFloatv", DOUBLE: "glGetDoublev"}
_COUNTED_BY = {
    GL.GL_COMPRESSED_TEXTURE_FORMATS: GL.GL_NUM_COMPRESSED_TEXTURE_FORMATS,
    GL.GL_PROGRAM_BINARY_FORMATS: GL.GL_NUM_PROGRAM_BINARY_FORMATS,
    GL.GL_SHADER_BINARY_FORMATS: GL.GL_NUM_SHADER_BINARY_FORMATS,
}
_LONGEST, _UNWRITTEN = 256, 0xA5
_RGBA_FLOAT_MODE = 0x8820
_lengths: dict[int, int] = {}


class MatricesRead(dict[Matrix, Matrix]):
    """The last few that the program asked for, by their values in single precision.

    The stacks hold doubles. A program that saves a matrix as floats and loads it for a second pass must get the same
    depths again, as it does from a driver that holds floats (GL 2.1, appendix A).
    """

    MOST = 64

    def note(self, matrix: Matrix) -> None:
        self.pop(key := tuple(array("f", matrix)), None)
        if key != matrix:
            self[key] = matrix
            if len(self) > self.MOST:
                del self[next(iter(self))]


def state_key(gl: Context, name: int) -> Any:
    """The key of a variable, which for some depends on the active texture unit."""
    if name not in PER_UNIT:
        return name
    unit = gl.active_unit
    require(unit < TEXTURE_UNITS, INVALID_OPERATION)
    return unit, name


def _query(gl: Context, pname: int, kind: Scalar) -> np.ndarray:
    if pname in MATRICES:
        gl.parts[MatricesRead].note(matrix := MATRICES[pname](gl))
        return converted(matrix, False, kind).reshape(4, 4)
    if pname in COMPUTED:
        return converted(COMPUTED[pname](gl), False, kind)
    key = state_key(gl, pname)
    variable = VARIABLES.get(key)
    if variable is not None and variable.home is not DRIVER:
        return converted(gl.get(key), variable.normalized, kind)
    return _ask_driver(gl, pname, kind)


def _length(driver: Driver, pname: int) -> int:
    """No query tells it, but the driver writes just so many values."""
    if pname in _COUNTED_BY:
        return driver.integer(_COUNTED_BY[pname])
    if pname not in _lengths:
        room = (ctypes.c_ubyte * _LONGEST)(*[_UNWRITTEN] * _LONGEST)
        driver.glGetBooleanv(pname, room)
        driver.check()
        _lengths[pname] = len(bytes(room).rstrip(bytes([_UNWRITTEN])))
    return _lengths[pname]


def _ask_driver(gl: Context, pname: int, kind: Scalar) -> np.ndarray:
    driver = gl.driver
    asked, count = FLOAT if kind is DOUBLE and not driver.has.doubles else kind, _length(driver, pname)
    room = (asked.ctype * (count + _LONGEST))()  # another context's driver may think it longer
    getattr(driver, _GETTERS[asked])(pname, room)
    driver.check()
    return np.frombuffer(room, asked.dtype, count).astype(kind.dtype)


def _declare_query(name: str, kind: Scalar) -> None:
    declare(name, lambda gl, pname: _query(gl, pname, kind), ENUM, Output(kind, "data"), listed=False)


for _kind, _name in _GETTERS.items():
    _declare_query(_name, _kind)


@command(listed=False)
def glGetError(gl: Context) -> int:
    # Ours is the older: queuing an error takes the driver's first.
    code, gl.error = gl.error, 0
    in_driver = gl.driver.glGetError()
    return code or in_driver


def _varying_floats(gl: Context) -> int:
    """The name is deprecated, so a forward-compatible context may refuse it."""
    gl.note(gl.driver.glGetError())
    count = gl.driver.integer(GL.GL_MAX_VARYING_FLOATS)
    return gl.driver.integer(GL.GL_MAX_VERTEX_OUTPUT_COMPONENTS) - 4 if gl.driver.glGetError() else count


def _profile(gl: Context) -> int:
    if gl.driver.has.profiles:
        return gl.driver.integer(GL.GL_CONTEXT_PROFILE_MASK)
    return GL.GL_CONTEXT_COMPATIBILITY_PROFILE_BIT


def _declare_bits(pname: int) -> None:
    COMPUTED[pname] = lambda gl: framebuffer.bits(gl.driver, pname)


for _pname in framebuffer.BIT_QUERIES:
    _declare_bits(_pname)
for _pname in (GL.GL_POINT_SIZE_RANGE, GL.GL_ALIASED_POINT_SIZE_RANGE):
    COMPUTED[_pname] = lambda gl: framebuffer.point_size_range(gl.driver)
COMPUTED[_RGBA_FLOAT_MODE] = lambda gl: not any(framebuffer.COLOR_LEVELS.read(gl.driver))
COMPUTED[GL.GL_MAX_VARYING_FLOATS] = _varying_floats
COMPUTED[GL.GL_BLEND_SRC] = lambda gl: gl.get(GL.GL_BLEND_SRC_RGB)
COMPUTED[GL.GL_BLEND_DST] = lambda gl: gl.get(GL.GL_BLEND_DST_RGB)
COMPUTED[GL.GL_STEREO] = lambda gl: gl.driver.has.front_buffer and gl.driver.integer(GL.GL_STEREO)
COMPUTED[GL.GL_CONTEXT_FLAGS] = lambda gl: gl.driver.has.context_flags and gl.driver.integer(GL.GL_CONTEXT_FLAGS)
COMPUTED[GL.GL_CONTEXT_PROFILE_MASK] = _profile
