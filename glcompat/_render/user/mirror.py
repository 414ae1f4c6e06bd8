"""Copies uniforms from the application's program to one of its variants.

glUniform* goes to the application's program, which is read back once a batch; that also sees what a toolkit set from C.
Calls made later in the batch are noted, and repeated on the variants between their draws.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from OpenGL import GL

from glcompat._driver.functions import Driver
from glcompat._glsl.datatypes import INT, Type, shaped
from glcompat._render.program import ActiveUniform, active_uniforms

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


class Element(NamedTuple):
    """A uniform of the application's program, or one element of an array."""

    location: int
    type: Type
    read: Callable[..., None]
    buffer: Any


def elements_of(driver: Driver, program: int) -> dict[str, Element]:
    found = {}
    for uniform in active_uniforms(driver, program):
        type = type_of(uniform.type)
        for name in () if uniform.name.startswith(("glc_", "gl_")) or uniform.location < 0 else elements(uniform):
            location, read = (
                driver.glGetUniformLocation(program, name.encode()),
                f"glGetUniform{_SUFFIXES[type.scalar]}v",
            )
            buffer = ctypes.create_string_buffer(8 * type.rows * type.columns)
            found[name.removesuffix("[0]")] = Element(location, type, getattr(driver, read), buffer)
    return found


class UniformLog:
    """A program's uniforms when a batch first drew with it, and the calls that have changed them since."""

    def __init__(self, program: int, uniforms: dict[str, Element]) -> None:
        self.initial: dict[int, bytes] = {}
        for location, _, read, buffer in uniforms.values():
            read(program, location, buffer)
            self.initial[location] = buffer.raw
        self.calls: list[tuple[Callable[..., None], int, tuple]] = []
        """Each a function of the driver's, a location, and the further arguments, the count first."""
        self.latest: dict[int, tuple] = {}
        """By location."""
        self.has_set_arrays = False
        self._sampled: list[tuple[int, int]] | None = None

    def sampled_targets(self, program: Any) -> list[tuple[int, int]]:
        """The unit and target of each of the program's samplers, as they stand."""
        if self._sampled is None:
            self._sampled = program.sampled_targets()
        return self._sampled

    def note(self, function: Callable[..., None], location: int, arguments: tuple, is_of_ints: bool) -> bool:
        """Returns whether the call may have changed anything."""
        call = function, location, arguments
        if self.latest.get(location) == call:
            return False
        if arguments[0] == 1:
            self.latest[location] = call
        else:
            self.latest.clear()  # it reaches other locations
            self.has_set_arrays = True
        self.calls.append(call)
        if is_of_ints:
            self._sampled = None
        return True


class Mirror:
    def __init__(
        self, driver: Driver, original: int, uniforms: dict[str, Element], variant: int, rename: Callable[[str], str]
    ) -> None:
        """`rename` gives the original's name for one of the variant's."""
        self._driver, self._original, self._variant = driver, original, variant
        self._targets: dict[int, int] = {}
        self._setters: dict[int, Callable[[int, Any], None]] = {}
        for uniform in active_uniforms(driver, variant):
            for name in elements(uniform):
                if source := uniforms.get(rename(name).removesuffix("[0]")):
                    self._targets[source.location] = driver.glGetUniformLocation(variant, name.encode())
                    self._setters[source.location] = setter(driver, source.type)
        self._sent: dict[int, bytes] = {}
        self._log: UniformLog | None = None
        self._calls_made = 0

        self._blocks = []
        text = ctypes.create_string_buffer(1024)
        for target in range(driver.ask("glGetProgramiv", variant, GL.GL_ACTIVE_UNIFORM_BLOCKS)):
            driver.glGetActiveUniformBlockName(variant, target, len(text), None, text)
            block = driver.glGetUniformBlockIndex(original, rename(text.value.decode()).encode())
            if block != _NO_BLOCK:
                self._blocks.append((block, target))

    def update(self, log: UniformLog, calls: int = 0) -> None:
        """Bring the variant, which must be in use, to where the program stood after that many of the log's calls."""
        if log is not self._log or calls < self._calls_made:
            self._start(log)
        if calls != self._calls_made:
            for function, location, arguments in log.calls[self._calls_made : calls]:
                function(self._targets.get(location, -1), *arguments)
            self._calls_made = calls

    def _start(self, log: UniformLog) -> None:
        driver, sent, initial = self._driver, self._sent, log.initial
        if self._log is not None and self._calls_made:
            for location in list(sent) if self._log.has_set_arrays else self._log.latest:
                sent.pop(location, None)
        self._log, self._calls_made = log, 0
        for location, write in self._setters.items():
            if initial[location] != sent.get(location):
                sent[location] = initial[location]
                write(self._targets[location], initial[location])
        for source, target in self._blocks:
            binding = driver.ask("glGetActiveUniformBlockiv", self._original, source, GL.GL_UNIFORM_BLOCK_BINDING)
            driver.glUniformBlockBinding(self._variant, target, binding)
