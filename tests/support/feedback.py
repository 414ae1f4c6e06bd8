"""What reaches a compatibility context, by feedback: order, positions, normals and texture coordinates."""

import ctypes

import numpy as np
from OpenGL import GL
from OpenGL.raw.GL.VERSION import GL_1_1 as raw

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


def _send(blocks):
    for block in blocks:
        GL.glPushClientAttrib(GL.GL_CLIENT_VERTEX_ARRAY_BIT)
        for array, kind, pointer in (
            (block.positions, GL.GL_VERTEX_ARRAY, GL.glVertexPointerf),
            (block.normals, GL.GL_NORMAL_ARRAY, GL.glNormalPointerf),
            (block.texcoords, GL.GL_TEXTURE_COORD_ARRAY, GL.glTexCoordPointerf),
        ):
            if array is not None:
                GL.glEnableClientState(kind)
                pointer(np.ascontiguousarray(array))
        GL.glDrawArrays(block.mode, 0, len(block.positions))
        GL.glPopClientAttrib()


def assert_same_vertices(blocks, draw_natively):
    expected = feedback(draw_natively)
    assert expected.size
    np.testing.assert_allclose(feedback(lambda: _send(blocks)), expected, rtol=0, atol=1e-5)
