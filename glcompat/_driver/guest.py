"""Borrow the driver's state and put it back.

What is to be put back is read from the driver each time, never remembered, because a toolkit can change it from C.
"""

from __future__ import annotations

from typing import Any, TypeVar

from OpenGL import GL

from glcompat._driver import settings
from glcompat._driver.functions import Driver
from glcompat._driver.settings import OWN_UNITS, Setting

Settings = dict[Setting, Any]
AnyGuest = TypeVar("AnyGuest", bound="Guest")

_PLAIN_PACK = {GL.GL_PACK_ROW_LENGTH: 0, GL.GL_PACK_SKIP_ROWS: 0, GL.GL_PACK_SKIP_PIXELS: 0, GL.GL_PACK_ALIGNMENT: 1}
_PLAIN_VOLUMES = {GL.GL_PACK_IMAGE_HEIGHT: 0, GL.GL_PACK_SKIP_IMAGES: 0}
_UNPACKING = (
    settings.BUFFERS[GL.GL_PIXEL_UNPACK_BUFFER],
    *map(settings.pixel_store, (GL.GL_UNPACK_ROW_LENGTH, GL.GL_UNPACK_SKIP_ROWS, GL.GL_UNPACK_SKIP_PIXELS)),
)
_UNPACKING_QUERIES = [setting.queries[0][0] for setting in _UNPACKING]
_UNPACK_ALIGNMENT = settings.pixel_store(GL.GL_UNPACK_ALIGNMENT)
_ACTIVE_TEXTURE = settings.ACTIVE_TEXTURE
_FIRST_UNIT, _ACTIVE_QUERY, _SAMPLER_QUERY = map(int, (GL.GL_TEXTURE0, GL.GL_ACTIVE_TEXTURE, GL.GL_SAMPLER_BINDING))
_NONE: Settings = {}


class Guest:
    """A context manager. Each change is made only if needed, and undone on leaving.

    `earlier` has settings that `hold` is to take back to older values than the driver's.
    """

    def __init__(self, driver: Driver, earlier: Settings = _NONE) -> None:
        self.driver = driver
        self._now: Settings = {}
        self._found: Settings = {}
        self._earlier = self._held = earlier

    def __enter__(self: AnyGuest) -> AnyGuest:
        return self

    def __exit__(self, *_: object) -> None:
        self.leave()

    def leave(self) -> None:
        now, driver = self._now, self.driver
        # Backwards, since what a setting needs was found before it.
        for setting, found in reversed(self._found.items()):
            if now[setting] != found:
                for needed, its_value in setting.needs:
                    self.set(needed, its_value)
                setting.send(driver, found)
                now[setting] = found

    def assume(self, known: Settings) -> None:
        """Take these for the driver's values. A query can give less: it clamps the stencil reference, for one."""
        for setting, value in known.items():
            if not setting.needs:
                self._now[setting] = self._found[setting] = value

    def get(self, setting: Setting) -> Any:
        value = self._now.get(setting)
        if value is None:
            for needed in setting.needs:
                self.set(*needed)
            value = self._now[setting] = self._found[setting] = setting.read(self.driver)
        return value

    def set(self, setting: Setting, value: Any) -> None:
        """Change a setting until the guest leaves."""
        now = self._now
        if (old := now.get(setting)) != value:
            for needed, its_value in setting.needs:
                if now.get(needed) != its_value:
                    self.set(needed, its_value)
            if old is None:
                old = now[setting] = self._found[setting] = setting.read(self.driver)
            if old != value:
                setting.send(self.driver, value)
                now[setting] = value

    def hold(self, wanted: Settings) -> None:
        """Change settings until the next call, and let go of those that the last call held."""
        held, now = self._held, self._now
        self._held = wanted
        for setting in held:
            if setting not in wanted:
                wanted = {**wanted, setting: self.when_let_go(setting)}
        for setting, value in wanted.items():
            if (old := now.get(setting)) != value:
                if old is None or setting.needs:
                    self.set(setting, value)
                else:
                    setting.send(self.driver, value)
                    now[setting] = value

    def when_let_go(self, setting: Setting) -> Any:
        """The setting's value when nothing holds it."""
        if setting in self._earlier:
            return self._earlier[setting]
        if setting not in self._found:
            self.get(setting)
        return self._found[setting]

    def switch(self, wanted: dict[int, bool]) -> None:
        """Hold capabilities, by their GL names."""
        self.hold({settings.capability(name): on for name, on in wanted.items()})

    def use_program(self, name: int) -> None:
        self.set(settings.PROGRAM, name)

    def bind_vertex_array(self, name: int) -> None:
        self.set(settings.VERTEX_ARRAY, name)

    def bind_buffer(self, target: int, name: int) -> None:
        self.set(settings.BUFFERS[target], name)

    def activate(self, unit: int) -> None:
        now, wanted = self._now, _FIRST_UNIT + unit
        if (active := now.get(_ACTIVE_TEXTURE)) is None:
            active = self._found[_ACTIVE_TEXTURE] = self.driver.integer(_ACTIVE_QUERY)
        if active != wanted:
            self.driver.glActiveTexture(wanted)
        now[_ACTIVE_TEXTURE] = wanted

    def bind_texture(self, unit: int, name: int, target: int = GL.GL_TEXTURE_2D) -> None:
        """The unit may or may not be left active."""
        binding = settings.texture_binding(unit, target)
        if (old := self._now.get(binding)) != name:
            driver = self.driver
            self.activate(unit)
            if old is None:
                self._found[binding] = driver.integer(settings.TEXTURE_BINDINGS[target])
            driver.glBindTexture(target, name)
            self._now[binding] = name
            if old is None and unit in OWN_UNITS and driver.integer(_SAMPLER_QUERY):
                self.set(settings.sampler_binding(unit), 0)  # a sampler's filters could make our texture incomplete

    def unpack_plainly(self, alignment: int | None = None) -> None:
        """Have uploads read whole rows from client memory."""
        if any(map(self.driver.integer, _UNPACKING_QUERIES)):
            for setting in _UNPACKING:
                self.set(setting, 0)
        if alignment is not None:
            self.set(_UNPACK_ALIGNMENT, alignment)

    def pack_plainly(self) -> None:
        """Have reads write tightly packed rows to client memory."""
        self.bind_buffer(GL.GL_PIXEL_PACK_BUFFER, 0)
        volumes = _PLAIN_VOLUMES if self.driver.has.desktop_pixel_store else {}
        for name, value in (_PLAIN_PACK | volumes).items():
            self.set(settings.pixel_store(name), value)
