"""Images and large bitmaps: their texels in the driver, and the rectangles that put them at the raster position."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from OpenGL import GL

from glcompat._batch.commands import Rectangles
from glcompat._batch.glyphs import ATLAS_SIDE
from glcompat._driver import settings
from glcompat._driver.functions import Driver, pointer
from glcompat._driver.guest import Guest, Settings
from glcompat._geometry import rectangles
from glcompat._geometry.mesh import Mesh
from glcompat._render.stages import UNITS
from glcompat._render.storage import new_texture
from glcompat._state.slots import Vector

_TILE_SIDE = 2048
"""The least GL_MAX_TEXTURE_SIZE that ES 3.0 allows."""
_FORMATS = {
    ("u", 1): (GL.GL_R8, GL.GL_RED, GL.GL_UNSIGNED_BYTE),
    ("u", 3): (GL.GL_RGB8, GL.GL_RGB, GL.GL_UNSIGNED_BYTE),
    ("u", 4): (GL.GL_RGBA8, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE),
    ("f", 1): (GL.GL_R32F, GL.GL_RED, GL.GL_FLOAT),
    ("f", 3): (GL.GL_RGB32F, GL.GL_RGB, GL.GL_FLOAT),
    ("f", 4): (GL.GL_RGBA32F, GL.GL_RGBA, GL.GL_FLOAT),
}
_UNIT = UNITS["glc_Image"]
_DEPTH_TEST, _STENCIL_TEST = settings.capability(GL.GL_DEPTH_TEST), settings.capability(GL.GL_STENCIL_TEST)
_COLORLESS: Settings = {
    settings.COLOR_MASK: (0, 0, 0, 0),
    settings.capability(GL.GL_SAMPLE_ALPHA_TO_COVERAGE): False,
    settings.capability(GL.GL_SAMPLE_COVERAGE): False,
}
_ONLY_DEPTH = _COLORLESS | {_STENCIL_TEST: False, _DEPTH_TEST: True, settings.DEPTH_FUNC: GL.GL_ALWAYS}
_ONLY_STENCIL = _COLORLESS | {_STENCIL_TEST: True, _DEPTH_TEST: False, settings.STENCIL_OP[0]: (GL.GL_REPLACE,) * 3}


class Tile(NamedTuple):
    """A texture that holds part of an image."""

    texture: int
    box: tuple[int, int, int, int]
    """The part: left, bottom, right and top."""
    origin: tuple[int, int]
    """Where in the image its texel (0, 0) lies."""
    is_whole: bool = False
    """The texture holds no more than the part."""


class Placement(NamedTuple):
    """What an image holds, and how it is put into the window."""

    kind: str
    """MASK, COLORS, DEPTHS or STENCILS."""
    corner: tuple[float, float]
    zoom: tuple[float, float] = (1.0, 1.0)
    scale: tuple[float, ...] = (1.0, 1.0, 1.0, 1.0)
    bias: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)
    untested: bool = False
    """Depths go straight to their buffer, as stencil indices always do."""


_NO_TRANSFER = list(Placement._field_defaults.values())[1:]
_WHOLE_ZOOMS = frozenset(range(-16, 17))


def upload(driver: Driver, texels: np.ndarray) -> list[Tile]:
    """New textures for an image shaped (rows, columns, channels)."""
    internal, layout, kind = _FORMATS[texels.dtype.kind, texels.shape[2]]
    tiles = []
    with Guest(driver) as guest:
        guest.unpack_plainly(alignment=1)
        for y in range(0, texels.shape[0], _TILE_SIDE):
            for x in range(0, texels.shape[1], _TILE_SIDE):
                part = np.ascontiguousarray(texels[y : y + _TILE_SIDE, x : x + _TILE_SIDE])
                height, width, _ = part.shape
                tiles.append(Tile(new_texture(guest, _UNIT), (x, y, x + width, y + height), (x, y), True))
                driver.glTexImage2D(GL.GL_TEXTURE_2D, 0, internal, width, height, 0, layout, kind, pointer(part))
    return tiles


def add_glyphs(guest: Guest, atlas: int, glyphs: list[Any]) -> int:
    """Put glyphs in their places. Returns the atlas, which is a new texture if `atlas` is 0."""
    driver, format = guest.driver, (GL.GL_RED, GL.GL_UNSIGNED_BYTE)
    guest.unpack_plainly(alignment=1)
    if not atlas:
        atlas = new_texture(guest, _UNIT)
        driver.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_R8, ATLAS_SIDE, ATLAS_SIDE, 0, *format, None)
    guest.bind_texture(_UNIT, atlas)
    guest.activate(_UNIT)
    for glyph, x, y in glyphs:
        driver.glTexSubImage2D(GL.GL_TEXTURE_2D, 0, x, y, *glyph.mask.shape[::-1], *format, glyph.mask.tobytes())
    return atlas


def _covered(start: float, end: float) -> list[int]:
    """The range of the pixels whose centres lie between the ends, or on the lower one."""
    low, high = (start - 0.5, end - 0.5) if start < end else (end - 0.5, start - 0.5)
    if not (low >= 0 and high <= rectangles.FARTHEST):
        low, high = (min(max(it, 0), rectangles.FARTHEST) for it in (low, high))
    return [math.ceil(low), math.ceil(high)]


@functools.lru_cache(maxsize=1024)
def _rectangle(corner: tuple, zoom: tuple, box: tuple, origin: tuple, raster: tuple) -> Mesh:
    """Some programs draw text with an image for each letter, in the same places frame after frame."""
    (x, y), (x_zoom, y_zoom), (left, bottom, right, top) = corner, zoom, box
    columns, rows = _covered(x + left * x_zoom, x + right * x_zoom), _covered(y + bottom * y_zoom, y + top * y_zoom)
    return rectangles.single(columns, rows, (x + origin[0] * x_zoom, y + origin[1] * y_zoom), raster)


def _is_aligned(placement: Placement) -> bool:
    kind, corner, zoom, *transfer = placement
    return (
        kind == "COLORS" and transfer == _NO_TRANSFER and _WHOLE_ZOOMS.issuperset(zoom) and max(map(abs, corner)) < 1e4
    )


def subjects(
    driver: Driver, placement: Placement, tile: Tile, raster: tuple, values: list[Vector]
) -> Iterator[Rectangles]:
    """What to draw, in order, for one tile."""
    if not all(map(math.isfinite, placement.corner + placement.zoom)) or not all(placement.zoom):
        return
    mesh = _rectangle(placement.corner, placement.zoom, tile.box, tile.origin, raster)
    if tile.is_whole and _is_aligned(placement):
        (left, bottom, right, top), (x_zoom, y_zoom) = tile.box, placement.zoom
        extent = (right - left) * x_zoom, (top - bottom) * y_zoom
        yield Rectangles(mesh, values, "ALIGNED", tile.texture, {"glc_ImageExtent": extent}, {})
        return
    uniforms: dict[str, tuple] = {"glc_Zoom": placement.zoom}
    uniforms |= {"glc_ImageScale": placement.scale, "glc_ImageBias": placement.bias}
    if placement.kind != "STENCILS":
        held = _ONLY_DEPTH if placement.untested else {}
        yield Rectangles(mesh, values, placement.kind, tile.texture, uniforms, held, not placement.untested)
        return
    # No shader can write a stencil index, so clear them, and then set each bit where the shader keeps the pixel.
    (writable,) = settings.STENCIL_MASK[0].read(driver)
    for bit in (0, *(1 << place for place in range(8) if writable >> place & 1)):
        held = _ONLY_STENCIL | {settings.STENCIL_FUNC[0]: (GL.GL_ALWAYS, bit, 0xFF)}
        held[settings.STENCIL_MASK[0]] = (bit or writable,)
        yield Rectangles(mesh, values, "STENCILS", tile.texture, uniforms | {"glc_StencilBit": (bit,)}, held, False)
