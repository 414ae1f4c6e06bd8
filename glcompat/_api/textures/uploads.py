"""Hand an image to the driver: as it is where the driver can take that, else converted to the texture's storage."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api import buffers, pixel_data
from glcompat._api.memory import NULL
from glcompat._context.context import Context
from glcompat._context.textures import Access, format_for
from glcompat._driver import settings
from glcompat._driver.functions import readable
from glcompat._errors import INVALID_OPERATION, require
from glcompat._geometry.pixels import (
    Encoding,
    Image,
    by_table,
    depths_and_stencils,
    encoding,
    from_rgba,
    of_depths,
    rearranged,
)
from glcompat._state.texture_formats import LEGACY_BASES, Format

_COLOR_FORMATS = (GL.GL_RED, GL.GL_RG, GL.GL_RGB, GL.GL_RGBA)
_WIDEST_ALIGNMENT = 8
_DEPTH_FORMATS = {"d": GL.GL_DEPTH_COMPONENT, "ds": GL.GL_DEPTH_STENCIL}


def stored_encoding(format: Format) -> Encoding:
    return encoding(_DEPTH_FORMATS.get(format.channels) or _COLOR_FORMATS[len(format.channels) - 1], format.type)


def _goes_as_it_is(gl: Context, given: Encoding, format: Format | None) -> bool:
    if given.is_modern:
        is_repacked = given.channels == "ds" and format and format.base == "d" and format.type != given.type
        return gl.driver.has.converting_uploads or not is_repacked
    if not pixel_data.is_unchanged(gl, given.channels):
        return False
    if format is None or not format.channels:
        return given.is_in_core or (
            not gl.driver.has.desktop_formats and format is not None and format.base in LEGACY_BASES
        )
    if gl.driver.has.converting_uploads:
        return given.is_in_core and (format.base not in LEGACY_BASES or format.channels == "r")
    half = given.type == GL.GL_HALF_FLOAT and format.type == GL.GL_FLOAT and format.bits <= 16
    return given.is_in_core and given.channels == format.channels and (given.type == format.type or half)


def _converted(gl: Context, image: Image, format: Format | None) -> Image:
    given = image.encoding
    if format is None or not format.channels:
        # The driver's format may be signed, or finer than a byte.
        color = GL.GL_RGBA32F if gl.driver.has.converting_uploads and given.type != GL.GL_UNSIGNED_BYTE else GL.GL_RGBA8
        format = format_for(gl.driver, GL.GL_DEPTH_COMPONENT if given.channels == "d" else color)
    stored = stored_encoding(format)
    if given.channels in ("d", "ds"):
        is_depth = given.channels == "d"
        depths, stencils = (pixel_data.transfer(gl, image)[..., 0], 0) if is_depth else depths_and_stencils(image)
        return Image(stored, of_depths(stored, depths.clip(0, 1), stencils))
    if not pixel_data.is_unchanged(gl, given.channels):
        channels = format.channels
        return Image(
            stored, by_table(image, lambda it: stored.encode(from_rgba(pixel_data.transfer(gl, it), channels)))
        )
    is_stored_type = given.type == stored.type and given.masks is None
    if is_stored_type and (given.type == GL.GL_UNSIGNED_BYTE or given.channels.replace("l", "r") == format.channels):
        return Image(stored, rearranged(image.data, given.channels, format.channels))
    return Image(stored, stored.encode(rearranged(given.decode(image.data), given.channels, format.channels)))


class Source:
    """An image argument: read at once for a list, and otherwise only if the driver cannot take it from a buffer."""

    def __init__(self, gl: Context, size: tuple[int, ...], format: int, type: int, pixels: Any) -> None:
        self.size, self._arguments = size, (format, type, pixels)
        self.image: Image | None = None
        self._is_read = isinstance(pixels, Image)
        if self._is_read:
            self.image = pixels
        elif gl.compiler is not None:
            self._read(gl)

    @classmethod
    def empty(cls, gl: Context, size: tuple[int, ...], format: int, type: int) -> Source:
        source = cls(gl, size, format, type, NULL)
        source.image, source._is_read = None, True
        return source

    @property
    def encoding(self) -> Encoding:
        return encoding(*self._arguments[:2])

    def _read(self, gl: Context) -> None:
        if not self._is_read:
            self.image, self._is_read = pixel_data.unpack_sized(gl, self.size, *self._arguments), True

    def check_against(self, format: Format | None) -> None:
        channels = self.encoding.channels
        if format is not None and format.base:
            require((format.base == "d") == (channels[0] == "d") and channels != "s", INVALID_OPERATION)

    def upload(self, gl: Context, access: Access, format: Format | None, call: Callable[..., Any], border: int) -> None:
        """Calls `call(format, type, pointer)`."""
        given = self.encoding
        self.check_against(format)
        as_it_is = _goes_as_it_is(gl, given, format)
        is_plain = as_it_is and not (self._is_read or border or gl.state[GL.GL_UNPACK_SWAP_BYTES])
        if is_plain and buffers.bound(gl, GL.GL_PIXEL_UNPACK_BUFFER):
            offset = self._arguments[2].offset
            require(offset is not None, INVALID_OPERATION)
            call(given.format, given.type, ctypes.c_void_p(offset))
            return
        self._read(gl)
        image = self.image if as_it_is or self.image is None else _converted(gl, self.image, format)
        if image is not None and border:
            inside = [slice(border, -border) if axis < len(self.size) else slice(None) for axis in (2, 1, 0)]
            image = image._replace(data=image.data[tuple(inside)])
        data = None if image is None else np.ascontiguousarray(image.data)
        is_aligned = data is None or not (data.shape[2] * data.shape[3] * data.itemsize) % _WIDEST_ALIGNMENT
        access.unpack_plainly(alignment=None if is_aligned else 1)
        for name in (GL.GL_UNPACK_IMAGE_HEIGHT, GL.GL_UNPACK_SKIP_IMAGES) if len(self.size) == 3 else ():
            access.set(settings.pixel_store(name), 0)
        if image is None or data is None:
            chosen = stored_encoding(format) if format and format.channels and not as_it_is else given
            call(chosen.format, chosen.type, None)
            return
        call(image.encoding.format, image.encoding.type, readable(data))
