"""Which of a batch's primitives a selection hits, and at what depths.

Nearly everything lies outside a pick's small volume. So whole blocks and meshes are ruled out first, all at once, and
only the rest are assembled and clipped.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._batch.commands import Command, DrawState, Geometry, is_of_stream
from glcompat._driver import settings
from glcompat._geometry import bounds
from glcompat._geometry.arrays import instanced
from glcompat._geometry.mesh import Mesh, corners
from glcompat._geometry.topology import POLYGON_KIND, ranges
from glcompat._render.reporting import Report, reports
from glcompat._render.visit import Visit
from glcompat._state import slots
from glcompat._state.variables import CLIP_PLANES

Hits = tuple[np.ndarray, np.ndarray, np.ndarray]
"""For each piece that is left after clipping: the number of its pose, and its least and greatest depth."""

_DECIDING = (settings.CULLING, settings.CULL_FACE_MODE, settings.FRONT_FACE, settings.DEPTH_RANGE)
_MOST_VERTICES_AT_ONCE = 1 << 18
_BITS = 1 << np.arange(6, dtype=np.uint8)


def hits(visit: Visit) -> Iterator[Hits]:
    commands = [command for command in visit.batch.commands if command[3] <= POLYGON_KIND]
    shaded = [command for command in commands if command[1].program is not None]
    for report in itertools.chain(reports(visit, shaded, False), _grouped_reports(visit, commands)):
        for primitives, rows, points in report.survivors():
            depths = points[:, :, 2]
            yield report.poses_of(primitives.vertices[rows, 0]), depths.min(axis=1), depths.max(axis=1)


def _grouped_reports(visit: Visit, commands: list[Command]) -> Iterator[Report]:
    """Hits do not depend on order, so commands go together wherever the state agrees in what matters."""
    groups: dict[Any, list[Command]] = {}
    last, key = None, None
    for command in commands:
        _, state, subject, *_ = command
        if state.program is None:
            if state != last:
                last, key = state, _what_matters(state)
            groups.setdefault((key, subject.mesh, subject.values[slots.EDGE_FLAG]), []).append(command)
    if not groups:
        return
    matrices = bounds.matrices(visit.poses)
    of_stream = [group for group in groups.values() if is_of_stream(group[0])]
    if of_stream:
        yield from _stream_reports(visit, of_stream, matrices)
    yield from _mesh_reports(visit, [group for group in groups.values() if not is_of_stream(group[0])], matrices)


def _what_matters(state: DrawState) -> tuple:
    features = state.features
    planes = [state.parameters[plane, GL.GL_EYE_PLANE] for plane in CLIP_PLANES if features[plane]]
    return features[GL.GL_POLYGON_MODE], *map(state.settings.get, _DECIDING), *planes


@np.errstate(all="ignore")
def _outcodes(clip: np.ndarray) -> np.ndarray:
    """A bit for each plane of the view volume that a point is clearly outside."""
    xyz, w = clip[..., :3], clip[..., 3:]
    reach = w + bounds.SLACK * (abs(w) + 1)
    return np.concatenate([xyz > reach, xyz < -reach], axis=-1).view(np.uint8) @ _BITS


def _stream_reports(visit: Visit, groups: list[list[Command]], matrices: np.ndarray) -> Iterator[Report]:
    _, _, subject, _, _, _, pose, _ = groups[0][0]
    mesh, blocks = subject.mesh, subject.mesh.topology
    may_show = blocks.counts > 0
    starts, lows, highs, poses = bounds.stretches(mesh, blocks.firsts[may_show], pose)
    with np.errstate(all="ignore"):
        outcodes = np.bitwise_and.reduce(_outcodes(corners(lows, highs) @ matrices[poses]), axis=1)
    may_show[may_show] = np.bitwise_and.reduceat(outcodes, np.searchsorted(starts, blocks.firsts[may_show])) == 0
    for group in groups:
        firsts, ends = np.array([command[4:6] for command in group]).T
        numbers = ranges(firsts, ends - firsts)
        if len(numbers := numbers[may_show[numbers]]):
            yield Report(visit, group[0][1], Geometry(mesh.of_blocks(numbers), subject.values), pose)


def _mesh_reports(visit: Visit, groups: list[list[Command]], matrices: np.ndarray) -> Iterator[Report]:
    if not groups:
        return
    poses = [list(dict.fromkeys([command[6] for command in group])) for group in groups]
    boxes = np.repeat([group[0][2].mesh.box for group in groups], list(map(len, poses)), axis=0)
    with np.errstate(all="ignore"):
        clip = boxes @ matrices[np.concatenate(poses)]
    may_show = iter((np.bitwise_and.reduce(_outcodes(clip), axis=1) == 0).tolist())
    for group, numbers in zip(groups, poses, strict=True):
        _, state, subject, *_ = group[0]
        shown, step = [number for number in numbers if next(may_show)], _MOST_VERTICES_AT_ONCE // subject.mesh.count + 1
        for at in range(0, len(shown), step):
            yield Report(visit, state, Geometry(_copies(subject, shown[at : at + step]), subject.values), shown[at])


def _copies(subject: Geometry, poses: list[int]) -> Mesh:
    """The mesh in each of these poses, with only the slots that selection reads."""
    mesh, kept = subject.mesh, (slots.POSITION, slots.EDGE_FLAG, slots.POSE)
    if len(poses) == 1:
        return mesh
    one = Mesh(kept, np.stack([mesh.column(slot, subject.values) for slot in kept], axis=1), mesh.topology)
    return instanced(one, len(poses), {slots.POSE: np.array(poses)[:, None]}, slots.NUMBERS)
