"""Declarations describe the C functions, and their bodies need nothing of PyOpenGL's conventions."""

import ctypes
import importlib

import numpy as np
import pytest
from OpenGL.error import GLError

from glcompat import GL
from glcompat._api.commands import run
from glcompat._api.kinds import Scalar
from glcompat._api.memory import Memory
from glcompat._api.table import COMMANDS
from glcompat._context import current

VERSIONS = ("1_0", "1_1", "1_2", "1_3", "1_4", "1_5", "2_0", "2_1", "3_0", "3_1", "3_2", "3_3", "4_2", "4_3")


def number_type(ctype):
    is_number = isinstance(ctype, type) and issubclass(ctype, ctypes._SimpleCData) and ctype._type_ not in "Pz"
    return (ctype._type_ in "fd", ctypes.sizeof(ctype)) if is_number else "pointer"


def test_every_declaration_has_the_parameters_of_its_c_function():
    raw = {}
    for module in (
        "ARB.shader_objects",
        "EXT.compiled_vertex_array",
        *(f"VERSION.GL_{version}" for version in VERSIONS),
    ):
        raw |= vars(importlib.import_module(f"OpenGL.raw.GL.{module}"))
    assert len(COMMANDS) > 300
    for name, command in COMMANDS.items():
        ours = [number_type(kind.ctype) if isinstance(kind, Scalar) else "pointer" for kind in command.kinds]
        assert ours == [number_type(ctype) for ctype in raw[name].argtypes], name


def test_bodies_draw_and_read_through_bare_addresses(gl_target):
    def call(name, *values):
        plain = (Memory(it.ctypes.data) if isinstance(it, np.ndarray) else it for it in values)
        return run(current.look_up(), COMMANDS[name], tuple(plain))

    corners, indices = np.array([-1, -1, 3, -1, -1, 3], np.float32), np.arange(3, dtype=np.uint16)
    texel, pixel = np.array([10, 20, 30, 255], np.uint8), np.zeros(4, np.uint8)
    call("glTexImage2D", GL.GL_TEXTURE_2D, 0, GL.GL_RGBA, 1, 1, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, texel)
    call("glEnable", GL.GL_TEXTURE_2D)
    call("glEnableClientState", GL.GL_VERTEX_ARRAY)
    call("glVertexPointer", 2, GL.GL_FLOAT, 0, corners)
    call("glDrawElements", GL.GL_TRIANGLES, 3, GL.GL_UNSIGNED_SHORT, indices)
    call("glReadPixels", 1, 1, 1, 1, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, pixel)
    assert pixel[:3].tolist() == [10, 20, 30]
    assert call("glGetIntegerv", GL.GL_PACK_ALIGNMENT).tolist() == [4]  # PyOpenGL's image calls would leave 1


@pytest.mark.parametrize("pending", [False, True])
def test_the_fast_route_keeps_every_calling_form(gl_target, pending):
    if pending:
        current.look_up().resume()
    GL.glTranslatef(0.1, z=3, y=ctypes.c_float(2))
    GL.glScalef(1, 1, 1, 7, None)
    assert GL.glGetDoublev(GL.GL_MODELVIEW_MATRIX)[3].tolist() == [float(np.float32(0.1)), 2, 3, 1]
    with pytest.raises(TypeError):
        GL.glTranslatef(1, 2)
    with pytest.raises(ctypes.ArgumentError):
        GL.glTranslatef(1, 2, "3")
    with pytest.raises(GLError) as caught:
        GL.glLineWidth(-1)
    assert caught.value.baseOperation.__name__ == "glLineWidth"
