"""Polygon stipple: a 32 x 32 bitmap, unpacked (OpenGL 2.1, 3.6.4) and tiled over the window (3.5.2)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from glcompat.oracle._arguments import integer, picture_size, positive


def polygon_stipple(
    mask: bytes | bytearray | ArrayLike,
    size: Sequence[int] = (32, 32),
    *,
    lsb_first: bool = False,
    row_length: int = 0,
    skip_rows: int = 0,
    skip_pixels: int = 0,
    alignment: int = 4,
    scale: float = 1,
) -> NDArray[np.bool_]:
    """The pixels of a window that a filled polygon may touch after glPolygonStipple(mask), as a picture.

    `mask` is bytes, or integers from 0 to 255 in any shape. `scale` is install's; the other keywords are the
    GL_UNPACK_ state.
    """
    data = _as_bytes(mask)
    width, height = picture_size(size)
    bit_size = positive("scale", scale)
    if integer("alignment", alignment) not in (1, 2, 4, 8):
        raise ValueError(f"alignment must be 1, 2, 4 or 8, not {alignment}")
    row_bits = integer("row_length", row_length, least=0) or 32
    row_bits += -row_bits % (8 * int(alignment))
    origin = integer("skip_rows", skip_rows, least=0) * row_bits + integer("skip_pixels", skip_pixels, least=0)
    needed = (origin + 31 * row_bits + 31) // 8 + 1
    if len(data) < needed:
        raise ValueError(f"the mask needs {needed} bytes under this unpack state, but has {len(data)}")

    def is_set(x: int, y: int) -> bool:
        byte, bit = divmod(origin + y * row_bits + x, 8)
        return bool(data[byte] >> (bit if lsb_first else 7 - bit) & 1)

    tile = np.array([[is_set(x, y) for x in range(32)] for y in range(32)])
    rows, columns = ([pixel // bit_size % 32 for pixel in range(side)] for side in (height, width))
    return tile[np.ix_(rows[::-1], columns)]


def _as_bytes(mask: object) -> bytes:
    if isinstance(mask, bytes | bytearray):
        return bytes(mask)
    values = np.asarray(mask)
    if values.size and values.dtype.kind not in "iu":
        raise TypeError(f"mask must hold bytes, not {values.dtype}; numpy.packbits turns a grid of bits into bytes")
    if ((values < 0) | (values > 255)).any():
        raise ValueError("mask must hold bytes, but has values outside 0 to 255")
    return values.astype(np.uint8).tobytes()
