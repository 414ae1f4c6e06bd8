"""Display lists of many small faces and parts, as loaders of models make them."""

from unittest.mock import patch

import numpy as np
import pytest

from glcompat import GL
from glcompat._api import assemblies, lists, thinning
from glcompat._context import current
from support.scenes import compare, draw, floats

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


def materials_in_a_block(gl, mode, every, between=lambda gl: None):
    gl.glEnable(gl.GL_LIGHTING)
    gl.glNewList(2, gl.GL_COMPILE)
    gl.glVertex2f(0.9, 0.9)
    gl.glEndList()
    gl.glNewList(1, gl.GL_COMPILE)
    gl.glBegin(mode)
    for number in range(36):
        if not number % every:
            gl.glMaterialfv(gl.GL_FRONT, gl.GL_EMISSION, (number // 12 / 2, 0.5, 0, 1))
            gl.glMaterialf(gl.GL_FRONT, gl.GL_SHININESS, 5)
        if number == 12:
            between(gl)
        gl.glVertex2f(number / 20 - 0.9, (0, 0.5, 0.5, 0)[number % 4])
    gl.glMaterialfv(gl.GL_FRONT, gl.GL_EMISSION, (0, 0, 1, 1))
    gl.glEnd()
    gl.glEndList()
    for _ in range(6):
        gl.glClear(gl.GL_COLOR_BUFFER_BIT)
        gl.glCallList(1)


@pytest.mark.parametrize("every", [2, 3, 12])
@pytest.mark.parametrize("mode", [GL.GL_TRIANGLES, GL.GL_TRIANGLE_STRIP])
def test_a_block_that_sets_materials(mode, every):
    compare(lambda gl: materials_in_a_block(gl, mode, every))


def test_a_block_is_not_cut_after_a_list_that_adds_vertices():
    """Not against Mesa, which loses the material that precedes the call."""

    def scene(gl):
        materials_in_a_block(gl, gl.GL_TRIANGLES, 3, lambda gl: gl.glCallList(2))

    with patch.object(thinning, "_cut_at_materials", list):
        expected, _ = draw(scene)
    assert expected.any()
    np.testing.assert_array_equal(draw(scene)[0], expected)


def test_a_block_that_sets_the_same_material_for_each_face_is_a_few_steps(gl_target):
    materials_in_a_block(GL, GL.GL_TRIANGLES, 3)
    assert len(current.look_up().shared.lists[1].steps) <= 12
    # Mesa loses a material that no vertex follows.
    assert GL.glGetMaterialfv(GL.GL_FRONT, GL.GL_EMISSION).tolist() == [0, 0, 1, 1]


def coloured_array(gl):
    gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
    gl.glEnableClientState(gl.GL_COLOR_ARRAY)
    gl.glVertexPointer(2, gl.GL_FLOAT, 0, np.float32([(0, 0), (1, 0), (1, 1), (0, 1)]))
    gl.glColorPointer(3, gl.GL_FLOAT, 0, np.float32([(0, 1, 0)] * 4))
    gl.glDrawArrays(gl.GL_QUADS, 0, 4)


def square(gl):
    gl.glRectf(0, 0, 1, 1)


def coloured_square(gl, number):
    gl.glColor3f(1, number / 144, 0)
    square(gl)


PARTS = {
    "arrays": lambda gl, number: coloured_array(gl),
    "arrays, then the colour from before": lambda gl, number: coloured_array(gl) if number % 72 < 70 else square(gl),
    "arrays among colours": lambda gl, number: coloured_array(gl) if number % 2 else coloured_square(gl, number),
    "names": lambda gl, number: (gl.glPushName(number), coloured_square(gl, number), gl.glPopName()),
    "choices": lambda gl, number: (
        gl.glMatrixMode(gl.GL_MODELVIEW),
        gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_LINE if number // 70 == 1 else gl.GL_FILL),
        coloured_square(gl, number),
    ),
    "switches": lambda gl, number: (
        (gl.glEnable if number // 70 % 2 else gl.glDisable)(gl.GL_LIGHTING),
        number == 100 and gl.glDisable(gl.GL_LIGHTING),
        square(gl),
    ),
}


def grid_in_a_list(gl, part, calls=6):
    gl.glNewList(1, gl.GL_COMPILE)
    for number in range(144):
        gl.glPushMatrix()
        gl.glTranslatef(number % 12 / 6 - 1, number // 12 / 6 - 1, 0)
        gl.glScalef(1 / 8, 1 / 8, 1)
        part(gl, number)
        gl.glPopMatrix()
    gl.glEndList()
    for call in range(calls):
        gl.glColor3f(0, call / 5, 1)
        gl.glCallList(1)
    return floats(gl, gl.GL_CURRENT_COLOR)


@pytest.mark.parametrize("name", PARTS)
def test_small_parts_made_one_mesh_draw_as_they_did(gl_target, name):
    grid_in_a_list(GL, PARTS[name])
    assert assemblies.draw in [step[0] for step in current.look_up().shared.lists[1].flat.steps]
    pictures = [draw(lambda gl: grid_in_a_list(gl, PARTS[name]))]
    with patch.object(lists, "_CALLS_BEFORE_FLATTENING", 100):
        pictures.append(draw(lambda gl: grid_in_a_list(gl, PARTS[name])))
    for flattened, plain in zip(*pictures, strict=True):
        np.testing.assert_array_equal(flattened, plain)


def test_faces_with_a_name_each_are_picked_and_drawn():
    def scene(gl):
        gl.glNewList(1, gl.GL_COMPILE)
        for number in range(96):
            gl.glLoadName(number)
            gl.glRectf(number / 4 - 1, -1, number / 4 - 0.875, 0)
        gl.glEndList()
        for _ in range(6):
            gl.glCallList(1)
        gl.glSelectBuffer(512)
        gl.glRenderMode(gl.GL_SELECT)
        gl.glPushName(0)
        gl.glTranslatef(0.01, 0, 0)
        gl.glCallList(1)
        return [int(hit.names[0]) for hit in gl.glRenderMode(gl.GL_RENDER)]

    compare(scene)
