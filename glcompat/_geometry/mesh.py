"""The one form in which all geometry reaches the renderer."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from glcompat._geometry.topology import POINTS, Topology
from glcompat._state import slots as slot_names
from glcompat._state.matrices import Matrix
from glcompat._state.slots import Vector

Pose = tuple[Matrix, Vector]
"""A modelview matrix and a material. A batch can have many, and its POSE slot then says which."""


class Mesh:
    """Vertices and how they join up. Nothing in a mesh changes once it is made."""

    def __init__(self, slots: tuple[int, ...], data: np.ndarray, topology: Topology, static: bool = False) -> None:
        self.slots = slots
        """The slots that vary from vertex to vertex, in rising order; POSITION comes first."""
        self.data = data
        """Contiguous float32, shaped (vertices, slots, 4)."""
        self.count = len(data)
        self.static = static
        """It will be drawn again, so it is worth keeping in the driver's memory."""
        self.solid_color = slot_names.COLOR not in slots
        """The colour is known not to change within any block."""
        self.topology = topology
        if 0 in np.isfinite(data[:, 0] if len(slots) > 3 else data).tobytes():
            self.topology = topology.without(~np.isfinite(data[:, 0]).all(axis=1))

    @classmethod
    def of_point(cls, position: Vector) -> Mesh:
        return cls((slot_names.POSITION,), np.array([[position]], np.float32), Topology.single(POINTS, 1))

    def column(self, slot: int, values: list[Vector]) -> np.ndarray:
        """A slot's value at each vertex, whether or not it varies."""
        if slot in self.slots:
            return self.data[:, self.slots.index(slot)]
        return np.broadcast_to(np.array(values[slot], np.float32), (self.count, 4))

    @property
    def positions(self) -> np.ndarray:
        return self.data[:, slot_names.POSITION]


class Job(NamedTuple):
    """A mesh to draw, with what can change from one mesh of a batch to the next."""

    mesh: Mesh
    values: list[Vector]
    """Of the slots that the mesh does not vary."""
    poses: list[Pose]
