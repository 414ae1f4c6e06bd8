"""Points, and polygon corners. See points.vert."""

from __future__ import annotations

import functools

from OpenGL import GL

from glcompat._driver import framebuffer, settings
from glcompat._driver.functions import Driver
from glcompat._driver.guest import Settings
from glcompat._render import texturing
from glcompat._render.compose import Pipeline
from glcompat._render.passes import Pass, Target
from glcompat._state.values import Features

_SIZED_BY_SHADER: Settings = {settings.capability(GL.GL_PROGRAM_POINT_SIZE): True}
_REACH, _STEP = 128, 512


@functools.lru_cache(maxsize=256)
def surround(viewport: tuple[int, ...], largest: tuple[int, ...]) -> tuple[int, ...]:
    """A point is clipped by its centre and may reach past the viewport, where some drivers would cut it off.

    So it is drawn in a larger one, which is rounded so that few viewports need passes of their own.
    """
    corner, size = list(viewport[:2]), list(viewport[2:])
    for axis in (0, 1):
        low = corner[axis] // _STEP * _STEP - _REACH
        length = -((low - corner[axis] - size[axis] - _REACH) // _STEP) * _STEP
        if length <= largest[axis]:
            corner[axis], size[axis] = low, length
    return (*corner, *size)


def passes(driver: Driver, features: Features, pipeline: Pipeline, target: Target, role: str = "points") -> list[Pass]:
    sprite, owner = features[GL.GL_POINT_SPRITE], pipeline.owner
    macros = {
        "EDGES": role == "edges",
        # On core every point is a sprite, and elsewhere gl_PointCoord is undefined in one that is not.
        "SPRITE": sprite or (owner is not None and "glc_PointCoord" in pipeline.fragment.source),
        "REPLACED_UNITS": sprite and texturing.replaced_units(features),
        "ROUND": features[GL.GL_POINT_SMOOTH] and not sprite,
        "MULTISAMPLED": target.is_multisampled,
        "FIXED_POINT_SIZE": owner is not None and owner.ignores_point_size(features[GL.GL_VERTEX_PROGRAM_POINT_SIZE]),
    }
    macros["PLAIN"] = not (macros["SPRITE"] or macros["ROUND"] or macros["MULTISAMPLED"])
    constants: dict[str, tuple] = {
        "glc_LargestPoint": framebuffer.point_size_range(driver)[1:],
        "glc_Surround": target.surround,
        "glc_SpriteFlip": (-1 if features[GL.GL_POINT_SPRITE_COORD_ORIGIN] == GL.GL_UPPER_LEFT else 1,),
    }
    held = {settings.VIEWPORT: target.surround} | (_SIZED_BY_SHADER if driver.has.point_size_switch else {})
    return [Pass(features, pipeline, "points", role, macros, held, constants)]
