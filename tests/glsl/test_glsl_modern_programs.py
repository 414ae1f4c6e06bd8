"""Programs that have been ported to core, and miss only stipple, width and the like."""

import ctypes

import numpy as np
import pytest
from glsl_scenes import COLORS, CORNERS, MODERN_FRAGMENT, MODERN_VERTEX, buffer, build, feed, quad

import glcompat
from glcompat import GL, oracle
from glcompat import _errors as errors
from glcompat._context import current
from support.scenes import APIS, SIZE, compare, draw

SOURCES = ["vertex array object", "buffers", "memory"]
MODES = {"lines": GL.GL_LINES, "strip": GL.GL_LINE_STRIP, "loop": GL.GL_LINE_LOOP}


def in_pixels(gl, size=SIZE):
    program = build(gl, MODERN_VERTEX, MODERN_FRAGMENT)
    gl.glUniform2f(gl.glGetUniformLocation(program, "stretch"), 2 / size[0], 2 / size[1])
    gl.glUniform2f(gl.glGetUniformLocation(program, "shift"), -1, -1)
    gl.glVertexAttrib3f(1, 1, 1, 1)


@pytest.mark.parametrize("api", APIS)
@pytest.mark.parametrize("source", [*SOURCES, "legacy shader"])
def test_lines_are_the_oracles(api, source):
    rng = np.random.default_rng(5)
    with glcompat.headless(*SIZE, api) as target:
        if source == "legacy shader":
            build(GL, "void main() { gl_FrontColor = gl_Color; gl_Position = ftransform(); }", None)
            GL.glOrtho(0, SIZE[0], 0, SIZE[1], -1, 1)
        else:
            in_pixels(GL)
        GL.glEnable(GL.GL_LINE_STIPPLE)
        for case in range(18):
            points = (rng.integers(-40, 440, (8, 2)) / 4).astype(np.float32)
            mode, smooth = list(MODES)[case % 3], case >= 15
            style = {"width": rng.choice([1, 2, 3.5, 7]), "factor": int(rng.integers(1, 4)), "pattern": 0x3F47}
            GL.glClear(GL.GL_COLOR_BUFFER_BIT)
            GL.glLineWidth(style["width"])
            GL.glLineStipple(style["factor"], style["pattern"])
            if smooth:
                points, mode = points[:2], "lines"
                GL.glEnable(GL.GL_LINE_SMOOTH)
            if source == "legacy shader":
                GL.glBegin(MODES[mode])
                for point in points:
                    GL.glVertex2fv(point)
                GL.glEnd()
            else:
                feed(GL, points, source=source)
                GL.glDrawArrays(MODES[mode], 0, len(points))
            picture = target.read()
            if smooth:
                coverage = oracle.smooth_lines(points.tolist(), SIZE, mode=mode, **style)
                assert np.abs(picture[:, :, 3] * (picture[:, :, 0] > 0) - 255 * coverage).max() <= 2
            else:
                assert np.array_equal(picture[:, :, 0] > 0, oracle.lines(points.tolist(), SIZE, mode=mode, **style))


@pytest.mark.parametrize("api", APIS)
@pytest.mark.parametrize("source", SOURCES)
def test_polygon_stipple_is_the_oracles(api, source):
    mask = np.random.default_rng(2).bytes(128)

    def scene(gl):
        in_pixels(gl)
        feed(gl, np.array([(0, 0), (200, 0), (0, 200)], np.float32), source=source)
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT)
        gl.glPolygonStipple(mask)
        gl.glEnable(gl.GL_POLYGON_STIPPLE)
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)

    assert np.array_equal(draw(scene, api)[0][:, :, 0] > 0, oracle.polygon_stipple(mask, SIZE))


def _outline(gl):
    gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_LINE)
    gl.glLineWidth(3)


def _alpha_test(gl):
    gl.glEnable(gl.GL_ALPHA_TEST)
    gl.glAlphaFunc(gl.GL_LESS, 0.5)


def _listed_width(gl):
    gl.glCallList(1)


# Each changes the state after a plain draw has found the direct route.
STATES = {
    "plain": ("TRIANGLE_FAN", lambda gl: None),
    "quads": ("QUADS", lambda gl: None),
    "outline": ("QUADS", _outline),
    "alpha test": ("TRIANGLE_FAN", _alpha_test),
    "clip distance": ("TRIANGLE_FAN", lambda gl: gl.glEnable(gl.GL_CLIP_DISTANCE0)),
    "points": ("POINTS", lambda gl: gl.glPointSize(9)),
    "wide lines": ("LINES", lambda gl: gl.glLineWidth(7)),
    "width from a list": ("LINES", _listed_width),
}


@pytest.mark.parametrize("name", STATES)
def test_state_applies(name):
    mode, change = STATES[name]

    def scene(gl):
        gl.glNewList(1, gl.GL_COMPILE)
        gl.glLineWidth(9)
        gl.glEndList()
        # Mesa clips by a distance that is written, even with its plane disabled.
        vertex = MODERN_VERTEX[:-1] + "gl_ClipDistance[0] = place.x; }" if name == "clip distance" else MODERN_VERTEX
        program = build(gl, vertex, MODERN_FRAGMENT.replace("gain, 1)", "gain, shade.r)"))
        # Shading that is the same along either diagonal, since GL does not say how a quad is split.
        feed(gl, CORNERS * np.float32(0.8), CORNERS[:, (0, 1, 1)] * np.float32(0.4) + np.float32(0.6))
        buffer(gl, np.arange(4, dtype=np.uint16), gl.GL_ELEMENT_ARRAY_BUFFER)
        gl.glDrawElements(gl.GL_TRIANGLES, 3, gl.GL_UNSIGNED_SHORT, None)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT)
        change(gl)
        gl.glUniform1f(gl.glGetUniformLocation(program, "gain"), 0.75)
        gl.glDrawElements(getattr(gl, f"GL_{mode}"), 4, gl.GL_UNSIGNED_SHORT, ctypes.c_void_p(0))
        return gl.glGetIntegerv(gl.GL_CURRENT_PROGRAM) == program, gl.glGetIntegerv(gl.GL_VERTEX_ARRAY_BINDING) > 0

    compare(scene)


INSTANCED = """#version 330
layout(location = 1) in vec3 colour; layout(location = 2) in int lift;
layout(std140) uniform Frame { vec4 scale; }; flat out vec3 shade;
void main() {
    shade = colour;
    gl_Position = vec4(vec2(gl_VertexID - 2, gl_InstanceID * 2 - 3 + lift * (gl_VertexID % 3 / 2)) * scale.xy, 0, 1);
}"""


@pytest.mark.parametrize("mode", ["LINES", "TRIANGLES"])
@pytest.mark.parametrize("indexed", [False, True])
def test_instances_vertex_numbers_integer_attributes_and_uniform_blocks(mode, indexed):
    def scene(gl):
        program = build(gl, INSTANCED, MODERN_FRAGMENT.replace("in vec3", "flat in vec3"))
        gl.glUniformBlockBinding(program, gl.glGetUniformBlockIndex(program, "Frame"), 3)
        scale = buffer(gl, np.array([0.25, 0.22, 0, 0], np.float32), gl.GL_UNIFORM_BUFFER)
        gl.glBindBufferBase(gl.GL_UNIFORM_BUFFER, 3, scale)
        feed(gl, COLORS, COLORS)
        gl.glDisableVertexAttribArray(0)
        gl.glVertexAttribDivisor(1, 1)
        buffer(gl, np.array([1, -1], np.int16))
        gl.glVertexAttribIPointer(2, 1, gl.GL_SHORT, 0, None)
        gl.glEnableVertexAttribArray(2)
        gl.glVertexAttribDivisor(2, 2)
        gl.glLineWidth(5)
        gl.glEnable(gl.GL_POLYGON_STIPPLE)
        gl.glPolygonStipple(bytes([0xFC] * 128))
        if indexed:
            buffer(gl, np.array([1, 3, 5, 4], np.uint8), gl.GL_ELEMENT_ARRAY_BUFFER)
            gl.glDrawElementsInstanced(getattr(gl, f"GL_{mode}"), 4, gl.GL_UNSIGNED_BYTE, None, 4)
        else:
            gl.glDrawArraysInstanced(getattr(gl, f"GL_{mode}"), 1, 4, 4)

    compare(scene)


def test_modern_and_legacy_drawing_mix_in_one_frame():
    def scene(gl):
        program = build(gl, MODERN_VERTEX, MODERN_FRAGMENT)
        feed(gl, CORNERS * np.float32(0.4), COLORS)
        for step in range(3):
            gl.glUseProgram(program)
            gl.glUniform2f(gl.glGetUniformLocation(program, "shift"), step / 2 - 0.5, 0.2)
            gl.glDrawArrays(gl.GL_TRIANGLE_FAN, 0, 4)
            gl.glUseProgram(0)
            quad(gl, corners=CORNERS * 0.3 + (step / 2 - 0.3, -0.2))

    compare(scene)


def test_a_buffer_rewritten_between_wide_draws():
    def scene(gl):
        build(gl, MODERN_VERTEX, MODERN_FRAGMENT)
        feed(gl, CORNERS, COLORS * 0 + 1)
        gl.glLineWidth(5)
        gl.glDrawArrays(gl.GL_LINES, 0, 4)
        gl.glBufferSubData(gl.GL_ARRAY_BUFFER, 0, COLORS * 0 + 0.5)
        gl.glDrawArrays(gl.GL_LINES, 0, 4)

    compare(scene)


@pytest.mark.parametrize("api", APIS)
def test_a_plain_modern_program_makes_no_variant_and_reads_nothing_back(api):
    def scene(gl):
        build(gl, MODERN_VERTEX, MODERN_FRAGMENT)
        feed(gl, CORNERS, COLORS)
        for mode in (gl.GL_TRIANGLES, gl.GL_LINE_LOOP, gl.GL_TRIANGLE_FAN):
            gl.glDrawArrays(mode, 0, 4)
        context = current.look_up()
        return "renderer" in vars(context), bool(context.direct_modes)

    picture, result = draw(scene, api)
    assert picture[48, 48].any()
    assert result == (False, True)


def test_draws_that_repeat_follow_their_arrays_from_source_to_source():
    def scene(gl):
        program, bindings = build(gl, MODERN_VERTEX, MODERN_FRAGMENT), []
        gl.glUniform2f(gl.glGetUniformLocation(program, "stretch"), 0.2, 0.2)
        sources = "buffers", "buffers", "memory", "buffers", "vertex array object", "buffers", "buffers", "buffers"
        for step, source in enumerate(sources):
            gl.glBindVertexArray(0)
            gl.glBindBuffer(gl.GL_ARRAY_BUFFER, 0)
            gl.glUniform2f(gl.glGetUniformLocation(program, "shift"), step % 4 / 2 - 0.75, step // 4 - 0.5)
            feed(gl, CORNERS * (1 - step / 16), np.roll(COLORS, step, 0), source=source)
            if step == 7:
                gl.glDisableVertexAttribArray(1)
            marker = buffer(gl, CORNERS)
            if step % 2:
                buffer(gl, np.uint8([3, 0, 1]), gl.GL_ELEMENT_ARRAY_BUFFER)
                gl.glDrawElements(gl.GL_TRIANGLES, 3, gl.GL_UNSIGNED_BYTE, None)
            else:
                gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)
            bindings.append(gl.glGetIntegerv(gl.GL_ARRAY_BUFFER_BINDING) == marker)
            bindings.append(gl.glGetIntegerv(gl.GL_VERTEX_ARRAY_BINDING) == 0)
        return bindings

    compare(scene)


@pytest.mark.parametrize("first", ["buffers", "vertex array object"])
def test_a_draw_of_no_arrays_needs_no_vertex_array_object_after_others(first):
    def scene(gl):
        vertex = "void main() { gl_Position = vec4(gl_VertexID & 1, gl_VertexID >> 1, 0, 1); }"
        build(gl, f"#version 330\n{vertex}", "#version 330\nout vec4 color; void main() { color = vec4(1); }")
        feed(gl, CORNERS, source=first)
        gl.glDrawArrays(gl.GL_TRIANGLES, 1, 3)
        gl.glDisableVertexAttribArray(0)
        gl.glBindVertexArray(0)
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)

    compare(scene)


@pytest.mark.parametrize("source", SOURCES[:2])
def test_a_current_value_that_is_reset_under_another_program_is_not_drawn_stale(source):
    def scene(gl):
        plain = build(gl, MODERN_VERTEX.replace("= colour", "= vec3(1)"), MODERN_FRAGMENT)
        colored = build(gl, MODERN_VERTEX, MODERN_FRAGMENT)
        feed(gl, CORNERS, source=source)
        gl.glVertexAttrib3f(1, 1, 0, 0)
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)
        gl.glVertexAttrib4f(1, 0, 0, 0, 1)
        gl.glUseProgram(plain)
        gl.glDrawArrays(gl.GL_TRIANGLES, 1, 3)
        gl.glUseProgram(colored)
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)

    compare(scene)


def test_a_program_built_from_c_gets_wide_lines():
    from OpenGL import GL as unseen

    def scene(gl):
        build(unseen, MODERN_VERTEX, MODERN_FRAGMENT)
        feed(unseen, CORNERS, COLORS * 0 + 1)
        gl.glLineWidth(5)
        gl.glDrawArrays(gl.GL_LINES, 0, 4)

    compare(scene, apis=["core"])


@pytest.mark.parametrize("version", ["100", "300 es"])
def test_shaders_written_for_es(version):
    old = version == "100"

    def scene(gl):
        build(
            gl,
            f"#version {version}\n{'attribute' if old else 'in'} vec4 p; void main() {{ gl_Position = p; }}",
            f"#version {version}\nprecision mediump float; {'#define c gl_FragColor' if old else 'out lowp vec4 c;'}"
            "\nvoid main() { c = vec4(gl_FragCoord.xy / 96.0, 1, 1); }".replace("; #", ";\n#"),
        )
        feed(gl, CORNERS, source="buffers")
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)
        gl.glLineWidth(5)
        gl.glDrawArrays(gl.GL_LINES, 2, 2)

    compare(scene)


def test_outputs_go_where_they_are_bound():
    def scene(gl):
        fragment = "#version 150\nout vec4 a, b; void main() { a = vec4(1, 0, 0, 1); b = vec4(0, 1, 0, 1); }"
        vertex = "#version 150\nin vec4 p; void main() { gl_Position = p; }"
        program = build(gl, vertex, fragment, lambda it: gl.glBindFragDataLocation(it, 0, "b"))
        feed(gl, CORNERS)
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)
        gl.glLineWidth(5)
        gl.glDrawArrays(gl.GL_LINES, 2, 2)
        return gl.glGetFragDataLocation(program, "a")

    compare(scene)


GEOMETRY = """#version 330
layout(points) in; layout(%s, max_vertices = 3) out;
in vec3 shade[]; out Corner { vec3 tint; flat int step; } corner; uniform float reach;
void main() {
    for (int i = 0; i < 3; i++) {
        corner.tint = shade[0]; corner.step = 2;
        gl_Position = gl_in[0].gl_Position + vec4(min(i, 1), i / 2, 0, 0) * reach; EmitVertex();
    }
}"""
AFTER_GEOMETRY = """#version 330
in Corner { vec3 tint; flat int step; } corner; void main() { gl_FragColor = vec4(corner.tint * corner.step, 1); }"""


def _through_geometry_shader(gl, output):
    program = build(gl, MODERN_VERTEX, AFTER_GEOMETRY, geometry=GEOMETRY % output)
    gl.glUniform1f(gl.glGetUniformLocation(program, "reach"), 0.625)
    feed(gl, np.array([(-0.75, -0.75), (0.125, 0)], np.float32), COLORS * np.float32(0.4) + np.float32(0.1))
    gl.glDrawArrays(gl.GL_POINTS, 0, 2)


@pytest.mark.parametrize("stippled", [False, True])
def test_triangles_from_a_geometry_shader(stippled):
    def scene(gl):
        gl.glPolygonStipple(bytes([0xF0] * 128))
        (gl.glEnable if stippled else gl.glDisable)(gl.GL_POLYGON_STIPPLE)
        _through_geometry_shader(gl, "triangle_strip")

    compare(scene, apis=["core"])


def test_strips_from_a_geometry_shader_are_the_oracles():
    def scene(gl):
        gl.glLineWidth(4)
        gl.glLineStipple(1, 0x0F3F)
        gl.glEnable(gl.GL_LINE_STIPPLE)
        _through_geometry_shader(gl, "line_strip")

    strips = [[(x, y), (x + 30, y), (x + 30, y + 30)] for x, y in ((12, 12), (54, 48))]
    first, second = (oracle.lines(points, SIZE, mode="strip", width=4, pattern=0x0F3F) for points in strips)
    assert np.array_equal(draw(scene)[0][:, :, 0] > 0, first | second)


@pytest.mark.parametrize("api", APIS)
def test_the_programs_own_transform_feedback_is_left_alone(api):
    def scene(gl):
        names = ctypes.cast((ctypes.c_char_p * 1)(b"shade"), ctypes.POINTER(ctypes.POINTER(ctypes.c_char)))
        record = lambda it: gl.glTransformFeedbackVaryings(it, 1, names, gl.GL_INTERLEAVED_ATTRIBS)  # noqa: E731
        build(gl, MODERN_VERTEX, MODERN_FRAGMENT, record)
        feed(gl, CORNERS, COLORS)
        target = gl.GL_TRANSFORM_FEEDBACK_BUFFER
        gl.glBindBufferBase(target, 0, buffer(gl, COLORS * 0, target))
        gl.glLineStipple(1, 0x00FF)
        gl.glEnable(gl.GL_LINE_STIPPLE)
        gl.glDrawArrays(gl.GL_LINE_STRIP, 0, 4)
        gl.glBeginTransformFeedback(gl.GL_LINES)
        with pytest.warns(RuntimeWarning, match="transform feedback is active"):
            gl.glDrawArrays(gl.GL_LINES, 0, 4)
        gl.glEndTransformFeedback()
        return ctypes.string_at(gl.glMapBufferRange(target, 0, COLORS.nbytes, gl.GL_MAP_READ_BIT), COLORS.nbytes)

    errors._said.clear()
    assert draw(scene, api)[1] == COLORS.tobytes()
