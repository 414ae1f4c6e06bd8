"""Stippled strips, and dashes on a multisampled target: the segments that the CPU places, a batch's all at once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from glcompat._batch.commands import Geometry
from glcompat._geometry import segments
from glcompat._geometry.topology import Primitives, ranges
from glcompat._options import options
from glcompat._render.passes import Pass
from glcompat._state import slots
from glcompat._state.variables import MAX_LINE_WIDTH

_STIPPLE_SLOTS = {slots.LINE_STIPPLE, slots.LINE_STIPPLE_ON}


class Method(NamedTuple):
    by_length: bool
    as_dashes: bool
    viewport_size: tuple[int, ...]

    @classmethod
    def of(cls, chosen: Pass, viewport: tuple[int, ...]) -> Method:
        as_dashes = "MULTISAMPLED" in chosen.macros
        return cls(as_dashes or "SMOOTH" in chosen.macros, as_dashes, viewport[2:])


class Piece(NamedTuple):
    """Ranges of one mesh's rows."""

    subject: Geometry
    rows: Primitives
    window: np.ndarray
    """Each vertex as (x w, y w, w), from the vertex numbered `first_vertex` on."""
    ranges: list[tuple[int, int]]
    first_vertex: int = 0


def place(method: Method, pieces: list[Piece]) -> tuple[np.ndarray, list[int]]:
    """The placements, and where in them each range starts, and lastly their number."""
    parts, vertices_before = [], 0
    for piece in pieces:
        parts.append(_part(piece, vertices_before, alone=len(pieces) == 1))
        vertices_before += len(piece.window)
    window, numbers, vertices, restarts, dash_lengths, patterns = (
        each[0] if len(each) == 1 else np.concatenate(each) for each in zip(*parts, strict=True)
    )
    starts = np.array([0, *(end - first for piece in pieces for first, end in piece.ranges)]).cumsum()
    rows, style = Primitives(vertices, starts, restarts), segments.Stipple(dash_lengths, patterns)
    placements = segments.place(window, rows, style, method.viewport_size, method.by_length, every=method.as_dashes)
    placements[:, 1, 3] += 2 * numbers
    if method.as_dashes:
        widest = MAX_LINE_WIDTH * options.scale
        placements, starts = segments.cut_into_dashes(starts, placements, style, method.viewport_size, widest)
    return placements, starts.tolist()


def _part(piece: Piece, vertices_before: int, alone: bool) -> tuple[np.ndarray, ...]:
    mesh, values, rows = piece.subject.mesh, piece.subject.values, piece.rows
    assert rows.restarts is not None
    firsts, ends = np.array(piece.ranges, np.int32).T
    numbers = ranges(firsts, ends - firsts)
    chosen = slice(firsts[0], ends[-1]) if len(numbers) == ends[-1] - firsts[0] else numbers
    vertices = rows.vertices[chosen, :2]
    if alone and _STIPPLE_SLOTS.isdisjoint(mesh.slots):
        factors, patterns = np.array(values[slots.LINE_STIPPLE][:2])[:, None]  # it is on, or none would be placed
    else:
        starts = vertices[:, 0].astype(np.intp)
        factors, patterns, are_on = (
            mesh.column(slot, values)[:, part].take(starts)
            for slot, part in ((slots.LINE_STIPPLE, 0), (slots.LINE_STIPPLE, 1), (slots.LINE_STIPPLE_ON, 0))
        )
        patterns = np.where(are_on, patterns, 0xFFFF)
    if shift := vertices_before - piece.first_vertex:
        vertices = vertices + shift
    return (
        piece.window,
        numbers,
        vertices,
        rows.restarts[chosen],
        factors.astype(float) * options.scale,
        patterns.astype(np.int32),
    )
