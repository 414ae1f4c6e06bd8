"""`QPainter` on a GL surface: it takes turns with the program, and lends it its coordinates."""

from __future__ import annotations

from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

from glcompat._hosts import qt_batching
from glcompat._hosts.hooks import Function, around, call_qt
from glcompat._hosts.qt_batching import Span

_PAINTER_DEPTH = 999999  # the depth range of the projection that Qt loads for native painting
_PAINTING = ("draw", "fill", "erase", "stroke", "setClip", "restore")


def hook(gui: ModuleType) -> None:
    hook_beginning(gui, gui.QPainter)
    around(gui.QPainter, "end", _end)
    around(gui.QPainter, "__exit__", _end)
    around(gui.QPainter, "beginNativePainting", partial(_begin_native_painting, gui))
    around(gui.QPainter, "endNativePainting", _end_native_painting)


def hook_beginning(gui: ModuleType, painter_class: Any) -> None:
    for name in ("__init__", "begin"):
        around(painter_class, name, partial(_begin, gui))


def _paints_with_gl(painter: Any) -> bool:
    engine = painter.paintEngine() if painter.isActive() else None
    return engine is not None and engine.type() == type(engine).Type.OpenGL2


def _open(painter: Any, name: str, span: Span) -> None:
    vars(painter)[name] = span.open()
    span.close_with(painter)


def _close(painter: Any, name: str) -> None:
    if span := vars(painter).pop(name, None):
        span.close()


def _begin(gui: ModuleType, original: Function, painter: Any, /, *args: Any) -> Any:
    if not (args and qt_batching.thread.spans):
        return original(painter, *args)
    with Span(gui, batches=False):
        result = original(painter, *args)
        if _paints_with_gl(painter):
            _open(painter, "_glcompat_painting", Span(gui, batches=False))
    return result


def _end(original: Function, painter: Any, /, *args: Any) -> Any:
    _close(painter, "_glcompat_native")
    result = original(painter, *args)
    _close(painter, "_glcompat_painting")
    return result


def _begin_native_painting(gui: ModuleType, original: Function, painter: Any) -> None:
    _close(painter, "_glcompat_native")
    original(painter)
    if _paints_with_gl(painter):
        # The program may import PyOpenGL only next, and until that is loaded there is no asking for errors.
        import_module("OpenGL.GL")
        qt_batching.excuse_errors()
        _guard_painting(gui.QPainter)
        _open(painter, "_glcompat_native", Span(gui, batches=True))
        _load_coordinates(painter)


def _end_native_painting(original: Function, painter: Any, /, *args: Any, **kwargs: Any) -> Any:
    _close(painter, "_glcompat_native")
    return call_qt(original, painter, *args, **kwargs)


def _guard_painting(painter_class: Any) -> None:
    """Programs also paint before they end native painting. Only those that have begun it pay for the check."""
    if not hasattr(painter_class.drawText, "__wrapped__"):
        for name in dir(painter_class):
            if name.startswith(_PAINTING):
                around(painter_class, name, _end_native_painting)


def _load_coordinates(painter: Any) -> None:
    """On a compatibility context Qt loads the painter's coordinates into the matrix stacks, and programs rely on it."""
    from glcompat._bindings.pyopengl import gl as GL

    device, t = painter.paintEngine().paintDevice(), painter.deviceTransform()  # both in the screen's own pixels
    GL.glMatrixMode(GL.GL_PROJECTION)
    GL.glLoadIdentity()
    GL.glOrtho(0, device.width(), device.height(), 0, -_PAINTER_DEPTH, _PAINTER_DEPTH)
    GL.glMatrixMode(GL.GL_MODELVIEW)
    GL.glLoadMatrixf(
        [t.m11(), t.m12(), 0, t.m13(), t.m21(), t.m22(), 0, t.m23(), 0, 0, 1, 0, t.dx(), t.dy(), 0, t.m33()]
    )
