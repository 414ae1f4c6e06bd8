"""All ten primitives, shading, polygon mode, points and matrices, against the compatibility profile."""

import numpy as np
import pytest

from glcompat import GL
from support.scenes import block, compare, draw, outcome, pixel_space

COLORS = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (0, 1, 1), (1, 0, 1), (1, 1, 1)]
RING = [(48 + 40 * np.cos(angle), 48 + 40 * np.sin(angle)) for angle in np.arange(9) * 0.68 + 0.1]
ZIGZAG = [(8 + 20 * (i // 2) + 3 * i % 5, 80 - 60 * (i % 2) + i) for i in range(9)]
POLYGON_MODES = ["GL_TRIANGLES", "GL_TRIANGLE_STRIP", "GL_TRIANGLE_FAN", "GL_QUADS", "GL_QUAD_STRIP", "GL_POLYGON"]


def shape(gl, mode, colors=COLORS):
    block(gl, getattr(gl, mode), ZIGZAG if "STRIP" in mode else RING, colors)


def each_in_a_cell(gl, modes, draw_one):
    for place, mode in enumerate(modes):
        gl.glViewport(96 * (place % 5), 96 * (place // 5), 96, 96)
        draw_one(mode)


@pytest.mark.parametrize("shading", ["GL_SMOOTH", "GL_FLAT"])
def test_ten_primitives(shading):
    def scene(gl):
        pixel_space(gl)
        gl.glShadeModel(getattr(gl, shading))
        modes = ["GL_POINTS", "GL_LINES", "GL_LINE_STRIP", "GL_LINE_LOOP", *POLYGON_MODES]
        each_in_a_cell(gl, modes, lambda mode: shape(gl, mode))

    compare(scene, size=(480, 192))


@pytest.mark.parametrize("front, back", [("LINE", "LINE"), ("POINT", "POINT"), ("FILL", "LINE"), ("POINT", "FILL")])
@pytest.mark.parametrize("culled", [None, "GL_BACK", "GL_FRONT"])
def test_polygon_mode(front, back, culled):
    def scene(gl):
        pixel_space(gl)
        gl.glPolygonMode(gl.GL_FRONT, getattr(gl, f"GL_{front}"))
        gl.glPolygonMode(gl.GL_BACK, getattr(gl, f"GL_{back}"))
        gl.glPointSize(3)
        if culled:
            gl.glEnable(gl.GL_CULL_FACE)
            gl.glCullFace(getattr(gl, culled))

        def one(case):
            gl.glFrontFace(case[1])
            shape(gl, case[0], [(1, 0.5, 0.2)])

        each_in_a_cell(gl, [(mode, winding) for mode in POLYGON_MODES for winding in (gl.GL_CCW, gl.GL_CW)], one)

    compare(scene, size=(480, 288))


def test_edge_flags_and_flat_edges():
    def scene(gl):
        pixel_space(gl)
        gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_LINE)
        gl.glShadeModel(gl.GL_FLAT)

        def one(mode):
            gl.glBegin(getattr(gl, mode))
            for index, vertex in enumerate(RING):
                gl.glEdgeFlag(index % 4 != 1)
                gl.glColor3fv(COLORS[index % 7])
                gl.glVertex2dv(vertex)
            gl.glEnd()

        each_in_a_cell(gl, ["GL_TRIANGLES", "GL_QUADS", "GL_POLYGON"], one)

    compare(scene, size=(288, 96))


def test_aliased_points_cover_the_same_pixels():
    def scene(gl):
        pixel_space(gl)
        for row, size in enumerate([0.3, 1, 2, 3, 4, 5]):
            gl.glPointSize(size)
            block(gl, gl.GL_POINTS, [(8 + 12.2 * i + 0.05, 8 + 14 * row + 0.17 * i + 0.05) for i in range(7)], COLORS)

    compare(scene, shift=False)


def attenuate_points(gl):
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glFrustum(-1, 1, -1, 1, 1, 20)
    gl.glPointSize(18)
    gl.glPointParameterfv(gl.GL_POINT_DISTANCE_ATTENUATION, (0, 0, 0.25))
    gl.glPointParameterf(gl.GL_POINT_SIZE_MIN, 5)


def test_attenuated_points():
    def scene(gl):
        attenuate_points(gl)
        block(gl, gl.GL_POINTS, [(-1, 1, -2), (0.1, 2, -4), (6, 6, -12), (0, 0, -30)], COLORS)

    compare(scene)


@pytest.mark.parametrize("api", ["core", "es"])
def test_a_round_point_covers_the_part_of_each_pixel_that_is_in_its_circle(api):
    """GL 2.1, 3.3.1. Mesa draws a disc with a hard edge."""

    def scene(gl):
        attenuate_points(gl)
        gl.glEnable(gl.GL_POINT_SMOOTH)
        gl.glEnable(gl.GL_BLEND)
        gl.glBlendFunc(gl.GL_SRC_ALPHA, gl.GL_ONE)
        block(gl, gl.GL_POINTS, [(-1, -1, -2), (2, -2, -4)], COLORS)

    picture = draw(scene, api)[0][::-1] / 255
    y, x = (np.indices((96 * 8, 96 * 8)) + 0.5) / 8
    for channel, (centre, diameter) in enumerate([(24, 18), (72, 9)]):
        covered = (np.hypot(x - centre, y - 24) < diameter / 2).reshape(96, 8, 96, 8).mean(axis=(1, 3))
        assert np.abs(picture[:, :, channel] - covered).max() < 0.1


def test_kinds_keep_their_order_within_a_batch():
    def scene(gl):
        pixel_space(gl)
        gl.glLineWidth(5)
        gl.glPointSize(9)
        for step in range(6):
            gl.glPushMatrix()
            gl.glTranslatef(15 + 12 * step, 20 + 9 * step, 0)
            gl.glColor3fv(COLORS[step])
            gl.glRecti(-12, -12, 12, 12)
            block(gl, gl.GL_LINES, [(-14, 3), (25, 3)], [COLORS[step + 1]])
            block(gl, gl.GL_POINTS, [(9.5, 5.5)], [(0.5, 0.5, 0.5)])
            gl.glPopMatrix()

    compare(scene, shift=False)
    assert (draw(scene, batch=True)[0] == draw(scene, batch=False)[0]).all()


def test_many_poses_draw_the_same_batched_or_not():
    def scene(gl):
        gl.glMatrixMode(gl.GL_PROJECTION)
        gl.glFrustum(-1, 1, -1, 1, 1, 9)
        gl.glMatrixMode(gl.GL_MODELVIEW)
        gl.glTranslatef(0, 0, -3)
        for capability in (gl.GL_LIGHTING, gl.GL_LIGHT0, gl.GL_LINE_STIPPLE):
            gl.glEnable(capability)
        for step in range(90):
            gl.glRotatef(17, 1, 2, 3)
            gl.glMaterialfv(gl.GL_FRONT, gl.GL_EMISSION, (step / 90, 0.2, 0, 1))
            gl.glLineStipple(1 + step % 3, 0xFFFF if step % 4 == 0 else 0x3F17)
            block(gl, step % 10, [(1, 0, 0), (1.7, 0.1, 0), (1.6, 0.6, 0), (1, 0.5, 0)])

    batched = draw(scene, batch=True)[0]
    assert batched.any() and (batched == draw(scene, batch=False)[0]).all()


@pytest.mark.parametrize("projection", ["glOrtho", "glFrustum"])
def test_colours_half_way_between_two_bytes_round_the_same_batched_or_not(projection):
    def scene(gl):
        gl.glMatrixMode(gl.GL_PROJECTION)
        getattr(gl, projection)(-1, 1, -1, 1, 1, 9)
        gl.glMatrixMode(gl.GL_MODELVIEW)
        gl.glTranslatef(0, 0, -2)
        gl.glRotatef(40, 1, 1, 0)
        gl.glLineWidth(5)
        gl.glColor3f(0.5, 0.3, 0.7)
        gl.glRectf(-1.9, -0.9, 0, 0.9)
        gl.glColor3f(0.1, 0.5, 0.9)
        block(gl, gl.GL_LINES, [(0.2, -0.9), (0.9, 0.9)])
        block(gl, gl.GL_LINES, [(0.5, -0.9), (0.9, 0)], COLORS)

    assert (draw(scene, batch=True)[0] == draw(scene, batch=False)[0]).all()


def test_hidden_line_rendering():
    faces = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]
    cube = [[(corner >> axis & 1) - 0.5 for axis in range(3)] for face in faces for corner in face]

    def scene(gl, pattern=0xFFFF):
        gl.glRotatef(33, 1, 0.8, 0.1)
        gl.glEnable(gl.GL_DEPTH_TEST)
        gl.glEnable(gl.GL_POLYGON_OFFSET_FILL)
        gl.glPolygonOffset(2, 2)
        block(gl, gl.GL_QUADS, cube, [(0.2, 0.2, 0.4)])
        gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_LINE)
        gl.glDepthMask(False)
        gl.glDepthFunc(gl.GL_GREATER)
        gl.glEnable(gl.GL_LINE_STIPPLE)
        gl.glLineStipple(1, pattern)
        block(gl, gl.GL_QUADS, cube, [(1, 0, 0)])
        gl.glDisable(gl.GL_LINE_STIPPLE)
        gl.glDepthFunc(gl.GL_LEQUAL)
        block(gl, gl.GL_QUADS, cube, [(1, 1, 1)])

    compare(scene)
    solid, dashed = draw(scene)[0], draw(lambda gl: scene(gl, 0x0003))[0]
    hidden = (solid[:, :, :3] == (255, 0, 0)).all(axis=2)
    assert (solid == dashed)[~hidden].all()
    assert 0.1 < (solid == dashed).all(axis=2)[hidden].mean() < 0.4


@pytest.mark.parametrize("mode", ["LINE", "POINT"])
@pytest.mark.parametrize("factor", [-3, 3])
def test_offset_of_edges_and_corners(mode, factor):
    corners = [(20.5, 20.5, -0.5), (70.5, 20.5, 0.5), (70.5, 70.5, 0.5), (20.5, 70.5, -0.5)]

    def scene(gl):
        pixel_space(gl)
        gl.glEnable(gl.GL_DEPTH_TEST)
        block(gl, gl.GL_QUADS, [(x, y, (x - 45.5) / 50) for x, y in [(5, 5), (90, 5), (90, 90), (5, 90)]], [(0, 0, 1)])
        gl.glPolygonMode(gl.GL_FRONT_AND_BACK, getattr(gl, f"GL_{mode}"))
        gl.glEnable(getattr(gl, f"GL_POLYGON_OFFSET_{mode}"))
        gl.glPolygonOffset(factor, 0)
        block(gl, gl.GL_QUADS, corners, [(1, 0, 0)])

    assert compare(scene)[:, :, 0].any() == (factor < 0)


def test_matrix_stacks():
    def scene(gl):
        seen = []
        for name in ("MODELVIEW", "PROJECTION", "TEXTURE"):
            gl.glMatrixMode(getattr(gl, f"GL_{name}"))
            for call in [
                (gl.glPopMatrix,),
                (gl.glTranslate, 1, 2, 3),
                (gl.glPushMatrix,),
                (gl.glRotatef, 31, 1, -2, 0.5),
                (gl.glRotated, 50, 0, 0, -2),
                (gl.glRotatef, 20, 0, 0, 0),
                (gl.glScalef, 2, -1, 0.5),
                (gl.glMultMatrixf, np.arange(16).reshape(4, 4) / 16),
                (gl.glMultTransposeMatrixd, [i / 16 for i in range(16)]),
                (gl.glLoadMatrixf, [0] * 15),
                (gl.glPopMatrix,),
                (gl.glOrtho, 0, 0, 0, 1, 0, 1),
                (gl.glFrustum, -1, 1, -1, 1, 0, 1),
                (gl.glFrustum, -1, 2, -1, 3, 1, 9),
                (gl.glLoadIdentity,),
            ]:
                seen.append((outcome(*call), gl.glGetDoublev(getattr(gl, f"GL_{name}_MATRIX"))))
            seen.append([outcome(gl.glPushMatrix) for _ in range(40)])
            seen.append(gl.glGetIntegerv(getattr(gl, f"GL_{name}_STACK_DEPTH")))
        return seen

    compare(scene, blank=True)


@pytest.mark.parametrize("bad", [np.nan, np.inf, 1e300])
def test_a_vertex_that_is_not_finite_drops_its_primitive(bad):
    square = [(10, 10), (40, 10), (40, 40), (10, 40)]

    def scene(gl, spoiled):
        pixel_space(gl)
        block(gl, gl.GL_QUADS, [(50, 50), (bad, 50), (90, 90), (50, 90)] * spoiled + square)
        block(gl, gl.GL_POLYGON, [(50, 10), (90, 10), (90, 40), (70, 45), (bad, 40)] * spoiled)
        block(gl, GL.GL_LINE_STRIP, [(5, bad)] * spoiled + [(5, 60), (40, 80)])

    assert (draw(lambda gl: scene(gl, True))[0] == draw(lambda gl: scene(gl, False))[0]).all()


@pytest.mark.parametrize("size", [1.5, 2.5, 2.51, 3.5])
def test_a_point_size_half_way_between_two_is_rounded_down(size):
    def scene(gl):
        gl.glPointSize(size)
        block(gl, gl.GL_POINTS, [(0.013, 0.007), (-0.507, 0.318)])

    compare(scene, shift=False)
