"""ARB_shading_language_420pack, which textbooks' shaders require whether they use it or not."""

import numpy as np
import pytest
from OpenGL.GL import *

from support.scenes import compare, use_program

HEADS = [
    "#version 420\n",
    *(f"#version {it}\n#extension GL_ARB_shading_language_420pack: require\n" for it in (140, 330)),
]
VERTEX = "in vec4 place; void main() { gl_Position = place; }"
FRAGMENT = """
layout(binding = 1) uniform sampler2D images[2];
layout(std140, binding = 3) uniform Tint { vec4 tint; };
out vec4 color;
float one() { return 1; }
void main() {
    const vec2 at = {0.5, one()};
    color = (texture(images[0], at) + texture(images[1], at.x.xx)) * tint * at.length() / mat3(1).length();
}"""


@pytest.mark.parametrize("head", HEADS, ids=["420", "140", "330"])
def test_bindings_and_syntax(head):
    def scene(gl):
        for unit, texel in enumerate(np.eye(3, dtype="f")):
            gl.glActiveTexture(GL_TEXTURE0 + unit)
            gl.glBindTexture(GL_TEXTURE_2D, gl.glGenTextures(1))
            gl.glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_FLOAT, texel)
        gl.glBindBufferBase(GL_UNIFORM_BUFFER, 3, gl.glGenBuffers(1))
        gl.glBufferData(GL_UNIFORM_BUFFER, np.float32([1, 0.75, 0.5, 1]), GL_STATIC_DRAW)
        use_program(gl, head + VERTEX, head + FRAGMENT)
        gl.glRectf(-0.5, -0.5, 0.5, 0.5)

    compare(scene)
