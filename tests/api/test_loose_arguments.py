"""Calls that are not quite right, but that PyOpenGL and drivers let programs make."""

import ctypes

import numpy as np
import pytest
from OpenGL import GLU as NATIVE_GLU
from OpenGL.raw.GL._glgets import _glget_size_mapping

from glcompat import GL, GLU
from support.scenes import block, compare, draw, floats, outcome

TRIANGLE = np.array([(-0.8, -0.8), (0.8, -0.6), (0, 0.7)], np.float32)


def test_surplus_arguments_have_no_effect():
    def scene(gl):
        gl.glClearColor(0, 0, 1, 1, 0)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT, gl.GL_DEPTH_BUFFER_BIT)
        gl.glLoadIdentity(gl.GL_MODELVIEW)
        gl.glPushMatrix(None)
        gl.glScalef(0.5, 0.5, 1, 9)
        gl.glLineWidth(3, 9)
        gl.glBegin(gl.GL_TRIANGLES)
        gl.glColor3f(1, 0, 0, 0)
        gl.glVertex2f(-1, -1, 9)
        gl.glColor3ub(0, 255, 0, 0)
        gl.glVertex3f(1, -1, 0, 9)
        gl.glVertex2i(0, 1, 9)
        gl.glEnd()
        gl.glPopMatrix(None)
        return gl.glGetFloatv(gl.GL_LINE_WIDTH), floats(gl, gl.GL_CURRENT_COLOR)

    # PyOpenGL 4's compiled dispatch refuses them, so the reference is the same scene without.
    def exact(gl):
        gl.glClearColor(0, 0, 1, 1)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT)
        block(gl, gl.GL_TRIANGLES, [(-0.5, -0.5), (0.5, -0.5), (0, 0.5)], [(1, 0, 0), (0, 1, 0), (0, 1, 0)])

    picture, (width, color) = draw(scene)
    assert (picture == draw(exact)[0]).all()
    assert (width, list(color)) == (3, [0, 1, 0, 1])


@pytest.mark.usefixtures("gl_target")
def test_a_surplus_that_ctypes_refuses_is_an_error():
    with pytest.raises(TypeError, match="takes 3 arguments"):
        GL.glTranslatef(1, 2, 3, 4.5)
    with pytest.raises(TypeError, match="takes 2 arguments"):
        GL.glVertex2i(1, 2, [3])


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_numpy_matrices(dtype):
    def scene(gl):
        view = np.matrix(np.eye(4), np.float32)
        gl.glRotatef(20, 0, 0, 1)
        gl.glGetFloatv(gl.GL_MODELVIEW_MATRIX, view)
        gl.glMultMatrixf(view.astype(dtype))
        gl.glColor3fv(np.matrix([1, 0.5, 0], dtype))
        gl.glLightfv(gl.GL_LIGHT1, gl.GL_DIFFUSE, np.matrix([0.1, 0.2, 0.3, 1], dtype))
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        gl.glVertexPointer(2, gl.GL_FLOAT, 0, np.matrix(TRIANGLE, dtype))
        gl.glDrawElements(gl.GL_TRIANGLES, 3, gl.GL_UNSIGNED_INT, np.matrix([0, 1, 2], np.uint32))
        return gl.glGetLightfv(gl.GL_LIGHT1, gl.GL_DIFFUSE)

    compare(scene)


def test_arrays_of_numerals():
    def scene(gl):
        gl.glColor3fv(np.array(["1", "0.5", "0"]))
        block(gl, gl.GL_TRIANGLES, TRIANGLE)

    compare(scene)


def test_arrays_enabled_but_never_pointed_or_read():
    def scene(gl):
        for array in (gl.GL_VERTEX_ARRAY, gl.GL_NORMAL_ARRAY, gl.GL_TEXTURE_COORD_ARRAY):
            gl.glEnableClientState(array)
        gl.glVertexPointer(2, gl.GL_FLOAT, 0, TRIANGLE)
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)

    compare(scene)


@pytest.mark.usefixtures("gl_target")
@pytest.mark.parametrize(
    ("array", "reader"), [(GL.GL_NORMAL_ARRAY, GL.GL_LIGHTING), (GL.GL_TEXTURE_COORD_ARRAY, GL.GL_TEXTURE_2D)]
)
def test_such_an_array_is_an_error_once_it_is_read(array, reader):
    GL.glInterleavedArrays(GL.GL_V2F, 0, TRIANGLE)
    GL.glEnableClientState(array)
    GL.glEnable(reader)
    with pytest.raises(ValueError, match="give it a pointer first"):
        GL.glDrawArrays(GL.GL_TRIANGLES, 0, 3)


@pytest.mark.usefixtures("gl_target")
def test_a_number_in_place_of_an_output_array():
    (name,) = GL.glGenTextures(1, 0)
    assert GL.glGenTextures(1) != name > 0


@pytest.mark.usefixtures("gl_target")
@pytest.mark.filterwarnings("ignore:glcompat")
def test_three_values_where_texturing_wants_four():
    GL.glTexEnvfv(GL.GL_TEXTURE_ENV, GL.GL_TEXTURE_ENV_COLOR, (0, 0.5, 1))
    GL.glTexParameterfv(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_BORDER_COLOR, (1, 0.5, 0))
    GL.glTexGenfv(GL.GL_S, GL.GL_OBJECT_PLANE, (1, 2, 3))
    assert list(GL.glGetTexEnvfv(GL.GL_TEXTURE_ENV, GL.GL_TEXTURE_ENV_COLOR)) == [0, 0.5, 1, 1]
    assert list(GL.glGetTexParameterfv(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_BORDER_COLOR)) == [1, 0.5, 0, 1]
    assert list(GL.glGetTexGenfv(GL.GL_S, GL.GL_OBJECT_PLANE)) == [1, 2, 3, 0]


def test_pixels_behind_a_char_pointer(gl_target):
    GL.glDrawPixels(8, 8, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, ctypes.c_char_p(bytes([0, 255, 0, 255] * 64)))
    assert (gl_target.read()[-8:, :8] == (0, 255, 0, 255)).all()


def test_stepping_by_the_point_size_granularity():
    def scene(gl):
        gl.glPointSize(1 + 60 * gl.glGetFloatv(gl.GL_POINT_SIZE_GRANULARITY))
        block(gl, gl.GL_POINTS, TRIANGLE)

    compare(scene)


def test_our_shaders_stay_out_of_the_debug_log():
    def scene(gl):
        gl.glEnable(gl.GL_DEBUG_OUTPUT)
        block(gl, gl.GL_LINE_LOOP, TRIANGLE)
        gl.glFinish()
        return gl.glGetIntegerv(gl.GL_DEBUG_LOGGED_MESSAGES), gl.glIsEnabled(gl.GL_DEBUG_OUTPUT)

    assert draw(scene)[1] == (0, True)


def test_colour_indices_are_kept_and_have_no_effect():
    def scene(gl):
        def indices():
            return [gl.glGetFloatv(it) for it in (gl.GL_CURRENT_INDEX, gl.GL_INDEX_CLEAR_VALUE, gl.GL_INDEX_WRITEMASK)]

        gl.glIndexubv([7])
        gl.glIndexMask(5)
        gl.glPushAttrib(gl.GL_ALL_ATTRIB_BITS)
        gl.glClearIndex(9)
        gl.glIndexMask(0)
        gl.glNewList(1, gl.GL_COMPILE)
        gl.glBegin(gl.GL_TRIANGLES)
        for index, vertex in enumerate(TRIANGLE):
            gl.glIndexf(index)
            gl.glVertex2fv(vertex)
        gl.glEnd()
        gl.glEndList()
        gl.glCallList(1)
        changed = indices()
        gl.glPopAttrib()
        return changed, indices()

    compare(scene)


@pytest.mark.parametrize("api", ["core", "es"])
def test_each_variable_comes_in_the_shape_that_pyopengl_gives_it(api):
    def scene(gl):
        fixed = {name: it for name, it in _glget_size_mapping.items() if all(type(size) is int for size in it)}
        found = {name: outcome(gl.glGetFloatv, name) for name in fixed}
        shapes = {name: it.shape or (1,) for name, it in found.items() if not isinstance(it, str)}
        assert len(shapes) > 300 and shapes == {name: fixed[name] for name in shapes}
        return outcome(gl.glGetFloatv, 0x7654), outcome(gl.glGetFloatv, 0x7654, np.zeros(4, "f"))

    assert draw(scene, api)[1] == ("KeyError", f"GLError {0x500}")


def test_an_error_carries_the_arguments(gl_target):
    with pytest.raises(GL.GLError) as caught:
        GL.glColorPointer(9, GL.GL_BYTE, 0, None)
    assert caught.value.pyArgs == caught.value.cArgs == (9, GL.GL_BYTE, 0, None)


def test_no_textures_can_be_deleted():
    compare(lambda gl: gl.glDeleteTextures(None), blank=True)


def test_an_output_can_be_a_bytes_object():
    def scene(gl):
        gl.glRectf(-1, -1, 0, 0)
        pixels, viewport = bytes(bytearray(8)), bytes(bytearray(16))
        gl.glReadPixels(47, 0, 2, 1, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, pixels)
        gl.glGetIntegerv(gl.GL_VIEWPORT, viewport)
        return pixels, viewport

    compare(scene)


@pytest.mark.parametrize("spell", [np.ndarray.tobytes, np.ndarray.tolist, np.ma.array, np.ctypeslib.as_ctypes])
def test_a_color_can_be_any_array(spell):
    def scene(gl):
        gl.glColor(spell(np.float32([[1, 0.5, 0.25]])))
        gl.glRectf(-1, -1, 0, 0)

    compare(scene)


@pytest.mark.parametrize("spell", [memoryview, lambda array: ctypes.byref(np.ctypeslib.as_ctypes(array))])
def test_a_wrapped_array_keeps_its_shape(spell):
    def scene(gl):
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        gl.glVertexPointerf(spell(TRIANGLE))
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)

    compare(scene)


def test_glu_takes_its_matrices_by_pointer():
    model, viewport = np.diag([0.5, 2, 1, 1]), np.int32([0, 0, 40, 30])
    matrix = model.ctypes.data_as(ctypes.POINTER(ctypes.c_double))
    arguments = 1, 0.25, 0, matrix, matrix, ctypes.c_void_p(viewport.ctypes.data)
    for name in ("gluProject", "gluUnProject"):
        assert getattr(GLU, name)(*arguments) == pytest.approx(getattr(NATIVE_GLU, name)(*arguments))
