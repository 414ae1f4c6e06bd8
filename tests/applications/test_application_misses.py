"""Why the applications that miss do so, each in its smallest form. docs/applications.md names them."""

import numpy as np
import pytest

from glcompat import oracle
from support.scenes import APIS, SIZE, block, draw, draw_native, floats, outcome, pixel_space, use_program


def lit_by(render, ends, width=1, **options):
    def scene(gl):
        pixel_space(gl)
        gl.glLineWidth(width)
        block(gl, gl.GL_LINES, ends)

    return render(scene, **options)[0][..., 0] > 0


@pytest.mark.parametrize("api", APIS)
def test_mesa_clips_a_line_before_widening_it_and_the_rules_after(api):
    start, at_edge, end = (94.25, 8.5), (96, 43.5), (98.25, 88.5)
    native, ours = lit_by(draw_native, [start, end], 3), lit_by(draw, [start, end], 3, api=api)
    assert np.array_equal(native, oracle.lines([start, at_edge], SIZE, width=3))
    assert np.array_equal(ours, oracle.lines([start, end], SIZE, width=3)) and ours.sum() > native.sum() + 16


@pytest.mark.parametrize("api", APIS)
def test_mesa_takes_the_other_pixel_where_a_line_passes_all_but_between_two(api):
    """GL 2.1, 3.4.1 allows either."""
    ends = [(11.29, 35.04), (49.75, 41.55)]
    native, ours = lit_by(draw_native, ends), lit_by(draw, ends, api=api)
    assert np.array_equal(ours, oracle.lines(ends, SIZE))
    assert np.argwhere(native != ours).tolist() == [[54, 46], [55, 46]]
    assert abs(np.interp(46.5, *zip(*ends, strict=True)) - 41) < 1 / 256


@pytest.mark.parametrize("api", APIS)
def test_mesa_filters_bytes_more_finely_under_gl_clamp_than_under_what_stands_in_for_it(api):
    """Far from the border, where the two modes mean the same. A colour map makes four steps of each."""

    def volume(wrap):
        def scene(gl):
            target, texels = gl.GL_TEXTURE_3D, np.random.default_rng(0).integers(0, 256, (8, 8, 8), np.uint8)
            gl.glTexImage3D(target, 0, gl.GL_LUMINANCE8, 8, 8, 8, 0, gl.GL_LUMINANCE, gl.GL_UNSIGNED_BYTE, texels)
            gl.glTexParameteri(target, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR)
            for axis in "STR":
                gl.glTexParameteri(target, getattr(gl, f"GL_TEXTURE_WRAP_{axis}"), getattr(gl, wrap))
            sample = "texture3D(volume, vec3(0.25 + gl_FragCoord.xy / 191.0, 0.47))"
            use_program(gl, None, f"uniform sampler3D volume; void main() {{ gl_FragColor = {sample}; }}")
            gl.glRectf(-1, -1, 1, 1)

        return scene

    fine, coarse = (draw_native(volume(wrap))[0].astype(int) for wrap in ("GL_CLAMP", "GL_CLAMP_TO_EDGE"))
    assert np.array_equal(draw(volume("GL_CLAMP"), api)[0], coarse)
    assert (fine != coarse).any(axis=2).mean() > 0.2 and np.abs(fine - coarse).max() <= 3


@pytest.mark.parametrize("api", APIS)
def test_mesa_approximates_the_level_of_detail_that_decides_the_borders_share(api):
    """GL 2.1, 3.8.8 asks for the logarithm itself. llvmpipe draws straight lines between the powers of two."""
    texels, pixels, inset = 64, 54, 0.375

    def scene(gl):
        pixel_space(gl)
        for level, side in enumerate(texels >> np.arange(7)):
            white = np.full((side, side, 4), 255, np.uint8)
            gl.glTexImage2D(gl.GL_TEXTURE_2D, level, gl.GL_RGBA, side, side, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, white)
        gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR_MIPMAP_LINEAR)
        gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_WRAP_T, gl.GL_CLAMP)
        gl.glEnable(gl.GL_TEXTURE_2D)
        gl.glBegin(gl.GL_QUADS)
        for s, t in ((0, 0), (1, 0), (1, 1), (0, 1)):
            gl.glTexCoord2f(s, t)
            gl.glVertex2f(s * pixels, 0.5 - inset + t * pixels)
        gl.glEnd()

    scale = texels / pixels

    def at_edge(level):
        return round(255 * (0.5 + inset * scale * (1 - level / 2)))

    assert draw(scene, api)[0][-1, 10, 0] == at_edge(np.log2(scale))
    assert draw_native(scene)[0][-1, 10, 0] == at_edge((scale**2 - 1) / 2) != at_edge(np.log2(scale))


@pytest.mark.parametrize("api", APIS)
def test_mesa_dims_an_attenuated_highlight_of_no_shininess_as_the_surface_turns(api):
    """By GL 2.1, 2.14.1 it is the attenuation alone, here a half, wherever the light reaches."""

    def scene(gl):
        gl.glEnable(gl.GL_LIGHTING)
        gl.glEnable(gl.GL_LIGHT0)
        gl.glLightfv(gl.GL_LIGHT0, gl.GL_POSITION, (0, 0, 100, 1))
        gl.glLightf(gl.GL_LIGHT0, gl.GL_LINEAR_ATTENUATION, 0.01)
        gl.glMaterialfv(gl.GL_FRONT, gl.GL_AMBIENT_AND_DIFFUSE, (0, 0, 0, 1))
        gl.glMaterialfv(gl.GL_FRONT, gl.GL_SPECULAR, (0.8, 0.8, 0.8, 1))
        gl.glNormal3f(0.8, 0, 0.6)
        gl.glRectf(-1, -1, 1, 1)

    assert draw(scene, api)[0][48, 48, 0] == 102 > draw_native(scene)[0][48, 48, 0] + 10


@pytest.mark.parametrize("api", APIS)
def test_mesa_leaves_a_bitmap_with_no_data_out_of_a_list_and_so_does_not_move_the_raster_position(api):
    def scene(gl):
        gl.glWindowPos2i(20, 20)
        gl.glNewList(1, gl.GL_COMPILE)
        outcome(gl.glBitmap, 8, 8, 0, 0, -5, -7, None)
        gl.glEndList()
        gl.glCallList(1)
        return floats(gl, gl.GL_CURRENT_RASTER_POSITION)[:2].tolist()

    assert (draw(scene, api)[1], draw_native(scene)[1]) == ([15, 13], [20, 20])


@pytest.mark.parametrize("api", APIS)
def test_mesa_splits_a_clipped_quad_along_the_other_diagonal_which_shows_where_pixels_sample_between_texels(api):
    """A sprite at half size, cut by the top of the view."""

    def sprite(mode, order, nudge=0.0):
        def scene(gl):
            pixel_space(gl)
            texels = np.random.default_rng(0).integers(1, 256, (128, 128, 3), np.uint8)
            gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGB, 128, 128, 0, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, texels)
            gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_NEAREST)
            gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MAG_FILTER, gl.GL_NEAREST)
            gl.glEnable(gl.GL_TEXTURE_2D)
            gl.glBegin(getattr(gl, mode))
            for s, t in np.array([(0, 0), (1, 0), (1, 1), (0, 1)])[order]:
                gl.glTexCoord2f(s + nudge / 128, t + nudge / 128)
                gl.glVertex2f(10 + 64 * s, 40 + 64 * t)
            gl.glEnd()

        return scene

    quad, nudged = (sprite("GL_QUADS", [0, 1, 2, 3], nudge) for nudge in (0, 0.25))
    native, ours = draw_native(quad)[0], draw(quad, api)[0]
    assert not np.array_equal(native, ours)
    assert np.array_equal(native, draw_native(sprite("GL_TRIANGLES", [0, 1, 3, 1, 2, 3]))[0])
    assert np.array_equal(ours, draw_native(sprite("GL_TRIANGLES", [0, 1, 2, 0, 2, 3]))[0])
    assert np.array_equal(draw_native(nudged)[0], draw(nudged, api)[0])


@pytest.mark.parametrize("api", APIS)
def test_rounding_decides_which_of_two_lines_at_one_depth_shows(api):
    """Neither promises equal depths for a line and a part of it: GL 2.1, appendix A."""
    start, end = np.array([(-0.83, -0.41, -0.6), (0.79, 0.33, 0.7)])

    def scene(gl):
        gl.glEnable(gl.GL_DEPTH_TEST)
        block(gl, gl.GL_LINES, [start, end])
        gl.glColor3f(1, 0, 0)
        block(gl, gl.GL_LINES, [start + (end - start) * share for share in (0.3, 0.8)])
        return np.reshape(gl.glReadPixels(0, 0, *SIZE, gl.GL_DEPTH_COMPONENT, gl.GL_FLOAT), SIZE)

    (native, native_depths), (ours, our_depths) = draw_native(scene), draw(scene, api)
    assert np.array_equal(native[..., 0], ours[..., 0]) and not np.array_equal(native[..., 1], ours[..., 1])
    assert 0 < np.abs(native_depths - our_depths).max() < 4e-6
