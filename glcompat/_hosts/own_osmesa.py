"""A program that draws into its own memory through OSMesa, from Python or C. It has core contexts but none of ES."""

from __future__ import annotations

import ctypes
from contextlib import suppress
from functools import partial
from types import ModuleType
from typing import Any

from glcompat._bindings.c import signatures
from glcompat._hosts import own_contexts
from glcompat._hosts.hooks import Function
from glcompat._hosts.request import requests, warn_refused

_FORMAT = 0x22
_DEPTH_BITS, _STENCIL_BITS, _ACCUM_BITS, _PROFILE, _CORE_PROFILE, _, _MAJOR, _MINOR = range(0x30, 0x38)
_DEFAULT_DEPTH_BITS = 24  # of OSMesaCreateContext
_WITH_ATTRIBUTES = "OSMesaCreateContextAttribs"


def hook(module: ModuleType) -> None:
    own_contexts.hook(module, _HOOKS)


def _created(create: Function | None, wishes: dict[int, int], share: Any) -> Any:
    """`create` is OSMesaCreateContextAttribs, which Mesa has from 11.2 on."""
    if own_contexts.is_aside.get() or wishes.get(_PROFILE) == _CORE_PROFILE:
        return None
    for request in requests((wishes.get(_MAJOR, 1), wishes.get(_MINOR, 0))):
        if create is not None and not request.es:
            major, minor = request.version
            wishes = {**wishes, _ACCUM_BITS: 0, _PROFILE: _CORE_PROFILE, _MAJOR: major, _MINOR: minor}
            words = [word for pair in wishes.items() for word in pair]
            if context := create((ctypes.c_int * (len(words) + 1))(*words), share):
                own_contexts.note_made(context)
                return context
    warn_refused("OSMesa")
    return None


def _by_format(create: Function | None, format: int, sharelist: Any) -> Any:
    return _created(create, {_FORMAT: format, _DEPTH_BITS: _DEFAULT_DEPTH_BITS}, sharelist)


def _by_sizes(
    create: Function | None, format: int, depthBits: int, stencilBits: int, accumBits: int, sharelist: Any
) -> Any:
    return _created(create, {_FORMAT: format, _DEPTH_BITS: depthBits, _STENCIL_BITS: stencilBits}, sharelist)


def _by_attributes(create: Function | None, attribList: Any, sharelist: Any) -> Any:
    return _created(create, own_contexts.wishes_in(attribList), sharelist)


_WAYS: dict[str, tuple[str, Function]] = {
    "OSMesaCreateContext": ("PIP", _by_format),
    "OSMesaCreateContextExt": ("PIiiiP", _by_sizes),
    _WITH_ATTRIBUTES: ("PPP", _by_attributes),
}


def _create(ours: Function, original: Function, /, *args: Any, **kwargs: Any) -> Any:
    from OpenGL import error, osmesa

    def create(attributes: Any, share: Any) -> Any:
        with suppress(error.NullFunctionError):
            return osmesa.OSMesaCreateContextAttribs(attributes, share)

    return ours(create, *args, **kwargs) or original(*args, **kwargs)


def _create_for_c(ours: Function, osmesa: ctypes.CDLL, *arguments: Any) -> int | None:
    create = signatures.prototype("PPP")((_WITH_ATTRIBUTES, osmesa)) if hasattr(osmesa, _WITH_ATTRIBUTES) else None
    return ours(create, *arguments)


def _destroy(original: Function, ctx: Any) -> Any:
    own_contexts.forget(ctx)
    return original(ctx)


CREATORS = {name: (codes, partial(_create_for_c, ours)) for name, (codes, ours) in _WAYS.items()}
"""As EGL's."""

_HOOKS: dict[str, Function] = {
    **{name: partial(_create, ours) for name, (_, ours) in _WAYS.items()},
    "OSMesaMakeCurrent": own_contexts.make_current,
    "OSMesaDestroyContext": _destroy,
}
