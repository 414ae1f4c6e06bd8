"""What decides a fragment's fate beyond lighting and texturing: fog, the alpha test, clip planes, logic ops, hints."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from glcompat._api.commands import command
from glcompat._api.enables import set_features
from glcompat._api.kinds import DOUBLE, ENUM, FLOAT, Array, Output
from glcompat._api.parameters import converted, declare_setters
from glcompat._api.values import as_enum, clamp
from glcompat._context.context import Context
from glcompat._errors import INVALID_VALUE, require
from glcompat._state import matrices
from glcompat._state.slots import Vector
from glcompat._state.variables import CLIP_PLANES, HINTS

_FOG_CHOICES = {
    GL.GL_FOG_MODE: (GL.GL_LINEAR, GL.GL_EXP, GL.GL_EXP2),
    GL.GL_FOG_COORD_SRC: (GL.GL_FOG_COORD, GL.GL_FRAGMENT_DEPTH),
}


def _set_fog(gl: Context, name: int, values: Vector) -> None:
    if name == GL.GL_FOG_COLOR:
        gl.set(name, tuple(map(clamp, values)))
    elif name in _FOG_CHOICES:
        require(values[0] in _FOG_CHOICES[name])
        gl.set(name, as_enum(values[0]))
    else:
        require(name in (GL.GL_FOG_DENSITY, GL.GL_FOG_START, GL.GL_FOG_END, GL.GL_FOG_INDEX))
        require(name != GL.GL_FOG_DENSITY or values[0] >= 0, INVALID_VALUE)
        gl.set(name, values[0])


declare_setters("glFog", _set_fog, 1, colors=(GL.GL_FOG_COLOR,))


@command(ENUM, FLOAT)
def glAlphaFunc(gl: Context, func: int, ref: float) -> None:
    require(GL.GL_NEVER <= func <= GL.GL_ALWAYS)
    gl.set(GL.GL_ALPHA_TEST_FUNC, func)
    gl.set(GL.GL_ALPHA_TEST_REF, clamp(ref))


@command(ENUM, Array(DOUBLE, 4))
def glClipPlane(gl: Context, plane: int, equation: Vector) -> None:
    require(plane in CLIP_PLANES)
    gl.set((plane, GL.GL_EYE_PLANE), matrices.plane_to_eye(gl.modelview[-1], equation))


@command(ENUM, Output(DOUBLE, "equation"), listed=False)
def glGetClipPlane(gl: Context, plane: int) -> np.ndarray:
    require(plane in CLIP_PLANES)
    return converted(gl.parameters[plane, GL.GL_EYE_PLANE], False, DOUBLE)


@command(ENUM)
def glLogicOp(gl: Context, opcode: int) -> None:
    require(GL.GL_CLEAR <= opcode <= GL.GL_SET)
    set_features(gl, gl.features.changed(GL.GL_LOGIC_OP_MODE, opcode))


@command(ENUM, ENUM)
def glClampColor(gl: Context, target: int, clamp: int) -> None:
    require(target in (GL.GL_CLAMP_VERTEX_COLOR, GL.GL_CLAMP_FRAGMENT_COLOR, GL.GL_CLAMP_READ_COLOR))
    require(clamp in (GL.GL_TRUE, GL.GL_FALSE, GL.GL_FIXED_ONLY))
    gl.set(target, clamp)


@command(ENUM, ENUM)
def glHint(gl: Context, target: int, mode: int) -> None:
    """GL lets an implementation ignore hints; glcompat always draws at its nicest."""
    require(target in HINTS and mode in (GL.GL_DONT_CARE, GL.GL_FASTEST, GL.GL_NICEST))
    gl.state[target] = mode
