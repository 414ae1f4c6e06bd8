"""GL_SAMPLE_ALPHA_TO_ONE where the driver lacks it: GL 2.1, 4.1.3.

The shader writes an alpha of 1. But the driver makes coverage from that very alpha, so under
GL_SAMPLE_ALPHA_TO_COVERAGE the shader leaves it, and the blend factors become what they would be for 1.
"""

from __future__ import annotations

from OpenGL import GL

from glcompat._batch.commands import DrawState, Geometry
from glcompat._driver import settings
from glcompat._render.draw import Draw
from glcompat._render.visit import Visit

_TO_COVERAGE = settings.capability(GL.GL_SAMPLE_ALPHA_TO_COVERAGE)
_FOR_OPAQUE = {
    GL.GL_SRC_ALPHA: GL.GL_ONE,
    GL.GL_ONE_MINUS_SRC_ALPHA: GL.GL_ZERO,
    GL.GL_SRC_ALPHA_SATURATE: GL.GL_ONE_MINUS_DST_ALPHA,
}


class OpaqueDraw(Draw):
    def prepare(self, visit: Visit, state: DrawState, subject: Geometry, pose: int) -> None:
        if visit.setting(state, _TO_COVERAGE) and visit.driver.integer(GL.GL_SAMPLE_BUFFERS):
            factors = tuple([_FOR_OPAQUE.get(it, it) for it in visit.setting(state, settings.BLEND_FUNC)])
            state = state._replace(settings=state.settings | {settings.BLEND_FUNC: factors})
        super().prepare(visit, state, subject, pose)
