"""Mipmaps of the formats for which ES makes none."""

import numpy as np
import pytest
from OpenGL import GL as N

from support.scenes import APIS, draw, draw_native

SHAPES = {N.GL_TEXTURE_1D: (8,), N.GL_TEXTURE_2D: (8, 4), N.GL_TEXTURE_3D: (8, 4, 2), N.GL_TEXTURE_CUBE_MAP: (8, 8)}
SHAPES |= {N.GL_TEXTURE_2D_ARRAY: (8, 4, 3)}
STEPS = {"RGB32F": 1e-6, "RGB9_E5": 1 / 200, "RGBA8_SNORM": 1 / 60, "DEPTH_COMPONENT24": 1e-6}
"""How far two roundings may take a texel."""


@pytest.mark.parametrize("name", STEPS)
@pytest.mark.parametrize("way", ["call", "parameter", "immutable"])
def test_the_smaller_levels_are_those_of_the_desktop(name, way):
    is_depth, internal = "DEPTH" in name, getattr(N, f"GL_{name}")
    format, channels = (N.GL_DEPTH_COMPONENT, 1) if is_depth else (N.GL_RGB, 3)

    def scene(gl):
        found = []
        for target, size in SHAPES.items():
            if is_depth and target == gl.GL_TEXTURE_3D:
                continue
            faces = [gl.GL_TEXTURE_CUBE_MAP_POSITIVE_X + it for it in range(6)] if size == (8, 8) else [target]
            gl.glBindTexture(target, gl.glGenTextures(1))
            gl.glTexParameteri(target, gl.GL_GENERATE_MIPMAP, way == "parameter")
            if way == "immutable":
                getattr(gl, f"glTexStorage{len(size)}D")(target, 3, internal, *size)
            for face in faces:
                texels = np.random.default_rng(face).random((*size[::-1], channels), np.float32)
                data = format, gl.GL_FLOAT, texels
                if way == "immutable":
                    getattr(gl, f"glTexSubImage{len(size)}D")(face, 0, *[0] * len(size), *size, *data)
                else:
                    getattr(gl, f"glTexImage{len(size)}D")(face, 0, internal, *size, 0, *data)
            if way != "parameter":
                gl.glGenerateMipmap(target)
            for level in (1, 2):
                gl.glGetTexImage(faces[-1], level, format, gl.GL_FLOAT, read := np.zeros(200, np.float32))
                assert read.any()
                found.append(read)
        return np.array(found)

    expected = draw_native(scene)[1]
    for api in APIS:
        np.testing.assert_allclose(draw(scene, api)[1], expected, atol=STEPS[name])
