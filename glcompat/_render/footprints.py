"""The pixels that each of a batch's commands may touch, as a box that is never too small."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from glcompat._batch.commands import RECTANGLE_KIND, Command, Geometry
from glcompat._geometry import bounds
from glcompat._geometry.mesh import stacked
from glcompat._geometry.topology import POLYGON_KIND
from glcompat._options import options
from glcompat._render import polygons
from glcompat._render.poses import THROUGH_CLIP
from glcompat._render.visit import Visit
from glcompat._state import slots
from glcompat._state.variables import ATTENUATED

_FARTHEST = 2**15 - 1
_SNAPPING = 1 / 16
"""In pixels: the most that a driver may move a vertex."""
_FRINGE = 2.0
"""How far smoothing and rounding can take a line or point beyond its width."""
_SIZE_LIMITS = (GL.GL_POINT_SIZE_MIN, GL.GL_POINT_FADE_THRESHOLD_SIZE)
_OUTWARDS = np.array([-1, -1, 1, 1])


@np.errstate(all="ignore")
def footprints(visit: Visit, in_stream: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    """Rows of the first column and row, and of the last. A command whose place is unknown covers everything.

    Commands of one rank have the same state and kind.
    """
    commands = visit.batch.commands
    boxes = np.full((len(commands), 4), np.nan)
    matrices = visit.pose_tables.table(THROUGH_CLIP).astype(float)
    viewports = np.broadcast_to(stacked([pose[3] for pose in visit.poses]), (len(matrices), 4))

    if of_stream := np.flatnonzero(in_stream).tolist():
        _, _, subject, _, _, _, pose, _ = commands[of_stream[0]]
        firsts = subject.mesh.topology.firsts[[commands[number][4] for number in of_stream]]
        starts, lows, highs, poses = bounds.stretches(subject.mesh, firsts, pose)
        pieces = bounds.in_window(lows, highs, matrices[poses], viewports[poses])
        boxes[of_stream] = _joined(pieces, np.searchsorted(starts, firsts))
    others = [(number, commands[number]) for number in np.flatnonzero(~in_stream).tolist()]
    if of_meshes := [(number, it[6], it[2].mesh.box) for number, it in others if type(it[2]) is Geometry]:
        numbers, poses, corners = map(np.array, zip(*of_meshes, strict=True))
        boxes[numbers] = bounds.in_window(corners[:, 0], corners[:, -1], matrices[poses], viewports[poses])
    if of_text := [(number, it[4]) for number, it in others if it[3] == RECTANGLE_KIND and not it[2].texture]:
        numbers, firsts = np.array(of_text).T
        quads = commands[numbers[0]][2].mesh.positions.reshape(-1, 4, 4)[:, ::2, :2].reshape(-1, 4)
        boxes[numbers] = _joined(quads, firsts.clip(None, len(quads) - 1))

    # A pixel is covered by its centre, or else by samples anywhere within it.
    boxes += (_margins(commands, in_stream, ranks) + _SNAPPING + 0.5 * visit.has_samples)[:, None] * _OUTWARDS - 0.5
    boxes[np.isnan(boxes).any(axis=1)] = np.inf * _OUTWARDS
    columns = boxes.T.clip(-_FARTHEST, _FARTHEST)
    return np.concatenate([np.ceil(columns[:2]), np.floor(columns[2:])]).astype(np.int16, order="C")


def _joined(boxes: np.ndarray, firsts: np.ndarray) -> np.ndarray:
    return np.hstack([np.minimum.reduceat(boxes[:, :2], firsts), np.maximum.reduceat(boxes[:, 2:], firsts)])


def _margins(commands: list[Command], in_stream: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    """How far each reaches beyond its vertices."""
    examples = dict(zip(ranks.tolist(), commands, strict=True))
    margins = np.array([_fringe(command) for command in examples.values()])[ranks]
    are_wide = margins > 0
    if (are_wide & in_stream).any():
        margins[are_wide & in_stream] += options.scale / 2 * _widest(commands[in_stream.argmax()][2])
    for number in np.flatnonzero(are_wide & ~in_stream).tolist():
        margins[number] += options.scale / 2 * _widest(commands[number][2])
    return margins


def _fringe(command: Command) -> float:
    _, state, _, kind, *_ = command
    if state.program is not None or kind > RECTANGLE_KIND:
        return np.nan
    if kind == RECTANGLE_KIND or (kind == POLYGON_KIND and polygons.MODE not in state.features):
        return 0.0
    return _FRINGE if ATTENUATED not in state.features and state.parameters.keys().isdisjoint(_SIZE_LIMITS) else np.nan


def _widest(subject: Geometry) -> float:
    mesh, values = subject.mesh, subject.values
    return max(
        float(mesh.column(slot, values)[:, 0].max()) if slot in mesh.slots else values[slot][0]
        for slot in (slots.LINE_WIDTH, slots.POINT_SIZE)
    )
