"""Place stippled segments on the CPU, where the counter runs on from one to the next.

This mirrors lines.vert, which defines the terms. The shader then uses these very ends, so that the two cannot
disagree about how many columns a segment has.

A placement is two rows of four int32: both ends in subpixels; then the counter at the start and the stretch of the
segment to draw (as float32 bits), and a number whose low bit says whether the shader is to use any of this. The caller
puts the segment's row in the other bits.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from glcompat._geometry.topology import Primitives

GUARD_BAND = 16383 * 256
_WHOLE_SEGMENT = 1e9
_SLICE = 1 << 18
"""Segments are placed this many at a time, which bounds the temporary arrays."""


class Stipple(NamedTuple):
    """Per segment, or of length one where all are alike."""

    dash_lengths: np.ndarray
    patterns: np.ndarray


def place(
    window: np.ndarray, rows: Primitives, stipple: Stipple, size: tuple[int, ...], by_length: bool, every: bool
) -> np.ndarray:
    """Placements for `rows`, given each vertex as (x w, y w, w). The counter counts columns unless `by_length`.

    Unless `every`, a segment that has no need of one is left to the shader, just as it would be if drawn alone.
    """
    assert rows.restarts is not None
    middle = 128.0 * np.array(size, np.float32)
    snapped, usable = _snap(window, middle)
    placements = np.empty((len(rows.vertices), 2, 4), np.int32)
    totals = np.zeros(len(placements) + 1)
    advances, counters = totals[1:], totals[:-1]
    for start in range(0, len(placements), _SLICE):
        part = slice(start, start + _SLICE)
        first, second = rows.vertices[part, :2].T.astype(np.intp)
        ends = np.empty((4, len(first)), np.int32)
        snapped.take(first, axis=1, out=ends[:2], mode="clip")
        snapped.take(second, axis=1, out=ends[2:], mode="clip")
        if not usable.all():
            far = np.flatnonzero(~(usable[first] & usable[second]))
            ends[:, far] = _cut(window[first[far]].astype(float), window[second[far]].astype(float), middle).T
        for place, column in enumerate(ends):
            placements[part, 0, place] = column
        advances[part] = np.hypot(*(ends[2:] - ends[:2])) / 256 if by_length else _columns(ends)

    del snapped  # this is where a long strip takes most memory
    totals.cumsum(out=totals)
    if rows.restarts[1:].any():
        counters -= np.maximum.accumulate(counters * rows.restarts)
    periods = 16 * stipple.dash_lengths
    repeats = counters / periods
    counters -= np.multiply(np.floor(repeats, out=repeats), periods, out=repeats)
    numbers = placements.view(np.float32)[:, 1]
    numbers[:, 0], numbers[:, 1], numbers[:, 2] = counters, 0, _WHOLE_SEGMENT
    alone = rows.restarts & np.append(rows.restarts[1:], True)
    placements[:, 1, 3] = (stipple.patterns != 0xFFFF) & (every | ~alone)
    return placements


def _snap(window: np.ndarray, middle: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Vertices in whole subpixels, as rows x and y, and whether each lies inside the guard band."""
    with np.errstate(all="ignore"):
        at = window.T[:2] / window[:, 2]
        inside = np.abs(at - middle[:, None]) < GUARD_BAND
        return np.floor(at + np.float32(0.5)).astype(np.int32), inside[0] & inside[1] & (window[:, 2] > 0)


def _cut(a: np.ndarray, b: np.ndarray, middle: np.ndarray) -> np.ndarray:
    """Both ends in subpixels, cut to the guard band; zeros where nothing is left."""
    with np.errstate(all="ignore"):
        line, visible = np.cross(a, b), np.ones(len(a), bool)
        for inward in ((1, 0), (-1, 0), (0, 1), (0, -1)):
            fence = np.array([*inward, GUARD_BAND - np.dot(inward, middle)])
            a_out, b_out = a @ fence < 0, b @ fence < 0
            visible &= ~(a_out & b_out)
            meeting = np.cross(line, fence)
            a, b = np.where(a_out[:, None], -meeting, a), np.where(b_out[:, None], meeting, b)
        ends = np.hstack([a[:, :2] / a[:, 2:], b[:, :2] / b[:, 2:]])
        visible &= (a[:, 2] > 0) & (b[:, 2] > 0) & np.isfinite(ends).all(axis=1)
        centre = np.tile(middle, 2).astype(float)
        ends = np.floor(np.clip(ends, centre - GUARD_BAND, centre + GUARD_BAND) + 0.5)
        return np.where(visible[:, None], ends, 0).astype(np.int32)


def _columns(ends: np.ndarray) -> np.ndarray:
    """How many columns each segment has by the diamond-exit rule; `ends` has rows x0, y0, x1, y1."""
    change = ends[2:] - ends[:2]
    steep = np.abs(change[1]) > np.abs(change[0])
    rising = np.where(steep, change[1], change[0]) > 0
    offsets = (ends.astype(np.uint8) - np.uint8(1)).astype(np.int16) - 127  # narrow types keep the arrays in cache
    u, v = offsets[0::2], offsets[1::2]
    outside_diamond = np.abs(u) + np.abs(v) - (u > 0) >= 128
    major = np.where(steep, ends[1::2], ends[0::2]) - 1
    left_already = outside_diamond & (((major & 255) > 127) == rising)
    pixels = major >> 8
    return np.maximum(np.abs(pixels[1] - pixels[0]) + left_already[1] - left_already[0], 0)


def cut_into_dashes(
    starts: np.ndarray, placements: np.ndarray, stipple: Stipple, size: tuple[int, ...], width: float
) -> tuple[np.ndarray, np.ndarray]:
    """A placement for each dash near the viewport, so that the driver can find the samples that each one covers.

    Also gives where among them each of `starts` has come to be.
    """
    count = len(placements)
    dash, patterns = np.broadcast_to(stipple.dash_lengths, count), np.broadcast_to(stipple.patterns, count)
    counters = placements.view(np.float32)[:, 1, 0].astype(float)
    start, change = placements[:, 0, :2] / 256, (placements[:, 0, 2:] - placements[:, 0, :2]) / 256
    lengths = np.hypot(*change.T)
    to_middle = ((np.array(size) / 2 - start) * change).sum(axis=1) / np.maximum(lengths, 1e-9)
    reach = np.hypot(size[0], size[1]) / 2 + width
    low, high = np.clip(to_middle - reach, 0, lengths), np.clip(to_middle + reach, 0, lengths)

    # Candidates are the runs of ones in each repeat of the pattern that the visible stretch meets.
    solid = patterns == 0xFFFF
    first_repeat = np.floor((counters + low) / (16 * dash))
    repeats = np.where(solid, 1, np.floor((counters + high) / (16 * dash)) - first_repeat + 1).astype(int)
    distinct, which = np.unique(patterns, return_inverse=True)
    steps = np.diff((distinct[:, None] >> np.arange(16)) & 1, prepend=0, append=0)
    run_starts, run_stops, runs = np.nonzero(steps > 0)[1], np.nonzero(steps < 0)[1], (steps > 0).sum(axis=1)
    candidates = repeats * runs[which]
    source = np.repeat(np.arange(count), candidates)
    number = np.arange(len(source)) - (np.cumsum(candidates) - candidates)[source]
    repeat, run = np.divmod(number, runs[which][source])
    run += (np.cumsum(runs) - runs)[which][source]
    bits = 16 * (first_repeat[source] + repeat) + np.array([run_starts[run], run_stops[run]])
    stretch = np.clip(bits * dash[source] - counters[source], low[source], high[source])

    kept = (stretch[0] < stretch[1]) | solid[source]
    source = source[kept]
    dashes = placements[source]
    dashes.view(np.float32)[:, 1, 1:3] = stretch.T[kept]
    return dashes, np.searchsorted(source, starts)
