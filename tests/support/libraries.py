"""GLU and GLUT for scenes: the system's own beside PyOpenGL's GL, and ours beside glcompat's."""

import ctypes

import OpenGL.GLU
import OpenGL.GLUT
import pytest

import glcompat.GLU
import glcompat.GLUT
from support.scenes import native_context


def glu_for(gl):
    return glcompat.GLU if gl is glcompat.GL else OpenGL.GLU


def glut_for(gl):
    return glcompat.GLUT if gl is glcompat.GL else OpenGL.GLUT


@pytest.fixture
def compatibility():
    with native_context():
        yield


@pytest.fixture
def freeglut(display):
    """freeglut draws into any context once it has a display; it needs no window."""
    library = OpenGL.platform.PLATFORM.GLUT
    words = (ctypes.c_char_p * 3)(b"test", b"-display", display.name.encode())
    library.glutInit(ctypes.byref(ctypes.c_int(3)), words)
    yield
    library.glutExit()


def lit_view(gl):
    """A lit, depth-tested, tilted view of what lies within two units of the origin."""
    glu = glu_for(gl)
    gl.glMatrixMode(gl.GL_PROJECTION)
    glu.gluPerspective(45, 1, 1, 20)
    gl.glMatrixMode(gl.GL_MODELVIEW)
    glu.gluLookAt(2, 3, 4.5, 0, 0, 0, 0, 1, 0)
    gl.glLightfv(gl.GL_LIGHT0, gl.GL_POSITION, (1, 2, 3, 0))
    for capability in (gl.GL_LIGHTING, gl.GL_LIGHT0, gl.GL_DEPTH_TEST, gl.GL_NORMALIZE):
        gl.glEnable(capability)
