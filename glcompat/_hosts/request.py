"""Which context a host asks for, and what it says when it cannot have it."""

from __future__ import annotations

import warnings
from typing import NamedTuple

from glcompat._core import session

CORE_VERSION = (3, 3)
ES_VERSION = (3, 0)

_warned: set[str] = set()


class Request(NamedTuple):
    es: bool
    version: tuple[int, int]


def requests(version: tuple[int, int] = CORE_VERSION) -> list[Request]:
    """The contexts to try, best first. `version` is the desktop version that the program wants, if it is newer."""
    core, es = Request(False, max(version, CORE_VERSION)), Request(True, ES_VERSION)
    return {"core": [core], "es": [es], None: [core, es]}[session.options.api]


def warn_refused(toolkit: str, reason: str = "") -> None:
    """Say once that `toolkit` goes on with some other context than the one asked for."""
    if toolkit in _warned:
        return
    _warned.add(toolkit)
    wanted = " or ".join("OpenGL ES 3.0" if request.es else "OpenGL 3.3 core" for request in requests())
    message = f"glcompat: {toolkit} cannot give an {wanted} context {reason or 'here'}; using the one that it offers"
    warnings.warn(message, RuntimeWarning, stacklevel=2)
