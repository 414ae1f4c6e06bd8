"""Meshes and records made straight from blocks, and meshes with equal vertices made one."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from glcompat._geometry.mesh import Mesh
from glcompat._geometry.shape import Block
from glcompat._geometry.stream import encode
from glcompat._geometry.topology import TRIANGLES, Topology
from glcompat._state.slots import COLOR, NORMAL, POSITION, TEXCOORD

_FIELDS = {POSITION: "positions", NORMAL: "normals", TEXCOORD: "texcoords", COLOR: "colors"}


def slots_of(block: Block) -> tuple[int, ...]:
    return tuple([slot for slot in sorted(_FIELDS) if getattr(block, _FIELDS[slot]) is not None])


def records_of(block: Block) -> bytes:
    return encode(block.mode, {slot: getattr(block, _FIELDS[slot]) for slot in slots_of(block)})


def _topology(modes: tuple[int, ...], counts: tuple[int, ...]) -> Topology:
    return Topology(np.array(modes), np.cumsum(counts) - counts, np.array(counts))


# Shapes that differ only in size share a topology, and so its assembled primitives.
_shared_topology = lru_cache(maxsize=32)(_topology)
_MOST_SHARED_VERTICES = 50_000
_MOST_WELDED_VERTICES = 2_000_000
"""More would make for a pause longer than a few of their frames."""
_TRIAL_VERTICES = 30_000
_MIXER, _HALF = np.uint64(0x9E3779B97F4A7C15), np.uint64(32)


def mesh_of(blocks: list[Block]) -> Mesh:
    """They must all have the same attributes."""
    slots = slots_of(blocks[0])
    counts = tuple([len(block.positions) for block in blocks])
    data = np.zeros((sum(counts), len(slots), 4), np.float32)
    data[..., 3] = 1
    for place, slot in enumerate(slots):
        column = np.concatenate([getattr(block, _FIELDS[slot]) for block in blocks])
        data[:, place, : column.shape[1]] = column
    topology = _shared_topology if len(data) <= _MOST_SHARED_VERTICES else _topology
    return Mesh(slots, data, topology(tuple([block.mode for block in blocks]), counts))


def _originals(data: np.ndarray) -> np.ndarray:
    """For each vertex, the first that has the same bits. Sorting by a hash is far quicker than by the vertices."""
    words = data.reshape(len(data), -1).view(np.uint64)
    hashes = np.zeros(len(words), np.uint64)
    for column in words.T:
        hashes ^= column
        hashes ^= hashes >> _HALF
        hashes *= _MIXER
    order = hashes.argsort()
    hashes = hashes[order]
    starts = np.flatnonzero(np.append(True, hashes[1:] != hashes[:-1]))
    originals = np.empty_like(order)
    originals[order] = np.minimum.reduceat(order, starts).repeat(np.diff(starts, append=len(order)))
    mistaken = np.flatnonzero(words.take(originals, axis=0) != words) // words.shape[1]
    originals[mistaken] = mistaken
    return originals


def leaner(mesh: Mesh) -> Mesh | None:
    """A static mesh in which equal vertices are one, so that the driver transforms and lights each only once.

    None if that gains too little. Lines are drawn a segment at a time, and gain nothing.
    """
    blocks = mesh.topology
    if blocks.indices is not None or mesh.count > _MOST_WELDED_VERTICES or blocks.modes.max() < TRIANGLES:
        return None
    for count in sorted({min(mesh.count, _TRIAL_VERTICES), mesh.count}):
        originals = _originals(mesh.data[:count])
        is_kept = originals == np.arange(count)  # in order of first use, which suits the driver's vertex cache
        if np.count_nonzero(is_kept) >= 0.75 * count:
            return None
    topology = Topology(blocks.modes, blocks.firsts, blocks.counts, (np.cumsum(is_kept) - 1)[originals])
    result = Mesh(mesh.slots, mesh.data[is_kept], topology, static=True, is_solid=mesh.solid_color)
    result.box = mesh.box
    return result
