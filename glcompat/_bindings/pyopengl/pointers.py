"""What a program may give PyOpenGL for a pointer, and what it gets back in the place of an output."""

from __future__ import annotations

import ctypes
import itertools
from ctypes import c_void_p
from typing import Any

import numpy as np
from OpenGL import GL, _configflags

from glcompat._api.kinds import BY_GL_TYPE, UBYTE, UINT, USHORT, Scalar
from glcompat._api.memory import Memory
from glcompat._bindings.pyopengl.arguments import as_array, at_least, pointed_at, writable_bytes
from glcompat._errors import warn_once
from glcompat._geometry.arrays import DTYPES, as_bytes

_BARE = (ctypes.c_void_p, ctypes._Pointer)
_UNWRAPPED = (1,) if _configflags.SIZE_1_ARRAY_UNPACK else None
_NEVER_OFFSETS = frozenset({np.ndarray, bytes, list, tuple})


def offset_of(value: Any) -> int | None:
    """The buffer offset that a pointer argument stands for, or None if it is data."""
    if value is None or isinstance(value, (int, np.integer)):
        return int(value or 0)
    if isinstance(value, (ctypes.c_void_p, ctypes._Pointer)):
        return ctypes.cast(value, ctypes.c_void_p).value or 0
    if type(value).__name__ == "VBOOffset":
        return value.offset
    return 0 if hasattr(value, "copy_data") else None  # OpenGL.arrays.vbo.VBO, in either implementation


def as_elements(pixels: Any, type: int, dtype: np.dtype) -> np.ndarray:
    """Sequences and numpy arrays are cast to the elements of the type; other buffers are taken as they are."""
    if type == GL.GL_HALF_FLOAT and isinstance(pixels, np.ndarray) and pixels.dtype.kind == "f":
        with np.errstate(over="ignore"):
            return np.ascontiguousarray(pixels, dtype)
    return as_array(pixels, BY_GL_TYPE.get(type) or {1: UBYTE, 2: USHORT, 4: UINT}[dtype.itemsize])


def _whole(array: np.ndarray) -> np.ndarray:
    """The array that this one is a window on, if any."""
    return array.base if isinstance(array.base, np.ndarray) and array.base.flags.c_contiguous else array


class Argument(Memory):
    """An array of any kind, a sequence, a ctypes pointer, a VBO, a number or None."""

    __slots__ = ("value",)

    def __init__(self, value: Any) -> None:
        self.value = value
        """As given, or once it is a vertex array, as converted: PyOpenGL returns that."""
        if type(value) is c_void_p:
            self.offset = value.value or 0
        else:
            self.offset = None if type(value) in _NEVER_OFFSETS else 0 if value is None else offset_of(value)

    @property
    def is_null(self) -> bool:
        return self.value is None or (isinstance(self.value, (int, *_BARE)) and not self.value)

    @property
    def is_address(self) -> bool:
        """PyOpenGL does not take a plain number for an address."""
        return isinstance(self.value, _BARE) and bool(self.offset)

    def read(self, kind: Scalar, count: int) -> np.ndarray:
        if not count and self.offset is not None:
            return np.empty(0, kind.dtype)
        if type(value := self.value) is np.ndarray and value.dtype is kind.dtype and value.flags.c_contiguous:
            return value.ravel()
        # An array of another type is cast, since the program meant its values.
        return as_array(self.value if self.offset is None else pointed_at(self.value, kind, count), kind).ravel()

    def copy(self, size: int) -> bytes:
        return self.value[:size] if type(self.value) is bytes else super().copy(size)

    def image(self, type: int, dtype: np.dtype, size: int) -> np.ndarray:
        return as_bytes(as_elements(self.value, type, dtype))

    def untyped(self, size: int) -> np.ndarray:
        return np.ascontiguousarray(self.value) if isinstance(self.value, np.ndarray) else as_array(self.value, UBYTE)

    def vertices(self, type: int, cast: bool) -> tuple[np.ndarray | None, int]:
        data, offset = self.value, 0
        if isinstance(data, np.ndarray) and data.dtype == DTYPES[type] and data.flags.c_contiguous:
            return np.asarray(data), 0
        if self.offset is not None:
            if isinstance(data, (int, np.integer)):
                return None, 0
            # numpy's data_as remembers its array, which lets such a pointer be checked after all.
            owner = getattr(data, "_arr", None)
            if not (isinstance(owner, np.ndarray) and owner.flags.c_contiguous and owner.ctypes.data == self.offset):
                return None, self.offset
            data, cast = _whole(owner), False
            offset = self.offset - data.ctypes.data
        if isinstance(data, np.ndarray) and (not cast or data.dtype.kind == "V"):
            array = np.ascontiguousarray(data)
        elif type == GL.GL_HALF_FLOAT:
            with np.errstate(over="ignore"):
                array = np.frombuffer(data, "B") if isinstance(data, bytes) else np.ascontiguousarray(data, np.float16)
        else:
            array = as_array(data, BY_GL_TYPE[type])
        if not isinstance(data, (bytes, ctypes.Array)):
            self.value = array
        return array, offset

    def pointers(self, count: int) -> tuple[Memory, ...]:
        # An array of pointers yields plain numbers.
        return tuple(
            Argument(ctypes.c_void_p(int(it or 0)) if it is None or isinstance(it, (int, np.integer)) else it)
            for it in at_least(tuple(itertools.islice(self.value, count)), count)
        )

    def writable(self, size: int) -> np.ndarray:
        """New bytes, if the program gave none."""
        return np.zeros(size, np.uint8) if self.value is None else writable_bytes(self.value, size)


def _what_fits(result: np.ndarray, destination: Any) -> np.ndarray:
    """A driver would write the rest into whatever follows."""
    room = len(result) if isinstance(destination, _BARE) else memoryview(destination).nbytes // result.itemsize
    if room < len(result):
        warn_once("a query has more values than its output array holds, so the last were left out: pass a longer one")
    return result[:room]


def deliver(result: np.ndarray, destination: Any = None) -> Any:
    """Return a query's result as PyOpenGL does: in the caller's array if there is one, and unwrapped if single."""
    if destination is None:
        return result[0] if result.shape == _UNWRAPPED else result
    filled = fill(result, destination)
    try:
        return filled[0] if result.shape == _UNWRAPPED and filled is destination else filled
    except (IndexError, TypeError):
        return filled


def fill(result: np.ndarray, destination: Any) -> Any:
    """The caller's array, with the result in it."""
    if isinstance(destination, (int, float, tuple, np.generic)):  # as in glGenTextures(1, name), which cannot be filled
        return result
    if isinstance(destination, list):
        destination[: result.size] = result.ravel().tolist()
    elif isinstance(destination, np.ndarray) and destination.size >= result.size:
        destination.flat[: result.size] = result.ravel()
    else:
        fitting = _what_fits(result.ravel(), getattr(destination, "_obj", destination))
        writable_bytes(destination, fitting.nbytes)[:] = fitting.view(np.uint8)
    return destination


def deliver_address(result: np.ndarray, destination: Any = None) -> Any:
    return deliver(result, ctypes.byref(destination) if isinstance(destination, ctypes.c_void_p) else destination)
