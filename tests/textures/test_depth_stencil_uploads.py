"""Desktop GL takes either packing of depth and stencil for any depth format; ES takes only the format's own."""

import numpy as np
import pytest
from OpenGL import GL

from support.scenes import APIS, draw

DEPTHS, STENCILS = np.array([0, 0.25, 0.6, 1]), np.array([255, 1, 130, 0], "u4")
PACKINGS = {
    GL.GL_UNSIGNED_INT_24_8: (DEPTHS * 0xFFFFFF).round().astype("u4") << 8 | STENCILS,
    GL.GL_FLOAT_32_UNSIGNED_INT_24_8_REV: np.c_[DEPTHS.astype("f").view("u4"), STENCILS],
}
WITH_STENCIL = GL.GL_DEPTH24_STENCIL8, GL.GL_DEPTH32F_STENCIL8


@pytest.mark.parametrize("api", APIS)
@pytest.mark.parametrize("type", PACKINGS)
@pytest.mark.parametrize("format", [GL.GL_DEPTH_COMPONENT16, GL.GL_DEPTH_COMPONENT32F, *WITH_STENCIL])
def test_either_packing_fills_any_depth_format(format, type, api):
    def scene(gl):
        gl.glBindTexture(GL.GL_TEXTURE_2D, name := gl.glGenTextures(1))
        gl.glTexImage2D(GL.GL_TEXTURE_2D, 0, format, 4, 1, 0, GL.GL_DEPTH_STENCIL, type, None)
        gl.glTexSubImage2D(GL.GL_TEXTURE_2D, 0, 0, 0, 4, 1, GL.GL_DEPTH_STENCIL, type, PACKINGS[type].tobytes())
        gl.glBindFramebuffer(GL.GL_FRAMEBUFFER, gl.glGenFramebuffers(1))
        place = GL.GL_DEPTH_STENCIL_ATTACHMENT if format in WITH_STENCIL else GL.GL_DEPTH_ATTACHMENT
        gl.glFramebufferTexture2D(GL.GL_FRAMEBUFFER, place, GL.GL_TEXTURE_2D, name, 0)
        np.testing.assert_allclose(gl.glReadPixelsf(0, 0, 4, 1, GL.GL_DEPTH_COMPONENT).ravel(), DEPTHS, atol=2**-16)
        if format in WITH_STENCIL:
            assert gl.glReadPixelsui(0, 0, 4, 1, GL.GL_STENCIL_INDEX).ravel().tolist() == STENCILS.tolist()
        gl.glBindFramebuffer(GL.GL_FRAMEBUFFER, 0)

    draw(scene, api)
