"""Windows that a redirected library opens through glfw, SDL 2 or GLUT. Their contexts follow `api`, unbatched."""

from __future__ import annotations

import ctypes
import functools
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

from glcompat._bindings.c import addresses, reporting, signatures
from glcompat._context import session
from glcompat._errors import ContextError
from glcompat._hosts import glfw_hints
from glcompat._hosts.glut_context import modern_context
from glcompat._hosts.hooks import Function
from glcompat._hosts.request import warn_refused
from glcompat._hosts.sdl_attributes import Attributes
from glcompat._options import options
from glcompat._patching.import_tables import library_with

_SDL_WINDOW_OPENGL = 2


def _first(attempts: Iterator[Any], create: Function) -> Any:
    return next(filter(None, (create() for _ in attempts)), None)


class _Glfw:
    def __init__(self, library: ctypes.CDLL) -> None:
        self._set_hint = signatures.prototype("vii")(("glfwWindowHint", library))
        self._set_error_callback = signatures.prototype("PP")(("glfwSetErrorCallback", library))
        self._hints: dict[int, int] = {}

    def hint(self, original: Function, hint: int, value: int) -> None:
        self._hints[hint] = value
        original(hint, value)

    def reset(self, original: Function) -> None:
        session.flush()
        self._hints.clear()
        original()

    def create_window(self, original: Function, *arguments: Any) -> int | None:
        asked = glfw_hints.of_context(self._hints)
        kind = asked[glfw_hints.CLIENT_API]
        if kind == glfw_hints.NO_API or (kind == glfw_hints.ES_API and options.api != "core"):
            return original(*arguments)
        session.flush()
        own_callback = self._set_error_callback(None)  # many end the program
        window = _first(map(self._set_hints, glfw_hints.attempts(asked)), lambda: original(*arguments))
        self._set_hints(asked)
        self._set_error_callback(own_callback)
        if not window and (window := original(*arguments)):
            warn_refused("glfw")
        return window

    def _set_hints(self, hints: dict[int, int]) -> None:
        for hint, value in hints.items():
            self._set_hint(hint, value)


class _Sdl:
    def __init__(self, library: ctypes.CDLL) -> None:
        self._attributes = Attributes(signatures.prototype("iii")(("SDL_GL_SetAttribute", library)))

    def set_attribute(self, original: Function, flag: int, value: int) -> object:
        return self._attributes.set(original, flag, value)

    def reset(self, original: Function) -> None:
        session.flush()
        self._attributes.reset()
        original()

    def create_window(self, original: Function, *arguments: Any) -> int | None:
        """SDL chooses between EGL and the desktop's own library here, by the profile."""
        is_ours = arguments[-1] & _SDL_WINDOW_OPENGL and not self._keeps_its_own()
        return (is_ours and self._best(original, *arguments)) or original(*arguments)

    def create_context(self, original: Function, window: int) -> int | None:
        if self._keeps_its_own():
            return original(window)
        if not (context := self._best(original, window)) and (context := original(window)):
            warn_refused("SDL")
        return context

    def _keeps_its_own(self) -> bool:
        return self._attributes.wish_es and options.api != "core"

    def _best(self, create: Function, *arguments: Any) -> int | None:
        session.flush()
        created = _first(self._attributes.attempts(), lambda: create(*arguments))
        self._attributes.restore()
        return created


class _Glut:
    def __init__(self, library: ctypes.CDLL) -> None:
        self._library = library

    def open_window(self, original: Function, *arguments: Any) -> int:
        session.flush()
        with ExitStack() as undo:
            try:
                undo.enter_context(modern_context(self._library))
            except ContextError as error:  # it cannot pass through C, where GLUT is about to exit
                reporting.warn(str(error))
            window = original(*arguments)
        self._library.glGetError()  # freeglut selects GL_FRONT in a single-buffered window, which ES calls GL_BACK
        return window


HOOKS: dict[str, tuple[str, type, Function]] = {
    "glfwWindowHint": ("vii", _Glfw, _Glfw.hint),
    "glfwDefaultWindowHints": ("v", _Glfw, _Glfw.reset),
    "glfwTerminate": ("v", _Glfw, _Glfw.reset),
    "glfwCreateWindow": ("PiiPPP", _Glfw, _Glfw.create_window),
    "SDL_GL_SetAttribute": ("iii", _Sdl, _Sdl.set_attribute),
    "SDL_GL_ResetAttributes": ("v", _Sdl, _Sdl.reset),
    "SDL_Quit": ("v", _Sdl, _Sdl.reset),
    "SDL_CreateWindow": ("PPiiiiI", _Sdl, _Sdl.create_window),
    "SDL_GL_CreateContext": ("PP", _Sdl, _Sdl.create_context),
    "glutCreateWindow": ("iP", _Glut, _Glut.open_window),
    "glutCreateSubWindow": ("iiiiii", _Glut, _Glut.open_window),
    "glutEnterGameMode": ("i", _Glut, _Glut.open_window),
}
"""Each function's C types, its host, and the method that takes its place."""

_hosts: dict[int, Any] = {}
"""By library, of which a process may have several copies."""


@functools.cache
def in_place_of(name: str, real: int) -> int | None:
    codes, kind, method = HOOKS[name]
    library = library_with(real)
    if kind is _Sdl and not hasattr(library, "SDL_GL_DeleteContext"):  # SDL 1 and 3 mean other things by these names
        return None
    host = _hosts.setdefault(library._handle, kind(library))
    return addresses.callback(codes, functools.partial(method, host, signatures.prototype(codes)(real)))
