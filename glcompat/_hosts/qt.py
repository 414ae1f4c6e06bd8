"""The Qt host: PyQt5, PyQt6, PySide2 and PySide6. This part hooks the surfaces, and hands out the rest."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial, wraps
from types import ModuleType
from typing import Any

from glcompat._hosts import qt_batching, qt_format, qt_objects, qt_painter
from glcompat._hosts.hooks import AsInQt, Function, around, call_qt, frame_ended, frame_listeners
from glcompat._hosts.qt_batching import Span
from glcompat._patching import patches

_CALLBACKS = ("initializeGL", "resizeGL", "paintGL", "paintUnderGL", "paintOverGL", "paintEvent")
_SURFACES = ("QOpenGLWidget", "QOpenGLWindow")
# A surface's methods in which Qt may draw, read or switch contexts.
_USES_CONTEXT = (
    *("makeCurrent", "doneCurrent", "paintEvent", "resizeEvent", "repaint", "grab", "grabFramebuffer"),
    *("grabFrameBuffer", "renderPixmap", "updateGL", "glDraw", "glInit", "qglClearColor"),
)

_default_formats: dict[ModuleType, qt_format.DefaultFormat] = {}


def gui_of(module_name: str) -> ModuleType:
    return sys.modules[module_name.partition(".")[0] + ".QtGui"]


def hook_gui(gui: ModuleType) -> None:
    qt_format.hook_context(gui)
    _default_formats[gui] = qt_format.DefaultFormat(gui)
    around(gui.QGuiApplication, "__init__", _default_formats[gui].start_application)
    around(gui.QOpenGLContext, "makeCurrent", partial(_make_current, gui))
    around(gui.QOpenGLContext, "doneCurrent", qt_batching.unbatched(gui))
    around(gui.QOpenGLContext, "swapBuffers", swap)
    qt_painter.hook(gui)
    qt_objects.hook_context(gui)
    hook_classes(gui)


def hook_widgets(widgets: ModuleType) -> None:
    gui = gui_of(widgets.__name__)
    around(widgets.QApplication, "__init__", _default_formats[gui].start_application)
    around(widgets.QGraphicsView, "paintEvent", partial(_paint_view, gui))
    qt_painter.hook_beginning(gui, widgets.QStylePainter)
    hook_classes(widgets)


def hook_classes(module: ModuleType) -> None:
    """Hook whichever classes are in this module: they moved between Qt 5 and 6."""
    gui = gui_of(module.__name__)

    def set_format(original: Function, surface: Any, wish: Any) -> None:
        original(surface, qt_format.modern_format(gui, wish))

    for name in _SURFACES:
        if surface := getattr(module, name, None):
            hook_surface(gui, surface, lambda instance: AsInQt(instance).setFormat(_wished_format(instance)))
            around(surface, "setFormat", set_format)
    qt_objects.hook(module)


def hook_surface(gui: ModuleType, surface: type, prepare: Callable[[Any], None]) -> None:
    def construct(original: Function, instance: Any, /, *args: Any, **kwargs: Any) -> None:
        _hook_callbacks(gui, type(instance))
        with Span(gui, batches=False):
            call_qt(original, instance, *args, **kwargs)
            prepare(instance)

    around(surface, "__init__", construct)
    for name in _USES_CONTEXT:
        around(surface, name, qt_batching.unbatched(gui))


def _wished_format(surface: Any) -> Any:
    plain = AsInQt(surface)
    return getattr(plain, "requestedFormat", plain.format)()


def _make_current(gui: ModuleType, original: Function, context: Any, surface: Any) -> bool:
    """A program that runs its own context on a window ends each frame with a swap, as under glfw."""
    with Span(gui, batches=False):
        made = original(context, surface)
    for span in [span for span in qt_batching.thread.spans if span.context is not None]:
        span.close()
    if made and isinstance(surface, gui.QWindow) and not qt_batching.thread.spans:
        Span(gui, batches=True, context=context).open()
    return made


def swap(original: Function, /, *args: Any) -> None:
    qt_batching.stop()
    frame_ended()
    original(*args)
    qt_batching.resume()


def _hook_callbacks(gui: ModuleType, subclass: type) -> None:
    for name in _CALLBACKS:
        method = getattr(subclass, name, None)
        if hasattr(method, "__code__") and not hasattr(method, "_glcompat_batched"):
            patches.replace(subclass, name, _batched(gui, name, method))  # type: ignore[arg-type]


def _batched(gui: ModuleType, name: str, callback: Function) -> Function:
    @wraps(callback)
    def batched(surface: Any, /, *args: Any, **kwargs: Any) -> Any:
        running = vars(surface).setdefault("_glcompat_running", set())
        if name in running:  # a base class's, by way of `super()`
            return callback(surface, *args, **kwargs)
        running.add(name)
        try:
            with Span(gui, batches=True):
                result = callback(surface, *args, **kwargs)
        finally:
            running.remove(name)
        if name == _last_callback(surface):
            _end_frame(gui, surface)
        return result

    batched._glcompat_batched = True  # type: ignore[attr-defined]
    return batched


def _last_callback(surface: Any) -> str | None:
    """The one after which Qt shows the frame."""
    if hasattr(surface, "autoBufferSwap"):
        return "paintGL" if AsInQt(surface).autoBufferSwap() or not AsInQt(surface).doubleBuffer() else None
    return "paintOverGL" if hasattr(getattr(surface, "paintOverGL", None), "__code__") else "paintEvent"


def _end_frame(gui: ModuleType, surface: Any) -> None:
    if hasattr(surface, "autoBufferSwap"):
        return frame_ended()
    context, plain = gui.QOpenGLContext.currentContext(), AsInQt(surface)
    if context is not None and context is plain.context():
        if not frame_listeners:
            return frame_ended()
        size = plain.size() * _pixel_ratio(gui, surface)
        frame_ended(plain.defaultFramebufferObject(), (size.width(), size.height()))


def _pixel_ratio(gui: ModuleType, surface: Any) -> float:
    """Not asked of the surface: under PySide that crashes for a class that also inherits QOpenGLFunctions."""
    window = surface if isinstance(surface, gui.QWindow) else AsInQt(AsInQt(surface).window()).windowHandle()
    return AsInQt(surface).screen().devicePixelRatio() if window is None else gui.QWindow.devicePixelRatio(window)


def _paint_view(gui: ModuleType, original: Function, view: Any, event: Any) -> None:
    """A QGraphicsView begins a painter on its viewport from C, and the viewport's own callbacks never run."""
    viewport = AsInQt(view).viewport()
    if not hasattr(viewport, "makeCurrent"):
        return original(view, event)
    with Span(gui, batches=False):
        original(view, event)
        if hasattr(viewport, "autoBufferSwap"):
            viewport._glcompat_finish_painting()
        else:
            _end_frame(gui, viewport)
