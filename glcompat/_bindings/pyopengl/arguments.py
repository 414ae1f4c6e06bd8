"""Convert arguments as PyOpenGL does, accepting and refusing the same things."""

from __future__ import annotations

import ctypes
import functools
import struct
from collections.abc import Callable
from typing import Any

import numpy as np
from OpenGL import GL, _configflags, error

from glcompat._api.kinds import BOOLEAN, DIMENSION, DOUBLE, FLOAT, INT, UBYTE, UINT, Scalar
from glcompat._api.memory import at_address
from glcompat._errors import warn_once
from glcompat._geometry.padding import padded

Converter = Callable[[Any], Any]

_NOT_COLORS = (GL.GL_POSITION, GL.GL_OBJECT_PLANE, GL.GL_EYE_PLANE, GL.GL_TEXTURE_SWIZZLE_RGBA)


@functools.cache
def number(kind: Scalar) -> Converter:
    """A converter to the number that the driver would have received."""
    ctype = kind.ctype

    def convert(value: Any) -> Any:
        try:
            return ctype(value).value
        except (TypeError, OverflowError) as problem:
            # PyOpenGL's GLsizei and GLboolean are not the C types that their names suggest.
            if isinstance(value, ctypes._SimpleCData) and isinstance(value.value, (int, float)):
                return convert(value.value)
            if hasattr(value, "_as_parameter_"):
                return convert(value._as_parameter_)
            raise ctypes.ArgumentError(f"{type(problem).__name__}: {problem}") from None

    return to_boolean if kind is BOOLEAN else _to_dimension if kind is DIMENSION else convert


def to_boolean(value: Any) -> int:
    """PyOpenGL 4's C dispatch takes anything that has a truth value, such as a numpy bool."""
    return int(bool(value))


def _to_dimension(value: Any) -> int:
    """PyOpenGL rounds an image's size or offset if it is a float."""
    return to_int(round(value) if isinstance(value, float) and abs(value) < 2**63 else value)


to_int, to_uint, to_float, to_double = number(INT), number(UINT), number(FLOAT), number(DOUBLE)


def to_text(name: Any) -> str:
    if name is not None and not isinstance(name, (str, bytes)):
        name = ctypes.cast(name, ctypes.c_char_p).value if hasattr(name, "_type_") else bytes(memoryview(name))
    if not name:
        raise ValueError("Non-null name required")
    return (name if isinstance(name, str) else name.decode(errors="replace")).partition("\0")[0]


def anything(value: Any) -> Any:
    return value


def as_array(value: Any, kind: Scalar) -> np.ndarray:
    """A contiguous array of `kind`, sharing memory with `value` where it can.

    Sequences and numpy arrays are cast element by element; bytes and other buffers are taken as they lie in memory.
    """
    if isinstance(value, np.ndarray):
        if value.dtype == kind.dtype and value.flags.c_contiguous:
            return np.asarray(value)  # a numpy.matrix could never be flattened
        _note_copy(value)
        if value.dtype.kind not in "biufUS":  # model loaders leave numerals for PyOpenGL to parse
            return _from_numbers(value, kind)
        with np.errstate(all="ignore"):
            return np.ascontiguousarray(value, kind.dtype)
    if type(value) is bytes:
        return np.frombuffer(value, kind.dtype, len(value) // kind.dtype.itemsize)
    if isinstance(value, (list, tuple)):
        _note_copy(value)
    elif value is None:
        raise ValueError("an array is required, not None")
    elif isinstance(value, str):
        value = value.encode()
    elif isinstance(value, ctypes.c_char_p):
        value = value._objects if isinstance(value._objects, bytes) else value.value or b""
    elif hasattr(value, "_obj"):  # ctypes.byref
        value = value._obj
    if isinstance(value, (list, tuple, int, float, np.generic)) or not _is_buffer(value):
        return _from_numbers(value, kind)
    raw = np.frombuffer(value if memoryview(value).c_contiguous else bytes(value), np.uint8)
    return raw[: raw.size - raw.size % kind.dtype.itemsize].view(kind.dtype)


def shape_of(value: Any) -> tuple[int, ...]:
    """`as_array` keeps only that of a sequence or a numpy array."""
    return np.shape(getattr(value, "_obj", value))


def pointed_at(value: Any, kind: Scalar, count: int) -> Any:
    """The `count` numbers at a bare pointer, which is taken at its word. Any other argument is returned as it is."""
    if not isinstance(value, (ctypes._Pointer, ctypes.c_void_p)):
        return value
    return at_address(ctypes.cast(value, ctypes.c_void_p).value or 0, kind, count)


def _is_buffer(value: Any) -> bool:
    if isinstance(value, (ctypes._Pointer, ctypes.c_void_p)):
        raise TypeError("a bare pointer has no length: pass the array that it points to")
    try:
        memoryview(value)
    except TypeError:
        return False
    return True


def _note_copy(value: Any) -> None:
    if _configflags.ERROR_ON_COPY:
        raise error.CopyError(f"{type(value).__name__} passed, which needs a copy, and ERROR_ON_COPY is set")


def _from_numbers(value: Any, kind: Scalar) -> np.ndarray:
    numbers = np.array(value, ndmin=1)
    if numbers.dtype.kind in "biu":  # which no cast warns of
        return numbers.astype(kind.dtype)
    if numbers.dtype.kind != "f":
        if numbers.dtype.kind != "O":
            raise TypeError(f"expected numbers, not {value!r:.80}")
        plain = [getattr(each, "value", each) for each in numbers.flat]
        numbers = np.array(list(map(number(kind), plain))).reshape(numbers.shape)
    with np.errstate(all="ignore"):
        return numbers.astype(kind.dtype)


@functools.cache
def vector(kind: Scalar, length: int | None = None) -> Converter:
    """A converter to a tuple of numbers: exactly `length` of them, if that is given."""
    layouts = [struct.Struct(f"{count}{kind.code}") for count in range(17)]
    plain_sequences = () if _configflags.ERROR_ON_COPY else (tuple, list)

    def convert(value: Any) -> tuple[Any, ...]:
        if type(value) in plain_sequences:
            try:
                layout = layouts[length or len(value)]
                return layout.unpack(layout.pack(*value))
            except (struct.error, OverflowError, IndexError, TypeError):
                pass
        elif isinstance(value, ctypes.Array) and value._type_ is kind.ctype and length in (None, len(value)):
            return tuple(value[:])
        numbers = as_array(pointed_at(value, kind, length) if length else value, kind).ravel()
        if length is not None and len(numbers) != length:
            if _configflags.ARRAY_SIZE_CHECKING:
                raise ValueError(f"expected an array of {length} values, got {len(numbers)}")
            numbers = numbers[:length] if len(numbers) > length else padded(numbers, length, "a vector or matrix")
        return tuple(numbers.tolist())

    return convert


def at_least(values: tuple[Any, ...], count: int) -> tuple[Any, ...]:
    if len(values) < count:
        raise ValueError(f"expected an array of {count} values, got {len(values)}")
    return values[:count]


def fitted(values: tuple[Any, ...], count: int, name: int, kind: Scalar) -> tuple[Any, ...]:
    """Exactly the `count` values of a light's, material's or other parameter, whose length PyOpenGL does not check."""
    if len(values) >= count:
        return values[:count]
    warn_once("a parameter's array is too short, so zeros were read past its end, or 1 for an alpha: give every value")
    fourth = 0 if name in _NOT_COLORS else 1.0 if kind.is_float else 2**31 - 1
    return (*values, *(0, 0, 0, fourth)[len(values) :])[:count]


def is_surplus(values: tuple[Any, ...]) -> bool:
    """Whether ctypes would pass these after a C function's last parameter, as in `glClear(a, b)`, to no effect."""
    return all(value is None or isinstance(value, (int, bytes, str)) for value in values)


def writable_bytes(destination: Any, size: int) -> np.ndarray:
    """The first `size` bytes of an output argument, as a view. A bare pointer is taken at its word."""
    destination = pointed_at(getattr(destination, "_obj", destination), UBYTE, size)
    # PyOpenGL lets the driver write into bytes. Those of one byte are shared by the whole interpreter.
    view, is_bytes = memoryview(destination), type(destination) is bytes and len(destination) > 1
    if (view.readonly and not is_bytes) or not view.c_contiguous:
        raise ValueError("the output array must be writable and contiguous")
    if view.nbytes < size:
        raise ValueError(f"the output array needs {size} bytes, but has {view.nbytes}")
    memory = np.frombuffer(destination, np.uint8, size)
    return at_address(memory.ctypes.data, UBYTE, size) if is_bytes and size else memory
