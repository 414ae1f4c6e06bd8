"""Core and ES contexts for X11 toolkits that cannot ask for one themselves."""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from ctypes import POINTER, c_char_p, c_int, c_ulong, c_void_p
from dataclasses import dataclass
from functools import cache
from typing import Any

from glcompat._driver import libraries
from glcompat._errors import ContextError
from glcompat._hosts.request import CORE_VERSION, Request, requests

DOUBLEBUFFER, STEREO, AUX_BUFFERS, RED_SIZE, GREEN_SIZE, BLUE_SIZE, ALPHA_SIZE, DEPTH_SIZE, STENCIL_SIZE = range(5, 14)
SAMPLE_BUFFERS, SAMPLES, SRGB_CAPABLE = 100000, 100001, 0x20B2
_VISUAL_ID = 0x800B
_MAJOR_VERSION, _MINOR_VERSION, _FLAGS, _PROFILE_MASK = 0x2091, 0x2092, 0x2094, 0x9126
_CORE_PROFILE, _ES_PROFILE = 1, 4

_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "glXChooseFBConfig": (POINTER(c_void_p), c_void_p, c_int, c_void_p, c_void_p),
    "glXCreateContextAttribsARB": (c_void_p, c_void_p, c_void_p, c_void_p, c_int, c_void_p),
    "glXDestroyContext": (None, c_void_p, c_void_p),
    "glXGetCurrentContext": (c_void_p,),
    "glXGetCurrentDisplay": (c_void_p,),
    "glXGetCurrentDrawable": (c_ulong,),
    "glXGetFBConfigAttrib": (c_int, c_void_p, c_void_p, c_int, c_void_p),
    "glXMakeContextCurrent": (c_int, c_void_p, c_ulong, c_ulong, c_void_p),
    "XOpenDisplay": (c_void_p, c_char_p),
    "XDefaultScreen": (c_int, c_void_p),
    "XFree": (c_int, c_void_p),
    "XSetErrorHandler": (c_void_p, c_void_p),
    "XSync": (c_int, c_void_p, c_int),
}


@cache
def _functions() -> dict[str, Any]:
    if sys.platform in ("win32", "darwin"):
        return {}
    try:
        gl, x11 = ctypes.CDLL("libGL.so.1"), ctypes.CDLL("libX11.so.6")
    except OSError:
        return {}
    find = ctypes.CFUNCTYPE(c_void_p, c_char_p)(("glXGetProcAddressARB", gl))
    return {
        name: ctypes.CFUNCTYPE(*types)(find(name.encode()) if name.startswith("glX") else (name, x11))
        for name, types in _SIGNATURES.items()
    }


def _call(name: str, *args: Any) -> Any:
    return _functions()[name](*args)


def available() -> bool:
    return bool(_functions())


@cache
def _connection(name: str) -> int | None:
    """It stays open: a server that loses its only client resets, and turns the next one away."""
    return _call("XOpenDisplay", name.encode()) if name and available() else None


def can_open(name: str | None) -> bool:
    return bool(_connection(name or os.environ.get("DISPLAY", "")))


def lacks_driver() -> bool:
    """Whether there is an X display, but nothing to draw on it with through GLX."""
    display = _connection(os.environ.get("DISPLAY", ""))
    return bool(display and not configs(display, {}))


def require_driver(toolkit: str) -> None:
    if lacks_driver():
        raise ContextError(f"{toolkit} finds no OpenGL on this display: {libraries.how_to_get_a_driver()}")


def current_handle() -> int | None:
    return _call("glXGetCurrentContext") if available() else None


@dataclass
class Context:
    display: int
    handle: int
    drawable: int = 0

    def make_current(self) -> bool:
        return bool(_call("glXMakeContextCurrent", self.display, self.drawable, self.drawable, self.handle))

    def destroy(self) -> None:
        if current_handle() == self.handle:
            _call("glXMakeContextCurrent", self.display, 0, 0, None)
        _call("glXDestroyContext", self.display, self.handle)


def current() -> Context | None:
    handle = current_handle()
    return Context(_call("glXGetCurrentDisplay"), handle, _call("glXGetCurrentDrawable")) if handle else None


def configs(display: int, wishes: Mapping[int, int]) -> list[int]:
    """The framebuffer configurations that meet the wishes, best first."""
    count = c_int()
    screen = _call("XDefaultScreen", display)
    found = _call("glXChooseFBConfig", display, screen, _terminated(wishes), ctypes.byref(count))
    if not found:
        return []
    listed = found[: count.value]
    _call("XFree", found)
    return listed


def context_attributes(request: Request, flags: int = 0) -> dict[int, int]:
    major, minor = request.version
    profile = _ES_PROFILE if request.es else _CORE_PROFILE
    return {_MAJOR_VERSION: major, _MINOR_VERSION: minor, _PROFILE_MASK: profile, _FLAGS: 0 if request.es else flags}


def read_attributes(attributes: Mapping[int, int]) -> tuple[Request, bool, int]:
    """The context that they ask for, whether that has fixed function, and its flags."""
    version = attributes.get(_MAJOR_VERSION, 1), attributes.get(_MINOR_VERSION, 0)
    profile = attributes.get(_PROFILE_MASK, _CORE_PROFILE)
    is_legacy = version < (2, 0) if profile == _ES_PROFILE else version < (3, 2) or profile != _CORE_PROFILE
    return Request(profile == _ES_PROFILE, version), is_legacy, attributes.get(_FLAGS, 0)


def create(
    display: int,
    config: int,
    drawable: int = 0,
    share: int | None = None,
    version: tuple[int, int] = CORE_VERSION,
    flags: int = 0,
) -> Context | None:
    """Make the best context to be had, and make it current; with no drawable it waits for a window to adopt it."""
    with _errors_ignored(display):
        for handle in _handles(display, config, share, version, flags):
            context = Context(display, handle, drawable)
            if context.make_current():
                return context
            context.destroy()
    return None


def create_handle(
    display: int, config: int, share: int | None, version: tuple[int, int] = CORE_VERSION, flags: int = 0
) -> int | None:
    """The same, for the program to make current itself."""
    with _errors_ignored(display):
        return next(_handles(display, config, share, version, flags), None)


def _handles(display: int, config: int, share: int | None, version: tuple[int, int], flags: int) -> Iterator[int]:
    for request in requests(version):
        attributes = _terminated(context_attributes(request, flags))
        if handle := _call("glXCreateContextAttribsARB", display, config, share, True, attributes):
            yield handle


def create_like(old: Context, visual: int, share: int | None = None) -> Context | None:
    """Make a context for the drawable of `old`, whose X visual is given, and make it current."""
    config = config_of_visual(old.display, visual)
    return create(old.display, config, old.drawable, share) if config else None


def config_of_visual(display: int, visual: int) -> int | None:
    value = c_int()
    for config in configs(display, {}):
        _call("glXGetFBConfigAttrib", display, config, _VISUAL_ID, ctypes.byref(value))
        if value.value == visual:
            return config
    return None


def attribute_list(attributes: Mapping[int, int]) -> list[int]:
    return [*(value for pair in attributes.items() for value in pair), 0]


def _terminated(attributes: Mapping[int, int]) -> ctypes.Array[c_int]:
    values = attribute_list(attributes)
    return (c_int * len(values))(*values)


@contextmanager
def _errors_ignored(display: int) -> Iterator[None]:
    """A refused context is an X error, and Xlib's own handler would end the process."""
    handler = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)(lambda display, event: 0)
    _call("XSync", display, False)
    previous = _call("XSetErrorHandler", handler)
    try:
        yield
    finally:
        _call("XSync", display, False)
        _call("XSetErrorHandler", previous)
