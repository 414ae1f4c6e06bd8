"""Which context is current on this thread.

While a context has something pending (a block, a batch or a list being compiled) it is trusted to be current, as
its host flushes before any switch. At all other times the driver is asked.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from glcompat._driver import loader
from glcompat._errors import ContextError, warn_once

if TYPE_CHECKING:
    from glcompat._context.context import Context

contexts: dict[int, Context] = {}
before_pending: list[Callable[[], None]] = []
"""The bindings' callbacks, each to be called once, when something is next about to be pending on any thread."""
drawing_threads: set[int] = set()
"""Those on which something has ever been."""
pending_lock = threading.RLock()
"""For both."""
on_first_sight: list[Callable[[Any], None]] = []
"""Callbacks that are given each new context's driver."""
_older_contexts: dict[int, Any] = {}
"""The drivers of those that still have fixed function but not all that glcompat needs."""
_lock = threading.RLock()


class Unavailable(Exception):
    """There is no context that glcompat draws in."""

    def __init__(self, steps_aside: bool) -> None:
        self.steps_aside = steps_aside


def expect_pending() -> None:
    with pending_lock:
        drawing_threads.add(threading.get_ident())
        while before_pending:
            before_pending.pop()()


def _emit_while_idle(record: bytes) -> None:
    (at_rest() or look_up()).put(record)


class _Thread(threading.local):
    gl: Context | None = None
    """The context, while it has something pending."""
    emit: Callable[[bytes], None] = staticmethod(_emit_while_idle)
    """Takes one record of the vertex stream."""
    last: Context | None = None
    has_drawn = False
    in_native_block = False
    """After glBegin on a context that glcompat steps aside from, where even asking its version would be an error."""

    def trust(self, gl: Context, stream: bytearray) -> None:
        if before_pending or not self.has_drawn:
            self.has_drawn = True
            expect_pending()
        self.gl, self.emit = gl, stream.extend

    def distrust(self) -> None:
        self.gl, self.emit = None, _emit_while_idle


thread = _Thread()


def at_rest() -> Context | None:
    """The context that this thread last used, if it is still current."""
    gl = thread.last
    return gl if gl is not None and gl.current_handle() == gl.handle and gl.is_marked() else None


def look_up() -> Context:
    """The state of the driver's current context, made on first sight. Raises Unavailable."""
    if gl := at_rest():
        return gl
    found = loader.current()
    if found is None:
        raise Unavailable(steps_aside=False)
    system, handle = found
    older = _older_contexts.get(handle)
    if older is not None and (thread.in_native_block or older.glGetString(0x1F02) == older.version_string):
        raise Unavailable(steps_aside=True)
    with _lock:
        gl = contexts.get(handle)
        if gl is None or not gl.is_current():
            if gl is not None:
                forget(gl)
            gl = contexts[handle] = _adopt(system, handle)
            for callback in on_first_sight:
                callback(gl.driver)
    thread.last = gl
    return gl


def _adopt(system: loader.WindowSystem, handle: int) -> Context:
    import OpenGL.GL  # noqa: F401 - first, since importing it may import the modules below

    from glcompat._context.context import Context
    from glcompat._driver.functions import Driver

    driver = Driver(system.address_of)
    if driver.is_es and driver.version < (3, 2):
        # PyOpenGL 4 would hook errors with desktop GL's glDebugMessageCallback, which a strict ES refuses.
        vars(sys.modules["OpenGL._configflags"])["ERROR_DEBUG_OUTPUT"] = False
    if driver.version >= ((3, 0) if driver.is_es else (3, 3)):
        return Context(driver, system.current_handle, handle, [other.shared for other in contexts.values()], thread)
    version = driver.version_string.decode(errors="replace")
    if driver.is_es or (driver.version >= (3, 2) and driver.integer(0x9126) & 1):
        raise ContextError(f"this context is {version}, but glcompat needs OpenGL 3.3 core or OpenGL ES 3.0")
    warn_once(f"this context is OpenGL {version}, older than 3.3, so its own fixed function does the drawing")
    _older_contexts[handle] = driver
    raise Unavailable(steps_aside=True)


def forget(gl: Context) -> None:
    """Drop all that is kept for a context that is gone or about to go."""
    with _lock:
        if contexts.get(gl.handle) is gl:
            del contexts[gl.handle]
        if thread.gl is gl:
            thread.distrust()
        if thread.last is gl:
            thread.last = None
        gl.close()
