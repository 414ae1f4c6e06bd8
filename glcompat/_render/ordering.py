"""Bring commands that have the same state together, wherever that cannot change a pixel.

    recorded   faces  edges  faces  edges  faces  edges        six draw calls
    drawn      faces faces faces    edges edges edges          two, if the three objects lie apart on screen

Only commands that overlap have to keep their order. Each state has a *rank*, and commands are drawn in *layers*, by
rank within each. A command goes in the first layer that puts it after all the earlier ones that it overlaps.
"""

from __future__ import annotations

import itertools
import operator
from collections import defaultdict
from collections.abc import Hashable, Iterable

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
    if (result := _gathered(visit)) is None:
        if len(respites) >= _MOST_RESPITES:
            respites.clear()
        respites[opening] = _RESPITE
    return result or commands


def _gathered(visit: Visit) -> list[Command] | None:
    """None if that gains too little."""
    commands = visit.batch.commands
    places, states, subjects, kinds, *columns = zip(*commands, strict=True)
    are_in_stream = [*map(isinstance, places, itertools.repeat(int))]
    ranks, shaders = _ranks(states, subjects, kinds, are_in_stream)
    switches = sum(map(operator.ne, ranks, ranks[1:]))
    if switches < LEAST_SWITCHES or _LEAST_SWITCHES_PER_RANK * max(ranks) > switches:
        return None
    stream = subjects[are_in_stream.index(True)] if any(are_in_stream) else None
    rank, shader, in_stream = np.array(ranks), np.array(shaders), np.array(are_in_stream)
    cost = _cost(rank, shader, in_stream)
    if 2 * cost < len(commands) or (stream is not None and stream.mesh.count > _MOST_VERTICES_PER_SWITCH * switches):
        return None
    boxes = footprints(visit, in_stream, rank)
    windows = range(0, len(commands), _WINDOW)
    order = np.concatenate([at + _order(rank[at : at + _WINDOW], boxes[:, at : at + _WINDOW]) for at in windows])
    rank, in_stream = rank[order], in_stream[order]
    if 3 * _cost(rank, shader[order], in_stream) > 2 * cost:
        return None
    if stream is None:
        return [*map(commands.__getitem__, order.tolist())]
    return _merged(commands, stream, np.array(columns)[:, order], order, rank, in_stream)


def _cost(ranks: np.ndarray, shaders: np.ndarray, in_stream: np.ndarray) -> int:
    """The changes that are worth avoiding: those of shader, and those between blocks that could share a draw call."""
    return int(np.count_nonzero((shaders[1:] != shaders[:-1]) | ((ranks[1:] != ranks[:-1]) & in_stream[1:])))


def _numbered(keys: Iterable[Hashable]) -> list[int]:
    """Equal keys get the same number, in order of first sight."""
    return [*map(defaultdict[Hashable, int](itertools.count().__next__).__getitem__, keys)]


def _ranks(states: tuple, subjects: tuple, kinds: tuple, are_in_stream: list[bool]) -> tuple[list[int], list[int]]:
    """Those with the same rank need the same of the driver, poses and meshes aside. Also numbers their shaders."""
    features, parameters, settings, viewports, textures, programs, _ = zip(*states, strict=True)
    sources: list[Hashable] = [*are_in_stream]
    if not all(are_in_stream) or any(programs):
        for number, (subject, kind, program) in enumerate(zip(subjects, kinds, programs, strict=True)):
            if program is not None or kind > RECTANGLE_KIND:
                sources[number] = -1 - number  # it is like no other
            elif not sources[number]:
                sources[number] = subject.mesh.slots
    distinct = dict(zip(map(id, parameters), parameters, strict=True))
    number_of = dict(zip(distinct, _numbered([tuple(it.items()) for it in distinct.values()]), strict=True))
    shaders = _numbered(zip(features, kinds, sources, strict=True))
    others = map(number_of.__getitem__, map(id, parameters)), map(tuple, map(dict.items, settings))
    return _numbered(zip(shaders, viewports, textures, *others, strict=True)), shaders


def _overlaps(boxes: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """The earlier and the later of each pair, in order of the later; None if they are too many to be worth it."""
    by_left = boxes[0].argsort(kind="stable")
    left, bottom, right, top = boxes[:, by_left]
    nexts = np.arange(1, len(left) + 1)
    counts = np.maximum(left.searchsorted(right, "right") - nexts, 0)
    if counts.sum() > _MOST_CANDIDATES_EACH * len(left):
        return None
    others = ranges(nexts, counts)
    meeting = ((bottom.repeat(counts) <= top[others]) & (top.repeat(counts) >= bottom[others])).nonzero()[0]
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
    commands: list[Command],
    stream: Geometry,
    columns: np.ndarray,
    order: np.ndarray,
    ranks: np.ndarray,
    in_stream: np.ndarray,
) -> list[Command]:
    """Neighbours of one rank in the stream become one command, over a mesh whose blocks are in the new order.

    `columns` has the commands' last four fields, in that order.
    """
    first, end, pose, is_posed = columns
    counts = (end - first) * in_stream
    stream = Geometry(stream.mesh.reordered(ranges(first, counts)), stream.values)
    is_head = ~in_stream
    is_head[0] = True
    is_head[1:] |= ranks[1:] != ranks[:-1]
    heads = is_head.nonzero()[0]
    is_posed = np.maximum.reduceat(pose + is_posed, heads) > np.minimum.reduceat(pose, heads)
    bounds = [0, *np.add.reduceat(counts, heads).cumsum().tolist()]
    merged = []
    for number, low, high, has_poses in zip(order[heads].tolist(), bounds, bounds[1:], is_posed.tolist(), strict=False):
        command = place, state, _, kind, _, _, first_pose, _ = commands[number]
        merged.append((place, state, stream, kind, low, high, first_pose, has_poses) if low < high else command)
    return merged
