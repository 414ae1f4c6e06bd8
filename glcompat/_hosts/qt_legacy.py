"""Qt 5's `QGLWidget`, whose format cannot name ES and some of whose methods call fixed function from C."""

from __future__ import annotations

import math
import sys
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from types import ModuleType
from typing import Any

from glcompat._context import session
from glcompat._hosts import qt, qt_batching
from glcompat._hosts.hooks import AsInQt, Function, around
from glcompat._patching import patches

_TEXTURE_2D, _RGBA = 0x0DE1, 0x1908


def hook(module: ModuleType) -> None:
    widget = module.QGLWidget
    qt.hook_classes(module)
    qt.hook_surface(qt.gui_of(module.__name__), widget, _remake_context)
    around(widget, "swapBuffers", qt.swap)
    around(widget, "sharedPainter", _shared_painter)
    patches.replace(widget, "_glcompat_finish_painting", _finish_shared_painting)
    for name in ("makeCurrent", "doneCurrent"):
        around(module.QGLContext, name, qt_batching.unbatched(qt.gui_of(module.__name__)))
    around(widget, "deleteTexture", _delete_texture)
    around(widget, "qglColor", _set_color)
    around(widget, "bindTexture", _bind_texture)
    around(widget, "renderText", _render_text)
    painter = qt.gui_of(module.__name__).QPainter
    for name in ("__init__", "begin"):
        around(painter, name, partial(_begin_painting, widget))
    around(painter, "end", _end_painting)
    around(painter, "__exit__", _end_painting)


def _module(widget: Any, name: str) -> ModuleType:
    """That one of the widget's own binding."""
    homes = (base.__module__ for base in type(widget).__mro__ if base.__name__ == "QGLWidget")
    binding = next(home for home in homes if home.startswith(("PyQt", "PySide"))).partition(".")[0]
    return sys.modules[f"{binding}.{name}"]


class _Hold:
    """Lasts as long as the painting. PySide may keep the device itself for longer."""

    def __init__(self, device: Any) -> None:
        self.device = device


def _begin_painting(widget_class: Any, original: Function, painter: Any, *args: Any) -> Any:
    """The widget's own paint engine cannot draw on a core context. QOpenGLPaintDevice's can."""
    if not (args and isinstance(args[0], widget_class)):
        return original(painter, *args)
    widget = args[0]
    _finish_shared_painting(widget)
    widget.makeCurrent()
    _fill_background(widget)
    ratio = AsInQt(widget).devicePixelRatioF()
    device = _module(widget, "QtGui").QOpenGLPaintDevice(AsInQt(widget).size() * ratio)
    device.setDevicePixelRatio(ratio)
    result = original(painter, device)
    painter._glcompat_device = hold = _Hold(
        device
    )  # it goes when the painter ends or is dropped, and then the widget swaps
    if AsInQt(widget).autoBufferSwap() and AsInQt(widget).doubleBuffer():
        weakref.finalize(hold, widget.swapBuffers).atexit = False
    painter.setFont(AsInQt(widget).font())
    painter.setPen(AsInQt(widget).palette().color(AsInQt(widget).foregroundRole()))
    return result


def _fill_background(widget: Any) -> None:
    from glcompat._bindings.pyopengl import gl as GL

    if AsInQt(widget).autoFillBackground():
        GL.glClearColor(*AsInQt(widget).palette().color(AsInQt(widget).backgroundRole()).getRgbF())
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)


def _end_painting(original: Function, painter: Any, /, *args: Any) -> Any:
    ended = original(painter, *args)
    vars(painter).pop("_glcompat_device", None)
    return ended


def _shared_painter(original: Function, widget: Any) -> Any:
    """A painter that Qt begins from C asks for this one, and paints through it rather than with the widget's engine."""
    if painter := original(widget):
        return painter
    if painter := vars(widget).get("_glcompat_painter"):  # a second paint, before the first was shown
        widget.makeCurrent()
        painter.beginNativePainting()
        _fill_background(widget)
        painter.endNativePainting()
        return painter
    widget._glcompat_painter = _module(widget, "QtGui").QPainter(widget)
    # Nothing says when Qt has done. A QGraphicsView's hook knows; for any other we wait for the event loop.
    timer = _module(widget, "QtCore").QTimer(widget, singleShot=True)
    timer.timeout.connect(lambda: _finish_shared_painting(timer.parent()))
    timer.timeout.connect(timer.deleteLater)
    timer.start()
    return widget._glcompat_painter


def _finish_shared_painting(widget: Any) -> None:
    if painter := vars(widget).pop("_glcompat_painter", None):
        widget.makeCurrent()
        painter.end()


def _remake_context(widget: Any) -> None:
    """The widget has already made a context. Beneath it is a QOpenGLContext, whose `create` we have hooked."""
    if not AsInQt(widget).isValid():
        return
    widget.makeCurrent()
    context = _module(widget, "QtGui").QOpenGLContext.currentContext()
    share = context.shareContext()
    widget.doneCurrent()
    context.create()
    if share is not None:  # making a context again drops its share context
        context.setShareContext(share)
        context.create()


def _set_color(original: Function, widget: Any, color: Any) -> None:
    from glcompat._bindings.pyopengl import gl as GL

    GL.glColor4f(*_module(widget, "QtGui").QColor(color).getRgbF())


def _bind_texture(
    original: Function, widget: Any, image: Any, target: int = _TEXTURE_2D, format: int = _RGBA, options: Any = None
) -> int:
    """Upload a QImage or QPixmap, the first time that it is seen, and bind its texture."""
    if isinstance(image, str):  # a file of compressed data, which needs nothing of fixed function
        session.flush()
        return original(widget, image)
    from glcompat._bindings.pyopengl import gl as GL

    flags = _module(widget, "QtOpenGL").QGLContext
    options = int(flags.DefaultBindOption if options is None else options)
    textures = vars(widget).setdefault("_glcompat_textures", {})
    key = image.cacheKey(), target
    if key in textures:
        GL.glBindTexture(target, textures[key])
        return textures[key]
    image = image.toImage() if hasattr(image, "toImage") else image
    premultiplied = options & flags.PremultipliedAlphaBindOption
    image = image.convertToFormat(image.Format_RGBA8888_Premultiplied if premultiplied else image.Format_RGBA8888)
    image = image.mirrored(False, bool(options & flags.InvertedYBindOption))
    linear = options & flags.LinearFilteringBindOption
    mipmapped = options & flags.MipmapBindOption and target == _TEXTURE_2D
    plain_filter = GL.GL_LINEAR if linear else GL.GL_NEAREST
    mipmap_filter = GL.GL_LINEAR_MIPMAP_LINEAR if linear else GL.GL_NEAREST_MIPMAP_NEAREST
    textures[key] = GL.glGenTextures(1).item()
    GL.glBindTexture(target, textures[key])
    GL.glTexParameteri(target, GL.GL_TEXTURE_MAG_FILTER, plain_filter)
    GL.glTexParameteri(target, GL.GL_TEXTURE_MIN_FILTER, mipmap_filter if mipmapped else plain_filter)
    with _pixels_of(image) as pixels:
        GL.glTexImage2D(target, 0, format, image.width(), image.height(), 0, _RGBA, GL.GL_UNSIGNED_BYTE, pixels)
    if mipmapped:
        GL.glGenerateMipmap(target)
    return textures[key]


def _delete_texture(original: Function, widget: Any, texture: int) -> None:
    from glcompat._bindings.pyopengl import gl as GL

    known = vars(widget).get("_glcompat_textures", {})
    widget._glcompat_textures = {key: name for key, name in known.items() if name != texture}
    GL.glDeleteTextures([texture])


@contextmanager
def _pixels_of(image: Any) -> Iterator[bytes]:
    """An RGBA image's bytes, with the unpack state that they need."""
    from glcompat._bindings.pyopengl import gl as GL

    GL.glPushClientAttrib(GL.GL_CLIENT_PIXEL_STORE_BIT)
    for name in (GL.GL_UNPACK_ROW_LENGTH, GL.GL_UNPACK_SKIP_ROWS, GL.GL_UNPACK_SKIP_PIXELS):
        GL.glPixelStorei(name, 0)
    GL.glPixelStorei(GL.GL_UNPACK_ALIGNMENT, 4)
    try:
        bits = image.constBits()
        yield bits.asstring(image.byteCount()) if hasattr(bits, "asstring") else bytes(bits)
    finally:
        GL.glPopClientAttrib()


def _render_text(original: Function, widget: Any, *args: Any, font: Any = None) -> None:
    """`renderText(x, y, text)` in window coordinates from the top left, or `(x, y, z, text)` in the scene."""
    from glcompat._bindings.pyopengl import gl as GL

    gui = _module(widget, "QtGui")
    in_scene = not isinstance(args[2], str)
    position, (text, *rest) = args[: 2 + in_scene], args[2 + in_scene :]
    font = rest[0] if rest else font or gui.QFont()
    ratio = AsInQt(widget).devicePixelRatioF()
    image, left, bottom = _text_image(gui, text, font, GL.glGetFloatv(GL.GL_CURRENT_COLOR), ratio)
    GL.glPushAttrib(GL.GL_ENABLE_BIT | GL.GL_COLOR_BUFFER_BIT | GL.GL_CURRENT_BIT | GL.GL_PIXEL_MODE_BIT)
    if in_scene:
        x, y, depth = _projected(position)
        # Qt starts the text on a whole one of the widget's own pixels.
        left_of, top_of = math.floor(x / ratio + 0.5), math.floor(AsInQt(widget).height() - y / ratio + 0.5)
        GL.glWindowPos3f(left_of * ratio, (AsInQt(widget).height() - top_of) * ratio, depth)
    else:
        GL.glWindowPos2f(position[0] * ratio, (AsInQt(widget).height() - position[1]) * ratio)
        GL.glDisable(GL.GL_DEPTH_TEST)
    for capability in (GL.GL_TEXTURE_2D, GL.GL_FOG):
        GL.glDisable(capability)
    GL.glPixelZoom(1, 1)
    GL.glEnable(GL.GL_BLEND)
    GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
    GL.glEnable(GL.GL_ALPHA_TEST)  # so that only the glyphs write depth
    GL.glAlphaFunc(GL.GL_GREATER, 0)
    GL.glBitmap(0, 0, 0, 0, left, bottom, b"\0")
    with _pixels_of(image) as pixels:
        GL.glDrawPixels(image.width(), image.height(), GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, pixels)
    GL.glPopAttrib()


def _projected(point: Any) -> tuple[float, float, float]:
    """Window coordinates. A raster position would not do: Qt also draws text that starts outside the view."""
    import numpy as np

    from glcompat._bindings.pyopengl import gl as GL

    modelview, projection = (GL.glGetDoublev(name) for name in (GL.GL_MODELVIEW_MATRIX, GL.GL_PROJECTION_MATRIX))
    clip = np.array([*point, 1]) @ modelview @ projection
    x, y, depth = (clip[:3] / (clip[3] or 1) + 1) / 2
    left, bottom, width, height = GL.glGetIntegerv(GL.GL_VIEWPORT)
    return left + x * width, bottom + y * height, depth


def _text_image(gui: ModuleType, text: str, font: Any, color: Any, ratio: float) -> tuple[Any, float, float]:
    """The text as RGBA, bottom row first, and its lower left corner relative to the start of the baseline."""
    box = gui.QFontMetrics(font).boundingRect(text).adjusted(-2, -2, 2, 2)
    image = gui.QImage(box.size() * ratio, gui.QImage.Format_RGBA8888)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    painter = gui.QPainter(image)
    painter.setFont(font)
    painter.setPen(gui.QColor.fromRgbF(*(min(max(float(part), 0), 1) for part in color)))
    painter.drawText(-box.left(), -box.top(), text)
    painter.end()
    return image.mirrored(), box.left() * ratio, (-box.bottom() - 1) * ratio
