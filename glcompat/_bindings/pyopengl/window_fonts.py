"""glXUseXFont and wglUseFontBitmaps. The system's own would put their glyphs in the driver's display lists."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from typing import Any

from glcompat._api import lists, playback
from glcompat._api.bitmaps import show_glyphs
from glcompat._batch.glyphs import Glyph
from glcompat._bindings.pyopengl.errors import report
from glcompat._context import current
from glcompat._context.context import Context
from glcompat._driver import system_fonts
from glcompat._driver.system_fonts import Character, UnknownFont
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, Fault, require

_COMPILE = 0x1300
_MOST_CHARACTERS = 1 << 16


def _of_x11(font: Any, codes: range) -> Iterable[Character]:
    return system_fonts.from_x11(_number(font), codes)


def _of_gdi(device: Any, codes: range) -> Iterable[Character]:
    return system_fonts.from_gdi(device, (chr(code & 0xFFFF) for code in codes))


def _of_gdi_by_code_page(device: Any, codes: range) -> Iterable[Character]:
    page = "mbcs" if sys.platform == "win32" else "cp1252"
    return system_fonts.from_gdi(device, (bytes([code & 0xFF]).decode(page, "replace") for code in codes))


_SOURCES: dict[str, Callable[[Any, range], Iterable[Character]]] = {
    "glXUseXFont": _of_x11,
    "wglUseFontBitmaps": _of_gdi_by_code_page,
    "wglUseFontBitmapsA": _of_gdi_by_code_page,
    "wglUseFontBitmapsW": _of_gdi,
}


def _number(value: Any) -> int:
    return int(getattr(value, "value", value))


def fill(gl: Context, name: str, font: Any, first: int, count: int, base: int) -> None:
    require(first >= 0 and 0 <= count <= _MOST_CHARACTERS and base >= 0, INVALID_VALUE)
    require(gl.compiler is None and not gl.in_block, INVALID_OPERATION)
    try:
        characters = list(_SOURCES[name](font, range(first, first + count)))
    except UnknownFont:
        raise Fault(INVALID_VALUE) from None
    for number, (mask, x_origin, y_origin, advance) in enumerate(characters, base):
        if number:  # no list has the name 0
            lists.glNewList(gl, number, _COMPILE)
            playback.record(gl, show_glyphs, ((Glyph(mask, x_origin, y_origin, advance, 0),),), False)
            lists.glEndList(gl)


def replacement(name: str, native: Any) -> Callable[..., Any]:
    def call(font: Any, first: Any, count: Any, base: Any) -> Any:
        try:
            gl = current.look_up()
        except current.Unavailable:
            return native(font, first, count, base)
        try:
            fill(gl, name, font, *map(_number, (first, count, base)))
        except Fault as fault:
            return report(gl, fault.code, call, (font, first, count, base))
        return None if name.startswith("glX") else 1

    call.__name__ = name
    return call
