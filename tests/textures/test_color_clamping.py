"""glClampColor, and colours beyond 0..1 on their way to a float buffer."""

import numpy as np
import pytest
from OpenGL.GL import *
from OpenGL.GL.ARB.color_buffer_float import GL_RGBA_FLOAT_MODE_ARB

from support.scenes import block, compare, outcome, use_program

TARGETS = GL_CLAMP_VERTEX_COLOR, GL_CLAMP_FRAGMENT_COLOR, GL_CLAMP_READ_COLOR
BRIGHT = 2.5, -0.5, 0.25, 1.5
CORNERS = np.float32([(-1, -1), (3, -1), (-1, 3)])


def texture(gl, texel=None):
    gl.glBindTexture(GL_TEXTURE_2D, name := gl.glGenTextures(1))
    for filter in (GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER):
        gl.glTexParameteri(GL_TEXTURE_2D, filter, GL_NEAREST)
    gl.glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, 4, 4, 0, GL_RGBA, GL_FLOAT, texel and np.float32([texel] * 16))
    return name


def draw_into_floats(gl):
    gl.glBindFramebuffer(GL_FRAMEBUFFER, gl.glGenFramebuffers(1))
    gl.glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture(gl), 0)


def drawn(gl):
    return gl.glReadPixels(1, 1, 1, 1, GL_RGBA, GL_FLOAT)


def plain(gl):
    block(gl, GL_TRIANGLES, CORNERS.tolist(), [BRIGHT])


def lit(gl):
    gl.glEnable(GL_LIGHTING)
    gl.glMaterialfv(GL_FRONT, GL_EMISSION, BRIGHT)
    plain(gl)


def by_vertex_shader(gl):
    use_program(gl, "void main() { gl_Position = gl_Vertex; gl_FrontColor = 2.0 * gl_Color; }")
    plain(gl)


def by_fragment_shader(gl):
    use_program(gl, fragment="void main() { gl_FragColor = 2.0 * gl_Color; }")
    plain(gl)


def by_modern_shaders(gl):
    use_program(
        gl,
        "#version 330\nlayout(location = 0) in vec4 place; void main() { gl_Position = place; }",
        f"#version 330\nout vec4 color; void main() {{ color = vec4{BRIGHT}; }}",
    )
    gl.glBindVertexArray(gl.glGenVertexArrays(1))
    gl.glBindBuffer(GL_ARRAY_BUFFER, gl.glGenBuffers(1))
    gl.glBufferData(GL_ARRAY_BUFFER, CORNERS, GL_STATIC_DRAW)
    gl.glVertexAttribPointer(0, 2, GL_FLOAT, False, 0, None)
    gl.glEnableVertexAttribArray(0)
    gl.glDrawArrays(GL_TRIANGLES, 0, 3)


@pytest.mark.parametrize("draw", [plain, lit, by_vertex_shader, by_fragment_shader, by_modern_shaders])
def test_each_stage_clamps_only_if_told_to(draw):
    def scene(gl):
        draw_into_floats(gl)
        found = []
        for clamped in (None, *TARGETS, None):
            for target in TARGETS:
                gl.glClampColor(target, target == clamped)
            draw(gl)
            found.append(drawn(gl))
        return found

    compare(scene, blank=True)


@pytest.mark.parametrize("mode", [GL_REPLACE, GL_MODULATE, GL_DECAL, GL_BLEND, GL_ADD, GL_COMBINE])
def test_a_float_texture_reaches_a_float_buffer(mode):
    def scene(gl):
        draw_into_floats(gl)
        texture(gl, BRIGHT)
        gl.glEnable(GL_TEXTURE_2D)
        gl.glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, mode)
        block(gl, GL_TRIANGLES, CORNERS.tolist(), [(0.5, 0.75, 1, 0.75)])
        return drawn(gl), gl.glGetIntegerv(GL_RGBA_FLOAT_MODE_ARB, np.zeros(1, "i"))

    compare(scene, blank=True)


def test_unclamped_colors_are_interpolated_in_a_window():
    def scene(gl):
        gl.glClampColor(GL_CLAMP_VERTEX_COLOR, GL_FALSE)
        block(gl, GL_TRIANGLES, CORNERS.tolist(), [BRIGHT, (-3, 3, 0, 1), (0, 0, 4, 1)])
        gl.glRasterPos2f(0, 0)
        return gl.glGetFloatv(GL_CURRENT_RASTER_COLOR)

    compare(scene)


def test_the_state_is_queried_saved_and_compiled():
    def scene(gl):
        def state():
            return [gl.glGetIntegerv(target, np.zeros(1, "i")) for target in TARGETS]

        gl.glNewList(1, GL_COMPILE)
        for target in TARGETS:
            gl.glClampColor(target, GL_FALSE)
        gl.glEndList()
        found = [state(), outcome(gl.glClampColor, GL_FOG, GL_TRUE), outcome(gl.glClampColor, TARGETS[0], GL_FOG)]
        for group in (GL_LIGHTING_BIT, GL_COLOR_BUFFER_BIT):
            gl.glPushAttrib(group)
            gl.glCallList(1)
            found.append(state())
            gl.glPopAttrib()
            found.append(state())
        return found

    compare(scene, blank=True)
