import numpy as np
import pytest
from support.scenes import block, compare, draw, outcome, pixel_space

LETTER_F = bytes.fromhex("c000 c000 c000 c000 c000 ff00 ff00 c000 c000 c000 ffc0 ffc0")


def letter(gl, move=11):
    gl.glPixelStorei(gl.GL_UNPACK_ALIGNMENT, 1)
    gl.glBitmap(10, 12, 0, 0, move, 0, LETTER_F)


def noise(seed, size):
    return np.random.default_rng(seed).integers(0, 256, size, np.uint8)


@pytest.mark.parametrize("batch", [True, False])
def test_glyphs_keep_their_order_among_other_drawing(batch):
    def scene(gl):
        pixel_space(gl)
        for row in range(7):
            gl.glColor3f(1, row / 7, 0)
            gl.glRasterPos2f(2.3 * row, 12.6 * row)
            gl.glColor3f(0, 0.3, 1)
            for _ in range(6):
                letter(gl, 10.7)
            if row % 2:
                gl.glRecti(20, 0, 24 + row, 96)
        return gl.glGetFloatv(gl.GL_CURRENT_RASTER_POSITION), gl.glGetFloatv(gl.GL_CURRENT_COLOR)

    compare(scene, shift=False, batch=batch)
