"""Borrow the driver's state and put it back.

Bindings are read from the driver at each draw, never remembered, because a toolkit can change them from C.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from OpenGL import GL

from glcompat._driver.functions import Driver

_BUFFER_BINDINGS = {
    GL.GL_ARRAY_BUFFER: GL.GL_ARRAY_BUFFER_BINDING,
    GL.GL_PIXEL_UNPACK_BUFFER: GL.GL_PIXEL_UNPACK_BUFFER_BINDING,
    GL.GL_PIXEL_PACK_BUFFER: GL.GL_PIXEL_PACK_BUFFER_BINDING,
    GL.GL_COPY_READ_BUFFER: GL.GL_COPY_READ_BUFFER,
}
_PROGRAM, _VERTEX_ARRAY = GL.GL_CURRENT_PROGRAM, GL.GL_VERTEX_ARRAY_BINDING
_PLAIN_PACK = {GL.GL_PACK_ROW_LENGTH: 0, GL.GL_PACK_SKIP_ROWS: 0, GL.GL_PACK_SKIP_PIXELS: 0, GL.GL_PACK_ALIGNMENT: 1}
_PLAIN_UNPACK = {GL.GL_UNPACK_ROW_LENGTH: 0, GL.GL_UNPACK_SKIP_ROWS: 0, GL.GL_UNPACK_SKIP_PIXELS: 0}

OWN_UNITS = range(31, 25, -1)
"""The texture units of our samplers: the highest that every driver has, far above those that programs use."""


class Guest:
    """A context manager. Each change is made only if needed, and undone on leaving."""

    def __init__(self, driver: Driver) -> None:
        self.driver = driver
        self._now: dict[Any, int] = {}
        self._found: dict[Any, tuple[int, Callable[..., Any], tuple[int, ...]]] = {}
        self._textures: dict[tuple[int, int], list[int]] = {}
        self._samplers: list[tuple[int, int]] = []
        self._switches: dict[int, bool] = {}
        self._found_switches: dict[int, bool] = {}

    def __enter__(self) -> Guest:
        return self

    def __exit__(self, *_: object) -> None:
        for (unit, target), (found, bound) in self._textures.items():
            if found != bound:
                self.activate(unit)
                self.driver.glBindTexture(target, found)
        for unit, sampler in self._samplers:
            self.driver.glBindSampler(unit, sampler)
        if self._switches:
            self.switch({})
        now = self._now
        for query, (found, setter, leading) in self._found.items():
            if now[query] != found:
                setter(*leading, found)

    def change(self, query: int, value: int, setter: Callable[..., Any], *leading: int) -> None:
        """Call `setter(*leading, value)` for the state that glGetIntegerv(query) reads."""
        now = self._now.get(query)
        if now == value:
            return
        if now is None:
            now = self.driver.integer(query)
            self._found[query] = now, setter, leading
        if now != value:
            setter(*leading, value)
        self._now[query] = value

    def use_program(self, name: int) -> None:
        if self._now.get(_PROGRAM) != name:
            self.change(_PROGRAM, name, self.driver.glUseProgram)

    def bind_vertex_array(self, name: int) -> None:
        if self._now.get(_VERTEX_ARRAY) != name:
            self.change(_VERTEX_ARRAY, name, self.driver.glBindVertexArray)

    def bind_buffer(self, target: int, name: int) -> None:
        self.change(_BUFFER_BINDINGS[target], name, self.driver.glBindBuffer, target)

    def activate(self, unit: int) -> None:
        self.change(GL.GL_ACTIVE_TEXTURE, GL.GL_TEXTURE0 + unit, self.driver.glActiveTexture)

    def bind_texture(
        self, unit: int, name: int, target: int = GL.GL_TEXTURE_2D, query: int = GL.GL_TEXTURE_BINDING_2D
    ) -> None:
        """The unit may or may not be left active."""
        names = self._textures.get((unit, target))
        if names is None:
            self.activate(unit)
            names = self._textures[unit, target] = [self.driver.integer(query)] * 2
            if unit in OWN_UNITS and (sampler := self.driver.integer(GL.GL_SAMPLER_BINDING)):
                self._samplers.append((unit, sampler))  # its filters could make our texture incomplete
                self.driver.glBindSampler(unit, 0)
        if names[1] != name:
            self.activate(unit)
            self.driver.glBindTexture(target, name)
            names[1] = name

    def unpack_plainly(self, alignment: int | None = None) -> None:
        """Have uploads read whole rows from client memory."""
        self.bind_buffer(GL.GL_PIXEL_UNPACK_BUFFER, 0)
        wanted = _PLAIN_UNPACK if alignment is None else {**_PLAIN_UNPACK, GL.GL_UNPACK_ALIGNMENT: alignment}
        for name, value in wanted.items():
            self.change(name, value, self.driver.glPixelStorei, name)

    def pack_plainly(self) -> None:
        """Have reads write tightly packed rows to client memory."""
        self.bind_buffer(GL.GL_PIXEL_PACK_BUFFER, 0)
        volumes = {} if self.driver.is_es else {GL.GL_PACK_IMAGE_HEIGHT: 0, GL.GL_PACK_SKIP_IMAGES: 0}
        for name, value in (_PLAIN_PACK | volumes).items():
            self.change(name, value, self.driver.glPixelStorei, name)

    def use_own_indices(self) -> None:
        """Any of them could be the program's restart index. ES's is fixed, and above them all."""
        if not self.driver.is_es and self.driver.glIsEnabled(GL.GL_PRIMITIVE_RESTART):
            self.change(GL.GL_PRIMITIVE_RESTART, False, self._set_capability, GL.GL_PRIMITIVE_RESTART)

    def _set_capability(self, capability: int, on: int) -> None:
        (self.driver.glEnable if on else self.driver.glDisable)(capability)

    def is_enabled(self, capability: int) -> bool:
        """As the program left it."""
        if capability not in self._found_switches:
            self._found_switches[capability] = bool(self.driver.glIsEnabled(capability))
        return self._found_switches[capability]

    def switch(self, wanted: dict[int, bool]) -> None:
        """Set these capabilities, and return all others to how the program left them."""
        if wanted == self._switches:
            return
        for capability in {**self._switches, **wanted}:
            found = self.is_enabled(capability)
            if (on := wanted.get(capability, found)) != self._switches.get(capability, found):
                self._set_capability(capability, on)
        self._switches = wanted
