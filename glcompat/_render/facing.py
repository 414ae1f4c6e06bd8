"""Where front and back faces take different passes, find the blocks that can share a turn at them.

Each block is drawn by one pass and then by the other, so that batching changes no pixel. But among blocks that all face
the same way only one pass draws anything, and so it can take them all at once.
"""

from __future__ import annotations

import numpy as np

from glcompat._batch.commands import Geometry
from glcompat._geometry import bounds
from glcompat._render.draw import Draw
from glcompat._render.visit import Visit
from glcompat._state import slots

_LEAST_BLOCKS = 8


class Turns(dict[tuple[Geometry, Draw], np.ndarray]):
    """For one batch: of each block of its stream, 1 or -1 if it surely winds one way, and else 0."""

    def bounds(self, visit: Visit, subject: Geometry, draws: list[Draw], pose: int, first: int, end: int) -> list[int]:
        """The blocks at which a turn starts, and lastly `end`."""
        if end - first < _LEAST_BLOCKS or not draws[0].chosen.pipeline.vertex.writes_window:
            return [*range(first, end + 1)]
        if (subject, draws[0]) not in self:
            one, other = (_windings(visit, subject, draw, pose) for draw in draws)
            self[subject, draws[0]] = one * (one == other)
        windings = self[subject, draws[0]][first:end]
        return [first, *(first + 1 + (windings[1:] * windings[:-1] < 1).nonzero()[0]).tolist(), end]


def _windings(visit: Visit, subject: Geometry, draw: Draw, pose: int) -> np.ndarray:
    mesh, tables, starts = subject.mesh, visit.pose_tables, draw.rows.starts
    poses = mesh.data[:, mesh.slots.index(slots.POSE), 0].astype(np.intp) if slots.POSE in mesh.slots else [pose]
    matrices, viewports = tables.to_clip.take(poses, 2, mode="clip"), tables.viewports.T.take(poses, 1, mode="clip")
    signs = bounds.windings(mesh.positions, draw.rows.vertices[:, :3], matrices, viewports)
    sums = np.diff(np.concatenate([[0], signs.cumsum()])[starts])
    return np.sign(sums) * (abs(sums) == np.diff(starts))
