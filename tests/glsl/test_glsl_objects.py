"""Shader and program objects: errors, logs, queries, the ARB calls and bad source."""

import ctypes
import random
import re
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
from glsl_samples import SAMPLES, mangled
from glsl_scenes import COLORS, CORNERS, MODERN_FRAGMENT, MODERN_VERTEX, build, compiled, feed, quad, texture

from glcompat._glsl.tokens import MAX_SOURCE_LENGTH
from glcompat._render import compose
from support.pictures import differing
from support.scenes import APIS, compare, draw, draw_native, outcome, use_program

PASS_ON = "void main() { gl_FrontColor = gl_Color; gl_Position = ftransform(); }"


@pytest.mark.parametrize(
    "source",
    [
        "void main() {\n\n  gl_FragColor = missing;\n}",
        "#version 120\n/* two\nlines */\nvoid main() {\n  vec3 sample = vec4(1);\n}",
        "#define ONE 1.0\nvoid main() {\n  gl_FragColor = vec4(ONE,\n    ONE,\n    nothing, ONE);\n}",
        "void main() {\n  float x = 1.0\n  float y;\n}",
        "#version 330\nout vec4 c;\n\nvoid main() { c = unknown(1); }",
        "\n\n#error stop",
    ],
)
def test_compile_errors_keep_their_lines(source):
    def scene(gl):
        shader = compiled(gl, gl.GL_FRAGMENT_SHADER, source)
        log = gl.glGetShaderInfoLog(shader)
        assert b"glc" not in log
        assert gl.glGetShaderiv(shader, gl.GL_INFO_LOG_LENGTH) == len(log) + 1
        line = re.search(rb"0:(\d+)\(\d+\): (preprocessor )?error", log)[1]
        return line, gl.glGetShaderiv(shader, gl.GL_COMPILE_STATUS), gl.glGetShaderSource(shader)

    compare(scene, blank=True)


@pytest.mark.parametrize(
    ("vertex", "fragment"),
    [
        ("void other() {}", "void main() {}"),
        ("vec4 f(); void main() { gl_Position = f(); }", "void main() {}"),
        ("varying vec2 v; " + PASS_ON, "varying vec3 v; void main() { gl_FragColor.rgb = v; }"),
        (PASS_ON, "not GLSL"),
    ],
)
def test_link_errors(vertex, fragment):
    def scene(gl):
        program = gl.glCreateProgram()
        gl.glAttachShader(program, compiled(gl, gl.GL_VERTEX_SHADER, vertex))
        gl.glAttachShader(program, compiled(gl, gl.GL_FRAGMENT_SHADER, fragment))
        gl.glLinkProgram(program)
        log = gl.glGetProgramInfoLog(program)
        return gl.glGetProgramiv(program, gl.GL_LINK_STATUS), b"error" in log, outcome(gl.glUseProgram, program)

    compare(scene, blank=True)


@pytest.mark.parametrize("api", APIS)
def test_a_varying_that_is_declared_and_read_but_never_written_links_as_in_later_glsl(api):
    def scene(version, gl):
        fragment = "void main() { gl_FragColor = vec4(gl_Color.rgb, 1.0 + abs(v.x)); }"
        build(gl, *(f"#version {version}\nvarying vec2 v; {it}" for it in (PASS_ON, fragment)))
        quad(gl)

    with pytest.raises(AssertionError, match="not written"):
        draw_native(partial(scene, 120))
    expected = draw_native(partial(scene, 130))[0]
    assert expected.any() and not differing(draw(partial(scene, 120), api)[0][..., :3], expected[..., :3]).any()


def test_queries_and_bad_names():
    def scene(gl):
        vertex = """attribute float flat; uniform vec2 texture[2];
        void main() { gl_Position = gl_Vertex * flat * texture[1].x; }"""
        program = build(gl, vertex, None)
        (shader,) = gl.glGetAttachedShaders(program)
        uniforms = [gl.glGetActiveUniform(program, i) for i in range(gl.glGetProgramiv(program, gl.GL_ACTIVE_UNIFORMS))]
        count = gl.glGetProgramiv(program, gl.GL_ACTIVE_ATTRIBUTES)
        results = [
            [it for it in uniforms if not it[0].startswith(b"gl_")],
            sorted(gl.glGetActiveAttrib(program, index)[0] for index in range(count)),
            [gl.glGetUniformLocation(program, name) >= 0 for name in ("texture[1]", b"texture", "none", "gl_Fog.end")],
            gl.glGetAttribLocation(program, "gl_Vertex"),
            gl.glGetShaderiv(shader, gl.GL_DELETE_STATUS),
            gl.glGetProgramInfoLog(program),
            [outcome(gl.glCompileShader, name) for name in (program, 999)],
            [outcome(gl.glLinkProgram, name) for name in (shader, 999)],
            [outcome(gl.glAttachShader, *names) for names in ((program, shader), (shader, program), (program, 999))],
            outcome(gl.glBindAttribLocation, program, 0, "gl_Vertex"),
            outcome(gl.glGetUniformLocation, 999, "x"),
            outcome(gl.glVertexAttrib1f, 99, 1),
            outcome(gl.glEnableVertexAttribArray, 99),
            outcome(gl.glVertexAttribPointer, 1, 5, gl.GL_FLOAT, False, 0, CORNERS),
        ]
        gl.glDetachShader(program, shader)
        gl.glDeleteProgram(program)
        alive = gl.glIsProgram(program)
        gl.glUseProgram(0)
        return results, gl.glIsShader(shader), alive, gl.glIsProgram(program)

    compare(scene, blank=True)


def test_relinking_takes_effect_only_if_it_succeeds():
    def scene(gl):
        program = build(gl, PASS_ON, ["void main() { gl_FragColor = gl_Color; }"])
        quad(gl)
        gl.glDetachShader(program, gl.glGetAttachedShaders(program)[1])
        for scale, body in ((0.7, "gl_FragColor = gl_Color.bgra;"), (0.3, "nonsense")):
            shader = compiled(gl, gl.GL_FRAGMENT_SHADER, f"void main() {{ {body} }}")
            gl.glAttachShader(program, shader)
            gl.glLinkProgram(program)
            gl.glDetachShader(program, shader)
            quad(gl, corners=np.roll(CORNERS, int(scale * 5), 0) * scale)

    compare(scene)


UNPORTED = """
import sys, glcompat
glcompat.install()
from OpenGL.GL import *
from OpenGL.GL import shaders
from OpenGL.GL.ARB.shader_objects import *
from OpenGL.GL.ARB.vertex_shader import *

VERTEX = "attribute float k; void main() { gl_FrontColor = gl_Color * k; gl_Position = ftransform(); }"
FRAGMENT = "uniform float sample; void main() { gl_FragColor = gl_Color * sample; }"

def by_arb():
    program = glCreateProgramObjectARB()
    for kind, source in ((GL_VERTEX_SHADER_ARB, VERTEX), (GL_FRAGMENT_SHADER, FRAGMENT)):
        shader = glCreateShaderObjectARB(kind)
        glShaderSourceARB(shader, [source])
        glCompileShaderARB(shader)
        assert glGetObjectParameterivARB(shader, GL_OBJECT_COMPILE_STATUS_ARB) == 1, glGetInfoLogARB(shader)
        glAttachObjectARB(program, shader)
        glDeleteObjectARB(shader)
    glLinkProgramARB(program)
    glValidateProgramARB(program)
    assert glGetObjectParameterivARB(program, GL_OBJECT_LINK_STATUS_ARB) == 1
    assert len(glGetAttachedObjectsARB(program)) == 2
    glUseProgramObjectARB(program)
    assert glGetHandleARB(GL_PROGRAM_OBJECT_ARB) == program
    glUniform1fARB(glGetUniformLocationARB(program, "sample"), 0.5)
    glVertexAttrib1fARB(glGetAttribLocationARB(program, "k"), 0.4)

def by_helpers():
    try:
        shaders.compileShader("\\nvoid main() { oops; }", GL_VERTEX_SHADER)
        sys.exit("no error")
    except RuntimeError as error:
        assert "0:2(" in str(error), error
    pair = shaders.compileShader(VERTEX, GL_VERTEX_SHADER), shaders.compileShader(FRAGMENT, GL_FRAGMENT_SHADER)
    program = shaders.compileProgram(*pair)
    program.__enter__()
    shaders.glUniform1f(shaders.glGetUniformLocation(program, "sample"), 0.5)
    glVertexAttrib1f(glGetAttribLocation(program, "k"), 0.4)

for api in ("core", "es"):
    for prepare in (by_arb, by_helpers):
        with glcompat.headless(8, 8, api) as target:
            assert glInitShaderObjectsARB() and glInitVertexShaderARB() and glUseProgram
            prepare()
            glRectf(-1, -1, 1, 1)
            print(target.read()[4, 4, 0])
"""


def test_arb_objects_and_pyopengls_helpers():
    result = subprocess.run([sys.executable, "-c", UNPORTED], capture_output=True, text=True, timeout=120)
    assert result.stdout.split() == ["51"] * 4, result.stderr


@pytest.mark.parametrize("api", APIS)
def test_source_beyond_the_limit_is_refused(api):
    def scene(gl):
        shader = compiled(gl, gl.GL_VERTEX_SHADER, MODERN_VERTEX + " " * MAX_SOURCE_LENGTH)
        return gl.glGetShaderiv(shader, gl.GL_COMPILE_STATUS), gl.glGetShaderInfoLog(shader)

    status, log = draw(scene, api)[1]
    assert not status
    assert f"limit is {MAX_SOURCE_LENGTH}".encode() in log


@pytest.mark.parametrize("api", APIS)
def test_mangled_source_leaves_drawing_sound(api):
    def good(gl):
        build(gl, PASS_ON, None)
        quad(gl)

    def scene(gl):
        rng, built = random.Random(api), 0
        for _ in range(80):
            sources = list(rng.choice([pair for pair in SAMPLES.values() if all(pair)]))
            which = rng.randrange(2)
            sources[which] = mangled(sources[which], rng)
            try:
                build(gl, *sources)
            except AssertionError as refusal:
                assert "error" in str(refusal)
            else:
                built += 1
                if built <= 6:
                    quad(gl, corners=CORNERS / 20)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT)
        good(gl)
        return built

    picture, built = draw(scene, api)
    assert 6 < built < 70
    assert np.array_equal(picture, draw(good, api)[0])


@pytest.mark.parametrize("api", APIS)
def test_glslang_accepts_every_family_of_variant(api, monkeypatch, tmp_path):
    texts, families, sources = [], set(), compose.sources

    def note(variant, es):
        texts.append(sources(variant, es))
        families.add((variant.primitive, *(name for name, value in variant.macros if value is True)))
        return texts[-1]

    def every_primitive(gl):
        quad(gl, gl.GL_POINTS)
        quad(gl, gl.GL_LINE_STRIP)
        quad(gl)

    def scene(gl):
        for pair in SAMPLES.values():
            build(gl, *pair)
            quad(gl, gl.GL_LINES)
        programs = [0, build(gl, *SAMPLES["built-in varyings"]), build(gl, MODERN_VERTEX, MODERN_FRAGMENT)]
        texture(gl)
        gl.glLineStipple(1, 0x00FF)
        gl.glPolygonStipple(bytes(128))
        for names, front, back in (
            ("", gl.GL_FILL, gl.GL_FILL),
            (
                "LINE_STIPPLE POLYGON_STIPPLE ALPHA_TEST CLIP_PLANE0 LIGHTING LIGHT0 FOG TEXTURE_2D",
                gl.GL_FILL,
                gl.GL_LINE,
            ),
            ("LINE_SMOOTH POINT_SMOOTH CLIP_PLANE1 CLIP_PLANE2 CLIP_PLANE5 NORMALIZE", gl.GL_POINT, gl.GL_LINE),
        ):
            for name in names.split():
                gl.glEnable(getattr(gl, f"GL_{name}"))
            gl.glAlphaFunc(gl.GL_GREATER, 0.5)
            gl.glPolygonMode(gl.GL_FRONT, front)
            gl.glPolygonMode(gl.GL_BACK, back)
            for program in programs:
                gl.glUseProgram(program)
                every_primitive(gl)
        gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_FILL)
        feed(gl, CORNERS, COLORS)
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)

    monkeypatch.setattr(compose, "sources", note)
    for issue in ("_unindexed", "_indexed", "_quads"):  # drawing would have llvmpipe compile each to machine code
        monkeypatch.setattr(f"glcompat._render.draw.{issue}", lambda *_: lambda *_: None)
    draw(scene, api)
    draw(lambda gl: (gl.glEnable(gl.GL_LINE_STIPPLE), gl.glLineStipple(1, 0xFF), every_primitive(gl)), api, samples=4)
    assert {family[0] for family in families} == {"points", "lines", "triangles", "capture"}
    assert {"SMOOTH", "MULTISAMPLED", "EDGES", "PLACED", "POLYGON_STIPPLE", "ROUND"} <= set().union(*families)
    paths = []
    for number, pair in enumerate(texts):
        for suffix, text in zip(("vert", "frag"), pair, strict=True):
            paths.append(tmp_path / f"{number}.{suffix}")
            paths[-1].write_text(text)
    result = subprocess.run(["glslangValidator", *paths], capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, re.findall(r".*\nERROR.*", result.stdout)


def test_a_lone_vertex_shader_feeds_back():
    source = """#version 150 core
        in float given; out float root;
        void main() { root = sqrt(given); }"""

    def scene(gl):
        program = use_program(gl, vertex=source)
        names = ctypes.cast((ctypes.c_char_p * 1)(b"root"), ctypes.POINTER(ctypes.POINTER(ctypes.c_char)))
        gl.glTransformFeedbackVaryings(program, 1, names, gl.GL_INTERLEAVED_ATTRIBS)
        gl.glLinkProgram(program)
        gl.glBindVertexArray(gl.glGenVertexArrays(1))
        for target in (gl.GL_ARRAY_BUFFER, gl.GL_TRANSFORM_FEEDBACK_BUFFER):
            gl.glBindBuffer(target, name := gl.glGenBuffers(1))
            gl.glBufferData(target, np.array([4, 9], "f"), gl.GL_STATIC_DRAW)
        gl.glBindBufferBase(target, 0, name)
        gl.glEnableVertexAttribArray(0)
        gl.glVertexAttribPointer(0, 1, gl.GL_FLOAT, False, 0, None)
        gl.glEnable(gl.GL_RASTERIZER_DISCARD)
        gl.glBeginTransformFeedback(gl.GL_POINTS)
        gl.glDrawArrays(gl.GL_POINTS, 0, 2)
        gl.glEndTransformFeedback()
        assert gl.glGetBufferSubData(target, 0, 8).view("f").tolist() == [2, 3]

    compare(scene, blank=True)
