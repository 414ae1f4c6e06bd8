"""The passed-through calls that glcompat has a stake in, and so reads the arguments of."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np

from glcompat._api import buffer_target, buffers, shaders, watching
from glcompat._api.arrays import forget_sets
from glcompat._bindings.pyopengl import passthrough
from glcompat._context import current
from glcompat._context.context import Context


def _plain_bytes(data: Any) -> memoryview | None:
    if isinstance(data, (bytes, ctypes.Array)) or (isinstance(data, np.ndarray) and data.flags.c_contiguous):
        return np.frombuffer(memoryview(data) if isinstance(data, ctypes.Array) else data, np.uint8).data
    return None


def _target_changed(gl: Context, target: int, *_: Any) -> None:
    buffers.target_changed(gl, target)


def _any_changed(gl: Context, *_: Any) -> None:
    buffers.any_changed(gl)


def _after_data(gl: Context, target: int, *rest: Any) -> None:
    # PyOpenGL takes (size, data, usage) or (data, usage).
    data = _plain_bytes(rest[-2])
    if data is None and rest[-2] is not None:
        return _target_changed(gl, target)
    buffers.replaced(gl, target, data)


def _after_sub_data(gl: Context, target: int, offset: Any, *rest: Any) -> None:
    data = _plain_bytes(rest[-1])
    if data is not None and isinstance(offset, int):
        size = rest[0] if len(rest) > 1 and rest[0] is not None else len(data)
        if isinstance(size, int) and 0 <= size <= len(data):
            return buffers.updated(gl, target, offset, data[:size])
    _target_changed(gl, target)


def _after_delete(gl: Context, count: int, names: np.ndarray) -> None:
    for name in names[:count].tolist():
        buffers.changed(gl, name)


def _after_use(gl: Context, *_: Any) -> None:
    if not shaders.finish_deletion(gl) and len(current.contexts) == 1:
        passthrough.stop_observing("glUseProgram")


_BUFFER_OBSERVERS: dict[str, Callable[..., Any]] = {
    "glBufferData": _after_data,
    "glBufferSubData": _after_sub_data,
    "glDeleteBuffers": _after_delete,
    "glCopyBufferSubData": lambda gl, source, target, *_: _target_changed(gl, target),
    **dict.fromkeys(buffers.WRITE_TO_TARGET, _target_changed),
    **dict.fromkeys(buffers.WRITE_TO_ANY, _any_changed),
}
_OBSERVERS: dict[str, dict[str, Callable[..., Any]]] = {
    watching.BUFFERS: _BUFFER_OBSERVERS,
    # Being observed keeps a call guarded.
    watching.TEXTURE_BUFFERS: dict.fromkeys(buffer_target.CALLS, lambda *_: None) | _BUFFER_OBSERVERS,
    watching.PROGRAMS: {"glUseProgram": _after_use},
    watching.VERTEX_ARRAYS: {"glDeleteVertexArrays": lambda gl, *_: forget_sets(gl)},
}
watching.watchers.append(lambda objects: passthrough.observe(_OBSERVERS[objects]))
