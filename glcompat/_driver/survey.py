"""Read many settings at once, with no Python between the queries."""

from __future__ import annotations

import collections
import ctypes
import functools
import itertools
import struct
from collections.abc import Iterable

from glcompat._driver.functions import Driver
from glcompat._driver.guest import Settings
from glcompat._driver.settings import Capability, Numbers, Setting

_Place = tuple[Setting, int, struct.Struct]
_Answer = ctypes.c_int * 1
"""Where one starts."""
_exhaust = collections.deque[object](maxlen=0).extend


class Survey:
    def __init__(self, driver: Driver, settings: Iterable[Setting]) -> None:
        self._driver, self.settings = driver, tuple(settings)
        places: list[_Place] = []
        offsets: dict[bool, dict[int, int]] = {False: {}, True: {}}
        size = 0
        for setting in self.settings:
            codes = "".join("if"[is_float] * count for _, count, is_float in setting.queries)
            places.append((setting, size, struct.Struct(codes)))
            for name, count, is_float in setting.queries:
                offsets[is_float][name], size = size, size + 4 * count
        self._differences = functools.lru_cache(maxsize=32)(functools.partial(_differences, places))
        self._room = ctypes.create_string_buffer(size + 4)
        (self._names, self._answers), (self._floats, self._float_answers) = (
            (list(each), [_Answer.from_buffer(self._room, offset) for offset in each.values()])
            for each in offsets.values()
        )

    def read(self) -> bytes:
        _exhaust(map(self._driver.glGetIntegerv, self._names, self._answers))
        if self._floats:
            _exhaust(map(self._driver.glGetFloatv, self._floats, self._float_answers))
        return self._room.raw

    def changed_since(self, earlier: bytes) -> Settings:
        """The settings that differ from an earlier reading, as they were then."""
        now = self.read()
        return {} if now == earlier else self._differences(earlier, now)


class AttributeSurvey:
    """The same for the array of one generic attribute."""

    def __init__(self, driver: Driver, names: Iterable[int]) -> None:
        self._driver, self._names = driver, [*map(int, names)]
        self._room = (ctypes.c_int * len(self._names))()
        self._answers = [_Answer.from_buffer(self._room, 4 * place) for place in range(len(self._names))]

    def read(self, index: int) -> list[int]:
        _exhaust(map(self._driver.glGetVertexAttribiv, itertools.repeat(index), self._names, self._answers))
        return self._room[:]


def _differences(places: list[_Place], earlier: bytes, now: bytes) -> Settings:
    changed = {}
    for setting, offset, layout in places:
        if (values := layout.unpack_from(earlier, offset)) != layout.unpack_from(now, offset):
            is_flag = isinstance(setting, Capability)
            changed[setting] = values if isinstance(setting, Numbers) else bool(values[0]) if is_flag else values[0]
    return changed
