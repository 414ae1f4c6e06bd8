"""Meshes made straight from blocks that all have the same attributes, and meshes with equal vertices made one."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from glcompat._geometry.mesh import Mesh
from glcompat._geometry.shape import Block
from glcompat._geometry.topology import TRIANGLES, Topology
from glcompat._state.slots import COLOR, NORMAL, POSITION, TEXCOORD, Vector

_FIELDS = {POSITION: "positions", NORMAL: "normals", TEXCOORD: "texcoords", COLOR: "colors"}
_DEFAULT = (0.0, 0.0, 0.0, 1.0)


def _slots(block: Block) -> tuple[int, ...]:
    return tuple(slot for slot in sorted(_FIELDS) if getattr(block, _FIELDS[slot]) is not None)


def final_values(blocks: list[Block]) -> dict[int, Vector]:
    """The last vertex's attributes."""
    rows = {slot: getattr(last, _FIELDS[slot])[-1].tolist() for last in blocks[-1:] for slot in _slots(last)[1:]}
    return {slot: (*row, *_DEFAULT[len(row) :]) for slot, row in rows.items()}


def _topology(modes: tuple[int, ...], counts: tuple[int, ...]) -> Topology:
    return Topology(np.array(modes), np.cumsum(counts) - counts, np.array(counts))


# Shapes that differ only in size share a topology, and so its assembled primitives.
_shared_topology = lru_cache(maxsize=32)(_topology)
_MOST_SHARED_VERTICES = 50_000
_MOST_WELDED_VERTICES = 100_000
"""More would make for a pause that shows."""


def mesh_of(blocks: list[Block]) -> Mesh:
    slots = _slots(blocks[0])
    counts = tuple([len(block.positions) for block in blocks])
    data = np.zeros((sum(counts), len(slots), 4), np.float32)
    data[..., 3] = 1
    for place, slot in enumerate(slots):
        column = np.concatenate([getattr(block, _FIELDS[slot]) for block in blocks])
        data[:, place, : column.shape[1]] = column
    topology = _shared_topology if len(data) <= _MOST_SHARED_VERTICES else _topology
    return Mesh(slots, data, topology(tuple([block.mode for block in blocks]), counts))


def _welded(mesh: Mesh) -> Mesh:
    """A static mesh in which equal vertices are one, so that the driver transforms and lights each only once."""
    rows = mesh.data.reshape(mesh.count, -1).view(f"V{mesh.data[0].nbytes}").ravel()
    _, firsts, originals = np.unique(rows, return_index=True, return_inverse=True)
    kept = np.sort(firsts)  # in order of first use, which suits the driver's vertex cache
    blocks = mesh.topology
    topology = Topology(blocks.modes, blocks.firsts, blocks.counts, np.searchsorted(kept, firsts)[originals])
    result = Mesh(mesh.slots, mesh.data[kept], topology, static=True)
    result.solid_color, result.box = mesh.solid_color, mesh.box
    return result


def leaner(mesh: Mesh) -> Mesh | None:
    """The mesh welded, if that gains enough. Lines are drawn a segment at a time, and gain nothing."""
    blocks = mesh.topology
    if blocks.indices is not None or mesh.count > _MOST_WELDED_VERTICES or blocks.modes.max() < TRIANGLES:
        return None
    result = _welded(mesh)
    return result if result.count < 0.75 * mesh.count else None
