"""The part in the technical drawing: a turned flange with bolt holes, about the z axis, in millimetres.

A cut removes the sector from 0 to `cut` degrees.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

BOLT_CIRCLE, BOLT_RADIUS = 47, 6


@dataclass(frozen=True)
class Wall:
    """An upright cylinder of the part's surface."""

    name: str
    radius: float
    bottom: float
    top: float
    hollow: bool = False
    x: float = 0
    y: float = 0

    def point(self, degrees: float, z: float) -> tuple[float, float, float]:
        x, y, _ = polar(self.radius, degrees, z)
        return self.x + x, self.y + y, z

    def arcs(self, cut: int) -> list[list[int]]:
        """The runs of angles round the wall that the cut leaves."""
        runs = groupby(range(0, 361, 5), lambda degrees: remains(self.point(degrees, 0), cut))
        arcs = [list(run) for kept, run in runs if kept]
        return [arc for arc in arcs if len(arc) > 1]


def polar(radius: float, degrees: float, z: float) -> tuple[float, float, float]:
    return radius * np.cos(np.radians(degrees)), radius * np.sin(np.radians(degrees)), z


def remains(point: tuple[float, float, float], cut: int) -> bool:
    return not 1e-6 < np.degrees(np.arctan2(point[1], point[0])) < cut - 1e-6


PLATE = Wall("plate", 60, 0, 12)
HUB = Wall("hub", 32, 12, 44)
SPIGOT = Wall("spigot", 27, 44, 56)
SEAT = Wall("bearing seat", 21, 38, 56, hollow=True)
BORE = Wall("bore", 14, 0, 38, hollow=True)
HOLES = [Wall("bolt hole", BOLT_RADIUS, 0, 12, True, *polar(BOLT_CIRCLE, at, 0)[:2]) for at in range(0, 360, 90)]
WALLS = [PLATE, HUB, SPIGOT, SEAT, BORE, *HOLES]

# Flat rings: the wall that each belongs to, its height, and its inner and outer walls.
RINGS = [
    (PLATE, 0, BORE, PLATE),
    (PLATE, 12, HUB, PLATE),
    (HUB, 44, SPIGOT, HUB),
    (SPIGOT, 56, SEAT, SPIGOT),
    (SEAT, 38, BORE, SEAT),
]

# Every cut runs through bolt holes, so a section has two outlines, in (radius, z).
SECTION_OUTLINES = [
    [(14, 0), (41, 0), (41, 12), (32, 12), (32, 44), (27, 44), (27, 56), (21, 56), (21, 38), (14, 38)],
    [(53, 0), (60, 0), (60, 12), (53, 12)],
]
# The same area as rectangles: two opposite corners each.
SECTION_BLOCKS = [(14, 0, 41, 12), (53, 0, 60, 12), (14, 12, 32, 38), (21, 38, 32, 44), (21, 44, 27, 56)]


def ring_quads(z: float, inner: Wall, outer: Wall, cut: int) -> Iterator[tuple[float, float, float]]:
    """The corners of thin sectors that fill a ring, leaving the bolt holes open."""

    def stops(degrees: float) -> list[float]:
        if outer is not PLATE:
            return [inner.radius, outer.radius]
        along, across, _ = polar(BOLT_CIRCLE, (degrees + 45) % 90 - 45, 0)
        half_chord = max(BOLT_RADIUS**2 - across**2, 0) ** 0.5
        return [inner.radius, along - half_chord, along + half_chord, outer.radius]

    graze = np.degrees(np.arcsin(BOLT_RADIUS / BOLT_CIRCLE))
    at_holes = np.add.outer(range(0, 361, 90), graze * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 13)))
    angles = np.union1d(range(0, 361, 5), at_holes)
    for start, end in pairwise(angles[(angles >= cut) & (angles <= 360)]):
        here, there = stops(start), stops(end)
        for i in range(0, len(here), 2):
            yield from (polar(here[i], start, z), polar(here[i + 1], start, z))
            yield from (polar(there[i + 1], end, z), polar(there[i], end, z))
