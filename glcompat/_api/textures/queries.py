"""glGetTexLevelParameter and glGetTexImage."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from glcompat._api import pixel_data
from glcompat._api.commands import command, declare
from glcompat._api.kinds import BY_SUFFIX, ENUM, INT, MEMORY, Output
from glcompat._api.memory import Memory
from glcompat._api.parameters import converted
from glcompat._api.readback import encode_colors, straight_to_buffer
from glcompat._api.textures import buffer_textures
from glcompat._api.textures.objects import wait_for
from glcompat._context.context import Context
from glcompat._context.textures import Access
from glcompat._driver.functions import pointer
from glcompat._driver.guest import Guest
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, Unsupported, require
from glcompat._geometry.pixels import Encoding, Image, encoding, to_rgba
from glcompat._render import readback
from glcompat._state.texture_formats import COMPRESSED, LEGACY_BASES, channel_bits
from glcompat._state.textures import PROXIES, Level

_SIZES = {GL.GL_TEXTURE_WIDTH: 0, GL.GL_TEXTURE_HEIGHT: 1, GL.GL_TEXTURE_DEPTH: 2}
_CHANNEL_SIZES = {
    getattr(GL, f"GL_TEXTURE_{name}_SIZE"): name[0].lower()
    for name in ("RED", "GREEN", "BLUE", "ALPHA", "LUMINANCE", "INTENSITY", "DEPTH")
}
_CHANNEL_TYPES = dict(zip(range(GL.GL_TEXTURE_RED_TYPE, GL.GL_TEXTURE_DEPTH_TYPE + 1), "rgbalid", strict=True))
_LEGACY_NAMES = {GL.GL_TEXTURE_BORDER, GL.GL_TEXTURE_LUMINANCE_SIZE, GL.GL_TEXTURE_INTENSITY_SIZE}
_LEGACY_NAMES |= {GL.GL_TEXTURE_LUMINANCE_TYPE, GL.GL_TEXTURE_INTENSITY_TYPE}
_BASE_FORMATS = {"a": GL.GL_ALPHA, "l": GL.GL_LUMINANCE, "la": GL.GL_LUMINANCE_ALPHA, "i": GL.GL_INTENSITY}
_BASE_FORMATS |= {"r": GL.GL_RED, "rg": GL.GL_RG, "rgb": GL.GL_RGB, "rgba": GL.GL_RGBA}
_DIMENSIONS = {GL.GL_TEXTURE_1D: 1, GL.GL_TEXTURE_2D: 2}
_IS_COMPRESSED, _COMPRESSED_SIZE = GL.GL_TEXTURE_COMPRESSED, GL.GL_TEXTURE_COMPRESSED_IMAGE_SIZE


def _recorded(level: Level | None, name: int) -> int:
    if name == _COMPRESSED_SIZE:
        require(level and level.blocks, INVALID_OPERATION)
        return len((level and level.blocks) or b"")
    if name in _CHANNEL_TYPES:
        if level is None or _CHANNEL_TYPES[name] not in level.format.base:
            return GL.GL_NONE
        return GL.GL_FLOAT if level.format.type == GL.GL_FLOAT else GL.GL_UNSIGNED_NORMALIZED
    if name == GL.GL_TEXTURE_STENCIL_SIZE:
        return 8 if level and level.format.channels == "ds" else 0
    require(name in (*_SIZES, *_CHANNEL_SIZES, GL.GL_TEXTURE_INTERNAL_FORMAT, GL.GL_TEXTURE_BORDER, _IS_COMPRESSED))
    if name == GL.GL_TEXTURE_INTERNAL_FORMAT:
        if level is None:
            return GL.GL_RGBA
        return _BASE_FORMATS[level.format.base] if level.asked in COMPRESSED else level.asked
    if level is None or name == GL.GL_TEXTURE_BORDER:
        return 0
    if name == _IS_COMPRESSED:
        return level.blocks is not None
    return level.size[_SIZES[name]] if name in _SIZES else channel_bits(level.format, _CHANNEL_SIZES[name])


def _level_parameter(gl: Context, target: int, number: int, name: int) -> int:
    driver = gl.driver
    require(target != GL.GL_TEXTURE_CUBE_MAP)
    require(0 <= number < driver.integer(GL.GL_MAX_TEXTURE_SIZE).bit_length(), INVALID_VALUE)
    if target in PROXIES:
        return _recorded(gl.units.proxies.get((target, number)), name)
    if target == GL.GL_TEXTURE_BUFFER and not driver.has.buffer_textures:
        return buffer_textures.level_parameter(gl, number, name)
    if name == GL.GL_TEXTURE_BUFFER_DATA_STORE_BINDING and target != GL.GL_TEXTURE_BUFFER:
        return 0
    with Access(gl, target) as access:
        level = access.level(target, number)
        is_legacy = name in _LEGACY_NAMES
        is_legacy |= name in (*_CHANNEL_SIZES, *_CHANNEL_TYPES, GL.GL_TEXTURE_INTERNAL_FORMAT) and bool(
            level and level.format.internal != level.asked
        )
        if is_legacy or not driver.has.level_queries or (name == _COMPRESSED_SIZE and not driver.has.texture_reads):
            return _recorded(level, name)
        answer = driver.ask("glGetTexLevelParameteriv", access.face, number, name)
        gl.driver.check()
        return answer


def _from_driver(gl: Context, target: int, number: int, size: tuple[int, ...], chosen: Encoding) -> np.ndarray:
    texels = np.zeros((*size[::-1], chosen.elements), chosen.dtype)
    with Guest(gl.driver) as guest:
        guest.pack_plainly()
        gl.driver.glGetTexImage(target, number, chosen.format, chosen.type, pointer(texels))
    gl.driver.check()
    return texels


def texels_as(gl: Context, access: Access, number: int, level: Level, chosen: Encoding) -> np.ndarray:
    format = level.format
    require((format.base == "d") == (chosen.channels[0] == "d") and chosen.channels != "s", INVALID_OPERATION)
    if chosen.channels == "ds":
        raise Unsupported("glGetTexImage on OpenGL ES cannot read a texture's stencil")
    if not gl.driver.has.texture_reads:
        texels = readback.texels(gl.resources, access.texture.name, access.face, number, level.size)
        if format.internal == GL.GL_SRGB8_ALPHA8 and texels.dtype == np.float32:  # it was sampled, and so decoded
            rgb = texels[..., :3].clip(0, 1)
            texels[..., :3] = np.where(rgb <= 0.0031308, 12.92 * rgb, 1.055 * rgb ** (1 / 2.4) - 0.055)
    else:
        texels = _from_driver(gl, access.face, number, level.size, encoding(GL.GL_RGBA, GL.GL_FLOAT))
    if format.base == "d":
        return chosen.encode(texels[..., :1])
    # Luminance and intensity come back as red alone: GL 2.1, table 6.1.
    if format.swizzle != "rgba":
        channels = format.base.replace("l", "r").replace("i", "r")
        texels = to_rgba(texels[..., [format.channels.index(letter) for letter in channels]], channels)
    return encode_colors(texels, chosen)


def read(
    gl: Context, target: int, number: int, chosen: Encoding, array: Memory
) -> tuple[tuple[int, ...], Image] | None:
    """The size and the image, unless it has gone straight to the pack buffer."""
    driver = gl.driver
    require(target != GL.GL_TEXTURE_CUBE_MAP and chosen.channels != "i")
    require(chosen.channels != "s" or driver.has.texture_reads)
    require(number >= 0, INVALID_VALUE)
    wait_for(gl, target)
    with Access(gl, target) as access:
        level = access.level(target, number)
        if level is None and not (driver.has.level_queries or access.texture.is_ours):
            raise Unsupported("glGetTexImage on OpenGL ES 3.0 cannot learn the size of a texture that was made in C")
        size = level.size if level else (0, 0, 0)
        if level is None or not all(size):
            texels = np.zeros((*size[::-1], chosen.elements), chosen.dtype)
        elif not driver.has.texture_reads or level.format.base in LEGACY_BASES or not chosen.is_in_core:
            texels = texels_as(gl, access, number, level, chosen)
        elif straight_to_buffer(gl, array, driver.glGetTexImage, target, number, chosen.format, chosen.type):
            return None
        else:
            texels = _from_driver(gl, target, number, size, chosen)
    return size[: _DIMENSIONS.get(target, 3)], Image(chosen, texels)


@command(ENUM, INT, ENUM, ENUM, MEMORY, listed=False)
def glGetTexImage(gl: Context, target: int, level: int, format: int, type: int, pixels: Memory) -> None:
    if found := read(gl, target, level, encoding(format, type), pixels):
        pixel_data.pack(gl, *found, pixels)


def _declare_level_query(suffix: str) -> None:
    def get(gl: Context, target: int, level: int, pname: int) -> np.ndarray:
        return converted(_level_parameter(gl, target, level, pname), False, BY_SUFFIX[suffix])

    declare(f"glGetTexLevelParameter{suffix}v", get, ENUM, INT, ENUM, Output(BY_SUFFIX[suffix]), listed=False)


for _suffix in "fi":
    _declare_level_query(_suffix)
