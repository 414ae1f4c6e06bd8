"""Text by glCallLists, once its lists have been called often enough to be drawn a string at a time."""

from unittest.mock import patch

import pytest

from glcompat import GL
from glcompat._api import lettering
from support.scenes import APIS, block, compare, outcome, pixel_space, use_program
from support.texels import load, tile

SQUARE = [(0, 0), (6, 0), (6, 6), (0, 6)]
TEXT = b"abba cad?bd"
"""The space only moves on, and the question mark has no list."""


def textured(gl, code):
    gl.glBindTexture(gl.GL_TEXTURE_2D, code)
    gl.glPushMatrix()
    gl.glTranslatef(0, code % 3, 0)
    gl.glRectf(0, 0, 6, 6)
    gl.glPopMatrix()


def some_textured(gl, code):
    if code % 2:
        gl.glBindTexture(gl.GL_TEXTURE_2D, code)
    block(gl, gl.GL_QUADS, SQUARE, [(1, code % 3 / 2, 1)])


def inset_for_good(gl, code):
    gl.glTranslatef(0, code % 2 - 0.5, 0)
    block(gl, gl.GL_TRIANGLES, SQUARE[:3], [(1, 1, code % 2)])


def make_font(gl, letter):
    pixel_space(gl)
    gl.glTexCoord2f(0.3, 0.6)
    for code in b"abcd":
        load(gl, seed=code, name=code)
    for code in b"abcd ":
        gl.glNewList(100 + code, gl.GL_COMPILE)
        if code != ord(" "):
            letter(gl, code)
        gl.glTranslatef(8, 0, 0)
        gl.glEndList()
    gl.glListBase(100)


def write(gl, row):
    gl.glLoadIdentity()
    gl.glTranslatef(2, 2 + 9 * row, 0)
    error = outcome(gl.glCallLists, TEXT)
    names = gl.GL_MODELVIEW_MATRIX, gl.GL_TEXTURE_BINDING_2D, gl.GL_CURRENT_COLOR
    return error, *map(gl.glGetFloatv, names)


def as_cube_map(gl):
    gl.glDeleteTextures([ord("c")])
    gl.glBindTexture(gl.GL_TEXTURE_CUBE_MAP, ord("c"))


def redefine(gl):
    gl.glNewList(100 + ord("b"), gl.GL_COMPILE)
    gl.glScalef(1, 0.5, 1)
    gl.glEndList()


def make_incomplete(gl):
    gl.glBindTexture(gl.GL_TEXTURE_2D, ord("b"))
    gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR_MIPMAP_LINEAR)


AFTERWARDS = {
    "nothing": lambda gl: None,
    "a texture refilled": lambda gl: load(gl, seed=9, name=ord("b")),
    "a texture deleted": lambda gl: gl.glDeleteTextures([ord("b")]),
    "a texture made incomplete": make_incomplete,
    "another unit active": lambda gl: gl.glActiveTexture(gl.GL_TEXTURE1),
    "a texture that cannot be bound": as_cube_map,
    "a letter redefined": redefine,
    "a letter deleted": lambda gl: gl.glDeleteLists(100 + ord("a"), 1),
    "a program": lambda gl: use_program(gl, fragment="void main() { gl_FragColor = vec4(0, 1, 0, 1); }"),
    "the texture matrix": lambda gl: gl.glMatrixMode(gl.GL_TEXTURE),
    "a full stack": lambda gl: [gl.glPushMatrix() for _ in range(31)],
}


@pytest.mark.parametrize("batch", [True, False])
@pytest.mark.parametrize("letter", [textured, some_textured, inset_for_good])
def test_letters_leave_the_same_picture_and_state(letter, batch):
    def scene(gl):
        make_font(gl, letter)
        return [write(gl, row) for row in range(10)]

    with patch.object(lettering, "draw", wraps=lettering.draw) as spelt:
        compare(scene, batch=batch)
    assert spelt.call_count >= 5 * len(APIS)


@pytest.mark.parametrize("change", AFTERWARDS)
def test_letters_follow_a_change(change):
    def scene(gl):
        make_font(gl, some_textured if change == "a full stack" else textured)
        before = [write(gl, row) for row in range(6)]
        AFTERWARDS[change](gl)
        return before, [write(gl, row) for row in range(6, 10)]

    compare(scene)


def test_the_attribute_stack_undoes_the_letters_bindings():
    def scene(gl):
        make_font(gl, textured)
        for row in range(6):
            write(gl, row)
        gl.glBindTexture(gl.GL_TEXTURE_2D, ord("c"))
        gl.glPushAttrib(gl.GL_TEXTURE_BIT)
        write(gl, 6)
        gl.glPopAttrib()
        gl.glTranslatef(-40, 15, 0)
        gl.glScalef(20, 20, 1)
        tile(gl)

    compare(scene)


def test_large_lists_are_not_joined_as_letters(gl_target):
    GL.glNewList(1, GL.GL_COMPILE)
    for _ in range(100):
        block(GL, GL.GL_TRIANGLES, SQUARE[:3])
        block(GL, GL.GL_LINES, SQUARE)
    GL.glEndList()
    with patch.object(lettering, "draw") as spelt:
        for _ in range(3):
            GL.glCallLists(bytes([1] * 8))
    assert not spelt.called
