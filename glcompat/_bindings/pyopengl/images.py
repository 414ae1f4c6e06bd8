"""PyOpenGL's forms of the calls that take or give images."""

from __future__ import annotations

import ctypes
import functools
import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from OpenGL import GL, _configflags

from glcompat._api import buffers, pixel_data, readback
from glcompat._api.commands import Command
from glcompat._api.forwarded import glPixelStorei
from glcompat._api.kinds import BY_GL_TYPE, DIMENSION, ENUM, INT, UBYTE
from glcompat._api.table import COMMANDS
from glcompat._api.textures import queries as texture_queries
from glcompat._bindings.pyopengl.arguments import anything, as_array, to_int
from glcompat._bindings.pyopengl.entry_points import Function, by_name, declared, entry_point, form, published
from glcompat._bindings.pyopengl.pointers import Argument, as_elements
from glcompat._context.context import Context
from glcompat._errors import warn_once
from glcompat._geometry.bitmap import BitmapLayout
from glcompat._geometry.pixels import Image, encoding

_TYPES_BY_SUFFIX = {"b": GL.GL_BYTE, "ub": GL.GL_UNSIGNED_BYTE, "s": GL.GL_SHORT, "us": GL.GL_UNSIGNED_SHORT}
_TYPES_BY_SUFFIX |= {"i": GL.GL_INT, "ui": GL.GL_UNSIGNED_INT, "f": GL.GL_FLOAT}
"""For PyOpenGL's typed helpers, such as glTexImage2Dub."""
_READ_TYPES = {"": GL.GL_UNSIGNED_BYTE, **_TYPES_BY_SUFFIX, "d": GL.GL_DOUBLE}
_OFFSETS = ("xoffset", "yoffset", "zoffset")
_SIZES = ("width", "height", "depth")
_ALWAYS_RESET = GL.GL_PACK_SWAP_BYTES, GL.GL_PACK_LSB_FIRST
_RESET = {
    1: (*_ALWAYS_RESET, GL.GL_PACK_ROW_LENGTH, GL.GL_PACK_SKIP_ROWS),
    2: (*_ALWAYS_RESET, GL.GL_PACK_SKIP_IMAGES, GL.GL_PACK_IMAGE_HEIGHT),
    3: _ALWAYS_RESET,
}
"""By the number of dimensions."""


def reset_packing(gl: Context, dimensions: int) -> None:
    """PyOpenGL does this in every image call, even one that only unpacks, and programs depend on it."""
    names, state = _RESET[dimensions], gl.state
    for name in filter(state.get, names):
        glPixelStorei(gl, name, 0)
    if state[GL.GL_PACK_ALIGNMENT] != 1:
        glPixelStorei(gl, GL.GL_PACK_ALIGNMENT, 1)


def _gives_bytes(type: int, as_bytes: bool) -> bool:
    return as_bytes and type == GL.GL_UNSIGNED_BYTE and _configflags.UNSIGNED_BYTE_IMAGES_AS_STRING


def hand_over(gl: Context, size: tuple[int, ...], image: Image, array: Any, as_bytes: bool) -> Any:
    """Return an image as PyOpenGL does. An array that it makes is shaped width first, though it holds rows."""
    chosen = image.encoding
    if buffers.bound(gl, GL.GL_PIXEL_PACK_BUFFER):
        pixel_data.pack(gl, size, image, Argument(array))
    elif array is None:
        reset_packing(gl, len(size))
        array = np.zeros((*size, chosen.elements)[: len(size) + (chosen.elements > 1)], chosen.dtype)
        pixel_data.pack(gl, size, image, Argument(array))
        if _gives_bytes(chosen.type, as_bytes):
            return array.tobytes()
    else:
        if isinstance(array, (np.ndarray, list, tuple)):
            array = as_elements(array, chosen.type, chosen.dtype)
        pixel_data.pack(gl, size, image, Argument(ctypes.c_void_p(array) if isinstance(array, int) else array))
    return array


def _resetting(name: str, dimensions: int) -> Command:
    command = COMMANDS[name]
    unpack = command.capture
    assert unpack is not None

    @functools.wraps(unpack)
    def capture(gl: Context, *values: Any) -> tuple[Any, ...]:
        reset_packing(gl, dimensions)
        return unpack(gl, *values)

    return command._replace(capture=capture)


def _named(function: Function, *names: str) -> Function:
    """For a command whose body takes *arguments: accept keywords, and no surplus."""

    def call(*arguments: Any, **keywords: Any) -> Any:
        if keywords:
            arguments += tuple([keywords.pop(name) for name in names[len(arguments) :] if name in keywords])
        if keywords or len(arguments) != len(names):
            raise TypeError(f"{function.__name__} takes the arguments ({', '.join(names)})")
        return function(*arguments)

    return published(function.__name__, call, vars(function)["command"])


def _typed_upload(upload: Function, suffix: str, count: int, place: int) -> Function:
    """PyOpenGL's helpers take the size, width first, from the array's shape; `place` is where it belongs."""
    name, type = upload.__name__ + suffix, _TYPES_BY_SUFFIX[suffix]

    def call(*arguments: Any) -> None:
        pixels = as_array(arguments[-1], BY_GL_TYPE[type])
        size = (np.shape(arguments[-1]) if isinstance(arguments[-1], ctypes.Array) else pixels.shape)[:count]
        if len(size) < count:
            raise ValueError(f"{name} needs an array of at least {count} dimensions")
        upload(*arguments[:place], *size, *arguments[place:-1], type, pixels)

    return published(name, call)


def _size_optional(name: str) -> Function:
    """A compressed image ends in PyOpenGL's (data), or in C's (imageSize, data)."""
    command = COMMANDS[name]
    leading = command.kinds[:-2]

    def capture(gl: Context, *values: Any) -> tuple[Any, ...]:
        *given, data = values[len(leading) :]
        memory = Argument(data)
        size = to_int(given[0]) if given else 0 if memory.is_null else memory.untyped(0).nbytes
        assert command.capture is not None
        return command.capture(gl, *values[: len(leading)], size, memory)

    return entry_point(command._replace(kinds=(*leading, anything, anything), capture=capture), len(leading) + 1)


def _uploads(count: int) -> Iterator[Function]:
    sizes, offsets, data = _SIZES[:count], _OFFSETS[:count], ("format", "type", "pixels")
    whole, part = (entry_point(_resetting(f"gl{stem}{count}D", count)) for stem in ("TexImage", "TexSubImage"))
    yield (whole := _named(whole, "target", "level", "internalformat", *sizes, "border", *data))
    yield (part := _named(part, "target", "level", *offsets, *sizes, *data))
    for suffix in _TYPES_BY_SUFFIX:
        yield from (_typed_upload(whole, suffix, count, 3), _typed_upload(part, suffix, count, 2 + count))
    yield _named(declared(f"glTexStorage{count}D"), "target", "levels", "internalformat", *sizes)
    yield from map(_size_optional, (f"glCompressedTexImage{count}D", f"glCompressedTexSubImage{count}D"))


def _typed_draw(suffix: str, type: int) -> Function:
    command = _resetting("glDrawPixels", 2)

    def capture(gl: Context, format: int, pixels: Any) -> tuple[Any, ...]:
        # PyOpenGL takes the first axis for the width, whatever the order in memory.
        array = as_elements(pixels, type, encoding(format, type).dtype)
        if array.ndim < 2:
            raise ValueError(f"glDrawPixels{suffix} needs an array shaped (width, height, ...), not {array.shape}")
        assert command.capture is not None
        return command.capture(gl, array.shape[0], array.shape[1], format, type, Argument(array))

    return form(f"glDrawPixels{suffix}", command.body, ENUM, anything, capture=capture)


def _reads(suffix: str, default: Any) -> Iterator[Function]:
    def pixels(
        gl: Context,
        x: int,
        y: int,
        width: int,
        height: int,
        format: int,
        type: int = default,
        array: Any = None,
        outputType: Any = bytes,
    ) -> Any:
        image = readback.read(gl, (x, y, width, height), format, type, Argument(array))
        return hand_over(gl, (width, height), image, array, outputType is bytes) if image else array

    def texels(
        gl: Context,
        target: int,
        level: int,
        format: int,
        type: int = default,
        array: Any = None,
        outputType: Any = bytes,
    ) -> Any:
        found = texture_queries.read(gl, target, level, encoding(format, type), Argument(array))
        result = hand_over(gl, *found, array, outputType is bytes) if found else array
        # Unlike the others, glGetTexImage gives bytes even when it has filled the caller's array.
        is_copied = isinstance(result, (np.ndarray, ctypes.Array)) and _gives_bytes(type, outputType is bytes)
        return bytes(result) if is_copied and not suffix else result

    yield form(f"glReadPixels{suffix}", pixels, *[DIMENSION] * 4, ENUM, ENUM, anything, anything, listed=False)
    yield form(f"glGetTexImage{suffix}", texels, ENUM, INT, ENUM, ENUM, anything, anything, listed=False)


def _mask_bytes(mask: Any, needed: int) -> np.ndarray:
    if isinstance(mask, str) and not mask.isascii():
        warn_once("glPolygonStipple got a str, whose characters over 127 become several bytes each: pass bytes")
    if isinstance(mask, np.ndarray) and mask.dtype.kind in "iu" and mask.dtype.itemsize == 4 and mask.size == 32:
        return np.ascontiguousarray(mask).view(np.uint8).ravel()
    data = as_array(mask, UBYTE)
    if data.shape == (32, 32) and needed <= 128 and data.max() == 1:
        warn_once("glPolygonStipple takes 128 bytes, not 32 x 32 zeros and ones: pass numpy.packbits(mask)")
    return data.ravel()


def _polygon_stipple() -> Function:
    command = COMMANDS["glPolygonStipple"]

    def capture(gl: Context, mask: Argument) -> tuple[Any, ...]:
        if mask.offset is None:
            mask = Argument(_mask_bytes(mask.value, BitmapLayout.unpacking(gl.state, 32, 32).size))
        assert command.capture is not None
        return command.capture(gl, mask)

    return entry_point(command._replace(capture=capture))


FUNCTIONS = by_name(
    *(function for count in (1, 2, 3) for function in _uploads(count)),
    entry_point(_resetting("glDrawPixels", 2)),
    *itertools.starmap(_typed_draw, _TYPES_BY_SUFFIX.items()),
    *(function for suffix, type in _READ_TYPES.items() for function in _reads(suffix, type)),
    _polygon_stipple(),
)
