"""A program that draws into its own memory through `OpenGL.osmesa`, which has core contexts but none of ES."""

from __future__ import annotations

import ctypes
from contextlib import suppress
from types import ModuleType
from typing import Any

from glcompat._hosts import own_contexts
from glcompat._hosts.hooks import Function
from glcompat._hosts.request import requests, warn_refused

_FORMAT = 0x22
_DEPTH_BITS, _STENCIL_BITS, _ACCUM_BITS, _PROFILE, _CORE_PROFILE, _, _MAJOR, _MINOR = range(0x30, 0x38)
_DEFAULT_DEPTH_BITS = 24  # of OSMesaCreateContext


def hook(module: ModuleType) -> None:
    own_contexts.hook(module, _HOOKS)


def _created(wishes: dict[int, int], share: Any) -> Any:
    from OpenGL import error, osmesa

    if own_contexts.is_aside.get() or wishes.get(_PROFILE) == _CORE_PROFILE:
        return None
    for request in requests((wishes.get(_MAJOR, 1), wishes.get(_MINOR, 0))):
        if not request.es:
            major, minor = request.version
            wishes = {**wishes, _ACCUM_BITS: 0, _PROFILE: _CORE_PROFILE, _MAJOR: major, _MINOR: minor}
            words = [word for pair in wishes.items() for word in pair]
            with suppress(error.NullFunctionError):  # before Mesa 11.2
                if context := osmesa.OSMesaCreateContextAttribs((ctypes.c_int * (len(words) + 1))(*words), share):
                    own_contexts.note_made(context)
                    return context
    warn_refused("OSMesa")
    return None


def _create(original: Function, format: int, sharelist: Any) -> Any:
    return _created({_FORMAT: format, _DEPTH_BITS: _DEFAULT_DEPTH_BITS}, sharelist) or original(format, sharelist)


def _create_with_sizes(
    original: Function, format: int, depthBits: int, stencilBits: int, accumBits: int, sharelist: Any
) -> Any:
    created = _created({_FORMAT: format, _DEPTH_BITS: depthBits, _STENCIL_BITS: stencilBits}, sharelist)
    return created or original(format, depthBits, stencilBits, accumBits, sharelist)


def _create_with_attributes(original: Function, attribList: Any, sharelist: Any) -> Any:
    return _created(own_contexts.wishes_in(attribList), sharelist) or original(attribList, sharelist)


def _destroy(original: Function, ctx: Any) -> Any:
    own_contexts.forget(ctx)
    return original(ctx)


_HOOKS: dict[str, Function] = {
    "OSMesaCreateContext": _create,
    "OSMesaCreateContextExt": _create_with_sizes,
    "OSMesaCreateContextAttribs": _create_with_attributes,
    "OSMesaMakeCurrent": own_contexts.make_current,
    "OSMesaDestroyContext": _destroy,
}
