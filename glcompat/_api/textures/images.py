"""glTexImage, glTexSubImage and mipmap generation."""

from __future__ import annotations

from typing import Any

from OpenGL import GL

from glcompat._api.commands import command, declare
from glcompat._api.kinds import DIMENSION, ENUM, INT, MEMORY, Kind
from glcompat._api.memory import NULL
from glcompat._api.textures import mipmaps
from glcompat._api.textures.objects import wait_for
from glcompat._api.textures.sending import refresh
from glcompat._api.textures.uploads import Source, stored_encoding
from glcompat._context.context import Context
from glcompat._context.textures import Access, format_for
from glcompat._driver.settings import TEXTURE_BINDINGS
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, require, warn_once
from glcompat._state.texture_formats import drawable
from glcompat._state.textures import CUBE_FACES, PROXIES, Level

_TARGETS = {
    1: (GL.GL_TEXTURE_1D,),
    2: (GL.GL_TEXTURE_2D, GL.GL_TEXTURE_RECTANGLE, GL.GL_TEXTURE_1D_ARRAY, *CUBE_FACES),
    3: (GL.GL_TEXTURE_3D, GL.GL_TEXTURE_2D_ARRAY, GL.GL_TEXTURE_CUBE_MAP_ARRAY),
}
_ALWAYS_FITS = 1024
_LIMITS = {GL.GL_TEXTURE_3D: GL.GL_MAX_3D_TEXTURE_SIZE} | dict.fromkeys(CUBE_FACES, GL.GL_MAX_CUBE_MAP_TEXTURE_SIZE)


def volume(size: tuple[int, ...]) -> tuple[int, int, int]:
    width, height, depth = (*size, 1, 1)[:3]
    return width, height, depth


def check_target(target: int, dimensions: int, level: int) -> None:
    require(target in _TARGETS[dimensions])
    require(0 <= level < (1 if target == GL.GL_TEXTURE_RECTANGLE else 32), INVALID_VALUE)


def check_size(gl: Context, size: tuple[int, ...]) -> None:
    """Mesa works out an image's bytes before it checks its sides, and aborts if they overflow."""
    if max(size) > _ALWAYS_FITS:
        require(max(size) <= gl.driver.integer(GL.GL_MAX_TEXTURE_SIZE), INVALID_VALUE)


def in_driver(gl: Context, function: str, offset: tuple[int, ...], size: tuple[int, ...]) -> tuple[Any, ...]:
    """The driver's function, offset and size: on ES, a 1D image is one row of a 2D one."""
    if len(size) == 1 and not gl.driver.has.desktop_targets:
        offset, size = offset and (*offset, 0), (*size, 1)
    return getattr(gl.driver, f"{function}{len(size)}D"), offset, size


def _fits(gl: Context, target: int, level: int, size: tuple[int, ...]) -> bool:
    return max(size) <= gl.driver.integer(_LIMITS.get(target, GL.GL_MAX_TEXTURE_SIZE)) >> level


def _try_proxy(gl: Context, proxy: int, level: int, made: Level, dimensions: int) -> None:
    target, driver = PROXIES[proxy], gl.driver
    fits = _fits(gl, CUBE_FACES[0] if target == GL.GL_TEXTURE_CUBE_MAP else target, level, made.size)
    if fits and driver.has.desktop_targets and made.format.channels:
        stored, function = stored_encoding(made.format), getattr(driver, f"glTexImage{dimensions}D")
        with Access(gl, target) as access:
            access.unpack_plainly()
            function(proxy, level, made.format.internal, *made.size[:dimensions], 0, stored.format, stored.type, None)
        fits = driver.ask("glGetTexLevelParameteriv", proxy, level, GL.GL_TEXTURE_WIDTH) > 0
    gl.units.proxies.pop((proxy, level), None)
    if fits:
        gl.units.proxies[proxy, level] = made


def define(gl: Context, target: int, level: int, internal: int, border: int, source: Source) -> None:
    """As in Mesa, an image's border is cut off."""
    size = tuple([each - 2 * border for each in source.size]) if border else source.size
    real = CUBE_FACES[0] if target == GL.GL_PROXY_TEXTURE_CUBE_MAP else PROXIES.get(target, target)
    check_target(real, len(size), level)
    require(border in ((0,) if real == GL.GL_TEXTURE_RECTANGLE else (0, 1)) and min(size) >= 0, INVALID_VALUE)
    made = Level(volume(size), internal, format_for(gl.driver, internal))
    if target in PROXIES:
        source.check_against(made.format)
        _try_proxy(gl, target, level, made, len(size))
        return
    check_size(gl, size)
    function, _, size = in_driver(gl, "glTexImage", (), size)
    with Access(gl, target, wait_for(gl, target)) as access:
        if access.texture.is_drawn_into:
            made = made._replace(format=drawable(made.format))
        leading = access.face, level, made.format.internal, *size, 0
        source.upload(gl, access, made.format, lambda *data: function(*leading, *data), border)
        gl.driver.check()
        note_level(gl, access, target, level, made)


def note_level(gl: Context, access: Access, target: int, level: int, made: Level) -> None:
    access.texture.levels[target, level] = made
    refresh(gl, access)
    note_change(gl, access, level)


def note_change(gl: Context, access: Access, level: int) -> None:
    asked = access.texture.parameters
    if asked[GL.GL_GENERATE_MIPMAP] and level == asked[GL.GL_TEXTURE_BASE_LEVEL]:
        texture = access.texture
        if texture.target != GL.GL_TEXTURE_RECTANGLE and all((face, level) in texture.levels for face in texture.faces):
            if not mipmaps.generate(gl, access):
                warn_once("GL_GENERATE_MIPMAP has no effect on a texture whose mipmaps this driver cannot make")
            else:
                _note_mipmaps(access)


def _note_mipmaps(access: Access) -> None:
    texture, base = access.texture, access.texture.base_level
    if base is not None:
        first, last = (texture.parameters[name] for name in (GL.GL_TEXTURE_BASE_LEVEL, GL.GL_TEXTURE_MAX_LEVEL))
        for number, size in list(texture.chain(base.size, first, last).items())[1:]:
            texture.levels |= {(face, number): base._replace(size=size, blocks=None) for face in texture.faces}
    texture.sampling = None


@command(ENUM, listed=False)
def glGenerateMipmap(gl: Context, target: int) -> None:
    require(target in TEXTURE_BINDINGS and target != GL.GL_TEXTURE_RECTANGLE)
    with Access(gl, target, wait_for(gl, target)) as access:
        base = access.level(access.texture.faces[0], access.texture.parameters[GL.GL_TEXTURE_BASE_LEVEL])
        if base or gl.driver.has.mipmaps_of_nothing or not access.texture.is_ours:
            require(mipmaps.generate(gl, access), INVALID_OPERATION)
        _note_mipmaps(access)


def check_part(existing: Level | None, offset: tuple[int, ...], size: tuple[int, ...]) -> None:
    """Mesa's own check overflows on huge offsets, and it then writes out of bounds."""
    room = existing.size if existing else (2**30,) * 3
    require(all(0 <= at <= most - length for at, length, most in zip(offset, size, room, strict=False)), INVALID_VALUE)


def update(gl: Context, target: int, level: int, offset: tuple[int, ...], source: Source) -> None:
    check_target(target, len(offset), level)
    require(min(source.size) >= 0, INVALID_VALUE)
    function, offset, size = in_driver(gl, "glTexSubImage", offset, source.size)
    with Access(gl, target, wait_for(gl, target)) as access:
        existing = access.level(target, level)
        check_part(existing, offset, size)

        def call(format: int, type: int, data: Any) -> None:
            if data is not None:
                function(access.face, level, *offset, *size, format, type, data)
            else:  # the driver would read through the null pointer
                require(existing or not access.texture.is_ours, INVALID_OPERATION)

        source.upload(gl, access, existing and existing.format, call, 0)
        gl.driver.check()
        note_change(gl, access, level)


def _declare_images(count: int) -> None:
    def whole(gl: Context, target: int, level: int, internal: int, *rest: Any) -> tuple[Any, ...]:
        *size, border, format, type, pixels = rest
        return (
            target,
            level,
            internal,
            border,
            Source(gl, tuple(size), format, type, NULL if target in PROXIES else pixels),
        )

    def part(gl: Context, target: int, level: int, *rest: Any) -> tuple[Any, ...]:
        return target, level, rest[:count], Source(gl, rest[count:-3], *rest[-3:])

    def run_whole(gl: Context, *arguments: Any) -> None:
        # A proxy call is never compiled, and so comes here with its arguments as given.
        define(gl, *(arguments if isinstance(arguments[-1], Source) else whole(gl, *arguments)))

    numbers: list[Kind] = [DIMENSION] * count
    data: list[Kind] = [ENUM, ENUM, MEMORY]
    kinds: list[Kind] = [ENUM, INT, INT, *numbers, INT, *data]
    declare(f"glTexImage{count}D", run_whole, *kinds, capture=whole, streamed=lambda target, *_: target in PROXIES)
    declare(f"glTexSubImage{count}D", update, ENUM, INT, *numbers, *numbers, *data, capture=part)


def _allocate(gl: Context, target: int, levels: int, internal: int, *size: int) -> None:
    require(target in TEXTURE_BINDINGS or target in PROXIES)
    format = drawable(format_for(gl.driver, internal))  # it cannot move later
    if target in PROXIES:
        _try_proxy(gl, target, 0, Level(volume(size), internal, format), len(size))
        return
    check_size(gl, size)
    function, _, extent = in_driver(gl, "glTexStorage", (), size)
    with Access(gl, target, wait_for(gl, target)) as access:
        function(access.target, levels, format.internal, *extent)
        gl.driver.check()
        texture = access.texture
        chain = texture.chain(volume(size), 0, levels - 1)
        texture.levels = {(face, at): Level(it, internal, format) for at, it in chain.items() for face in texture.faces}
        refresh(gl, access)


for _count in (1, 2, 3):
    _declare_images(_count)
    declare(f"glTexStorage{_count}D", _allocate, ENUM, INT, ENUM, *[INT] * _count, listed=False)
