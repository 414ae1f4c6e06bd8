"""Old GLSL, and its meeting with fixed function, against the compatibility profile."""

import numpy as np
import pytest
from glsl_samples import SAMPLES
from glsl_scenes import COLORS, CORNERS, build, feed, quad, texture

from support.scenes import compare

PASS_ON = "void main() { gl_FrontColor = gl_Color; gl_Position = ftransform(); }"
SHOW = "void main() { gl_FragColor = gl_Color; }"


def set_the_stage(gl):
    """Give every built-in uniform a value of its own."""
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glFrustum(-0.5, 0.6, -0.5, 0.5, 1, 5)
    gl.glMatrixMode(gl.GL_TEXTURE)
    gl.glScalef(0.5, 2, 1)
    gl.glMatrixMode(gl.GL_MODELVIEW)
    gl.glTranslatef(0.1, 0, -2.5)
    gl.glRotatef(25, 1, 2, 0)
    gl.glScalef(1.1, 1.1, 1.1)
    gl.glLightfv(gl.GL_LIGHT0, gl.GL_POSITION, (1, 1, 2, 0))
    gl.glLightfv(gl.GL_LIGHT1, gl.GL_POSITION, (-2, 0, 4, 1))
    gl.glLightfv(gl.GL_LIGHT1, gl.GL_DIFFUSE, (0.9, 0.1, 0.3, 1))
    gl.glLightfv(gl.GL_LIGHT1, gl.GL_AMBIENT, (0.1, 0.5, 0.3, 1))
    gl.glMaterialfv(gl.GL_FRONT, gl.GL_DIFFUSE, (0.4, 0.9, 0.6, 1))
    gl.glMaterialfv(gl.GL_FRONT, gl.GL_EMISSION, (0.1, 0, 0.05, 1))
    gl.glMaterialf(gl.GL_FRONT, gl.GL_SHININESS, 5)
    gl.glFogfv(gl.GL_FOG_COLOR, (0.2, 0.3, 0.9, 1))
    gl.glFogf(gl.GL_FOG_END, 3)
    gl.glClipPlane(gl.GL_CLIP_PLANE1, (1, 0.5, 0, 0.25))
    texture(gl)


@pytest.mark.parametrize("name", SAMPLES)
def test_sample(name):
    def scene(gl):
        set_the_stage(gl)
        build(gl, *SAMPLES[name])
        quad(gl)

    compare(scene)


def _enable(*names):
    return lambda gl: [gl.glEnable(getattr(gl, f"GL_{name}")) for name in names]


def _alpha_test(gl):
    gl.glEnable(gl.GL_ALPHA_TEST)
    gl.glAlphaFunc(gl.GL_GREATER, 0.4)


def _back_face(gl):
    gl.glEnable(gl.GL_VERTEX_PROGRAM_TWO_SIDE)
    gl.glFrontFace(gl.GL_CW)


_TEXTURED = """void main() {
    gl_FrontColor = gl_Color * 0.7; gl_TexCoord[0] = gl_MultiTexCoord0.yxzw; gl_Position = ftransform();
    gl_FogFragCoord = gl_Vertex.x + 1.0; gl_FrontSecondaryColor = vec4(0.25);
}"""
MEETINGS = {
    "flat shading": (PASS_ON, SHOW, lambda gl: gl.glShadeModel(gl.GL_FLAT)),
    "alpha test": (PASS_ON, "void main() { gl_FragColor = gl_Color.rgbr; }", _alpha_test),
    "clip vertex": (
        PASS_ON[:-1] + "gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex.yxzw; }",
        SHOW,
        _enable("CLIP_PLANE1"),
    ),
    "clip without a clip vertex": (PASS_ON, SHOW, _enable("CLIP_PLANE1")),
    "clip distance": (
        f"#version 130\n{PASS_ON[:-1]} gl_ClipDistance[0] = -1.0; gl_ClipDistance[1] = gl_Vertex.y; }}",
        SHOW,
        _enable("CLIP_PLANE1"),
    ),
    "back colour": (PASS_ON[:-1] + "gl_BackColor = gl_Color.gbra; }", SHOW, _back_face),
    "fixed texturing, colour sum and fog": (_TEXTURED, None, _enable("TEXTURE_2D", "FOG", "COLOR_SUM")),
    "fixed lighting": (None, SHOW, _enable("LIGHTING", "LIGHT1", "COLOR_MATERIAL")),
    "fixed texture coordinates and fog depth": (
        None,
        "uniform sampler2D s; void main() { gl_FragColor = texture2D(s, gl_TexCoord[0].st) * gl_FogFragCoord / 3.0; }",
        _enable(),
    ),
    "fog and lighting are replaced": (PASS_ON, SHOW, _enable("FOG", "LIGHTING", "TEXTURE_2D")),
    "polygon stipple": (
        PASS_ON,
        SHOW,
        lambda gl: (gl.glEnable(gl.GL_POLYGON_STIPPLE), gl.glPolygonStipple(bytes([0xF0] * 16 + [0x0F] * 16) * 4)),
    ),
}


@pytest.mark.parametrize("name", MEETINGS)
def test_with_fixed_function(name):
    vertex, fragment, prepare = MEETINGS[name]

    def scene(gl):
        set_the_stage(gl)
        prepare(gl)
        build(gl, vertex, fragment)
        quad(gl)

    compare(scene)


def test_several_shader_objects_in_a_stage():
    common = "struct Tint { vec3 rgb; }; uniform Tint tint; uniform float k; const float HALF = 0.5; varying vec3 v;"

    def scene(gl):
        program = build(
            gl,
            [f"{common} vec4 place(); void main() {{ v = gl_Color.rgb * k; gl_Position = place(); }}",
             f"{common} vec4 place() {{ return ftransform() * vec4(HALF, 1.0, 1.0, 1.0); }}"],
            [f"{common} vec3 shade(float x) {{ return v * x + tint.rgb; }}",
             "#version 120\nvec3 shade(float); void main() { gl_FragColor = vec4(shade(1), 1); }"],
        )  # fmt: skip
        gl.glUniform1f(gl.glGetUniformLocation(program, "k"), 0.75)
        gl.glUniform3f(gl.glGetUniformLocation(program, "tint.rgb"), 0.1, 0.2, 0.3)
        quad(gl)
        return gl.glGetProgramiv(program, gl.GL_ATTACHED_SHADERS), len(gl.glGetAttachedShaders(program))

    compare(scene)


@pytest.mark.parametrize("batch", [True, False])
def test_uniforms_matrices_and_programs_change_between_blocks_and_in_lists(batch):
    def scene(gl):
        fragment = "uniform float filter[2]; void main() { gl_FragColor = gl_Color * filter[1]; }"
        program = build(gl, PASS_ON, fragment)
        location = gl.glGetUniformLocation(program, "filter[1]")
        gl.glUseProgram(0)
        gl.glNewList(1, gl.GL_COMPILE)
        gl.glUseProgram(program)
        gl.glUniform1f(location, 0.3)
        quad(gl)
        gl.glEndList()
        gl.glTranslatef(-0.6, -0.6, 0)
        gl.glScalef(0.2, 0.2, 1)
        for step in range(16):
            gl.glPushMatrix()
            gl.glTranslatef(2 * (step % 4), 2 * (step // 4), 0)
            if step in (2, 11):
                gl.glCallList(1)
            else:
                quad(gl)
            if step in (4, 5):
                gl.glUniform1f(location, step / 6)
            if step == 8:
                gl.glUseProgram(0)
            gl.glPopMatrix()
        return gl.glGetIntegerv(gl.GL_CURRENT_PROGRAM) == program

    compare(scene, batch=batch)


GENERIC = """attribute vec2 place; attribute vec3 colour; attribute mat2 turn; varying vec3 v;
void main() { v = colour; gl_Position = vec4(turn * place, 0.0, 1.0); }"""


@pytest.mark.parametrize("source", ["block", "list", "array element", "memory", "buffers", "vertex array object"])
def test_generic_attributes(source):
    def bind(gl, program):
        for index, name in enumerate(("place", "colour", "turn")):
            gl.glBindAttribLocation(program, index, name)

    def scene(gl):
        if source not in ("block", "list"):
            feed(gl, CORNERS, COLORS, source=source.replace("array element", "memory"))
        if source == "list":
            feed(gl, CORNERS, COLORS, source="memory")
            gl.glNewList(1, gl.GL_COMPILE)
            gl.glDrawArrays(gl.GL_TRIANGLE_FAN, 0, 4)
            gl.glEndList()
        build(gl, GENERIC, "varying vec3 v; void main() { gl_FragColor = vec4(v, 1.0); }", lambda it: bind(gl, it))
        gl.glVertexAttrib2f(2, 0.7, 0.2)
        gl.glVertexAttrib4Nub(3, 0, 200, 0, 0)
        if source in ("block", "array element"):
            gl.glBegin(gl.GL_POLYGON)
            for index in range(4):
                if source == "block":
                    gl.glVertexAttrib3fv(1, COLORS[index])
                    gl.glVertexAttrib2d(0, *CORNERS[index])
                else:
                    gl.glArrayElement(index)
            gl.glEnd()
        elif source == "list":
            gl.glCallList(1)
        else:
            gl.glDrawArrays(gl.GL_TRIANGLE_FAN, 0, 4)
        names = (gl.GL_VERTEX_ATTRIB_ARRAY_SIZE, gl.GL_VERTEX_ATTRIB_ARRAY_ENABLED, gl.GL_VERTEX_ATTRIB_ARRAY_TYPE)
        return gl.glGetVertexAttribfv(3, gl.GL_CURRENT_VERTEX_ATTRIB), [
            gl.glGetVertexAttribiv(1, it)[0] for it in names
        ]

    compare(scene)


def test_generic_and_legacy_arrays_together():
    def scene(gl):
        vertex = "attribute float k; void main() { gl_FrontColor = gl_Color * k; gl_Position = ftransform(); }"
        location = gl.glGetAttribLocation(build(gl, vertex, None), "k")
        gl.glVertexAttribPointer(location, 1, gl.GL_UNSIGNED_BYTE, True, 0, np.array([255, 250, 64, 69], np.uint8))
        gl.glEnableVertexAttribArray(location)
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        gl.glVertexPointer(2, gl.GL_FLOAT, 0, np.sign(CORNERS) / 2)
        gl.glColor3f(1, 0.5, 1)
        gl.glDrawElements(gl.GL_QUADS, 4, gl.GL_UNSIGNED_BYTE, bytes([0, 1, 2, 3]))
        return location

    compare(scene)


@pytest.mark.parametrize("source", ["memory", "vertex array object"])
def test_attribute_zero_is_the_position_under_fixed_function(source):
    def scene(gl):
        feed(gl, CORNERS, COLORS, source=source)
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)

    compare(scene)


@pytest.mark.parametrize("sized_by_shader", [False, True])
def test_point_size_and_sprite_coordinates(sized_by_shader):
    def scene(gl):
        build(gl, PASS_ON[:-1] + "gl_PointSize = 12.0; }", "#version 120\n" + SHOW[:-3] + " * gl_PointCoord.y; }")
        gl.glEnable(gl.GL_POINT_SPRITE)
        gl.glPointSize(20)
        if sized_by_shader:
            gl.glEnable(gl.GL_VERTEX_PROGRAM_POINT_SIZE)
        quad(gl, gl.GL_POINTS, np.sign(CORNERS) / 2)

    compare(scene)


LOOK_UPS = {
    "1D": ("1D", "texture1D(s, at.x) * 0.5 + texture1DProj(s, vec2(at.y, 2.0)) * 0.5"),
    "2DRect": ("RECTANGLE", "texture2DRect(s, at * 4.0) * 0.5 + texture2DRectProj(s, vec3(at.yx * 8.0, 2.0)) * 0.5"),
    "2DShadow": ("2D", "shadow2D(s, vec3(at, 0.5))"),
}


@pytest.mark.parametrize("sampler", LOOK_UPS)
def test_samplers_that_es_lacks_or_renamed(sampler):
    texels = np.random.default_rng(3).random((4, 4, 3), np.float32)

    def scene(gl):
        target = getattr(gl, f"GL_TEXTURE_{LOOK_UPS[sampler][0]}")
        gl.glActiveTexture(gl.GL_TEXTURE2)
        gl.glBindTexture(target, gl.glGenTextures(1))
        for name in (gl.GL_TEXTURE_MIN_FILTER, gl.GL_TEXTURE_MAG_FILTER):
            gl.glTexParameteri(target, name, gl.GL_NEAREST)
        if sampler == "1D":
            gl.glTexImage1D(target, 0, gl.GL_RGB, 4, 0, gl.GL_RGB, gl.GL_FLOAT, texels)
        else:
            layout = gl.GL_RGB if sampler == "2DRect" else gl.GL_DEPTH_COMPONENT
            gl.glTexImage2D(target, 0, layout, 4, 4, 0, layout, gl.GL_FLOAT, texels)
        if sampler == "2DShadow":
            gl.glTexParameteri(target, gl.GL_TEXTURE_COMPARE_MODE, gl.GL_COMPARE_R_TO_TEXTURE)
        gl.glActiveTexture(gl.GL_TEXTURE0)
        program = build(
            gl,
            "attribute vec4 p; varying vec2 at; void main() { at = p.xy * 0.5 + 0.5; gl_Position = p; }",
            f"uniform sampler{sampler} s; varying vec2 at; void main() {{ gl_FragColor = {LOOK_UPS[sampler][1]}; }}",
        )
        gl.glUniform1i(gl.glGetUniformLocation(program, "s"), 2)
        feed(gl, CORNERS)
        gl.glDrawArrays(gl.GL_TRIANGLE_FAN, 0, 4)

    compare(scene)
