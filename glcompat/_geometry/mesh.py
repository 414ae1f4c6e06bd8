"""The one form in which all geometry reaches the renderer."""

from __future__ import annotations

import copy
import itertools
import struct
import sys
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from glcompat._geometry.topology import POINTS, Primitives, Topology, ranges, select
from glcompat._state import slots as slot_names
from glcompat._state.materials import Material
from glcompat._state.matrices import Matrix
from glcompat._state.slots import Vector

Pose = tuple[Matrix, Material, Matrix, tuple[int, ...]]
"""A modelview matrix, a material, a projection and a viewport. A mesh's POSE slot says which of its batch's it has."""

Shape = tuple[tuple[int, int, int], tuple[int, ...], bool]
"""Of a mesh whose blocks are all of one kind: that kind, the first and the end block; its slots; its `solid_color`."""

_EDGE_ROLES = "edges", "edges_by_first"
_CORNERS = np.arange(8)[:, None] >> np.arange(4) & 1
# Looking at each float's top byte is quicker than calling numpy, for a few.
_FEW_NUMBERS = 512
_ONE = np.float32(1).tobytes()
_TOP_BYTES = slice(3 if sys.byteorder == "little" else 0, None, 4)


def stacked(parts: Sequence[Any]) -> np.ndarray:
    """One part of each of many poses, a row apiece; or a single row, if they are all alike."""
    if parts[0] == parts[-1] and parts.count(parts[0]) == len(parts):
        parts = parts[:1]
    if isinstance(parts[0], Material):
        return np.frombuffer(b"".join(parts), np.float32).reshape(len(parts), -1)
    pack = struct.Struct(f"{len(parts[0])}d").pack
    return np.frombuffer(b"".join(itertools.starmap(pack, parts))).reshape(len(parts), -1)


def corners(lows: np.ndarray, highs: np.ndarray) -> np.ndarray:
    """Eight for each box, from the lowest to the highest; not finite unless all its points have the same w."""
    boxes = np.where(_CORNERS, highs[:, None], lows[:, None]).astype(float)
    boxes[lows[:, 3] != highs[:, 3]] = np.nan
    return boxes


def is_surely_finite(floats: bytes) -> bool:
    tops = floats[_TOP_BYTES]
    return not (0x7F in tops or 0xFF in tops)


def is_finite(data: np.ndarray) -> bool:
    """Whether a mesh's positions surely are."""
    if data.size <= _FEW_NUMBERS and is_surely_finite(data.tobytes()):
        return True
    return 0 not in np.isfinite(data[:, 0] if data.shape[1] > 3 else data).tobytes()


def has_unit_w(vertices: Any, slot_count: int) -> bool:
    """Of a mesh's data, or its bytes."""
    column = vertices[:, 0, 3] if type(vertices) is np.ndarray else memoryview(vertices).cast("f")[3 :: 4 * slot_count]
    return column.tobytes() == _ONE * len(column)


class Mesh:
    """Vertices and how they join up, neither of which changes once the mesh is made."""

    times_drawn = 0
    leaner: Mesh | None = None
    """One that draws the same from fewer vertices."""

    def __init__(
        self, slots: tuple[int, ...], data: np.ndarray, topology: Topology, static: bool = False, is_solid: bool = False
    ) -> None:
        self.slots = slots
        """The slots that vary from vertex to vertex, in rising order; POSITION comes first."""
        self.data = data
        """Contiguous float32, shaped (vertices, slots, 4)."""
        self.count = len(data)
        self.static = static
        """It will be drawn again, so it is worth keeping in the driver's memory."""
        self.solid_color = (is_solid or slot_names.COLOR not in slots) and has_unit_w(data, len(slots))
        """The colour is known not to change within any block, and no w would make its interpolation round unevenly."""
        self.topology = topology
        if not is_finite(data):
            self.topology = topology.without(~np.isfinite(data[:, 0]).all(axis=1))

    @property
    def kept(self) -> dict[Any, Any]:
        """For the renderer: what it has worked out for this mesh if that is static, or else for its shape."""
        return self._kept if self.static else self.topology.kept

    @cached_property
    def _kept(self) -> dict[Any, Any]:
        return {}

    @property
    def shape(self) -> Shape | None:
        spans = self.topology.spans
        return (spans[0], self.slots, self.solid_color) if len(spans) == 1 else None

    @classmethod
    def of_point(cls, position: Vector) -> Mesh:
        return cls((slot_names.POSITION,), np.array([[position]], np.float32), Topology.single(POINTS, 1))

    def column(self, slot: int, values: list[Vector]) -> np.ndarray:
        """A slot's value at each vertex, whether or not it varies."""
        if slot in self.slots:
            return self.data[:, self.slots.index(slot)]
        return np.broadcast_to(np.array(values[slot], np.float32), (self.count, 4))

    @property
    def positions(self) -> np.ndarray:
        return self.data[:, slot_names.POSITION]

    def values_at(self, block: int, values: list[Vector]) -> list[Vector]:
        """Every slot's value at the start of a block, in a mesh that has no indices."""
        values = values.copy()
        for slot, value in zip(self.slots, self.data[self.topology.firsts[block]].tolist(), strict=True):
            values[slot] = tuple(value)
        return values

    def rows(self, role: str, values: list[Vector]) -> Primitives:
        """The topology's primitives of that name. Of polygon edges, only those whose flag is set."""
        if role not in _EDGE_ROLES or (slot_names.EDGE_FLAG not in self.slots and values[slot_names.EDGE_FLAG][0]):
            return getattr(self.topology, role)
        if role not in self._flagged_edges:
            self._flagged_edges[role] = self._flagged(getattr(self.topology, role))
        return self._flagged_edges[role]

    @cached_property
    def _flagged_edges(self) -> dict[str, Primitives]:
        return {}

    def _flagged(self, edges: Primitives) -> Primitives:
        unset = [(0.0,) * 4] * slot_names.SLOT_COUNT
        assert edges.flagged is not None
        flags = self.column(slot_names.EDGE_FLAG, unset)[:, 0] != 0  # type: ignore[arg-type]
        chosen = select(edges, flags[edges.vertices[:, 0]] | ~edges.flagged)
        chosen.role = f"flagged {edges.role}"
        return chosen

    def reordered(self, blocks: np.ndarray) -> Mesh:
        """The same vertices, with these blocks in this order."""
        mesh = copy.copy(self)
        mesh.topology, mesh.static = self.topology.reordered(blocks), False
        vars(mesh).pop("_flagged_edges", None)
        return mesh

    def of_blocks(self, blocks: np.ndarray | slice) -> Mesh:
        """Only these blocks, of a mesh that has no indices."""
        whole = self.topology
        counts = whole.counts[blocks]
        topology = Topology(whole.modes[blocks], np.cumsum(counts) - counts, counts)
        return Mesh(self.slots, self.data[ranges(whole.firsts[blocks], counts)], topology)

    @cached_property
    def box(self) -> np.ndarray:
        """The corners of a box around the positions. A mesh with poses of its own is given one around its parts."""
        columns = np.ascontiguousarray(self.positions.T)
        return corners(columns.min(axis=1)[None], columns.max(axis=1)[None])[0]
