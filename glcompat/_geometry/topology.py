"""Primitive assembly: from GL's modes to points, segments, triangles and polygon edges."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN, QUADS, QUAD_STRIP, POLYGON = range(10)
LINES_ADJACENCY, LINE_STRIP_ADJACENCY, TRIANGLES_ADJACENCY, TRIANGLE_STRIP_ADJACENCY = range(10, 14)
POINT_KIND, LINE_KIND, POLYGON_KIND = range(3)

KIND_OF_MODE = np.array([POINT_KIND] + [LINE_KIND] * 3 + [POLYGON_KIND] * 6 + [LINE_KIND] * 2 + [POLYGON_KIND] * 2)
MODE_COUNT = len(KIND_OF_MODE)
LAST_MODE = MODE_COUNT - 1


@dataclass(eq=False)
class Primitives:
    """Primitives of one kind in drawing order, as a row of vertex numbers each."""

    vertices: np.ndarray
    starts: np.ndarray
    """Where each block's rows start, and lastly the number of rows."""
    restarts: np.ndarray | None = None
    """For segments and edges: whether the stipple counter goes back to 0 before the row."""
    flagged: np.ndarray | None = None
    """For edges: whether the first vertex's edge flag decides if it is drawn."""
    role: str = ""
    """Tells it from a mesh's other primitives."""

    @cached_property
    def start_list(self) -> list[int]:
        return self.starts.tolist()

    @cached_property
    def counts_on(self) -> bool:
        """Whether the stipple counter ever runs on from one row to the next."""
        return self.restarts is not None and not self.restarts.all()

    @cached_property
    def as_texels(self) -> bytes:
        """Each row as four int32."""
        texels = np.zeros((len(self.vertices), 4), np.int32)
        texels[:, : self.vertices.shape[1]] = self.vertices
        return texels.tobytes()


# A rule gives the number of rows in a block of n vertices, and the columns of row i as offsets into the block.
Rule = tuple[Callable[..., np.ndarray], Callable[..., tuple]]

_POINT_RULES: dict[int, Rule] = {POINTS: (lambda n: n, lambda i, n: (i,))}

# Start, end, and whether the counter restarts.
_SEGMENT_RULES: dict[int, Rule] = {
    LINES: (lambda n: n // 2, lambda i, n: (2 * i, 2 * i + 1, True)),
    LINE_STRIP: (lambda n: n - 1, lambda i, n: (i, i + 1, i == 0)),
    LINE_LOOP: (lambda n: n * (n > 1), lambda i, n: (i, (i + 1) % n, i == 0)),
    LINES_ADJACENCY: (lambda n: n // 4, lambda i, n: (4 * i + 1, 4 * i + 2, True)),
    LINE_STRIP_ADJACENCY: (lambda n: n - 3, lambda i, n: (i + 1, i + 2, i == 0)),
}


def _quad_halves(i: np.ndarray, stride: int, first: tuple[int, ...], second: tuple[int, ...]) -> tuple:
    base, odd = stride * (i >> 1), i & 1
    return tuple(base + a + (b - a) * odd for a, b in zip(first, second, strict=True))


# The vertex that colours a flat-shaded triangle comes last, where core and ES look for it: GL 2.1, table 2.12.
_TRIANGLE_RULES: dict[int, Rule] = {
    TRIANGLES: (lambda n: n // 3, lambda i, n: (3 * i, 3 * i + 1, 3 * i + 2)),
    TRIANGLE_STRIP: (lambda n: n - 2, lambda i, n: (i + (i & 1), i + 1 - (i & 1), i + 2)),
    TRIANGLE_FAN: (lambda n: n - 2, lambda i, n: (0, i + 1, i + 2)),
    QUADS: (lambda n: n // 4 * 2, lambda i, n: _quad_halves(i, 4, (0, 1, 3), (1, 2, 3))),
    QUAD_STRIP: (lambda n: (n - 2) // 2 * 2, lambda i, n: _quad_halves(i, 2, (0, 1, 3), (2, 0, 3))),
    POLYGON: (lambda n: n - 2, lambda i, n: (i + 1, i + 2, 0)),
}
_SEPARATE_TRIANGLES = _TRIANGLE_RULES[TRIANGLES]
# GL leaves a quad's diagonal open. Where no vertex has to come last, take the one that a polygon has.
_SMOOTH_QUADS: Rule = (lambda n: n // 4 * 2, lambda i, n: _quad_halves(i, 4, (0, 1, 2), (0, 2, 3)))
# The same under GL_FIRST_VERTEX_CONVENTION, which quads need not follow: GL 3.3 compatibility, table 2.15.
_BY_FIRST_VERTEX: dict[int, Rule] = {
    TRIANGLES: (lambda n: n // 3, lambda i, n: (3 * i + 1, 3 * i + 2, 3 * i)),
    TRIANGLE_STRIP: (lambda n: n - 2, lambda i, n: (i + 1 + (i & 1), i + 2 - (i & 1), i)),
    TRIANGLE_FAN: (lambda n: n - 2, lambda i, n: (i + 2, 0, i + 1)),
}


def _with_adjacency(rule: Rule) -> Rule:
    """Every other vertex is a neighbour, which only a geometry shader sees."""
    rows, corners = rule
    return lambda n: rows(n // 2), lambda i, n: tuple(2 * corner for corner in corners(i, n))


for _rules in (_TRIANGLE_RULES, _BY_FIRST_VERTEX):
    _rules[TRIANGLES_ADJACENCY] = _with_adjacency(_rules[TRIANGLES])
    _rules[TRIANGLE_STRIP_ADJACENCY] = _with_adjacency(_rules[TRIANGLE_STRIP])


def _triangle_edges(mode: int, flat: dict[int, Rule] = _TRIANGLE_RULES) -> Rule:
    rows, corners = _TRIANGLE_RULES[mode]

    def columns(i: np.ndarray, n: np.ndarray) -> tuple:
        a, b, c = np.broadcast_arrays(*corners(i // 3, n))
        side = i % 3
        return (
            *(np.choose(side, order) for order in ((a, b, c), (b, c, a), (c, a, b))),
            flat[mode][1](i // 3, n)[2],
            side == 0,
            mode == TRIANGLES,
        )

    return lambda n: 3 * rows(n), columns


def _quad_edges(i: np.ndarray, stride: int, outline: tuple[int, ...], opposite: tuple[int, ...]) -> tuple:
    base, side = stride * (i >> 2), i & 3
    start, end, third = (base + np.take(table, side) for table in (outline, outline[1:] + outline[:1], opposite))
    return start, end, third, base + 3, side == 0, stride == 4


def _polygon_edges(i: np.ndarray, n: np.ndarray) -> tuple:
    return i, (i + 1) % n, np.where(i == 0, 2, np.where(i == n - 1, n - 2, 0)), 0, i == 0, True


# Start, end, the third corner of the triangle that the edge belongs to, the flat-shading vertex, restart, flagged.
_EDGE_RULES: dict[int, Rule] = {
    **{mode: _triangle_edges(mode) for mode in _BY_FIRST_VERTEX},
    QUADS: (lambda n: n // 4 * 4, lambda i, n: _quad_edges(i, 4, (0, 1, 2, 3), (3, 3, 1, 1))),
    QUAD_STRIP: (lambda n: (n - 2) // 2 * 4, lambda i, n: _quad_edges(i, 2, (0, 1, 3, 2), (3, 0, 0, 3))),
    POLYGON: (lambda n: n * (n > 2), _polygon_edges),
}


class Topology:
    """Blocks of vertices, each with a mode. With `indices`, blocks are ranges of those instead."""

    _reordered: tuple[bytes | None, Any] = None, None

    def __init__(
        self,
        modes: np.ndarray,
        firsts: np.ndarray,
        counts: np.ndarray,
        indices: np.ndarray | None = None,
        unusable: np.ndarray | None = None,
    ) -> None:
        self.modes, self.firsts, self.counts, self.indices = modes, firsts, counts, indices
        self._unusable = unusable
        self.kept: dict[Any, Any] = {}
        """For the renderer, which keeps here what serves every small mesh of this shape."""

    @classmethod
    def single(cls, mode: int, count: int, indices: np.ndarray | None = None) -> Topology:
        if indices is None:
            return (_small_block if count <= 1 << 16 else _large_block)(mode, count)
        return cls(np.array([mode]), np.array([0]), np.array([count]), indices)

    def without(self, unusable: np.ndarray) -> Topology:
        """The same, less each primitive that touches a vertex marked in `unusable`."""
        return Topology(self.modes, self.firsts, self.counts, self.indices, unusable) if unusable.any() else self

    def reordered(self, blocks: np.ndarray) -> Topology:
        """The last result is kept, since the next frame may well want it."""
        if self._reordered[0] != (key := blocks.tobytes()):
            parts = self.modes[blocks], self.firsts[blocks], self.counts[blocks], self.indices, self._unusable
            self._reordered = key, Topology(*parts)
        return self._reordered[1]

    @cached_property
    def spans(self) -> list[tuple[int, int, int]]:
        """Each longest run of blocks of one kind, as (kind, first block, end block)."""
        kinds = KIND_OF_MODE[self.modes]
        bounds = [0, *(np.flatnonzero(kinds[1:] != kinds[:-1]) + 1).tolist(), len(kinds)]
        return list(zip(kinds[bounds[:-1]].tolist(), bounds, bounds[1:], strict=False)) if len(kinds) else []

    @cached_property
    def points(self) -> Primitives:
        return self._assemble("points", _POINT_RULES, 1)

    @cached_property
    def segments(self) -> Primitives:
        return self._assemble("segments", _SEGMENT_RULES, 2, flags=1)

    @cached_property
    def triangles(self) -> Primitives:
        return self._assemble("triangles", _TRIANGLE_RULES | {QUADS: _SMOOTH_QUADS}, 3)

    @cached_property
    def flat_triangles(self) -> Primitives:
        """The same, with each triangle's flat-shading vertex last."""
        return self._assemble("flat triangles", _TRIANGLE_RULES, 3) if QUADS in self.modes else self.triangles

    @cached_property
    def edges(self) -> Primitives:
        """Polygon boundaries; a row is start, end, a third corner to judge facing by, and the flat-shading vertex."""
        return self._assemble("edges", _EDGE_RULES, 4, flags=2)

    @cached_property
    def flat_triangles_by_first(self) -> Primitives:
        return self._assemble("flat triangles by first", _TRIANGLE_RULES | _BY_FIRST_VERTEX, 3)

    @cached_property
    def edges_by_first(self) -> Primitives:
        rules = _EDGE_RULES | {mode: _triangle_edges(mode, _BY_FIRST_VERTEX) for mode in _BY_FIRST_VERTEX}
        return self._assemble("edges by first", rules, 4, flags=2)

    def _assemble(self, role: str, rules: dict[int, Rule], width: int, flags: int = 0) -> Primitives:
        if self.indices is not None and len(self.modes) == 1 and rules.get(self.modes[0]) is _SEPARATE_TRIANGLES:
            first, count = self.firsts.item(0), self.counts.item(0) // 3
            corners = self.indices[first : first + 3 * count].astype(np.int32).reshape(-1, 3)
            return self._usable(Primitives(corners, np.array([0, count]), role=role))
        modes = [mode for mode in np.bincount(self.modes).nonzero()[0].tolist() if mode in rules]
        members = [(self.modes == mode).nonzero()[0] for mode in modes]
        rows, starts = np.zeros(len(self.modes), np.int32), np.zeros(len(self.modes) + 1, np.int64)
        for mode, blocks in zip(modes, members, strict=True):
            rows[blocks] = np.maximum(rules[mode][0](self.counts[blocks]), 0)
        rows.cumsum(out=starts[1:])
        vertices = np.empty((starts[-1], width), np.int32)
        marks = np.empty((flags, starts[-1]), bool)

        for mode, blocks in zip(modes, members, strict=True):
            where, its_rows = slice(None) if len(modes) == 1 else (self.modes == mode).repeat(rows), rows[blocks]
            ends = its_rows.cumsum()
            per_block = np.array([self.firsts[blocks], self.counts[blocks], ends - its_rows], np.int32)
            first, count, skipped = per_block[:, 0] if len(blocks) == 1 else per_block.repeat(its_rows, axis=1)
            columns = rules[mode][1](np.arange(ends[-1], dtype=np.int32) - skipped, count)
            for place in range(width):
                vertices[where, place] = first + columns[place]
            for place in range(flags):
                marks[place, where] = columns[width + place]

        if self.indices is not None:
            vertices = self.indices.astype(np.int32, copy=False)[vertices]
        primitives = Primitives(vertices, starts, *marks)
        primitives.role = role
        return self._usable(primitives)

    def _usable(self, primitives: Primitives) -> Primitives:
        if self._unusable is None:
            return primitives
        bad = self._unusable[primitives.vertices].any(axis=1)
        if primitives.vertices.shape[1] > 2:
            # A quad or polygon goes as a whole.
            block = np.repeat(np.arange(len(self.modes)), np.diff(primitives.starts))
            row, mode = np.arange(len(bad)) - primitives.starts[block], self.modes[block]
            if primitives.restarts is not None:
                opens = primitives.restarts
            else:
                opens = np.where(mode == POLYGON, row == 0, (mode < QUADS) | (mode > POLYGON) | (row % 2 == 0))
            polygon = np.cumsum(opens)
            bad = np.isin(polygon, polygon[bad])
        return select(primitives, ~bad)


def select(primitives: Primitives, keep: np.ndarray) -> Primitives:
    """Only the rows marked in `keep`. A restart on a row that goes passes to the next one that stays."""
    restarts, flagged = primitives.restarts, primitives.flagged
    if restarts is not None:
        restarts = np.diff(np.cumsum(restarts)[keep], prepend=0) > 0
    kept_before = np.concatenate([[0], np.cumsum(keep)])
    flagged = None if flagged is None else flagged[keep]
    return Primitives(primitives.vertices[keep], kept_before[primitives.starts], restarts, flagged, primitives.role)


def ranges(firsts: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The numbers in each range, end to end."""
    if len(firsts) == 1:
        return np.arange(firsts[0], firsts[0] + counts[0], dtype=firsts.dtype)
    return (firsts - counts.cumsum() + counts).repeat(counts) + np.arange(counts.sum())


def _plain_block(mode: int, count: int) -> Topology:
    return Topology(np.array([mode]), np.array([0]), np.array([count]))


_small_block, _large_block = functools.lru_cache(64)(_plain_block), functools.lru_cache(3)(_plain_block)
