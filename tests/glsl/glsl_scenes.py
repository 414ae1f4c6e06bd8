"""What the shader tests' scenes have in common. Each function takes the GL module first."""

import numpy as np

CORNERS = np.array([(-0.9, -0.8), (0.8, -0.9), (0.9, 0.8), (-0.8, 0.9)], np.float32)
COLORS = np.array([(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0)], np.float32)

MODERN_VERTEX = """#version 330 core
layout(location = 0) in vec2 place; layout(location = 1) in vec3 colour;
uniform vec2 stretch = vec2(1), shift; out vec3 shade;
void main() { shade = colour; gl_Position = vec4(place * stretch + shift, 0, 1); }"""
MODERN_FRAGMENT = """#version 330 core
in vec3 shade; out vec4 result; uniform float gain = 1;
void main() { result = vec4(shade * gain, 1); }"""


def compiled(gl, kind, source):
    shader = gl.glCreateShader(kind)
    gl.glShaderSource(shader, source)
    gl.glCompileShader(shader)
    return shader


def build(gl, vertex, fragment, before_link=None, geometry=None):
    """A linked program, in use. Each stage is None, one source or a list of them."""
    program = gl.glCreateProgram()
    stages = {gl.GL_VERTEX_SHADER: vertex, gl.GL_FRAGMENT_SHADER: fragment, gl.GL_GEOMETRY_SHADER: geometry}
    for kind, sources in stages.items():
        for source in [sources] if isinstance(sources, str) else sources or []:
            shader = compiled(gl, kind, source)
            assert gl.glGetShaderiv(shader, gl.GL_COMPILE_STATUS), gl.glGetShaderInfoLog(shader)
            gl.glAttachShader(program, shader)
            gl.glDeleteShader(shader)
    if before_link:
        before_link(program)
    gl.glLinkProgram(program)
    assert gl.glGetProgramiv(program, gl.GL_LINK_STATUS), gl.glGetProgramInfoLog(program)
    gl.glUseProgram(program)
    return program


def buffer(gl, data, target=None):
    name = gl.glGenBuffers(1)
    gl.glBindBuffer(target or gl.GL_ARRAY_BUFFER, name)
    gl.glBufferData(target or gl.GL_ARRAY_BUFFER, np.ascontiguousarray(data), gl.GL_STATIC_DRAW)
    return name


def feed(gl, *columns, source="vertex array object"):
    """Point attributes 0, 1... at float32 arrays, held in a "vertex array object", in "buffers" or in "memory"."""
    if source == "vertex array object":
        gl.glBindVertexArray(gl.glGenVertexArrays(1))
    for index, column in enumerate(columns):
        if source != "memory":
            buffer(gl, column)
        gl.glVertexAttribPointer(index, column.shape[1], gl.GL_FLOAT, False, 0, column if source == "memory" else None)
        gl.glEnableVertexAttribArray(index)


def quad(gl, mode=None, corners=CORNERS):
    gl.glBegin(gl.GL_TRIANGLE_FAN if mode is None else mode)
    for (x, y), color in zip(corners, COLORS, strict=False):
        gl.glColor3fv(color)
        gl.glNormal3f(x / 2, y / 2, 0.7)
        gl.glTexCoord2f(x / 2 + 0.5, y / 2 + 0.5)
        gl.glVertex2f(x, y)
    gl.glEnd()


def texture(gl):
    gl.glBindTexture(gl.GL_TEXTURE_2D, gl.glGenTextures(1))
    texels = np.random.default_rng(1).integers(0, 256, (4, 4, 4), np.uint8)
    gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGBA, 4, 4, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, texels)
    for name in (gl.GL_TEXTURE_MIN_FILTER, gl.GL_TEXTURE_MAG_FILTER):
        gl.glTexParameteri(gl.GL_TEXTURE_2D, name, gl.GL_NEAREST)
