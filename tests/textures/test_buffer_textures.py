"""Buffer textures, which ES 3.0 lacks."""

import ctypes

import numpy as np
import pytest
from OpenGL import GL as NATIVE

from glcompat import GL
from support import drivers
from support.from_c import c_for
from support.pictures import differing
from support.programs import run_python
from support.scenes import SIZE, compare, draw_native, outcome, use_program

TARGET = NATIVE.GL_TEXTURE_BUFFER
SIZES = {"8": "u1", "16": "u2", "16F": "f2", "32F": "f4", "8I": "i1", "16I": "i2", "32I": "i4"}
SIZES |= {"8UI": "u1", "16UI": "u2", "32UI": "u4"}
COVER = """#version 140
void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }"""
SHOW = """#version 140
uniform PREFIXsamplerBuffer values; uniform float gain = 1.0; out vec4 colour;
vec4 at(PREFIXsamplerBuffer source, int index) { return vec4(texelFetch(source, index % textureSize(source))); }
void main() { colour = abs(at(values, int(gl_FragCoord.y) * 96 + int(gl_FragCoord.x))) * gain; }"""
PULL = """#version 140
uniform samplerBuffer values; out vec4 pulled;
void main() { gl_Position = pulled = texelFetch(values, gl_VertexID) * vec4(2, 2, 0, 1) - vec4(1, 1, 0, 0); }"""
WHITE = "#version 140\nout vec4 colour; void main() { colour = vec4(1); }"


def noise(count, seed=0):
    return np.random.default_rng(seed).integers(0, 256, count, np.uint8)


def attach(gl, data, internal=NATIVE.GL_RGBA8):
    """Leaves both bound, and returns the buffer."""
    buffer = gl.glGenBuffers(1)
    gl.glBindBuffer(TARGET, buffer)
    gl.glBufferData(TARGET, data, gl.GL_DYNAMIC_DRAW)
    gl.glBindTexture(TARGET, gl.glGenTextures(1))
    gl.glTexBuffer(TARGET, internal, buffer)
    return buffer


def prepare(gl, prefix=""):
    gl.glBindVertexArray(gl.glGenVertexArrays(1))
    return use_program(gl, COVER, SHOW.replace("PREFIX", prefix))


def band(gl, number, height=8):
    gl.glEnable(gl.GL_SCISSOR_TEST)
    gl.glScissor(0, number * height, 96, height)
    gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)


@pytest.mark.parametrize("prefix", ["", "i", "u"])
def test_every_format(prefix):
    def scene(gl):
        program, number = prepare(gl, prefix), 0
        for size, element in SIZES.items():
            if prefix != ("u" if "UI" in size else "i" if "I" in size else ""):
                continue
            for count, channels in enumerate(("R", "RG", "RGB", "RGBA"), 1):
                if count != 3 or size.startswith("32"):
                    data = noise(2500 * count * 4, number).view(element)[: 2500 * count]
                    data = (noise(len(data)) / 255).astype(element) if "F" in size else data
                    attach(gl, data, getattr(gl, f"GL_{channels}{size}"))
                    gl.glUniform1f(gl.glGetUniformLocation(program, "gain"), 1 / data.max() if prefix else 1)
                    band(gl, number, 7)
                    number += 1

    compare(scene, shift=False)


def writes(gl):
    prepare(gl)
    buffer, other = attach(gl, noise(28)), gl.glGenBuffers(1)
    gl.glBindBuffer(gl.GL_COPY_WRITE_BUFFER, other)
    gl.glBufferData(gl.GL_COPY_WRITE_BUFFER, noise(64, 1), gl.GL_STATIC_DRAW)
    band(gl, 0)
    gl.glBufferSubData(TARGET, 4, noise(12, 2))
    band(gl, 1)
    gl.glBufferData(TARGET, noise(44, 3), gl.GL_DYNAMIC_DRAW)
    band(gl, 2)
    ctypes.memmove(gl.glMapBufferRange(TARGET, 8, 16, gl.GL_MAP_WRITE_BIT), noise(16, 4).tobytes(), 16)
    gl.glUnmapBuffer(TARGET)
    band(gl, 3)
    ctypes.memmove(gl.glMapBuffer(TARGET, gl.GL_WRITE_ONLY), noise(44, 5).tobytes(), 44)
    gl.glUnmapBuffer(TARGET)
    band(gl, 4)
    gl.glCopyBufferSubData(gl.GL_COPY_WRITE_BUFFER, TARGET, 0, 4, 32)
    band(gl, 5)
    gl.glBindBuffer(gl.GL_ARRAY_BUFFER, buffer)
    gl.glBufferSubData(gl.GL_ARRAY_BUFFER, 0, noise(20, 6))
    band(gl, 6)
    gl.glBindBuffer(gl.GL_PIXEL_PACK_BUFFER, buffer)
    gl.glReadPixels(0, 0, 5, 1, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, ctypes.c_void_p(8))
    gl.glBindBuffer(gl.GL_PIXEL_PACK_BUFFER, 0)
    band(gl, 7)
    gl.glTexBufferRange(TARGET, gl.GL_RG8, other, 16, 22)
    band(gl, 8)
    gl.glTexBuffer(TARGET, gl.GL_RGBA8, buffer)
    gl.glBufferSubData(TARGET, 0, noise(44, 7))
    read = gl.glGetBufferSubData(TARGET, 0, 44)
    gl.glDeleteBuffers(1, [buffer])
    band(gl, 9)
    return bytes(read), gl.glGetIntegerv(TARGET), gl.glGetIntegerv(gl.GL_COPY_WRITE_BUFFER) == other


@pytest.mark.parametrize("batch", [False, True])
def test_each_way_of_writing_to_the_buffer_shows(batch):
    compare(writes, shift=False, batch=batch)


def on_another_driver():
    with drivers.context(*SIZE) as target:
        writes(GL)
        return target.read()


def test_on_angle():
    assert not differing(drivers.call("angle", on_another_driver), draw_native(writes)[0], shift=False).any()


def test_from_c():
    def scene(gl):
        c, buffer, size = c_for(gl), gl.glGenBuffers(1), np.zeros(1, np.int32)
        prepare(gl)
        c.glBindBuffer(TARGET, buffer)
        c.glBufferData(TARGET, 28, noise(28), gl.GL_DYNAMIC_DRAW)
        c.glBindTexture(TARGET, 7)
        c.glTexBuffer(TARGET, gl.GL_RGBA8, buffer)
        band(gl, 0)
        c.glBufferSubData(TARGET, 4, 8, noise(8, 1))
        band(gl, 1)
        c.glGetBufferParameteriv(TARGET, gl.GL_BUFFER_SIZE, size)
        return size

    compare(scene, shift=False)


@pytest.mark.parametrize("mode", ["GL_POINTS", "GL_LINES", "GL_QUADS", "GL_TRIANGLES"])
def test_vertices_pulled_on_each_route(mode):
    def scene(gl):
        gl.glBindVertexArray(gl.glGenVertexArrays(1))
        gl.glUniform1i(gl.glGetUniformLocation(use_program(gl, PULL, WHITE), "values"), 3)
        gl.glActiveTexture(gl.GL_TEXTURE3)
        gl.glBindSampler(3, gl.glGenSamplers(1))  # its filters would make an ordinary texture incomplete
        places = (np.float32([(10, 10), (40, 10), (40, 30), (10, 30)]) + 0.5) / 96
        attach(gl, places, gl.GL_RG32F)
        gl.glPointSize(5)
        gl.glLineWidth(3)
        gl.glDrawArrays(getattr(gl, mode), 0, 4)
        gl.glBufferSubData(TARGET, 0, places + 0.5)
        gl.glDrawArrays(getattr(gl, mode), 0, 4)
        return gl.glGetIntegerv(gl.GL_TEXTURE_BINDING_2D)

    compare(scene)


def test_old_shaders_structures_and_reading_out_of_range():
    def scene(gl):
        fragment = """#version 140
        struct Source { float gain; samplerBuffer texels[2]; }; uniform Source source; out vec4 colour;
        void main() { colour = texelFetch(source.texels[1], int(gl_FragCoord.x) / 8 - 2); }"""
        program = use_program(gl, "#version 140\nin vec4 p; void main() { gl_Position = p; }", fragment)
        gl.glUniform1i(gl.glGetUniformLocation(program, "source.texels[1]"), 2)
        gl.glActiveTexture(gl.GL_TEXTURE2)
        attach(gl, noise(24))
        gl.glRectf(-1, -1, 1, 0)
        fragment = """#version 120
        #extension GL_EXT_gpu_shader4 : require
        uniform samplerBuffer texels;
        void main() { gl_FragColor = texelFetchBuffer(texels, int(gl_FragCoord.x) % textureSizeBuffer(texels)); }"""
        gl.glUniform1i(gl.glGetUniformLocation(use_program(gl, None, fragment), "texels"), 2)
        gl.glRectf(-1, 0, 1, 1)

    compare(scene, shift=False)


def test_transform_feedback_from_one_into_another():
    def scene(gl):
        gl.glBindVertexArray(gl.glGenVertexArrays(1))
        program = use_program(gl, PULL)
        gl.glTransformFeedbackVaryings(program, 1, names("pulled"), gl.GL_INTERLEAVED_ATTRIBS)
        gl.glLinkProgram(program)
        source, result = (attach(gl, noise(12, seed) / np.float32(255), gl.GL_RGBA32F) for seed in (0, 1))
        gl.glEnable(gl.GL_RASTERIZER_DISCARD)
        for _ in range(3):
            source, result = result, source
            gl.glTexBuffer(TARGET, gl.GL_RGBA32F, source)
            gl.glBindBufferBase(gl.GL_TRANSFORM_FEEDBACK_BUFFER, 0, result)
            gl.glBeginTransformFeedback(gl.GL_POINTS)
            gl.glDrawArrays(gl.GL_POINTS, 0, 3)
            gl.glEndTransformFeedback()
        return gl.glGetBufferSubData(gl.GL_TRANSFORM_FEEDBACK_BUFFER, 0, 48).view(np.float32)

    def names(name):
        return ctypes.cast((ctypes.c_char_p * 1)(name.encode()), ctypes.POINTER(ctypes.POINTER(ctypes.c_char)))

    compare(scene, blank=True)


def test_queries_and_errors():
    def integer(gl, name):
        gl.glGetIntegerv(name, answer := np.zeros(4, np.int32))
        return int(answer[0])

    def scene(gl):
        gl.glBindBuffer(TARGET, 77)
        gl.glBufferData(TARGET, noise(70), gl.GL_STATIC_DRAW)
        gl.glBindTexture(TARGET, 9)
        gl.glTexBufferRange(TARGET, gl.GL_RG16UI, 77, 16, 40)
        levels = "WIDTH HEIGHT INTERNAL_FORMAT GREEN_SIZE BLUE_SIZE RED_TYPE BUFFER_OFFSET BUFFER_SIZE"
        states = "BUFFER BINDING_BUFFER BUFFER_DATA_STORE_BINDING BINDING_2D"
        return {
            "levels": [
                gl.glGetTexLevelParameteriv(TARGET, 0, getattr(gl, f"GL_TEXTURE_{it}")) for it in levels.split()
            ],
            "states": [integer(gl, getattr(gl, f"GL_TEXTURE_{it}")) for it in states.split()],
            "size": gl.glGetBufferParameteriv(TARGET, gl.GL_BUFFER_SIZE),
            "limit": integer(gl, gl.GL_MAX_TEXTURE_BUFFER_SIZE) >= 65536,
            "errors": [
                outcome(gl.glTexBuffer, gl.GL_TEXTURE_2D, gl.GL_R8, 77),
                outcome(gl.glTexBuffer, TARGET, gl.GL_RGB8, 77),
                outcome(gl.glTexBuffer, TARGET, gl.GL_R8, 78),
                outcome(gl.glTexBufferRange, TARGET, gl.GL_R8, 77, 64, 7),
                outcome(gl.glTexBufferRange, TARGET, gl.GL_R8, 77, 1, 7),
                outcome(gl.glTexParameteri, TARGET, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR),
                outcome(gl.glGenerateMipmap, TARGET),
                outcome(gl.glBindTexture, gl.GL_TEXTURE_2D, 9),
                outcome(gl.glBufferSubData, TARGET, 68, noise(4)),
            ],
        }

    compare(scene, blank=True)


FOR_A_LATER_ES = """
import os
os.environ["MESA_GLES_VERSION_OVERRIDE"] = "3.2"
import glcompat
from glcompat.GL import *

VERTEX = "void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }"
FRAGMENT = "uniform highp samplerBuffer s; out highp vec4 c; void main() { c = texelFetch(s, 0); }"
with glcompat.headless(4, 4, "es") as target:
    glBindBuffer(GL_TEXTURE_BUFFER, buffer := glGenBuffers(1))
    glBufferData(GL_TEXTURE_BUFFER, bytes([1, 2, 3, 4]), GL_STATIC_DRAW)
    for name in (1, 2):
        glBindTexture(GL_TEXTURE_BUFFER, name)
        glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, buffer if name == 1 else 0)
    glBindTexture(GL_TEXTURE_BUFFER, 1)
    glBindVertexArray(glGenVertexArrays(1))
    for version in ("320 es", "330"):
        program = glCreateProgram()
        for kind, source in (
            (GL_VERTEX_SHADER, VERTEX),
            (GL_FRAGMENT_SHADER, FRAGMENT),
        ):
            glShaderSource(shader := glCreateShader(kind), f"#version {version}\\n{source}")
            glCompileShader(shader)
            glAttachShader(program, shader)
        glLinkProgram(program)
        glUseProgram(program)
        glClear(GL_COLOR_BUFFER_BIT)
        glDrawArrays(GL_TRIANGLES, 0, 3)
        print(*target.read()[0, 0], end=" ")
"""


def test_shaders_for_es_3_2_and_for_the_desktop_read_the_same_texture():
    assert run_python(FOR_A_LATER_ES) == "1 2 3 4 1 2 3 4"
