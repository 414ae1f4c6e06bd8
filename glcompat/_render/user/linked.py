"""A program of the application's, as of its last successful link."""

from __future__ import annotations

import ctypes
import re
import weakref
from functools import cached_property
from typing import Any

from OpenGL import GL

from glcompat._driver.functions import Driver
from glcompat._driver.settings import TEXTURE_TARGET_NAMES
from glcompat._glsl import builtins
from glcompat._glsl.linking import Joined, join
from glcompat._glsl.names import to_program
from glcompat._glsl.standalone import bind_second_sources
from glcompat._glsl.statements import translate
from glcompat._glsl.tokens import ShaderError, without_comments
from glcompat._render.program import Program, active_uniforms
from glcompat._render.user.mirror import Element, Mirror, UniformLog, elements, elements_of, type_of
from glcompat._state.shaders import Compiled

STAGES = {GL.GL_VERTEX_SHADER: "vertex", GL.GL_FRAGMENT_SHADER: "fragment"}
"""Those that fixed function can stand in for."""
ALL_STAGES = STAGES | {GL.GL_GEOMETRY_SHADER: "geometry"}
_FIXED_FUNCTION_NAMES = [*builtins.UNIFORMS, *builtins.ATTRIBUTES, *builtins.VERTEX_VARYINGS, "gl_ClipVertex"]
_BEYOND_ES = re.compile(r"EmitStreamVertex|gl_CullDistance|\bxfb_|\bcomponent\s*=")
_SAMPLER_NAMES = {"RECTANGLE": "2D_RECT", "CUBE_MAP": "CUBE"}
_SAMPLED_TARGETS = {
    getattr(GL, name): getattr(GL, f"GL_TEXTURE_{target}")
    for target in TEXTURE_TARGET_NAMES
    for prefix in ("", "INT_", "UNSIGNED_INT_")
    for suffix in ("", "_SHADOW")
    if hasattr(GL, name := f"GL_{prefix}SAMPLER_{_SAMPLER_NAMES.get(target, target)}{suffix}")
}
_SAMPLER_TYPES = {
    f"{letter}sampler{shape}{suffix}".lower().replace("_", ""): getattr(GL, name)
    for letter, prefix in (("", ""), ("i", "INT_"), ("u", "UNSIGNED_INT_"))
    for shape in ("1D", "2D_RECT", "BUFFER")
    for suffix in ("", "_SHADOW")
    if hasattr(GL, name := f"GL_{prefix}SAMPLER_{shape}{suffix}")
}
_STAND_IN_TARGETS = {"1D": GL.GL_TEXTURE_1D, "2DRect": GL.GL_TEXTURE_RECTANGLE, "Buffer": GL.GL_TEXTURE_BUFFER}


class Linked:
    layers_reason = "the geometry shader writes gl_Layer or gl_ViewportIndex"
    """For messages about a program that `chooses_layers`."""

    def __init__(self, driver: Driver, name: int, shaders: list[Compiled], translated: bool) -> None:
        self.name = name
        self.translated = translated
        """The driver's program was built from translated source, so its names are the translated ones."""
        self.has_other_stages = any(shader.kind not in STAGES for shader in shaders)
        self.self_contained = True
        """It needs nothing from fixed function, so the driver's program can draw as it is."""
        self.obstacle = ""
        """Why no variant of it can take a draw's vertices."""
        self.translations: dict[int, str] = {}
        """What the driver was given in place of the program's shaders, by kind."""
        self.has_geometry_shader = any(shader.kind == GL.GL_GEOMETRY_SHADER for shader in shaders)
        self.has_tessellation = any(shader.kind not in ALL_STAGES for shader in shaders)
        self.second_sources: frozenset[str] = frozenset()
        """The outputs that were bound to index 1."""
        self.playback: Any = None
        self.twins: dict[bool, Any] = {}
        """With that, what the recorded route has made for it."""
        self.has_drawn = False
        """A variant of it has drawn without error, so later draws can wait for the batch's end."""
        self.records_feedback = False
        self.recorded: dict[str, str] = {}
        """What the driver calls each varying that it records, if translation has a say in that."""
        self.has_vertex_shader = any(shader.kind == GL.GL_VERTEX_SHADER for shader in shaders)
        self.has_fragment_shader = GL.GL_FRAGMENT_SHADER in {it.kind for it in shaders} if shaders else not translated
        self.stand_in_samplers: list[tuple[int, int]] = []
        """On ES, the location and target of each 1D, rectangle or buffer sampler, which translation made 2D."""
        self.declared_types: dict[int, int] = {}
        """By location, what those were."""
        self.has_buffer_samplers = False
        """Some of those read buffers."""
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
            shaders = [shader for shader in self.shaders if ALL_STAGES.get(shader.kind) == stage]
            units = [shader.unit or translate(shader.source, stage, self._driver.is_es) for shader in shaders]
            self._joined[stage] = joined = join(units) if units else None
            if joined is not None:
                joined.language = self.language
                if stage == "fragment":
                    bind_second_sources(joined, self.second_sources)
        return self._joined[stage]

    @property
    def language(self) -> str:
        return (self.has_geometry_shader and self._driver.has.geometry_language) or Joined.language

    @cached_property
    def translated_geometry(self) -> Joined | None:
        """It is translated with its neighbours, so that names agree. On core, one that cannot be stays as written."""
        if not (self.translated and self.has_geometry_shader):
            return None
        if self._driver.has.geometry_language:
            return self.stage("geometry")
        if not self.has_vertex_shader or self.has_tessellation:
            return None
        if any(_BEYOND_ES.search(it.source) for it in self.shaders if it.kind == GL.GL_GEOMETRY_SHADER):
            return None
        try:
            return self.stage("geometry")
        except ShaderError:
            return None

    def translated_stages(self) -> list[Joined]:
        return [it for it in (self.stage("vertex"), self.translated_geometry, self.stage("fragment")) if it]

    @property
    def emits_from_meshes(self) -> bool:
        """It has a geometry shader, which glcompat can run on vertices of its own."""
        return self.has_geometry_shader and not self.has_tessellation

    @cached_property
    def chooses_layers(self) -> bool:
        """Its geometry shader writes what no recording can play back."""
        sources = (without_comments(it.source) for it in self.shaders if it.kind == GL.GL_GEOMETRY_SHADER)
        return any(re.search(r"\bgl_(Layer|ViewportIndex)\b", source) for source in sources)

    @cached_property
    def can_be_wrapped(self) -> bool:
        try:
            self.stage("vertex"), self.stage("fragment")
        except ShaderError:
            return False
        return not self.obstacle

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
            if geometry := self.translated_geometry:
                self.self_contained &= not geometry.uses(*_FIXED_FUNCTION_NAMES)
            if not driver.has.desktop_targets:
                for stage in self.translated_stages():
                    self._find_stand_ins(stage)
        self.reads_built_in_attributes |= bool(self.shaders or self.translated) and not self.has_vertex_shader

        if self.has_other_stages:
            self.obstacle = f"the program has a {'tessellation' if self.has_tessellation else 'geometry'} shader"
        elif not (self.shaders or self.translated):
            self.obstacle = "the program's source is not available"
        self.records_feedback = driver.ask("glGetProgramiv", self.name, GL.GL_TRANSFORM_FEEDBACK_VARYINGS) > 0

    def _find_stand_ins(self, shader: Joined) -> None:
        for name, type in shader.samplers():
            match = re.fullmatch(r"[iu]?sampler(1D|2DRect|Buffer)(Shadow)?", type)
            if match and (location := self._driver.glGetUniformLocation(self.name, name.encode())) >= 0:
                self.stand_in_samplers.append((location, _STAND_IN_TARGETS[match[1]]))
                self.declared_types[location] = _SAMPLER_TYPES.get(type.lower(), 0)
                self.has_buffer_samplers |= match[1] == "Buffer"
                self.self_contained &= match[1] == "Buffer" or self.has_geometry_shader

    def driver_name(self, translated_name: str) -> str:
        return translated_name if self.translated else to_program(translated_name)

    def output_location(self, translated_name: str) -> int:
        return self._driver.glGetFragDataLocation(self.name, self.driver_name(translated_name).encode())

    @property
    def most_draw_buffers(self) -> int:
        return self._driver.integer(GL.GL_MAX_DRAW_BUFFERS)

    @cached_property
    def uniforms(self) -> dict[str, Element]:
        return elements_of(self._driver, self.name)

    @cached_property
    def uniform_vectors(self) -> int:
        """At most how many vectors its uniforms take."""
        return sum(it.size * type_of(it.type).columns for it in active_uniforms(self._driver, self.name))

    @cached_property
    def reads_buffers(self) -> bool:
        has_blocks = self._driver.ask("glGetProgramiv", self.name, GL.GL_ACTIVE_UNIFORM_BLOCKS) > 0
        return has_blocks or any(re.search(r"[bB]uffer\b|\bu?i?image|atomic_uint", it.source) for it in self.shaders)

    @cached_property
    def writes_point_size(self) -> bool:
        """If not, glPointSize counts even under GL_PROGRAM_POINT_SIZE, as in Mesa."""
        return not self.shaders or any("gl_PointSize" in without_comments(it.source) for it in self.shaders)

    @cached_property
    def reads_current_values(self) -> bool:
        """Some of its built-in uniforms may follow the current colour or point size."""
        return any(re.search(r"gl_(Point\b|(Front|Back)(Material|Light))", it.source) for it in self.shaders)

    @cached_property
    def has_modelview_uniforms(self) -> bool:
        """It reads more of the modelview matrix than a vertex shader can look up in a table of poses."""
        of_any = r"gl_(ModelView\w*(Inverse|Transpose)|NormalScale)"
        return any(
            re.search(of_any if it.kind == GL.GL_VERTEX_SHADER else r"gl_(ModelView|Normal[MS])", it.source)
            for it in self.shaders
        )

    @cached_property
    def samplers(self) -> dict[int, int]:
        """The texture target of each, by location."""
        targets = {
            self._driver.glGetUniformLocation(self.name, name.encode()): _SAMPLED_TARGETS[uniform.type]
            for uniform in active_uniforms(self._driver, self.name)
            if uniform.type in _SAMPLED_TARGETS
            for name in elements(uniform)
        }
        return targets | dict(self.stand_in_samplers)

    def sampled_targets(self) -> list[tuple[int, int]]:
        ask = self._driver.ask
        return [(ask("glGetUniformiv", self.name, location), target) for location, target in self.samplers.items()]

    def log_uniforms(self) -> UniformLog:
        return UniformLog(self.name, self.uniforms)

    def mirror_of(self, variant: int) -> Mirror:
        return Mirror(self._driver, self.name, self.uniforms, variant, self.driver_name)

    def mirror(self, variant: Program) -> Mirror:
        mirror = self._mirrors.get(variant)
        if mirror is None:
            mirror = self._mirrors[variant] = self.mirror_of(variant.name)
        return mirror

    def ignores_point_size(self, enabled: bool) -> bool:
        """Whether gl_PointSize has no effect. In a program written for ES it always has."""
        return self.has_vertex_shader and not enabled and (self.translated or self._driver.has.point_size_switch)
