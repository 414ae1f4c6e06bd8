"""Rectangles of pixels, which carry the raster position's values: what bitmaps and images have in common."""

from __future__ import annotations

import itertools
import operator
import struct
from array import array
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._geometry.mesh import Mesh
from glcompat._geometry.topology import QUADS, Topology
from glcompat._state import slots

ORIGIN = slots.GENERIC
"""The slot that says where in the window texel (0, 0) starts."""
FARTHEST = 1 << 15

_KEYS = {
    slots.POSITION: GL.GL_CURRENT_RASTER_POSITION,
    slots.COLOR: GL.GL_CURRENT_RASTER_COLOR,
    slots.SECONDARY_COLOR: GL.GL_CURRENT_RASTER_SECONDARY_COLOR,
    slots.FOG_COORD: GL.GL_CURRENT_RASTER_DISTANCE,
    **{slots.TEXCOORD + unit: (unit, GL.GL_CURRENT_RASTER_TEXTURE_COORDS) for unit in range(slots.TEXTURE_UNITS)},
}
_CORNERS = np.array([(0, 1), (2, 1), (2, 3), (0, 3)])
_pack_corner = struct.Struct("2f").pack

plain_raster = operator.itemgetter(*list(_KEYS.values())[:2])
"""From the state, the raster position and its colour: all that is read unless something shades further."""
whole_raster = operator.itemgetter(*_KEYS.values())


def _flat(raster: tuple) -> tuple[float, ...]:
    if len(raster) == 2:
        return raster[0] + raster[1]
    return *raster[0], *raster[1], *raster[2], *(raster[3],) * 4, *itertools.chain(*raster[4:])


@np.errstate(all="ignore")
def mesh(lows: np.ndarray, highs: np.ndarray, origins: np.ndarray, rasters: list[tuple], repeats: Any = 1) -> Mesh:
    """A quad between each pair of corners. Each of the rasters serves the next `repeats` of them."""
    columns = max(map(len, rasters))
    packed = b"".join([array("f", _flat(raster)).tobytes().ljust(16 * (columns + 1), b"\0") for raster in rasters])
    rows = np.frombuffer(packed, np.float32).reshape(len(rasters), 1, -1, 4)
    data = rows.repeat(repeats, axis=0).repeat(4, axis=1)
    data[:, :, 0, :2] = np.concatenate([lows, highs], axis=1).clip(0, FARTHEST)[:, _CORNERS]
    data[:, :, -1, :2] = origins[:, None]
    carried = (*list(_KEYS)[:columns], ORIGIN)
    return Mesh(carried, data.reshape(-1, len(carried), 4), Topology.single(QUADS, 4 * len(data)))


def single(columns: list[int], rows: list[int], origin: tuple[float, float], raster: tuple) -> Mesh:
    """As `mesh` for one rectangle that needs no clipping, at a fraction of the cost."""
    (left, right), (bottom, top), rest = columns, rows, array("f", (*_flat(raster)[2:], *origin, 0, 0)).tobytes()
    data = rest.join([*map(_pack_corner, (left, right, right, left), (bottom, bottom, top, top)), b""])
    carried = (*list(_KEYS)[: len(raster)], ORIGIN)
    return Mesh(carried, np.frombuffer(data, np.float32).reshape(4, -1, 4), Topology.single(QUADS, 4))
