"""Judge whether two renderings agree."""

import numpy as np

EDGE_CONTRAST = 12


def _neighbourhood_range(picture):
    padded = np.pad(picture, ((1, 1), (1, 1), (0, 0)), mode="edge")
    height, width = picture.shape[:2]
    shifted = [padded[y : y + height, x : x + width] for y in range(3) for x in range(3)]
    return np.minimum.reduce(shifted), np.maximum.reduce(shifted)


def differing(first, second, tolerance=2, shift=True):
    """Where they differ by more than `tolerance`. With `shift`, an edge may lie one pixel off."""
    first, second = first.astype(np.int16), second.astype(np.int16)
    wrong = (np.abs(first - second) > tolerance).any(axis=2)
    if not shift or not wrong.any():
        return wrong
    excused = np.ones_like(wrong)
    for one, other in ((first, second), (second, first)):
        low, high = _neighbourhood_range(one)
        on_edge = (high - low).max(axis=2) > EDGE_CONTRAST
        excused &= on_edge & ((other >= low - tolerance) & (other <= high + tolerance)).all(axis=2)
    return wrong & ~excused
