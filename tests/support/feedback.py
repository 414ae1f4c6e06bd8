"""What reaches a compatibility context, by feedback: order, positions, normals and texture coordinates."""

import ctypes

import numpy as np
from OpenGL import GL
from OpenGL.raw.GL.VERSION import GL_1_1 as raw

from glcompat._api import shapes
from glcompat._batch.lists import Chunk
from glcompat._state import slots

_buffer = np.zeros(400_000, np.float32)


def _show_normals_as_colours():
    """Six lights make each colour component 0.5 + 0.25 times that component of the normal."""
    GL.glEnable(GL.GL_LIGHTING)
    GL.glLightModelfv(GL.GL_LIGHT_MODEL_AMBIENT, (0.5, 0.5, 0.5, 1))
    GL.glMaterialfv(GL.GL_FRONT_AND_BACK, GL.GL_AMBIENT_AND_DIFFUSE, (1, 1, 1, 1))
    for light, direction in enumerate(np.vstack([np.eye(3, 4), -np.eye(3, 4)]), GL.GL_LIGHT0):
        GL.glEnable(light)
        GL.glLightfv(light, GL.GL_POSITION, direction)
        GL.glLightfv(light, GL.GL_DIFFUSE, direction / 4)


def feedback(draw):
    """The raw feedback buffer for `draw()`, which must stay within 4 units of the origin."""
    GL.glPushAttrib(GL.GL_ALL_ATTRIB_BITS)
    _show_normals_as_colours()
    GL.glViewport(0, 0, 2, 2)
    GL.glMatrixMode(GL.GL_PROJECTION)
    GL.glLoadIdentity()
    GL.glOrtho(-4, 4, -4, 4, -4, 4)
    raw.glFeedbackBuffer(len(_buffer), GL.GL_3D_COLOR_TEXTURE, _buffer.ctypes.data_as(ctypes.POINTER(ctypes.c_float)))
    raw.glRenderMode(GL.GL_FEEDBACK)
    draw()
    count = raw.glRenderMode(GL.GL_RENDER)
    GL.glPopAttrib()
    assert count >= 0
    return _buffer[:count].copy()


def _send(shape):
    mesh = shape.mesh or Chunk(shape.records).layout.mesh(shape.records, slots.defaults())
    senders = {slots.POSITION: GL.glVertex4fv, slots.NORMAL: lambda it: GL.glNormal3fv(it[:3])}
    senders[slots.TEXCOORD] = GL.glTexCoord4fv
    for mode, first, count in zip(mesh.topology.modes, mesh.topology.firsts, mesh.topology.counts, strict=True):
        GL.glBegin(int(mode))
        for vertex in mesh.data[first : first + count].tolist():
            for slot, value in reversed(list(zip(mesh.slots, vertex, strict=True))):
                senders[slot](value)
        GL.glEnd()


def assert_same_vertices(build, arguments, draw_natively):
    expected = feedback(draw_natively)
    assert expected.size
    shape = shapes.cache.get(build, *arguments)
    np.testing.assert_allclose(feedback(lambda: _send(shape)), expected, rtol=0, atol=1e-5)
