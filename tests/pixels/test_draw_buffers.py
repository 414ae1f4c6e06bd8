import pytest

from support.scenes import compare, draw, outcome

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


def test_es_refuses_a_later_attachment_by_name():
    def scene(gl):
        bind_framebuffer(gl)
        with pytest.raises(NotImplementedError, match="glDrawBuffer past GL_COLOR_ATTACHMENT0"):
            gl.glDrawBuffer(gl.GL_COLOR_ATTACHMENT1)

    draw(scene, "es")
