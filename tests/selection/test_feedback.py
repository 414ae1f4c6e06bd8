import numpy as np
import pytest
from OpenGL import GL

from support.reports import hits, perspective, tokens
from support.scenes import block, compare, draw, draw_native, outcome

ARC = [(np.cos(turn), np.sin(turn), turn / 9) for turn in range(6)]
COLORS = [(1, 0, 0, 1), (0, 1, 0, 0.5), (0.2, 0.4, 1, 1), (2, -1, 0.5, 1)]
TYPES = [GL.GL_2D, GL.GL_3D, GL.GL_3D_COLOR, GL.GL_3D_COLOR_TEXTURE, GL.GL_4D_COLOR_TEXTURE]


def every_mode(gl):
    for mode in (0, 1, 2, 3, 4, 5, 6, 7, 9):
        gl.glTexCoord2f(mode, 0.5)
        gl.glRotatef(7, 0, 1, 1)
        block(gl, mode, ARC, COLORS)
        if mode % 4 == 0:
            gl.glPassThrough(mode + 0.5)


def same(setup, drawing=every_mode, kind=None):
    def scene(gl):
        perspective(gl)
        setup(gl)
        records = tokens(gl, lambda: drawing(gl), kind)
        assert records
        return records

    compare(scene, blank=True)


@pytest.mark.parametrize("kind", TYPES)
def test_every_type_and_mode(kind):
    same(lambda gl: (gl.glViewport(5, 9, 70, 40), gl.glDepthRange(0.1, 0.7)), kind=kind)


def test_culling():
    same(lambda gl: gl.glEnable(gl.GL_CULL_FACE))


@pytest.mark.parametrize("mode", [GL.GL_LINE, GL.GL_POINT, GL.GL_FILL])
@pytest.mark.parametrize("primitive", [GL.GL_TRIANGLES, GL.GL_QUAD_STRIP])
def test_polygon_mode(primitive, mode):
    def scene(gl):
        perspective(gl)
        gl.glPolygonMode(gl.GL_FRONT, mode)
        corners = [ARC[index] for index in (0, 5, 1, 4, 2, 3)] + [(-1, 1, 0), (-2, 0, 0), (-2, -1, 0)]
        records = tokens(gl, lambda: block(gl, primitive, corners, COLORS))
        # Which of a polygon's pieces comes first is open.
        return sorted(records, key=lambda record: [np.round(vertex[0], 3).tolist() for vertex in record[1:]])

    compare(scene, blank=True)


# Mesa's feedback leaves out resets and flat shading and mishandles edge flags, so the specification judges these.


def test_the_stipple_resets_at_each_strip_and_each_separate_line():
    def scene(gl):
        perspective(gl)
        strips = [(gl.GL_LINES, ARC[:4]), (gl.GL_LINE_LOOP, ARC[:3]), (gl.GL_LINE_STRIP, [(9, 0), (9, 1), *ARC[:2]])]
        records = tokens(gl, lambda: [block(gl, *strip) for strip in strips], resets=True)
        return [record[0] == gl.GL_LINE_RESET_TOKEN for record in records]

    assert draw(scene)[1] == [1, 1, 1, 0, 0, 1, 0]


@pytest.mark.parametrize(("mode", "vertex"), [(GL.GL_LINE_STRIP, 1), (GL.GL_QUADS, 3), (GL.GL_POLYGON, 0)])
def test_flat_shading(mode, vertex):
    def scene(gl):
        perspective(gl)
        gl.glShadeModel(gl.GL_FLAT)
        return tokens(gl, lambda: block(gl, mode, ARC[:4], COLORS))[0][1:]

    assert np.allclose([color for _, color, _ in draw(scene)[1]], np.clip(COLORS[vertex], 0, 1))


def test_edge_flags():
    def quad(gl):
        gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_LINE)
        gl.glBegin(gl.GL_QUADS)
        for index, corner in enumerate([(-1, -1), (0, -1), (0, 0), (-1, 0)]):
            gl.glEdgeFlag(index % 2)
            gl.glVertex2f(*corner)
        gl.glEnd()

    _, records = draw(lambda gl: tokens(gl, lambda: quad(gl), gl.GL_2D), size=(200, 200))
    assert [[vertex[0].tolist() for vertex in record[1:]] for record in records] == [[[1, 0], [1, 1]], [[0, 1], [0, 0]]]


def test_clipped_lines_and_points():
    def setup(gl):
        gl.glClipPlane(gl.GL_CLIP_PLANE1, (1, 1, 0, 2))
        gl.glEnable(gl.GL_CLIP_PLANE1)

    vertices = np.random.default_rng(1).uniform(-6, 6, (40, 3))
    same(setup, lambda gl: [block(gl, mode, vertices, COLORS) for mode in range(4)])


def test_clipped_triangles_cover_the_same_area_in_the_same_colours():
    def scene(gl):
        perspective(gl)
        totals = []
        for triangle in np.random.default_rng(2).uniform(-7, 7, (25, 3, 3)):
            records = tokens(gl, lambda it=triangle: block(gl, gl.GL_TRIANGLES, it, COLORS), size=999)
            corners = np.reshape([[np.concatenate(it) for it in record[1:]] for record in records], (-1, 3, 12))
            area = np.linalg.det(corners[:, 1:, :2] - corners[:, :1, :2]).sum()
            totals.append([area, *corners.min(axis=(0, 1), initial=99), *corners.max(axis=(0, 1), initial=-99)])
        return totals

    ours, native = np.array(draw(scene)[1]), np.array(draw_native(scene)[1])
    assert np.count_nonzero(native[:, 0]) > 15
    assert np.allclose(ours, native, atol=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_lighting(seed):
    def setup(gl):
        random = np.random.default_rng(seed)
        gl.glEnable(gl.GL_LIGHTING)
        gl.glEnable([gl.GL_NORMALIZE, gl.GL_RESCALE_NORMAL, gl.GL_COLOR_MATERIAL][seed % 3])
        gl.glLightModeli(gl.GL_LIGHT_MODEL_LOCAL_VIEWER, seed % 2)
        gl.glLightModeli(gl.GL_LIGHT_MODEL_TWO_SIDE, seed > 3)
        gl.glLightModeli(gl.GL_LIGHT_MODEL_COLOR_CONTROL, gl.GL_SINGLE_COLOR + (seed == 1))
        for light, w in ((gl.GL_LIGHT0, 0), (gl.GL_LIGHT2, 1), (gl.GL_LIGHT5, 1)):
            gl.glEnable(light)
            gl.glLightfv(light, gl.GL_POSITION, (*random.uniform(-1, 1, 2), 2, w))
            gl.glLightf(light, gl.GL_LINEAR_ATTENUATION, 0.2)
            for name in (gl.GL_AMBIENT, gl.GL_DIFFUSE, gl.GL_SPECULAR):
                gl.glLightfv(light, name, random.uniform(0, 0.5, 4))
        gl.glLightf(gl.GL_LIGHT5, gl.GL_SPOT_CUTOFF, 30)
        gl.glLightf(gl.GL_LIGHT5, gl.GL_SPOT_EXPONENT, 3)
        for face in (gl.GL_FRONT, gl.GL_BACK):
            gl.glMaterialf(face, gl.GL_SHININESS, 4)
            for name in (gl.GL_AMBIENT_AND_DIFFUSE, gl.GL_SPECULAR, gl.GL_EMISSION):
                gl.glMaterialfv(face, name, random.uniform(0, 0.5, 4))
        gl.glScalef(0.8, 1.1, 1.3)
        gl.glNormal3f(0.2, 0.3, 0.9)

    same(setup)


@pytest.mark.parametrize("mode", ["OBJECT_LINEAR", "EYE_LINEAR", "SPHERE_MAP", "NORMAL_MAP", "REFLECTION_MAP"])
def test_generated_and_transformed_texture_coordinates(mode):
    def setup(gl):
        # Without a texture in use, Mesa skips this stage.
        gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGBA, 1, 1, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, bytes(4))
        gl.glEnable(gl.GL_TEXTURE_2D)
        for coordinate, enable in ((gl.GL_S, gl.GL_TEXTURE_GEN_S), (gl.GL_T, gl.GL_TEXTURE_GEN_T)):
            gl.glEnable(enable)
            gl.glTexGeni(coordinate, gl.GL_TEXTURE_GEN_MODE, getattr(gl, f"GL_{mode}"))
        gl.glTexGenfv(gl.GL_S, gl.GL_EYE_PLANE, (1, 2, 3, 4))
        gl.glTexGenfv(gl.GL_T, gl.GL_OBJECT_PLANE, (4, 3, 2, 1))
        gl.glMatrixMode(gl.GL_TEXTURE)
        gl.glRotatef(30, 1, 2, 3)
        gl.glMatrixMode(gl.GL_MODELVIEW)

    same(setup)


def test_errors_queries_and_overflow():
    def scene(gl):
        def state():
            return [
                gl.glGetIntegerv(it)
                for it in (gl.GL_RENDER_MODE, gl.GL_FEEDBACK_BUFFER_SIZE, gl.GL_FEEDBACK_BUFFER_TYPE)
            ]

        seen = [state(), outcome(gl.glFeedbackBuffer, 4, 0), outcome(gl.glPassThrough, 1)]
        buffer = gl.glFeedbackBuffer(6, gl.GL_3D)
        seen += [gl.glRenderMode(gl.GL_FEEDBACK), outcome(gl.glFeedbackBuffer, 4, gl.GL_2D), state()]
        block(gl, gl.GL_POINTS, [(0, 0), (0.5, 0)])
        seen += [outcome(gl.glRenderMode, gl.GL_FEEDBACK), buffer.copy()]
        gl.glPassThrough(3)
        return [*seen, gl.glRenderMode(gl.GL_RENDER), state()]

    compare(scene, blank=True)


def test_raster_positions_hit_and_images_are_reported_instead_of_drawn():
    def scene(gl):
        def images():
            gl.glColor3f(0.25, 0.5, 1)
            gl.glPushName(1)
            gl.glRasterPos3f(0.25, 0.5, 0.125)
            gl.glBitmap(8, 1, 0, 0, 3, 0, b"\xff" * 4)
            gl.glDrawPixels(1, 1, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, b"\xff" * 4)
            gl.glCopyPixels(0, 0, 2, 2, gl.GL_COLOR)
            gl.glLoadName(2)
            gl.glRasterPos2f(3, 0)
            gl.glBitmap(8, 1, 0, 0, 3, 0, b"\xff" * 4)

        found = hits(gl, images), tokens(gl, images)
        assert list(map(len, found)) == [1, 3]
        return found

    assert not compare(scene, blank=True)[:, :, :3].any()
