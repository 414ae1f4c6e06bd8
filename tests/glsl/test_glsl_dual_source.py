"""A fragment shader's second output for the blender, whose names translation may change."""

import pytest
from glsl_scenes import COLORS, CORNERS, MODERN_VERTEX, build, feed

import glcompat
from support import drivers
from support.scenes import compare, draw, outcome

FRAGMENT = """#version %s
in vec3 shade; %s out vec4 normalize; %s out vec4 mix;
void main() { mix = vec4(shade, 1); normalize = vec4(0.75, 0.5, 0.25, 1); }"""
SOURCES = {
    "translated": FRAGMENT % ("130", "", ""),
    "modern": FRAGMENT % ("330", "", ""),
    "in the source": FRAGMENT % ("330", "layout(location = 0, index = 1)", "layout(location = 0, index = 0)"),
}


@pytest.mark.parametrize("route", ["direct", "variant", "mesh"])
@pytest.mark.parametrize("source", SOURCES)
def test_the_second_source_reaches_the_blender(source, route):
    def scene(gl):
        def bind(program):
            gl.glBindFragDataLocationIndexed(program, 0, source != "in the source", "normalize")
            gl.glBindFragDataLocationIndexed(program, 0, source == "in the source", "mix")

        program = build(gl, MODERN_VERTEX, SOURCES[source], bind)
        gl.glEnable(gl.GL_BLEND)
        gl.glBlendFunc(gl.GL_SRC1_COLOR, gl.GL_ZERO)
        if route == "variant":
            gl.glPolygonStipple(bytes([0xF0] * 128))
            gl.glEnable(gl.GL_POLYGON_STIPPLE)
        feed(gl, CORNERS, COLORS, source="memory" if route == "mesh" else "buffers")
        gl.glDrawArrays(gl.GL_TRIANGLE_FAN, 0, 4)
        return [gl.glGetFragDataLocation(program, name) for name in ("mix", "normalize")]

    compare(scene)


def test_a_later_binding_replaces_the_index_and_mistakes_are_errors():
    def scene(gl):
        def bind(program):
            gl.glBindFragDataLocationIndexed(program, 0, 1, "normalize")
            gl.glBindFragDataLocation(program, 0, "normalize")
            gl.glBindFragDataLocationIndexed(program, 3, 0, "mix")

        program = build(gl, MODERN_VERTEX, SOURCES["translated"], bind)
        mistakes = [(0, 2, "mix"), (7, 1, "mix"), (99, 0, "mix"), (0, 0, "gl_FragColor")]
        errors = [outcome(gl.glBindFragDataLocationIndexed, program, *it) for it in mistakes]
        return errors, [gl.glGetFragDataLocation(program, name) for name in ("mix", "normalize")]

    compare(scene, blank=True)


def test_a_driver_without_it_says_so(monkeypatch):
    drivers.take_away(monkeypatch, "dual_source")
    with pytest.raises(glcompat.Unsupported, match="GL_EXT_blend_func_extended"):
        draw(lambda gl: gl.glBindFragDataLocationIndexed(gl.glCreateProgram(), 0, 1, "mix"), "es")
