"""glReadPixels and pixel transfer, against PyOpenGL on a compatibility context."""

import ctypes

import numpy as np
import pytest
from OpenGL import GL as N

from support.scenes import APIS, block, compare, draw, draw_native, outcome

SIZE = (16, 16)
FORMATS = [N.GL_RGBA, N.GL_RGB, N.GL_BGR, N.GL_BGRA, N.GL_RED, N.GL_GREEN, N.GL_BLUE, N.GL_ALPHA]
FORMATS += [N.GL_LUMINANCE, N.GL_LUMINANCE_ALPHA, N.GL_DEPTH_COMPONENT, N.GL_STENCIL_INDEX]
TYPES = [N.GL_UNSIGNED_BYTE, N.GL_BYTE, N.GL_UNSIGNED_SHORT, N.GL_SHORT, N.GL_UNSIGNED_INT, N.GL_INT, N.GL_FLOAT]


def paint(gl):
    """Cleared patches, so that every driver holds the very same values."""
    gl.glEnable(gl.GL_SCISSOR_TEST)
    for step in range(6):
        gl.glScissor(2 * step, step, 16, 16)
        gl.glClearColor(step * 0.2, 0.2, (5 - step) * 17 / 255, step * 34 / 255)
        gl.glClearDepth(0.1 + step / 7)
        gl.glClearStencil(41 * step + 3)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT | gl.GL_STENCIL_BUFFER_BIT)


def assert_close(scene):
    """Like `compare`, but a value may be one step off, or a part in a million."""
    expected = draw_native(scene, SIZE)[1]
    for api in APIS:
        results = draw(scene, api, SIZE)[1]
        for key, native in expected.items():
            ours = results[key]
            assert type(ours) is type(native), (api, key)
            if isinstance(native, bytes):
                ours, native = np.frombuffer(ours, np.uint8), np.frombuffer(native, np.uint8)
            assert (ours.dtype, ours.shape) == (native.dtype, native.shape), (api, key)
            step = 1e-6 if native.dtype.kind == "f" else 1 + np.iinfo(native.dtype).max / 1e6
            assert np.abs(ours.astype(float) - native).max() <= step, (api, key, ours.ravel(), native.ravel())


def test_every_format_and_type():
    def scene(gl):
        paint(gl)
        return {(format, type): gl.glReadPixels(1, 2, 7, 3, format, type) for format in FORMATS for type in TYPES}

    assert_close(scene)


def test_scale_bias_and_maps():
    def scene(gl):
        paint(gl)
        gl.glPixelTransferf(gl.GL_RED_SCALE, 0.5)
        gl.glPixelTransferf(gl.GL_BLUE_BIAS, 0.8)
        gl.glPixelTransferf(gl.GL_DEPTH_SCALE, 0.5)
        gl.glPixelTransferi(gl.GL_INDEX_SHIFT, -1)
        gl.glPixelTransferi(gl.GL_INDEX_OFFSET, 3)
        formats = (gl.GL_RGB, gl.GL_DEPTH_COMPONENT, gl.GL_STENCIL_INDEX)
        results = {format: gl.glReadPixelsub(1, 2, 9, 5, format) for format in formats}
        gl.glPixelMapfv(gl.GL_PIXEL_MAP_R_TO_R, 3, [1, 0.25, 0.5])
        gl.glPixelMapusv(gl.GL_PIXEL_MAP_B_TO_B, 2, [65535, 20000])
        gl.glPixelTransferi(gl.GL_MAP_COLOR, 1)
        return results | {"mapped": gl.glReadPixelsf(1, 2, 9, 5, gl.GL_RGBA)}

    assert_close(scene)


def test_pixel_map_queries_and_errors():
    def scene(gl):
        gl.glPixelMapfv(gl.GL_PIXEL_MAP_G_TO_G, 3, [2, 0.25, 0])
        gl.glPixelMapuiv(gl.GL_PIXEL_MAP_S_TO_S, 2, [7, 9])
        return [
            gl.glGetIntegerv(gl.GL_PIXEL_MAP_G_TO_G_SIZE),
            gl.glGetPixelMapfv(gl.GL_PIXEL_MAP_G_TO_G, np.zeros(3, np.float32)),
            gl.glGetPixelMapusv(gl.GL_PIXEL_MAP_G_TO_G, np.zeros(3, np.uint16)),
            gl.glGetPixelMapfv(gl.GL_PIXEL_MAP_S_TO_S, np.zeros(2, np.float32)),
            outcome(gl.glPixelMapfv, gl.GL_PIXEL_MAP_I_TO_R, 3, [0, 0, 0]),
            outcome(gl.glPixelMapfv, gl.GL_PIXEL_MAP_R_TO_R, 0, [0]),
            outcome(gl.glPixelTransferf, gl.GL_FOG, 1),
        ]

    compare(scene, SIZE, blank=True)


def test_packed_types_pack_state_and_arrays():
    def scene(gl):
        paint(gl)
        results = [
            gl.glReadPixels(0, 0, 5.2, 3, gl.GL_RGB, gl.GL_UNSIGNED_SHORT_5_6_5),
            gl.glReadPixels(0, 0, 5, 3, gl.GL_BGRA, gl.GL_UNSIGNED_INT_8_8_8_8_REV),
            gl.glReadPixels(0, 0, 5, 3, gl.GL_RGBA, gl.GL_UNSIGNED_SHORT_4_4_4_4),
            gl.glReadPixels(0, 0, 5, 3, gl.GL_RGB, gl.GL_UNSIGNED_BYTE, outputType=None),
            gl.glGetIntegerv(gl.GL_PACK_ALIGNMENT),
            outcome(gl.glReadPixels, 0, 0, 2, 2, gl.GL_COLOR_INDEX, gl.GL_UNSIGNED_BYTE),
            outcome(gl.glReadPixels, 0, 0, 2, 2, gl.GL_RGB, gl.GL_UNSIGNED_SHORT_4_4_4_4),
        ]
        for name, value in (("ALIGNMENT", 8), ("ROW_LENGTH", 7), ("SKIP_ROWS", 1), ("SKIP_PIXELS", 2)):
            gl.glPixelStorei(getattr(gl, f"GL_PACK_{name}"), value)
        gl.glPixelStorei(gl.GL_PACK_SWAP_BYTES, 1)
        results.append(gl.glReadPixels(1, 1, 5, 3, gl.GL_BGR, gl.GL_UNSIGNED_BYTE, np.full(120, 9, np.uint8)))
        results.append(gl.glReadPixels(1, 1, 5, 3, gl.GL_RED, gl.GL_UNSIGNED_SHORT, np.full(60, 9, np.uint16)))
        gl.glPixelStorei(gl.GL_PACK_SWAP_BYTES, 0)
        return results

    compare(scene, SIZE)


@pytest.mark.parametrize("format", [N.GL_RGBA, N.GL_BGR, N.GL_LUMINANCE])
def test_pack_buffer(format):
    def scene(gl):
        paint(gl)
        gl.glBindBuffer(gl.GL_PIXEL_PACK_BUFFER, gl.glGenBuffers(1))
        gl.glBufferData(gl.GL_PIXEL_PACK_BUFFER, 80, bytes(80), gl.GL_STREAM_READ)
        gl.glReadPixels(0, 0, 5, 3, format, gl.GL_UNSIGNED_BYTE, 8)
        beyond = outcome(gl.glReadPixels, 0, 0, 16, 16, format, gl.GL_UNSIGNED_BYTE, 8)
        return ctypes.string_at(gl.glMapBufferRange(gl.GL_PIXEL_PACK_BUFFER, 0, 80, gl.GL_MAP_READ_BIT), 80), beyond

    compare(scene, SIZE)


def test_reading_depth_and_stencil_disturbs_nothing():
    def scene(gl):
        gl.glEnable(gl.GL_DEPTH_TEST)
        gl.glEnable(gl.GL_STENCIL_TEST)
        gl.glStencilFunc(gl.GL_ALWAYS, 5, 255)
        gl.glStencilOp(gl.GL_KEEP, gl.GL_KEEP, gl.GL_REPLACE)
        gl.glColorMask(1, 0, 1, 1)
        gl.glViewport(2, 2, 12, 12)
        block(gl, gl.GL_QUADS, [(-1, -1, 0.5), (0, -1, 0.5), (0, 1, 0.5), (-1, 1, 0.5)])
        results = [gl.glReadPixelsf(3, 3, 1, 1, gl.GL_DEPTH_COMPONENT), gl.glReadPixelsub(0, 3, 16, 1, 0x1901)]
        results.append(gl.glReadPixelsf(-20000, 3, 20012, 1, gl.GL_DEPTH_COMPONENT)[-12:])
        block(gl, gl.GL_QUADS, [(-1, -1), (1, -1), (1, 0), (-1, 0)], [(0, 1, 1)])
        return [*results, gl.glReadPixelsub(0, 3, 16, 1, gl.GL_STENCIL_INDEX)]

    compare(scene, SIZE)


@pytest.mark.parametrize("api", APIS)
def test_a_short_array_is_refused(api):
    def scene(gl):
        with pytest.raises(ValueError, match="needs 64 bytes"):
            gl.glReadPixels(0, 0, 4, 4, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, np.zeros(63, np.uint8))

    draw(scene, api, SIZE)
