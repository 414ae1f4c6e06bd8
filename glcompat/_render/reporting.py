"""What selection and feedback share: a mesh's primitives after culling and clipping, in window coordinates."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from OpenGL import GL

from glcompat._batch.commands import Command, DrawState, Geometry, is_of_stream
from glcompat._driver import settings
from glcompat._geometry import clipping
from glcompat._geometry.topology import LINE_KIND, POINT_KIND, POLYGON_KIND, Primitives
from glcompat._geometry.vertex_stage import BACK, FRONT, VertexStage
from glcompat._render.shader_results import ShaderResults
from glcompat._render.visit import Visit
from glcompat._state import slots
from glcompat._state.values import merged

_XYW, _YWX, _WXY = np.array([(0, 1, 3), (1, 3, 0), (3, 0, 1)])
_CULLED = {GL.GL_FRONT: (FRONT,), GL.GL_BACK: (BACK,), GL.GL_FRONT_AND_BACK: (FRONT, BACK)}


class Survivors(NamedTuple):
    """What is left of one kind of primitive, in drawing order."""

    primitives: Primitives
    rows: np.ndarray
    """Which of the primitives each piece is from."""
    corners: np.ndarray
    """Shaped (pieces, corners, numbers): window x, y and z, clip w, and if asked for the colour and texture."""


def reports(visit: Visit, commands: list[Command], shaded: bool) -> Iterator[Report]:
    """In order, one for each stretch of the stream that has one state, and one for each other subject."""
    for _, group in itertools.groupby(commands, key=lambda command: (command[0], command[2])):
        members = list(group)
        _, state, subject, kind, first, _, pose, _ = members[0]
        if is_of_stream(members[0]):
            mesh, values = subject.mesh, subject.values
            subject = Geometry(mesh.of_blocks(slice(first, members[-1][5])), mesh.values_at(first, values))
        if kind <= POLYGON_KIND:
            yield Report(visit, state, subject, pose, shaded)


def vertex_stage(visit: Visit, state: DrawState, subject: Geometry, pose: int) -> VertexStage | ShaderResults:
    if state.program is None or state.program.stage("vertex") is None:
        return VertexStage(merged(state.features, state.parameters), subject.mesh, subject.values, visit.poses, pose)
    return ShaderResults(visit, state, subject, pose)


class Report:
    def __init__(self, visit: Visit, state: DrawState, subject: Geometry, pose: int, shaded: bool = False) -> None:
        """`pose` is the number of the mesh's, unless it has a POSE slot."""
        self._mesh, self._values, self._pose, self._shaded = subject.mesh, subject.values, pose, shaded
        self._state, self._setting = state, functools.partial(visit.setting, state)
        self._flat = state.features[GL.GL_SHADE_MODEL] == GL.GL_FLAT
        self._stage = vertex_stage(visit, state, subject, pose)
        self._distances = clipping.distances(self._stage.clip, self._stage.plane_distances)

    def poses_of(self, vertices: np.ndarray) -> np.ndarray:
        if slots.POSE not in self._mesh.slots:
            return np.full(len(vertices), self._pose)
        return self._mesh.column(slots.POSE, self._values)[vertices, 0]

    def survivors(self) -> list[Survivors]:
        if (self._distances.max(axis=0) < 0).any():
            return []
        topology, modes = self._mesh.topology, self._polygon_modes
        kinds = {kind for kind, _, _ in topology.spans}
        found = [self._clipped(topology.points, 1)] if POINT_KIND in kinds else []
        found += [self._clipped(topology.segments, 2)] if LINE_KIND in kinds else []
        if GL.GL_FILL in modes:
            found.append(self._polygons(topology.flat_triangles, 3, GL.GL_FILL))
        found += [self._polygons(topology.edges, *it) for it in ((2, GL.GL_LINE), (1, GL.GL_POINT)) if it[1] in modes]
        return [each for each in found if each is not None]

    @cached_property
    def _polygon_modes(self) -> list[int]:
        """For front and back faces; 0 where they are culled."""
        culled = _CULLED[self._setting(settings.CULL_FACE_MODE)] if self._setting(settings.CULLING) else ()
        return [0 if face in culled else mode for face, mode in enumerate(self._state.features[GL.GL_POLYGON_MODE])]

    def _rows_that_may_show(self, primitives: Primitives, width: int) -> np.ndarray:
        vertices = primitives.vertices[:, :width]
        return np.flatnonzero(clipping.may_show(self._distances, vertices) if len(vertices) else ())

    @np.errstate(all="ignore")
    def _polygons(self, primitives: Primitives, width: int, mode: int) -> Survivors | None:
        if not len(rows := self._rows_that_may_show(primitives, width)):
            return None
        vertices = primitives.vertices[rows]
        # This has the sign of the area on screen, even when a corner is behind the eye.
        a, b, c = self._stage.clip[vertices[:, :3].T]
        u, v = b - a, c - a
        turn = (a[:, _XYW] * (u[:, _YWX] * v[:, _WXY] - u[:, _WXY] * v[:, _YWX])).sum(axis=1)
        faces = np.where(turn > 0 if self._setting(settings.FRONT_FACE) == GL.GL_CCW else turn < 0, FRONT, BACK)
        wanted = np.take(self._polygon_modes, faces) == mode
        if primitives.flagged is not None:
            flags = self._mesh.column(slots.EDGE_FLAG, self._values)[vertices[:, 0], 0]
            wanted &= ~primitives.flagged[rows] | (flags != 0)
        return self._clipped(primitives, width, rows[wanted], faces[wanted])

    def _clipped(
        self, primitives: Primitives, width: int, rows: np.ndarray | None = None, faces: np.ndarray | None = None
    ) -> Survivors | None:
        rows = self._rows_that_may_show(primitives, width) if rows is None else rows
        if not len(rows):
            return None
        vertices, planes = primitives.vertices[rows, :width], self._distances.shape[1]
        numbers = [self._distances[vertices], self._stage.clip[vertices]]
        if self._shaded:
            colored_by = self._flat_vertices(primitives)[rows, None].repeat(width, axis=1) if self._flat else vertices
            numbers.append(self._colors[FRONT if faces is None else faces[:, None], colored_by])
            numbers.append(self._stage.texture_coordinates()[vertices])
        pieces, sources = clipping.clip(np.concatenate(numbers, axis=2), planes)
        return Survivors(primitives, rows[sources], self._in_window(pieces[:, :, planes:])) if len(pieces) else None

    def _flat_vertices(self, primitives: Primitives) -> np.ndarray:
        if self._state.features[GL.GL_PROVOKING_VERTEX] == GL.GL_LAST_VERTEX_CONVENTION:
            return primitives.vertices[:, -1]
        topology, width = self._mesh.topology, primitives.vertices.shape[1]
        if width < 3:
            return primitives.vertices[:, 0]
        return (topology.flat_triangles_by_first if width == 3 else topology.edges_by_first).vertices[:, -1]

    @cached_property
    def _colors(self) -> np.ndarray:
        return np.stack([self._stage.colors(face)[0] for face in (FRONT, BACK)])

    @np.errstate(all="ignore")
    def _in_window(self, corners: np.ndarray) -> np.ndarray:
        (x, y, width, height), (near, far) = self._state.viewport, self._setting(settings.DEPTH_RANGE)
        unit = (np.nan_to_num(corners[:, :, :3] / corners[:, :, 3:4]).clip(-1, 1) + 1) / 2
        corners[:, :, :3] = unit * (width, height, far - near) + (x, y, near)
        return corners
