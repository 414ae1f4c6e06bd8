"""A program that makes its own context through `OpenGL.EGL`, mostly to draw with no display."""

from __future__ import annotations

import ctypes
from contextlib import suppress
from types import ModuleType
from typing import Any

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


def _create(original: Function, dpy: Any, config: Any, share_context: Any, attrib_list: Any) -> Any:
    from OpenGL import EGL, error

    if own_contexts.is_aside.get() or EGL.eglQueryAPI() != _DESKTOP_API:
        return original(dpy, config, share_context, attrib_list)
    wishes = own_contexts.wishes_in(attrib_list, _NONE)
    version = wishes.get(_MAJOR, 1), wishes.get(_MINOR, 0)
    is_core = version >= (3, 2) and wishes.get(_PROFILE, _CORE_PROFILE) == _CORE_PROFILE
    if is_core and not all(it.es for it in requests()):
        return original(dpy, config, share_context, attrib_list)
    for request in requests(version):
        context = None
        with suppress(error.Error):
            EGL.eglBindAPI(_ES_API if request.es else _DESKTOP_API)
            context = original(dpy, config, share_context, _attributes(request, wishes))
        EGL.eglBindAPI(_DESKTOP_API)
        if context:
            own_contexts.note_made(context)
            return context
    warn_refused("EGL")
    return original(dpy, config, share_context, attrib_list)


_HOOKS: dict[str, Function] = {
    "eglCreateContext": _create,
    "eglMakeCurrent": own_contexts.make_current,
    "eglDestroyContext": own_contexts.destroy,
}
