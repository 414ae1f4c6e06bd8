"""Clipping in numpy: GL 2.1, 2.12.

Primitives come as arrays shaped (primitives, corners, numbers). A corner's first `planes` numbers are its distances
inside the clip planes; the rest are carried along. Results are the pieces that remain, and the primitive each is from.
"""

from __future__ import annotations

import functools

import numpy as np

Pieces = tuple[np.ndarray, np.ndarray]


@np.errstate(all="ignore")
def distances(clip: np.ndarray, user_distances: np.ndarray) -> np.ndarray:
    """How far inside each plane each vertex lies: right, left, top, bottom, near, far, and then the user's."""
    x, y, z, w = clip.T
    return np.array([w - x, w + x, w - y, w + y, w + z, w - z, *user_distances.T]).T


def may_show(distances: np.ndarray, vertices: np.ndarray) -> np.ndarray:
    """Which primitives, each a row of vertex numbers, are finite and not wholly outside any one plane."""
    outcodes = sum((column < 0) * np.uint16(1 << plane) for plane, column in enumerate(distances.T))
    shown = functools.reduce(np.bitwise_and, np.take(outcodes, vertices.T)) == 0
    finite = np.isfinite(distances.T).all(axis=0)
    return shown if finite.all() else shown & finite[vertices].all(axis=1)


@np.errstate(all="ignore")
def clip(primitives: np.ndarray, planes: int) -> Pieces:
    """Clip points, segments or triangles that `may_show`."""
    cut = (primitives[:, :, :planes] < 0).any(axis=(1, 2))
    if not cut.any():
        return primitives, np.arange(len(primitives))
    pieces, sources = (_segments if primitives.shape[1] == 2 else _triangles)(primitives[cut], planes)
    sources = np.concatenate([np.flatnonzero(~cut), np.flatnonzero(cut)[sources]])
    order = np.argsort(sources, kind="stable")
    return np.concatenate([primitives[~cut], pieces])[order], sources[order]


def _segments(segments: np.ndarray, planes: int) -> Pieces:
    start, end = segments[:, 0, :planes], segments[:, 1, :planes]
    crossing = start / (start - end)
    enters, leaves = np.where(start < 0, crossing, 0).max(axis=1), np.where(end < 0, crossing, 1).min(axis=1)
    along = np.stack([enters, leaves], axis=1)[:, :, None]
    kept = np.flatnonzero(enters <= leaves)
    return (segments[:, :1] * (1 - along) + segments[:, 1:] * along)[kept], kept


def _triangles(triangles: np.ndarray, planes: int) -> Pieces:
    """Sutherland and Hodgman's method on all outlines at once, laid end to end; then a fan of each."""
    corners, owners = triangles.reshape(-1, triangles.shape[2]), np.repeat(np.arange(len(triangles)), 3)
    for plane in range(planes):
        inside = corners[:, plane] >= 0
        if inside.all():
            continue
        firsts, is_last = _outlines(owners)
        following = np.where(is_last, firsts, np.arange(len(owners)) + 1)
        start, end = corners[:, plane, None], corners[following, plane, None]
        crossings = corners + start / (start - end) * (corners[following] - corners)
        kept = np.stack([inside, inside != inside[following]], axis=1)
        corners, owners = np.stack([corners, crossings], axis=1)[kept], np.repeat(owners, kept.sum(axis=1))
    firsts, _ = _outlines(owners)
    ends = np.flatnonzero(np.arange(len(owners)) >= firsts + 2)
    return corners[np.stack([ends - 1, ends, firsts[ends]], axis=1)], owners[ends]


def _outlines(owners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each corner, where its outline starts, and whether it ends that outline."""
    return np.searchsorted(owners, owners), np.diff(owners, append=-1) != 0
