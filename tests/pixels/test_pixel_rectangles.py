import gc

import numpy as np
import pytest

from glcompat._context import current
from support.rasters import backdrop, letter, move, noise, picture
from support.scenes import APIS, compare, draw, outcome


def read(gl, format, type):
    return np.frombuffer(bytes(gl.glReadPixels(0, 0, 96, 96, format, type)), np.float32 if type == gl.GL_FLOAT else "B")


def buffers(gl):
    return read(gl, gl.GL_DEPTH_COMPONENT, gl.GL_FLOAT), read(gl, gl.GL_STENCIL_INDEX, gl.GL_UNSIGNED_BYTE)


def test_formats_and_types():
    def scene(gl):
        formats = ["RGB", "RGBA", "BGR", "BGRA", "RED", "GREEN", "ALPHA", "LUMINANCE", "LUMINANCE_ALPHA"]
        data = {"UNSIGNED_BYTE": noise(0, 400), "FLOAT": (noise(1, 400) / 200 - 0.1).astype("f")}
        data |= {"UNSIGNED_SHORT": noise(2, 800).view("H"), "INT": noise(3, 1600).view("i")}
        for column, format in enumerate(formats):
            for row, (type, pixels) in enumerate(data.items()):
                gl.glWindowPos2i(10 * column, 10 * row)
                gl.glDrawPixels(9, 7, getattr(gl, f"GL_{format}"), getattr(gl, f"GL_{type}"), pixels)
        gl.glPixelStorei(gl.GL_UNPACK_ROW_LENGTH, 13)
        gl.glPixelStorei(gl.GL_UNPACK_SKIP_PIXELS, 2)
        gl.glWindowPos2f(5.5, 60.4)
        gl.glDrawPixels(9, 7, gl.GL_RGB, gl.GL_UNSIGNED_SHORT_5_6_5, data["UNSIGNED_SHORT"])

    compare(scene, shift=False)


def test_typed_helpers():
    def scene(gl):
        for row, suffix in enumerate(["ub", "us", "ui", "b", "s", "i", "f"]):
            dtype = np.dtype({"ub": "B", "us": "H", "ui": "I", "s": "h"}.get(suffix, suffix))
            values = noise(row, 8, 5, 3) / 255 * (1 if suffix == "f" else np.iinfo(dtype).max)
            gl.glWindowPos2i(5, 12 * row)
            getattr(gl, f"glDrawPixels{suffix}")(gl.GL_RGB, values.astype(dtype))
        return gl.glGetIntegerv(gl.GL_UNPACK_ALIGNMENT)

    compare(scene, shift=False)


@pytest.mark.parametrize("zoom", [(2, 3), (1, -1), (-2, 1), (1.2, 0.4), (0, 1), (300, 300)])
def test_zoom(zoom):
    def scene(gl):
        backdrop(gl)
        gl.glPixelZoom(*zoom)
        gl.glWindowPos2i(45, 40)
        picture(gl, height=10)
        letter(gl)
        gl.glWindowPos2i(50, 20)
        gl.glCopyPixels(3, 4, 10, 5, gl.GL_COLOR)

    compare(scene, shift=False)


def test_an_image_wider_than_a_tile():
    def scene(gl):
        gl.glWindowPos2i(-2000, -3)
        picture(gl, width=2090, height=30)

    compare(scene, shift=False)


def test_a_list_keeps_its_pixels_and_meets_the_transfer_state_of_each_call():
    def scene(gl):
        pixels = noise(0, 12, 20, 4)
        gl.glPixelMapfv(gl.GL_PIXEL_MAP_I_TO_G, 4, (0, 1, 0.5, 0.2))
        gl.glNewList(1, gl.GL_COMPILE)
        gl.glDrawPixels(20, 12, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, pixels)
        move(gl, 22, 0)
        gl.glDrawPixels(20, 12, gl.GL_COLOR_INDEX, gl.GL_UNSIGNED_BYTE, pixels)
        move(gl, 22, 0)
        gl.glCopyPixels(0, 0, 20, 12, gl.GL_COLOR)
        move(gl, -44, 14)
        gl.glEndList()
        pixels[:] = 0
        gl.glWindowPos2i(0, 0)
        gl.glCallList(1)
        gl.glPixelTransferf(gl.GL_RED_SCALE, 0.5)
        gl.glPixelTransferf(gl.GL_BLUE_BIAS, 0.25)
        gl.glCallList(1)

    compare(scene, shift=False)


@pytest.mark.parametrize("api", APIS)
def test_color_maps(api):
    def scene(gl):
        gl.glNewList(1, gl.GL_COMPILE)
        picture(gl, 5, 96, 56)
        gl.glEndList()
        gl.glCallList(1)
        backdrop(gl)
        for channel in "RGBA":
            gl.glPixelMapfv(getattr(gl, f"GL_PIXEL_MAP_{channel}_TO_{channel}"), 256, np.linspace(1, 0, 256))
        gl.glPixelTransferi(gl.GL_MAP_COLOR, 1)
        gl.glCopyPixels(0, 0, 96, 40, gl.GL_COLOR)
        gl.glWindowPos2i(0, 40)
        gl.glCallList(1)

    expected = 255 - np.vstack([noise(99, 96, 96, 4)[:40], noise(5, 56, 96, 4)])
    assert (draw(scene, api)[0][::-1] == expected).all()


@pytest.mark.parametrize("api", APIS)
def test_a_listed_image_is_uploaded_once_and_freed_with_its_list(api):
    def scene(gl):
        driver, uploads = current.look_up().driver, []
        upload = driver.glTexImage2D
        driver.glTexImage2D = lambda *it: (uploads.append(driver.integer(gl.GL_TEXTURE_BINDING_2D)), upload(*it))
        gl.glNewList(1, gl.GL_COMPILE)
        picture(gl)
        gl.glEndList()
        for _ in range(3):
            gl.glCallList(1)
        gl.glFlush()
        (texture,) = uploads
        gl.glDeleteLists(1, 1)
        gc.collect()
        gl.glRectf(0, 0, 1, 1)
        gl.glFinish()
        assert not driver.glIsTexture(texture)

    draw(scene, api)


def test_depth_and_stencil_are_drawn_and_copied():
    def scene(gl):
        gl.glEnable(gl.GL_DEPTH_TEST)
        gl.glColor3f(1, 0.5, 0)
        for seed, corner in enumerate((5, 15)):
            gl.glColor3f(1, seed, 0)
            gl.glWindowPos2i(corner, corner)
            gl.glDrawPixels(32, 30, gl.GL_DEPTH_COMPONENT, gl.GL_FLOAT, noise(seed, 30, 32) / 300 + seed / 900)
            gl.glDrawPixels(32, 30, gl.GL_STENCIL_INDEX, gl.GL_UNSIGNED_BYTE, noise(seed, 30, 32))
            gl.glStencilMask(0x5A)
        gl.glWindowPos2i(25, 30)
        gl.glCopyPixels(5, 5, 40, 40, gl.GL_STENCIL)
        gl.glWindowPos2i(50, 50)
        gl.glCopyPixels(5, 5, 40, 40, gl.GL_DEPTH)
        state = [gl.glGetIntegerv(name) for name in (gl.GL_STENCIL_FUNC, gl.GL_STENCIL_WRITEMASK, gl.GL_STENCIL_FAIL)]
        return buffers(gl), state

    compare(scene, shift=False)


@pytest.mark.parametrize("api", APIS)
def test_depth_and_stencil_together(api):
    words = noise(0, 96 * 96 * 4).view(np.uint32)

    def scene(gl):
        gl.glDrawPixels(96, 96, gl.GL_DEPTH_STENCIL, gl.GL_UNSIGNED_INT_24_8, words)
        return buffers(gl)

    colors, (depths, stencils) = draw(scene, api)
    assert not colors.any()
    assert np.allclose(depths, (words >> 8) / 0xFFFFFF, atol=1e-6) and (stencils == words & 255).all()


@pytest.mark.parametrize("samples", [0, 4])
def test_copies_that_overlap_or_start_outside(samples):
    def scene(gl):
        backdrop(gl)
        for source, target in (((10, 10), (14, 13)), ((40, 40), (37, 35)), ((-9, 70), (50, 5))):
            gl.glWindowPos2i(*target)
            gl.glCopyPixels(*source, 40, 40, gl.GL_COLOR)

    expected = noise(99, 96, 96, 4)
    expected[13:53, 14:54] = expected[10:50, 10:50].copy()
    expected[35:75, 37:77] = expected[40:80, 40:80].copy()
    expected[5:31, 59:90] = expected[70:, :31]
    for api in APIS:
        assert (draw(scene, api, samples=samples)[0][::-1] == expected).all()


def test_bad_input_draws_nothing_and_drawing_carries_on():
    def scene(gl):
        assert outcome(gl.glDrawPixels, 900, 900, gl.GL_RGB, gl.GL_FLOAT, bytes(99)) == "ValueError"
        for bad in (np.nan, np.inf, -np.inf, 1e38):
            gl.glWindowPos2f(bad, 5)
            letter(gl)
            picture(gl)
            gl.glRasterPos2f(0, bad)
            letter(gl)
            gl.glWindowPos2f(200, 5)
            gl.glPixelZoom(abs(bad), 1)
            gl.glCopyPixels(0, 0, 2**31 - 1, 2**31 - 1, gl.GL_COLOR)
        gl.glPixelZoom(1, 1)
        gl.glWindowPos2f(5, 5)
        letter(gl)

    assert (draw(scene)[0] == draw(lambda gl: (gl.glWindowPos2f(5, 5), letter(gl)))[0]).all()


def test_feedback_reports_pixel_commands_instead_of_drawing():
    def scene(gl):
        numbers = np.zeros(64, np.float32)
        gl.glFeedbackBuffer(64, gl.GL_3D_COLOR, numbers)
        gl.glRenderMode(gl.GL_FEEDBACK)
        gl.glRasterPos3f(0.5, 0.25, 0.5)
        letter(gl)
        picture(gl)
        gl.glBitmap(0, 0, 0, 0, 3, 4, None)
        gl.glCopyPixels(0, 0, 5, 5, gl.GL_COLOR)
        return [(int(token), vertex.vertex, vertex.color) for token, vertex in gl.glRenderMode(gl.GL_RENDER)]

    compare(scene, blank=True)


@pytest.mark.parametrize(
    ("format", "type", "dtype"),
    [("LUMINANCE", "UNSIGNED_BYTE", "B"), ("COLOR_INDEX", "BYTE", "b"), ("RGB", "UNSIGNED_BYTE_3_3_2", "B")],
)
def test_a_large_image_is_mapped_as_its_rows_are(format, type, dtype):
    pixels = noise(4, 40, 40).view(dtype)

    def scene(gl, rows=40):
        for place, name in enumerate(["I_TO_R", "I_TO_G", "I_TO_A", "R_TO_R", "G_TO_G", "A_TO_A"]):
            gl.glPixelMapfv(getattr(gl, f"GL_PIXEL_MAP_{name}"), 16, (noise(place, 16) / 255).astype("f"))
        gl.glPixelTransferi(gl.GL_MAP_COLOR, 1)
        gl.glPixelTransferf(gl.GL_RED_SCALE, 1.5)
        for row in range(0, 40, rows):
            gl.glWindowPos2i(3, row)
            gl.glDrawPixels(40, rows, getattr(gl, f"GL_{format}"), getattr(gl, f"GL_{type}"), pixels[row : row + rows])
        gl.glPixelTransferi(gl.GL_MAP_COLOR, 0)
        gl.glPixelTransferf(gl.GL_RED_SCALE, 1)

    whole, by_rows = draw(scene, "core")[0], draw(lambda gl: scene(gl, 1), "core")[0]
    assert len(np.unique(whole[..., 0])) > 4 and np.array_equal(whole, by_rows)
