import ctypes

import numpy as np
import pytest

from glcompat import GLU
from glcompat._state.matrices import general_inverse
from support.libraries import glu_for
from support.scenes import compare, outcome

CALLS = [
    ("gluPerspective", 60, 4 / 3, 0.1, 100),
    ("gluPerspective", np.float32(200), ctypes.c_double(-2), 5, 1),
    ("gluPerspective", 0, 1, 1, 2),
    ("gluPerspective", 45, 0, 1, 2),
    ("gluPerspective", 45, 1, 2, 2),
    ("gluPerspective", "45", 1, 1, 2),
    ("gluPerspective", 45, 1, 1),
    ("gluLookAt", 1, 2, 3, -1, 0.5, 0, 0.2, 3, 0),
    ("gluLookAt", 0, 5, 0, 0, 0, 0, 0, 1, 0),
    ("gluLookAt", 1, 1, 1, 1, 1, 1, 0, 1, 0),
    ("gluOrtho2D", -3, 640, 480, 0),
    ("gluPickMatrix", 20, 30, 5, 3, (2, 4, 90, 80)),
    ("gluPickMatrix", 20, 30, 0, 3, np.array([2, 4, 90, 80])),
]


@pytest.mark.parametrize("call", CALLS, ids=str)
def test_matrix_functions_multiply_as_glu_does(call):
    def scene(gl):
        gl.glRotatef(30, 1, 2, 3)
        return outcome(getattr(glu_for(gl), call[0]), *call[1:]), gl.glGetFloatv(gl.GL_MODELVIEW_MATRIX)

    compare(scene, apis=["core"], blank=True)


def test_projection_sees_the_current_matrices_or_those_given():
    def scene(gl):
        glu = glu_for(gl)
        gl.glViewport(3, 5, 80, 60)
        gl.glMatrixMode(gl.GL_PROJECTION)
        glu.gluPerspective(50, 1.5, 1, 10)
        gl.glMatrixMode(gl.GL_MODELVIEW)
        gl.glTranslatef(0.5, 0, -4)
        given = np.eye(4).tolist(), gl.glGetDoublev(gl.GL_PROJECTION_MATRIX), [0, 0, 10, 20]
        return [
            glu.gluProject(1, 0.5, -1),
            glu.gluUnProject(20, 30, np.float32(0.5)),
            glu.gluProject(1, 0.5, -2, *given),
            glu.gluUnProject(2, 3, 0.5, *given),
            glu.gluProject(1, 0.5, -2, view=given[2]),
            outcome(glu.gluProject, 1, 1, 0, *given),
            outcome(glu.gluUnProject, 1, 1, 0, np.zeros((4, 4))),
        ]

    compare(scene, blank=True)


def test_unproject4_takes_clip_w_and_a_depth_range():
    point = GLU.gluUnProject4(75, 25, 3.5, 2, np.diag([2, 2, 2, 1]), np.eye(4), (0, 0, 100, 100), near=2, far=4)
    assert point == (0.25, -0.25, 0.25, 2)


def test_a_short_matrix_is_refused():
    with pytest.raises(ValueError, match="16 values"):
        GLU.gluProject(0, 0, 0, np.eye(3), np.eye(4), (0, 0, 1, 1))


def test_a_matrix_is_inverted_as_numpy_would():
    for matrix in np.random.default_rng(1).normal(size=(20, 4, 4)):
        assert np.allclose(general_inverse(tuple(matrix.ravel().tolist())), np.linalg.inv(matrix).ravel())
    assert general_inverse((1.0, 2.0, 3.0, 4.0) * 4) is None
