"""Copies uniforms from the application's program to one of its variants.

They are read back at each draw, which leaves glUniform* to the driver and also sees what a toolkit sets from C.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from OpenGL import GL

from glcompat._driver.functions import Driver
from glcompat._glsl.datatypes import INT, Type, shaped
from glcompat._render.program import ActiveUniform, active_uniforms

if TYPE_CHECKING:
    from glcompat._render.user.linked import Linked

_SUFFIXES = {"float": "f", "int": "i", "bool": "i", "uint": "ui", "double": "d"}
_NO_BLOCK = -1


def _types() -> Iterator[tuple[int, Type]]:
    for scalar in _SUFFIXES:
        prefix = "GL_" + scalar.replace("uint", "unsigned_int").upper()
        yield getattr(GL, prefix), Type(scalar)
        yield from ((getattr(GL, f"{prefix}_VEC{n}"), shaped(scalar, n)) for n in (2, 3, 4))
    for matrix in {shaped("float", rows, columns) for rows in (2, 3, 4) for columns in (2, 3, 4)}:
        yield getattr(GL, f"GL_FLOAT_MAT{matrix.name[3:]}"), matrix


_TYPES = dict(_types())


def type_of(gl_type: int) -> Type:
    """A sampler counts as an int."""
    return _TYPES.get(gl_type, INT)


def elements(uniform: ActiveUniform) -> list[str]:
    return [f"{uniform.name}[{index}]" for index in range(uniform.size)] if uniform.size > 1 else [uniform.name]


def setter(driver: Driver, type: Type) -> Callable[[int, Any], None]:
    """Sets the uniform at a location, in the program in use, from memory."""
    if type.columns > 1:
        matrix = getattr(driver, f"glUniformMatrix{type.name[3:]}fv")
        return lambda location, data: matrix(location, 1, False, data)
    vector = getattr(driver, f"glUniform{type.rows}{_SUFFIXES[type.scalar]}v")
    return lambda location, data: vector(location, 1, data)


class _Copy(NamedTuple):
    read: Callable[..., None]
    source: int
    write: Callable[[int, Any], None]
    target: int
    buffer: Any


class Mirror:
    def __init__(self, driver: Driver, linked: Linked, variant: int) -> None:
        self._driver, self._original, self._variant = driver, linked.name, variant
        self._copies: list[_Copy] = []
        for uniform in active_uniforms(driver, variant):
            type = type_of(uniform.type)
            for name in () if uniform.name.startswith(("glc_", "gl_")) else elements(uniform):
                source = driver.glGetUniformLocation(linked.name, linked.driver_name(name).encode())
                if source >= 0:
                    read = getattr(driver, f"glGetUniform{_SUFFIXES[type.scalar]}v")
                    target = driver.glGetUniformLocation(variant, name.encode())
                    buffer = ctypes.create_string_buffer(8 * type.rows * type.columns)
                    self._copies.append(_Copy(read, source, setter(driver, type), target, buffer))
        self._sent: list[bytes | None] = [None] * len(self._copies)

        self._blocks = []
        text = ctypes.create_string_buffer(1024)
        for target in range(driver.ask("glGetProgramiv", variant, GL.GL_ACTIVE_UNIFORM_BLOCKS)):
            driver.glGetActiveUniformBlockName(variant, target, len(text), None, text)
            source = driver.glGetUniformBlockIndex(linked.name, linked.driver_name(text.value.decode()).encode())
            if source != _NO_BLOCK:
                self._blocks.append((source, target))

    def update(self) -> None:
        """The variant must be in use."""
        driver, original, sent = self._driver, self._original, self._sent
        for index, (read, source, write, target, buffer) in enumerate(self._copies):
            read(original, source, buffer)
            if (value := buffer.raw) != sent[index]:
                sent[index] = value
                write(target, value)
        for source, target in self._blocks:
            binding = driver.ask("glGetActiveUniformBlockiv", original, source, GL.GL_UNIFORM_BLOCK_BINDING)
            driver.glUniformBlockBinding(self._variant, target, binding)
