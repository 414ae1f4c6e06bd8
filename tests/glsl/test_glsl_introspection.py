"""GL 3 and 4's queries give and take the program's own names, though translation has changed every one of these."""

import ctypes

import numpy as np
import pytest
from glsl_scenes import build

from support.from_c import c_for
from support.scenes import compare, outcome

VERTEX = """#version 150 compatibility
uniform distance { vec4 sample; float a__b[2]; };
uniform inverse { vec4 patch; } named;
uniform float glcGain = 2.0; uniform sampler1D buffer; uniform isamplerBuffer precise;
in vec4 resource;
out vec4 length; out float steps[3]; out mat2 turn; flat out ivec2 whole; noperspective out float screen;
out Block { vec2 subroutine; } block;
void main() {
    length = resource * glcGain; screen = 3.0; whole = ivec2(4, 5); turn = mat2(6, 7, 8, 9);
    block.subroutine = vec2(10, 11);
    for (int i = 0; i < 3; i++) steps[i] = 12.0 + i;
    gl_Position = vec4(0, 0, 0, 2) + UNIFORMS;
}"""
EVERY_UNIFORM = "sample * a__b[1] + named.patch + texture(buffer, 0.0) + texelFetch(precise, 0)"
FRAGMENT = "#version 150 compatibility\nout vec4 normalize; void main() { normalize = vec4(1); }"
RECORDED = ["length", "steps[1]", "turn", "whole", "screen", "Block.subroutine", "gl_Position"]
UNIFORMS = ["sample", "a__b[0]", "inverse.patch", "glcGain", "buffer", "precise"]


def strings(names):
    texts = (ctypes.c_char_p * len(names))(*[name.encode() for name in names])
    return ctypes.cast(texts, ctypes.POINTER(ctypes.POINTER(ctypes.c_char)))


def linked(gl, recorded=RECORDED, uniforms=EVERY_UNIFORM):
    def choose(program):
        gl.glTransformFeedbackVaryings(program, len(recorded), strings(recorded), gl.GL_INTERLEAVED_ATTRIBS)

    return build(gl, VERTEX.replace("UNIFORMS", uniforms), FRAGMENT, choose)


def integers(function, *arguments, count=1):
    function(*arguments, values := np.zeros(count, np.int32))
    return values


@pytest.mark.parametrize("caller", ["PyOpenGL", "C"])
def test_uniforms_and_blocks(caller):
    def scene(gl):
        program, ask = linked(gl), c_for(gl) if caller == "C" else gl
        names, indices = [*UNIFORMS, "glcu_sample!"], np.zeros(len(UNIFORMS) + 1, np.uint32)
        ask.glGetUniformIndices(program, len(names), strings(names), indices)
        found, indices = [indices[-1]], indices[:-1]
        for name in (gl.GL_UNIFORM_NAME_LENGTH, gl.GL_UNIFORM_TYPE, gl.GL_UNIFORM_SIZE):
            found.append(integers(ask.glGetActiveUniformsiv, program, len(indices), indices, name, count=len(indices)))
        for index in indices.tolist():
            ask.glGetActiveUniformName(program, index, 8, length := np.zeros(1, "i"), text := np.zeros(8, "b"))
            found.append([length, text, gl.glGetActiveUniform(program, index)])
        for block in (gl.glGetUniformBlockIndex(program, name) for name in ("distance", "inverse")):
            ask.glGetActiveUniformBlockName(program, block, 12, length := np.zeros(1, "i"), text := np.zeros(12, "b"))
            found += (
                length,
                text,
                integers(ask.glGetActiveUniformBlockiv, program, block, gl.GL_UNIFORM_BLOCK_NAME_LENGTH),
            )
        for name in ("ATTRIBUTE_MAX", "UNIFORM_MAX", "UNIFORM_BLOCK_MAX_NAME"):
            found.append(integers(ask.glGetProgramiv, program, getattr(gl, f"GL_ACTIVE_{name}_LENGTH")))
        return found, outcome(gl.glGetActiveUniformName, program, 99, 8)

    compare(scene, blank=True)


@pytest.mark.parametrize("recorded", [RECORDED, ["steps", "length"]], ids=["parts", "an array"])
def test_transform_feedback_records_and_names_each_kind_of_output(recorded):
    def scene(gl):
        program = linked(gl, recorded, "vec4(0)")
        gl.glBindVertexArray(gl.glGenVertexArrays(1))
        gl.glBindBuffer(gl.GL_ARRAY_BUFFER, gl.glGenBuffers(1))
        gl.glBufferData(gl.GL_ARRAY_BUFFER, np.float32([1, 2, 3, 4]), gl.GL_STATIC_DRAW)
        gl.glEnableVertexAttribArray(location := gl.glGetAttribLocation(program, "resource"))
        gl.glVertexAttribPointer(location, 4, gl.GL_FLOAT, False, 0, None)
        gl.glBindBufferBase(gl.GL_TRANSFORM_FEEDBACK_BUFFER, 0, gl.glGenBuffers(1))
        gl.glBufferData(gl.GL_TRANSFORM_FEEDBACK_BUFFER, bytes(80), gl.GL_STREAM_READ)
        gl.glEnable(gl.GL_RASTERIZER_DISCARD)
        gl.glBeginTransformFeedback(gl.GL_POINTS)
        gl.glDrawArrays(gl.GL_POINTS, 0, 1)
        gl.glEndTransformFeedback()
        values = gl.glGetBufferSubData(gl.GL_TRANSFORM_FEEDBACK_BUFFER, 0, 80).view(np.int32)
        assert values.any()
        described = [gl.glGetTransformFeedbackVarying(program, index, 20) for index in range(len(recorded))]
        return values, described, gl.glGetProgramiv(program, gl.GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH)

    compare(scene, blank=True)


@pytest.mark.parametrize("name", ["missing", "steps[3]", "Block.missing"])
def test_a_varying_that_is_not_there_fails_the_link(name):
    def scene(gl):
        gl.glTransformFeedbackVaryings(program := linked(gl), 1, strings([name]), gl.GL_INTERLEAVED_ATTRIBS)
        gl.glUseProgram(0)
        gl.glLinkProgram(program)
        return gl.glGetProgramiv(program, gl.GL_LINK_STATUS)

    compare(scene, blank=True)


def test_program_resources():
    """ES 3.0 has no such calls."""

    def scene(gl):
        program, found = linked(gl), []
        for interface, names in (
            (gl.GL_UNIFORM, UNIFORMS),
            (gl.GL_UNIFORM_BLOCK, ["distance", "inverse"]),
            (gl.GL_PROGRAM_INPUT, ["resource"]),
            (gl.GL_PROGRAM_OUTPUT, ["normalize"]),
            (gl.GL_TRANSFORM_FEEDBACK_VARYING, RECORDED),
        ):
            properties = [
                gl.GL_NAME_LENGTH,
                gl.GL_NUM_ACTIVE_VARIABLES if interface == gl.GL_UNIFORM_BLOCK else gl.GL_TYPE,
            ]
            found.append(integers(gl.glGetProgramInterfaceiv, program, interface, gl.GL_MAX_NAME_LENGTH))
            for name in names:
                index = gl.glGetProgramResourceIndex(program, interface, name)
                found.append(gl.glGetProgramResourceName(program, interface, index, 20))
                found.append(gl.glGetProgramResourceiv(program, interface, index, 2, properties, 3))
        location = gl.glGetProgramResourceLocation(program, gl.GL_UNIFORM, b"glcGain")
        assert location == gl.glGetUniformLocation(program, "glcGain") >= 0
        index = gl.glGetProgramResourceLocationIndex(program, gl.GL_PROGRAM_OUTPUT, "normalize")
        return found, index, gl.glGetFragDataIndex(program, "normalize")

    compare(scene, apis=["core"], blank=True)
