"""Functions imported from the modules that define them, as editors do unasked."""

import pytest

from support.programs import run_python

IMPORTS = """
from OpenGL.raw.GLU import gluOrtho2D, gluNewQuadric, gluDisk
from OpenGL.raw.GLUT import glutSolidCube
from OpenGL.raw.GL.VERSION.GL_1_5 import glBufferData
from OpenGL.GLU.projection import gluProject
from OpenGL.GL.exceptional import glBegin, glEnd, glVertex
from OpenGL.GL.images import glDrawPixels
from OpenGL.GL.pointers import glVertexPointer
from OpenGL.GL.EXT.framebuffer_object import *
from OpenGL import GL
import numpy as np
"""
DRAW = """
from OpenGL.raw.GL.ARB.multitexture import glMultiTexCoord2fARB
from OpenGL.raw.GL.ARB.vertex_array_object import glGenVertexArrays

with glcompat.headless(16, 16) as target:
    def lit():
        count = int((target.read()[..., 0] > 0).sum())
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        return count

    gluOrtho2D(-8, 8, -8, 8)
    assert gluProject(4, 0, 0)[:2] == (12, 8)
    glutSolidCube(1.9)
    assert lit() == 4
    gluDisk(gluNewQuadric(), 0, 99, 8, 1)
    assert lit() == 256
    glBegin(GL.GL_POINTS); glMultiTexCoord2fARB(GL.GL_TEXTURE0, 3, 4); glVertex(0.5, 0.5); glEnd()
    assert lit() == 1 and GL.glGetFloatv(GL.GL_CURRENT_TEXTURE_COORDS)[1] == 4
    glDrawPixels(4, 2, GL.GL_RED, GL.GL_UNSIGNED_BYTE, b"x" * 8)
    assert lit() == 8

    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, GL.glGenBuffers(1))
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    glVertexPointer(2, GL.GL_FLOAT, 0, None)
    for side in 2, 3:
        square = np.array([0, 0, 1, 0, 1, 1, 0, 1], "f") * side
        glBufferData(GL.GL_ARRAY_BUFFER, square.nbytes, square, GL.GL_STATIC_DRAW)
        GL.glDrawArrays(GL.GL_QUADS, 0, 4)
        assert lit() == side * side

    name = glGenFramebuffersEXT(1)
    glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, name)
    glDeleteFramebuffersEXT([name])
    print(bool(glIsFramebufferEXT(name)))
"""
INSTALL = "import glcompat; glcompat.install()\n"


@pytest.mark.parametrize("header", [INSTALL + IMPORTS, IMPORTS + INSTALL], ids=["before", "after"])
def test_they_are_patched_too(header):
    assert run_python(header + DRAW) == "False"
