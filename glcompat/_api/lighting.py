"""Lights, materials and the shading model: GL 2.1, 2.14."""

from __future__ import annotations

from typing import Any

from OpenGL import GL

from glcompat._api.commands import command
from glcompat._api.kinds import ENUM
from glcompat._api.parameters import Reading, declare_getters, declare_setters
from glcompat._api.values import as_enum
from glcompat._batch.recorder import NOTHING
from glcompat._context.context import Context
from glcompat._errors import INVALID_ENUM, INVALID_VALUE, Fault, require
from glcompat._state import lighting, materials, matrices, slots
from glcompat._state.materials import COLOR_PARTS, FACES, PAINTERS
from glcompat._state.slots import Vector
from glcompat._state.variables import LIGHTS, VARIABLES

_LIGHT_COLORS = (GL.GL_AMBIENT, GL.GL_DIFFUSE, GL.GL_SPECULAR)
_SHININESS = int(GL.GL_SHININESS)
_RANGES = {GL.GL_SPOT_EXPONENT: 128.0, GL.GL_SPOT_CUTOFF: 90.0}


@command(ENUM)
def glShadeModel(gl: Context, mode: int) -> None:
    require(mode in (GL.GL_FLAT, GL.GL_SMOOTH))
    gl.set(GL.GL_SHADE_MODEL, mode)


def _set_light(gl: Context, light: int, name: int, values: Vector) -> None:
    require(light in LIGHTS and (light, name) in VARIABLES)
    value: Any = values[0]
    if name in _LIGHT_COLORS:
        value = values
    elif name == GL.GL_POSITION:
        value = matrices.transform(gl.modelview[-1], values)
    elif name == GL.GL_SPOT_DIRECTION:
        value = matrices.transform(gl.modelview[-1], (*values, 0.0))[:3]
    else:
        require(0 <= value <= _RANGES.get(name, value) or (name == GL.GL_SPOT_CUTOFF and value == 180), INVALID_VALUE)
    gl.set((light, name), value)


def _get_light(gl: Context, light: int, name: int) -> Reading:
    require(light in LIGHTS and (light, name) in VARIABLES)
    return gl.parameters[light, name], name in _LIGHT_COLORS


def _set_light_model(gl: Context, name: int, values: Vector) -> None:
    if name == GL.GL_LIGHT_MODEL_AMBIENT:
        gl.set(name, values)
    elif name == GL.GL_LIGHT_MODEL_COLOR_CONTROL:
        require(values[0] in (GL.GL_SINGLE_COLOR, GL.GL_SEPARATE_SPECULAR_COLOR))
        gl.set(name, as_enum(values[0]))
    else:
        require(name in (GL.GL_LIGHT_MODEL_LOCAL_VIEWER, GL.GL_LIGHT_MODEL_TWO_SIDE))
        gl.set(name, values[0] != 0)


def catch_up_material(gl: Context) -> None:
    """Store the colours that the material has been tracking. Call before what it tracks changes."""
    if gl.features[GL.GL_COLOR_MATERIAL]:
        gl.material = lighting.tracking_material(gl.features, gl.material, gl.values()[slots.COLOR])
        gl.batch.ready_for = NOTHING


def _set_material(gl: Context, face: int, name: int, values: Vector) -> None:
    """Like the modelview matrix, the material is part of the pose, so blocks that differ in it share a draw call."""
    paint = PAINTERS.get((face, name))
    if paint is None:
        raise Fault(INVALID_ENUM)
    if name == _SHININESS:
        require(0 <= values[0] <= 128, INVALID_VALUE)
    material = paint(gl.material, values)
    if material != gl.material:
        gl.material, gl.batch.ready_for = material, NOTHING
        if gl.batch.in_block:
            gl.prepare_block()


def _get_material(gl: Context, face: int, name: int) -> Reading:
    require(face in (GL.GL_FRONT, GL.GL_BACK))
    material = lighting.tracking_material(gl.features, gl.material, gl.values()[slots.COLOR])
    if name in (GL.GL_SHININESS, GL.GL_COLOR_INDEXES):
        shininess, *indices = materials.part(material, FACES[face][0], materials.SHININESS)
        return shininess if name == GL.GL_SHININESS else indices, False
    require(len(COLOR_PARTS.get(name, ())) == 1)
    return materials.part(material, FACES[face][0], COLOR_PARTS[name][0]), True


@command(ENUM, ENUM)
def glColorMaterial(gl: Context, face: int, mode: int) -> None:
    require(face in FACES and mode in COLOR_PARTS)
    catch_up_material(gl)
    gl.set(GL.GL_COLOR_MATERIAL_FACE, face)
    gl.set(GL.GL_COLOR_MATERIAL_PARAMETER, mode)


declare_setters("glLight", _set_light, 2, colors=_LIGHT_COLORS, vectors=(GL.GL_POSITION, GL.GL_SPOT_DIRECTION))
declare_setters("glLightModel", _set_light_model, 1, colors=(GL.GL_LIGHT_MODEL_AMBIENT,))
declare_setters("glMaterial", _set_material, 2, colors=COLOR_PARTS, vectors=(GL.GL_COLOR_INDEXES,), in_block=True)
declare_getters("glGetLight", _get_light, 2)
declare_getters("glGetMaterial", _get_material, 2)
