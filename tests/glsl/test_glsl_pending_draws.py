"""Draws from the program's own buffers wait in the batch too, and see things as they were when they were made."""

import ctypes

import numpy as np
import pytest
from glsl_scenes import COLORS, buffer, build, feed

from glcompat._context import context
from support.scenes import compare, draw, outcome

VERTEX = """#version 120
attribute vec2 place; attribute vec3 colour; uniform float gain; varying vec3 shade;
void main() { shade = colour * gain; gl_Position = gl_ModelViewProjectionMatrix * vec4(place, 0, 1); }"""
FRAGMENT = "#version 120\nvarying vec3 shade; void main() { gl_FragColor = vec4(shade, 1); }"
PLACES = np.array([(0, 0), (0.3, 0), (0.3, 0.9), (0, 0.6)], "f")
SOURCES = ["vertex array object", "buffers"]


def gain_of(gl):
    return gl.glGetUniformLocation(gl.glGetIntegerv(gl.GL_CURRENT_PROGRAM), "gain")


def other_indices(gl, turn, offset):
    buffer(gl, np.roll(np.arange(6, dtype="u2") % 4, turn), gl.GL_ELEMENT_ARRAY_BUFFER)


def deleted_array(gl, turn, offset):
    if name := gl.glGetIntegerv(gl.GL_VERTEX_ARRAY_BINDING):
        gl.glDeleteVertexArrays(1, [name])
    feed(gl, PLACES * (1 - turn / 8), COLORS)
    other_indices(gl, 0, offset)


BETWEEN = {
    "a uniform": lambda gl, turn, _: gl.glUniform1f(gain_of(gl), 1 - turn / 7),
    "the offset": lambda gl, turn, offset: setattr(offset, "value", 2 * (turn % 3)),
    "an upload": lambda gl, turn, _: gl.glBufferSubData(gl.GL_ARRAY_BUFFER, 0, np.roll(COLORS, turn, 0)),
    "a pointer": lambda gl, turn, _: gl.glVertexAttribPointer(1, 3 - turn % 2, gl.GL_FLOAT, False, 0, None),
    "a current value": lambda gl, turn, _: (gl.glDisableVertexAttribArray(1), gl.glVertexAttrib3f(1, 1, turn / 5, 0)),
    "the index buffer": other_indices,
    "the vertex array object": deleted_array,
}


def scene_of(source, between):
    def scene(gl):
        def bind_locations(program):
            for index, name in enumerate(("place", "colour")):
                gl.glBindAttribLocation(program, index, name)

        build(gl, VERTEX, FRAGMENT, bind_locations)
        gl.glUniform1f(gain_of(gl), 1)
        feed(gl, PLACES, COLORS, source=source)
        other_indices(gl, 0, None)
        offset = ctypes.c_void_p(0)
        gl.glTranslatef(-1, -0.5, 0)
        for turn in range(6):
            gl.glDrawElements(gl.GL_TRIANGLES, 3, gl.GL_UNSIGNED_SHORT, offset)
            gl.glTranslatef(0.32, 0, 0)
            BETWEEN[between](gl, turn + 1, offset)
        gl.glFlush()
        return outcome(gl.glDrawArrays, gl.GL_TRIANGLES, 0, -1), outcome(gl.glDrawElements, 4, 3, gl.GL_FLOAT, offset)

    return scene


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("between", list(BETWEEN))
def test_what_changes_between_them(source, between):
    compare(scene_of(source, between))


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("between", ["a uniform", "the offset"])
def test_they_share_a_batch(monkeypatch, source, between):
    counts, replay = [], context.replay
    monkeypatch.setattr(context, "replay", lambda *arguments: counts.append(replay(*arguments)))
    draw(scene_of(source, between))
    assert counts == [1, 5]  # a program's first draw ends the batch
