"""Display lists that set the same state before each face, as loaders of models make them."""

import pytest

from glcompat import GL
from glcompat._context import current
from support.scenes import compare

PER_FACE = {
    "a texture": lambda gl, face: gl.glBindTexture(gl.GL_TEXTURE_2D, 1 + face // 4 % 2),
    "materials around a colour": lambda gl, face: (
        gl.glMaterialfv(gl.GL_FRONT, gl.GL_EMISSION, (face // 4 / 2, 0.5, 0, 1)),
        gl.glColor3f(0, 0, 1),
        gl.glEnable(gl.GL_LIGHTING),
    ),
    "a move": lambda gl, face: gl.glTranslatef(0, 0.05, 0),
    "a colour that the material takes": lambda gl, face: (
        gl.glEnable(gl.GL_LIGHTING),
        gl.glEnable(gl.GL_COLOR_MATERIAL),
        gl.glDisable(gl.GL_COLOR_MATERIAL),
    ),
    "a parameter before its texture": lambda gl, face: (
        gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_SWIZZLE_G, gl.GL_ZERO),
        gl.glBindTexture(gl.GL_TEXTURE_2D, 1),
    ),
}


def faces_in_a_list(gl, before_each):
    gl.glEnable(gl.GL_TEXTURE_2D)
    for name, texel in enumerate((b"\xff\xff\xff\xff", b"\x40\xff\x80\xff"), 1):
        gl.glBindTexture(gl.GL_TEXTURE_2D, name)
        gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGBA, 1, 1, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, texel)
    gl.glNewList(1, gl.GL_COMPILE)
    for face in range(12):
        before_each(gl, face)
        gl.glColor3f(1, face / 12, 1)
        gl.glRectf(face / 6 - 1, -1, (face + 1) / 6 - 1, 0)
    gl.glEndList()
    gl.glCallList(1)


@pytest.mark.parametrize("name", PER_FACE)
def test_a_list_that_makes_the_same_calls_before_each_face(name):
    compare(lambda gl: faces_in_a_list(gl, PER_FACE[name]))


def test_faces_that_bind_the_same_texture_are_one_step(gl_target):
    faces_in_a_list(GL, PER_FACE["a texture"])
    assert len(current.look_up().shared.lists[1].steps) == 6
