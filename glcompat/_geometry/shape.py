"""Geometry that glcompat makes itself, for GLU and GLUT."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np


class Block(NamedTuple):
    """What a program would send between one glBegin and its glEnd; each array has a row per vertex."""

    mode: int
    positions: np.ndarray
    normals: np.ndarray | None = None
    texcoords: np.ndarray | None = None
    colors: np.ndarray | None = None


class Linear(NamedTuple):
    """The blocks that `build(*fixed, *weights)` gives, each of whose numbers is linear in the weights.

    Programs animate sizes, and weighing a few shapes that are already built is far quicker than building one.
    """

    build: Callable[..., list[Block]]
    fixed: tuple
    weights: tuple[float, ...]

    def blocks(self) -> list[Block]:
        return self.build(*self.fixed, *self.weights)
