"""A program that makes its own context through GLX: from Python, as under GTK 3, or from C, as FLTK does."""

from __future__ import annotations

import ctypes
from functools import partial
from types import ModuleType
from typing import Any

from glcompat._hosts import glx, own_contexts
from glcompat._hosts.hooks import Function, address
from glcompat._hosts.request import CORE_VERSION, requests, warn_refused


class _VisualInfo(ctypes.Structure):
    """The start of Xlib's."""

    _fields_ = (("visual", ctypes.c_void_p), ("visualid", ctypes.c_ulong))


def hook(module: ModuleType) -> None:
    own_contexts.hook(module, _HOOKS)


def _created(display: Any, config: int | None, share: Any, *wishes: Any) -> int | None:
    if own_contexts.is_aside.get():
        return None
    handle = config and glx.create_handle(address(display), config, address(share) or None, *wishes)
    if not handle:
        warn_refused("GLX")
        return None
    own_contexts.note_made(handle)
    return handle


def _for_visual(dpy: Any, vis: Any, shareList: Any, direct: Any) -> int | None:
    place = ctypes.addressof(vis) if isinstance(vis, ctypes.Structure) else address(vis)
    config = glx.config_of_visual(address(dpy), _VisualInfo.from_address(place).visualid) if place else None
    return _created(dpy, config, shareList)


def _for_config(dpy: Any, config: Any, render_type: int, share_list: Any, direct: Any) -> int | None:
    return _created(dpy, address(config), share_list)


def _with_attributes(dpy: Any, config: Any, share_context: Any, direct: Any, attrib_list: Any) -> int | None:
    asked, is_legacy, flags = glx.read_attributes(own_contexts.wishes_in(attrib_list))
    if not is_legacy and asked.es in [it.es for it in requests()]:
        return None
    return _created(dpy, address(config), share_context, CORE_VERSION if asked.es else asked.version, flags)


CREATORS: dict[str, tuple[str, Function]] = {
    "glXCreateContext": ("PPPPi", _for_visual),
    "glXCreateNewContext": ("PPPiPi", _for_config),
    "glXCreateContextAttribsARB": ("PPPPiP", _with_attributes),
}
"""Each one's C types, and what makes our context in its place, or gives None if the call should go ahead."""


def _create(ours: Function, original: Function, /, *args: Any, **kwargs: Any) -> Any:
    from OpenGL.raw.GLX._types import GLXContext

    handle = ours(*args, **kwargs)
    return ctypes.cast(handle, GLXContext) if handle else original(*args, **kwargs)


_HOOKS: dict[str, Function] = {
    **{name: partial(_create, ours) for name, (_, ours) in CREATORS.items()},
    "glXMakeCurrent": own_contexts.make_current,
    "glXMakeContextCurrent": own_contexts.make_current,
    "glXSwapBuffers": own_contexts.swap,
    "glXDestroyContext": own_contexts.destroy,
}
