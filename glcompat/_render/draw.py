"""One pass over one mesh, with all that it reads uploaded, ready to draw any range of its rows."""

from __future__ import annotations

import operator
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
_but_for_uniforms = operator.itemgetter(slice(DrawState._fields.index("uniform_calls")))
_RESTART = settings.capability(GL.GL_PRIMITIVE_RESTART)
_PROGRAM, _VERTEX_ARRAY, _POSES = settings.PROGRAM, settings.VERTEX_ARRAY, UNITS["glc_Poses"]
_IMAGE = UNITS["glc_Image"]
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
        self._shader = chosen.shaders.get(form) or visit.shaders.make(visit.guest, chosen, Form(*form))
        self.program = self._shader.program
        self.held, self._is_of_rectangles = chosen.settings, isinstance(subject, Rectangles)
        self._is_own = isinstance(subject, OwnDraw)
        owner = chosen.pipeline.owner
        self._mirror = None if owner is None else owner.mirror(self.program)
        self.is_kept = False
        """It will serve later batches."""
        self._pose_rows = is_posed and self.program.pose_rows
        self.tables: dict[int, int] = {}
        """By unit."""
        shape = _SHAPES.get(chosen.primitive, (_POINTS, 1))
        self.vertex_array, self.issue = visit.resources.bare_vertex_array, _unindexed(visit.driver, *shape)
        if not (is_inline or self._is_own):
            self._upload(visit, mesh, shape)
        if isinstance(subject, Rectangles):
            self.held = self.held | subject.settings
        self.reads_tables = bool(self.tables) or self.is_placed or self._is_of_rectangles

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
            self.vertex_array = storage.vertex_array(guest, role, indices, mesh.data, self._shader.columns)
        if chosen.primitive == "lines" or not chosen.pulls:
            self.issue = _quads(visit.driver, self.program) if chosen.pulls else _indexed(visit.driver, *shape)
            if visit.driver.has.chosen_restart_index:  # a fixed one is above all of ours
                self.held = chosen.settings | {_RESTART: False}

    def prepare(self, visit: Visit, state: DrawState, subject: Geometry, pose: int) -> None:
        """Bring the driver to where `issue` draws as the state says. Only what differs is sent."""
        before, last = visit.draw, visit.state
        if before is not self or state is not last:
            visit.draw, visit.state = self, state
            is_alike = before is self or (before and before._shader is self._shader and before.held == self.held)
            if not (is_alike and last and _but_for_uniforms(state) == _but_for_uniforms(last)):
                self._take_up(visit, state, last if is_alike else None, subject, pose)
            if before is not self:
                self._bind(visit)
        if self.reads_tables and (before is not self or self._is_of_rectangles):
            self.bind_tables(visit.guest, visit.resources, subject)
        program = self.program
        log = self._mirror and visit.batch.uniform_logs[state.program]
        self.load(subject.mesh.data, subject.values, log, state.uniform_calls)
        if self._pose_rows:
            program.set("glc_FirstPose", (subject.first_pose,))
        elif program.set_pose is not None and visit.poses[pose] != program.pose:
            program.pose = visit.poses[pose]
            program.set_pose(visit.pose_tables.packed(pose, program.pose_rows))
        if program.of_draw:
            sources = _sources(visit, state, subject, pose)
            for name, getter in program.of_draw:
                program.set(name, getter(sources))

    def _take_up(self, visit: Visit, state: DrawState, last: DrawState | None, subject: Geometry, pose: int) -> None:
        """`last` is the state that the driver has, if a draw like this one gave it that."""
        guest, shader, program = visit.guest, self._shader, self.program
        _, parameters, changes, viewport, textures, own_program, _ = state
        if last is None or changes != last.settings or (own_program and textures is not last.textures):
            guest.hold({**changes, **textures.bindings, **self.held})
        elif textures is not last.textures:
            for binding, name in textures.bindings.items():
                guest.set(binding, name)
        winding = program.reads_winding and guest.get(settings.FRONT_FACE)
        inputs = parameters, viewport, winding, program.reads_samplings and textures
        if inputs != shader.inputs:
            sources = _sources(visit, state, subject, pose)
            shader.inputs = inputs
            shader.uniforms = [(name, getter(sources)) for name, getter in program.of_state]
            shader.uniforms += [*self.chosen.constants.items(), ("glc_Columns", shader.layout)]

    def is_set_for(self, state: DrawState, winding: int) -> bool:
        """Whether the uniforms that come from the state are worked out already."""
        textures = self.program.reads_samplings and state.textures
        return self._shader.inputs == (state.parameters, state.viewport, winding, textures)

    def _bind(self, visit: Visit) -> None:
        guest, program = visit.guest, self.program
        guest.set(_PROGRAM, program.name)
        if not self._is_own:
            guest.set(_VERTEX_ARRAY, self.vertex_array)
        if self._pose_rows:
            guest.bind_texture(_POSES, visit.pose_texture(self._pose_rows))
        if program.visit != visit.number:
            program.begin_visit(visit.number)

    def bind_tables(self, guest: Guest, resources: Resources, subject: Any) -> None:
        for unit, texture in self.tables.items():
            guest.bind_texture(unit, texture)
        if self._is_of_rectangles:
            guest.bind_texture(_IMAGE, subject.texture or resources.atlas)
            for name, value in subject.uniforms.items():
                self.program.set(name, value)

    def load(self, data: np.ndarray, values: list[Vector], log: Any, calls: int) -> None:
        """The uniforms that come from the state, the mesh, the current values and the application's own program."""
        program = self.program
        if program.loaded is not self._shader.uniforms:
            program.load(self._shader.uniforms)
        if self._mirror is not None:
            self._mirror.update(log, calls)
        if self.is_inline:
            program.load_inline(data.tobytes(), self.rows.as_texels)
        if values is not program.values:
            program.load_slots(values)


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
    return lambda first, count: driver.glDrawElements(mode, size * count, _UINT, c_void_p(4 * size * first))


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
