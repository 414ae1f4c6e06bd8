"""Pixel formats and types, and where an image's pixels lie in memory: GL 2.1, 3.6.4 and 4.3.2."""

from __future__ import annotations

import functools
import operator
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from OpenGL import GL

from glcompat._errors import INVALID_OPERATION, require

CHANNELS = {
    **{getattr(GL, f"GL_{name}"): name[0].lower() for name in ("RED", "GREEN", "BLUE", "ALPHA", "LUMINANCE")},
    **{getattr(GL, f"GL_{name}"): name.lower() for name in ("RG", "RGB", "BGR", "RGBA", "BGRA")},
    0x8000: "abgr",
    GL.GL_LUMINANCE_ALPHA: "la",
    GL.GL_COLOR_INDEX: "i",
    GL.GL_DEPTH_COMPONENT: "d",
    GL.GL_STENCIL_INDEX: "s",
    GL.GL_DEPTH_STENCIL: "ds",
}
_INTEGER_CHANNELS = {
    getattr(GL, f"GL_{name}_INTEGER"): CHANNELS[getattr(GL, f"GL_{name}")]
    for name in ("RED", "GREEN", "BLUE", "ALPHA", "RG", "RGB", "BGR", "RGBA", "BGRA")
}
_PLAIN = {GL.GL_BYTE: "i1", GL.GL_UNSIGNED_BYTE: "u1", GL.GL_SHORT: "i2", GL.GL_UNSIGNED_SHORT: "u2"}
_PLAIN |= {GL.GL_INT: "i4", GL.GL_UNSIGNED_INT: "u4", GL.GL_FLOAT: "f4", GL.GL_HALF_FLOAT: "f2", GL.GL_BITMAP: "u1"}
_PACKED_NAMES = """BYTE_3_3_2 BYTE_2_3_3_REV SHORT_5_6_5 SHORT_5_6_5_REV SHORT_4_4_4_4 SHORT_4_4_4_4_REV SHORT_5_5_5_1
SHORT_1_5_5_5_REV INT_8_8_8_8 INT_8_8_8_8_REV INT_10_10_10_2 INT_2_10_10_10_REV INT_24_8"""
PACKED = {getattr(GL, f"GL_UNSIGNED_{name}"): name for name in _PACKED_NAMES.split()}
# The words in a pixel, and the format, of the types that only the driver decodes.
_OPAQUE = {
    GL.GL_UNSIGNED_INT_10F_11F_11F_REV: (1, GL.GL_RGB),
    GL.GL_UNSIGNED_INT_5_9_9_9_REV: (1, GL.GL_RGB),
    GL.GL_FLOAT_32_UNSIGNED_INT_24_8_REV: (2, GL.GL_DEPTH_STENCIL),
}


class Encoding(NamedTuple):
    format: int
    type: int
    channels: str
    """A letter each: red, green, blue, alpha, luminance, depth, stencil or colour index."""
    dtype: np.dtype
    elements: int
    """How many of `dtype` make a pixel."""
    is_modern: bool
    """Fixed function has no use for it, so it is left to the driver."""
    shifts: Any = None
    masks: Any = None

    @property
    def is_in_core(self) -> bool:
        return self.channels not in ("l", "la", "a", "i", "abgr") and self.type != GL.GL_BITMAP

    def decode(self, elements: np.ndarray) -> np.ndarray:
        """A float32 per channel, normalised; indices stay whole numbers."""
        if self.masks is not None:
            values = np.empty((*elements.shape[:-1], len(self.masks)), np.float32)
            for place, (shift, mask) in enumerate(zip(self.shifts.tolist(), self.masks.tolist(), strict=True)):
                np.divide(elements[..., 0] >> shift & mask, mask, out=values[..., place], dtype=np.float32)
            return values
        if self.channels in ("i", "s"):
            return np.nan_to_num(elements).astype(np.int64)
        if self.dtype.kind == "f":
            return elements.astype(np.float32)
        values = elements.astype(np.float32) / np.float32(np.iinfo(self.dtype).max)
        return np.maximum(values, -1) if self.dtype.kind == "i" else values

    def encode(self, values: np.ndarray) -> np.ndarray:
        if self.masks is not None:
            fields = np.rint(values.clip(0, 1) * self.masks).astype(np.int64)
            return (fields << self.shifts).sum(axis=-1, keepdims=True).astype(self.dtype)
        if self.dtype.kind == "f":
            return values.astype(self.dtype)
        most = np.iinfo(self.dtype).max
        if self.channels in ("i", "s"):
            return (values & most).astype(self.dtype)
        exact = values.clip(-(self.dtype.kind == "i"), 1).astype("f8" if self.dtype.itemsize > 2 else "f4", copy=False)
        exact[np.isnan(exact)] = 0
        exact *= most
        return np.rint(exact, out=exact).astype(self.dtype)


@functools.cache
def encoding(format: int, type: int) -> Encoding:
    """Raises GL's error for a pair that means nothing."""
    channels = CHANNELS.get(format) or _INTEGER_CHANNELS.get(format, "")
    require(channels and (type in _PLAIN or type in PACKED or type in _OPAQUE))
    is_modern = format in _INTEGER_CHANNELS or format == GL.GL_DEPTH_STENCIL
    if type in _OPAQUE:
        require(format == _OPAQUE[type][1], INVALID_OPERATION)
        return Encoding(format, type, channels, np.dtype("u4"), _OPAQUE[type][0], True)
    if type in _PLAIN:
        require(channels in ("i", "s") if type == GL.GL_BITMAP else channels != "ds")
        return Encoding(format, type, channels, np.dtype(_PLAIN[type]), len(channels), is_modern)
    bits = np.array([int(part) for part in PACKED[type].split("_") if part.isdigit()])
    require(len(bits) == len(channels) and channels not in ("bgr", "la", "rg"), INVALID_OPERATION)
    order = -1 if PACKED[type].endswith("REV") else 1
    shifts, masks = (bits.sum() - bits.cumsum())[::order], (2**bits - 1)[::order]
    return Encoding(format, type, channels, np.dtype(f"u{bits.sum() // 8}"), 1, is_modern, shifts, masks)


class Image(NamedTuple):
    encoding: Encoding
    data: np.ndarray
    """Elements by layer, row (the bottom one first) and column, in this machine's byte order. May be a strided view."""

    def as_bytes(self) -> Image:
        """The same memory as unsigned bytes, if it is words of four 8-bit fields: those need no decoding."""
        chosen = self.encoding
        if chosen.type not in (GL.GL_UNSIGNED_INT_8_8_8_8, GL.GL_UNSIGNED_INT_8_8_8_8_REV):
            return self
        is_in_order = (chosen.type == GL.GL_UNSIGNED_INT_8_8_8_8_REV) == (sys.byteorder == "little")
        fields = self.data.view(np.uint8)[..., :: 1 if is_in_order else -1]
        return Image(encoding(chosen.format, GL.GL_UNSIGNED_BYTE), fields)


def by_table(image: Image, convert: Callable[[Image], np.ndarray]) -> np.ndarray:
    """`convert(image)`, which works pixel by pixel. A large image with few possible pixels is looked up instead."""
    chosen, data = image
    possible, unsigned = 1 << 8 * data.itemsize, f"u{data.itemsize}"
    if chosen.elements > 1 or data.size < 2 * possible:
        return convert(image)
    with np.errstate(all="ignore"):
        table = convert(Image(chosen, np.arange(possible, dtype=unsigned).view(data.dtype).reshape(1, 1, -1, 1)))
    return table[0, 0].take(data[..., 0].view(unsigned), axis=0)


def to_rgba(values: np.ndarray, channels: str) -> np.ndarray:
    return rearranged(values, channels, "rgba")


def rearranged(values: np.ndarray, channels: str, wanted: str) -> np.ndarray:
    """Decoded channels as others. Colours default to 0 and alpha to fully opaque; luminance is taken from red."""
    if channels == wanted:
        return values
    sources = {"r": 0, "g": 0, "b": 0} if channels[0] == "l" else {}
    sources |= {letter: place for place, letter in enumerate(channels)}
    places = [sources.get(letter) for letter in wanted.replace("l", "r")]
    if places == list(range(len(channels))):
        return values
    # numpy copies long columns far faster than it does short rows.
    result = np.empty((*values.shape[:-1], len(wanted)), values.dtype)
    opaque = 255 if values.dtype == np.uint8 else 1
    for index, (letter, place) in enumerate(zip(wanted, places, strict=True)):
        result[..., index] = opaque * (letter == "a") if place is None else values[..., place]
    return result


def from_rgba(rgba: np.ndarray, channels: str) -> np.ndarray:
    return rearranged(rgba, "rgba", channels)


_STORE_NAMES = ("ROW_LENGTH", "IMAGE_HEIGHT", "SKIP_PIXELS", "SKIP_ROWS", "SKIP_IMAGES", "ALIGNMENT", "SWAP_BYTES")
_STORE = {
    way: operator.itemgetter(*[getattr(GL, f"GL_{way}_{name}") for name in _STORE_NAMES]) for way in ("PACK", "UNPACK")
}


class Layout:
    """An image's place in memory. `size` is its width, then any height and depth."""

    def __init__(self, store: tuple[int, ...], encoding: Encoding, size: tuple[int, ...]) -> None:
        length, image_height, pixels, rows, images, alignment, swapped = store
        width, height, depth = (*size, 1, 1)[:3]
        pixel = encoding.dtype.itemsize * encoding.elements
        row = pixel * (length or width)
        row += -row % alignment
        layer = row * (image_height or height)
        self._start = pixels * pixel + rows * row + (images * layer if len(size) > 2 else 0)
        self._shape = depth, height, width, encoding.elements
        self._strides = layer, row, pixel, encoding.dtype.itemsize
        self._dtype = encoding.dtype.newbyteorder() if swapped else encoding.dtype
        self.size = self._start + (depth - 1) * layer + (height - 1) * row + width * pixel if all(size) else 0
        """The bytes up to and including the last one used."""

    def view(self, memory: np.ndarray) -> np.ndarray:
        if not self.size:
            return np.empty(self._shape, self._dtype)
        return np.ndarray(self._shape, self._dtype, memory, self._start, self._strides)


def layout_of(state: dict[Any, Any], way: str, chosen: Encoding, size: tuple[int, ...]) -> Layout:
    """`way` is "PACK" or "UNPACK"."""
    return _layout(_STORE[way](state), chosen.format, chosen.type, size)


@functools.lru_cache(maxsize=256)
def _layout(store: tuple[int, ...], format: int, type: int, size: tuple[int, ...]) -> Layout:
    return Layout(store, encoding(format, type), size)


def depths_and_stencils(image: Image) -> tuple[np.ndarray, np.ndarray]:
    """Of a GL_DEPTH_STENCIL image, as floats and bytes."""
    chosen, words = image.encoding, image.data
    depths = chosen.decode(words)[..., 0] if chosen.elements == 1 else words[..., 0].copy().view(np.float32)
    return depths, words[..., -1].astype(np.uint8)


def of_depths(chosen: Encoding, depths: np.ndarray, stencils: np.ndarray | int) -> np.ndarray:
    """The data of a depth image, with the stencil indices if its encoding has room."""
    if chosen.channels == "d":
        return chosen.encode(depths[..., None])
    stencils = np.broadcast_to(stencils, depths.shape)
    if chosen.elements == 2:
        return np.stack([depths.astype(np.float32).view(np.uint32), stencils.astype(np.uint32)], axis=-1)
    return chosen.encode(np.stack([depths, stencils / 255], axis=-1))
