"""Images in the program's memory, as GLU finds them through the pixel store."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np
from OpenGL.raw.GLU import GLU_INVALID_ENUM, GLU_INVALID_OPERATION

from glcompat._api.kinds import UBYTE
from glcompat._bindings.pyopengl import gl as GL
from glcompat._bindings.pyopengl.arguments import as_array, writable_bytes
from glcompat._errors import INVALID_OPERATION, Fault, Unsupported
from glcompat._geometry import pixels
from glcompat._geometry.padding import CHECK_THE_ROWS, padded
from glcompat._geometry.pixels import Encoding, layout_of
from glcompat._state.variables import PIXEL_STORE


class Refusal(Exception):
    """Carries the error code that the GLU function returns."""


def encoding_of(format: int, type: int) -> Encoding:
    try:
        encoding = pixels.encoding(format, type)
    except Fault as fault:
        raise Refusal(GLU_INVALID_OPERATION if fault.code == INVALID_OPERATION else GLU_INVALID_ENUM) from None
    if encoding.is_modern:
        raise Refusal(GLU_INVALID_ENUM)
    if encoding.channels in ("i", "s"):
        raise Unsupported("GLU's mipmap functions and gluScaleImage are not supported for index images")
    return encoding


def pixel_store() -> dict[int, int]:
    return {name: GL.glGetIntegerv(name).item() for name in PIXEL_STORE}


def read(data: Any, size: tuple[int, ...], encoding: Encoding) -> np.ndarray:
    """The image's elements. GLU takes an array's bytes as they lie, whatever its own type."""
    layout = layout_of(pixel_store(), "UNPACK", encoding, size)
    if isinstance(data, (list, tuple)):
        data = np.array(data).astype(encoding.dtype)
    if isinstance(data, (ctypes.c_void_p, ctypes._Pointer)):
        memory = writable_bytes(data, layout.size)
    elif isinstance(data, np.ndarray):
        memory = data.ravel().view(np.uint8)
    else:
        memory = as_array(data, UBYTE)
    if memory.size < layout.size:
        memory = padded(memory.ravel(), layout.size, "an image", CHECK_THE_ROWS)
    return layout.view(memory).astype(encoding.dtype, copy=False)


def write(elements: np.ndarray, data: Any, size: tuple[int, ...], encoding: Encoding) -> None:
    layout = layout_of(pixel_store(), "PACK", encoding, size)
    layout.view(writable_bytes(data, layout.size))[...] = elements
