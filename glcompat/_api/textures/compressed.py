"""Images that are already compressed. Which formats there are is up to the driver."""

from __future__ import annotations

from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api import buffers
from glcompat._api.commands import command, declare
from glcompat._api.kinds import DIMENSION, ENUM, INT, MEMORY
from glcompat._api.memory import Memory
from glcompat._api.textures import images
from glcompat._api.textures.objects import wait_for
from glcompat._api.textures.uploads import Source
from glcompat._context.context import Context
from glcompat._context.textures import Access, format_for
from glcompat._driver.functions import pointer
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, Unsupported, require
from glcompat._geometry.arrays import as_bytes
from glcompat._geometry.padding import padded
from glcompat._state.texture_formats import Format
from glcompat._state.textures import PROXIES, Level


def _blocks(gl: Context, size: int, data: Memory) -> tuple[int, bytes | None]:
    require(size >= 0, INVALID_VALUE)
    memory = buffers.pixel_source(gl, data, size)
    if memory is None:
        if data.is_null:
            return size, None
        memory = as_bytes(data.untyped(size))
    if len(memory) < size:
        memory = padded(memory, size, "a compressed image", "check its size")
    return size, memory[:size].tobytes()


def _define(
    gl: Context, target: int, level: int, internal: int, size: tuple[int, ...], border: int, *data: Any
) -> None:
    if target in PROXIES:
        images.define(gl, target, level, internal, border, Source.empty(gl, size, GL.GL_RGBA, GL.GL_FLOAT))
        return
    images.check_target(target, len(size), level)
    images.check_size(gl, size)
    function, _, extent = images.in_driver(gl, "glCompressedTexImage", (), size)
    wait_for(gl, target)
    with Access(gl, target) as access:
        access.unpack_plainly()
        function(access.face, level, internal, *extent, border, *data)
        gl.driver.check()
        format = Format(format_for(gl.driver, internal).base, internal)
        made = Level(images.volume(size), internal, format, None if gl.driver.has.texture_reads else data[1])
        images.note_level(gl, access, target, level, made)


def _update(gl: Context, target: int, level: int, offset: tuple[int, ...], size: tuple[int, ...], *data: Any) -> None:
    images.check_target(target, len(size), level)
    function, offset, size = images.in_driver(gl, "glCompressedTexSubImage", offset, size)
    wait_for(gl, target)
    with Access(gl, target) as access:
        access.unpack_plainly()
        function(access.face, level, *offset, *size, *data)
        gl.driver.check()
        if existing := access.texture.levels.get((target, level)):
            access.texture.levels[target, level] = existing._replace(blocks=None)
        images.note_change(gl, access, level)


def _declare(count: int) -> None:
    def whole(gl: Context, *arguments: Any) -> tuple[Any, ...]:
        data = _blocks(gl, *arguments[-2:])
        return *arguments[:3], arguments[3 : 3 + count], arguments[3 + count], *data

    def part(gl: Context, *arguments: Any) -> tuple[Any, ...]:
        data, numbers = _blocks(gl, *arguments[-2:]), arguments[2:]
        return *arguments[:2], numbers[:count], numbers[count : 2 * count], numbers[2 * count], *data

    numbers, last = [DIMENSION] * count, (INT, MEMORY)
    declare(f"glCompressedTexImage{count}D", _define, ENUM, INT, ENUM, *numbers, INT, *last, capture=whole)
    declare(f"glCompressedTexSubImage{count}D", _update, ENUM, INT, *numbers, *numbers, ENUM, *last, capture=part)


for _count in (1, 2, 3):
    _declare(_count)


@command(ENUM, INT, MEMORY, listed=False)
def glGetCompressedTexImage(gl: Context, target: int, level: int, img: Memory) -> np.ndarray:
    driver = gl.driver
    wait_for(gl, target)
    with Access(gl, target) as access:
        existing = access.level(target, level)
        require(existing, INVALID_OPERATION)
        if driver.has.texture_reads:
            size = driver.ask("glGetTexLevelParameteriv", target, level, GL.GL_TEXTURE_COMPRESSED_IMAGE_SIZE)
            gl.driver.check()
            blocks = np.empty(size, np.uint8)
            access.pack_plainly()
            driver.glGetCompressedTexImage(target, level, pointer(blocks))
        elif existing and existing.blocks is not None:
            blocks = np.frombuffer(existing.blocks, np.uint8)
        else:
            require(existing and not existing.format.channels, INVALID_OPERATION)
            raise Unsupported("glGetCompressedTexImage on OpenGL ES gives only an image that was loaded in one call")
    with buffers.pixel_destination(gl, img, len(blocks)) as memory:
        memory[:] = blocks
    return memory
