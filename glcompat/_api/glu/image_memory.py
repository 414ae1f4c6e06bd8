"""Images in the program's memory, as GLU finds them through the pixel store."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np
from OpenGL.raw import GLU

from glcompat import GL
from glcompat._core.arguments import BY_GL_TYPE, UBYTE, as_array, writable_bytes
from glcompat._core.errors import Unsupported

_COMPONENTS = {
    **dict.fromkeys((GL.GL_RED, GL.GL_GREEN, GL.GL_BLUE, GL.GL_ALPHA, GL.GL_LUMINANCE, GL.GL_DEPTH_COMPONENT), 1),
    GL.GL_LUMINANCE_ALPHA: 2,
    **dict.fromkeys((GL.GL_RGB, GL.GL_BGR), 3),
    **dict.fromkeys((GL.GL_RGBA, GL.GL_BGRA), 4),
}
_PLAIN = {name: kind.dtype for name, kind in BY_GL_TYPE.items() if name != GL.GL_DOUBLE}
_PACKED_NAMES = """BYTE_3_3_2 BYTE_2_3_3_REV SHORT_5_6_5 SHORT_5_6_5_REV SHORT_4_4_4_4 SHORT_4_4_4_4_REV SHORT_5_5_5_1
SHORT_1_5_5_5_REV INT_8_8_8_8 INT_8_8_8_8_REV INT_10_10_10_2 INT_2_10_10_10_REV"""
_PACKED = {getattr(GL, f"GL_UNSIGNED_{name}"): name for name in _PACKED_NAMES.split()}


class Refusal(Exception):
    """Carries the error code that the GLU function returns."""


class Encoding:
    """A pixel format and type. Decoded, a packed type's components are floats from 0 to 1."""

    def __init__(self, format: int, type: int) -> None:
        if format in (GL.GL_COLOR_INDEX, GL.GL_STENCIL_INDEX) or type == GL.GL_BITMAP:
            raise Unsupported("GLU's mipmap functions and gluScaleImage are not supported for index images and bitmaps")
        if format not in _COMPONENTS or not (type in _PLAIN or type in _PACKED):
            raise Refusal(GLU.GLU_INVALID_ENUM)
        self.packed = type in _PACKED
        if not self.packed:
            self.dtype, self.elements = _PLAIN[type], _COMPONENTS[format]
            return
        bits = np.array([int(part) for part in _PACKED[type].split("_") if part.isdigit()])
        if format == GL.GL_BGR or len(bits) != _COMPONENTS[format]:
            raise Refusal(GLU.GLU_INVALID_OPERATION)
        order = -1 if _PACKED[type].endswith("REV") else 1
        self.dtype, self.elements = np.dtype(f"u{bits.sum() // 8}"), 1
        self._shifts, self._masks = (bits.sum() - bits.cumsum())[::order], (2**bits - 1)[::order]

    def decode(self, elements: np.ndarray) -> np.ndarray:
        return ((elements >> self._shifts & self._masks) / self._masks).astype(np.float32) if self.packed else elements

    def encode(self, image: np.ndarray) -> np.ndarray:
        if self.packed:
            image = ((image * self._masks + 0.5).astype(np.int64) << self._shifts).sum(axis=-1, keepdims=True)
        return np.ascontiguousarray(image, self.dtype)


def _store(way: str, name: str) -> int:
    return int(GL.glGetIntegerv(getattr(GL, f"GL_{way}_{name}")))


def _bytes(data: Any, size: int, encoding: Encoding) -> np.ndarray:
    if isinstance(data, (ctypes.c_void_p, ctypes._Pointer)):
        return writable_bytes(data, size)
    if isinstance(data, (list, tuple)):
        data = np.array(data).astype(encoding.dtype)
    memory = (
        np.ascontiguousarray(data).ravel().view(np.uint8) if isinstance(data, np.ndarray) else as_array(data, UBYTE)
    )
    if memory.size < size:
        raise ValueError(f"the image needs {size} bytes under the current unpack state, but has {memory.size}")
    return memory


def view(way: str, data: Any, shape: tuple[int, int, int], encoding: Encoding, is_volume: bool = False) -> np.ndarray:
    """The image's elements, by layer, row and column, in the program's own memory. `way` is "PACK" or "UNPACK"."""
    _, height, width = shape
    element = encoding.dtype.itemsize
    pixel = element * encoding.elements
    row = pixel * (_store(way, "ROW_LENGTH") or width)
    row += -row % _store(way, "ALIGNMENT")
    layer = row * (_store(way, "IMAGE_HEIGHT") or height)
    start = _store(way, "SKIP_ROWS") * row + _store(way, "SKIP_PIXELS") * pixel
    if is_volume:
        start += _store(way, "SKIP_IMAGES") * layer
    size = start + (shape[0] - 1) * layer + (height - 1) * row + width * pixel
    memory = writable_bytes(data, size) if way == "PACK" else _bytes(data, size, encoding)
    dtype = encoding.dtype.newbyteorder() if _store(way, "SWAP_BYTES") else encoding.dtype
    return np.ndarray((*shape, encoding.elements), dtype, memory, start, (layer, row, pixel, element))


def read(data: Any, shape: tuple[int, int, int], encoding: Encoding, is_volume: bool = False) -> np.ndarray:
    return encoding.decode(view("UNPACK", data, shape, encoding, is_volume).astype(encoding.dtype, copy=False))
