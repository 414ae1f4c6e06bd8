"""What follows from the lighting state."""

from __future__ import annotations

import itertools
from typing import Any

from OpenGL import GL

from glcompat._state.materials import COLOR_PARTS, FACES, PAINTERS, Material
from glcompat._state.slots import Vector
from glcompat._state.variables import LIGHTS


def enabled_lights(state: dict[Any, Any]) -> list[int]:
    return [*itertools.compress(LIGHTS, map(state.get, LIGHTS))]


def tracked_colors(state: dict[Any, Any]) -> int:
    """A bit, 4 * face + part, for each material colour that follows the current colour."""
    if not state[GL.GL_COLOR_MATERIAL]:
        return 0
    faces, parts = FACES[state[GL.GL_COLOR_MATERIAL_FACE]], COLOR_PARTS[state[GL.GL_COLOR_MATERIAL_PARAMETER]]
    return sum(1 << (4 * face + part) for face in faces for part in parts)


def tracking_material(features: dict[Any, Any], material: Material, color: Vector) -> Material:
    """The material as GL sees it. The stored one lags while it tracks the colour, since shaders read that directly."""
    if not features[GL.GL_COLOR_MATERIAL]:
        return material
    return PAINTERS[features[GL.GL_COLOR_MATERIAL_FACE], features[GL.GL_COLOR_MATERIAL_PARAMETER]](material, color)
