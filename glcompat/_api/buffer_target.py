"""GL_TEXTURE_BUFFER as a place to bind a buffer. Where the driver lacks it, each call borrows a copy target."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from OpenGL import GL

from glcompat._api import watching
from glcompat._api.object_names import BEFORE_DELETION, BUFFERS
from glcompat._api.queries import COMPUTED
from glcompat._context.context import Context

TARGET = int(GL.GL_TEXTURE_BUFFER)
_WITH_ONE_TARGET = """
glBindBuffer glBufferData glBufferSubData glMapBufferRange glFlushMappedBufferRange glUnmapBuffer
glGetBufferParameteriv glGetBufferParameteri64v glGetBufferPointerv
"""
CALLS = dict.fromkeys(_WITH_ONE_TARGET.split(), 1) | {"glCopyBufferSubData": 2}
"""The passed-through calls that a binding makes by `call`, and how many targets their arguments begin with."""


class _Binding:
    buffer = 0


def is_missing(gl: Context, targets: tuple[Any, ...]) -> bool:
    return TARGET in targets and not gl.driver.has.buffer_textures


def call(gl: Context, function: Callable[..., Any], targets: tuple[Any, ...], *rest: Any) -> Any:
    """`function(*targets, *rest)`."""
    if not is_missing(gl, targets):
        return function(*targets, *rest)
    watching.watch(watching.TEXTURE_BUFFERS)
    driver, binding = gl.driver, gl.parts[_Binding]
    spare = GL.GL_COPY_READ_BUFFER if GL.GL_COPY_WRITE_BUFFER in targets else GL.GL_COPY_WRITE_BUFFER
    found = driver.integer(spare)
    # Another context may have deleted it, and ES would then make a new one.
    driver.glBindBuffer(spare, binding.buffer if driver.glIsBuffer(binding.buffer) else 0)
    try:
        return function(*[spare if target == TARGET else target for target in targets], *rest)
    finally:
        binding.buffer = driver.integer(spare)
        driver.glBindBuffer(spare, found)


def _unbind(gl: Context, doomed: list[int]) -> None:
    if _Binding in gl.parts and gl.parts[_Binding].buffer in doomed:
        gl.parts[_Binding].buffer = 0


def _bound(gl: Context) -> int:
    name = gl.driver.integer(TARGET) if gl.driver.has.buffer_textures else gl.parts[_Binding].buffer
    return BUFFERS.in_program(gl, name)


BEFORE_DELETION[BUFFERS].append(_unbind)
COMPUTED[TARGET] = _bound
