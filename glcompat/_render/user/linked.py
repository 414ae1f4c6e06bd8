"""A program of the application's, as of its last successful link."""

from __future__ import annotations

import ctypes
import re
import weakref
from typing import TYPE_CHECKING, Any

from OpenGL import GL

from glcompat._driver.functions import Driver
from glcompat._glsl import builtins
from glcompat._glsl.linking import Joined, join
from glcompat._glsl.names import to_program
from glcompat._glsl.statements import translate
from glcompat._glsl.unit import Variable
from glcompat._render.user.mirror import Mirror, type_of
from glcompat._state.shaders import Compiled

if TYPE_CHECKING:
    from glcompat._render.program import Program

STAGES = {GL.GL_VERTEX_SHADER: "vertex", GL.GL_FRAGMENT_SHADER: "fragment"}
_FIXED_FUNCTION_NAMES = [*builtins.UNIFORMS, *builtins.ATTRIBUTES, *builtins.VERTEX_VARYINGS, "gl_ClipVertex"]


class Linked:
    def __init__(self, driver: Driver, name: int, shaders: list[Compiled], translated: bool) -> None:
        self.name = name
        self.translated = translated
        """The driver's program was built from translated source, so its names are the translated ones."""
        self.has_other_stages = any(shader.kind not in STAGES for shader in shaders)
        self.self_contained = True
        """It needs nothing from fixed function, so the driver's program can draw as it is."""
        self.obstacle = ""
        """Why no variant of it can be made."""
        self.translations: dict[int, str] = {}
        """What the driver was given in place of the vertex and fragment shaders."""
        self.has_geometry_shader = any(shader.kind == GL.GL_GEOMETRY_SHADER for shader in shaders)
        self.recorder: Any = None
        self.is_replaying = False
        """The mesh being drawn is what its geometry shader emitted."""
        self.records_feedback = False
        self.has_vertex_shader = any(shader.kind == GL.GL_VERTEX_SHADER for shader in shaders)
        self.has_fragment_shader = not shaders or any(shader.kind == GL.GL_FRAGMENT_SHADER for shader in shaders)
        self.stand_in_samplers: list[tuple[int, int]] = []
        """On ES, the location and target of each 1D or rectangle sampler, which translation made 2D."""
        self.counts_vertices = any("gl_VertexID" in it.source or "gl_InstanceID" in it.source for it in shaders)
        self.reads_built_in_attributes = False
        self.inputs: dict[int, str] = {}
        """The component type at each location that its own attributes take."""
        self.locations: dict[str, int] = {}
        """Of the active attributes."""
        self.stages: dict[Any, Any] = {}
        self._mirrors: weakref.WeakKeyDictionary[Program, Mirror] = weakref.WeakKeyDictionary()
        self._driver = driver
        self.shaders = shaders
        self._joined: dict[str, Joined | None] = {}

    def stage(self, stage: str) -> Joined | None:
        """That stage's shaders. Modern source is translated only if a draw comes to need it. Raises ShaderError."""
        if stage not in self._joined:
            shaders = [shader for shader in self.shaders if STAGES.get(shader.kind) == stage]
            units = [shader.unit or translate(shader.source, stage, self._driver.is_es) for shader in shaders]
            self._joined[stage] = join(units) if units else None
        return self._joined[stage]

    def inspect(self) -> None:
        """Note what the driver made of the program."""
        driver = self._driver
        name, size, kind = ctypes.create_string_buffer(1024), ctypes.c_int(), ctypes.c_uint()
        for index in range(driver.ask("glGetProgramiv", self.name, GL.GL_ACTIVE_ATTRIBUTES)):
            driver.glGetActiveAttrib(self.name, index, len(name), None, ctypes.byref(size), ctypes.byref(kind), name)
            if name.value.startswith(b"glc_") and self.translated:
                self.reads_built_in_attributes = True
            elif (first := driver.glGetAttribLocation(self.name, name.value)) >= 0:
                type = type_of(kind.value)
                self.locations[name.value.decode().removesuffix("[0]")] = first
                self.inputs |= dict.fromkeys(range(first, first + size.value * type.columns), type.scalar)
        if self.translated:
            halves = self.stage("vertex"), self.stage("fragment")
            self.self_contained = all(half and not half.uses(*_FIXED_FUNCTION_NAMES) for half in halves)
            if driver.is_es:
                self._find_stand_ins([it for half in halves if half for it in half.variables("uniform")])
        self.reads_built_in_attributes |= bool(self.shaders) and not self.has_vertex_shader

        if self.has_other_stages:
            self.obstacle = "the program has a geometry or tessellation shader"
        elif not self.shaders:
            self.obstacle = "the program's source is not available"
        self.records_feedback = driver.ask("glGetProgramiv", self.name, GL.GL_TRANSFORM_FEEDBACK_VARYINGS) > 0

    def _find_stand_ins(self, uniforms: list[Variable]) -> None:
        for uniform in uniforms:
            if match := re.fullmatch(r"[iu]?sampler(1D|2DRect)(Shadow)?", uniform.type.name):
                target = GL.GL_TEXTURE_1D if match[1] == "1D" else GL.GL_TEXTURE_RECTANGLE
                for name in [f"{uniform.name}[{index}]" for index in range(uniform.type.length or 0)] or [uniform.name]:
                    if (location := self._driver.glGetUniformLocation(self.name, name.encode())) >= 0:
                        self.stand_in_samplers.append((location, target))
                        self.self_contained = False

    def driver_name(self, translated_name: str) -> str:
        return translated_name if self.translated else to_program(translated_name)

    def output_location(self, translated_name: str) -> int:
        return self._driver.glGetFragDataLocation(self.name, self.driver_name(translated_name).encode())

    def copy_uniforms(self, variant: Program) -> None:
        """The variant must be in use."""
        if variant not in self._mirrors:
            self._mirrors[variant] = Mirror(self._driver, self, variant.name)
        self._mirrors[variant].update()

    def ignores_point_size(self, enabled: bool) -> bool:
        """Whether gl_PointSize has no effect. In a program written for ES it always has."""
        return self.has_vertex_shader and not enabled and (self.translated or not self._driver.is_es)
