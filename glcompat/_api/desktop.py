"""Buffer and query calls of GL 1.5 that ES lacks."""

from __future__ import annotations

from functools import partial

import numpy as np
from OpenGL import GL

from glcompat._api import buffer_target, buffers
from glcompat._api.commands import FORWARDED, REFUSED_ON_ES, command
from glcompat._api.kinds import ENUM, INT, MEMORY, SIZE, UINT, Output
from glcompat._api.memory import Memory
from glcompat._api.object_names import QUERIES
from glcompat._context.context import Context
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, Unsupported, require

_ACCESS = {GL.GL_READ_ONLY: GL.GL_MAP_READ_BIT, GL.GL_WRITE_ONLY: GL.GL_MAP_WRITE_BIT}
_ACCESS[GL.GL_READ_WRITE] = GL.GL_MAP_READ_BIT | GL.GL_MAP_WRITE_BIT

FORWARDED.update(("glBeginQuery", "glEndQuery", "glGetQueryiv"))
REFUSED_ON_ES["glBeginQuery"] = "OpenGL ES 3.0 cannot count samples (GL_SAMPLES_PASSED; other targets work)"


def _buffer_size(gl: Context, target: int) -> int:
    size = gl.driver.ask("glGetBufferParameteriv", target, GL.GL_BUFFER_SIZE)
    gl.driver.check()
    return size


@command(ENUM, ENUM, listed=False)
def glMapBuffer(gl: Context, target: int, access: int) -> int | None:
    if buffer_target.is_missing(gl, (target,)):
        return buffer_target.call(gl, partial(glMapBuffer, gl), (target,), access)
    require(access in _ACCESS)
    address = gl.driver.glMapBufferRange(target, 0, _buffer_size(gl, target), _ACCESS[access])
    gl.driver.check()
    return address


@command(ENUM, SIZE, SIZE, MEMORY, listed=False)
def glGetBufferSubData(gl: Context, target: int, offset: int, size: int, data: Memory) -> np.ndarray:
    if buffer_target.is_missing(gl, (target,)):
        return buffer_target.call(gl, partial(glGetBufferSubData, gl), (target,), offset, size, data)
    gl.flush()
    require(offset >= 0 and 0 <= size <= _buffer_size(gl, target) - offset, INVALID_VALUE)
    require(not gl.driver.ask("glGetBufferParameteriv", target, GL.GL_BUFFER_MAPPED), INVALID_OPERATION)
    memory = data.writable(size)
    buffers.copy_out(gl, target, offset, memory)
    return memory


@command(ENUM, UINT)
def glBeginQuery(gl: Context, target: int, id: int) -> None:
    if target == GL.GL_SAMPLES_PASSED and not gl.driver.has.sample_counts:
        raise Unsupported(f"glBeginQuery is not supported here: {REFUSED_ON_ES['glBeginQuery']}; use the core api")
    gl.flush()
    gl.driver.glBeginQuery(target, id)
    gl.driver.check()


@command(ENUM)
def glEndQuery(gl: Context, target: int) -> None:
    gl.flush()
    gl.driver.glEndQuery(target)
    gl.driver.check()


@command(ENUM, ENUM, Output(INT), listed=False)
def glGetQueryiv(gl: Context, target: int, pname: int) -> np.ndarray:
    """Where nothing can be counted, a counter has no bits, which is GL's way of saying so."""
    if target == GL.GL_SAMPLES_PASSED and not gl.driver.has.sample_counts:
        require(pname in (GL.GL_QUERY_COUNTER_BITS, GL.GL_CURRENT_QUERY))
        return np.zeros(1, np.int32)
    value = gl.driver.ask("glGetQueryiv", target, pname)
    gl.driver.check()
    return np.array([QUERIES.in_program(gl, value) if pname == GL.GL_CURRENT_QUERY else value], np.int32)


@command(UINT, ENUM, Output(INT), listed=False)
def glGetQueryObjectiv(gl: Context, id: int, pname: int) -> np.ndarray:
    value = gl.driver.ask("glGetQueryObjectuiv", id, pname)
    gl.driver.check()
    return np.array([value if value >= 0 else 2**31 - 1], np.int32)
