"""Wrap a toolkit's functions and methods, in a way that `uninstall` takes back."""

from __future__ import annotations

import ctypes
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import WRAPPER_ASSIGNMENTS, partial, wraps
from types import FunctionType, ModuleType
from typing import Any, NamedTuple

from glcompat._bindings.pyopengl.patching import rebind_imported
from glcompat._context import session
from glcompat._patching import patches
from glcompat._statistics import statistics

Function = Callable[..., Any]


class Frame(NamedTuple):
    """Where a finished picture is, in the current context."""

    framebuffer: int
    size: tuple[int, int] | None
    """In pixels; None for the whole of the current window."""


class AsInQt:
    """A widget's methods as Qt defines them. A program may use a name such as `size` or `context` for its own ends."""

    def __init__(self, widget: Any) -> None:
        self._widget = widget

    def __getattr__(self, name: str) -> Function:
        for base in type(self._widget).__mro__:
            if base.__module__.startswith(("PyQt", "PySide")) and hasattr(base, name):
                return partial(getattr(base, name), self._widget)
        raise AttributeError(name)


def call_qt(function: Function, /, *args: Any, **kwargs: Any) -> Any:
    """Even an empty dictionary of keywords crashes an older sip, and makes PySide2 choose the wrong overload."""
    return function(*args, **kwargs) if kwargs else function(*args)


frame_listeners: list[Callable[[Frame], object]] = []
"""Those that want the picture. While there are none, a host need not work out where it is."""
after_frames: list[Callable[[], object]] = []
before_c_windows: list[Callable[[str], object]] = []
"""Told the name of each redirected library that can open windows of its own, before it does."""


def frame_ended(framebuffer: int = 0, size: tuple[int, int] | None = None) -> None:
    """Every host calls this when a frame is complete and can still be read: before the swap, if there is one."""
    session.flush()
    statistics.frames += 1
    for listener in frame_listeners:
        listener(Frame(framebuffer, size))
    for callback in after_frames:
        callback()


def around(owner: Any, name: str, hook: Function) -> None:
    """Make `owner.name(...)` call `hook(original, ...)`. A name that this toolkit's version lacks is left alone."""
    original = getattr(owner, name, None)
    if owner is None or not original:  # PyOpenGL's functions are false when the library lacks them
        return

    # Reading more than its name would make PySide parse its signatures, noisily, in the middle of an import.
    @wraps(original, WRAPPER_ASSIGNMENTS if isinstance(original, FunctionType) else ("__name__",), ())
    def hooked(*args: Any, **kwargs: Any) -> Any:
        return hook(original, *args, **kwargs)

    patches.replace(owner, name, hooked)


@contextmanager
def also_where_imported(module: ModuleType, alias: Callable[[str], str] = str) -> Iterator[dict[str, tuple[Any, Any]]]:
    """Carry the hooks set inside this block to code that took the functions by name before `install`."""
    before = dict(vars(module))
    changes: dict[str, tuple[Any, Any]] = {}
    yield changes
    changes |= {name: (old, vars(module)[name]) for name, old in before.items() if vars(module)[name] is not old}
    rebind_imported(changes | {alias(name): change for name, change in changes.items()})


def flush_before(owner: Any, *names: str) -> None:
    for name in names:
        around(owner, name, _flush_first)


def _flush_first(original: Function, /, *args: Any, **kwargs: Any) -> Any:
    session.flush()
    return original(*args, **kwargs)


def end_frame_before(owner: Any, *names: str) -> None:
    for name in names:
        around(owner, name, _end_frame_first)


def _end_frame_first(original: Function, /, *args: Any, **kwargs: Any) -> Any:
    frame_ended()
    return original(*args, **kwargs)


def host_context(batch: bool = True) -> Any:
    """`session.host_context`, put off until the program has imported PyOpenGL, as it may yet set its flags."""
    return session.host_context(batch) if "OpenGL.platform" in sys.modules else None


def address(pointer: Any) -> int:
    return ctypes.cast(pointer, ctypes.c_void_p).value or 0
