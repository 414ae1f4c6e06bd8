import ctypes

import numpy as np
import OpenGL.GLUT
import pytest

from glcompat import GLUT
from support.libraries import freeglut, glut_for  # noqa: F401
from support.scenes import compare, pixel_space

BITMAP_FONTS = [name for name in vars(GLUT) if name.startswith("GLUT_BITMAP_")]
STROKE_FONTS = ["GLUT_STROKE_ROMAN", "GLUT_STROKE_MONO_ROMAN"]


@pytest.mark.usefixtures("freeglut")
@pytest.mark.parametrize("name", BITMAP_FONTS + STROKE_FONTS)
def test_metrics_are_freegluts(name):
    def measure(glut):
        width, length, height = (
            getattr(glut, f"glut{name[5:11].title()}{what}") for what in ("Width", "Length", "Height")
        )
        font = getattr(glut, name)
        texts = [b"", b"Hello, world", b"one\nthe longest \xe9\nthree\n", b"cut\0short"]
        lengths = [length(font, (ctypes.c_ubyte * (len(text) + 1))(*text)) for text in texts]
        return [repr(each) for each in [*(width(font, code) for code in range(-1, 258)), *lengths, height(font)]]

    assert measure(GLUT) == measure(OpenGL.GLUT)


@pytest.mark.usefixtures("freeglut")
@pytest.mark.parametrize("name", BITMAP_FONTS)
def test_bitmap_text_is_freegluts_pixel_for_pixel(name):
    def scene(gl):
        glut = glut_for(gl)
        font = getattr(glut, name)
        gl.glPixelStorei(gl.GL_UNPACK_LSB_FIRST, 1)
        gl.glColor3f(1, 0.5, 0)
        gl.glWindowPos2i(3, 290)
        glut.glutBitmapString(font, b"\n".join(bytes(range(first, 256, 9)) for first in range(1, 10)))
        gl.glNewList(1, gl.GL_COMPILE_AND_EXECUTE)
        for code in (65, np.int32(103), 10, 0, 300, ctypes.c_int(66)):
            glut.glutBitmapCharacter(font, code)
        gl.glEndList()
        gl.glCallList(1)
        return gl.glGetFloatv(gl.GL_CURRENT_RASTER_POSITION)

    compare(scene, size=(640, 320), shift=False, apis=["es"] if "TIMES" in name else ["core"])


@pytest.mark.usefixtures("freeglut")
@pytest.mark.parametrize("name", STROKE_FONTS)
def test_stroke_text_is_freegluts(name):
    def scene(gl):
        glut = glut_for(gl)
        font = getattr(glut, name)
        pixel_space(gl, (640, 320))
        gl.glTranslatef(5, 280, 0)
        gl.glScalef(0.3, 0.3, 1)
        glut.glutStrokeString(font, b"\n".join(bytes(range(first, 140, 6)) for first in range(26, 32)))
        for code in (65, 32, 10, 0, 300, 103):
            glut.glutStrokeCharacter(font, code)
        return gl.glGetFloatv(gl.GL_MODELVIEW_MATRIX)

    compare(scene, size=(640, 320))


def test_text_must_be_bytes_and_characters_codes(gl_target):
    for function, font in (
        (GLUT.glutBitmapString, GLUT.GLUT_BITMAP_8_BY_13),
        (GLUT.glutBitmapCharacter, GLUT.GLUT_BITMAP_8_BY_13),
        (GLUT.glutStrokeString, GLUT.GLUT_STROKE_ROMAN),
        (GLUT.glutStrokeCharacter, GLUT.GLUT_STROKE_ROMAN),
    ):
        for text in ("a", 65.0):
            with pytest.raises(ctypes.ArgumentError):
                function(font, text)


def test_a_font_of_the_wrong_kind_warns_and_draws_nothing(gl_target):
    with pytest.warns(RuntimeWarning, match="bitmap fonts.*stroke_roman"):
        GLUT.glutBitmapString(GLUT.GLUT_STROKE_ROMAN, b"a\nb")
    with pytest.warns(RuntimeWarning, match="stroke fonts.*bitmap_9_by_15"):
        GLUT.glutStrokeString(GLUT.GLUT_BITMAP_9_BY_15, b"a\nb")
    assert not gl_target.read()[..., :3].any()
