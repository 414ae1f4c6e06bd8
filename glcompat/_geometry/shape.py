"""Geometry that glcompat makes itself, for GLU and GLUT."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np


class Block(NamedTuple):
    """What a program would send between one glBegin and its glEnd; each array has a row per vertex."""

    mode: int
    positions: np.ndarray
    normals: np.ndarray | None = None
    texcoords: np.ndarray | None = None
    colors: np.ndarray | None = None
