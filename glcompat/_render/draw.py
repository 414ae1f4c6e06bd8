"""One pass over one mesh, with all that it reads uploaded, ready to draw any range of its rows."""

from __future__ import annotations

from collections.abc import Callable
from ctypes import c_void_p
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._batch.commands import DrawState, Geometry, OwnDraw, Rectangles
from glcompat._driver import settings
from glcompat._driver.functions import Driver
from glcompat._driver.guest import Guest
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.topology import Primitives
from glcompat._render import lines
from glcompat._render.compose import INLINE_ROWS, INLINE_VECTORS
from glcompat._render.passes import PLACED, SOLID, Form, Pass
from glcompat._render.program import Program, Sources
from glcompat._render.resources import Resources
from glcompat._render.stages import UNITS
from glcompat._render.user import capture
from glcompat._render.visit import Visit
from glcompat._state import slots
from glcompat._state.slots import Vector
from glcompat._state.values import merged

Issue = Callable[[int, int], object]
"""Makes the draw call, given the first row and the number of rows."""

_MOST_KEPT = 32
_RESTART = settings.capability(GL.GL_PRIMITIVE_RESTART)
_PROGRAM, _VERTEX_ARRAY, _POSES = settings.PROGRAM, settings.VERTEX_ARRAY, UNITS["glc_Poses"]
_IMAGE, _FRONT_FACE = UNITS["glc_Image"], settings.FRONT_FACE
_NO_INDICES = np.zeros(1, np.int32)
_TRIANGLES, _POINTS, _UINT, _USHORT = map(
    int, (GL.GL_TRIANGLES, GL.GL_POINTS, GL.GL_UNSIGNED_INT, GL.GL_UNSIGNED_SHORT)
)
_SHAPES = {"triangles": (_TRIANGLES, 3), "rectangles": (_TRIANGLES, 3), "lines": (_TRIANGLES, 6)}
"""What the driver draws for each row, and from how many vertices; one point otherwise."""


class Draw:
    """It keeps neither its visit nor its mesh. If it is inline, it serves any mesh of the same shape."""

    def __init__(self, visit: Visit, chosen: Pass, subject: Geometry, rows: Primitives, is_posed: bool) -> None:
        self.chosen, self.rows, self.starts = chosen, rows, rows.start_list
        mesh = subject.mesh
        stippling = lines.stippling(chosen, mesh, subject.values, rows) if chosen.primitive == "lines" else SOLID
        self.is_placed = stippling == PLACED
        is_tiny = mesh.data.size <= 4 * INLINE_VECTORS and len(rows.vertices) <= INLINE_ROWS
        is_welded = mesh.static and mesh.topology.indices is not None  # and so keeps the shader that it had before
        is_inline = self.is_inline = is_tiny and chosen.may_inline and not is_welded
        form = mesh.slots, mesh.solid_color, is_posed, is_inline, stippling, visit.draw_buffers
        self.shader = chosen.shaders.get(form) or visit.shaders.make(visit.guest, chosen, Form(*form))
        self.program = self.shader.program
        self.held, self.is_of_rectangles = chosen.settings, isinstance(subject, Rectangles)
        self.is_own = isinstance(subject, OwnDraw)
        owner = chosen.pipeline.owner
        self.mirror = None if owner is None else owner.mirror(self.program)
        self.is_kept = False
        """It will serve later batches."""
        self._pose_rows = is_posed and self.program.pose_rows
        self.tables: dict[int, int] = {}
        """By unit."""
        shape = _SHAPES.get(chosen.primitive, (_POINTS, 1))
        self.vertex_array, self.issue = visit.resources.bare_vertex_array, _unindexed(visit.driver, *shape)
        if not (is_inline or self.is_own):
            self._upload(visit, mesh, shape)
        if isinstance(subject, Rectangles):
            self.held = self.held | subject.settings
        self._reads_subject = bool(is_inline or self._pose_rows or self.is_of_rectangles or self.program.of_draw)

    def _upload(self, visit: Visit, mesh: Mesh, shape: tuple[int, int]) -> None:
        guest, chosen, storage, role = visit.guest, self.chosen, visit.storage(mesh), self.rows.role
        if chosen.pulls:
            for sampler, name, array in (
                ("glc_Vertices", "vertices", mesh.data),
                ("glc_Rows", role, self.rows.vertices),
            ):
                self.tables[UNITS[sampler]] = storage.table(guest, name, UNITS[sampler], array)
        else:
            role, indices = ("capture", _NO_INDICES) if chosen.primitive == "capture" else (role, self.rows.vertices)
            self.vertex_array = storage.vertex_array(guest, role, indices, mesh.data, self.shader.columns)
        if chosen.primitive == "lines" or not chosen.pulls:
            self.issue = _quads(visit.driver, self.program) if chosen.pulls else _indexed(visit.driver, *shape)
            if visit.driver.has.chosen_restart_index:  # a fixed one is above all of ours
                self.held = chosen.settings | {_RESTART: False}

    def prepare(self, visit: Visit, state: DrawState, subject: Geometry, pose: int) -> None:
        """Bring the driver to where `issue` draws as the state says. Only what differs is sent."""
        _, parameters, changes, viewport, textures, own_program, uniform_calls = state
        program, shader = self.program, self.shader
        if (needs := (changes, textures, self.held)) != visit.needs:
            visit.meet(needs)
        if self is not visit.draw:
            self._bind(visit)
        winding = program.reads_winding and visit.guest.get(_FRONT_FACE)
        if (inputs := (parameters, viewport, winding, program.reads_samplings and textures)) != shader.inputs:
            shader.work_out(inputs, _sources(visit, state, subject, pose))
        if program.loaded is not shader.uniforms:
            program.load(shader.uniforms)
        if subject.values is not program.values:
            program.load_slots(subject.values)
        if self.mirror:
            self.mirror.update(visit.batch.uniform_logs[own_program], uniform_calls)
        if program.set_pose and pose != program.pose:
            program.pose = pose
            program.set_pose(visit.packed_poses[pose])
        if self._reads_subject:
            self._load_subject(visit, state, subject, pose)

    def _bind(self, visit: Visit) -> None:
        guest, program, before, visit.draw = visit.guest, self.program, visit.draw, self
        if before is None or before.program is not program:
            guest.set(_PROGRAM, program.name)
            if program.visit != visit.number:
                program.begin_visit(visit.number)
                program.pose = None
            if self._pose_rows:
                guest.bind_texture(_POSES, visit.pose_texture(self._pose_rows))
            elif program.set_pose:
                visit.packed_poses = visit.pose_tables.packed(program.pose_rows)
        if not self.is_own:
            guest.set(_VERTEX_ARRAY, self.vertex_array)
        if self.tables:
            self.bind_tables(guest)

    def bind_tables(self, guest: Guest) -> None:
        for unit, texture in self.tables.items():
            guest.bind_texture(unit, texture)

    def _load_subject(self, visit: Visit, state: DrawState, subject: Any, pose: int) -> None:
        program = self.program
        if self.is_inline:
            program.load_inline(subject.mesh.data.tobytes(), self.rows.as_texels)
        if self._pose_rows:
            program.set("glc_FirstPose", (subject.first_pose,))
        if self.is_of_rectangles:
            self.load_image(visit.guest, visit.resources, subject)
        if program.of_draw:
            sources = _sources(visit, state, subject, pose)
            for name, getter in program.of_draw:
                program.set(name, getter(sources))

    def load_image(self, guest: Guest, resources: Resources, subject: Rectangles) -> None:
        guest.bind_texture(_IMAGE, subject.texture or resources.atlas)
        for name, value in subject.uniforms.items():
            self.program.set(name, value)


def style_of(values: list[Vector]) -> tuple[bool, bool, bool]:
    """All that the current values have to say about which rows are drawn, and by which shader."""
    return not values[slots.EDGE_FLAG][0], not values[slots.LINE_STIPPLE_ON][0], values[slots.LINE_STIPPLE][1] == 0xFFFF


def keep(kept: dict[Any, Any], key: tuple, value: Any) -> None:
    """Add to what a mesh or a topology keeps for the renderer."""
    if len(kept) >= _MOST_KEPT:
        kept.clear()
    kept[key] = value


def _sources(visit: Visit, state: DrawState, subject: Geometry, pose: int) -> Sources:
    variables = merged(state.features, state.parameters)
    return Sources(variables, state.textures.units, visit.poses[pose], subject.values, visit.guest)


def _unindexed(driver: Driver, mode: int, size: int) -> Issue:
    return lambda first, count: driver.glDrawArrays(mode, size * first, size * count)


def _indexed(driver: Driver, mode: int, size: int) -> Issue:
    return lambda first, count: driver.glDrawElements(
        mode, size * count, _UINT, c_void_p(4 * size * first) if first else None
    )


def _quads(driver: Driver, program: Program) -> Issue:
    def issue(first: int, count: int) -> None:
        instances, rest = divmod(count, lines.ROWS_PER_INSTANCE)
        if instances:
            program.set("glc_FirstRow", (first,))
            driver.glDrawElementsInstanced(_TRIANGLES, 6 * lines.ROWS_PER_INSTANCE, _USHORT, None, instances)
        if rest:
            program.set("glc_FirstRow", (first + count - rest,))
            driver.glDrawElements(_TRIANGLES, 6 * rest, _USHORT, None)

    return issue


def captured(
    visit: Visit, state: DrawState, subject: Geometry, pose: int, macros: dict[str, str], width: int, vertices: range
) -> np.ndarray:
    """Run the vertex stage alone, and read back `width` floats for each of the vertices. See capture.vert."""
    chosen, mesh = visit.shaders.capture_pass(state, subject, macros), subject.mesh
    Draw(visit, chosen, subject, mesh.topology.points, slots.POSE in mesh.slots).prepare(visit, state, subject, pose)
    return capture.per_vertex(visit.guest, len(vertices), width, vertices.start)
