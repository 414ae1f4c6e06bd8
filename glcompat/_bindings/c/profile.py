"""Tell C that the context has fixed function. An engine that heard "core" would draw without its lights and fog."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from typing import Any

from glcompat._api.extensions import extensions
from glcompat._bindings.c.declared import Work, kept_string
from glcompat._context.context import Context

_EXTENSIONS, _NUM_EXTENSIONS, _PROFILE_MASK, _COMPATIBILITY_BIT = 0x1F03, 0x821D, 0x9126, 2

further_claims: list[Callable[[], list[bytes]]] = []
"""Each gives extensions that an engine demands, but does not use."""


def _claimed() -> list[bytes]:
    return [b"GL_ARB_compatibility", *(name for claims in further_claims for name in claims())]


def _integers(work: Work, gl: Context, name: int, place: int) -> None:
    work(gl, name, place)
    if name == _NUM_EXTENSIONS:
        ctypes.c_int.from_address(place).value += len(_claimed())
    elif name == _PROFILE_MASK:
        ctypes.c_int.from_address(place).value = _COMPATIBILITY_BIT


def _string(work: Work, gl: Context, name: int) -> int:
    text = work(gl, name)
    return kept_string(b" ".join([ctypes.string_at(text), *_claimed()])) if name == _EXTENSIONS else text


def _indexed_string(work: Work, gl: Context, name: int, index: int) -> int:
    if name == _EXTENSIONS and 0 <= (beyond := index - len(extensions(gl))) < len(claimed := _claimed()):
        return kept_string(claimed[beyond])
    return work(gl, name, index)


QUERIES: dict[str, Callable[..., Any]] = {
    "glGetIntegerv": _integers,
    "glGetString": _string,
    "glGetStringi": _indexed_string,
}
"""Each takes the work that gives Python's answer."""
