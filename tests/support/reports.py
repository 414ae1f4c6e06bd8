"""Run drawing in selection or feedback mode, and give the results in a form that scenes can compare."""

import numpy as np


def hits(gl, draw, size=4096):
    """(names, nearest and farthest depth) for each hit record."""
    gl.glSelectBuffer(size)
    gl.glRenderMode(gl.GL_SELECT)
    draw()
    records = gl.glRenderMode(gl.GL_RENDER)
    return [(names, np.array([near, far])) for near, far, names in records]


def tokens(gl, draw, kind=None, size=65536, resets=False):
    """Each feedback record, a vertex as (position, colour, texture coordinates). Pixels are in hundreds.

    Mesa gives GL_LINE_RESET_TOKEN only for polygon edges, so it counts as GL_LINE_TOKEN unless `resets` is set.
    """

    def plain(vertex):
        if vertex is gl.GL_LINE_RESET_TOKEN and not resets:
            return gl.GL_LINE_TOKEN
        if not hasattr(vertex, "vertex"):
            return vertex
        return vertex.vertex / np.float32([100, 100, 1, 1][: len(vertex.vertex)]), vertex.color, vertex.texture

    gl.glFeedbackBuffer(size, kind or gl.GL_4D_COLOR_TEXTURE)
    gl.glRenderMode(gl.GL_FEEDBACK)
    draw()
    return [tuple(map(plain, record)) for record in gl.glRenderMode(gl.GL_RENDER)]


def perspective(gl):
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glFrustum(-1, 1, -1, 1, 1, 9)
    gl.glMatrixMode(gl.GL_MODELVIEW)
    gl.glTranslatef(0, 0, -4)
