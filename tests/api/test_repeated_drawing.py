"""What is drawn again and again is drawn from what glcompat remembers, which must never be stale."""

import gc

import numpy as np
import pytest

from glcompat._api import assemblies
from glcompat._context import current
from support.scenes import APIS, assert_same, block, compare, draw, draw_native, outcome, use_program

TIMES = 9
"""Enough for a list to be flattened, and for an array draw to be remembered."""
SQUARE = [(0, 0), (0.1, 0), (0.1, 0.1), (0, 0.1)]


def define(gl, name, *steps):
    gl.glNewList(name, gl.GL_COMPILE)
    for function, *arguments in steps:
        (getattr(gl, function) if isinstance(function, str) else function)(*arguments)
    gl.glEndList()


def assembly(gl, *extra):
    """List 1 places list 2 twice, and leaves the matrix moved."""
    gl.glEnable(gl.GL_LIGHTING)
    emit = ("glMaterialfv", gl.GL_FRONT, gl.GL_EMISSION, (0.8, 0.2, 0, 1))
    define(gl, 2, emit, ("glMaterialf", gl.GL_FRONT, gl.GL_SHININESS, 9), (block, gl, gl.GL_QUADS, SQUARE))
    placed = [
        ("glPushMatrix",),
        ("glRotatef", 90, 0, 0, 1),
        ("glScalef", 1, 0.5, 1),
        ("glCallList", 2),
        ("glPopMatrix",),
    ]
    define(gl, 1, *placed, ("glTranslatef", 0, 0.125, 0), ("glCallList", 2), *extra, ("glTranslatef", 0.125, 0, 0))
    gl.glTranslatef(-0.75, -0.75, 0)
    for _ in range(TIMES):
        gl.glCallList(1)


def state(gl):
    names = gl.GL_MODELVIEW_MATRIX, gl.GL_PROJECTION_MATRIX, gl.GL_MODELVIEW_STACK_DEPTH
    materials = [gl.glGetMaterialfv(gl.GL_FRONT, name) for name in (gl.GL_EMISSION, gl.GL_DIFFUSE)]
    return [*map(gl.glGetFloatv, names), *materials]


AFTERWARDS = {
    "nothing": lambda gl: None,
    "inner list replaced": lambda gl: define(gl, 2, ("glTranslatef", 0, -0.25, 0), (block, gl, gl.GL_QUADS, SQUARE)),
    "inner list deleted": lambda gl: gl.glDeleteLists(2, 1),
    "another matrix mode": lambda gl: gl.glMatrixMode(gl.GL_PROJECTION),
    "another material": lambda gl: gl.glMaterialfv(gl.GL_FRONT, gl.GL_DIFFUSE, (0, 1, 0, 1)),
    "a full stack": lambda gl: [
        gl.glPushMatrix() for _ in range(gl.glGetIntegerv(gl.GL_MAX_MODELVIEW_STACK_DEPTH) - 1)
    ],
}


@pytest.mark.parametrize("change", list(AFTERWARDS))
def test_a_list_that_has_been_called_often(change):
    def scene(gl):
        assembly(gl)
        AFTERWARDS[change](gl)
        gl.glTranslatef(-1, 0, 0)
        errors = [outcome(gl.glCallList, 1) for _ in range(2)]
        return errors, state(gl)[: 2 if change == "a full stack" else None]

    compare(scene)


@pytest.mark.parametrize(
    "extra",
    [
        [("glCallList", 3)],
        [("glPushMatrix",)],
        [("glPushMatrix",), ("glLoadIdentity",), ("glCallList", 2), ("glPopMatrix",)],
        [
            ("glPushAttrib", 0x40),
            ("glMaterialfv", 0x404, 0x1600, (0, 0, 1, 1)),
            ("glRectf", 0, 0, -0.1, -0.1),
            ("glPopAttrib",),
        ],
        [
            ("glEnable", 0xB57),
            ("glColor3f", 0, 1, 1),
            ("glDisable", 0xB57),
            ("glLightfv", 0x4000, 0x1203, (0, 0, 0, 1)),
        ],
    ],
    ids=["a list defined later", "an unmatched push", "a load", "attributes", "steps that read the pose"],
)
def test_a_list_with_more_in_it(extra):
    def scene(gl):
        assembly(gl, *extra)
        define(gl, 3, ("glTranslatef", -1, 0, 0), ("glCallList", 2))
        gl.glCallList(1)
        return state(gl), gl.glGetLightfv(gl.GL_LIGHT0, gl.GL_POSITION)

    compare(scene)


@pytest.mark.parametrize("count", [6, 600, 3000])
@pytest.mark.parametrize("changed", ["vertex", "colour", "index"])
def test_the_last_number_of_an_array_changes_between_draws(count, changed):
    def scene(gl):
        vertices, colors = np.zeros((count + 3, 2), "f"), np.full((count + 3, 3), 255, "u1")
        vertices[-3:] = (0, 0), (0.2, 0), (0.2, 0.4)
        indices = np.arange(3, count + 3, dtype="u2")
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        gl.glEnableClientState(gl.GL_COLOR_ARRAY)
        gl.glVertexPointer(2, gl.GL_FLOAT, 0, vertices)
        gl.glColorPointer(3, gl.GL_UNSIGNED_BYTE, 0, colors)
        for turn in range(TIMES):
            if turn == TIMES - 2:
                {"vertex": vertices, "colour": colors, "index": indices}[changed].flat[-1] = 0
            gl.glLoadIdentity()
            gl.glTranslatef(turn / 5 - 0.9, 0, 0)
            gl.glDrawElements(gl.GL_TRIANGLES, count, gl.GL_UNSIGNED_SHORT, indices)
            gl.glTranslatef(0, -0.5, 0)
            gl.glDrawArrays(gl.GL_TRIANGLES, 3, count)

    compare(scene)


def test_faces_in_different_modes_keep_their_order():
    def scene(gl):
        gl.glPolygonMode(gl.GL_FRONT, gl.GL_LINE)
        block(gl, gl.GL_TRIANGLES, [(-0.5, -0.5), (0.5, -0.5), (0, 0.5)], [(1, 0, 0)])
        block(gl, gl.GL_QUADS, [(-0.8, -0.8), (-0.8, 0.8), (0.8, 0.8), (0.8, -0.8)], [(0, 0, 1)])

    compare(scene)


@pytest.mark.parametrize("mode", ["GL_FILL", "GL_LINE"])
def test_a_mesh_looks_the_same_once_its_equal_vertices_are_one(mode):
    def scene(gl, calls):
        gl.glNewList(1, gl.GL_COMPILE)
        for x, y in np.ndindex(8, 8):
            corners = [((x + s) / 5 - 0.8, (y + t) / 5 - 0.8) for s, t in ((0, 0), (1, 0), (1, 1), (0, 1))]
            block(gl, gl.GL_QUADS, corners, [(abs(s), abs(t), 0.5) for s, t in corners])
        gl.glEndList()
        gl.glShadeModel(gl.GL_FLAT)
        gl.glPolygonMode(gl.GL_FRONT_AND_BACK, getattr(gl, mode))
        for _ in range(calls):
            gl.glCallList(1)
        (mesh,) = current.look_up().shared.lists[1].blocks._meshes.values()
        return (mesh.leaner or mesh).count

    (first, before), (last, after) = (draw(lambda gl, calls=calls: scene(gl, calls)) for calls in (1, TIMES))
    assert first.any() and np.array_equal(first, last) and (before, after) == (256, 81)


def many_parts(gl, mode):
    """List 1 draws one part as it finds things, and then moves, paints and draws list 2 many times over."""
    corners = [(0.25 * np.cos(turn), 0.25 * np.sin(turn), 0) for turn in np.arange(60) * np.pi / 30]
    define(gl, 2, (block, gl, mode, corners))
    steps = [("glCallList", 2)]
    for place in range(6):
        colour = place / 6, 1, 0.3, 1
        paint = ("glColor4fv", colour) if place % 2 else ("glMaterialfv", gl.GL_FRONT, gl.GL_EMISSION, colour)
        scaled = ("glPushMatrix",), ("glScalef", 1, 0.5, 1), ("glCallList", 2), ("glPopMatrix",)
        steps += [("glTranslatef", 0.125, 0.25, 0), paint, *scaled]
    define(gl, 1, ("glTranslatef", 0.125, 0, 0), ("glShadeModel", gl.GL_FLAT), *steps, ("glTranslatef", 0, -1, 0))


SITUATIONS = {
    "unlit": lambda gl: None,
    "lit": lambda gl: gl.glEnable(gl.GL_LIGHTING),
    "dashed": lambda gl: (gl.glEnable(gl.GL_LINE_STIPPLE), gl.glLineStipple(2, 0x0F3F)),
    "under a program": lambda gl: use_program(
        gl, "void main() { gl_FrontColor = gl_Color + gl_FrontMaterial.emission; gl_Position = ftransform(); }"
    ),
}


@pytest.mark.parametrize("api", APIS)
@pytest.mark.parametrize("situation", list(SITUATIONS))
def test_a_list_of_many_parts_draws_the_same_once_it_is_one_mesh(api, situation):
    def scene(gl, calls):
        many_parts(gl, gl.GL_LINE_LOOP if situation == "dashed" else gl.GL_POLYGON)
        SITUATIONS[situation](gl)
        for _ in range(calls):
            gl.glClear(gl.GL_COLOR_BUFFER_BIT)
            gl.glLoadIdentity()
            gl.glColor3f(1, 0, 0)
            gl.glMaterialfv(gl.GL_FRONT, gl.GL_EMISSION, (0, 0, 1, 1))
            block(gl, gl.GL_QUADS, SQUARE)
            gl.glTranslatef(-0.75, -0.75, 0)
            gl.glCallList(1)
            block(gl, gl.GL_QUADS, SQUARE)
        flat = current.look_up().shared.lists[1].flat
        return [*state(gl), gl.glGetFloatv(gl.GL_CURRENT_COLOR)], flat and len(flat.steps)

    (first, (before, _)), (last, (after, steps)) = (draw(lambda gl, n=n: scene(gl, n), api) for n in (1, TIMES))
    assert steps == 6 and first.any() and np.array_equal(first, last)
    assert_same(after, before)


def test_such_lists_share_a_limit_on_memory_and_give_it_back(monkeypatch):
    def scene(gl):
        def vertices_after_calling(name):
            for _ in range(TIMES):
                gl.glCallList(name)
            return assemblies.Assembly.vertices_in_all - before

        many_parts(gl, gl.GL_POLYGON)
        define(gl, 3, ("glCallList", 1), ("glCallList", 2))
        counts = [vertices_after_calling(1), vertices_after_calling(3)]
        gl.glDeleteLists(1, 3)
        return [*counts, assemblies.Assembly.vertices_in_all - before]

    gc.collect()
    before = assemblies.Assembly.vertices_in_all
    monkeypatch.setattr(assemblies, "_MOST_VERTICES_IN_ALL", before + 500)
    assert draw(scene)[1] == [7 * 60, 7 * 60, 0]


def test_the_parts_of_such_a_list_can_be_picked():
    def scene(gl):
        many_parts(gl, gl.GL_POLYGON)
        gl.glSelectBuffer(100)
        gl.glRenderMode(gl.GL_SELECT)
        gl.glPushName(0)
        for name in range(TIMES):
            gl.glLoadName(name)
            gl.glLoadIdentity()
            gl.glTranslatef(-0.75, name - 8, 0)
            gl.glCallList(1)
        return [list(hit.names) for hit in gl.glRenderMode(gl.GL_RENDER)]

    assert draw(scene)[1] == draw_native(scene)[1] == [[6], [7], [8]]
