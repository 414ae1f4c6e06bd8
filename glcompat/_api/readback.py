"""glReadPixels, and what glGetTexImage shares with it."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api import buffers, pixel_data, renderbuffers
from glcompat._api.commands import command
from glcompat._api.kinds import DIMENSION, ENUM, MEMORY
from glcompat._api.memory import Memory
from glcompat._context.context import Context
from glcompat._errors import INVALID_OPERATION, require
from glcompat._geometry.pixels import Encoding, Image, encoding, from_rgba, of_depths
from glcompat._render import readback


def straight_to_buffer(gl: Context, array: Memory, call: Callable[..., Any], *arguments: int) -> bool:
    """If a pack buffer is bound, have the driver fill it without waiting, by `call(*arguments, offset)`."""
    name = buffers.bound(gl, GL.GL_PIXEL_PACK_BUFFER)
    if not name or gl.state[GL.GL_PACK_SWAP_BYTES]:
        return False
    offset = array.offset
    require(offset is not None, INVALID_OPERATION)
    call(*arguments, ctypes.c_void_p(offset))
    gl.driver.check()
    buffers.changed(gl, name)
    return True


def encode_colors(rgba: np.ndarray, chosen: Encoding) -> np.ndarray:
    """`rgba` is bytes, floats or an integer buffer's own values."""
    values = from_rgba(rgba, chosen.channels)
    require(chosen.is_modern == (values.dtype in (np.int32, np.uint32)), INVALID_OPERATION)
    if chosen.is_modern:
        limits = np.iinfo(chosen.dtype)
        return values.astype(np.int64).clip(limits.min, limits.max).astype(chosen.dtype)
    if values.dtype != np.uint8:
        return chosen.encode(values)
    if chosen.type == GL.GL_FLOAT:
        return np.divide(values, 255, dtype=np.float32)
    return values if chosen.type == GL.GL_UNSIGNED_BYTE else chosen.encode(values / 255)


def transferred_colors(gl: Context, *area: int) -> np.ndarray:
    """As `readback.colors`, after pixel transfer."""
    rgba = readback.colors(gl.resources, *area)
    for place, letter in enumerate(renderbuffers.read_as(gl)):
        if letter.isdigit():
            rgba[..., place] = int(letter) * (255 if rgba.dtype == np.uint8 else 1)
    if pixel_data.is_unchanged(gl) or rgba.dtype in (np.int32, np.uint32):
        return rgba
    if rgba.dtype == np.uint8:
        return pixel_data.transfer_colors(gl, rgba / np.float32(255)).clip(0, 1)
    return pixel_data.transfer_colors(gl, rgba)


def _converted(gl: Context, area: tuple[int, ...], chosen: Encoding) -> np.ndarray:
    if chosen.channels == "d":
        return chosen.encode(pixel_data.transfer_depths(gl, readback.depths(gl.resources, *area)).clip(0, 1))[..., None]
    if chosen.channels == "s":
        return chosen.encode(pixel_data.transfer_stencils(gl, readback.stencils(gl.resources, *area)))[..., None]
    if chosen.channels == "ds":
        return of_depths(chosen, readback.depths(gl.resources, *area), readback.stencils(gl.resources, *area))
    rgba = transferred_colors(gl, *area)
    if rgba.dtype.kind == "f" and gl.state[GL.GL_CLAMP_READ_COLOR] == GL.GL_TRUE:
        rgba = rgba.clip(0, 1)
    if "l" in chosen.channels:
        total = rgba[..., 0].astype(np.promote_types(rgba.dtype, np.uint16)) + rgba[..., 1] + rgba[..., 2]
        rgba[..., 0] = np.minimum(total, 255 if rgba.dtype == np.uint8 else 1)
    return encode_colors(rgba, chosen)


def _driver_can_read(gl: Context, chosen: Encoding) -> bool:
    if not (chosen.is_modern or pixel_data.is_unchanged(gl, chosen.channels)):
        return False
    if chosen.channels not in ("d", "s", "ds") and renderbuffers.read_as(gl):
        return False
    if not gl.driver.has.converting_reads:
        is_bytes = (chosen.format, chosen.type) == (GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
        return is_bytes and readback.component_type(gl.driver) != GL.GL_FLOAT
    return chosen.is_in_core


def read(gl: Context, area: tuple[int, int, int, int], format: int, type: int, array: Memory) -> Image | None:
    """The image, unless it has gone straight to the pack buffer."""
    area = pixel_data.area_to_read(*area)
    chosen = encoding(format, type)
    require(chosen.channels != "i", INVALID_OPERATION)
    gl.flush()
    if not _driver_can_read(gl, chosen):
        return Image(chosen, _converted(gl, area, chosen)[None])
    # The driver keeps its default between reads, as glcompat's own expect.
    clamp = gl.state[GL.GL_CLAMP_READ_COLOR]
    is_sent = clamp != GL.GL_FIXED_ONLY and gl.driver.has.converting_reads
    if is_sent:
        gl.driver.glClampColor(GL.GL_CLAMP_READ_COLOR, clamp)
    try:
        if straight_to_buffer(gl, array, gl.driver.glReadPixels, *area, format, type):
            return None
        return Image(chosen, readback.encoded(gl.resources, *area, chosen)[None])
    finally:
        if is_sent:
            gl.driver.glClampColor(GL.GL_CLAMP_READ_COLOR, GL.GL_FIXED_ONLY)


@command(*[DIMENSION] * 4, ENUM, ENUM, MEMORY, listed=False)
def glReadPixels(gl: Context, x: int, y: int, width: int, height: int, format: int, type: int, pixels: Memory) -> None:
    if image := read(gl, (x, y, width, height), format, type, pixels):
        pixel_data.pack(gl, (width, height), image, pixels)
