"""What a call that goes straight to the driver means for the pending batch. Unless it is listed here, it ends it."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from typing import Any

from OpenGL import GL

from glcompat._api import arrays
from glcompat._batch.recorder import NOTHING
from glcompat._context.context import Context
from glcompat._errors import Fault

# Queries, but not those of pixels, and calls on objects that no pending command can be using.
_HARMLESS = re.compile(
    r"gl(Get(?!\w*(Image|Pixels|BufferSubData))|Is[A-Z]|Gen(?!erate)|Create|CheckFramebufferStatus|ShaderSource"
    r"|BindRenderbuffer|DeleteQueries|BindBuffer$|ObjectLabel|(Push|Pop)DebugGroup|DebugMessage)"
)
# Most of what is pending has its own copy of its vertices.
_OF_BUFFERS = re.compile(r"gl(Buffer(Sub)?Data|DeleteBuffers|MapBufferRange|UnmapBuffer|FlushMappedBufferRange)$")
_PER_DRAW_BUFFER = re.compile(r"gl(Enablei|Disablei|ColorMaski|Blend\w+i|\w+Indexed(f|v|fv)?|\w+Array(v))(ARB|EXT)?$")
_BYTES_PER_UNIFORM_CALL = 128
UNIFORM_CALL = re.compile(r"glUniform(Matrix)?([1-4])(?:x([2-4]))?(f|i|ui)(v)?")


def _nothing(gl: Context) -> None:
    pass


def _before_buffer_call(gl: Context) -> None:
    batch = gl.batch
    if batch.vertex_arrays or (batch.uniform_logs and any(it.reads_buffers for it in batch.uniform_logs)):
        gl.flush()


def _before_deleting_vertex_arrays(gl: Context) -> None:
    if gl.batch.vertex_arrays:
        gl.flush()
    arrays.forget_binding(gl)


def _before_indexed_call(gl: Context) -> None:
    gl.flush()
    gl.can_rewind = False


@functools.cache
def preparation(name: str) -> Callable[[Context], None]:
    """What a binding calls before it passes that function on."""
    if _HARMLESS.match(name) or name == "glUseProgram":
        return _nothing
    if _OF_BUFFERS.match(name):
        return _before_buffer_call
    if name in ("glBindVertexArray", "glDeleteVertexArrays"):
        return arrays.forget_binding if name == "glBindVertexArray" else _before_deleting_vertex_arrays
    return _before_indexed_call if _PER_DRAW_BUFFER.match(name) else Context.flush


@functools.cache
def is_always_prepared(name: str) -> bool:
    """Whether a binding must prepare for it even when nothing is pending."""
    return bool(_PER_DRAW_BUFFER.match(name))


def program_changed(gl: Context, name: Any = None) -> None:
    """Call after glUseProgram, with the program's name if the call is known to have worked."""
    if gl.batch.is_open:
        linked = gl.shared.shaders.linked
        gl.use_program(linked.get(gl.driver.integer(GL.GL_CURRENT_PROGRAM) if name is None else name))


def is_logging_uniforms(gl: Context) -> bool:
    """Whether what is pending needs to know of a glUniform call. A binding that cannot describe one flushes instead."""
    return gl.program in gl.batch.uniform_logs


def set_uniform(gl: Context, function: str, location: int, arguments: tuple) -> None:
    """Make a glUniform call, given as its array form with the values in bytes."""
    driver, batch = gl.driver, gl.batch
    send, log = getattr(driver, function), batch.uniform_logs.get(gl.program)
    send(location, *arguments)
    if code := driver.glGetError():
        if log is not None:
            gl.flush()  # the error may be an older one, left by C code, so the next batch reads the uniforms back
        raise Fault(code)
    if log is not None and log.note(send, location, arguments, "1iv" in function):
        batch.limit -= _BYTES_PER_UNIFORM_CALL + len(arguments[-1])
        batch.ready_for, batch.state = NOTHING, None
