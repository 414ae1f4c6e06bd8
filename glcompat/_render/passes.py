"""How a kind of primitive is drawn under some features. Worked out once, and kept from batch to batch."""

from __future__ import annotations

from typing import Any, NamedTuple

from OpenGL import GL

from glcompat._driver import settings
from glcompat._driver.functions import Driver
from glcompat._driver.guest import Settings
from glcompat._render.compose import Pipeline
from glcompat._render.program import Program, Sources
from glcompat._state.values import Features


class Target(NamedTuple):
    """What the driver's own state adds to the features. Each is left out where it does not matter."""

    has_samples: bool = False
    is_multisampled: bool = False
    culled_face: int = 0
    surround: tuple[int, ...] = ()
    """For points, the viewport that the driver is given."""


class Form(NamedTuple):
    """What a mesh and a batch add."""

    slots: tuple[int, ...]
    """Those that vary within the mesh."""
    solid_color: bool
    is_posed: bool
    """One draw call spans several poses."""
    is_inline: bool
    """The mesh is so small that it goes to the shader in uniforms."""
    stippling: int
    draw_buffers: int


SOLID, STIPPLED, PLACED = range(3)
"""Lines' stippling: none; a counter that starts with each segment; or one that the CPU works out."""


class Pass:
    """One run of the shaders named `primitive` over the rows of a mesh that `role` names, as in Topology."""

    def __init__(
        self,
        features: Features,
        pipeline: Pipeline,
        primitive: str,
        role: str,
        macros: dict[str, Any],
        settings: Settings,
        constants: dict[str, tuple],
    ) -> None:
        self.features, self.pipeline, self.primitive, self.role = features, pipeline, primitive, role
        self.macros = {name: value for name, value in macros.items() if value}
        self.settings = settings
        """What it needs of the driver, whatever the program has set."""
        self.constants = constants
        """Uniforms, by name."""
        self.pulls = primitive == "lines" or role == "edges"
        """Its vertex shader fetches its own vertices."""
        self.may_inline = False
        self.copies_destination = False
        """Its fragment shader reads a copy of the framebuffer."""
        self.makes_opaque = False
        """Its fragment shader stands in for GL_SAMPLE_ALPHA_TO_ONE."""
        self.shaders: dict[tuple, Shader] = {}
        """By form."""


def color_by_first_vertex(driver: Driver, chosen: Pass) -> None:
    """Follow GL_FIRST_VERTEX_CONVENTION. A polygon's rows still end with their flat-shading vertex."""
    if chosen.role == "segments":
        chosen.macros["FIRST_VERTEX"] = True
    elif chosen.role in ("flat_triangles", "edges"):
        chosen.role += "_by_first"
    if driver.has.provoking_vertex:
        chosen.settings = chosen.settings | {settings.PROVOKING_VERTEX: GL.GL_LAST_VERTEX_CONVENTION}


class Shader:
    """The program for a pass in one form, with the values that the state last gave its uniforms."""

    def __init__(self, program: Program, columns: tuple[int, ...], stride: int, constants: dict[str, tuple]) -> None:
        self.program = program
        self.columns = columns
        """Those of the mesh that the program reads."""
        self._constants = [it for it in (constants | {"glc_Columns": (stride, *columns)}).items() if program.has(it[0])]
        self.inputs: tuple | None = None
        """All of the state that `uniforms` come from."""
        self.uniforms: list[tuple[str, tuple]] = []

    def work_out(self, inputs: tuple, sources: Sources) -> None:
        self.inputs = inputs
        self.uniforms = [(name, getter(sources)) for name, getter in self.program.of_state] + self._constants
