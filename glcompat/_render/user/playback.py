"""What is recorded of a geometry shader's output, and the vertex stage that plays it back."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from OpenGL import GL

from glcompat._errors import Unsupported
from glcompat._glsl import linking, standalone
from glcompat._glsl.builtins import CLIP_PLANES, VERTEX_VARYINGS
from glcompat._glsl.datatypes import FLOAT, INT, Type
from glcompat._glsl.geometry import fixed_outputs
from glcompat._glsl.linking import Joined
from glcompat._glsl.names import to_program
from glcompat._glsl.tokens import without_comments
from glcompat._render.stages import Port, Stage
from glcompat._render.user.linked import Linked
from glcompat._render.user.stages import PRIMITIVE_NUMBER, built_in_port, clip_by_distances
from glcompat._state import slots


class Column(NamedTuple):
    """One scalar or vector of each recorded vertex."""

    target: str
    """What the stage assigns it to."""
    type: Type
    written: str
    """Its name in a geometry shader that is as the program wrote it."""
    translated: str
    is_scaled: bool = False
    """It is `noperspective`, and so is played back times w."""


def _mentions(linked: Linked, name: str) -> bool:
    sources = (it.source for it in linked.shaders if it.kind == GL.GL_GEOMETRY_SHADER)
    return any(re.search(rf"(?<![.\w]){name}\b", without_comments(source)) for source in sources)


def _own_columns(linked: Linked, fragment: Joined) -> Iterator[tuple[Column, Port]]:
    """The program's own varyings that its fragment shader reads."""
    for variable in filter(lambda it: it.used, fragment.variables("in")):
        for port in fragment.ports(variable):
            path = port.expression.removeprefix(variable.name) if variable.is_block else f".{port.expression}"
            written, output = linked.driver_name((variable.block + path).lstrip(".")), f"glcp_{port.name}"
            translated, is_scaled = standalone.output_name(variable, port), "noperspective" in port.qualifiers
            yield (
                Column(output, port.type, written, translated, is_scaled),
                Port(output, port.type.name, flat=port.flat),
            )


class Playback:
    def __init__(self, linked: Linked, es: bool) -> None:
        """Raises ShaderError."""
        self.columns = [Column("glc_Position", Type("vec4"), "gl_Position", "gl_Position")]
        self.added: list[linking.Port] = []
        """The outputs that a translated geometry shader needs, for fixed function's to be recorded."""
        self._distances, self._has_clip_vertex = 0, False
        fragment, outputs = linked.stage("fragment") or Joined("fragment", es), []
        for column, port in _own_columns(linked, fragment):
            self.columns.append(column)
            outputs.append(port)
        geometry = linked.stage("geometry") if _mentions(linked, "gl_ClipDistance") else linked.translated_geometry
        if geometry.uses("gl_PointSize") if geometry else _mentions(linked, "gl_PointSize"):
            self.columns.append(Column("glc_PointSize", FLOAT, "gl_PointSize", "gl_PointSize"))
        if fragment.uses("gl_PrimitiveID") and _mentions(linked, "gl_PrimitiveID"):
            self.columns.append(Column(PRIMITIVE_NUMBER.name, INT, "gl_PrimitiveID", "gl_PrimitiveID"))
            outputs.append(PRIMITIVE_NUMBER)
        if geometry is not None:
            outputs += self._add_fixed(geometry)
        if len(self.columns) > slots.GENERIC_ATTRIBUTES:
            raise Unsupported(f"fixed function cannot follow a geometry shader with {len(self.columns)} outputs")

        self.slots = tuple(map(slots.of_attribute, range(len(self.columns))))
        inputs = tuple(Port(f"glci_{at}", it.type.name, at) for at, it in zip(self.slots, self.columns, strict=True))
        self._copies = [f"{column.target} = {port.name};" for column, port in zip(self.columns, inputs, strict=True)]
        colors = (port.name for port in outputs if to_program(port.name) in VERTEX_VARYINGS and "Color" in port.name)
        self._clamps = [f"{name} = clamp({name}, 0.0, 1.0);" for name in colors]
        self._bare = Stage("", inputs, tuple(outputs), writes_clip_distances=bool(self._distances))
        self._stages: dict[tuple[tuple[int, ...], bool], Stage] = {}

    def _add_fixed(self, geometry: Joined) -> list[Port]:
        """Returns the varyings among them."""
        variables = fixed_outputs(geometry)
        for name, variable in variables.items():
            ports = geometry.ports(variable)[: CLIP_PLANES if name == "gl_ClipDistance" else None]
            for _, type, expression, _ in ports:
                self.added.append(linking.Port(f"glcf_{len(self.added)}", type, expression))
                self.columns.append(Column(expression, type, to_program(expression), self.added[-1].name))
            if name == "gl_ClipDistance":
                self._distances = len(ports)
        self._has_clip_vertex = "gl_ClipVertex" in variables
        return [built_in_port(variable) for name, variable in variables.items() if name in VERTEX_VARYINGS]

    def stage(self, planes: tuple[int, ...], unclamped: bool) -> Stage:
        """For when these clip planes are enabled."""
        if (planes, unclamped) not in self._stages:
            count, by_position = self._distances, ["glc_ClipVertex = glc_Position;"] * (not self._has_clip_vertex)
            clipping = clip_by_distances(count, planes) if count else by_position
            source = f"float glc_ClipDistance[{count}];" * bool(count)
            source += f"void glc_vertex() {{ {' '.join([*self._copies, *self._clamps * (not unclamped), *clipping])} }}"
            self._stages[planes, unclamped] = replace(self._bare, source=source)
        return self._stages[planes, unclamped]
