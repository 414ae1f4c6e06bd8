"""What a batch hands to the renderer: commands, each of which draws part of a subject under a state."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from glcompat._driver.guest import Guest, Settings
from glcompat._geometry.mesh import Mesh, Pose
from glcompat._geometry.topology import POLYGON_KIND
from glcompat._state.slots import Vector
from glcompat._state.textures import Sampled
from glcompat._state.values import Features, Values

RECTANGLE_KIND, CLEAR_KIND = POLYGON_KIND + 1, POLYGON_KIND + 2
"""A command's kind is one of these, or a kind of primitive."""


class DrawState(NamedTuple):
    """All that a draw depends on, apart from its vertices and their poses. No part of it ever changes."""

    features: Features
    parameters: Values
    settings: Settings
    """The driver's own state, where it differs from how the batch found it."""
    viewport: tuple[int, ...]
    textures: Sampled
    program: Any
    """The application's own, or None."""
    uniform_calls: int
    """How many glUniform calls that program had had in this batch."""


@dataclass(eq=False, slots=True)
class Geometry:
    mesh: Mesh
    values: list[Vector]
    """Of the slots that the mesh does not vary."""
    first_pose: int = field(default=0, kw_only=True)
    """What the numbers in its POSE slot count from."""


class Emitted(Geometry):
    """What a geometry shader emitted, which is in clip coordinates already."""

    __slots__ = ()


@dataclass(eq=False, slots=True)
class OwnDraw(Geometry):
    """The application's own draw call, from its own buffers. The mesh is one primitive of the same kind."""

    vertex_array: int
    issue: Callable[[Guest], object]


@dataclass(eq=False, slots=True)
class Rectangles(Geometry):
    """Bitmaps or an image, a quad each, in window coordinates. A command's range counts quads."""

    contents: str
    """What the texels are: MASK, COLORS, DEPTHS or STENCILS; or ALIGNED, for colours that need only be copied."""
    texture: int
    """Or 0 for the atlas of glyphs."""
    uniforms: dict[str, tuple]
    settings: Settings
    is_shaded: bool = True
    owner: object = None
    """Of the texture, which lasts no longer than that does."""


Command = tuple[float, DrawState, Any, int, int, int, int, bool]
"""Its place in the order, its state, its subject, its kind, its first block and the one after its last, the first
vertex's pose, and whether later vertices have other poses. A clear has its mask for a subject."""


def is_of_stream(command: Command) -> bool:
    """Whether its subject is the batch's own mesh. The other commands lie halfway between those."""
    return isinstance(command[0], int)


@dataclass(eq=False, slots=True)
class Finished:
    commands: list[Command]
    poses: list[Pose]
    found: Settings
    """The settings that changed during the batch, as it found them."""
    uniform_logs: dict[Any, Any]
    """By program."""
    new_glyphs: list[Any]
    """Those that the atlas has gained, each with its place."""
    left: Settings = field(default_factory=dict)
    """The settings that it left otherwise than it found them."""
    is_prompt: bool = False
    """It ends within the call that drew."""
