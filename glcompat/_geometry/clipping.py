"""Clipping in numpy: GL 2.1, 2.12.

Primitives come as arrays shaped (primitives, corners, numbers). A corner's first `planes` numbers are its distances
inside the clip planes; the rest are carried along. Results are the pieces that remain, and the primitive each is from.
"""

from __future__ import annotations

import functools

import numpy as np

Pieces = tuple[np.ndarray, np.ndarray]

_BITS = (1 << np.arange(16, dtype=np.uint16))[:, None]


@np.errstate(all="ignore")
def distances(clip: np.ndarray, user_distances: np.ndarray) -> np.ndarray:
    """How far inside each plane each vertex lies: right, left, top, bottom, near, far, and then the user's."""
    x, y, z, w = clip.T
    return np.array([w - x, w + x, w - y, w + y, w + z, w - z, *user_distances.T]).T


def may_show(distances: np.ndarray, vertices: np.ndarray) -> np.ndarray:
    """Which primitives, each a row of vertex numbers, are finite and not wholly outside any one plane."""
    outcodes = np.add.reduce((distances.T < 0) * _BITS[: distances.shape[1]], dtype=np.uint16)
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
    corners, owners = triangles.reshape(-1, triangles.shape[2]), np.arange(len(triangles)).repeat(3)
    for plane in (triangles[:, :, :planes].min(axis=(0, 1)) < 0).nonzero()[0].tolist():
        following, firsts = np.arange(1, len(owners) + 1), owners.searchsorted(owners)
        ends = corners[np.where(following == owners.searchsorted(owners, "right"), firsts, following)]
        start, end = corners[:, plane], ends[:, plane]
        both, kept = np.empty((len(corners), 2, corners.shape[1])), np.empty((len(corners), 2), bool)
        both[:, 0], both[:, 1] = corners, corners + (start / (start - end))[:, None] * (ends - corners)
        kept[:, 0], kept[:, 1] = start >= 0, (start >= 0) != (end >= 0)
        places = kept.ravel().nonzero()[0]
        corners, owners = both.reshape(-1, corners.shape[1])[places], owners[places >> 1]
    firsts = owners.searchsorted(owners)
    lasts = (np.arange(len(owners)) >= firsts + 2).nonzero()[0]
    return corners[np.array([lasts - 1, lasts, firsts[lasts]]).T], owners[lasts]
