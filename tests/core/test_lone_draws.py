"""With batching off, a draw that comes again skips its planning. That must never show.

`NATIVE` stands for C code here: its calls reach the driver unseen.
"""

from unittest.mock import patch

import numpy as np
import pytest
from OpenGL import GL as NATIVE

import glcompat
from glcompat import GL
from glcompat._context import context, current
from glcompat._render import compose, lone
from support.scenes import APIS, block, compare, draw, use_program

SIZE = 96, 32
CORNERS = [(0, 0), (0.04, 0), (0.04, 0.2), (0, 0.2)]
BORROWED = "CURRENT_PROGRAM VERTEX_ARRAY_BINDING CULL_FACE POLYGON_OFFSET_FILL FRONT_FACE VIEWPORT ACTIVE_TEXTURE"


def outline(gl):
    gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_LINE)
    block(gl, gl.GL_QUADS, CORNERS)


def listed(gl, repeats=50):
    if not gl.glIsList(1):
        gl.glNewList(1, gl.GL_COMPILE)
        block(gl, gl.GL_LINES, CORNERS * repeats)
        gl.glEndList()
    gl.glCallList(1)


def glyph(gl):
    gl.glRasterPos2f(0, 0)
    gl.glBitmap(2, 2, 0, 0, 0, 0, b"\xff" * 8)


def textured(gl):
    gl.glEnable(gl.GL_TEXTURE_2D)
    block(gl, gl.GL_QUADS, CORNERS)


def shaded(gl):
    if not (program := gl.glGetIntegerv(gl.GL_CURRENT_PROGRAM)):
        program = use_program(gl, fragment="uniform float red; void main() { gl_FragColor = vec4(red, 1, 0, 1); }")
    gl.glUniform1f(gl.glGetUniformLocation(program, "red"), gl.glGetFloatv(gl.GL_CURRENT_COLOR)[2])
    block(gl, gl.GL_QUADS, CORNERS)


DRAWS = {
    "points": lambda gl: [block(gl, gl.GL_POINTS, part) for part in (CORNERS[:1], CORNERS[1:])],
    "lines": lambda gl: block(gl, gl.GL_LINES, CORNERS),
    "quad": lambda gl: block(gl, gl.GL_QUADS, CORNERS),
    **{it.__name__: it for it in (outline, listed, glyph, textured, shaded)},
}


def bind_texture():
    NATIVE.glBindTexture(GL.GL_TEXTURE_2D, NATIVE.glGenTextures(1))
    GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA, 1, 1, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, b"\x20\xff\x80\xff")


CHANGES = [
    lambda: None,
    lambda: NATIVE.glEnable(GL.GL_CULL_FACE),
    lambda: NATIVE.glCullFace(GL.GL_FRONT),
    lambda: NATIVE.glFrontFace(GL.GL_CW),
    lambda: NATIVE.glDisable(GL.GL_CULL_FACE),
    lambda: NATIVE.glEnable(GL.GL_POLYGON_OFFSET_FILL),
    lambda: NATIVE.glBindVertexArray(NATIVE.glGenVertexArrays(1)),
    lambda: NATIVE.glViewport(2, 1, 90, 30),
    lambda: current.look_up().driver.glDepthRangef(0.25, 0.5),
    bind_texture,
    lambda: (GL.glEnable(GL.GL_LINE_STIPPLE), GL.glLineStipple(1, 0x5555)),
    lambda: GL.glEdgeFlag(False),
    lambda: (GL.glEnable(GL.GL_FOG), GL.glFogf(GL.GL_FOG_MODE, GL.GL_LINEAR), GL.glFogf(GL.GL_FOG_START, -9)),
    lambda: GL.glFogf(GL.GL_FOG_START, -1),
]


def scene_of(one_draw):
    def scene(gl):
        driver, left_behind = current.look_up().driver, []
        for column, change in enumerate(CHANGES):
            change()
            for row in range(5):
                gl.glLoadIdentity()
                gl.glTranslatef(column / 7.5 - 0.95, row / 3 - 0.9, 0)
                gl.glColor3f(1, column / 16, row / 5)
                one_draw(gl)
                left_behind += [driver.integers(getattr(gl, f"GL_{name}"), 4) for name in BORROWED.split()]
                left_behind.append(driver.floats(gl.GL_DEPTH_RANGE, 2))
        return left_behind

    return scene


@pytest.mark.parametrize("api", APIS)
@pytest.mark.parametrize("name", DRAWS)
def test_a_repeated_draw_follows_every_change_and_gives_back_what_it_borrows(name, api):
    with patch.object(lone, "remember"):
        expected, expected_state = draw(scene_of(DRAWS[name]), api, SIZE, batch=False)
    repeat, outcomes = lone.Lone.repeat, []
    with patch.object(lone.Lone, "repeat", lambda *given: outcomes.append(repeat(*given)) or outcomes[-1]):
        picture, state = draw(scene_of(DRAWS[name]), api, SIZE, batch=False)
    assert expected.any() and sum(outcomes) >= 2 * len(CHANGES)
    np.testing.assert_array_equal(picture, expected)
    assert state == expected_state


def colored_array(gl):
    gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
    gl.glEnableClientState(gl.GL_COLOR_ARRAY)
    gl.glVertexPointer(2, gl.GL_FLOAT, 0, np.array(CORNERS, "f"))
    gl.glColorPointer(3, gl.GL_FLOAT, 0, np.eye(4, 3, dtype="f"))
    gl.glDrawArrays(gl.GL_QUADS, 0, 4)


@pytest.mark.parametrize("one_draw", [DRAWS["quad"], lambda gl: listed(gl, 150), shaded, colored_array])
def test_repeated_draws_make_no_batch_and_leave_the_current_colour_right(one_draw):
    def scene(gl):
        colors = []
        for step in range(50):
            gl.glColor3f(1, step / 50, 0)
            gl.glTranslatef(0.01, 0, 0)
            one_draw(gl)
            colors.append(gl.glGetFloatv(gl.GL_CURRENT_COLOR)[1])
        return colors

    with patch.object(context, "replay", wraps=context.replay) as replay:
        _, colors = draw(scene, batch=False)
    assert replay.call_count == 1
    np.testing.assert_allclose(colors, np.arange(50) / 50, 1e-6)


def test_perspective_in_the_modelview_matrix_does_not_let_batching_show():
    def scene(gl):
        gl.glLoadMatrixf([1, 0, 0, 0.3, 0, 1, 0, 0.2, 0, 0, 1, 0, 0, 0, 0, 1])
        block(gl, gl.GL_QUADS, [(-0.8, -0.8), (0.8, -0.8), (0.8, 0.8), (-0.8, 0.8)], [(0.1, 0.3, 0.9, 0.7)])
        block(gl, gl.GL_TRIANGLES, CORNERS[:3], [(1, 0, 0), (0, 1, 0)])

    with patch.object(compose, "sources", wraps=compose.sources) as sources:
        batched, unbatched = (draw(scene, batch=batch)[0] for batch in (True, False))
    np.testing.assert_array_equal(batched, unbatched)
    assert sources.called and not any("SOLID_COLOR" in dict(call.args[0].macros) for call in sources.call_args_list)


@pytest.mark.parametrize("api", APIS)
def test_vertices_whose_w_differs_do_not_let_batching_show(api):
    def scene(gl):
        for weights in (np.ones(3), np.ones(3), (0.3, 1.7, 2.9)):
            gl.glColor4f(0.5, 0.1, 0.3, 0.7)  # each halfway between two bytes
            block(gl, gl.GL_TRIANGLES, (np.array([(-1, -1, 0, 1), (1, -1, 0, 1), (0, 1, 0, 1)]).T * weights).T.tolist())
        block(gl, gl.GL_TRIANGLES, [(0.8, 0.8), (1, 0.8), (1, 1)], [(1, 0, 0), (0, 1, 0)])

    np.testing.assert_array_equal(*(draw(scene, api, batch=batch)[0] for batch in (True, False)))


def test_a_repeated_block_that_is_not_finite_draws_nothing():
    def scene(gl):
        for far in (-0.9, -0.9, np.inf, np.nan):
            block(gl, gl.GL_TRIANGLES, [(-1, -1), (far, -1), (-1, 1)])

    picture, _ = draw(scene, batch=False)
    assert picture[:, :6].any() and not picture[:, 6:].any()


@pytest.mark.parametrize(
    "within",
    [
        lambda gl: gl.glMaterialfv(gl.GL_FRONT, gl.GL_EMISSION, (0, 1, 0, 1)),
        lambda gl: gl.glCallList(1),
        lambda gl: gl.glArrayElement(0),
        lambda gl: glcompat.flush(),
    ],
    ids=["material", "list", "element", "flush"],
)
def test_a_block_that_began_without_a_batch_takes_any_call_that_is_legal_in_one(within):
    def scene(gl):
        gl.glNewList(1, gl.GL_COMPILE)
        gl.glMaterialfv(gl.GL_FRONT, gl.GL_EMISSION, (0, 0, 1, 1))
        gl.glEndList()
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        gl.glVertexPointer(2, gl.GL_FLOAT, 0, np.array([0, 1], "f"))
        gl.glEnable(gl.GL_LIGHTING)
        for left in (-1, -0.5, 0):
            gl.glMaterialfv(gl.GL_FRONT, gl.GL_EMISSION, (1, 0, 0, 1))
            gl.glBegin(gl.GL_POLYGON)
            gl.glVertex2f(left, -1)
            gl.glVertex2f(left + 0.5, -1)
            if not left:
                within(gl)
            gl.glVertex2f(left, 0)
            gl.glEnd()

    compare(scene, batch=False)
