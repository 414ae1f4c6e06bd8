"""The values of GLSL's built-in uniforms (GLSL 1.20, 7.5), by their translated names."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any

from OpenGL import GL

from glcompat._render.program import Getter, Sources
from glcompat._state import lighting, materials, matrices, slots
from glcompat._state.matrices import Matrix
from glcompat._state.slots import Vector
from glcompat._state.variables import CLIP_PLANES

_UNITS = range(slots.TEXTURE_UNITS)
_NAME = re.compile(r"glc_(\w+)(?:\[(\d+)\])?(?:\.(\w+))?")
_MATRIX = re.compile(r"(ModelView|Projection|ModelViewProjection|Texture)Matrix(Inverse)?(Transpose)?")
_OF_EACH_DRAW = re.compile(r"glc_(ModelView|Projection|Normal|Front|Back|Point\.size$)")
_PLANE = re.compile(r"(Eye|Object)Plane([STRQ])")
_MATRICES: dict[str, Callable[[Sources], list[Matrix]]] = {
    "ModelView": lambda it: [it.pose[0]],
    "Projection": lambda it: [it.pose[2]],
    "ModelViewProjection": lambda it: [matrices.multiply(it.pose[2], it.pose[0])],
    "Texture": lambda it: [it.state[unit, GL.GL_TEXTURE_MATRIX] for unit in _UNITS],
}
_MATERIAL_PARTS = ("ambient", "diffuse", "specular", "emission", "shininess")
_LIGHT = {
    "ambient": GL.GL_AMBIENT,
    "diffuse": GL.GL_DIFFUSE,
    "specular": GL.GL_SPECULAR,
    "position": GL.GL_POSITION,
    "spotDirection": GL.GL_SPOT_DIRECTION,
    "spotExponent": GL.GL_SPOT_EXPONENT,
    "spotCutoff": GL.GL_SPOT_CUTOFF,
    "constantAttenuation": GL.GL_CONSTANT_ATTENUATION,
    "linearAttenuation": GL.GL_LINEAR_ATTENUATION,
    "quadraticAttenuation": GL.GL_QUADRATIC_ATTENUATION,
}
_VARIABLES = {
    "LightModel.ambient": GL.GL_LIGHT_MODEL_AMBIENT,
    "Fog.color": GL.GL_FOG_COLOR,
    "Fog.density": GL.GL_FOG_DENSITY,
    "Fog.start": GL.GL_FOG_START,
    "Fog.end": GL.GL_FOG_END,
    "Point.sizeMin": GL.GL_POINT_SIZE_MIN,
    "Point.sizeMax": GL.GL_POINT_SIZE_MAX,
    "Point.fadeThresholdSize": GL.GL_POINT_FADE_THRESHOLD_SIZE,
}
_ATTENUATIONS = [f"distance{term}Attenuation" for term in ("Constant", "Linear", "Quadratic")]


def getter_for(name: str) -> tuple[Getter | None, bool]:
    """Also whether it reads the pose or the current values, and so must be asked at each draw."""
    return _getter(name), bool(_OF_EACH_DRAW.match(name))


def _getter(name: str) -> Getter | None:
    match = _NAME.fullmatch(name)
    if match is None:
        return None
    owner, light, member = match[1], GL.GL_LIGHT0 + int(match[2] or 0), match[3]
    if matrix := _MATRIX.fullmatch(owner):
        return _matrix(_MATRICES[matrix[1]], bool(matrix[2]), bool(matrix[3]))
    if plane := _PLANE.fullmatch(owner):
        return _planes(GL.GL_S + "STRQ".index(plane[2]), getattr(GL, f"GL_{plane[1].upper()}_PLANE"))
    if owner == "LightSource":
        return _variable((light, _LIGHT[member])) if member in _LIGHT else _derived_light(light, member)
    if member and owner.startswith(("Front", "Back")):
        return _surface(owner.startswith("Back"), owner, light, member)
    if member in _ATTENUATIONS:
        term = _ATTENUATIONS.index(member)
        return lambda it: it.state[GL.GL_POINT_DISTANCE_ATTENUATION][term : term + 1]
    key = f"{owner}.{member}" if member else owner
    return _variable(_VARIABLES[key]) if key in _VARIABLES else _OTHERS.get(key)


def _variable(key: Any) -> Getter:
    return lambda it: value if isinstance(value := it.state[key], tuple) else (value,)


def _matrix(source: Callable[[Sources], list[Matrix]], inverse: bool, transpose: bool) -> Getter:
    def get(it: Sources) -> Vector:
        result: Vector = ()
        for matrix in source(it):
            matrix = matrices.inverse(matrix) if inverse and matrix != matrices.IDENTITY else matrix
            result += matrices.transposed(matrix) if transpose else matrix
        return result

    return get


def _planes(coordinate: int, space: int) -> Getter:
    return lambda it: sum((it.state[unit, coordinate, space] for unit in _UNITS), ())


def _derived_light(light: int, member: str) -> Getter:
    def half_vector(it: Sources) -> Vector:
        x, y, z = matrices.unit_vector(*it.state[light, GL.GL_POSITION][:3])
        return (*matrices.unit_vector(x, y, z + 1), 1.0)

    def cosine(it: Sources) -> Vector:
        return (math.cos(math.radians(it.state[light, GL.GL_SPOT_CUTOFF])),)

    return half_vector if member == "halfVector" else cosine


def _material(it: Sources, face: int, part: str) -> Vector:
    index = _MATERIAL_PARTS.index(part)
    if index < 4 and lighting.tracked_colors(it.state) >> (4 * face + index) & 1:
        return it.values[slots.COLOR]
    return materials.part(it.pose[1], face, index)[: 4 if index < 4 else 1]


def _surface(face: int, owner: str, light: int, member: str) -> Getter:
    def product(it: Sources) -> Vector:
        material, shine = _material(it, face, member), it.state[light, _LIGHT[member]]
        return (material[0] * shine[0], material[1] * shine[1], material[2] * shine[2], material[3])

    def scene_color(it: Sources) -> Vector:
        ambient, diffuse, emission = (_material(it, face, part) for part in ("ambient", "diffuse", "emission"))
        model = it.state[GL.GL_LIGHT_MODEL_AMBIENT]
        return (*(emission[i] + ambient[i] * model[i] for i in range(3)), diffuse[3])

    if owner.endswith("Material"):
        return lambda it: _material(it, face, member)
    return scene_color if member == "sceneColor" else product


def _fog_scale(it: Sources) -> Vector:
    span = it.state[GL.GL_FOG_END] - it.state[GL.GL_FOG_START]
    return (1 / span if span else 1.0,)


_OTHERS: dict[str, Getter] = {
    "Point.size": lambda it: it.values[slots.POINT_SIZE][:1],
    "NormalMatrix": lambda it: matrices.normal_matrix(it.pose[0]),
    "NormalScale": lambda it: (1 / (math.hypot(*matrices.normal_matrix(it.pose[0])[6:]) or 1.0),),
    "ClipPlane": lambda it: sum((it.state[plane, GL.GL_EYE_PLANE] for plane in CLIP_PLANES), ()),
    "TextureEnvColor": lambda it: sum((it.state[unit, GL.GL_TEXTURE_ENV_COLOR] for unit in _UNITS), ()),
    "Fog.scale": _fog_scale,
}
