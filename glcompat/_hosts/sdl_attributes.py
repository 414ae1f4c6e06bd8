"""The GL attributes of SDL 2, which pygame, PySDL2 and C all pass on by number."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator

from glcompat._hosts.hooks import Function
from glcompat._hosts.request import Request, requests

_ACCUMULATION_SIZES = range(8, 12)
_MAJOR_VERSION, _MINOR_VERSION, _FLAGS, _PROFILE = 17, 18, 20, 21
_CORE_PROFILE, _ES_PROFILE, _FORWARD_COMPATIBLE = 1, 4, 2
_DEFAULTS = {_MAJOR_VERSION: 2, _MINOR_VERSION: 1, _FLAGS: 0, _PROFILE: 0}


class Attributes:
    """Remembers the program's own, which SDL cannot read back before there is a context."""

    def __init__(self, set_in_sdl: Callable[[int, int], object]) -> None:
        self._set_in_sdl = set_in_sdl
        self._wishes = dict(_DEFAULTS)

    def set(self, original: Function, flag: int, value: int) -> object:
        result = original(flag, 0 if flag in _ACCUMULATION_SIZES else value)  # we emulate that buffer
        if flag in self._wishes:
            self._wishes[flag] = getattr(value, "value", value)
        return result

    @property
    def wish_es(self) -> bool:
        return self._wishes[_PROFILE] == _ES_PROFILE

    def reset(self) -> None:
        self._wishes = dict(_DEFAULTS)

    def attempts(self) -> Iterator[Request]:
        """Have SDL ask for each context in turn, best first. After the last it asks for the program's own again."""
        for request in requests((self._wishes[_MAJOR_VERSION], self._wishes[_MINOR_VERSION])):
            flags = self._wishes[_FLAGS]
            if request.es:
                profile, flags = _ES_PROFILE, flags & ~_FORWARD_COMPATIBLE
            else:
                profile, flags = _CORE_PROFILE, flags | _FORWARD_COMPATIBLE * (sys.platform == "darwin")
            self._apply(dict(zip(_DEFAULTS, (*request.version, flags, profile), strict=True)))
            yield request
        self.restore()

    def restore(self) -> None:
        self._apply(self._wishes)

    def _apply(self, attributes: dict[int, int]) -> None:
        for flag, value in attributes.items():
            self._set_in_sdl(flag, value)
