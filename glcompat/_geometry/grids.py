"""Small tools for the GLU and GLUT shapes."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike


def vectors(*components: ArrayLike) -> np.ndarray:
    """Broadcast the components against each other and make them the last axis of a float32 array."""
    result = np.empty((*np.broadcast(*components).shape, len(components)), np.float32)
    for axis, component in enumerate(components):
        result[..., axis] = component
    return result


def circle(steps: int, start: float = 0) -> tuple[np.ndarray, np.ndarray]:
    """Sines and cosines of `steps` equal steps round a circle, then the first again so that seams close exactly."""
    angles = 2 * np.pi * (np.arange(steps + 1) % steps + start) / steps
    return np.sin(angles), np.cos(angles)
