import numpy as np
import pytest

from glcompat import GL
from support import drivers
from support.scenes import SIZE, assert_same, compare, draw_native, outcome, use_program

NAMES = "NONE FRONT BACK LEFT RIGHT FRONT_LEFT BACK_LEFT BACK_RIGHT FRONT_AND_BACK AUX0 COLOR_ATTACHMENT0 BLEND"


def chosen(gl):
    return [gl.glGetIntegerv(name) for name in (gl.GL_DRAW_BUFFER, gl.GL_READ_BUFFER, gl.GL_DOUBLEBUFFER)]


def try_every_name(gl):
    results = {"initial": chosen(gl)}
    for place, name in enumerate(NAMES.split()):
        buffer = getattr(gl, f"GL_{name}")
        results[name] = outcome(gl.glDrawBuffer, buffer), outcome(gl.glReadBuffer, buffer), chosen(gl)
        gl.glRectf(place / 8 - 1, 0, place / 8 - 0.9375, 0.5)
    return results


def bind_framebuffer(gl):
    gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, gl.glGenFramebuffers(1))
    gl.glBindRenderbuffer(gl.GL_RENDERBUFFER, storage := gl.glGenRenderbuffers(1))
    gl.glRenderbufferStorage(gl.GL_RENDERBUFFER, gl.GL_RGBA8, 8, 8)
    gl.glFramebufferRenderbuffer(gl.GL_FRAMEBUFFER, gl.GL_COLOR_ATTACHMENT0, gl.GL_RENDERBUFFER, storage)


def test_every_name_in_a_window():
    compare(try_every_name, shift=False)


def test_every_name_in_a_framebuffer_object():
    def scene(gl):
        bind_framebuffer(gl)
        return try_every_name(gl)

    compare(scene, blank=True)


def test_attribute_groups_and_lists():
    def scene(gl):
        gl.glNewList(1, gl.GL_COMPILE)
        gl.glDrawBuffer(gl.GL_NONE)
        gl.glReadBuffer(gl.GL_LEFT)
        gl.glEndList()
        results = []
        for group in (gl.GL_COLOR_BUFFER_BIT, gl.GL_PIXEL_MODE_BIT):
            gl.glDrawBuffer(gl.GL_FRONT)
            gl.glReadBuffer(gl.GL_FRONT_LEFT)
            gl.glPushAttrib(group)
            gl.glCallList(1)
            gl.glPopAttrib()
            gl.glRectf(0, 0, 0.5, 0.5 if results else -0.5)
            results.append(chosen(gl))
        return results

    compare(scene, shift=False)


FIRST = GL.GL_COLOR_ATTACHMENT0
COVER = "#version 330\nvoid main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }"
TWO_COLORS = """#version 330
layout(location = 0) out vec4 one; layout(location = 1) out vec4 two; void main() { one = vec4(.2); two = vec4(.6); }"""


def bind_four_attachments(gl):
    """A renderbuffer, a texture's second level, a cube's face and a volume's layer."""
    bind_framebuffer(gl)
    flat, cube, volume = gl.glGenTextures(3)
    for target, name in ((gl.GL_TEXTURE_2D, flat), (gl.GL_TEXTURE_CUBE_MAP, cube), (gl.GL_TEXTURE_3D, volume)):
        gl.glBindTexture(target, name)
    gl.glTexStorage2D(gl.GL_TEXTURE_2D, 2, gl.GL_RGBA8, 16, 16)
    gl.glTexStorage2D(gl.GL_TEXTURE_CUBE_MAP, 1, gl.GL_RGBA8, 8, 8)
    gl.glTexStorage3D(gl.GL_TEXTURE_3D, 1, gl.GL_RGBA8, 8, 8, 4)
    gl.glDrawBuffer(FIRST + 2)  # before it is attached
    gl.glFramebufferTexture2D(gl.GL_FRAMEBUFFER, FIRST + 1, gl.GL_TEXTURE_2D, flat, 1)
    gl.glFramebufferTexture2D(gl.GL_FRAMEBUFFER, FIRST + 2, gl.GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, cube, 0)
    gl.glFramebufferTextureLayer(gl.GL_FRAMEBUFFER, FIRST + 3, volume, 0, 2)
    gl.glDrawBuffers([FIRST + 3, FIRST, FIRST + 1, FIRST + 2])
    gl.glClear(gl.GL_COLOR_BUFFER_BIT)


def any_attachment_for_any_output(gl):
    def look():
        read, kind = gl.glGetIntegerv(gl.GL_READ_BUFFER), gl.GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE
        seen.append([read, *(gl.glGetIntegerv(gl.GL_DRAW_BUFFER0 + place) for place in range(3))])
        for attachment in (0, *range(FIRST, FIRST + 4)):
            if attachment:
                gl.glReadBuffer(attachment)
                seen.append(gl.glGetFramebufferAttachmentParameteriv(gl.GL_FRAMEBUFFER, attachment, kind))
            seen.append(gl.glReadPixels(4, 4, 1, 1, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE))
        gl.glReadBuffer(FIRST + 1)

    seen = []
    bind_four_attachments(gl)
    for number in (1, 3, 2, 0):
        gl.glDrawBuffer(FIRST + number)
        gl.glColor3ub(10, number, 200)
        gl.glRectf(-1, -1, 1, 1)
    look()
    gl.glDrawBuffer(FIRST + 3)
    gl.glClearBufferfv(gl.GL_COLOR, 0, np.float32([1, 0, 1, 0]))
    look()
    gl.glBindVertexArray(gl.glGenVertexArrays(1))
    use_program(gl, COVER, TWO_COLORS)
    for buffers in ([FIRST + 1, FIRST], [FIRST + 2], [gl.GL_NONE, FIRST + 3], [FIRST, FIRST + 1], [FIRST + 2, FIRST]):
        gl.glDrawBuffers(buffers)
        gl.glPushAttrib(gl.GL_COLOR_BUFFER_BIT)
        gl.glDrawBuffer(FIRST + 1)
        gl.glPopAttrib()
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)
        look()
    for buffers in ([FIRST + 1] * 2, [FIRST, FIRST + 31], [FIRST, gl.GL_BACK_LEFT], [FIRST, gl.GL_BLEND], [0] * 40):
        seen.append(outcome(gl.glDrawBuffers, buffers))
    name = gl.glGetIntegerv(gl.GL_FRAMEBUFFER_BINDING)
    gl.glDeleteFramebuffers(1, [name])
    gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, name)
    return seen, chosen(gl)


@pytest.mark.parametrize("batch", [False, True])
def test_any_attachment_for_any_output(batch):
    compare(any_attachment_for_any_output, blank=True, batch=batch)


def on_another_driver():
    with drivers.context(*SIZE):
        return any_attachment_for_any_output(GL)


def test_any_attachment_on_angle():
    assert_same(drivers.call("angle", on_another_driver), draw_native(any_attachment_for_any_output)[1])


def test_a_list_of_one_buffer_in_a_window():
    def scene(gl):
        results = []
        for place, name in enumerate(["NONE", "BACK_LEFT", "FRONT", "COLOR_ATTACHMENT1"]):
            results.append((outcome(gl.glDrawBuffers, [getattr(gl, f"GL_{name}")]), chosen(gl)))
            gl.glRectf(place / 4 - 1, 0, place / 4 - 0.875, 0.5)
        return results

    compare(scene, shift=False)
