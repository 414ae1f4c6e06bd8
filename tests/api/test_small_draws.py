"""Short draws from long arrays, which are read afresh each time, and arrays that change in every way between draws."""

import ctypes
import tracemalloc

import numpy as np
import pytest

from glcompat import GL
from support.scenes import block, compare, use_program

SQUARE = np.array([(0, 0), (0.2, 0), (0.2, 0.2), (0, 0.2)])
COUNT = 400


def squares(dtype):
    corners = np.array([(place % 8, place // 8 % 8) for place in range(COUNT)]) / 4 - 1
    return (corners[:, None] + SQUARE).reshape(-1, 2).astype(dtype)


@pytest.mark.parametrize("batch", [True, False])
@pytest.mark.parametrize("indexed", [False, True])
@pytest.mark.parametrize("layout", ["floats", "doubles", "interleaved", "bytes"])
def test_each_face_of_a_long_array_is_read_as_it_is_then(layout, indexed, batch):
    def scene(gl):
        vertices, colors = squares("d" if layout == "doubles" else "f"), np.ones((4 * COUNT, 3), "f")
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        gl.glEnableClientState(gl.GL_COLOR_ARRAY)
        if layout == "interleaved":
            both = np.hstack([colors, vertices, 0 * colors[:, :1]])
            colors = both[:, :3]
            gl.glInterleavedArrays(gl.GL_C3F_V3F, 0, both)
        else:
            colors = (255 * colors).astype("u1") if layout == "bytes" else colors
            gl.glVertexPointer(2, gl.GL_DOUBLE if layout == "doubles" else gl.GL_FLOAT, 0, vertices)
            gl.glColorPointer(3, gl.GL_UNSIGNED_BYTE if layout == "bytes" else gl.GL_FLOAT, 0, colors)
        for face in [*range(20), COUNT - 1, 3, 3]:
            colors[4 * face + face % 4 :, face % 3] //= 2
            if indexed:
                gl.glDrawElements(gl.GL_TRIANGLE_FAN, 4, gl.GL_UNSIGNED_SHORT, np.arange(4, dtype="u2") + 4 * face)
            else:
                gl.glDrawArrays(gl.GL_TRIANGLE_FAN, 4 * face, 4)

    compare(scene, batch=batch)


def test_a_short_draw_copies_no_long_array_and_keeps_none(gl_target):
    memory = bytearray(32 << 20)
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    GL.glVertexPointer(3, GL.GL_FLOAT, 32, np.frombuffer(memory, "f"))
    tracemalloc.start()
    try:
        GL.glDrawElements(GL.GL_TRIANGLES, 3, GL.GL_UNSIGNED_INT, np.array([5, 900_000, 7], "u4"))
        assert tracemalloc.get_traced_memory()[1] < 1 << 20
    finally:
        tracemalloc.stop()
    GL.glVertexPointer(3, GL.GL_FLOAT, 0, None)
    memory.extend(b"which is refused while any view of it is left")


def pushed(gl, change):
    gl.glPushClientAttrib(gl.GL_CLIENT_VERTEX_ARRAY_BIT)
    change(gl)
    gl.glDrawArrays(gl.GL_QUADS, 0, 4)
    gl.glPopClientAttrib()


def by_attribute_zero(gl):
    gl.glVertexAttribPointer(0, 2, gl.GL_FLOAT, False, 0, (SQUARE * 0.5).astype("f"))
    gl.glEnableVertexAttribArray(0)


def from_buffer(gl):
    gl.glBindBuffer(gl.GL_ARRAY_BUFFER, gl.glGenBuffers(1))
    gl.glBufferData(gl.GL_ARRAY_BUFFER, -SQUARE.astype("f"), gl.GL_STATIC_DRAW)
    gl.glVertexPointer(2, gl.GL_FLOAT, 0, ctypes.c_void_p(0))


def one_color_for_all(gl):
    gl.glVertexAttribPointer(5, 3, gl.GL_FLOAT, False, 0, np.eye(4, 3, dtype="f"))
    gl.glEnableVertexAttribArray(5)
    gl.glVertexAttribDivisor(5, 1)
    source = "attribute vec3 tint; void main() { gl_FrontColor = vec4(tint, 1); gl_Position = ftransform(); }"
    program = use_program(gl, source)
    gl.glBindAttribLocation(program, 5, "tint")
    gl.glLinkProgram(program)


CHANGES = {
    "another pointer": lambda gl: gl.glVertexPointer(2, gl.GL_FLOAT, 0, -SQUARE.astype("f")),
    "a buffer": from_buffer,
    "an array enabled": lambda gl: gl.glEnableClientState(gl.GL_COLOR_ARRAY),
    "the vertices disabled": lambda gl: gl.glDisableClientState(gl.GL_VERTEX_ARRAY),
    "interleaved": lambda gl: gl.glInterleavedArrays(gl.GL_V2F, 0, -SQUARE.astype("f")),
    "attribute 0": by_attribute_zero,
    "a divisor": one_color_for_all,
}


@pytest.mark.parametrize("undone", [False, True])
@pytest.mark.parametrize("change", CHANGES)
def test_a_draw_follows_a_change_of_its_arrays(change, undone):
    def scene(gl):
        kept = SQUARE.astype("f"), np.eye(4, 3, dtype="f")
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        gl.glVertexPointer(2, gl.GL_FLOAT, 0, kept[0])
        gl.glColorPointer(3, gl.GL_FLOAT, 0, kept[1])
        gl.glTranslatef(-1, 0, 0)
        for turn in range(5):
            gl.glTranslatef(0.3, 0, 0)
            gl.glColor3f(1, 1, 1)
            if turn == 3:
                pushed(gl, CHANGES[change]) if undone else CHANGES[change](gl)
                gl.glUseProgram(0) if undone else None
            else:
                gl.glDrawArrays(gl.GL_QUADS, 0, 4)

    compare(scene)


def test_blocks_under_a_program_follow_its_uniforms_and_the_projection():
    vertex = "void main() { gl_Position = gl_ProjectionMatrix * (gl_ModelViewMatrix * gl_Vertex); }"
    fragment = "uniform float red; void main() { gl_FragColor = vec4(red, 1, 0, 1); }"

    def scene(gl):
        red = gl.glGetUniformLocation(use_program(gl, vertex, fragment), "red")
        for turn in range(12):
            gl.glMatrixMode(gl.GL_PROJECTION if turn % 3 == 2 else gl.GL_MODELVIEW)
            if turn % 3 == 1:
                gl.glUniform1f(red, turn / 12)
            else:
                gl.glTranslatef(-0.1 * (turn % 3), -0.2 + 0.1 * (turn % 3), 0)
            block(gl, gl.GL_QUADS, SQUARE / 2 + (turn % 3 / 4, 0.5))

    compare(scene)
