"""Faults that the corpus found, each in its smallest form."""

import pytest

from support.display import glcompat_run
from support.scenes import block, compare

READ_DEPTH = """
from OpenGL.GL import *
from OpenGL.GLUT import *
glutInit()
glutInitDisplayMode(GLUT_DOUBLE | GLUT_DEPTH)
glutCreateWindow(b"depth")
glClearDepth(0.25)
glClear(GL_DEPTH_BUFFER_BIT)
print(glGetIntegerv(GL_DEPTH_BITS), glReadPixelsf(3, 3, 1, 1, GL_DEPTH_COMPONENT).item())
"""


@pytest.mark.parametrize("outlined", ["GL_FRONT", "GL_BACK"])
def test_quads_filled_on_one_side_only_have_the_native_diagonal(outlined):
    def scene(gl):
        gl.glPolygonMode(getattr(gl, outlined), gl.GL_LINE)
        gl.glFrontFace(gl.GL_CW if outlined == "GL_FRONT" else gl.GL_CCW)
        block(gl, gl.GL_QUADS, [(-0.8, -0.8), (0.8, -0.8), (0.8, 0.8), (-0.8, 0.8)], [(0, 0, 1), *[(0, 1, 0)] * 3])

    compare(scene)


def test_a_window_with_32_bits_of_depth_can_be_read_on_es(display, tmp_path):
    (program := tmp_path / "depth.py").write_text(READ_DEPTH)
    assert display.run(glcompat_run(program, api="es")).lines == ["32 0.25"]
