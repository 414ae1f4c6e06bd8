"""GL_SAMPLE_ALPHA_TO_ONE, which ES lacks."""

import numpy as np
import pytest

from support.scenes import SIZE, block, compare, use_program

CORNER = """#version 330
void main() { gl_Position = vec4(gl_VertexID % 2 * 0.4 - 0.9, gl_VertexID / 2 * 0.4 + 0.5, 0, 1); }"""
FAINT = "#version 330\nout vec4 colour; void main() { colour = vec4(0, 1, 0, 0.4); }"


def resolved(draw, samples=4):
    def scene(gl):
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, gl.glGenFramebuffers(1))
        gl.glBindRenderbuffer(gl.GL_RENDERBUFFER, storage := gl.glGenRenderbuffers(1))
        gl.glRenderbufferStorageMultisample(gl.GL_RENDERBUFFER, samples, gl.GL_RGBA8, *SIZE)
        gl.glFramebufferRenderbuffer(gl.GL_FRAMEBUFFER, gl.GL_COLOR_ATTACHMENT0, gl.GL_RENDERBUFFER, storage)
        gl.glClearColor(0, 0, 1, 0.2)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT)
        gl.glEnable(gl.GL_SAMPLE_ALPHA_TO_ONE)
        gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA)
        gl.glColor4f(1, 0, 0, 0.4)
        result = draw(gl)
        gl.glBindFramebuffer(gl.GL_DRAW_FRAMEBUFFER, 0)
        gl.glBlitFramebuffer(0, 0, *SIZE, 0, 0, *SIZE, gl.GL_COLOR_BUFFER_BIT, gl.GL_NEAREST)
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, 0)
        return result

    return scene


@pytest.mark.parametrize("samples", [0, 4])
def test_it_applies_to_everything_on_a_multisampled_target(samples):
    def draw(gl):
        gl.glRectf(-1, -1, -0.5, -0.5)
        gl.glEnable(gl.GL_BLEND)
        gl.glRectf(-0.5, -1, 0, -0.5)
        gl.glPointSize(8)
        gl.glLineWidth(4)
        block(gl, gl.GL_POINTS, [(0.5, -0.75)])
        block(gl, gl.GL_LINES, [(-1, 0), (1, 0)])
        gl.glWindowPos2i(70, 70)
        gl.glDrawPixels(8, 8, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, np.full((8, 8, 4), 100, np.uint8))
        gl.glPushAttrib(gl.GL_MULTISAMPLE_BIT)
        gl.glDisable(gl.GL_MULTISAMPLE)
        gl.glRectf(0, 0.25, 0.25, 0.5)
        gl.glDisable(gl.GL_SAMPLE_ALPHA_TO_ONE)
        gl.glPopAttrib()
        gl.glBindVertexArray(gl.glGenVertexArrays(1))
        use_program(gl, CORNER, FAINT)
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)
        gl.glUseProgram(0)
        gl.glEnable(gl.GL_ALPHA_TEST)
        gl.glAlphaFunc(gl.GL_GREATER, 0.5)
        gl.glRectf(0.75, -0.5, 1, -0.25)
        return gl.glIsEnabled(gl.GL_SAMPLE_ALPHA_TO_ONE)

    picture = compare(resolved(draw, samples), batch=True)
    assert picture[-1, 0, 3] == (255 if samples else 102)


def test_coverage_still_comes_from_the_alpha_that_it_replaces():
    def draw(gl):
        gl.glEnable(gl.GL_BLEND)
        gl.glEnable(gl.GL_SAMPLE_ALPHA_TO_COVERAGE)
        gl.glColorMask(True, True, True, False)  # see docs/platforms.md
        gl.glRectf(-1, -1, 0, 0)
        gl.glDisable(gl.GL_SAMPLE_ALPHA_TO_ONE)
        gl.glRectf(0, -1, 1, 0)

    picture = compare(resolved(draw), batch=True, shift=False)
    assert 0 < picture[-1, -1, 0] < picture[-1, 0, 0] < 255
