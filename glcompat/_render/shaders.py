"""A context's programs, and the passes that use them. Both are made when first needed, and kept within bounds."""

from __future__ import annotations

from typing import Any

from OpenGL import GL

from glcompat._batch.commands import RECTANGLE_KIND, DrawState, Emitted, Geometry, OwnDraw, Rectangles
from glcompat._driver.functions import Driver
from glcompat._driver.guest import Guest
from glcompat._geometry.topology import LINE_KIND, POINT_KIND, POLYGON_KIND
from glcompat._options import options
from glcompat._render import compose, fixed, lines, logic_ops, points, polygons, rectangles, uniforms
from glcompat._render.compose import INLINE_ROWS, INLINE_VECTORS, Pipeline, Variant
from glcompat._render.passes import PLACED, SOLID, Form, Pass, Shader, Target, color_by_first_vertex
from glcompat._render.program import Program, link
from glcompat._render.stages import UNITS
from glcompat._render.user import capture
from glcompat._state.variables import AFFINE

MOST_PROGRAMS = 256
_MOST_PASSES = 512
_OTHER_UNIFORM_VECTORS = 256
"""Room for all uniforms of fixed function; no program may count on more."""
_PASSES: dict[int, Any] = {POINT_KIND: points.passes, LINE_KIND: lines.passes, POLYGON_KIND: polygons.passes}


class Shaders:
    def __init__(self, driver: Driver) -> None:
        self._driver = driver
        self.programs: dict[Variant, Program] = {}
        self._passes: dict[tuple, list[Pass]] = {}
        self.epoch = object()
        """Replaced whenever passes are forgotten."""
        self._scale = options.scale
        self._draw_buffers = 0

    def color_every_buffer(self) -> None:
        """From now on assume several draw buffers, which GL_DRAW_BUFFER1 may not show. Call between batches."""
        if not self._draw_buffers:
            self._draw_buffers = self._driver.integer(GL.GL_MAX_DRAW_BUFFERS)
            self._passes.clear()
            self.epoch = object()

    def trim(self) -> None:
        """Call between batches."""
        programs = self.programs
        if len(programs) > MOST_PROGRAMS or len(self._passes) > _MOST_PASSES or self._scale != options.scale:
            self._passes.clear()
            self.epoch, self._scale = object(), options.scale
        if len(programs) > MOST_PROGRAMS:
            for variant in sorted(programs, key=lambda it: programs[it].visit)[: -MOST_PROGRAMS * 3 // 4]:
                self._driver.glDeleteProgram(programs.pop(variant).name)

    def passes(self, state: DrawState, subject: Geometry, kind: int, target: Target) -> list[Pass]:
        manner = (subject.contents, subject.is_shaded) if isinstance(subject, Rectangles) else type(subject)
        key = state.features, state.textures.lookups, state.program, kind, target, manner
        passes = self._passes.get(key)
        if passes is None:
            leading = self._driver, state.features, self.pipeline(state, subject)
            passes = rectangles.passes(*leading, *manner) if kind == RECTANGLE_KIND else _PASSES[kind](*leading, target)  # type: ignore[misc]
            is_by_first = state.features[GL.GL_PROVOKING_VERTEX] == GL.GL_FIRST_VERTEX_CONVENTION
            logic_route = logic_ops.route(self._driver.has, state.features)
            is_opaque = state.features[GL.GL_SAMPLE_ALPHA_TO_ONE] and state.features[GL.GL_MULTISAMPLE]
            for each in passes:
                if is_opaque and not self._driver.has.alpha_to_one:
                    each.makes_opaque = each.macros["ALPHA_TO_ONE"] = True
                if is_by_first and not isinstance(subject, OwnDraw):
                    color_by_first_vertex(self._driver, each)
                if logic_route:
                    logic_ops.add_to(each, logic_route)
                each.may_inline = not isinstance(subject, OwnDraw) and self._has_room_inline(state.program)
            self._passes[key] = passes
        return passes

    def capture_pass(self, state: DrawState, subject: Geometry, macros: dict[str, str]) -> Pass:
        """One that records what the application's vertex shader computes: see capture.vert."""
        key = state.features, state.textures.lookups, state.program, type(subject), *macros.values()
        if key not in self._passes:
            self._passes[key] = [Pass(state.features, self.pipeline(state, subject), "capture", "", macros, {}, {})]
        return self._passes[key][0]

    def pipeline(self, state: DrawState, subject: Geometry) -> Pipeline:
        if state.program is None:
            return fixed.pipeline(state.features, state.textures.lookups, self._driver.is_es)
        from glcompat._render.user import stages  # with the translator, which most programs never need

        feed = stages.EMITTED if isinstance(subject, Emitted) else stages.MESH
        return stages.pipeline(state, self._driver.is_es, stages.ATTACHED if isinstance(subject, OwnDraw) else feed)

    def _has_room_inline(self, program: Any) -> bool:
        others = _OTHER_UNIFORM_VECTORS + (program.uniform_vectors if program else 0)
        return others + INLINE_VECTORS + INLINE_ROWS <= self._driver.vertex_uniform_vectors

    def make(self, guest: Guest, chosen: Pass, form: Form) -> Shader:
        macros = chosen.macros | {"INLINE": form.is_inline, "STIPPLED": form.stippling != SOLID}
        macros |= {"PLACED": form.stippling == PLACED, "BUFFERS": form.draw_buffers or self._draw_buffers}
        # Under perspective, interpolating one colour rounds it unevenly, so skipping that would let batching show.
        macros["SOLID_COLOR"] = form.solid_color and chosen.pipeline.vertex.copies_color and chosen.features[AFFINE]
        read = compose.slots_read(chosen.pipeline.vertex, chosen.primitive, form.is_posed)
        varying = tuple([slot for slot in form.slots if slot in read])
        variant = Variant(chosen.pipeline, chosen.primitive, varying, tuple([it for it in macros.items() if it[1]]))
        if variant not in self.programs:
            self.programs[variant] = self._link(guest, variant)
        columns = tuple(map(form.slots.index, varying))
        shader = chosen.shaders[form] = Shader(self.programs[variant], columns, len(form.slots), chosen.constants)
        return shader

    def _link(self, guest: Guest, variant: Variant) -> Program:
        driver = self._driver
        captured = dict(variant.macros).get("REPORTED_NAMES", "glc_captured").split(", ")
        before_link = capture.recording(guest, *captured) if variant.primitive == "capture" else None
        name = link(driver, *compose.sources(variant, driver.is_es), before_link)
        program = Program(driver, name, uniforms.getter_for, variant.pipeline.vertex.pose_rows)
        guest.use_program(name)
        for sampler, unit in UNITS.items():
            program.set(sampler, (unit,))
        return program
