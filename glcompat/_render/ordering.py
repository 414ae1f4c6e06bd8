"""Bring commands that have the same state together, wherever that cannot change a pixel.

    recorded   faces  edges  faces  edges  faces  edges        six draw calls
    drawn      faces faces faces    edges edges edges          two, if the three objects lie apart on screen

Only commands that overlap have to keep their order. Each state has a *rank*, and commands are drawn in *layers*, by
rank within each. A command goes in the first layer that puts it after all the earlier ones that it overlaps.
"""

from __future__ import annotations

import operator
from collections.abc import Hashable

import numpy as np

from glcompat._batch.commands import RECTANGLE_KIND, Command, Geometry
from glcompat._geometry.topology import ranges
from glcompat._render.footprints import footprints
from glcompat._render.visit import Visit
from glcompat._state.values import Features

LEAST_SWITCHES = 32
"""Finding where commands land costs about as much as this many changes of state."""
_LEAST_SWITCHES_PER_RANK, _MOST_VERTICES_PER_SWITCH = 3, 600
_WINDOW = 1024
"""No command moves out of its window of so many."""
_MOST_CANDIDATES_EACH, _MOST_OVERLAPS_EACH = 256, 48
_RESPITE, _MOST_RESPITES = 15, 64


class _Respites(dict[Features, int]):
    """A batch that gained too little is likely to come again. By how it opens: how many more to leave as they are."""


def gathered(visit: Visit) -> list[Command]:
    """The batch's drawing, in fewer commands or with fewer changes of state between them."""
    commands, respites = visit.batch.commands, visit.resources.parts[_Respites]
    if (opening := commands[0][1].features) in respites:
        if left := respites.pop(opening) - 1:
            respites[opening] = left
        return commands
    if visit.batch.uniform_logs and sum(command[1].program is None for command in commands) < LEAST_SWITCHES:
        return commands
    ranks = _ranks(commands)
    switches = sum(map(operator.ne, ranks, ranks[1:]))
    if switches < LEAST_SWITCHES or _LEAST_SWITCHES_PER_RANK * max(ranks) > switches:
        return commands
    in_stream = np.array([type(command[0]) is int for command in commands])
    stream = commands[in_stream.argmax()][2] if in_stream.any() else None
    if stream is not None and stream.mesh.count > _MOST_VERTICES_PER_SWITCH * switches:
        return commands
    rank = np.array(ranks)
    boxes = footprints(visit, in_stream, rank)
    windows = range(0, len(commands), _WINDOW)
    order = np.concatenate([at + _order(rank[at : at + _WINDOW], boxes[:, at : at + _WINDOW]) for at in windows])
    if 3 * np.count_nonzero(np.diff(rank[order])) > 2 * switches:
        if len(respites) >= _MOST_RESPITES:
            respites.clear()
        respites[opening] = _RESPITE
    if stream is None:
        return [commands[number] for number in order.tolist()]
    return _merged(commands, stream, order, rank[order], in_stream[order])


def _ranks(commands: list[Command]) -> list[int]:
    """Those with the same rank need the same of the driver, poses and meshes aside."""
    ranks, rank_of = list[int](), dict[Hashable, int]()
    last_parameters, parameter_ranks, parameter_rank = None, dict[Hashable, int](), 0
    for place, state, subject, kind, _, _, _, _ in commands:
        features, parameters, settings, viewport, textures, program, _ = state
        if parameters is not last_parameters:
            last_parameters = parameters
            parameter_rank = parameter_ranks.setdefault(tuple(parameters.items()), len(parameter_ranks))
        if program is not None or kind > RECTANGLE_KIND:
            key: Hashable = len(ranks)
        else:
            source = type(place) is int or subject.mesh.slots
            key = features, parameter_rank, viewport, textures, kind, source, *settings.items()
        ranks.append(rank_of.setdefault(key, len(rank_of)))
    return ranks


def _overlaps(boxes: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """The earlier and the later of each pair, in order of the later; None if they are too many to be worth it."""
    by_left = boxes[0].argsort(kind="stable")
    left, bottom, right, top = boxes[:, by_left]
    nexts = np.arange(1, len(left) + 1)
    counts = (left.searchsorted(right, "right") - nexts).clip(0)
    if counts.sum() > _MOST_CANDIDATES_EACH * len(left):
        return None
    others = ranges(nexts, counts)
    meeting = np.flatnonzero((bottom.repeat(counts) <= top[others]) & (top.repeat(counts) >= bottom[others]))
    if len(meeting) > _MOST_OVERLAPS_EACH * len(left):
        return None
    ones, others = by_left.repeat(counts)[meeting], by_left[others[meeting]]
    later = np.maximum(ones, others).astype(np.int16)
    order = later.argsort(kind="stable")
    return np.minimum(ones, others)[order], later[order]


def _order(ranks: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    if (pairs := _overlaps(boxes)) is None:
        return np.arange(len(ranks))
    earlier, later = pairs
    layers, steps = [0] * len(ranks), (ranks[earlier] > ranks[later]).view(np.uint8)
    for second, first, step in zip(later.tolist(), earlier.tolist(), steps.tolist(), strict=True):
        if layers[first] + step > layers[second]:
            layers[second] = layers[first] + step
    return np.lexsort((ranks, np.array(layers)))


def _merged(
    commands: list[Command], stream: Geometry, order: np.ndarray, ranks: np.ndarray, in_stream: np.ndarray
) -> list[Command]:
    """Neighbours of one rank in the stream become one command, over a mesh whose blocks are in the new order."""
    *_, firsts, ends, poses, are_posed = zip(*commands, strict=True)
    first, end, pose, is_posed = np.array([firsts, ends, poses, are_posed])[:, order]
    counts = (end - first) * in_stream
    stream = Geometry(stream.mesh.reordered(ranges(first, counts)), stream.values)
    heads = np.flatnonzero(~in_stream | (np.diff(ranks, prepend=-1) != 0))
    is_posed = np.maximum.reduceat(pose + is_posed, heads) > np.minimum.reduceat(pose, heads)
    bounds = np.append(0, np.cumsum(np.add.reduceat(counts, heads))).tolist()
    merged = []
    for number, low, high, has_poses in zip(order[heads].tolist(), bounds, bounds[1:], is_posed.tolist(), strict=False):
        command = place, state, _, kind, _, _, first_pose, _ = commands[number]
        merged.append((place, state, stream, kind, low, high, first_pose, has_poses) if low < high else command)
    return merged
