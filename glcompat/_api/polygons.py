"""Polygon mode, polygon stipple and the provoking vertex."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from glcompat._api import buffers
from glcompat._api.commands import command
from glcompat._api.enables import set_features
from glcompat._api.kinds import ENUM, MEMORY, UBYTE
from glcompat._api.memory import Memory
from glcompat._context.context import Context
from glcompat._errors import require
from glcompat._geometry.bitmap import BitmapLayout
from glcompat._state.materials import FACES
from glcompat._state.variables import STIPPLE_MASK


@command(ENUM, ENUM)
def glPolygonMode(gl: Context, face: int, mode: int) -> None:
    require(face in FACES and mode in (GL.GL_POINT, GL.GL_LINE, GL.GL_FILL))
    front, back = gl.features[GL.GL_POLYGON_MODE]
    gl.set(GL.GL_POLYGON_MODE, (front if face == GL.GL_BACK else mode, back if face == GL.GL_FRONT else mode))


@command(ENUM)
def glProvokingVertex(gl: Context, mode: int) -> None:
    require(mode in (GL.GL_FIRST_VERTEX_CONVENTION, GL.GL_LAST_VERTEX_CONVENTION))
    set_features(gl, gl.features.changed(GL.GL_PROVOKING_VERTEX, mode))


def _unpack_mask(gl: Context, mask: Memory) -> tuple[bytes]:
    layout = BitmapLayout.unpacking(gl.state, 32, 32)
    data = buffers.pixel_source(gl, mask, layout.size)
    if data is None:
        data = mask.read(UBYTE, layout.size)
    return (np.packbits(layout.read(data, "glPolygonStipple")).tobytes(),)


@command(MEMORY, capture=_unpack_mask)
def glPolygonStipple(gl: Context, mask: bytes) -> None:
    gl.set(STIPPLE_MASK, mask)


@command(MEMORY, listed=False)
def glGetPolygonStipple(gl: Context, mask: Memory) -> np.ndarray:
    layout = BitmapLayout.packing(gl.state, 32, 32)
    bits = np.unpackbits(np.frombuffer(gl.parameters[STIPPLE_MASK], np.uint8)).reshape(32, 32)
    with buffers.pixel_destination(gl, mask, layout.size) as destination:
        layout.write(bits, destination)
    return destination
