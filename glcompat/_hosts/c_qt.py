"""Qt widgets that a redirected library makes in C++, where no binding sees them, as Coin's viewers are made."""

from __future__ import annotations

import ctypes
import functools
from collections.abc import Callable
from typing import Any

from glcompat._bindings.c import addresses, signatures
from glcompat._hosts.probing import likely_request
from glcompat._hosts.request import Request, requests, warn_refused
from glcompat._options import options
from glcompat._patching.import_tables import library_with

_DESKTOP, _ES = 1, 2
_NO_PROFILE, _CORE_PROFILE = 0, 1
# QSurfaceFormat's methods: their C types, and their names as the compiler writes them.
_METHODS = {
    "copy": ("vPP", "_ZN14QSurfaceFormatC1ERKS_"),
    "destroy": ("vP", "_ZN14QSurfaceFormatD1Ev"),
    "major": ("iP", "_ZNK14QSurfaceFormat12majorVersionEv"),
    "minor": ("iP", "_ZNK14QSurfaceFormat12minorVersionEv"),
    "set_version": ("vPii", "_ZN14QSurfaceFormat10setVersionEii"),
    "set_profile": ("vPi", "_ZN14QSurfaceFormat10setProfileENS_20OpenGLContextProfileE"),
    "set_kind": ("vPi", "_ZN14QSurfaceFormat17setRenderableTypeENS_14RenderableTypeE"),
}


@functools.cache
def _likely(api: str | None) -> Request | None:
    return likely_request()


@functools.cache
def format_setter(real: int, before: Callable[[], object]) -> int:
    """In the place of QOpenGLContext::setFormat, which every widget's context goes through."""
    gui, set_format = library_with(real), signatures.prototype("vPP")(real)
    methods = {name: signatures.prototype(codes)((symbol, gui)) for name, (codes, symbol) in _METHODS.items()}

    def call(context: int, wish: Any) -> None:
        before()
        if (likely := _likely(options.api)) is None:
            warn_refused("Qt")
            return set_format(context, wish)
        version = methods["major"](wish), methods["minor"](wish)
        request = next(it for it in requests(version) if it.es == likely.es)
        ours = ctypes.byref(ctypes.c_void_p())  # a QSurfaceFormat is one pointer
        methods["copy"](ours, wish)
        methods["set_kind"](ours, _ES if request.es else _DESKTOP)
        methods["set_profile"](ours, _NO_PROFILE if request.es else _CORE_PROFILE)
        methods["set_version"](ours, *request.version)
        set_format(context, ours)
        methods["destroy"](ours)

    return addresses.callback("vPP", call)
