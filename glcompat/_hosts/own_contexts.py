"""What GLX, EGL and OSMesa share, for a program that makes its contexts with no toolkit that glcompat hooks."""

from __future__ import annotations

import ctypes
import itertools
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType
from typing import Any

from glcompat._context import current, session
from glcompat._driver import loader
from glcompat._hosts.hooks import Function, address, also_where_imported, frame_ended, host_context
from glcompat._patching import patches

_tokens: dict[int, Any] = {}
"""By handle, the contexts that were made here. Any other belongs to some toolkit's host."""
is_aside = ContextVar("is_aside", default=False)


@contextmanager
def standing_aside() -> Iterator[None]:
    """For the host of a toolkit that is built on PyOpenGL's window systems, which chooses the context itself."""
    token = is_aside.set(True)
    try:
        yield
    finally:
        is_aside.reset(token)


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


def hook(module: ModuleType, hooks: Mapping[str, Function]) -> None:
    # PyOpenGL's modules take these from each other, so they may be hooked already.
    names = [name for name in hooks if name in vars(module) and not isinstance(vars(module)[name], _Hooked)]
    if names:
        with also_where_imported(module):
            for name in names:
                patches.replace(module, name, _Hooked(vars(module)[name], hooks[name]))


def wishes_in(attributes: Any, end: int = 0) -> dict[int, int]:
    """From a list of names and values: its address, or anything that PyOpenGL takes for one."""
    place = attributes
    if not isinstance(attributes, int | None):
        from OpenGL.arrays import GLintArray

        attributes = GLintArray.asArray(attributes)
        place = GLintArray.dataPointer(attributes)
    words = ctypes.cast(place, ctypes.POINTER(ctypes.c_int))
    places = itertools.takewhile(lambda at: words[at] != end, itertools.count(0, 2)) if words else ()
    return {words[at]: words[at + 1] for at in places}


def note_made(context: Any) -> None:
    _tokens[address(context)] = None


def _current_handle() -> int:
    found = loader.current()
    return found[1] if found else 0


def make_current(original: Function, /, *args: Any, **kwargs: Any) -> Any:
    session.flush()
    result = original(*args, **kwargs)
    if _tokens.get(handle := _current_handle(), True) is None:
        _tokens[handle] = host_context(batch=False)
    return result


def note_swap() -> None:
    """Batching starts at the first swap. Until then it may be that the program swaps where glcompat cannot see."""
    if (handle := _current_handle()) in _tokens:
        _tokens[handle] = host_context()


def swap(original: Function, /, *args: Any, **kwargs: Any) -> Any:
    if _current_handle() in _tokens:
        frame_ended()
        note_swap()
    else:
        session.flush()
    return original(*args, **kwargs)


def forget(context: Any) -> None:
    session.flush()
    if (handle := address(context)) in _tokens:
        session.forget(_tokens.pop(handle) or current.contexts.get(handle))


def destroy(original: Function, dpy: Any, ctx: Any) -> Any:
    forget(ctx)
    return original(dpy, ctx)
