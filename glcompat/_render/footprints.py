"""The pixels that each of a batch's commands may touch, as a box that is never too small."""

from __future__ import annotations

import itertools
import operator

import numpy as np
from OpenGL import GL

from glcompat._batch.commands import RECTANGLE_KIND, Command, Geometry
from glcompat._geometry import bounds
from glcompat._geometry.topology import POLYGON_KIND
from glcompat._options import options
from glcompat._render import polygons
from glcompat._render.visit import Visit
from glcompat._state import slots
from glcompat._state.variables import ATTENUATED

_FARTHEST = 2**15 - 1
_FRINGE = 2.0
"""How far smoothing and rounding can take a line or point beyond its width."""
_SIZE_LIMITS = (GL.GL_POINT_SIZE_MIN, GL.GL_POINT_FADE_THRESHOLD_SIZE)
_OUTWARDS = np.array([-1, -1, 1, 1])
_subject_of, _first_of, _pose_of = map(operator.itemgetter, (2, 4, 6))
_box_of = operator.attrgetter("mesh.box")


@np.errstate(all="ignore")
def footprints(visit: Visit, in_stream: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    """Rows of the first column and row, and of the last. A command whose place is unknown covers everything.

    Commands of one rank have the same state and kind.
    """
    commands, tables = visit.batch.commands, visit.pose_tables
    boxes = np.full((len(commands), 4), np.nan)
    of_stream, others = in_stream.nonzero()[0], (~in_stream).nonzero()[0].tolist()
    of_meshes = [number for number in others if type(commands[number][2]) is Geometry]
    pieces = []
    if len(of_stream):
        _, _, subject, _, _, _, pose, _ = commands[of_stream[0]]
        firsts = subject.mesh.topology.firsts[[*map(_first_of, itertools.compress(commands, in_stream.tolist()))]]
        starts, *stretches = bounds.stretches(subject.mesh, firsts, pose)
        pieces.append(stretches)
    if of_meshes:
        chosen = [commands[number] for number in of_meshes]
        corners = np.concatenate([*map(_box_of, map(_subject_of, chosen))])
        pieces.append([corners[::8], corners[7::8], np.array([*map(_pose_of, chosen)])])
    if pieces:
        lows, highs, poses = map(np.concatenate, zip(*pieces, strict=True))
        matrices, viewports = tables.to_clip.take(poses, 2, mode="clip"), tables.viewports.T.take(poses, 1, mode="clip")
        found = bounds.in_window(lows, highs, matrices, viewports)
        boxes[of_meshes] = found[len(found) - len(of_meshes) :]
        if len(of_stream):
            boxes[of_stream] = _joined(found[: len(starts)], starts.searchsorted(firsts))
    if len(of_meshes) < len(others):
        _add_text(boxes, [(number, commands[number]) for number in others if commands[number][3] == RECTANGLE_KIND])

    # A pixel is covered by its centre, or else by samples anywhere within it.
    margins = _margins(commands, in_stream, ranks) + bounds.SNAPPING + 0.5 * visit.has_samples
    boxes += margins[:, None] * _OUTWARDS - 0.5
    boxes[np.isnan(boxes).any(axis=1)] = np.inf * _OUTWARDS
    columns = np.minimum(np.maximum(boxes.T, -_FARTHEST), _FARTHEST)
    return np.concatenate([np.ceil(columns[:2]), np.floor(columns[2:])]).astype(np.int16, order="C")


def _add_text(boxes: np.ndarray, rectangles: list[tuple[int, Command]]) -> None:
    if of_text := [(number, it[4], it[2]) for number, it in rectangles if not it[2].texture]:
        numbers, firsts, subjects = zip(*of_text, strict=True)
        quads = subjects[0].mesh.positions.reshape(-1, 4, 4)[:, ::2, :2].reshape(-1, 4)
        boxes[list(numbers)] = _joined(quads, np.minimum(firsts, len(quads) - 1))


def _joined(boxes: np.ndarray, firsts: np.ndarray) -> np.ndarray:
    if len(firsts) == len(boxes) == firsts[-1] + 1 and (firsts[1:] > firsts[:-1]).all():
        return boxes
    return np.concatenate([np.minimum.reduceat(boxes[:, :2], firsts), np.maximum.reduceat(boxes[:, 2:], firsts)], 1)


def _margins(commands: list[Command], in_stream: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    """How far each reaches beyond its vertices."""
    examples = dict(zip(ranks.tolist(), commands, strict=True))
    margins = np.array([_fringe(command) for command in examples.values()])[ranks]
    are_wide = margins > 0
    if (are_wide & in_stream).any():
        margins[are_wide & in_stream] += options.scale / 2 * _widest(commands[in_stream.argmax()][2])
    for number in (are_wide & ~in_stream).nonzero()[0].tolist():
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
