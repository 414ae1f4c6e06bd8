"""The window hints that choose glfw's context, by number, as its Python package and C both pass them."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping

from glcompat._driver import libraries
from glcompat._hosts.request import Request, requests

CLIENT_API, _MAJOR_VERSION, _MINOR_VERSION = range(0x22001, 0x22004)
_FORWARD_COMPATIBLE, _PROFILE, _CREATION_API = 0x22006, 0x22008, 0x2200B
NO_API, _DESKTOP_API, ES_API = 0, 0x30001, 0x30002
_ANY_PROFILE, _CORE_PROFILE = 0, 0x32001
_NATIVE, _EGL = 0x36001, 0x36002
_DEFAULTS = {
    CLIENT_API: _DESKTOP_API,
    _MAJOR_VERSION: 1,
    _MINOR_VERSION: 0,
    _PROFILE: _ANY_PROFILE,
    _FORWARD_COMPATIBLE: False,
    _CREATION_API: _NATIVE,
}


def of_context(hints: Mapping[int, int]) -> dict[int, int]:
    """What a program that has set these asks for."""
    return {hint: hints.get(hint, default) for hint, default in _DEFAULTS.items()}


def attempts(asked: dict[int, int]) -> Iterator[dict[int, int]]:
    """The hints to try in their place, best first."""
    wanted = requests((asked[_MAJOR_VERSION], asked[_MINOR_VERSION]))
    yield from (asked | _hints_for(request) for request in wanted)
    if libraries.uses_glx_and_egl():  # a board's driver may have no GLX
        yield from (asked | _hints_for(request) | {_CREATION_API: _EGL} for request in wanted)


def _hints_for(request: Request) -> dict[int, int]:
    hints = {
        CLIENT_API: ES_API if request.es else _DESKTOP_API,
        _MAJOR_VERSION: request.version[0],
        _MINOR_VERSION: request.version[1],
        _PROFILE: _ANY_PROFILE if request.es else _CORE_PROFILE,
    }
    if request.es or sys.platform == "darwin":
        hints[_FORWARD_COMPATIBLE] = not request.es
    return hints
