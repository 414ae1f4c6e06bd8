"""What drawing costs in driver calls, uploads and objects: what decides speed on a real GPU."""

import ctypes
import gc
import tracemalloc
from collections import Counter

import numpy as np
import pytest

from glcompat import GL
from glcompat._context import context, current
from glcompat._geometry import segments
from glcompat._geometry.mesh import Mesh
from support.scenes import block, compare, use_program
from support.texels import load

TRANSFERS = ("glBufferData", "glBufferSubData", "glTexImage2D", "glTexSubImage2D", "glGetBufferSubData", "glReadPixels")


@pytest.fixture
def calls(gl_target, monkeypatch):
    """Counts glcompat's calls to the driver by name, and the meshes and placements that it makes."""
    counts, driver = Counter(), current.look_up().driver

    def counting(name, function):
        def call(*arguments, **keywords):
            counts[name] += 1
            return function(*arguments, **keywords)

        return call

    bind_function = type(driver).__getattr__

    def bind(self, name):
        setattr(self, name, counting(name, bind_function(self, name)))
        return vars(self)[name]

    for name in [name for name in vars(driver) if name.startswith("gl")]:
        delattr(driver, name)
    monkeypatch.setattr(type(driver), "__getattr__", bind)
    monkeypatch.setattr(Mesh, "__init__", counting("mesh", Mesh.__init__))
    monkeypatch.setattr(context, "replay", counting("batch", context.replay))
    monkeypatch.setattr(segments, "place", counting("placement", segments.place))
    return counts


def draws(calls):
    return sum(count for name, count in calls.items() if name.startswith("glDraw"))


@pytest.mark.gl(size=(16, 16))
@pytest.mark.parametrize("source", ["list", "buffer", "indexed buffer"])
def test_a_million_segments_under_a_moving_camera_upload_only_uniforms(calls, source):
    count = 2_000_000
    ends = np.random.default_rng(1).uniform(2, 3, (count, 2)).astype("f")
    GL.glEnable(GL.GL_LINE_STIPPLE)
    GL.glLineStipple(2, 0x0F0F)
    GL.glEnable(GL.GL_RASTERIZER_DISCARD)
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    if source == "list":
        GL.glVertexPointer(2, GL.GL_FLOAT, 0, ends)
        GL.glNewList(1, GL.GL_COMPILE)
        GL.glDrawArrays(GL.GL_LINES, 0, count)
        GL.glEndList()
    else:
        for target, data in ((GL.GL_ARRAY_BUFFER, ends), (GL.GL_ELEMENT_ARRAY_BUFFER, np.arange(count, dtype="u4"))):
            GL.glBindBuffer(target, GL.glGenBuffers(1))
            GL.glBufferData(target, data, GL.GL_STATIC_DRAW)
        GL.glVertexPointer(2, GL.GL_FLOAT, 0, None)
    frame = {
        "list": lambda: GL.glCallList(1),
        "buffer": lambda: GL.glDrawArrays(GL.GL_LINES, 0, count),
        "indexed buffer": lambda: GL.glDrawElements(GL.GL_LINES, count, GL.GL_UNSIGNED_INT, None),
    }[source]
    frame()
    GL.glFlush()
    assert calls["mesh"] == 1 and calls["glTexSubImage2D"]
    calls.clear()
    GL.glRotatef(10, 0, 0, 1)
    frame()
    GL.glFlush()
    assert not [name for name in (*TRANSFERS, "mesh", "placement") if calls[name]]
    assert 0 < draws(calls) <= 2 and calls["glUniform4fv"] == 1 and calls.total() < 50


def test_a_list_of_blocks_is_uploaded_once(calls):
    GL.glNewList(1, GL.GL_COMPILE)
    for step in range(500):
        GL.glLineStipple(1 + step % 3, step)
        (GL.glEnable if step % 2 else GL.glDisable)(GL.GL_LINE_STIPPLE)
        GL.glLineWidth(np.float32(1 + step % 4))
        block(GL, GL.GL_LINES, [(0, 0), (1, step / 500)], [(1, step / 500, 0)])
    GL.glEndList()
    GL.glCallList(1)
    GL.glFlush()
    calls.clear()
    GL.glTranslatef(0.1, 0, 0)
    GL.glCallList(1)
    GL.glFlush()
    assert draws(calls) == 1 and not [name for name in (*TRANSFERS, "mesh") if calls[name]]


def test_blocks_merge_across_colour_stipple_width_matrix_material_and_redundant_state(calls):
    for step in range(300):
        for capability in (GL.GL_LINE_STIPPLE, GL.GL_LIGHTING, GL.GL_BLEND):
            GL.glEnable(capability)
        GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE)
        GL.glPushAttrib(GL.GL_LINE_BIT | GL.GL_CURRENT_BIT | GL.GL_ENABLE_BIT)
        GL.glLineStipple(2, step)
        GL.glLineWidth(1 + step % 5)
        GL.glRotatef(1, 0, 0, 1)
        GL.glMaterialfv(GL.GL_FRONT, GL.GL_EMISSION, (step / 300, 0, 0, 1))
        block(GL, GL.GL_LINE_STRIP, [(0, 0), (1, 0), (1, 1)], [(step / 300, 0, 0)])
        GL.glPopAttrib()
    GL.glFlush()
    assert draws(calls) == 1


PROGRAMS = [0]
CHANGES = {
    "blend": lambda n: (GL.glEnable(GL.GL_BLEND), GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE if n % 2 else GL.GL_ZERO)),
    "depth": lambda n: (GL.glDepthMask(n % 2), GL.glDepthRange(0, n / 100), GL.glPolygonOffset(n, 1)),
    "stencil": lambda n: (GL.glStencilFunc(GL.GL_LESS, n, 255), GL.glColorMask(n % 2, 1, 1, 1)),
    "view": lambda n: (GL.glViewport(0, 0, 8 + n % 8, 8), GL.glScissor(n, 0, 4, 4), GL.glClear(GL.GL_DEPTH_BUFFER_BIT)),
    "lighting": lambda n: (
        (GL.glEnable if n % 2 else GL.glDisable)(GL.GL_LIGHTING),
        GL.glLightfv(GL.GL_LIGHT0, GL.GL_POSITION, (n, 0, 1, 0)),
    ),
    "textures": lambda n: (
        GL.glEnable(GL.GL_TEXTURE_2D),
        GL.glBindTexture(GL.GL_TEXTURE_2D, 1 + n % 2),
        GL.glTexEnvi(GL.GL_TEXTURE_ENV, GL.GL_TEXTURE_ENV_MODE, GL.GL_ADD if n % 3 else GL.GL_REPLACE),
    ),
    "queries": lambda n: (
        GL.glGetFloatv(GL.GL_MODELVIEW_MATRIX),
        GL.glGetIntegerv(GL.GL_VIEWPORT),
        GL.glIsEnabled(GL.GL_BLEND),
        GL.glGetError(),
    ),
    "stacks": lambda n: (
        GL.glPushAttrib(GL.GL_ALL_ATTRIB_BITS),
        GL.glPushClientAttrib(GL.GL_CLIENT_ALL_ATTRIB_BITS),
        GL.glEnable(GL.GL_CULL_FACE),
        GL.glRectf(0, 0, 1, 1),
        GL.glPopClientAttrib(),
        GL.glPopAttrib(),
    ),
    "bitmaps": lambda n: (GL.glWindowPos2i(n % 8, 0), GL.glBitmap(8, 1, 0, 0, 8, 0, b"\xff" * 4)),
    "uniforms": lambda n: (GL.glUseProgram(n % 2 and PROGRAMS[0]), n % 2 and GL.glUniform1f(0, n)),
}


@pytest.mark.gl(size=(16, 16))
@pytest.mark.parametrize("kind", list(CHANGES))
def test_a_change_between_draws_ends_no_batch_and_adds_no_upload(calls, kind):
    for name in (1, 2):
        load(GL, name=name)
    GL.glDisable(GL.GL_TEXTURE_2D)
    PROGRAMS[0] = program_with_a_uniform()

    def frame(count):
        calls.clear()
        for n in range(count):
            CHANGES[kind](n)
            block(GL, GL.GL_TRIANGLE_FAN, [(0, 0), (1, 0), (1, 1), (0, 1)] * 10)
        GL.glFlush()
        return calls.copy()

    frame(60), frame(180)
    few, many = frame(60), frame(180)
    assert few["batch"] == many["batch"] == 1
    assert sum(few[name] for name in TRANSFERS) == sum(many[name] for name in TRANSFERS) > 0
    if kind not in ("queries", "stacks"):  # which ask for themselves
        each = kind == "bitmaps"  # glBitmap asks whether an unpack buffer is bound
        assert few["glGetIntegerv"] - 60 * each == many["glGetIntegerv"] - 180 * each < 30


def program_with_a_uniform():
    program, shader = GL.glCreateProgram(), GL.glCreateShader(GL.GL_FRAGMENT_SHADER)
    GL.glShaderSource(shader, "uniform float shade; void main() { gl_FragColor = vec4(shade); }")
    GL.glCompileShader(shader)
    GL.glAttachShader(program, shader)
    GL.glLinkProgram(program)
    assert GL.glGetUniformLocation(program, "shade") == 0
    return program


def test_no_table_is_written_again_once_a_draw_has_read_it(calls):
    driver, written, read = current.look_up().driver, set(), set()
    write, issue, delete = driver.glTexSubImage2D, driver.glDrawElements, driver.delete

    def note_write(*arguments):
        written.add(name := driver.integer(GL.GL_TEXTURE_BINDING_2D))
        assert name not in read
        write(*arguments)

    driver.glTexSubImage2D = note_write
    driver.glDrawElements = lambda *arguments: (read.update(written), issue(*arguments))
    driver.delete = lambda kind, name: (read.discard(name), written.discard(name), delete(kind, name))
    for frame in range(4):
        block(GL, GL.GL_LINE_STRIP, [(step / 200, frame / 4) for step in range(200)])
        GL.glFlush()
    assert read and calls["glTexSubImage2D"] > 4


def test_arrays_that_stay_the_same_stay_in_the_driver(calls):
    corners = np.random.default_rng(1).uniform(2, 3, (3000, 2)).astype("f")
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    for _ in range(4):
        calls.clear()
        GL.glVertexPointer(2, GL.GL_FLOAT, 0, corners)
        GL.glDrawArrays(GL.GL_TRIANGLES, 0, len(corners))
        GL.glFlush()
    assert draws(calls) == 1 and not [name for name in (*TRANSFERS, "mesh") if calls[name]]


def test_points_of_different_sizes_merge(calls):
    for size in range(1, 30):
        GL.glPointSize(size)
        block(GL, GL.GL_POINTS, [(0, 0)])
    GL.glFlush()
    assert draws(calls) == 1


def test_small_array_draws_merge_and_leave_the_current_colour(calls):
    GL.glColor3f(0.5, 0, 0)
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    GL.glEnableClientState(GL.GL_COLOR_ARRAY)
    for step in range(50):
        GL.glVertexPointerf(np.eye(3) * step)
        GL.glColorPointerub(np.eye(3) * step)
        GL.glDrawArrays(GL.GL_TRIANGLES, 0, 3)
        GL.glDrawElementsus(GL.GL_TRIANGLES, [2, 1, 0])
    GL.glFlush()
    assert draws(calls) == 1 and GL.glGetFloatv(GL.GL_CURRENT_COLOR).tolist() == [0.5, 0, 0, 1]


def test_a_buffer_rewritten_every_frame_is_read_back_only_once(calls):
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, GL.glGenBuffers(1))
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    GL.glVertexPointer(2, GL.GL_FLOAT, 0, ctypes.c_void_p(0))
    for frame in range(4):
        GL.glBufferData(GL.GL_ARRAY_BUFFER, np.full((10_000, 2), frame, "f"), GL.GL_STREAM_DRAW)
        GL.glBufferSubData(GL.GL_ARRAY_BUFFER, 8, np.zeros(2, "f"))
        GL.glDrawArrays(GL.GL_LINES, 0, 600)
        GL.glFlush()
    assert calls["glGetBufferSubData"] == 1 and draws(calls) == 4


def test_a_buffer_that_is_filled_for_each_draw_shares_one_draw_call(calls):
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, GL.glGenBuffers(1))
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    GL.glVertexPointer(2, GL.GL_FLOAT, 0, ctypes.c_void_p(0))
    for number in range(10):
        GL.glBufferData(GL.GL_ARRAY_BUFFER, np.full((600, 2), number, "f"), GL.GL_STREAM_DRAW)
        GL.glDrawArrays(GL.GL_TRIANGLES, 0, 600)
    GL.glFlush()
    assert draws(calls) == 1


def test_a_buffer_that_is_sent_the_same_every_frame_is_not_read_again(calls):
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, GL.glGenBuffers(1))
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    GL.glVertexPointer(2, GL.GL_FLOAT, 0, ctypes.c_void_p(0))
    points, uploads = np.ones((3000, 2), "f"), []
    for frame in range(8):
        calls.clear()
        points[-1] = frame == 7
        GL.glBufferData(GL.GL_ARRAY_BUFFER, points, GL.GL_STREAM_DRAW)
        GL.glBufferSubData(GL.GL_ARRAY_BUFFER, 8, np.ones(2, "f"))
        GL.glDrawArrays(GL.GL_TRIANGLES, 0, 3000)
        GL.glFlush()
        uploads.append(calls["glBufferData"] > 0)
    assert uploads[-3:] == [False, False, True]


@pytest.mark.gl(size=(8, 8))
def test_objects_and_memory_stay_flat_when_states_and_lists_come_and_go(calls):
    def frames(numbers):
        for number in numbers:
            GL.glEnable(GL.GL_POLYGON_STIPPLE)
            GL.glPolygonStipple(number.to_bytes(4, "big") * 32)
            GL.glNewList(1, GL.GL_COMPILE)
            block(GL, GL.GL_LINE_STRIP, [(0, 0)] * 130)
            GL.glEndList()
            GL.glCallList(1)
            GL.glRectf(0, 0, 1, 1)
            GL.glFlush()
        gc.collect()
        made = sum(count for name, count in calls.items() if name.startswith(("glGen", "glCreate")))
        return made - sum(count for name, count in calls.items() if name.startswith("glDelete"))

    tracemalloc.start()
    try:
        objects, memory = frames(range(100)), tracemalloc.get_traced_memory()[0]
        assert frames(range(100, 400)) <= objects
        assert tracemalloc.get_traced_memory()[0] - memory < 50_000
    finally:
        tracemalloc.stop()


@pytest.mark.gl(size=(8, 8))
def test_a_frame_that_never_ends_is_drawn_in_pieces(calls):
    for _ in range(40_000):
        GL.glBegin(GL.GL_POINTS)
        GL.glVertex2f(2, 2)
        GL.glEnd()
    assert draws(calls) >= 1 and len(current.look_up().batch.stream) <= 2 << 20


def curve(bend=0.0):
    block(GL, GL.GL_LINE_STRIP, [(step / 100 - 1, bend * (step == 77)) for step in range(200)])


def test_immediate_mode_that_repeats_stays_in_the_driver(calls):
    for frame in range(4):
        calls.clear()
        GL.glRotatef(frame, 0, 0, 1)
        curve()
        GL.glWindowPos2i(0, 0)
        for _ in range(40):
            GL.glBitmap(8, 1, 0, 0, 1, 0, b"\xff" * 4)
        GL.glFlush()
    assert draws(calls) == 2 and not [name for name in (*TRANSFERS, "mesh") if calls[name]]


@pytest.mark.gl(size=(64, 64))
def test_a_stream_that_repeats_follows_the_colour_before_it_and_any_change_within_it(gl_target):
    def frame(color, bend):
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        GL.glColor3f(*color)
        curve(bend)
        GL.glColor3f(0, 0, 1)
        block(GL, GL.GL_POINTS, [(0.5, -0.5)])
        return gl_target.read()

    first = [frame(*each) for each in (((1, 0, 0), 0), ((0, 1, 0), 0.5))]
    for _ in range(3):
        assert np.array_equal(frame((0, 1, 0), 0), first[0][..., [1, 0, 2, 3]])
        assert np.array_equal(frame((1, 0, 0), 0), first[0])
    assert np.array_equal(frame((0, 1, 0), 0.5), first[1]) and first[1][:24, :, 1].any()


def test_small_buffers_made_for_one_draw_are_not_read_back(calls):
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    for frame in range(4):
        calls.clear()
        name = GL.glGenBuffers(1)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, name)
        GL.glBufferData(GL.GL_ARRAY_BUFFER, np.full((6, 2), frame, "f"), GL.GL_STATIC_DRAW)
        GL.glVertexPointer(2, GL.GL_FLOAT, 0, None)
        GL.glDrawArrays(GL.GL_LINES, 0, 6)
        GL.glDeleteBuffers(1, [name])
        GL.glFlush()
    assert draws(calls) == 1 and not calls["glGetBufferSubData"]


def fan_under_a_program(gl, matrix, before_frame=lambda: None):
    body = f"gl_FrontColor = vec4({matrix} * vec3(1), 1); gl_Position = ftransform();"
    use_program(gl, f"#version 120\nvoid main() {{ {body} }}")
    for _ in range(2):
        before_frame()
        for _ in range(20):
            gl.glRotatef(9, 0, 0, 1)
            gl.glRectf(0.5, 0, 0.9, 0.1)
        gl.glFlush()


@pytest.mark.parametrize(("matrix", "count"), [("gl_NormalMatrix", 1), ("mat3(gl_ModelViewMatrixInverse)", 20)])
def test_blocks_under_a_program_merge_across_the_matrices_that_poses_hold(calls, matrix, count):
    fan_under_a_program(GL, matrix, calls.clear)
    assert draws(calls) == count


@pytest.mark.parametrize("matrix", ["gl_NormalMatrix", "mat3(gl_ModelViewMatrixInverse)"])
def test_each_of_those_blocks_has_its_own_matrix(matrix):
    compare(lambda gl: fan_under_a_program(gl, matrix))


def test_an_empty_draw_reads_no_buffer(calls):
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, name := GL.glGenBuffers(1))
    GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
    GL.glVertexPointer(2, GL.GL_FLOAT, 0, None)
    GL.glDeleteBuffers(1, [name])
    GL.glDrawArrays(GL.GL_TRIANGLES, 0, 0)
    assert not calls["glGetBufferParameteriv"]
