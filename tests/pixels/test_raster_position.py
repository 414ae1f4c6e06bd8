import numpy as np
import pytest

from support.rasters import letter, picture
from support.scenes import block, compare, draw, draw_native, floats, outcome, pixel_space, use_program

QUERIES = ["POSITION", "COLOR", "DISTANCE", "TEXTURE_COORDS", "POSITION_VALID"]


def raster(gl):
    return {name: floats(gl, getattr(gl, f"GL_CURRENT_RASTER_{name}")) for name in QUERIES}


def perspective(gl):
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glFrustum(-1, 1, -1, 1, 1, 30)
    gl.glMatrixMode(gl.GL_MODELVIEW)
    gl.glTranslatef(0.5, -0.25, -9)
    gl.glRotatef(25, 1, 2, 0)


def test_every_variant():
    def scene(gl):
        perspective(gl)
        gl.glViewport(7, -3, 60, 80)
        gl.glDepthRange(0.25, 0.75)
        gl.glColor4f(0.1, 0.2, 0.3, 0.4)
        gl.glTexCoord3f(5, 6, 7)
        results = {"initial": raster(gl)}
        for name in sorted(name for name in dir(gl) if name.startswith(("glRasterPos", "glWindowPos"))):
            count = int(name[11:12] or 3)
            values = (3, -2, 1, 2)[:count] if name[12:13] in ("s", "i") else (2.5, -1.25, 0.5, 1.5)[:count]
            getattr(gl, name)(*([values] if name.endswith("v") else values))
            results[name] = raster(gl)
        gl.glRasterPos(np.array([1.0, 2.0]))
        assert len(results) == 42
        return results, raster(gl)

    compare(scene, blank=True)


def test_clipping_makes_it_invalid_and_then_nothing_draws_or_moves():
    def scene(gl):
        pixel_space(gl)
        gl.glClipPlane(gl.GL_CLIP_PLANE2, (1, 0, 0, -30))
        results = []
        for plane in (gl.glDisable, gl.glEnable):
            plane(gl.GL_CLIP_PLANE2)
            for point in [(0, 0, 0), (96, 96, 1), (-0.01, 5, 0), (50, 97, 0), (40, 40, 1.1), (29, 60, 0), (31, 20, 0)]:
                gl.glRasterPos3f(*point)
                letter(gl)
                picture(gl)
                results.append((gl.glGetBooleanv(gl.GL_CURRENT_RASTER_POSITION_VALID), raster(gl)))
        return results

    compare(scene, shift=False)


def test_it_is_lit_as_a_point_is():
    # Mesa's own raster position leaves out the lights' diffuse part, so a point is the reference.
    def scene(gl):
        perspective(gl)
        gl.glLightfv(gl.GL_LIGHT0, gl.GL_POSITION, (1, 2, 6, 1))
        gl.glMaterialfv(gl.GL_FRONT, gl.GL_SPECULAR, (0.2, 0.1, 0, 1))
        for capability in (gl.GL_LIGHTING, gl.GL_LIGHT0, gl.GL_COLOR_MATERIAL):
            gl.glEnable(capability)
        gl.glColor4f(0.2, 0.7, 0.4, 0.5)
        gl.glNormal3f(0, 0.6, 0.8)
        block(gl, gl.GL_POINTS, [(1, 1)])
        gl.glRasterPos2f(1, 1)
        lit = raster(gl)["COLOR"]
        gl.glWindowPos2i(5, 5)
        return lit, raster(gl)["COLOR"]

    lit, unlit = draw(scene)[1]
    assert abs(lit * 255 - draw_native(scene)[0].max(axis=(0, 1))).max() <= 1
    assert np.allclose(unlit, (0.2, 0.7, 0.4, 0.5))


def test_texture_coordinates_are_generated_and_transformed():
    def scene(gl):
        gl.glMatrixMode(gl.GL_TEXTURE)
        gl.glTranslatef(1, 2, 3)
        gl.glTexCoord2f(0.5, 0.25)
        gl.glRasterPos2f(0.5, -0.5)
        results = [raster(gl)]
        gl.glTexGeni(gl.GL_T, gl.GL_TEXTURE_GEN_MODE, gl.GL_OBJECT_LINEAR)
        gl.glEnable(gl.GL_TEXTURE_GEN_T)
        gl.glRasterPos2f(0.5, -0.5)
        results.append(raster(gl))
        gl.glWindowPos2i(5, 5)
        return results, raster(gl)

    compare(scene, blank=True)


def test_a_vertex_shader_places_and_colors_it():
    def scene(gl):
        source = "void main() { gl_Position = gl_Vertex.yxzw; gl_FrontColor = gl_Color.bgra; }"
        use_program(gl, source)
        gl.glColor3f(1, 0.5, 0)
        gl.glRasterPos2f(0.5, -0.25)
        letter(gl)
        return raster(gl)["POSITION"], raster(gl)["COLOR"]

    compare(scene, shift=False)


def test_fog_coordinate_is_the_distance():
    def scene(gl):
        gl.glFogi(gl.GL_FOG_COORD_SRC, gl.GL_FOG_COORD)
        gl.glFogCoordf(3.5)
        gl.glRasterPos2f(0.5, 0.5)
        return raster(gl)

    compare(scene, blank=True)


@pytest.mark.parametrize("batch", [True, False])
def test_the_attribute_stack_restores_it_between_glyphs(batch):
    def scene(gl):
        gl.glColor3f(1, 0, 0)
        gl.glWindowPos2i(4, 4)
        for row in range(1, 5):
            letter(gl)
            gl.glPushAttrib(gl.GL_CURRENT_BIT)
            gl.glColor3f(0, 1, row / 5)
            gl.glWindowPos2i(4, 18 * row)
            letter(gl)
            gl.glPopAttrib()
        return raster(gl)

    compare(scene, shift=False, batch=batch)


def test_errors():
    def scene(gl):
        calls = [
            (gl.glRasterPos2f, 1),
            (gl.glRasterPos3fv, (1, 2)),
            (gl.glBitmap, -1, 1, 0, 0, 0, 0, b"\0"),
            (gl.glDrawPixels, -1, 1, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, b"abcd"),
            (gl.glDrawPixels, 1, 1, gl.GL_RGBA, gl.GL_UNSIGNED_SHORT_5_6_5, b"abcd"),
            (gl.glDrawPixels, 1, 1, gl.GL_RGBA_INTEGER, gl.GL_UNSIGNED_BYTE, b"abcd"),
            (gl.glCopyPixels, 0, 0, -1, 1, gl.GL_COLOR),
            (gl.glCopyPixels, 0, 0, 1, 1, gl.GL_RGB),
            (gl.glAccum, gl.GL_RGB, 1),
        ]
        results = [outcome(*call) for call in calls]
        gl.glBegin(gl.GL_POINTS)
        gl.glRasterPos2f(0.5, 0.5)
        return results, outcome(gl.glEnd), raster(gl)

    compare(scene, blank=True)
