"""A program that makes its own context through `OpenGL.GLX`, as it must for fixed function under GTK 3."""

from __future__ import annotations

import ctypes
import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType
from typing import Any

from glcompat._context import session
from glcompat._hosts import glx
from glcompat._hosts.hooks import Function, address, also_where_imported, frame_ended
from glcompat._hosts.request import CORE_VERSION, requests, warn_refused
from glcompat._patching import patches

_tokens: dict[int, Any] = {}
"""By handle, the contexts that were made here. Any other belongs to some toolkit's host."""
_is_aside = ContextVar("is_aside", default=False)


@contextmanager
def standing_aside() -> Iterator[None]:
    """For the host of a toolkit that is built on `OpenGL.GLX`, which chooses the context itself."""
    token = _is_aside.set(True)
    try:
        yield
    finally:
        _is_aside.reset(token)


class _Hooked:
    """True when PyOpenGL's own is, which for an extension is not known until a context is current."""

    def __init__(self, original: Any, hook: Function) -> None:
        self._original, self._hook = original, hook

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self._hook(self._original, *args, **kwargs)

    def __bool__(self) -> bool:
        return bool(self._original)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._original, name)


def hook(module: ModuleType) -> None:
    # PyOpenGL's modules take these from each other, so they may be hooked already.
    names = [name for name in _HOOKS if name in vars(module) and not isinstance(vars(module)[name], _Hooked)]
    if names:
        with also_where_imported(module):
            for name in names:
                patches.replace(module, name, _Hooked(vars(module)[name], _HOOKS[name]))


def _created(display: Any, config: int | None, share: Any, *wishes: Any) -> Any:
    from OpenGL.raw.GLX._types import GLXContext

    if _is_aside.get():
        return None
    handle = config and glx.create_handle(address(display), config, address(share) or None, *wishes)
    if not handle:
        warn_refused("GLX")
        return None
    _tokens[handle] = None
    return ctypes.cast(handle, GLXContext)


def _create_for_visual(original: Function, dpy: Any, vis: Any, shareList: Any, direct: Any) -> Any:
    from OpenGL.raw.GLX._types import XVisualInfo

    info = vis if isinstance(vis, XVisualInfo) else vis and ctypes.cast(vis, ctypes.POINTER(XVisualInfo))[0]
    config = glx.config_of_visual(address(dpy), info.visualid) if info else None
    return _created(dpy, config, shareList) or original(dpy, vis, shareList, direct)


def _create_for_config(
    original: Function, dpy: Any, config: Any, render_type: int, share_list: Any, direct: Any
) -> Any:
    return _created(dpy, address(config), share_list) or original(dpy, config, render_type, share_list, direct)


def _create_with_attributes(
    original: Function, dpy: Any, config: Any, share_context: Any, direct: Any, attrib_list: Any
) -> Any:
    from OpenGL.arrays import GLintArray

    wishes: dict[int, int] = {}
    if attrib_list is not None:
        array = GLintArray.asArray(attrib_list)
        words = ctypes.cast(GLintArray.dataPointer(array), ctypes.POINTER(ctypes.c_int))
        places = itertools.takewhile(words.__getitem__, itertools.count(0, 2)) if words else ()
        wishes = {words[at]: words[at + 1] for at in places}
    asked, is_legacy, flags = glx.read_attributes(wishes)
    is_welcome = not is_legacy and asked.es in [it.es for it in requests()]
    version = CORE_VERSION if asked.es else asked.version
    created = None if is_welcome else _created(dpy, address(config), share_context, version, flags)
    return created or original(dpy, config, share_context, direct, attrib_list)


def _make_current(original: Function, /, *args: Any, **kwargs: Any) -> Any:
    session.flush()
    result = original(*args, **kwargs)
    if (handle := glx.current_handle()) and _tokens.get(handle, True) is None:
        _tokens[handle] = session.host_context(batch=False)
    return result


def _swap(original: Function, /, *args: Any, **kwargs: Any) -> Any:
    """Batching starts at the first swap. Until then it may be that the program swaps where glcompat cannot see."""
    if (handle := glx.current_handle()) and handle in _tokens:
        frame_ended()
        _tokens[handle] = session.host_context()
    else:
        session.flush()
    return original(*args, **kwargs)


def _destroy(original: Function, dpy: Any, ctx: Any) -> Any:
    session.flush()
    session.forget(_tokens.pop(address(ctx), None))
    return original(dpy, ctx)


_HOOKS: dict[str, Function] = {
    "glXCreateContext": _create_for_visual,
    "glXCreateNewContext": _create_for_config,
    "glXCreateContextAttribsARB": _create_with_attributes,
    "glXMakeCurrent": _make_current,
    "glXMakeContextCurrent": _make_current,
    "glXSwapBuffers": _swap,
    "glXDestroyContext": _destroy,
}
