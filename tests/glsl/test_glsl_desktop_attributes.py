"""Attribute formats that ES lacks: doubles, which are numpy's default, and BGRA."""

import numpy as np
import pytest
from OpenGL.GL import *

from support.scenes import compare, use_program

VERTEX = """#version 330
layout(location = 0) in vec4 place;
layout(location = 1) in vec4 color;
out vec4 shade;
void main() { gl_Position = place; shade = color; }"""
FRAGMENT = "#version 330\nin vec4 shade; out vec4 color; void main() { color = shade; }"
CORNERS = np.array([(-0.9, -0.9), (0, -0.8), (-0.5, 0)])
COLORS = np.uint8([(255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 255, 255)])


def point(gl, index, values, size, type):
    gl.glBindBuffer(GL_ARRAY_BUFFER, gl.glGenBuffers(1))
    gl.glBufferData(GL_ARRAY_BUFFER, values, GL_STATIC_DRAW)
    gl.glVertexAttribPointer(index, size, type, True, 0, None)
    gl.glEnableVertexAttribArray(index)


def triangles(gl):
    """The first and last have formats that every driver takes, and so may open a quicker route."""
    use_program(gl, VERTEX, FRAGMENT)
    formats = [("f", GL_FLOAT, 4), ("d", GL_DOUBLE, 4), ("f", GL_FLOAT, GL_BGRA), ("f", GL_FLOAT, 4)]
    for shift, (dtype, type, size) in zip([(0, 0), (0.9, 0), (0, 0.9), (0.9, 0.9)], formats, strict=True):
        point(gl, 0, (CORNERS + shift).astype(dtype), 2, type)
        point(gl, 1, COLORS, size, GL_UNSIGNED_BYTE)
        gl.glDrawArrays(GL_TRIANGLES, 0, 3)


@pytest.mark.parametrize("batch", [True, False])
def test_with_no_vertex_array_object(batch):
    compare(triangles, batch=batch)


@pytest.mark.parametrize("batch", [True, False])
def test_in_a_vertex_array_object(batch):
    def scene(gl):
        gl.glBindVertexArray(gl.glGenVertexArrays(1))
        triangles(gl)
        point(gl, 0, CORNERS, 2, GL_DOUBLE)
        return [gl.glGetVertexAttribiv(0, it)[0] for it in (GL_VERTEX_ATTRIB_ARRAY_SIZE, GL_VERTEX_ATTRIB_ARRAY_TYPE)]

    compare(scene, batch=batch)
