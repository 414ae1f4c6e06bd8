import ctypes

import pytest

from glcompat import GL, GLU
from support.libraries import glu_for, lit_view
from support.scenes import compare, outcome


@pytest.mark.parametrize("style", [GLU.GLU_FILL, GLU.GLU_LINE], ids=repr)
@pytest.mark.parametrize("listed", [False, True])
def test_quadrics_look_like_glus(style, listed):
    def scene(gl):
        glu = glu_for(gl)
        lit_view(gl)
        quadric = glu.gluNewQuadric()
        glu.gluQuadricDrawStyle(quadric, style)
        if listed:
            gl.glNewList(1, gl.GL_COMPILE)
        glu.gluSphere(quadric, 0.8, 12, 8)
        glu.gluDisk(quadric, 1, 1.4, 10, 1)
        glu.gluQuadricNormals(quadric, glu.GLU_FLAT)
        glu.gluQuadricOrientation(quadric, glu.GLU_INSIDE)
        gl.glTranslatef(1, -1, 0)
        glu.gluPartialDisk(quadric, 0, 1, 4, 2, 90, 135)
        glu.gluCylinder(quadric, 0.5, 0.2, 1.5, 5, 2)
        glu.gluDeleteQuadric(quadric)
        if listed:
            gl.glEndList()
            gl.glCallList(1)
        return type(quadric), gl.glGetFloatv(gl.GL_CURRENT_NORMAL)

    compare(scene)


def test_bad_arguments_fail_as_pyopengls_do():
    def scene(gl):
        glu = glu_for(gl)
        quadric = glu.gluNewQuadric()
        calls = [(quadric, 1, 8.0, 8), (quadric, "1", 8, 8), (quadric, 1, 8), (5, 1, 8, 8), (quadric, 1, 1, 8)]
        return [outcome(glu.gluSphere, *call) for call in calls]

    compare(scene, apis=["core"], blank=True)


def test_errors_go_to_the_callback_and_draw_nothing(gl_target):
    quadric, errors = GLU.gluNewQuadric(), []
    GLU.gluQuadricCallback(quadric, GLU.GLU_ERROR, errors.append)
    GLU.gluSphere(quadric, -1, 8, 8)
    GLU.gluCylinder(quadric, 1, 1, 0, 8, 8)
    GLU.gluDisk(quadric, 1, 0.5, 8, 8)
    GLU.gluQuadricNormals(quadric, GL.GL_SMOOTH)
    assert errors == [GLU.GLU_INVALID_VALUE] * 3 + [GLU.GLU_INVALID_ENUM]
    assert not gl_target.read()[..., :3].any()
    with pytest.raises(ctypes.ArgumentError, match="gluNewQuadric"):
        GLU.gluSphere(None, 1, 8, 8)
