"""glDrawPixels, glCopyPixels and glPixelZoom: GL 2.1, 3.6.4, 3.6.5 and 4.3.3."""

from __future__ import annotations

import functools
import math
from operator import itemgetter
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api import pictures, pixel_data
from glcompat._api.commands import command
from glcompat._api.kinds import DIMENSION, ENUM, FLOAT, INT, MEMORY
from glcompat._api.memory import Memory
from glcompat._api.pixel_data import PixelMaps
from glcompat._context.context import Context
from glcompat._driver import framebuffer, surface
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, Unsupported, require
from glcompat._geometry.pixels import Image, by_table, depths_and_stencils, encoding, to_rgba
from glcompat._render import canvas, readback
from glcompat._render.images import Placement, Tile

_KINDS = {"d": "DEPTHS", "s": "STENCILS"}
_BITS = {"d": GL.GL_DEPTH_BITS, "s": GL.GL_STENCIL_BITS}
_COPIED = {GL.GL_COLOR: "rgba", GL.GL_DEPTH: "d", GL.GL_STENCIL: "s", GL.GL_DEPTH_STENCIL: "ds"}
_SCALES = itemgetter(GL.GL_RED_SCALE, GL.GL_GREEN_SCALE, GL.GL_BLUE_SCALE, GL.GL_ALPHA_SCALE)
_BIASES = itemgetter(GL.GL_RED_BIAS, GL.GL_GREEN_BIAS, GL.GL_BLUE_BIAS, GL.GL_ALPHA_BIAS)
_ON_CPU = (
    GL.GL_MAP_COLOR,
    GL.GL_MAP_STENCIL,
    GL.GL_INDEX_SHIFT,
    GL.GL_INDEX_OFFSET,
    GL.GL_DEPTH_SCALE,
    GL.GL_DEPTH_BIAS,
)
_READERS = {
    "r": (GL.GL_RGBA, readback.colors),
    "d": (GL.GL_DEPTH_COMPONENT, readback.depths),
    "s": (GL.GL_STENCIL_INDEX, readback.stencils),
}
_FARTHEST_COPY = 8192
"""How far a copy reaches into a framebuffer whose size is not known."""


class _Part:
    """Channels of an image that go to one buffer. In a display list, the driver's copy lasts as long as this does."""

    def __init__(self, image: Image, listed: bool) -> None:
        self.image, self.channels, self.listed = image, image.encoding.channels, listed


@command(FLOAT, FLOAT)
def glPixelZoom(gl: Context, xfactor: float, yfactor: float) -> None:
    gl.state[GL.GL_ZOOM_X], gl.state[GL.GL_ZOOM_Y] = xfactor, yfactor


def _is_drawn(gl: Context, channels: str, token: int) -> bool:
    """Make the checks that drawing and copying share."""
    for channel in channels if channels in ("d", "s", "ds") else ():
        require(framebuffer.bits(gl.driver, _BITS[channel]), INVALID_OPERATION)
    if not gl.state[GL.GL_CURRENT_RASTER_POSITION_VALID]:
        return False
    if gl.sink is not None:
        gl.sink.pixels(gl, token)
        return False
    return True


def _scales_on_gpu(gl: Context, channels: str) -> bool:
    return channels not in ("i", "d", "s") and not gl.state[GL.GL_MAP_COLOR]


def _placement(gl: Context, channels: str, skipped: tuple[int, int] = (0, 0)) -> Placement:
    state = gl.state
    zoom = state[GL.GL_ZOOM_X], state[GL.GL_ZOOM_Y]
    # Drivers start an image on a whole pixel. A half rounds away from zero, and must survive float rounding.
    x, y, _, _ = state[GL.GL_CURRENT_RASTER_POSITION]
    x, y = math.modf(x + math.copysign(0.5001, x))[1], math.modf(y + math.copysign(0.5001, y))[1]
    transfer = (_SCALES(state), _BIASES(state)) if _scales_on_gpu(gl, channels) else ()
    return Placement(
        _KINDS.get(channels, "COLORS"), (x + skipped[0] * zoom[0], y + skipped[1] * zoom[1]), zoom, *transfer
    )


def _texels(gl: Context, part: _Part) -> np.ndarray:
    """The image as the renderer takes it, after whatever pixel transfer the shader does not do."""
    chosen, data = part.image.as_bytes()
    if not _scales_on_gpu(gl, part.channels):
        dtype = np.uint8 if part.channels == "s" else np.float32
        with np.errstate(all="ignore"):
            return by_table(part.image, lambda it: pixel_data.transfer(gl, it).astype(dtype, copy=False))[0]
    if chosen.type not in (GL.GL_UNSIGNED_BYTE, GL.GL_FLOAT):
        data = chosen.decode(data)
    return data[0] if part.channels == "rgb" else to_rgba(data[0], part.channels)


def _transfer_state(gl: Context, channels: str) -> Any:
    """All that `_texels` depends on."""
    if _scales_on_gpu(gl, channels):
        return None
    maps = {name: table.tobytes() for name, table in gl.parts[PixelMaps].items()}
    return _SCALES(gl.state), _BIASES(gl.state), [gl.state[name] for name in _ON_CPU], maps


def _draw(gl: Context, parts: list[_Part], skipped: tuple[int, int] = (0, 0)) -> None:
    for part in parts:
        placement = _placement(gl, part.channels, skipped)
        if len(parts) > 1 and part.channels == "d":
            placement = placement._replace(untested=True)
        owner, version = (part, _transfer_state(gl, part.channels)) if part.listed else (None, None)
        pictures.draw(gl, placement, functools.partial(_texels, gl, part), owner, version)


def _plain(format: int, values: np.ndarray, listed: bool = False) -> _Part:
    """Bytes or floats, shaped (rows, columns[, channels])."""
    chosen = encoding(format, GL.GL_UNSIGNED_BYTE if values.dtype == np.uint8 else GL.GL_FLOAT)
    return _Part(Image(chosen, values.reshape(1, *values.shape[:2], -1)), listed)


def _parts(image: Image, listed: bool) -> list[_Part]:
    if image.encoding.channels != "ds":
        return [_Part(image, listed)]
    depths, stencils = (it[0] for it in depths_and_stencils(image))
    return [_plain(GL.GL_DEPTH_COMPONENT, depths, listed), _plain(GL.GL_STENCIL_INDEX, stencils, listed)]


def _unpack(gl: Context, width: int, height: int, format: int, type: int, pixels: Memory) -> tuple[str, list[_Part]]:
    image = pixel_data.unpack(gl, width, height, format, type, pixels)
    chosen = encoding(format, type)
    if chosen.is_modern and chosen.channels != "ds":
        require(format == GL.GL_RGB, INVALID_OPERATION)  # as is any integer format
        raise Unsupported("glDrawPixels with a packed floating-point type is not supported: pass GL_FLOAT")
    return chosen.channels, _parts(image, gl.compiler is not None) if image and image.data.size else []


@command(DIMENSION, DIMENSION, ENUM, ENUM, MEMORY, capture=_unpack)
def glDrawPixels(gl: Context, channels: str, parts: list[_Part]) -> None:
    if _is_drawn(gl, channels, GL.GL_DRAW_PIXEL_TOKEN):
        _draw(gl, parts)


@command(INT, INT, INT, INT, ENUM)
def glCopyPixels(gl: Context, x: int, y: int, width: int, height: int, type: int) -> None:
    require(width >= 0 and height >= 0, INVALID_VALUE)
    require(type in _COPIED)
    channels = _COPIED[type]
    if not _is_drawn(gl, channels, GL.GL_COPY_PIXEL_TOKEN):
        return
    gl.flush()
    in_window = not gl.driver.integer(GL.GL_READ_FRAMEBUFFER_BINDING)
    limits = (in_window and surface.size()) or (_FARTHEST_COPY, _FARTHEST_COPY)
    left, bottom, right, top = max(x, 0), max(y, 0), min(x + width, limits[0]), min(y + height, limits[1])
    if right <= left or top <= bottom:
        return
    area, skipped = (left, bottom, right - left, top - bottom), (left - x, bottom - y)
    if _scales_on_gpu(gl, channels) and type == GL.GL_COLOR and canvas.can_snapshot(gl.resources):
        tile = Tile(canvas.snapshot(gl.resources, (left, bottom, right, top)), (0, 0, *area[2:]), (-left, -bottom))
        pictures.draw_tile(gl, _placement(gl, channels, skipped), tile)
    else:
        readers = [_READERS[channel] for channel in channels if channel in _READERS]
        _draw(gl, [_plain(format, read(gl.resources, *area)) for format, read in readers], skipped)
