"""When drawing may be batched under Qt, which switches contexts and draws with them from C.

Each thread has a stack of spans, and the innermost decides. `paintGL` and its kin open one that batches, and so does
native painting. An active QPainter, or a call into Qt that may draw, opens one that does not.
"""

from __future__ import annotations

import sys
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import ModuleType
from typing import Any

from glcompat._context import session
from glcompat._hosts.hooks import Function, call_qt, host_context


class Span:
    def __init__(self, gui: ModuleType, batches: bool, context: Any = None) -> None:
        """With a `context`, it batches only while that one is current."""
        self.gui, self.batches = gui, batches
        self.context = None if context is None else weakref.ref(context)

    def open(self) -> Span:
        stop()
        thread.spans.append(self)
        if self.batches:
            resume()
        return self

    def close(self) -> None:
        if self in thread.spans:
            stop()
            thread.spans.remove(self)
            resume()

    def close_with(self, owner: Any) -> None:
        """Close when a Qt object is dropped, before its destructor runs."""

        def close() -> None:
            if not _interrupting():
                self.close()
            elif self in thread.spans:
                thread.spans.remove(self)

        _when_dropped(owner, close)

    def __enter__(self) -> None:
        self.open()

    def __exit__(self, *exception: object) -> None:
        self.close()


class _Thread(threading.local):
    def __init__(self) -> None:
        self.spans: list[Span] = []
        self.batching: tuple[ModuleType, Any, Any] | None = None
        """The binding, context and surface, while drawing is being batched."""


thread = _Thread()


def resume() -> None:
    """Batch on the current context, if the innermost span allows."""
    span = thread.spans[-1] if thread.spans else None
    if span is None or not span.batches or thread.batching:
        return
    context = span.gui.QOpenGLContext.currentContext()
    if context is not None and (span.context is None or span.context() is context):
        _forget_with(span.gui, context, host_context())
        thread.batching = span.gui, context, context.surface()


def stop() -> None:
    """Draw what is pending, and batch no more."""
    if thread.batching is None:
        return session.flush()
    batching, thread.batching = thread.batching, None
    if batching[0].QOpenGLContext.currentContext() is batching[1]:
        host_context(batch=False)
        return
    with _current_again(*batching) as current:
        if current:
            host_context(batch=False)


@contextmanager
def _current_again(gui: ModuleType, context: Any, surface: Any) -> Iterator[bool]:
    """Qt may have gone on to another context, as when one widget's `paintGL` has another repainted."""
    other = gui.QOpenGLContext.currentContext()
    make_current, done_current = (_unhooked(gui.QOpenGLContext, name) for name in ("makeCurrent", "doneCurrent"))
    other_surface, current = other and other.surface(), False
    with suppress(RuntimeError):  # it has been deleted
        current = make_current(context, surface)
    try:
        yield current
    finally:
        if other is not None:
            make_current(other, other_surface)
        elif current:
            done_current(context)


def _unhooked(owner: Any, name: str) -> Function:
    method = getattr(owner, name)
    return getattr(method, "__wrapped__", method)


def _forget_with(gui: ModuleType, context: Any, token: Any) -> None:
    if token is None or context.property("glcompat") == hex(id(token)):
        return
    context.setProperty("glcompat", hex(id(token)))
    core = sys.modules[gui.__name__.replace("QtGui", "QtCore")]
    held = weakref.ref(token)  # PyQt lets go of a slot only some time after its sender has gone
    # Not `aboutToBeDestroyed`, on which the program may still use the context to tidy up.
    context.destroyed.connect(lambda: session.forget(held()), core.Qt.ConnectionType.DirectConnection)


def unbatched(gui: ModuleType) -> Function:
    """A hook for a method that may draw, switch contexts or call the program back."""

    def call(original: Function, /, *args: Any, **kwargs: Any) -> Any:
        with Span(gui, batches=False):
            return call_qt(original, *args, **kwargs)

    return call


def flush_when_dropped(owner: Any) -> None:
    """What is pending may use the GL object that its destructor deletes."""
    _when_dropped(owner, lambda: None if _interrupting() else session.flush())


def _when_dropped(owner: Any, action: Callable[[], None]) -> None:
    weakref.finalize(owner, action).atexit = False


def _interrupting() -> bool:
    """Whether the garbage collector has called a finalizer in the middle of a GL call of ours."""
    frame: Any = sys._getframe()
    while frame is not None and frame.f_globals.get("__name__") in (__name__, "weakref"):
        frame = frame.f_back
    while frame is not None:
        module = frame.f_globals.get("__name__", "")
        if module.startswith("glcompat."):
            return not module.startswith(("glcompat._hosts", "glcompat._cli"))
        frame = frame.f_back
    return False


def excuse_errors() -> None:
    """A desktop build of Qt makes a few desktop calls on ES too. Their errors are not the program's."""
    if (gl := host_context(batch=thread.batching is not None)) and gl.driver.is_es:
        gl.driver.glGetError()
