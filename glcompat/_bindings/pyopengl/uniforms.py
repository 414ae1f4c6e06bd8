"""glUniform calls while a batch is open, which must be able to repeat them between its draws."""

from __future__ import annotations

import ctypes
import functools
import operator
import struct
from collections.abc import Callable
from typing import Any

import numpy as np
from OpenGL import _configflags

from glcompat._api.kinds import BY_SUFFIX
from glcompat._api.passed_through import UNIFORM_CALL, is_logging_uniforms, set_uniform
from glcompat._bindings.pyopengl.arguments import as_array, pointed_at, to_int
from glcompat._bindings.pyopengl.errors import report
from glcompat._bindings.pyopengl.passthrough import PassedThrough
from glcompat._context.context import Context
from glcompat._context.current import thread
from glcompat._errors import Fault

_SEQUENCES = () if _configflags.ERROR_ON_COPY else (list, tuple)
_UNUSUAL = (TypeError, ValueError, OverflowError, struct.error, ctypes.ArgumentError)


def _describer(name: str) -> Callable[..., tuple[str, int, tuple]]:
    """It gives the call's array form, its location, and its further arguments with the values in bytes."""
    is_matrix, size, rows, suffix, is_array = UNIFORM_CALL.fullmatch(name).groups()  # type: ignore[union-attr]
    kind, width = BY_SUFFIX[suffix], int(size) * (int(rows or size) if is_matrix else 1)
    function, pack, index = name if is_array else f"{name}v", struct.Struct(f"{width}{kind.code}").pack, operator.index

    element = float if kind.is_float else int

    def of_numbers(location: Any, *numbers: Any) -> tuple[str, int, tuple]:
        return function, index(location), (1, pack(*numbers))

    def as_bytes(count: int, values: Any) -> bytes:
        if count == 1 and type(values) in _SEQUENCES and len(values) == width and type(values[0]) is element:
            return pack(*values)
        if type(values) is not np.ndarray or values.dtype is not kind.dtype or not values.flags.c_contiguous:
            values = as_array(pointed_at(values, kind, count * width), kind)
        if not 0 <= count * width <= values.size:
            raise ValueError
        return values.tobytes()

    def of_vectors(location: Any, count: Any, values: Any, _surplus: None = None) -> tuple[str, int, tuple]:
        return function, index(location), (count := index(count), as_bytes(count, values))

    def of_matrices(
        location: Any, count: Any, transpose: Any, values: Any, _surplus: None = None
    ) -> tuple[str, int, tuple]:
        return function, index(location), (count := index(count), bool(to_int(transpose)), as_bytes(count, values))

    return of_matrices if is_matrix else of_vectors if is_array else of_numbers


class Uniform(PassedThrough):
    @functools.cached_property
    def _describe(self) -> Callable[..., tuple[str, int, tuple]]:
        return _describer(self.__name__)

    def _guard(self, *arguments: Any, **keywords: Any) -> Any:
        gl = thread.gl
        if gl is None or gl.recorder.diverts or keywords:
            return PassedThrough._guard(self, *arguments, **keywords)
        try:
            function, location, values = self._describe(*arguments)
        except _UNUSUAL:
            return PassedThrough._guard(self, *arguments)
        try:
            return set_uniform(gl, function, location, values)
        except Fault as fault:
            code = fault.code
        return report(gl, code, self, arguments)

    def _replay(self, gl: Context, *arguments: Any) -> None:
        try:
            function, location, values = self._describe(*arguments)
        except _UNUSUAL:
            return PassedThrough._replay(self, gl, *arguments)
        set_uniform(gl, function, location, values)

    def prepare(self, gl: Context) -> None:  # type: ignore[override]
        """For a form that only PyOpenGL understands. The next batch will read the value back."""
        if is_logging_uniforms(gl):
            gl.flush()
