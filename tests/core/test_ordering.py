"""Commands that lie apart on screen are gathered by state, and that never changes a pixel."""

import numpy as np
import pytest

from glcompat import GL
from glcompat._context import context
from glcompat._geometry import bounds
from glcompat._render import footprints, ordering
from support.scenes import APIS, block, draw, pixel_space, use_program
from support.texels import load

SIZE = 128, 128
SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])


def square(gl, random, x, y):
    block(gl, gl.GL_QUADS, (SQUARE * random.uniform(2, 9) + (x, y)).tolist())


def abutting_square(gl, random, x, y):
    block(gl, gl.GL_QUADS, (SQUARE * 8 + (x // 8 * 8, y // 8 * 8) + random.choice([0, 0.3, 0.5, 0.7])).tolist())


def wide_line(gl, random, x, y):
    gl.glLineWidth(random.choice([1, 6, 15]))
    block(gl, gl.GL_LINE_STRIP, (random.uniform(-3, 3, (3, 2)) + np.array([x, y])).tolist())


def large_point(gl, random, x, y):
    gl.glPointSize(random.choice([1, 14]))
    block(gl, gl.GL_POINTS, [(x, y)])


def outline(gl, random, x, y):
    gl.glLineWidth(9)
    gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_LINE)
    square(gl, random, x, y)
    gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_FILL)


def resident_mesh(gl, random, x, y):
    gl.glPushMatrix()
    gl.glTranslatef(x, y, 0)
    gl.glRotatef(random.uniform(0, 90), 0, 0, 1)
    gl.glLineWidth(random.choice([1, 12]))
    gl.glCallList(int(random.integers(1, 3)))
    gl.glPopMatrix()


def glyph(gl, random, x, y):
    gl.glWindowPos2f(x, y)
    gl.glBitmap(8, 8, 4, 4, 0, 0, b"\xff" * 32)


def far_from_the_origin(gl, random, x, y):
    """Where float32 puts a vertex several pixels from its true place."""
    gl.glPushMatrix()
    gl.glTranslated(-3e7 + 1, 0, 0)
    block(gl, gl.GL_QUADS, (SQUARE * 6 + (x + 3e7, y)).tolist())
    gl.glPopMatrix()


def around_the_eye(gl, random, x, y):
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glPushMatrix()
    gl.glLoadIdentity()
    gl.glFrustum(-0.01, 0.01, -0.01, 0.01, 0.01, 10)
    depths = random.choice([-1, 1]) + random.uniform(-0.1, 0.1, 3) + (0, 0, 2 * (random.random() < 0.05))
    corners = random.uniform(-0.05, 0.05, (3, 2)) + np.array([x, y]) / 64 - 1
    block(gl, gl.GL_TRIANGLES, np.c_[corners, depths].tolist())
    gl.glPopMatrix()
    gl.glMatrixMode(gl.GL_MODELVIEW)


def in_another_viewport(gl, random, x, y):
    gl.glViewport(*[(0, 0, 64, 64), (40, 30, 80, 90)][random.integers(2)])
    square(gl, random, x, y)
    gl.glViewport(0, 0, *SIZE)


def now_and_then_a_barrier(gl, random, x, y):
    chance = random.random()
    if chance < 0.01:
        gl.glColorMask(1, 0, 0, 0)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT)
        gl.glColorMask(1, 1, 1, 1)
    elif chance < 0.02:
        gl.glWindowPos2f(x, y)
        gl.glDrawPixels(20, 20, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, bytes([200]) * 1600)
    gl.glUseProgram(now_and_then_a_barrier.program if 0.02 < chance < 0.04 else 0)
    square(gl, random, x, y)
    gl.glUseProgram(0)


KINDS = [
    *(square, abutting_square, wide_line, large_point, outline, resident_mesh, glyph),
    *(far_from_the_origin, around_the_eye, in_another_viewport, now_and_then_a_barrier),
]
SWAPPING = "void main() { gl_FrontColor = gl_Color; gl_Position = ftransform().yxzw; }"


def scene_of(kind, count=240):
    def scene(gl):
        random = np.random.default_rng(5)
        pixel_space(gl, SIZE)
        load(gl)
        for name, mode in enumerate((gl.GL_TRIANGLES, gl.GL_LINE_STRIP), 1):
            gl.glNewList(name, gl.GL_COMPILE)
            block(gl, mode, random.uniform(-4, 4, (132, 2)).tolist())
            gl.glEndList()
        if kind is now_and_then_a_barrier:
            kind.program = use_program(gl, SWAPPING, None)
            square(gl, random, 0, 0)  # a program's first draw ends the batch
            gl.glUseProgram(0)
        for _ in range(count):
            (gl.glEnable if random.random() < 0.5 else gl.glDisable)(gl.GL_TEXTURE_2D)
            gl.glColor3f(*random.uniform(0.2, 1, 3))
            (kind if random.random() < 0.6 else square)(gl, random, *random.uniform(0, SIZE[0], 2))

    return scene


def draws_and_picture(monkeypatch, scene, api="core", samples=0):
    counts, replay = [], context.replay
    with monkeypatch.context() as patch:
        patch.setattr(context, "replay", lambda *arguments: counts.append(replay(*arguments)))
        picture, _ = draw(scene, api, SIZE, samples)
    return sum(counts), picture


def in_recorded_order(monkeypatch, *arguments):
    with monkeypatch.context() as patch:
        patch.setattr(ordering, "gathered", lambda visit: visit.batch.commands)
        return draws_and_picture(monkeypatch, *arguments)


@pytest.mark.parametrize(("api", "samples"), [*((api, 0) for api in APIS), ("core", 4)])
@pytest.mark.parametrize("kind", KINDS)
def test_gathering_saves_draws_and_changes_no_pixel(monkeypatch, kind, api, samples):
    draws, picture = draws_and_picture(monkeypatch, scene_of(kind), api, samples)
    plain_draws, expected = in_recorded_order(monkeypatch, scene_of(kind), api, samples)
    assert draws < plain_draws
    assert np.array_equal(picture, expected)


@pytest.mark.parametrize(
    ("kind", "module", "name", "value"),
    [(square, bounds, "SNAPPING", -1), *((it, footprints, "_widest", lambda _: 0) for it in (wide_line, large_point))],
)
def test_footprints_that_are_too_small_would_show(monkeypatch, kind, module, name, value):
    _, expected = in_recorded_order(monkeypatch, scene_of(kind))
    monkeypatch.setattr(module, name, value)
    assert not np.array_equal(draws_and_picture(monkeypatch, scene_of(kind))[1], expected)


def test_more_commands_than_one_window_holds(monkeypatch):
    scene = scene_of(square, 2600)
    assert np.array_equal(draws_and_picture(monkeypatch, scene)[1], in_recorded_order(monkeypatch, scene)[1])


def test_objects_that_lie_apart_take_one_draw_for_each_state(monkeypatch):
    def scene(gl):
        pixel_space(gl, SIZE)
        for number in range(64):
            corners = (SQUARE * 6 + np.array(divmod(number, 8)) * 16 + 4).tolist()
            for switch, mode in ((GL.glEnable, gl.GL_QUADS), (GL.glDisable, gl.GL_LINE_LOOP)):
                switch(gl.GL_LIGHTING)
                block(gl, mode, corners)

    assert draws_and_picture(monkeypatch, scene)[0] == 2
