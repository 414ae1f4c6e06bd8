"""Geometry shaders with fixed function's variables and its ways of sending vertices, against native."""

import numpy as np
import pytest
from glsl_scenes import COLORS, CORNERS, MODERN_VERTEX, buffer, build, feed, quad, texture

import glcompat
from glcompat import GL, _errors, oracle
from support import drivers
from support.pictures import differing
from support.scenes import APIS, SIZE, assert_same, batching, block, draw, draw_native, floats, outcome

DRIVERS = ["llvmpipe", *drivers.LATER_ES]
VERTEX = """#version 120
uniform float gain = 1;
void main() {
    gl_Position = ftransform(); gl_FrontColor = gl_Color * gain; gl_BackColor = gl_Color.bgra;
    gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0; gl_FogFragCoord = gl_Normal.x + 0.5;
    gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;
}"""
FRAGMENT = "#version 150 compatibility\nvoid main() { gl_FragColor = gl_Color; }"
SPRITES = """#version 330 compatibility
layout(points) in; layout(triangle_strip, max_vertices = 4) out; uniform float size = 0.2;
void main() {
    for (int i = 0; i < 4; i++) {
        gl_FrontColor = gl_in[0].gl_FrontColor; gl_TexCoord[0] = vec4(i % 2, i / 2, 0, 1);
        gl_Position = gl_ProjectionMatrix * (gl_in[0].gl_Position + vec4(gl_TexCoord[0].xy * size, 0, 0));
        EmitVertex();
    }
}"""
IN_EYE_SPACE = """#version 330 compatibility
void main() { gl_Position = gl_ModelViewMatrix * gl_Vertex; gl_FrontColor = gl_Color; }"""


def passing(each="", given="triangles", made="triangle_strip", declarations=""):
    return f"""#version 150 compatibility
layout({given}) in; layout({made}, max_vertices = 6) out; {declarations}
void main() {{
    for (int i = 0; i < gl_in.length(); i++) {{
        gl_Position = gl_in[i].gl_Position; gl_FrontColor = gl_in[i].gl_FrontColor; {each} EmitVertex();
    }}
}}"""


def client_arrays(gl, corners=CORNERS, colors=COLORS, in_buffers=False):
    for kind, point, data in [
        (gl.GL_VERTEX_ARRAY, gl.glVertexPointer, corners),
        (gl.GL_COLOR_ARRAY, gl.glColorPointer, colors),
    ]:
        if in_buffers:
            buffer(gl, data)
        point(data.shape[1], gl.GL_FLOAT, 0, None if in_buffers else data)
        gl.glEnableClientState(kind)


def in_quarters(gl, *draws):
    for number, each in enumerate(draws):
        gl.glLoadIdentity()
        gl.glTranslatef(number % 2 - 0.5, number // 2 - 0.5, 0)
        gl.glScalef(0.5, 0.5, 1)
        each()


def every_way_to_send_vertices(gl):
    program = build(gl, VERTEX, FRAGMENT, geometry=passing("gl_FrontColor.b += 0.3 * gl_PrimitiveIDIn + 0.1 * i;"))
    gl.glNewList(1, gl.GL_COMPILE)
    quad(gl, gl.GL_TRIANGLES)
    gl.glEndList()

    def from_memory():
        gl.glUniform1f(gl.glGetUniformLocation(program, "gain"), 0.5)
        client_arrays(gl)
        gl.glDrawElements(gl.GL_TRIANGLES, 6, gl.GL_UNSIGNED_BYTE, np.uint8([0, 1, 2, 2, 3, 0]))

    def from_buffers():
        client_arrays(gl, in_buffers=True)
        gl.glDrawArrays(gl.GL_TRIANGLE_FAN, 0, 4)

    in_quarters(gl, lambda: quad(gl), lambda: gl.glCallList(1), from_memory, from_buffers)


def generic_arrays(gl):
    """With built-in uniforms and varyings, from a vertex array object and then from none."""
    vertex = """#version 330 compatibility
layout(location = 0) in vec2 place; layout(location = 1) in vec4 colour;
void main() { gl_Position = vec4(place, 0, 1); gl_FrontColor = colour; }"""
    build(gl, vertex, FRAGMENT, geometry=passing("gl_Position = gl_ModelViewProjectionMatrix * gl_Position;"))

    def drawing(source):
        gl.glBindVertexArray(0)
        feed(gl, CORNERS, COLORS, source=source)
        gl.glDrawArrays(gl.GL_TRIANGLE_FAN, 0, 4)

    in_quarters(gl, *(lambda it=it: drawing(it) for it in ("memory", "buffers", "vertex array object")))


def _modern(gl, vertex):
    geometry = """#version 330
layout(triangles) in; layout(triangle_strip, max_vertices = 3) out; in vec3 shade[]; noperspective out vec3 tint;
void main() {
    for (int i = 0; i < 3; i++) {
        tint = shade[i]; gl_Position = gl_in[i].gl_Position * (1 + i); gl_PrimitiveID = 2 - gl_PrimitiveIDIn;
        EmitVertex();
    }
}"""
    fragment = """#version 330
noperspective in vec3 tint; out vec4 result; void main() { result = vec4(tint * gl_PrimitiveID / 2, 1); }"""
    build(gl, vertex, fragment, geometry=geometry)
    feed(gl, CORNERS, COLORS, source="memory")


def a_core_program_from_memory(gl):
    _modern(gl, MODERN_VERTEX)
    gl.glDrawArrays(gl.GL_TRIANGLE_FAN, 0, 4)


def numbered_vertices(gl):
    _modern(gl, MODERN_VERTEX.replace("place * stretch", "place / 2 + gl_InstanceID * 0.4 - gl_VertexID * 0.1"))
    gl.glDrawElementsInstanced(gl.GL_TRIANGLES, 3, gl.GL_UNSIGNED_BYTE, np.uint8([3, 1, 2]), 2)


def sprites(gl):
    texture(gl)
    fragment = "uniform sampler2D map; void main() { gl_FragColor = gl_Color * texture2D(map, gl_TexCoord[0].st); }"
    build(gl, IN_EYE_SPACE, fragment, geometry=SPRITES)
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glOrtho(-1, 1.5, -1, 1.5, -1, 1)
    quad(gl, gl.GL_POINTS)


def fixed_function_fragments(gl):
    texture(gl)
    each = "gl_TexCoord[0] = gl_in[i].gl_TexCoord[0] * 0.9; gl_FogFragCoord = gl_in[i].gl_FogFragCoord;"
    each += "gl_FrontColor *= 0.75; gl_FrontSecondaryColor = vec4(0.2, 0, 0.1 * i, 0);"
    build(gl, VERTEX, None, geometry=passing(each))
    gl.glFogfv(gl.GL_FOG_COLOR, (0, 0.5, 1, 1))
    for switch in (gl.GL_TEXTURE_2D, gl.GL_FOG, gl.GL_COLOR_SUM):
        gl.glEnable(switch)
    quad(gl)


def flat_and_two_sided_colours(gl):
    build(gl, VERTEX, FRAGMENT, geometry=passing("gl_BackColor = gl_in[i].gl_BackColor;"))
    gl.glEnable(gl.GL_VERTEX_PROGRAM_TWO_SIDE)
    for model, corners in ((gl.GL_FLAT, CORNERS), (gl.GL_SMOOTH, CORNERS[::-1] / 2)):
        gl.glShadeModel(model)
        quad(gl, corners=corners)


def colours_beyond_one(gl):
    program = build(gl, VERTEX, FRAGMENT, geometry=passing("gl_FrontColor *= 0.25 + 2 * (i / 2);"))
    gl.glUniform1f(gl.glGetUniformLocation(program, "gain"), 3)
    quad(gl)


def clip_planes_and_alpha_test(gl):
    build(gl, VERTEX, FRAGMENT, geometry=passing("gl_ClipVertex = gl_in[i].gl_ClipVertex.yxzw; gl_FrontColor.a = i;"))
    gl.glClipPlane(gl.GL_CLIP_PLANE2, (1, 0.2, 0, 0.3))
    gl.glAlphaFunc(gl.GL_GREATER, 0.3)
    gl.glEnable(gl.GL_CLIP_PLANE2)
    gl.glEnable(gl.GL_ALPHA_TEST)
    quad(gl)


def lights_and_uniforms_of_its_own(gl):
    each = "gl_FrontColor = gl_FrontLightProduct[1].diffuse * dimming + gl_FrontMaterial.emission;"
    program = build(gl, VERTEX, None, geometry=passing(each, declarations="uniform float dimming;"))
    gl.glUniform1f(gl.glGetUniformLocation(program, "dimming"), 0.75)
    gl.glLightfv(gl.GL_LIGHT1, gl.GL_DIFFUSE, (1, 0.5, 0.25, 1))
    gl.glEnable(gl.GL_COLOR_MATERIAL)
    gl.glColor3f(0.5, 1, 1)
    block(gl, gl.GL_TRIANGLES, CORNERS[:3])
    gl.glLightfv(gl.GL_LIGHT1, gl.GL_DIFFUSE, (0, 0.5, 1, 1))
    block(gl, gl.GL_TRIANGLES, CORNERS[1:] / 2)


def redeclared_blocks(gl):
    members = "gl_PerVertex { vec4 gl_Position; vec4 gl_FrontColor; vec4 gl_TexCoord[2]; }"
    vertex = f"""#version 330 compatibility
out {members};
void main() {{ gl_Position = gl_Vertex; gl_FrontColor = gl_Color; gl_TexCoord[1] = gl_MultiTexCoord0; }}"""
    geometry = passing(
        "gl_TexCoord[1] = gl_in[i].gl_TexCoord[1];", declarations=f"in {members} gl_in[]; out {members};"
    )
    build(gl, vertex, "void main() { gl_FragColor = gl_Color + gl_TexCoord[1] / 2.0; }", geometry=geometry)
    quad(gl)


def adjacency(gl):
    six = np.float32([(-0.9, -0.9), (0, -1), (0.9, -0.8), (0.8, 0.2), (0, 0.9), (-0.8, 0.1)])
    build(gl, VERTEX, FRAGMENT, geometry=passing(given="triangles_adjacency"))
    client_arrays(gl, six, (six[:, [0, 1, 0]] + 1).copy() / 2)
    gl.glDrawArrays(gl.GL_TRIANGLES_ADJACENCY, 0, 6)
    build(gl, VERTEX, FRAGMENT, geometry=passing(given="lines_adjacency"))
    quad(gl, gl.GL_LINES_ADJACENCY, CORNERS / 3)


def a_list_that_is_called_often(gl):
    """It is flattened, and its blocks become one mesh with many poses."""
    build(gl, IN_EYE_SPACE, FRAGMENT, geometry=SPRITES.replace("0.2", "0.03"))
    gl.glNewList(1, gl.GL_COMPILE)
    for step in range(4):
        gl.glPushMatrix()
        gl.glRotatef(90 * step, 0, 0, 1)
        gl.glColor3fv(COLORS[step])
        block(gl, gl.GL_POINTS, [(x / 9, y / 9) for x in range(9) for y in range(9)])
        gl.glPopMatrix()
    gl.glEndList()
    for _ in range(12):
        gl.glClear(gl.GL_COLOR_BUFFER_BIT)
        gl.glCallList(1)


def among_other_drawing(gl):
    program = build(gl, VERTEX, FRAGMENT, geometry=passing("gl_Position.x /= 2;"))
    gl.glUseProgram(0)
    gl.glRectf(-1, -1, 1, 0)
    gl.glEnable(gl.GL_BLEND)
    gl.glBlendFunc(gl.GL_ONE_MINUS_DST_COLOR, gl.GL_ZERO)
    gl.glUseProgram(program)
    quad(gl)
    gl.glDisable(gl.GL_BLEND)
    gl.glRasterPos2f(0.5, 0.5)
    gl.glBitmap(8, 8, 0, 0, 0, 0, bytes([0xF3] * 32))
    gl.glUseProgram(0)
    gl.glRectf(-1, -0.1, 1, 0.1)
    return floats(gl, gl.GL_CURRENT_RASTER_POSITION)


def layers(gl):
    name, target = gl.glGenTextures(1), gl.GL_TEXTURE_2D_ARRAY
    gl.glBindTexture(target, name)
    gl.glTexImage3D(target, 0, gl.GL_RGBA8, *SIZE, 2, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, None)
    gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, gl.glGenFramebuffers(1))
    gl.glFramebufferTexture(gl.GL_FRAMEBUFFER, gl.GL_COLOR_ATTACHMENT0, name, 0)
    gl.glClear(gl.GL_COLOR_BUFFER_BIT)
    geometry = passing("gl_Layer = gl_PrimitiveIDIn; gl_TexCoord[0] = gl_in[i].gl_TexCoord[0];")
    build(gl, VERTEX, "void main() { gl_FragColor = gl_Color + gl_TexCoord[0] / 2.0; }", geometry=geometry)
    gl.glRotatef(20, 0, 0, 1)
    quad(gl)
    gl.glFramebufferTextureLayer(gl.GL_FRAMEBUFFER, gl.GL_COLOR_ATTACHMENT0, name, 0, 1)
    gl.glBindFramebuffer(gl.GL_DRAW_FRAMEBUFFER, 0)
    gl.glBlitFramebuffer(0, 0, *SIZE, 0, 0, *SIZE, gl.GL_COLOR_BUFFER_BIT, gl.GL_NEAREST)
    gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, 0)


def modes_that_the_shader_does_not_take(gl):
    build(gl, VERTEX, FRAGMENT, geometry=passing())
    quad(gl, corners=CORNERS / 2)
    client_arrays(gl)
    return [outcome(gl.glDrawArrays, mode, 0, 4) for mode in (gl.GL_LINES, gl.GL_QUADS, gl.GL_POLYGON)]


def selection(gl):
    build(gl, VERTEX, FRAGMENT, geometry=passing("gl_Position.z += 0.5;"))
    quad(gl)
    gl.glSelectBuffer(16)
    gl.glRenderMode(gl.GL_SELECT)
    gl.glInitNames()
    gl.glPushName(7)
    quad(gl)
    return [(round(hit.near, 3), list(hit.names)) for hit in gl.glRenderMode(gl.GL_RENDER)]


def on_driver(scene, batch=None):
    with batching(batch), drivers.context(*SIZE) as target:
        result = scene(GL)
        return target.read(), result


@pytest.mark.parametrize("driver", DRIVERS)
@pytest.mark.parametrize(
    "scene",
    [
        every_way_to_send_vertices,
        generic_arrays,
        a_core_program_from_memory,
        numbered_vertices,
        sprites,
        fixed_function_fragments,
        flat_and_two_sided_colours,
        colours_beyond_one,
        clip_planes_and_alpha_test,
        lights_and_uniforms_of_its_own,
        redeclared_blocks,
        adjacency,
        a_list_that_is_called_often,
        among_other_drawing,
        layers,
        selection,
        modes_that_the_shader_does_not_take,
    ],
)
def test_as_native(driver, scene):
    expected, expected_result = draw_native(scene)
    assert expected[:, :, :3].any()
    for batch in (True, False):
        picture, result = drivers.call(driver, on_driver, scene, batch)
        assert_same(result, expected_result)
        assert not differing(picture, expected).any()


def dashes(gl):
    build(gl, VERTEX, FRAGMENT, geometry=passing(made="line_strip"))
    gl.glEnable(gl.GL_LINE_STIPPLE)
    gl.glLineStipple(1, 0x0F3F)
    gl.glNewList(1, gl.GL_COMPILE)
    for width, scale in ((3, 1), (1, 0.5)):
        gl.glLineWidth(width)
        block(gl, gl.GL_TRIANGLES, CORNERS[:3] * scale)
    gl.glEndList()
    gl.glCallList(1)


@pytest.mark.parametrize("driver", DRIVERS)
def test_dashes_are_the_oracles(driver):
    wide, thin = (
        oracle.lines((CORNERS[:3] * scale + 1) * 48, SIZE, mode="strip", width=width, pattern=0x0F3F)
        for width, scale in ((3, 1), (1, 0.5))
    )
    assert np.array_equal(drivers.call(driver, on_driver, dashes)[0][:, :, 0] > 0, wide | thin)


@pytest.mark.parametrize("api", APIS)
@pytest.mark.parametrize("mode", ["LINES", "LINE_STRIP", "TRIANGLES", "TRIANGLE_STRIP"])
def test_with_no_geometry_shader_neighbours_are_left_out(api, mode):
    points = np.random.default_rng(3).uniform(-0.9, 0.9, (12, 2))
    own = {"LINES": points[[1, 2, 5, 6, 9, 10]], "LINE_STRIP": points[1:-1]}.get(mode, points[::2])

    def scene(gl, suffix="_ADJACENCY", points=points):
        block(gl, getattr(gl, f"GL_{mode}{suffix}"), points)

    for render in (draw_native, lambda it: draw(it, api)):
        picture = render(scene)[0]
        assert picture[:, :, 0].any() and np.array_equal(picture, render(lambda gl: scene(gl, "", own))[0])


def test_a_shader_that_chooses_layers_says_what_it_cannot_have():
    def scene(gl, fragment):
        build(gl, VERTEX, fragment, geometry=passing("gl_Layer = 0;"))
        gl.glEnable(gl.GL_POLYGON_STIPPLE)
        quad(gl)

    _errors._said.clear()
    with pytest.warns(RuntimeWarning, match="drew without stipple.* writes gl_Layer"):
        draw(lambda gl: scene(gl, FRAGMENT))
    with pytest.raises(glcompat.Unsupported, match="needs a fragment shader"):
        draw(lambda gl: scene(gl, None))


def test_the_programs_own_count_of_primitives_is_refused_and_left_running():
    def scene(gl):
        build(gl, VERTEX, FRAGMENT, geometry=passing())
        gl.glBeginQuery(gl.GL_PRIMITIVES_GENERATED, gl.glGenQueries(1)[0])
        with pytest.raises(glcompat.Unsupported, match="GL_PRIMITIVES_GENERATED"):
            quad(gl)
            gl.glFlush()
        gl.glEndQuery(gl.GL_PRIMITIVES_GENERATED)

    draw(scene)
