"""Attach textures to framebuffers. One that keeps its alpha in another channel first moves it to the fourth."""

from __future__ import annotations

from OpenGL import GL

from glcompat._api import attachment_order
from glcompat._api.commands import FORWARDED, declare
from glcompat._api.kinds import INT
from glcompat._api.textures import images, objects, queries
from glcompat._api.textures.sending import refresh
from glcompat._api.textures.uploads import stored_encoding
from glcompat._context.context import Context
from glcompat._context.textures import Access, driver_target, really_bound
from glcompat._driver import settings
from glcompat._driver.functions import pointer
from glcompat._errors import INVALID_OPERATION, require
from glcompat._state.texture_formats import drawable
from glcompat._state.textures import Texture

_DIMENSIONS = {GL.GL_TEXTURE_1D: 1, GL.GL_TEXTURE_3D: 3, GL.GL_TEXTURE_2D_ARRAY: 3, GL.GL_TEXTURE_CUBE_MAP_ARRAY: 3}


def _store_again(gl: Context, face: int, number: int) -> None:
    with Access(gl, face) as access:
        level = access.texture.levels[face, number]
        format = drawable(level.format)
        stored = stored_encoding(format)
        texels = queries.texels_as(gl, access, number, level, stored).copy() if all(level.size) else None
        function, _, size = images.in_driver(gl, "glTexImage", (), level.size[: _DIMENSIONS.get(face, 2)])
        access.unpack_plainly(alignment=1)
        for name in (GL.GL_UNPACK_IMAGE_HEIGHT, GL.GL_UNPACK_SKIP_IMAGES):
            access.set(settings.pixel_store(name), 0)
        data = None if texels is None else pointer(texels)
        function(access.face, number, format.internal, *size, 0, stored.format, stored.type, data)
        gl.driver.check()
        access.texture.levels[face, number] = level._replace(format=format)
        refresh(gl, access)


def _make_drawable(gl: Context, texture: Texture) -> None:
    texture.is_drawn_into = True
    if moving := [key for key, level in texture.levels.items() if drawable(level.format) != level.format]:
        before = objects.name_of(gl, really_bound(gl, texture.target))
        objects.glBindTexture(gl, texture.target, objects.name_of(gl, texture))
        try:
            for face, number in moving:
                _store_again(gl, face, number)
        finally:
            objects.glBindTexture(gl, texture.target, before)


def _declare_attachment(name: str, count: int, has_target: bool) -> None:
    """These take a texture's name, which may be an alias, as their third or fourth argument."""

    def attach(gl: Context, *arguments: int) -> None:
        driver, function, values = gl.driver, name, list(arguments)
        real = objects.driver_name(gl, values[2 + has_target])
        require(real is not None, INVALID_OPERATION)
        values[1], values[2 + has_target] = attachment_order.in_driver(gl, *values[:2]), real or 0
        if name.endswith("3D") and not driver.has.desktop_targets:
            function = "glFramebufferTextureLayer"
            del values[2]
        elif has_target and not driver.has.desktop_targets:
            function, values[2] = "glFramebufferTexture2D", driver_target(driver, values[2])
        elif name == "glFramebufferTexture" and driver.has.geometry_extension:
            function += driver.has.geometry_extension
        elif name == "glFramebufferTexture" and not driver.has.layered_attachments:
            function = "glFramebufferTexture2D"
            values.insert(2, GL.GL_TEXTURE_2D)
        gl.flush()
        getattr(driver, function)(*values)
        gl.driver.check()
        texture = gl.shared.textures.by_name.get(real or 0)
        if texture is not None and not texture.is_drawn_into:
            _make_drawable(gl, texture)

    FORWARDED.add(name)
    declare(name, attach, *[INT] * count, listed=False)


for _suffix, _count in {"": 4, "1D": 5, "2D": 5, "3D": 6, "Layer": 5}.items():
    _declare_attachment(f"glFramebufferTexture{_suffix}", _count, _suffix.endswith("D"))
