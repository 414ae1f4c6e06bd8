"""PyOpenGL's forms of the calls that set up vertex arrays."""

from __future__ import annotations

import ctypes
import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from OpenGL import GL, _configflags

from glcompat._api.arrays import KINDS, ArrayKind, pointer_setter
from glcompat._api.generic_attributes import ARRAY_CALLS, array_to_change, is_lacking
from glcompat._api.kinds import BY_GL_TYPE, BY_SUFFIX, MEMORY
from glcompat._api.table import COMMANDS
from glcompat._bindings.pyopengl.arguments import anything, as_array, shape_of
from glcompat._bindings.pyopengl.entry_points import NATIVES, Function, by_name, entry_point, form, published
from glcompat._bindings.pyopengl.errors import report
from glcompat._bindings.pyopengl.pointers import Argument, offset_of
from glcompat._context.context import Context
from glcompat._context.current import thread
from glcompat._geometry.arrays import BGRA

_VERTEX_ARRAY_BINDING, _DOUBLE = int(GL.GL_VERTEX_ARRAY_BINDING), int(GL.GL_DOUBLE)


def _typed_helper(name: str, kind: ArrayKind, type: int) -> Function:
    """glVertexPointerf and the like, which take the size from the array's shape."""

    set_pointer, dtype = pointer_setter(kind), BY_GL_TYPE[type].dtype

    def helper(gl: Context, pointer: Any) -> Any:
        if isinstance(pointer, np.ndarray) and pointer.dtype is dtype and pointer.flags.c_contiguous:
            shape = pointer.shape
        elif isinstance(pointer, np.ndarray) or not (
            offset_of(pointer) is not None or isinstance(pointer, ctypes.Array)
        ):
            given, pointer = pointer, as_array(pointer, BY_GL_TYPE[type])
            shape = pointer.shape if isinstance(given, (list, tuple)) else shape_of(given) or pointer.shape
        else:
            shape = np.shape(pointer.data if hasattr(pointer, "copy_data") else pointer)
        size, data = shape[-1] if len(kind.sizes) > 1 and shape else kind.sizes[0], Argument(pointer)
        set_pointer(gl, size, type, 0, data)
        return data.value

    return form(name, helper, anything, listed=False)


def _pointer_calls(name: str, kind: ArrayKind) -> Iterator[Function]:
    yield entry_point(COMMANDS[name], echoes=True)
    for type, scalar in BY_GL_TYPE.items():
        suffix = next(suffix for suffix, it in BY_SUFFIX.items() if it is scalar)
        if name + suffix == "glVertexPointerb":  # GL has no such array, so PyOpenGL's takes ints
            type = GL.GL_INT
        if hasattr(GL, name + suffix):
            yield _typed_helper(name + suffix, kind, kind.types[0] if len(kind.types) == 1 else type)


def _generic_call(name: str, body: Function) -> Function:
    """With a vertex array object bound, these are PyOpenGL's own."""
    kinds = COMMANDS[name].kinds
    plain = (type(None), ctypes.c_void_p) if kinds[-1] is MEMORY else (int,)
    arity, checks = len(kinds), _configflags.ERROR_CHECKING

    has_format = name == "glVertexAttribPointer"

    def route(gl: Context, *values: Any) -> Any:
        if not array_to_change(gl):
            return body(gl, *values)
        if has_format and is_lacking(gl, *values[1:3]):
            return COMMANDS[name].body(gl, *values)
        return NATIVES[name](*[it.value if isinstance(it, Argument) else it for it in values])

    full_route, with_none_bound = form(name, route, *kinds, listed=False), form(name, body, *kinds, listed=False)

    def call(*arguments: Any, **keywords: Any) -> Any:
        gl = thread.last
        if gl is not None and not gl.recorder.diverts and len(arguments) == arity:
            driver = gl.driver
            if not driver.integer(_VERTEX_ARRAY_BINDING):
                return with_none_bound(*arguments)
            if has_format and (arguments[2] == _DOUBLE or arguments[1] == BGRA):
                return full_route(*arguments)
            try:
                # Calling the driver bare makes up for some of the time that asking takes.
                if type(arguments[-1]) in plain and not gl.batch.vertex_arrays:
                    getattr(driver, name)(*arguments)
                    return report(gl, code, call, arguments) if checks and (code := driver.glGetError()) else None
            except ctypes.ArgumentError:
                pass
        return full_route(*arguments, *keywords.values())

    return published(name, call)


FUNCTIONS = by_name(
    *(function for stem, kind in KINDS.items() for function in _pointer_calls(f"gl{stem}Pointer", kind)),
    entry_point(COMMANDS["glInterleavedArrays"], echoes=True),
    *itertools.starmap(_generic_call, ARRAY_CALLS.items()),
)
