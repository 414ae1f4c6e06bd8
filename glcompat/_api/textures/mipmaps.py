"""Mipmaps of the formats that ES cannot both filter and draw into, such as GL_RGB32F and depth, made with numpy."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from glcompat._api.textures import queries
from glcompat._api.textures.uploads import stored_encoding
from glcompat._context.context import Context
from glcompat._context.textures import Access
from glcompat._driver import settings
from glcompat._driver.functions import pointer
from glcompat._errors import INVALID_OPERATION
from glcompat._geometry.resampling import resize

_VOLUMES = (GL.GL_TEXTURE_3D, GL.GL_TEXTURE_2D_ARRAY)


def generate(gl: Context, access: Access) -> bool:
    """Whether they could be made."""
    driver, texture, base = gl.driver, access.texture, access.texture.base_level
    driver.glGenerateMipmap(access.target)
    if not driver.refused(INVALID_OPERATION):
        return True
    first, last = (texture.parameters[name] for name in (GL.GL_TEXTURE_BASE_LEVEL, GL.GL_TEXTURE_MAX_LEVEL))
    if driver.has.desktop_formats or base is None or base.blocks or base.format.channels in ("", "ds"):
        return False
    if not all(base.size) or any(texture.levels.get((face, first)) != base for face in texture.faces):
        return False
    is_immutable = driver.ask("glGetTexParameteriv", access.target, GL.GL_TEXTURE_IMMUTABLE_FORMAT)
    stored, axes = stored_encoding(base.format), 3 if texture.target in _VOLUMES else 2
    access.unpack_plainly(alignment=1)
    for name in (GL.GL_UNPACK_IMAGE_HEIGHT, GL.GL_UNPACK_SKIP_IMAGES):
        access.set(settings.pixel_store(name), 0)
    for face in texture.faces:
        with Access(gl, face) as image:
            texels = queries.texels_as(gl, image, first, base, stored)
            for number, size in list(texture.chain(base.size, first, last).items())[1:]:
                texels = _shrunk(texels, size)
                data = *size[:axes], *(() if is_immutable else (0,)), stored.format, stored.type, pointer(texels)
                if not is_immutable:
                    getattr(driver, f"glTexImage{axes}D")(image.face, number, base.format.internal, *data)
                elif (face, number) in texture.levels:
                    getattr(driver, f"glTexSubImage{axes}D")(image.face, number, *[0] * axes, *data)
    driver.check()
    return True


def _shrunk(texels: np.ndarray, size: tuple[int, int, int]) -> np.ndarray:
    means = resize(texels, size[::-1], blur=False)
    return np.ascontiguousarray(means if texels.dtype.kind == "f" else means.round(), texels.dtype)
