"""Every subject, and so every declaration. No subject replaces another's, so their order means nothing."""

from __future__ import annotations

from glcompat._api import (  # noqa: F401
    accumulation,
    arrays,
    attributes,
    bitmaps,
    buffer_target,
    color_indices,
    desktop,
    draw_buffers,
    draws,
    enables,
    evaluators,
    extensions,
    feedback,
    forwarded,
    fragments,
    framebuffers,
    generic_attributes,
    images,
    immediate,
    interleaved,
    lighting,
    lines,
    lists,
    matrices,
    object_names,
    pixel_maps,
    points,
    polygons,
    queries,
    raster,
    readback,
    refused,
    renderbuffers,
    selection,
    shader_names,
    shader_objects,
    shaders,
    strings,
    textures,
)
from glcompat._api.commands import COMMANDS, FORWARDED, REFUSED, REFUSED_ON_ES

__all__ = ["COMMANDS", "FORWARDED", "REFUSED", "REFUSED_ON_ES"]
