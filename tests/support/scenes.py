"""Run a scene on PyOpenGL with a compatibility context and on glcompat, and compare.

A scene is a function of one argument, the GL module. Whatever it returns is compared too, types included.
"""

import ctypes
import os
import re
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
from OpenGL import GL as NATIVE
from OpenGL.error import GLError
from OpenGL.extensions import GLQuerier
from PIL import Image

import glcompat
from glcompat import GL, oracle
from glcompat._bindings.pyopengl import patching
from glcompat._driver.egl import EglContext
from glcompat._options import options
from support.pictures import differing

APIS = ("core", "es")
SIZE = (96, 96)


@contextmanager
def native_context(size=SIZE, samples=0):
    assert NATIVE.glBegin is not GL.glBegin, "an earlier test left glcompat installed"
    patching.find_any_context()
    context = EglContext(*size, "compat", samples)
    context.make_current()
    GLQuerier.extensions = None  # PyOpenGL keeps those of the first context that it asks, which may have been ES
    with suppress(ImportError):
        # PyOpenGL 4 would wait for errors from a callback that it gave to an earlier context with this handle.
        from OpenGL.dispatch import use_debug_output

        use_debug_output(False)
    try:
        NATIVE.glClear(NATIVE.GL_COLOR_BUFFER_BIT | NATIVE.GL_DEPTH_BUFFER_BIT | NATIVE.GL_STENCIL_BUFFER_BIT)
        yield context
    finally:
        context.destroy()


def draw_native(scene, size=SIZE, samples=0):
    """The picture, top row first, and the scene's result."""
    with native_context(size, samples):
        result = scene(NATIVE)
        NATIVE.glBindFramebuffer(NATIVE.GL_READ_FRAMEBUFFER, 0)
        NATIVE.glBindBuffer(NATIVE.GL_PIXEL_PACK_BUFFER, 0)
        for name in ("ROW_LENGTH", "SKIP_ROWS", "SKIP_PIXELS"):
            NATIVE.glPixelStorei(getattr(NATIVE, f"GL_PACK_{name}"), 0)
        for channel in ("RED", "GREEN", "BLUE", "ALPHA"):
            NATIVE.glPixelTransferf(getattr(NATIVE, f"GL_{channel}_SCALE"), 1)
            NATIVE.glPixelTransferf(getattr(NATIVE, f"GL_{channel}_BIAS"), 0)
        NATIVE.glPixelTransferi(NATIVE.GL_MAP_COLOR, 0)
        data = NATIVE.glReadPixels(0, 0, *size, NATIVE.GL_RGBA, NATIVE.GL_UNSIGNED_BYTE)
    return np.frombuffer(data, np.uint8).reshape(size[1], size[0], 4)[::-1], result


@contextmanager
def batching(batch):
    before, options.batch = options.batch, batch
    try:
        yield
    finally:
        options.batch = before


def draw(scene, api="core", size=SIZE, samples=0, batch=None):
    """The same through glcompat."""
    with batching(batch), glcompat.headless(*size, api, samples) as target:
        result = scene(GL)
        return target.read(), result


def outcome(function, *arguments):
    """What a call gives, or how it fails, in a form that can be compared."""
    try:
        return function(*arguments)
    except GLError as error:
        return f"GLError {error.err}"
    except (TypeError, ValueError, KeyError, ctypes.ArgumentError) as error:
        return type(error).__name__


def floats(gl, name):
    """A query's first four values. PyOpenGL has some queries' lengths wrong, so it is given the array."""
    values = np.zeros(16, np.float32)
    gl.glGetFloatv(name, values)
    return values[:4]


def assert_same(ours, native, where="result"):
    assert type(ours) is type(native), f"{where}: {ours!r} is not of the type of {native!r}"
    if isinstance(native, dict):
        assert ours.keys() == native.keys(), where
        for key in native:
            assert_same(ours[key], native[key], f"{where}[{key!r}]")
    elif isinstance(native, (list, tuple)):
        assert len(ours) == len(native), f"{where}: {ours!r} != {native!r}"
        for index, pair in enumerate(zip(ours, native, strict=True)):
            assert_same(*pair, f"{where}[{index}]")
    elif isinstance(native, (np.ndarray, np.floating, float)):
        ours, native = np.asarray(ours), np.asarray(native)
        assert (ours.dtype, ours.shape) == (native.dtype, native.shape), f"{where}: {ours!r} != {native!r}"
        # The driver computes in float32.
        spread = 1e-5 if native.dtype.kind == "f" else 0
        assert np.allclose(ours, native, 1e-5, spread, equal_nan=True), f"{where}: {ours!r} != {native!r}"
    else:
        assert ours == native, f"{where}: {ours!r} != {native!r}"


def compare(scene, size=SIZE, apis=APIS, samples=0, shift=True, blank=False, batch=None):
    """Assert that results agree, and pictures within 2/255 (away from edges, unless `shift` is off).

    A scene must draw something unless `blank`. Returns the native picture.
    """
    expected, expected_result = draw_native(scene, size, samples)
    assert blank or (expected != expected[0, 0]).any(), "the scene draws nothing"
    for api in apis:
        picture, result = draw(scene, api, size, samples, batch)
        assert_same(result, expected_result, f"result on {api}")
        wrong = differing(picture, expected, shift=shift)
        if wrong.any():
            raise AssertionError(_describe(api, expected, picture, wrong))
    return expected


def compare_lines(scene, size=SIZE, apis=APIS):
    """For solid lines of width 1 on black, at whose ends Mesa draws a pixel more than the rules give.

    The oracle draws the segments that native feedback reports, and exactly those pixels must be lit.
    """

    def fed_back(gl):
        gl.glFeedbackBuffer(100_000, gl.GL_3D)
        gl.glRenderMode(gl.GL_FEEDBACK)
        result = scene(gl)
        return result, [end.vertex[:2] for _, *ends in gl.glRenderMode(gl.GL_RENDER) for end in ends]

    expected_result, ends = draw_native(fed_back, size)[1]
    expected = oracle.lines(np.array(ends, float), size)
    assert expected.any(), "the scene draws nothing"
    for api in apis:
        picture, result = draw(scene, api, size)
        assert_same(result, expected_result, f"result on {api}")
        np.testing.assert_array_equal(picture.any(axis=2), expected, f"on {api}")


def _describe(api, expected, picture, wrong):
    name = re.sub(r"\W+", "_", os.environ.get("PYTEST_CURRENT_TEST", "scene"))[-100:]
    path = Path(tempfile.gettempdir()) / f"glcompat-{name}-{api}.png"
    marks = np.repeat(wrong[:, :, None], 3, axis=2).astype(np.uint8) * 255
    Image.fromarray(np.hstack([expected[:, :, :3], picture[:, :, :3], marks]).repeat(3, 0).repeat(3, 1)).save(path)
    y, x = np.argwhere(wrong)[0]
    return (
        f"{wrong.sum()} pixels differ on {api}; first at x={x}, row {y}: {picture[y, x]} for {expected[y, x]}; {path}"
    )


def pixel_space(gl, size=SIZE):
    """Make object coordinates window coordinates."""
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glOrtho(0, size[0], 0, size[1], -1, 1)
    gl.glMatrixMode(gl.GL_MODELVIEW)


def block(gl, mode, vertices, colors=None):
    gl.glBegin(mode)
    for index, vertex in enumerate(vertices):
        if colors is not None:
            gl.glColor(*colors[index % len(colors)])
        gl.glVertex(*vertex)
    gl.glEnd()


def use_program(gl, vertex=None, fragment=None):
    """Link whichever shaders are given, and use the program."""
    program = gl.glCreateProgram()
    for kind, source in ((gl.GL_VERTEX_SHADER, vertex), (gl.GL_FRAGMENT_SHADER, fragment)):
        if source is not None:
            shader = gl.glCreateShader(kind)
            gl.glShaderSource(shader, source)
            gl.glCompileShader(shader)
            gl.glAttachShader(program, shader)
    gl.glLinkProgram(program)
    gl.glUseProgram(program)
    return program
