"""Qt 5's `QGLWidget`, whose format cannot name ES and some of whose methods call fixed function from C."""

from __future__ import annotations

import sys
from types import ModuleType
from typing import Any

from glcompat._core import session
from glcompat._hosts import qt
from glcompat._hosts.hooks import Function, around, flush_before


def hook(module: ModuleType) -> None:
    widget = module.QGLWidget
    qt.hook_surface(qt.gui_of(module.__name__), widget, _remake_context)
    flush_before(widget, "renderPixmap", "deleteTexture")
    around(widget, "qglColor", _set_color)
    around(widget, "bindTexture", _bind_texture)
    around(widget, "renderText", _render_text)


def _remake_context(widget: Any) -> None:
    """The widget has already made a context. Beneath it is a QOpenGLContext, whose `create` we have hooked."""
    if not widget.isValid():
        return
    widget.makeCurrent()
    context = sys.modules["PyQt5.QtGui"].QOpenGLContext.currentContext()
    share = context.shareContext()
    widget.doneCurrent()
    context.create()
    if share is not None:  # making a context again drops its share context
        context.setShareContext(share)
        context.create()


def _set_color(original: Function, widget: Any, color: Any) -> None:
    from OpenGL import GL

    GL.glColor4f(*sys.modules["PyQt5.QtGui"].QColor(color).getRgbF())


def _bind_texture(original: Function, widget: Any, *args: Any, **kwargs: Any) -> int:
    from OpenGL import GL

    session.flush()
    texture = original(widget, *args, **kwargs)
    GL.glBindTexture(kwargs.get("target", args[1] if len(args) > 1 else GL.GL_TEXTURE_2D), texture)
    return texture


def _render_text(original: Function, widget: Any, *args: Any, font: Any = None) -> None:
    """`renderText(x, y, text)` in window coordinates from the top left, or `(x, y, z, text)` in the scene."""
    from OpenGL import GL

    gui = sys.modules["PyQt5.QtGui"]
    in_scene = not isinstance(args[2], str)
    position, (text, *rest) = args[: 2 + in_scene], args[2 + in_scene :]
    font = rest[0] if rest else font or gui.QFont()
    image, left, bottom = _text_image(gui, text, font, GL.glGetFloatv(GL.GL_CURRENT_COLOR))
    GL.glPushAttrib(GL.GL_ENABLE_BIT | GL.GL_COLOR_BUFFER_BIT | GL.GL_CURRENT_BIT | GL.GL_PIXEL_MODE_BIT)
    GL.glPushClientAttrib(GL.GL_CLIENT_PIXEL_STORE_BIT)
    if in_scene:
        GL.glRasterPos3d(*position)
    else:
        GL.glWindowPos2i(position[0], widget.height() - position[1])
        GL.glDisable(GL.GL_DEPTH_TEST)
    for capability in (GL.GL_TEXTURE_2D, GL.GL_FOG):
        GL.glDisable(capability)
    for name in (GL.GL_UNPACK_ROW_LENGTH, GL.GL_UNPACK_SKIP_ROWS, GL.GL_UNPACK_SKIP_PIXELS):
        GL.glPixelStorei(name, 0)
    GL.glPixelStorei(GL.GL_UNPACK_ALIGNMENT, 4)
    GL.glPixelZoom(1, 1)
    GL.glEnable(GL.GL_BLEND)
    GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
    GL.glEnable(GL.GL_ALPHA_TEST)  # so that only the glyphs write depth
    GL.glAlphaFunc(GL.GL_GREATER, 0)
    GL.glBitmap(0, 0, 0, 0, left, bottom, b"\0")
    pixels = image.constBits().asstring(image.byteCount())
    GL.glDrawPixels(image.width(), image.height(), GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, pixels)
    GL.glPopClientAttrib()
    GL.glPopAttrib()


def _text_image(gui: ModuleType, text: str, font: Any, color: Any) -> tuple[Any, int, int]:
    """The text as RGBA, bottom row first, and its lower left corner relative to the start of the baseline."""
    box = gui.QFontMetrics(font).boundingRect(text).adjusted(-2, -2, 2, 2)
    image = gui.QImage(box.size(), gui.QImage.Format_RGBA8888)
    image.fill(0)
    painter = gui.QPainter(image)
    painter.setFont(font)
    painter.setPen(gui.QColor.fromRgbF(*(min(max(float(part), 0), 1) for part in color)))
    painter.drawText(-box.left(), -box.top(), text)
    painter.end()
    return image.mirrored(), box.left(), -box.bottom() - 1
