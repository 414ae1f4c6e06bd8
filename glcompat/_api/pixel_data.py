"""Images on their way from and to the program's memory, and pixel transfer: GL 2.1, 3.6.3 to 3.6.5."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from glcompat._api import buffers
from glcompat._api.memory import Memory
from glcompat._api.values import clamp
from glcompat._context.context import Context
from glcompat._errors import INVALID_VALUE, Unsupported, require
from glcompat._geometry.bitmap import BitmapLayout
from glcompat._geometry.padding import CHECK_THE_ROWS, padded
from glcompat._geometry.pixels import Encoding, Image, encoding, layout_of, to_rgba

_LONGEST_READ, _LARGEST_READ = 1 << 15, 1 << 28
_COLORS = ("RED", "GREEN", "BLUE", "ALPHA")
_SCALES, _BIASES = ([getattr(GL, f"GL_{name}_{part}") for name in _COLORS] for part in ("SCALE", "BIAS"))
_TRANSFER = _SCALES + _BIASES


class PixelMaps(dict[int, np.ndarray]):
    def __missing__(self, name: int) -> np.ndarray:
        return np.zeros(1, np.float32)


def area_to_read(x: int, y: int, width: int, height: int) -> tuple[int, int, int, int]:
    """The same pixels of the framebuffer, in numbers that a driver can add without overflow."""
    require(width >= 0 and height >= 0, INVALID_VALUE)
    if max(width, height) > _LONGEST_READ or width * height > _LARGEST_READ:
        raise Unsupported(f"reading {width} x {height} pixels is beyond any framebuffer's size: read less")
    return clamp(x, -(2**30), 2**30), clamp(y, -(2**30), 2**30), width, height


def _memory(gl: Context, pixels: Memory, size: int, chosen: Encoding) -> np.ndarray | None:
    memory = buffers.pixel_source(gl, pixels, size)
    if memory is None and not pixels.is_null:
        memory = pixels.image(chosen.type, chosen.dtype, size)
        if memory.size < size:
            return padded(memory, size, "an image", CHECK_THE_ROWS)
    return memory


def unpack(
    gl: Context, width: int, height: int, format: int, type: int, pixels: Memory, depth: int = 1
) -> Image | None:
    """See `unpack_sized`."""
    return unpack_sized(gl, (width, height) if depth == 1 else (width, height, depth), format, type, pixels)


def unpack_sized(gl: Context, size: tuple[int, ...], format: int, type: int, pixels: Memory) -> Image | None:
    """The image that `pixels` names under the unpack state, or None for a null pointer. Call this in a `capture`.

    While a list is being compiled it is a copy; otherwise it may be a view of the program's memory.
    """
    require(min(size) >= 0, INVALID_VALUE)
    chosen = encoding(format, type)
    if type == GL.GL_BITMAP:
        width, height, depth = (*size, 1, 1)[:3]
        bits = BitmapLayout.unpacking(gl.state, width, height * depth)
        if (memory := _memory(gl, pixels, bits.size, chosen)) is None:
            return None
        return Image(chosen, bits.read(memory, "the image").view(np.uint8).reshape(depth, height, width, 1))
    layout = layout_of(gl.state, "UNPACK", chosen, size)
    if (memory := _memory(gl, pixels, layout.size, chosen)) is None:
        return None
    return Image(chosen, layout.view(memory).astype(chosen.dtype, copy=gl.compiler is not None))


def pack(gl: Context, size: tuple[int, ...], image: Image, destination: Memory) -> None:
    """Write an image under the pack state, to an array, an address or the pack buffer."""
    if image.encoding.type == GL.GL_BITMAP:
        bits = BitmapLayout.packing(gl.state, *size)
        with buffers.pixel_destination(gl, destination, bits.size) as memory:
            bits.write(image.data[0, ..., 0] & 1, memory)
        return
    layout = layout_of(gl.state, "PACK", image.encoding, size)
    with buffers.pixel_destination(gl, destination, layout.size) as memory:
        if layout.size:
            layout.view(memory)[...] = image.data


def is_unchanged(gl: Context, channels: str = "rgba") -> bool:
    """Whether pixel transfer leaves an image with these channels as it is."""
    state = gl.state
    if channels == "d":
        return state[GL.GL_DEPTH_SCALE] == 1 and not state[GL.GL_DEPTH_BIAS]
    if channels == "s":
        return not (state[GL.GL_MAP_STENCIL] or state[GL.GL_INDEX_SHIFT] or state[GL.GL_INDEX_OFFSET])
    if channels == "i" or state[GL.GL_MAP_COLOR]:
        return False
    return state.keys().isdisjoint(_TRANSFER) or [state[name] for name in _TRANSFER] == [1, 1, 1, 1, 0, 0, 0, 0]


def transfer(gl: Context, image: Image) -> np.ndarray:
    """An image after pixel transfer, not clamped, shaped (layers, rows, columns, channels).

    Colours and colour indices give four float32 channels, depths one, and stencil indices one of int64.
    """
    channels, values = image.encoding.channels, image.encoding.decode(image.data)
    if channels == "d":
        return transfer_depths(gl, values)
    if channels == "s":
        return transfer_stencils(gl, values)
    if channels == "i":
        indices = _shifted(gl, values[..., 0])
        tables = (gl.parts[PixelMaps][GL.GL_PIXEL_MAP_I_TO_R + channel] for channel in range(4))
        return np.stack([table[indices % len(table)] for table in tables], axis=-1)
    return transfer_colors(gl, to_rgba(values, channels))


def transfer_colors(gl: Context, rgba: np.ndarray) -> np.ndarray:
    if is_unchanged(gl):
        return rgba
    rgba = rgba.copy()
    with np.errstate(all="ignore"):
        for channel, (scale, bias) in enumerate(zip(_SCALES, _BIASES, strict=True)):
            column = rgba[..., channel]  # numpy is far quicker along these than across short rows
            column *= np.float32(gl.state[scale])
            column += np.float32(gl.state[bias])
    if not np.isfinite(rgba).all():
        np.nan_to_num(rgba, copy=False)
    for channel in range(4) if gl.state[GL.GL_MAP_COLOR] else ():
        table = gl.parts[PixelMaps][GL.GL_PIXEL_MAP_R_TO_R + channel]
        places = np.rint(rgba[..., channel].clip(0, 1) * (len(table) - 1))
        rgba[..., channel] = table[places.astype(np.intp)]
    return rgba


def transfer_depths(gl: Context, depths: np.ndarray) -> np.ndarray:
    with np.errstate(all="ignore"):
        return np.nan_to_num(depths * gl.state[GL.GL_DEPTH_SCALE] + gl.state[GL.GL_DEPTH_BIAS], copy=False)


def transfer_stencils(gl: Context, indices: np.ndarray) -> np.ndarray:
    indices = _shifted(gl, indices.astype(np.int64))
    if gl.state[GL.GL_MAP_STENCIL]:
        table = gl.parts[PixelMaps][GL.GL_PIXEL_MAP_S_TO_S]
        indices = np.rint(table[indices % len(table)]).astype(np.int64)
    return indices


def _shifted(gl: Context, indices: np.ndarray) -> np.ndarray:
    shift = gl.state[GL.GL_INDEX_SHIFT]
    return (indices << shift if shift > 0 else indices >> -shift) + gl.state[GL.GL_INDEX_OFFSET]
