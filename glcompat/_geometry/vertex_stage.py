"""The fixed-function vertex stage in numpy, for vertices that are reported rather than drawn: GL 2.1, 2.11 to 2.14."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._geometry.mesh import Mesh, Pose, stacked
from glcompat._state import lighting, matrices, slots
from glcompat._state.slots import Vector
from glcompat._state.values import Values
from glcompat._state.variables import CLIP_PLANES, TEXGEN_COORDINATES, TEXGEN_ENABLES, UNCLAMPED

FRONT, BACK = 0, 1
_SLICE = 4096


class VertexStage:
    """A mesh's vertices under some state. Each result is float64, a row per vertex, and made when asked for."""

    def __init__(self, state: Values, mesh: Mesh, values: list[Vector], poses: list[Pose], pose: int = 0) -> None:
        """`pose` is the number of the mesh's, unless it has a POSE slot."""
        self._state, self._mesh, self._values, self._poses, self._pose = state, mesh, values, poses, pose

    @cached_property
    def eye(self) -> np.ndarray:
        return _transformed(self._modelviews, self._input(slots.POSITION))

    @cached_property
    def clip(self) -> np.ndarray:
        return _transformed(self._per_vertex(2), self.eye)

    @cached_property
    def plane_distances(self) -> np.ndarray:
        """A column for each enabled user clip plane, negative where the vertex is cut away."""
        planes = [self._state[plane, GL.GL_EYE_PLANE] for plane in CLIP_PLANES if self._state[plane]]
        with np.errstate(all="ignore"):
            return _product(self.eye, np.reshape(planes, (-1, 4)).T)

    @np.errstate(all="ignore")
    def colors(self, face: int = FRONT) -> tuple[np.ndarray, np.ndarray]:
        """The primary and secondary colour, clamped unless that is off."""
        state = self._state
        if state[GL.GL_LIGHTING]:
            primary, secondary = self._lit(face if state[GL.GL_LIGHT_MODEL_TWO_SIDE] else FRONT)
        else:
            primary, secondary = self._input(slots.COLOR), self._input(slots.SECONDARY_COLOR)
        return (primary, secondary) if state[UNCLAMPED] else (primary.clip(0, 1), secondary.clip(0, 1))

    @np.errstate(all="ignore")
    def texture_coordinates(self, unit: int = 0) -> np.ndarray:
        """After generation and the texture matrix."""
        coordinates = self._input(slots.TEXCOORD + unit)
        for axis, enable in enumerate(TEXGEN_ENABLES):
            if self._state[unit, enable]:
                coordinates[:, axis] = self._generated(unit, axis)
        return _transformed(np.array([self._state[unit, GL.GL_TEXTURE_MATRIX]]), coordinates)

    def _input(self, slot: int) -> np.ndarray:
        return self._mesh.column(slot, self._values).astype(float)

    def _per_vertex(self, part: int) -> np.ndarray:
        """One part of each vertex's pose; one row if all have the same."""
        if slots.POSE not in self._mesh.slots:
            return stacked([self._poses[self._pose][part]])
        used, chosen = np.unique(self._input(slots.POSE)[:, 0].astype(np.intp), return_inverse=True)
        table = stacked([self._poses[number][part] for number in used.tolist()])
        return table if len(table) == 1 else table[chosen]

    @cached_property
    def _modelviews(self) -> np.ndarray:
        return self._per_vertex(0)

    @cached_property
    def _normals(self) -> np.ndarray:
        columns = np.stack(matrices.normal_matrix(tuple(self._modelviews.T)), axis=1).reshape(-1, 3, 3)
        normals = (self._input(slots.NORMAL)[:, :3, None] * columns).sum(axis=1)
        if self._state[GL.GL_NORMALIZE]:
            return _unit(normals)
        return normals / _length(columns[:, 2]) if self._state[GL.GL_RESCALE_NORMAL] else normals

    def _generated(self, unit: int, axis: int) -> np.ndarray:
        def setting(name: int) -> Any:
            return self._state[unit, TEXGEN_COORDINATES[axis], name]

        mode = setting(GL.GL_TEXTURE_GEN_MODE)
        if mode == GL.GL_OBJECT_LINEAR:
            return self._input(slots.POSITION) @ setting(GL.GL_OBJECT_PLANE)
        if mode == GL.GL_EYE_LINEAR:
            return self.eye @ setting(GL.GL_EYE_PLANE)
        if mode == GL.GL_NORMAL_MAP:
            return self._normals[:, axis]
        sight = _unit(self.eye[:, :3])
        reflected = sight - 2 * self._normals * _dot(self._normals, sight)
        if mode == GL.GL_SPHERE_MAP:
            reflected = _unit(reflected + np.array([0, 0, 1])) / 2 + 0.5
        return reflected[:, axis]

    def _lit(self, face: int) -> tuple[np.ndarray, np.ndarray]:
        state, count = self._state, self._mesh.count
        material, tracked = self._per_vertex(1).reshape(-1, 2, 5, 4)[:, face], lighting.tracked_colors(state)
        ambient, diffuse, specular, emission = (
            self._input(slots.COLOR) if tracked >> (4 * face + part) & 1 else material[:, part] for part in range(4)
        )
        normals = -self._normals if face == BACK else self._normals
        viewer = -_unit(self.eye[:, :3]) if state[GL.GL_LIGHT_MODEL_LOCAL_VIEWER] else np.array([0.0, 0.0, 1.0])
        primary, secondary = np.zeros((2, count, 4))
        primary += emission + ambient * state[GL.GL_LIGHT_MODEL_AMBIENT]
        for light in lighting.enabled_lights(state):
            toward, strength = self._reach(light)
            incidence = _dot(normals, toward).clip(0)
            highlight = (incidence > 0) * _dot(normals, _unit(toward + viewer)).clip(0) ** material[:, 4, :1]
            primary += strength * ambient * state[light, GL.GL_AMBIENT]
            primary += strength * incidence * diffuse * state[light, GL.GL_DIFFUSE]
            secondary += strength * highlight * specular * state[light, GL.GL_SPECULAR]
        primary[:, 3], secondary[:, 3] = diffuse[:, 3], 0
        if state[GL.GL_LIGHT_MODEL_COLOR_CONTROL] == GL.GL_SEPARATE_SPECULAR_COLOR:
            return primary, secondary
        return primary + secondary, np.zeros_like(secondary)

    def _reach(self, light: int) -> tuple[np.ndarray, Any]:
        """The direction of a light from each vertex, and how much of it arrives."""
        state = self._state
        *position, w = state[light, GL.GL_POSITION]
        toward: np.ndarray = np.array([position])
        strength: Any = 1.0
        if w:
            toward = toward / w - self.eye[:, :3]
            names = GL.GL_QUADRATIC_ATTENUATION, GL.GL_LINEAR_ATTENUATION, GL.GL_CONSTANT_ATTENUATION
            strength = 1 / np.polyval([state[light, name] for name in names], _length(toward))
        toward = _unit(toward)
        if (cutoff := state[light, GL.GL_SPOT_CUTOFF]) != 180:
            aim = -_dot(toward, _unit(np.array([state[light, GL.GL_SPOT_DIRECTION]])))
            strength = strength * (aim >= np.cos(np.radians(cutoff))) * aim.clip(0) ** state[light, GL.GL_SPOT_EXPONENT]
        return toward, strength


@np.errstate(all="ignore")
def _transformed(flat_matrices: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    """Apply one column-major matrix to all vectors, or one to each."""
    if len(flat_matrices) == 1:
        return _product(vectors, flat_matrices.reshape(4, 4))
    return np.einsum("vc,vcr->vr", vectors, flat_matrices.reshape(-1, 4, 4))


def _product(vectors: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    """In slices, as a long one would wake the threads of numpy's linear algebra library, which then spin."""
    if len(vectors) <= _SLICE:
        return vectors @ matrix
    return np.concatenate([vectors[at : at + _SLICE] @ matrix for at in range(0, len(vectors), _SLICE)])


def _dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return (a * b).sum(axis=1, keepdims=True)


def _length(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(_dot(vectors, vectors))


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / _length(vectors).clip(1e-300)
