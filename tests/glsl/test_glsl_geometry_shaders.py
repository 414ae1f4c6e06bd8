"""Desktop programs with a geometry shader, on core and on the versions of ES that have that stage."""

import ctypes
import warnings

import numpy as np
import pytest
from glsl_scenes import COLORS, CORNERS, MODERN_FRAGMENT, MODERN_VERTEX, buffer, build, compiled, feed, texture

import glcompat
from glcompat import GL, oracle
from support import drivers
from support.pictures import differing
from support.scenes import SIZE, assert_same, draw, draw_native

DRIVERS = ["llvmpipe", *drivers.LATER_ES]
SHADE = "#version 150\nin vec3 tint; out vec4 result; void main() { result = vec4(tint, 1); }"
FAN = "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;"


def passing(declarations="", each="", layouts=FAN):
    return f"""#version 330
{layouts} in vec3 shade[]; out vec3 tint; {declarations}
void main() {{
    for (int i = 0; i < gl_in.length(); i++) {{
        tint = shade[i]; gl_Position = gl_in[i].gl_Position; {each} EmitVertex();
    }}
    EndPrimitive();
}}"""


def fan(gl, geometry, vertex=MODERN_VERTEX, fragment=SHADE, mode=None, before_link=None):
    program = build(gl, vertex, fragment, before_link, geometry)
    feed(gl, CORNERS, COLORS)
    gl.glDrawArrays(gl.GL_TRIANGLE_FAN if mode is None else mode, 0, 4)
    return program


def desktop_habits(gl):
    geometry = passing(
        "uniform float sample = 0.5, buffer; float fma(float a, float b, float c) { return a * b - c; }",
        "gl_Position.xy *= fma(sample, 3, buffer + 1); tint.b = gl_PrimitiveIDIn * 0.5 + shade.length() / 12.0;",
    )
    program = fan(gl, geometry, fragment="#version 150\nin vec3 tint; void main() { gl_FragColor = vec4(tint, 1); }")
    gl.glUniform1f(gl.glGetUniformLocation(program, "buffer"), 0.25)
    gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)
    names = ("INPUT_TYPE", "OUTPUT_TYPE", "VERTICES_OUT")
    values = np.zeros((3, 1), np.int32)
    for name, value in zip(names, values, strict=True):
        gl.glGetProgramiv(program, getattr(gl, f"GL_GEOMETRY_{name}"), value)
    return values, sorted(gl.glGetActiveUniform(program, index)[0] for index in range(4))


def blocks(gl):
    members = "{ vec3 tint; flat int step; float distance[2]; mat2 turn; }"
    vertex = f"""#version 330
layout(location = 0) in vec2 place; layout(location = 1) in vec3 colour; out Data {members};
out gl_PerVertex {{ vec4 gl_Position; float gl_PointSize; }};
void main() {{
    tint = colour; step = 2; distance = float[](0.1, 0.2); turn = mat2(0, 0.8, -0.8, 0);
    gl_Position = vec4(place, 0, 1); gl_PointSize = 0.75;
}}"""
    geometry = f"""#version 330
in gl_PerVertex {{ vec4 gl_Position; float gl_PointSize; }} gl_in[]; {FAN}
in Data {members} given[]; out Data {members} made;
void main() {{
    for (int i = 0; i < 3; i++) {{
        made.tint = given[i].tint * gl_in[i].gl_PointSize; made.step = given[i].step + 1;
        made.distance = given[2 - i].distance; made.turn = given[i].turn;
        gl_Position = vec4(given[i].turn * gl_in[i].gl_Position.xy, 0, 1); EmitVertex();
    }}
}}"""
    fragment = f"""#version 330
in Data {members} it; void main() {{ gl_FragColor = vec4(it.tint * it.turn[0].y + it.distance[1] / it.step, 1); }}"""
    fan(gl, geometry, vertex, fragment)


def locations(gl):
    vertex = MODERN_VERTEX.replace("330", "410").replace("out vec3 shade", "layout(location = 2) out vec3 shade")
    geometry = passing().replace("330", "410").replace("shade", "given").replace("tint", "made")
    geometry = geometry.replace("in vec3", "layout(location = 2) in vec3")
    fragment = SHADE.replace("150", "410").replace("in vec3", "layout(location = 2) in vec3")
    fan(gl, geometry.replace("out vec3", "layout(location = 2) out vec3"), vertex, fragment)


def interpolation(gl):
    geometry = passing("noperspective out float even; flat out float one;", "gl_Position *= 1 + i; even = one = i;")
    fragment = """#version 330
in vec3 tint; noperspective in float even; flat in float one; out vec4 result;
void main() { result = vec4(tint.r, even / 2, one / 4, 1); }"""
    fan(gl, geometry, fragment=fragment)


def adjacency(gl):
    layouts = "layout(lines_adjacency) in; layout(triangle_strip, max_vertices = 4) out;"
    fan(gl, passing(layouts=layouts), mode=gl.GL_LINES_ADJACENCY)


def invocations(gl):
    layouts = "#extension GL_ARB_gpu_shader5 : require\nlayout(invocations = 2) in;" + FAN
    fan(gl, passing("", "gl_Position.x = gl_Position.x / 2 + gl_InvocationID - 0.5;", layouts))


def several_objects(gl):
    helper = """#version 330
layout(triangles) in; in vec3 shade[]; out vec3 tint;
void corner(int i) { tint = shade[i].bgr; gl_Position = gl_in[i].gl_Position; EmitVertex(); }"""
    fan(gl, [helper, f"#version 330\n{FAN} void corner(int i); void main() {{ corner(0); corner(1); corner(2); }}"])


def textured(gl):
    texture(gl)
    fan(gl, passing("uniform sampler2D map;", "tint = texture(map, shade[i].rg * 0.5 + 0.1).rgb;"))


def samplers_that_es_lacks(gl):
    gl.glBindTexture(gl.GL_TEXTURE_1D, gl.glGenTextures(1))
    gl.glTexImage1D(gl.GL_TEXTURE_1D, 0, gl.GL_RGB8, 4, 0, gl.GL_RGB, gl.GL_FLOAT, COLORS)
    gl.glTexParameteri(gl.GL_TEXTURE_1D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR)
    gl.glActiveTexture(gl.GL_TEXTURE1)
    gl.glBindTexture(gl.GL_TEXTURE_BUFFER, gl.glGenTextures(1))
    gl.glTexBuffer(gl.GL_TEXTURE_BUFFER, gl.GL_R32F, buffer(gl, np.float32([0.25, 0.5, 1]), gl.GL_TEXTURE_BUFFER))
    geometry = passing("uniform samplerBuffer places;", "tint.r = texelFetch(places, i).r;")
    fragment = SHADE.replace("vec4(tint, 1)", "texture(ramp, tint.r)").replace("in ", "uniform sampler1D ramp; in ", 1)
    program = build(gl, MODERN_VERTEX, fragment, geometry=geometry)
    gl.glUniform1i(gl.glGetUniformLocation(program, "places"), 1)
    feed(gl, CORNERS, COLORS)
    gl.glDrawArrays(gl.GL_TRIANGLE_FAN, 0, 4)


def point_sizes(gl):
    gl.glEnable(gl.GL_PROGRAM_POINT_SIZE)
    layouts = "layout(points) in; layout(points, max_vertices = 1) out;"
    fan(gl, passing("", "gl_PointSize = 4 + 2 * gl_PrimitiveIDIn;", layouts), mode=gl.GL_POINTS)


def point_size_of_the_state(gl):
    gl.glPointSize(6)
    fan(gl, passing(layouts="layout(points) in; layout(points, max_vertices = 1) out;"), mode=gl.GL_POINTS)


def clip_distances(gl):
    gl.glEnable(gl.GL_CLIP_DISTANCE1)
    vertex = MODERN_VERTEX.replace("shade = colour;", "shade = colour; gl_ClipDistance[0] = place.x + place.y / 3;")
    fan(gl, passing("", "gl_ClipDistance[0] = -1; gl_ClipDistance[1] = gl_in[i].gl_ClipDistance[0];"), vertex)


def primitive_numbers(gl):
    fragment = SHADE.replace("vec4(tint, 1)", "vec4(tint.rg, gl_PrimitiveID * 0.25, 1)")
    fan(gl, passing("", "gl_PrimitiveID = 3 - 2 * gl_PrimitiveIDIn;"), fragment=fragment)


def layers(gl):
    name, target = gl.glGenTextures(1), gl.GL_TEXTURE_2D_ARRAY
    gl.glBindTexture(target, name)
    gl.glTexImage3D(target, 0, gl.GL_RGBA8, *SIZE, 2, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, None)
    gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, gl.glGenFramebuffers(1))
    gl.glFramebufferTexture(gl.GL_FRAMEBUFFER, gl.GL_COLOR_ATTACHMENT0, name, 0)
    gl.glClear(gl.GL_COLOR_BUFFER_BIT)
    fan(gl, passing("", "gl_Layer = gl_PrimitiveIDIn;"))
    gl.glFramebufferTextureLayer(gl.GL_FRAMEBUFFER, gl.GL_COLOR_ATTACHMENT0, name, 0, 1)
    gl.glBindFramebuffer(gl.GL_DRAW_FRAMEBUFFER, 0)
    gl.glBlitFramebuffer(0, 0, *SIZE, 0, 0, *SIZE, gl.GL_COLOR_BUFFER_BIT, gl.GL_NEAREST)
    gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, 0)


def feedback(gl):
    names = ctypes.cast((ctypes.c_char_p * 2)(b"tint", b"More.pair"), ctypes.POINTER(ctypes.POINTER(ctypes.c_char)))
    geometry = passing("out More { vec2 pair; } more;", "more.pair = vec2(i, 7);")
    fan(gl, geometry, before_link=lambda it: gl.glTransformFeedbackVaryings(it, 2, names, gl.GL_INTERLEAVED_ATTRIBS))
    target = gl.GL_TRANSFORM_FEEDBACK_BUFFER
    gl.glBindBufferBase(target, 0, buffer(gl, np.zeros(15, np.float32), target))
    gl.glBeginTransformFeedback(gl.GL_TRIANGLES)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "glcompat: .* transform feedback is active")
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)
    gl.glEndTransformFeedback()
    return ctypes.string_at(gl.glMapBufferRange(target, 0, 60, gl.GL_MAP_READ_BIT), 60)


def depth_alone(gl):
    gl.glEnable(gl.GL_DEPTH_TEST)
    gl.glColorMask(False, False, False, False)
    fan(gl, passing("", "gl_Position.xy *= 0.5; gl_Position.z = -0.5;"), fragment=None)
    gl.glColorMask(True, True, True, True)
    fan(gl, None, fragment=MODERN_FRAGMENT)


def mistakes(gl):
    """Whether each compiles, and then links."""
    fan(gl, passing())
    results = []
    for vertex, geometry in [
        (MODERN_VERTEX, passing().replace("shade[]", "shade[2]")),
        (MODERN_VERTEX, passing("in float single;")),
        (MODERN_VERTEX, passing("", "gl_in[i].gl_Position.x = 0;")),
        (MODERN_VERTEX, passing("in float unwritten[];", "tint.r = unwritten[i];")),
        (MODERN_VERTEX, passing(layouts="layout(triangles) in;")),
        (MODERN_VERTEX.replace("out vec3 shade", "out vec2 shade").replace("= colour", "= place"), passing()),
        (None, passing()),
    ]:
        program, shader = gl.glCreateProgram(), compiled(gl, gl.GL_GEOMETRY_SHADER, geometry)
        others = [compiled(gl, gl.GL_VERTEX_SHADER, vertex)] if vertex else []
        for other in [shader, compiled(gl, gl.GL_FRAGMENT_SHADER, SHADE), *others]:
            gl.glAttachShader(program, other)
        gl.glLinkProgram(program)
        results.append((gl.glGetShaderiv(shader, gl.GL_COMPILE_STATUS), gl.glGetProgramiv(program, gl.GL_LINK_STATUS)))
    return results


def staged(gl, scene, stippled):
    """Stipple sends triangles by the recorded route."""
    gl.glPolygonStipple(bytes([0xF0] * 128))
    (gl.glEnable if stippled else gl.glDisable)(gl.GL_POLYGON_STIPPLE)
    return scene(gl)


def on_driver(scene, stippled=False):
    with drivers.context(*SIZE) as target:
        result = staged(GL, scene, stippled)
        return target.read(), result


def assert_native(driver, scene, stippled=False):
    expected, expected_result = draw_native(lambda gl: staged(gl, scene, stippled))
    picture, result = drivers.call(driver, on_driver, scene, stippled)
    assert expected[:, :, :3].any()
    assert_same(result, expected_result)
    assert not differing(picture, expected).any()


@pytest.mark.parametrize("driver", DRIVERS)
@pytest.mark.parametrize("stippled", [False, True])
@pytest.mark.parametrize(
    "scene",
    [
        desktop_habits,
        blocks,
        interpolation,
        adjacency,
        invocations,
        several_objects,
        textured,
        clip_distances,
        samplers_that_es_lacks,
    ],
)
def test_by_the_direct_and_recorded_routes(driver, scene, stippled):
    assert_native(driver, scene, stippled)


@pytest.mark.parametrize("driver", DRIVERS)
@pytest.mark.parametrize(
    "scene",
    [locations, point_sizes, point_size_of_the_state, primitive_numbers, layers, feedback, depth_alone, mistakes],
)
def test_as_native(driver, scene):
    assert_native(driver, scene)


def dashes(gl):
    gl.glLineWidth(3)
    gl.glLineStipple(1, 0x0F3F)
    gl.glEnable(gl.GL_LINE_STIPPLE)
    fan(gl, passing("", "tint = vec3(1);", FAN.replace("triangle_strip", "line_strip")), mode=gl.GL_TRIANGLES)


@pytest.mark.parametrize("driver", DRIVERS)
def test_dashes_are_the_oracles(driver):
    expected = oracle.lines((CORNERS[:3] + 1) * 48, SIZE, mode="strip", width=3, pattern=0x0F3F)
    assert np.array_equal(drivers.call(driver, on_driver, dashes)[0][:, :, 0] > 0, expected)


def test_es_3_0_says_what_it_lacks():
    with pytest.raises(glcompat.Unsupported, match=r"geometry shader needs .* this is OpenGL ES 3\.0"):
        draw(lambda gl: gl.glCreateShader(gl.GL_GEOMETRY_SHADER), "es")
