"""What every C entry point does around its work: find the context, and let no exception out."""

from __future__ import annotations

import functools
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from glcompat._bindings.c import signatures, threads
from glcompat._bindings.c.reporting import warn
from glcompat._bindings.pyopengl import errors  # noqa: F401 - it sets `surfacing` first
from glcompat._context.context import Context
from glcompat._context.current import Unavailable, at_rest, look_up, thread
from glcompat._driver import loader
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, OUT_OF_MEMORY, Fault, surfacing

Function = Callable[..., Any]

_warned: set[tuple[str, type]] = set()


class _Caller(threading.local):
    is_c = False


_caller = _Caller()
_raises_for_python = surfacing.raises
surfacing.raises = lambda: not _caller.is_c and _raises_for_python()


def keeping_errors(work: Function, *arguments: Any) -> Any:
    """A list that is compiled and executed raises queued errors early, which would cost C the call in hand."""
    outer, _caller.is_c = _caller.is_c, True
    try:
        return work(*arguments)
    finally:
        _caller.is_c = outer


def context() -> Context:
    """For when nothing is pending on this thread."""
    threads.hold()
    return look_up()


def entry_point(name: str, work: Function) -> Function:
    """`work(gl, *arguments)` gets the arguments as ctypes gives them: a pointer is a number, or None."""

    def call(*arguments: Any) -> Any:
        try:
            return work(thread.gl or at_rest() or context(), *arguments)
        except Exception as error:
            return failed(name, error, arguments)

    return call


def failed(name: str, error: Exception, arguments: tuple) -> Any:
    """Deal with an exception, and give the call's result."""
    if isinstance(error, Unavailable):
        if error.steps_aside:
            return _step_aside(name, arguments)
        if name != "glGetError" and not name.startswith("glDelete"):
            warn("a GL function had no effect, as it was called from C with no OpenGL context current on its thread")
    else:
        with suppress(Exception):  # the failure may have been to find a context
            (thread.gl or look_up()).note(_code_for(error))
        if not isinstance(error, Fault) and (name, type(error)) not in _warned:
            _warned.add((name, type(error)))
            warn(f"{name}, called from C, had no effect: {error or type(error).__name__}")
    return -1 if name.removesuffix("ARB").endswith(("Location", "Index")) else 0


def _code_for(error: Exception) -> int:
    if isinstance(error, Fault):
        return error.code
    if isinstance(error, MemoryError):
        return OUT_OF_MEMORY
    return INVALID_VALUE if isinstance(error, ValueError) else INVALID_OPERATION


def _step_aside(name: str, arguments: tuple) -> Any:
    if name in ("glBegin", "glEnd"):
        thread.in_native_block = name == "glBegin"
    found = loader.current()
    function = _native(found[0].address_of, name) if found else None
    return function(*arguments) if function else 0


@functools.cache
def _native(address_of: Callable[[bytes], int | None], name: str) -> Function | None:
    address = address_of(name.encode())
    return signatures.prototype(signatures.FONTS.get(name) or signatures.table()[name])(address) if address else None
