"""A draw that is a batch by itself, as each one is with batching off, and that has been made before.

Planning it and borrowing the driver's state would cost several times the draw. But both come out as they did last time
if the state and the driver's answers to a few queries are the same, so what they came to is kept under those.
"""

from __future__ import annotations

import struct
from typing import Any

from OpenGL import GL

from glcompat._batch.commands import RECTANGLE_KIND, Finished, Geometry, Rectangles
from glcompat._driver import settings
from glcompat._driver.functions import Driver
from glcompat._driver.guest import Guest
from glcompat._driver.settings import Setting
from glcompat._driver.survey import Survey
from glcompat._geometry.mesh import Pose, Shape
from glcompat._geometry.topology import LINE_KIND, POINT_KIND, POLYGON_KIND
from glcompat._options import options
from glcompat._render import polygons, poses
from glcompat._render.compose import INLINE_VECTORS
from glcompat._render.draw import Draw, keep, style_of
from glcompat._render.resources import Resources
from glcompat._render.visit import Visit
from glcompat._state.slots import Vector
from glcompat._state.textures import UNTEXTURED, Sampled
from glcompat._state.values import Features, Values

_OUTLINE_KIND, _POLYGON_MODE = -1, polygons.MODE
_read_viewport = struct.Struct("4i").unpack_from
_SECOND_DRAW_BUFFER = settings.Number("", GL.GL_DRAW_BUFFER1)
_SAMPLE_BUFFERS = settings.Number("", GL.GL_SAMPLE_BUFFERS)


def _consulted(driver: Driver, kind: int) -> list[Setting]:
    """All of the driver's state that a draw of that kind may ask about or change, textures aside."""
    switches = {GL.GL_PRIMITIVE_RESTART: driver.has.chosen_restart_index}
    found: list[Setting] = [settings.VIEWPORT, settings.PROGRAM, settings.VERTEX_ARRAY, _SECOND_DRAW_BUFFER]
    if kind in (POINT_KIND, LINE_KIND, _OUTLINE_KIND):
        found.append(_SAMPLE_BUFFERS)
        switches[GL.GL_MULTISAMPLE] = driver.has.multisample_switch
    if kind in (POINT_KIND, _OUTLINE_KIND):
        switches[GL.GL_PROGRAM_POINT_SIZE] = driver.has.point_size_switch
    if kind in (LINE_KIND, _OUTLINE_KIND, RECTANGLE_KIND):
        found += settings.CULLING, settings.OFFSETTING, settings.FRONT_FACE
    if kind in (_OUTLINE_KIND, RECTANGLE_KIND):
        found.append(settings.CULL_FACE_MODE if kind == _OUTLINE_KIND else settings.DEPTH_RANGE)
    return found + [settings.capability(name) for name, exists in switches.items() if exists]


class _Surveys(dict[int, Survey]):
    """By kind."""


def _survey(resources: Resources, kind: int) -> Survey:
    survey = resources.parts[_Surveys][kind] = Survey(resources.driver, _consulted(resources.driver, kind))
    return survey


def key_of(
    resources: Resources, features: Features, textures: Sampled, program: Any, shape: Shape, values: list[Vector]
) -> tuple[tuple, tuple[int, ...]]:
    """Asks the driver. Also gives the viewport, which is kept out of the key as a window has so many in its life."""
    if (kind := shape[0][0]) == POLYGON_KIND and _POLYGON_MODE in features:
        kind = _OUTLINE_KIND
    survey = resources.parts[_Surveys].get(kind) or _survey(resources, kind)
    style = kind != POLYGON_KIND and style_of(values)
    viewport, others = _read_viewport(answers := survey.read()), answers[16:]
    epoch = resources.shaders.epoch
    return (survey, others, epoch, options.scale, features, textures.manner, program, shape, style), viewport


def key_of_batch(resources: Resources, batch: Finished) -> tuple | None:
    """For a batch of one command. None unless the driver's state is still as that command saw it."""
    _, state, subject, kind, first, end, _, is_posed = batch.commands[0]
    if type(subject) is not Geometry and (type(subject) is not Rectangles or subject.texture):
        return None
    if batch.found or batch.new_glyphs or is_posed or not (batch.is_prompt or state.textures is UNTEXTURED):
        return None
    mesh = subject.mesh
    if not mesh.static and mesh.data.size > 4 * INLINE_VECTORS:
        return None
    shape = (kind, first, end), mesh.slots, mesh.solid_color
    key, viewport = key_of(resources, state.features, state.textures, state.program, shape, subject.values)
    return key if viewport == state.viewport else None


def repeat_batch(resources: Resources, batch: Finished, key: tuple) -> bool:
    _, (_, parameters, _, _, textures, program, calls), subject, _, _, _, pose, _ = batch.commands[0]
    lone, log = subject.mesh.kept.get(key), batch.uniform_logs.get(program)
    if lone is None or calls:
        return False
    vertices, values = subject.mesh.data, subject.values
    return lone.repeat(resources, parameters, textures, vertices, values, batch.poses[pose], log, subject)


def remember(visit: Visit, key: tuple, call: list[Any]) -> None:
    """Once the visit has made the one draw call that its command came to."""
    draw, state, subject, _, first, end = call
    kept, survey = subject.mesh.kept, key[0]
    is_plain = type(draw) is Draw and draw.is_kept and first < end and not (draw.is_placed or draw.program.of_draw)
    if key in kept and kept[key].viewport == state.viewport:
        return
    if not is_plain or not draw.held.keys() <= {*survey.settings} or state.textures.held:
        return
    if state.program is not None and state.program.has_buffer_samplers:
        return
    if all(visit.guest.when_let_go(binding) == name for binding, name in state.textures.bindings.items()):
        keep(kept, key, Lone(visit, draw, state.viewport, first, end))


class Lone:
    def __init__(self, visit: Visit, draw: Draw, viewport: tuple[int, ...], first: int, end: int) -> None:
        guest, driver = visit.guest, visit.driver
        wanted = {settings.PROGRAM: draw.program.name, settings.VERTEX_ARRAY: draw.vertex_array, **draw.held}
        changed = [setting for setting, value in wanted.items() if value != guest.when_let_go(setting)]
        self._borrowing = [setting.sender(driver, wanted[setting]) for setting in changed]
        self._returning = [setting.sender(driver, guest.when_let_go(setting)) for setting in changed]
        self._draw, self.viewport, self._first, self._count = draw, viewport, first, end - first
        self._winding = draw.program.reads_winding and guest.when_let_go(settings.FRONT_FACE)
        self._rows = draw.is_inline and draw.rows.as_texels
        self._reads_textures = bool(draw.tables) or draw.is_of_rectangles

    def repeat(
        self,
        resources: Resources,
        parameters: Values,
        textures: Sampled,
        vertices: Any,
        values: list[Vector],
        pose: Pose,
        log: Any,
        subject: Any = None,
    ) -> bool:
        """Draws nothing, and says so, if there is more to do than there was."""
        draw, guest = self._draw, None
        program, shader = draw.program, draw.shader
        inputs = parameters, self.viewport, self._winding, program.reads_samplings and textures
        if pose[3] != self.viewport or inputs != shader.inputs or resources.garbage or resources.orphans:
            return False
        try:
            for call in self._borrowing:
                call()
            if self._reads_textures:
                draw.bind_tables(guest := Guest(resources.driver))
                if draw.is_of_rectangles:
                    draw.load_image(guest, resources, subject)
            program.begin_visit(resources.visits)
            if program.loaded is not shader.uniforms:
                program.load(shader.uniforms)
            if values is not program.values:
                program.load_slots(values)
            if draw.mirror:
                draw.mirror.update(log)
            if self._rows:
                program.load_inline(bytes(vertices), self._rows)
            if pose != program.pose and program.set_pose:
                program.pose = pose
                program.set_pose(poses.packed(pose, program.pose_rows))
            draw.issue(self._first, self._count)
        finally:
            if guest is not None:
                guest.leave()
            for call in self._returning:
                call()
        return True
