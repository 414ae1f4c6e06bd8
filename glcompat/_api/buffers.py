"""The contents of the program's buffer objects, where glcompat needs to read them.

Buffers belong to the driver. One that fixed function reads from is copied back once, and the copy then follows the
program's own uploads, so drawing from it needs no further read-back.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api import watching
from glcompat._api.kinds import UBYTE
from glcompat._api.memory import Memory
from glcompat._context.context import Context
from glcompat._driver.functions import pointer
from glcompat._driver.guest import Guest
from glcompat._errors import INVALID_OPERATION, require

_BINDINGS = {
    GL.GL_ARRAY_BUFFER: GL.GL_ARRAY_BUFFER_BINDING,
    GL.GL_ELEMENT_ARRAY_BUFFER: GL.GL_ELEMENT_ARRAY_BUFFER_BINDING,
    GL.GL_PIXEL_PACK_BUFFER: GL.GL_PIXEL_PACK_BUFFER_BINDING,
    GL.GL_PIXEL_UNPACK_BUFFER: GL.GL_PIXEL_UNPACK_BUFFER_BINDING,
    GL.GL_UNIFORM_BUFFER: GL.GL_UNIFORM_BUFFER_BINDING,
    GL.GL_TRANSFORM_FEEDBACK_BUFFER: GL.GL_TRANSFORM_FEEDBACK_BUFFER_BINDING,
    GL.GL_COPY_READ_BUFFER: GL.GL_COPY_READ_BUFFER,
    GL.GL_COPY_WRITE_BUFFER: GL.GL_COPY_WRITE_BUFFER,
}
_OF_VERTICES, _SMALL = (GL.GL_ARRAY_BUFFER, GL.GL_ELEMENT_ARRAY_BUFFER), 1 << 16
_MOST_DRAWS = 8192
WRITE_TO_TARGET = (
    "glUnmapBuffer",
    "glFlushMappedBufferRange",
    "glBufferStorage",
    "glClearBufferData",
    "glClearBufferSubData",
)
"""The passed-through calls after which a binding calls `target_changed` with their first argument."""
WRITE_TO_ANY = (
    "glNamedBufferData",
    "glNamedBufferSubData",
    "glCopyNamedBufferSubData",
    "glUnmapNamedBuffer",
    "glEndTransformFeedback",
    "glMemoryBarrier",
)
"""Those after which it calls `any_changed`."""


class Copy:
    """A buffer's bytes at one time. `on_change` callbacks run when they go out of date."""

    def __init__(self, raw: bytearray, rewritten: bool) -> None:
        self.raw, self.data = raw, np.frombuffer(raw, np.uint8)
        self.rewritten = rewritten
        self.on_change: dict[Any, Callable[[], Any]] = {}
        self._draws: set[int] = set()

    def has_served(self, draw: int) -> bool:
        """Whether it has been asked this before about a draw with that hash."""
        if draw in self._draws:
            return True
        if len(self._draws) >= _MOST_DRAWS:
            self._draws.clear()
        self._draws.add(draw)
        return False


class _Copies(dict[int, Copy]):
    def drop(self, name: int) -> Copy | None:
        copy = self.pop(name, None)
        for callback in list(copy.on_change.values()) if copy and copy.on_change else ():
            callback()
        return copy


def bound(gl: Context, target: int) -> int:
    return gl.driver.integer(_BINDINGS[target])


def _read(gl: Context, name: int, offset: int = 0, size: int | None = None) -> bytearray:
    driver, target = gl.driver, GL.GL_COPY_READ_BUFFER
    require(driver.glIsBuffer(name), INVALID_OPERATION)
    with Guest(driver) as guest:
        guest.bind_buffer(target, name)
        whole = driver.ask("glGetBufferParameteriv", target, GL.GL_BUFFER_SIZE)
        raw = bytearray(whole if size is None else min(size, whole))
        mapped = driver.ask("glGetBufferParameteriv", target, GL.GL_BUFFER_MAPPED)
        require(not mapped and offset >= 0 and offset + (size or 0) <= whole, INVALID_OPERATION)
        copy_out(gl, target, offset, np.frombuffer(raw, np.uint8))
    return raw


def copy_out(gl: Context, target: int, offset: int, data: np.ndarray) -> None:
    """Fill `data` from the buffer bound to `target`, which must be long enough and not mapped."""
    driver = gl.driver
    if driver.has.buffer_reads:
        driver.glGetBufferSubData(target, offset, len(data), pointer(data))
    elif len(data) and (address := driver.glMapBufferRange(target, offset, len(data), GL.GL_MAP_READ_BIT)):
        ctypes.memmove(pointer(data), address, len(data))
        driver.glUnmapBuffer(target)


def contents(gl: Context, name: int) -> Copy:
    copies = gl.shared.parts[_Copies]
    if (copy := copies.get(name)) is None:
        watching.watch(watching.BUFFERS)
        copy = copies[name] = Copy(_read(gl, name), rewritten=False)
    return copy


def changed(gl: Context, name: int) -> None:
    """Note that the driver wrote to a buffer."""
    gl.shared.parts[_Copies].drop(name)


def pixel_source(gl: Context, argument: Memory, size: int) -> np.ndarray | None:
    """The `size` bytes that a pointer argument names, in the unpack buffer or by address; None if it is an array."""
    if name := bound(gl, GL.GL_PIXEL_UNPACK_BUFFER):
        offset = argument.offset
        require(offset is not None, INVALID_OPERATION)
        return np.frombuffer(_read(gl, name, offset or 0, size), np.uint8)
    return argument.read(UBYTE, size).copy() if argument.is_address else None


@contextmanager
def pixel_destination(gl: Context, argument: Memory, size: int) -> Iterator[np.ndarray]:
    """`size` bytes to fill in: of the pack buffer, or else of the argument."""
    name = bound(gl, GL.GL_PIXEL_PACK_BUFFER)
    if not name:
        yield argument.writable(size)
        return
    offset = argument.offset
    require(offset is not None, INVALID_OPERATION)
    data = np.frombuffer(_read(gl, name, offset or 0, size), np.uint8)
    yield data
    gl.driver.glBufferSubData(GL.GL_PIXEL_PACK_BUFFER, offset, size, pointer(data))
    changed(gl, name)


def target_changed(gl: Context, target: int) -> None:
    """Note that the driver wrote to the buffer that is bound there."""
    if target in _BINDINGS:
        changed(gl, bound(gl, target))
    else:
        any_changed(gl)


def any_changed(gl: Context) -> None:
    for name in list(gl.shared.parts[_Copies]):
        changed(gl, name)


def replaced(gl: Context, target: int, data: memoryview | None) -> None:
    """Note a glBufferData from these bytes, or from none."""
    if target not in _BINDINGS:
        return any_changed(gl)
    name, copies = bound(gl, target), gl.shared.parts[_Copies]
    old = copies.get(name)
    # Some programs make a buffer for each draw, and reading one back would make a GPU wait.
    if old is None and not (name and target in _OF_VERTICES and data is not None and len(data) <= _SMALL):
        return None
    size = gl.driver.ask("glGetBufferParameteriv", target, GL.GL_BUFFER_SIZE)
    if data is not None and len(data) < size:
        return changed(gl, name)
    # Many send the same in every frame, and its draws need not be forgotten.
    if old is None or len(old.raw) != size or not (data is None or old.raw.startswith(data[:size])):
        copies.drop(name)
        copies[name] = Copy(bytearray(size if data is None else data[:size]), rewritten=True)


def updated(gl: Context, target: int, offset: int, data: memoryview) -> None:
    """Note a glBufferSubData of these bytes."""
    if target not in _BINDINGS:
        return any_changed(gl)
    name, copies = bound(gl, target), gl.shared.parts[_Copies]
    if (old := copies.get(name)) is not None and not old.raw.startswith(data, offset):
        copies.drop(name)
        if 0 <= offset <= len(old.raw) - len(data):
            memoryview(old.raw)[offset : offset + len(data)] = data
            copies[name] = Copy(old.raw, rewritten=True)
