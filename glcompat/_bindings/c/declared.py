"""Do a declared command's work, given C's arguments."""

from __future__ import annotations

import ctypes
import functools
import struct
from collections.abc import Callable
from typing import Any

import numpy as np

from glcompat._api.commands import Command, run
from glcompat._api.kinds import BOOLEAN, MEMORY, TEXT, Array, Output, Scalar
from glcompat._api.memory import LOWEST_ADDRESS, Memory
from glcompat._bindings.c.calling import keeping_errors
from glcompat._context.context import Context

Work = Callable[..., Any]
Converter = Callable[[tuple], Any]

_strings: dict[bytes, Any] = {}
"""What glGetString has returned, which its caller may keep for ever."""


def checked(address: int | None) -> int:
    if address is None or address < LOWEST_ADDRESS:
        raise ValueError(f"it was given {address or 'null'} for a pointer")
    return address


def read_bytes(address: int | None, size: int) -> bytes:
    return ctypes.string_at(checked(address), size) if size > 0 else b""


@functools.cache
def _layout(kind: Scalar, count: int) -> struct.Struct:
    return struct.Struct(f"{count}{kind.code}")


def read_numbers(address: int | None, kind: Scalar, count: int) -> tuple[Any, ...]:
    layout = _layout(kind, count)
    return layout.unpack(read_bytes(address, layout.size))


def write(address: int | None, values: np.ndarray) -> None:
    if values.size:
        ctypes.memmove(checked(address), values.tobytes(), values.nbytes)


def _converter(kind: Any, place: int) -> Converter | None:
    """A function of all the arguments, or None if this one needs no converting."""
    if isinstance(kind, Array):
        element, length = kind
        if isinstance(length, int):
            return lambda given: read_numbers(given[place], element, length)
        return lambda given: read_numbers(given[place], element, length(given[place - 1]) or 1)
    if kind is MEMORY:
        return lambda given: Memory(given[place] or 0)
    if kind is TEXT:
        return lambda given: ctypes.string_at(checked(given[place])).decode(errors="replace")
    return (lambda given: int(given[place] != 0)) if kind is BOOLEAN else None


def kept_string(text: bytes) -> int:
    if text not in _strings:
        _strings.setdefault(text, ctypes.create_string_buffer(text))
    return ctypes.addressof(_strings[text])


def _for_c(result: Any) -> int:
    if isinstance(result, bytes):
        return kept_string(result)
    return int(np.all(result) if isinstance(result, np.ndarray) else result or 0)


def work_of(command: Command, has_result: bool) -> Work:
    kinds, body, capture = command.kinds, command.body, command.capture
    output = kinds[-1].element.dtype if kinds and isinstance(kinds[-1], Output) else None
    converters = [(place, it) for place, kind in enumerate(kinds) if (it := _converter(kind, place))]

    def of_numbers(gl: Context, *values: Any) -> Any:
        if gl.recorder.diverts:
            return keeping_errors(run, gl, command, values)
        return body(gl, *capture(gl, *values)) if capture else body(gl, *values)

    def of_any(gl: Context, *given: Any) -> Any:
        values = list(given)
        for place, convert in converters:
            values[place] = convert(given)
        if output is None:
            result = of_numbers(gl, *values)
        else:
            result = of_numbers(gl, *values[:-1])
            write(given[-1], np.asarray(result, output))
        return _for_c(result) if has_result else None

    return of_any if converters or has_result or output is not None else of_numbers
