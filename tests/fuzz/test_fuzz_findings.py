"""Cases that the generators found, or that they do not reach."""

import ctypes

import numpy as np
import pytest

from glcompat import GL
from support.programs import run_python
from support.scenes import compare, outcome


def test_buffer_names_that_were_never_generated():
    # In a new process, since only the first call of glBindBuffer after a draw is looked at.
    source = """
        import numpy as np
        from support.scenes import draw, draw_native

        def scene(gl):
            for name, left in ((1, -0.9), (7, 0.1)):
                gl.glBindBuffer(gl.GL_ARRAY_BUFFER, name)
                gl.glBufferData(gl.GL_ARRAY_BUFFER, np.array([left, 0, left + 0.8, 0, left, 1], "f"), gl.GL_STATIC_DRAW)
            gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
            for name in (1, 7):
                gl.glBindBuffer(gl.GL_ARRAY_BUFFER, name)
                gl.glVertexPointer(2, gl.GL_FLOAT, 0, None)
                gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)

        core, es, native = draw(scene, "core")[0], draw(scene, "es")[0], draw_native(scene)[0]
        assert native.any() and (core == native).all() and (es == native).all()
    """
    run_python(source)


def test_a_list_keeps_what_a_pointer_pointed_at():
    def scene(gl):
        color = np.array([0.25, 0.5, 0.75, 1], "f")
        gl.glNewList(1, gl.GL_COMPILE)
        gl.glLightfv(gl.GL_LIGHT1, gl.GL_DIFFUSE, color.ctypes.data_as(ctypes.POINTER(ctypes.c_float)))
        gl.glEndList()
        color[:] = 0
        gl.glCallList(1)
        return gl.glGetLightfv(gl.GL_LIGHT1, gl.GL_DIFFUSE)

    compare(scene, blank=True)


@pytest.mark.gl(size=(8, 8), api=["core", "es"])
def test_a_bad_mode_in_an_executing_list_is_a_gl_error(gl_target):
    GL.glNewList(1, GL.GL_COMPILE_AND_EXECUTE)
    GL.glBegin(99)
    assert outcome(GL.glFlush) == f"GLError {GL.GL_INVALID_ENUM:d}"
    GL.glEndList()


@pytest.mark.gl(size=(8, 8), api=["core", "es"])
def test_texture_names_beyond_the_signed_range(gl_target):
    GL.glBindTexture(GL.GL_TEXTURE_2D, 2**31)
    assert GL.glGenTextures(1) not in (0, 2**31)


@pytest.mark.filterwarnings("error")
@pytest.mark.gl(size=(8, 8), api=["core", "es"])
def test_infinite_pixel_scales_raise_no_numpy_warning(gl_target):
    GL.glClearColor(0, 1, 0, 1)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    GL.glPixelTransferf(GL.GL_RED_SCALE, np.inf)
    GL.glPixelTransferf(GL.GL_GREEN_SCALE, np.inf)
    assert GL.glReadPixels(0, 0, 1, 1, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE) == bytes([0, 255, 0, 255])
