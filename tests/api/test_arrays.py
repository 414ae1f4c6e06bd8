"""Vertex arrays from memory and from buffers."""

import ctypes

import numpy as np
import pytest
from OpenGL.arrays import vbo

from glcompat import GL
from glcompat._geometry import stream
from support.scenes import compare, draw, outcome, pixel_space

CORNERS = np.array([(5, 5), (60, 8), (70, 50), (10, 60), (75, 60), (92, 62), (90, 90), (60, 88)])
# Linear in the position, so that it does not matter along which diagonal a driver splits a quad.
COLORS = np.hstack([CORNERS, 96 - CORNERS]) / 96
TYPES = {"BYTE": "i1", "UNSIGNED_BYTE": "u1", "SHORT": "i2", "UNSIGNED_SHORT": "u2", "INT": "i4"}
TYPES |= {"UNSIGNED_INT": "u4", "FLOAT": "f4", "DOUBLE": "f8"}


@pytest.fixture(autouse=True, params=["in the batch", "as a mesh"])
def route(request, monkeypatch):
    """Small draws join the batch, so these would otherwise never take the route of large ones."""
    if request.param == "as a mesh":
        monkeypatch.setattr(stream, "MOST_INLINE_VERTICES", 0)


def set_up(gl):
    pixel_space(gl)
    gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
    gl.glEnableClientState(gl.GL_COLOR_ARRAY)
    gl.glVertexPointerf(CORNERS.tolist())
    gl.glColorPointerd(COLORS)


def upload(gl, target, array):
    name = gl.glGenBuffers(1)
    gl.glBindBuffer(target, name)
    gl.glBufferData(target, array.nbytes, array, gl.GL_DYNAMIC_DRAW)
    return name


@pytest.mark.parametrize("in_buffer", [False, True])
@pytest.mark.parametrize("name", TYPES)
def test_types_and_strides(name, in_buffer):
    dtype = np.dtype(TYPES[name])
    position = name if name in ("SHORT", "INT", "FLOAT", "DOUBLE") else "FLOAT"
    records = np.zeros(8, [("color", dtype, 4), ("gap", "u1", 8), ("xy", TYPES[position], 2)])
    records["color"], records["xy"] = COLORS * (1 if dtype.kind == "f" else np.iinfo(dtype).max), CORNERS

    def scene(gl):
        set_up(gl)
        base = records.ctypes.data
        if in_buffer:
            base = 0
            upload(gl, gl.GL_ARRAY_BUFFER, records.view(np.uint8))
        xy = ctypes.c_void_p(base + records.dtype.fields["xy"][1])
        gl.glVertexPointer(2, getattr(gl, f"GL_{position}"), records.itemsize, xy)
        gl.glColorPointer(4, getattr(gl, f"GL_{name}"), records.itemsize, ctypes.c_void_p(base))
        gl.glDrawArrays(gl.GL_QUADS, 0, 8)
        parts = ("SIZE", "TYPE", "STRIDE")
        return [gl.glGetIntegerv(getattr(gl, f"GL_{kind}_ARRAY_{it}")) for kind in ("VERTEX", "COLOR") for it in parts]

    compare(scene)


def array_elements(gl):
    gl.glBegin(gl.GL_POLYGON)
    for index in (4, 5, 6, 7):
        gl.glArrayElement(index)
    gl.glEnd()


def from_index_buffer(gl):
    upload(gl, gl.GL_ELEMENT_ARRAY_BUFFER, np.array([9, 9, 0, 1, 6, 7], np.uint16))
    gl.glDrawElements(gl.GL_QUADS, 4, gl.GL_UNSIGNED_SHORT, ctypes.c_void_p(4))


def multi_elements(gl):
    upload(gl, gl.GL_ELEMENT_ARRAY_BUFFER, np.arange(8, dtype=np.uint32))
    offsets = (ctypes.c_void_p * 2)(0, 16)
    gl.glMultiDrawElements(gl.GL_TRIANGLE_FAN, np.array([3, 4], np.int32), gl.GL_UNSIGNED_INT, offsets, 2)


def interleaved(gl):
    gl.glInterleavedArrays(gl.GL_C3F_V3F, 0, data := np.hstack([COLORS[:, :3], CORNERS, np.zeros((8, 1))]).astype("f"))
    gl.glDrawArrays(gl.GL_QUADS, 0, len(data))


def restarted(gl):
    gl.glDrawElementsub(gl.GL_TRIANGLE_FAN, [0, 1, 2, 3])
    gl.glDisableClientState(gl.GL_COLOR_ARRAY)
    gl.glDrawElementsus(gl.GL_TRIANGLE_FAN, [4, 5, 6, 7])


DRAWS = {
    "elements": lambda gl: gl.glDrawElements(gl.GL_TRIANGLES, 3, gl.GL_UNSIGNED_BYTE, bytes([7, 0, 2])),
    "typed helper": lambda gl: gl.glDrawElementsui(gl.GL_QUAD_STRIP, [[0, 1], [3, 2]]),
    "range": lambda gl: gl.glDrawRangeElements(gl.GL_POLYGON, 4, 7, 4, gl.GL_UNSIGNED_INT, np.arange(4, 8, dtype="u4")),
    "multi": lambda gl: gl.glMultiDrawArrays(gl.GL_POLYGON, np.array([0, 5], "i"), np.array([4, 3], "i"), 2),
    "array element": array_elements,
    "index buffer": from_index_buffer,
    "multi elements": multi_elements,
    "interleaved": interleaved,
    "current colour after an array": restarted,
}


@pytest.mark.parametrize("name", DRAWS)
def test_draw_calls(name):
    def scene(gl):
        set_up(gl)
        DRAWS[name](gl)

    compare(scene)


def test_later_changes_to_memory_and_buffers_show():
    def scene(gl):
        pixel_space(gl)
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        square = np.array([(2, 2), (12, 2), (12, 12), (2, 12)], np.float32)
        gl.glVertexPointer(2, gl.GL_FLOAT, 0, square)
        square += 10
        gl.glDrawArrays(gl.GL_QUADS, 0, 4)
        name = upload(gl, target := gl.GL_ARRAY_BUFFER, square + 10)
        gl.glVertexPointer(2, gl.GL_FLOAT, 0, None)

        def mapped(data):
            ctypes.memmove(gl.glMapBufferRange(target, 0, 32, gl.GL_MAP_WRITE_BIT), data.ctypes.data, 32)
            gl.glUnmapBuffer(target)

        def anew(data):
            gl.glDeleteBuffers(1, [name])
            upload(gl, target, data)
            gl.glVertexPointer(2, gl.GL_FLOAT, 0, None)

        changes = [
            lambda data: gl.glBufferSubData(target, 0, 32, data),
            lambda data: gl.glBufferSubData(target, 0, data),
        ]
        changes += [lambda data: gl.glBufferData(target, data, gl.GL_STATIC_DRAW), mapped, anew]
        gl.glDrawArrays(gl.GL_QUADS, 0, 4)
        for step, change in enumerate(changes):
            change(square + 20 + 10 * step)
            gl.glDrawArrays(gl.GL_QUADS, 0, 4)

    assert compare(scene, shift=False).any(axis=2).sum() == 7 * 100


def test_pyopengl_vbo_objects():
    def scene(gl):
        set_up(gl)
        data = vbo.VBO(np.hstack([CORNERS, COLORS]).astype("f"))
        indices = vbo.VBO(np.array([0, 1, 6, 7], "u4"), target=gl.GL_ELEMENT_ARRAY_BUFFER)
        with data, indices:
            gl.glVertexPointer(2, gl.GL_FLOAT, 24, data)
            gl.glColorPointer(4, gl.GL_FLOAT, 24, data + 8)
            gl.glDrawElements(gl.GL_QUADS, 4, gl.GL_UNSIGNED_INT, indices)
        data.delete()
        indices.delete()

    compare(scene)


def test_arrays_belong_to_the_vertex_array_object():
    def scene(gl):
        set_up(gl)
        gl.glBindVertexArray(gl.glGenVertexArrays(1))
        seen = [gl.glIsEnabled(gl.GL_VERTEX_ARRAY)]
        gl.glDrawArrays(gl.GL_QUADS, 0, 4)
        gl.glBindVertexArray(0)
        gl.glDrawArrays(gl.GL_QUADS, 4, 4)
        return [*seen, gl.glIsEnabled(gl.GL_VERTEX_ARRAY)]

    compare(scene)


def test_errors():
    def scene(gl):
        set_up(gl)
        data = np.zeros(16, "f")
        calls = [(gl.glVertexPointer, 5, gl.GL_FLOAT, 0, data), (gl.glVertexPointer, 2, gl.GL_FLOAT, -4, data)]
        calls += [(gl.glNormalPointer, gl.GL_UNSIGNED_INT, 0, data.view("u4")), (gl.glEnableClientState, gl.GL_FOG)]
        calls += [(gl.glDrawArrays, 99, 0, 3), (gl.glDrawArrays, 4, 0, -1), (gl.glDrawArrays, 4, 0, 0)]
        calls += [(gl.glDrawElements, 4, 3, gl.GL_FLOAT, data), (gl.glClientActiveTexture, gl.GL_FOG)]
        return [outcome(*call) for call in calls]

    compare(scene, blank=True)


@pytest.mark.parametrize(
    "bad_draw, message",
    [
        (lambda gl: gl.glDrawElementsui(gl.GL_POINTS, [0, 4_000_000_000]), "vertex array is far too short"),
        (lambda gl: gl.glDrawElements(gl.GL_POINTS, 2 << 20, gl.GL_UNSIGNED_BYTE, bytes(8)), "index array"),
        (lambda gl: gl.glDrawElements(gl.GL_POINTS, 3, gl.GL_UNSIGNED_BYTE, None), "no indices"),
        (lambda gl: gl.glArrayElement(1 << 30), "far too short"),
        (
            lambda gl: (gl.glEnable(gl.GL_LIGHTING), gl.glEnable(gl.GL_NORMAL_ARRAY), gl.glDrawArrays(0, 0, 1)),
            "normal array is enabled",
        ),
    ],
)
def test_reading_far_past_an_array_is_refused_and_drawing_carries_on(bad_draw, message):
    def scene(gl, spoiled):
        set_up(gl)
        if spoiled:
            with pytest.raises(ValueError, match=message):
                bad_draw(gl)
        gl.glDisable(GL.GL_LIGHTING)
        gl.glDisableClientState(GL.GL_NORMAL_ARRAY)
        gl.glDrawArrays(gl.GL_QUADS, 0, 8)

    assert (draw(lambda gl: scene(gl, True))[0] == draw(lambda gl: scene(gl, False))[0]).all()


def test_buffer_calls_that_es_lacks():
    def scene(gl):
        upload(gl, target := gl.GL_ARRAY_BUFFER, np.arange(16, dtype=np.uint8))
        ctypes.memset(gl.glMapBuffer(target, gl.GL_READ_WRITE), 99, 5)
        gl.glUnmapBuffer(target)
        return gl.glGetBufferSubData(target, 2, 8), outcome(gl.glGetBufferSubData, target, 9, 8)

    compare(scene, blank=True)


def test_an_occlusion_query_sees_the_drawing_between_its_ends():
    def scene(gl):
        pixel_space(gl)
        gl.glRecti(0, 0, 50, 50)
        gl.glBeginQuery(gl.GL_SAMPLES_PASSED, name := gl.glGenQueries(1)[0])
        gl.glRecti(60, 60, 70, 67)
        gl.glEndQuery(gl.GL_SAMPLES_PASSED)
        return gl.glGetQueryObjectiv(name, gl.GL_QUERY_RESULT)

    compare(scene, apis=["core"])
    with pytest.raises(NotImplementedError, match="glBeginQuery"):
        draw(scene, "es")


def test_a_program_can_ask_whether_samples_are_counted():
    def scene(gl):
        names = gl.GL_QUERY_COUNTER_BITS, gl.GL_CURRENT_QUERY, gl.GL_QUERY_RESULT
        return [outcome(gl.glGetQueryiv, gl.GL_SAMPLES_PASSED, name) for name in names]

    compare(scene, apis=["core"], blank=True)
    assert draw(scene, "es")[1] == [0, 0, "GLError 1280"]
