"""A program that makes its own context through EGL, from Python or from C, mostly to draw with no display."""

from __future__ import annotations

import ctypes
from contextlib import suppress
from functools import partial
from types import ModuleType
from typing import Any

from glcompat._bindings.c import signatures
from glcompat._hosts import own_contexts
from glcompat._hosts.hooks import Function
from glcompat._hosts.request import Request, requests, warn_refused

_NONE, _ES_API, _DESKTOP_API = 0x3038, 0x30A0, 0x30A2
_MAJOR, _MINOR, _FLAGS, _PROFILE, _FORWARD_COMPATIBLE = 0x3098, 0x30FB, 0x30FC, 0x30FD, 0x31B1
_CORE_PROFILE = 1


def hook(module: ModuleType) -> None:
    own_contexts.hook(module, _HOOKS)


def _attributes(request: Request, wishes: dict[int, int]) -> ctypes.Array[ctypes.c_int]:
    """The program's other wishes, such as for debugging or a priority, stand."""
    wishes = {**wishes, _MAJOR: request.version[0], _MINOR: request.version[1], _PROFILE: _CORE_PROFILE}
    desktop_only = (_PROFILE, _FLAGS, _FORWARD_COMPATIBLE) if request.es else ()
    words = [word for pair in wishes.items() if pair[0] not in desktop_only for word in pair]
    return (ctypes.c_int * (len(words) + 1))(*words, _NONE)


def _created(egl: Any, create: Function, attrib_list: Any) -> Any:
    """Our context, or None if the call should go ahead. `create` takes the attributes, and gives null if it fails."""
    if own_contexts.is_aside.get() or egl.eglQueryAPI() != _DESKTOP_API:
        return None
    wishes = own_contexts.wishes_in(attrib_list, _NONE)
    version = wishes.get(_MAJOR, 1), wishes.get(_MINOR, 0)
    is_core = version >= (3, 2) and wishes.get(_PROFILE, _CORE_PROFILE) == _CORE_PROFILE
    if is_core and not all(it.es for it in requests()):
        return None
    for request in requests(version):
        egl.eglBindAPI(_ES_API if request.es else _DESKTOP_API)
        context = create(_attributes(request, wishes))
        egl.eglBindAPI(_DESKTOP_API)
        if context:
            own_contexts.note_made(context)
            return context
    warn_refused("EGL")
    return None


def _create(original: Function, dpy: Any, config: Any, share_context: Any, attrib_list: Any) -> Any:
    from OpenGL import EGL, error

    def create(attributes: Any) -> Any:
        with suppress(error.Error):
            return original(dpy, config, share_context, attributes)

    return _created(EGL, create, attrib_list) or original(dpy, config, share_context, attrib_list)


def _create_for_c(egl: ctypes.CDLL, dpy: int, config: int, share_context: int, attrib_list: int) -> int | None:
    create = signatures.prototype("PPPPP")(("eglCreateContext", egl))
    return _created(egl, partial(create, dpy, config, share_context), attrib_list)


CREATORS: dict[str, tuple[str, Function]] = {"eglCreateContext": ("PPPPP", _create_for_c)}
"""As GLX's, but given the library first."""

_HOOKS: dict[str, Function] = {
    "eglCreateContext": _create,
    "eglMakeCurrent": own_contexts.make_current,
    "eglDestroyContext": own_contexts.destroy,
}
