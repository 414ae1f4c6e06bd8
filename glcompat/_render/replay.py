"""Draw a finished batch: first choose each command's passes and upload what they read, then make the draw calls."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np

from glcompat._batch.commands import (
    CLEAR_KIND,
    RECTANGLE_KIND,
    DrawState,
    Finished,
    Geometry,
    OwnDraw,
    Rectangles,
    is_of_stream,
)
from glcompat._driver.settings import VERTEX_ARRAY
from glcompat._errors import Unsupported
from glcompat._geometry.topology import POLYGON_KIND, Primitives
from glcompat._render import facing, lone, ordering, placements, polygons, poses
from glcompat._render.alpha_to_one import OpaqueDraw
from glcompat._render.copying import CopyingDraw
from glcompat._render.draw import Draw, captured, keep, style_of
from glcompat._render.placements import Method, Piece
from glcompat._render.program import ShaderError
from glcompat._render.resources import Resources
from glcompat._render.stages import UNITS
from glcompat._render.visit import PLAIN_TARGET, Visit
from glcompat._state import slots
from glcompat._state.textures import UNTEXTURED

Call = list[Any]
"""A Draw (None for a clear), a state, a subject, a pose, a first row and the row after the last."""

_POLYGON_MODE = polygons.MODE
_BY_MESH = frozenset({Geometry, OwnDraw})
"""Subjects of these types can share a Draw if they share a mesh."""


def replay(resources: Resources, batch: Finished) -> int:
    """Returns the number of draw calls."""
    if batch.uniform_logs and any(program.emits_from_meshes for program in batch.uniform_logs):
        from glcompat._render.emitting import parts

        return sum(_replay(resources, part) for part in parts(resources, batch))
    return _replay(resources, batch)


def _replay(resources: Resources, batch: Finished) -> int:
    key = lone.key_of_batch(resources, batch) if len(batch.commands) == 1 else None
    if key and lone.repeat_batch(resources, batch, key):
        resources.driver.check()
        return 1
    visit = Visit(resources, batch)
    guest = visit.guest
    try:
        if batch.new_glyphs:
            resources.add_glyphs(guest, batch.new_glyphs)
        calls = _plan(visit)
        for draw, state, subject, pose, first, end in calls:
            if draw is None:
                visit.meet((state.settings, UNTEXTURED, {}))
                visit.driver.glClear(subject)
            elif first < end:
                if draw.is_placed and not _is_placed_by_us(draw):
                    first, end = _place_by_shader(visit, draw, state, subject, pose, first, end)
                draw.prepare(visit, state, subject, pose)
                if draw.is_own:
                    guest.set(VERTEX_ARRAY, subject.vertex_array)
                    subject.issue(guest)
                else:
                    draw.issue(first, end - first)
        if key and len(calls) == 1:
            lone.remember(visit, key, calls[0])
    finally:
        guest.leave()
    if visit.refusal is not None:
        raise visit.refusal
    resources.driver.check()
    for program in batch.uniform_logs:
        program.has_drawn = not program.obstacle
    return len(calls)


def _plan(visit: Visit) -> list[Call]:
    calls: list[Call] = []
    known: dict[tuple, list[Draw]] = {}
    filled: dict[tuple, Draw] = {}
    """The commonest kind of draw, by the little that decides it."""
    has_placed, turns = False, facing.Turns()
    commands = visit.batch.commands
    for command in commands if len(commands) <= ordering.LEAST_SWITCHES else ordering.gathered(visit):
        _, state, subject, kind, first, end, pose, is_posed = command
        features, _, _, viewport, textures, program, _ = state
        if kind == POLYGON_KIND and (draw := filled.get((subject.mesh, features, textures.manner, program, is_posed))):
            calls.append([draw, state, subject, pose, draw.starts[first], draw.starts[end]])
            continue
        if kind == CLEAR_KIND:
            calls.append([None, state, subject, 0, 0, 0])
            continue
        if not (viewport[2] and viewport[3]) and kind != RECTANGLE_KIND:
            continue
        if program is not None and program.reads_current_values and is_of_stream(command):
            subject = Geometry(subject.mesh, subject.mesh.values_at(first, subject.values))
        if kind == POLYGON_KIND and _POLYGON_MODE not in features:
            target, style = None, None
        else:
            target, style = visit.target(state, kind), style_of(subject.values)
        # A resident mesh has a subject for each time that it is drawn. What differs is mostly of no account here.
        same = subject.mesh if type(subject) in _BY_MESH else subject
        key = same, (features, textures.manner, program, kind, target, style, is_posed)
        draws = known.get(key)
        if draws is None:
            try:
                draws = known[key] = _draws(visit, state, subject, key[1])
            except (Unsupported, ShaderError) as refusal:
                visit.refusal, draws = visit.refusal or refusal, known.setdefault(key, [])
            for draw in draws:
                has_placed |= draw.is_placed
                if target is None and not (program and program.reads_current_values):
                    filled[subject.mesh, features, textures.manner, program, is_posed] = draw
        if kind == RECTANGLE_KIND:
            calls += ([draw, state, subject, pose, 2 * first, 2 * end] for draw in draws)
        elif len(draws) == 1:
            starts = draws[0].starts
            calls.append([draws[0], state, subject, pose, starts[first], starts[end]])
        elif draws:
            bounds = turns.bounds(visit, subject, draws, pose, first, end) if is_of_stream(command) else (first, end)
            for low, high in itertools.pairwise(bounds):
                calls += ([draw, state, subject, pose, draw.starts[low], draw.starts[high]] for draw in draws)
    if has_placed and (to_place := [call for call in calls if _is_placed_by_us(call[0]) and call[4] < call[5]]):
        _offer(visit, {call[0] for call in to_place}, "placements", _place(visit, to_place))
    return calls


def _is_placed_by_us(draw: Draw | None) -> bool:
    return draw is not None and draw.is_placed and draw.chosen.pipeline.vertex.writes_window


def _draws(visit: Visit, state: DrawState, subject: Geometry, key: tuple) -> list[Draw]:
    """Those for a resident mesh, or for a shape of mesh that goes inline, are kept from batch to batch."""
    mesh, is_plain, contents = subject.mesh, type(subject) in _BY_MESH, None
    if isinstance(subject, Rectangles):
        is_plain, contents = not subject.settings, (subject.contents, subject.is_shaded)
    kept = mesh.kept
    lasting_key = key, visit.epoch, mesh.slots, mesh.solid_color, contents
    if is_plain and (draws := kept.get(lasting_key)) is not None:
        return draws
    _, _, _, kind, target, _, is_posed = key
    draws = []
    for chosen in visit.shaders.passes(state, subject, kind, target or PLAIN_TARGET):
        rows = mesh.rows(chosen.role, subject.values)
        if len(rows.vertices):
            make = CopyingDraw if chosen.copies_destination else OpaqueDraw if chosen.makes_opaque else Draw
            draws.append(make(visit, chosen, subject, rows, is_posed))
    if is_plain and (mesh.static or (slots.EDGE_FLAG not in mesh.slots and all(it.is_inline for it in draws))):
        keep(kept, lasting_key, draws)
        for draw in draws:
            draw.is_kept = True
    return draws


def _place(visit: Visit, calls: list[Call]) -> np.ndarray:
    """Place these calls' segments in one table, and make each call's range one of that table."""
    groups: dict[Method, dict[tuple[Geometry, Primitives], list[Call]]] = {}
    for call in calls:
        draw, state, subject = call[:3]
        groups.setdefault(Method.of(draw.chosen, state.viewport), {}).setdefault((subject, draw.rows), []).append(call)
    pose_table, windows, tables, count = visit.pose_tables.table(poses.THROUGH_WINDOW), {}, [], 0
    for method, group in groups.items():
        pieces = []
        for (subject, rows), members in group.items():
            if subject not in windows:
                windows[subject] = poses.window_positions(subject, pose_table, members[0][3])
            pieces.append(Piece(subject, rows, windows[subject], [(call[4], call[5]) for call in members]))
        table, starts = placements.place(method, pieces)
        for number, call in enumerate(call for members in group.values() for call in members):
            call[4:] = count + starts[number], count + starts[number + 1]
        tables.append(table)
        count += len(table)
    return tables[0] if len(tables) == 1 else np.concatenate(tables)


def _place_by_shader(
    visit: Visit, draw: Draw, state: DrawState, subject: Geometry, pose: int, first: int, end: int
) -> list[int]:
    """Only the application's vertex shader knows where its vertices land, so this one call waits for the driver."""
    vertices = draw.rows.vertices[first:end, :2]
    low, high = int(vertices.min()), int(vertices.max()) + 1
    window = captured(visit, state, subject, pose, {}, 3, range(low, high))
    piece = Piece(subject, draw.rows, window, [(first, end)], low)
    table, starts = placements.place(Method.of(draw.chosen, state.viewport), [piece])
    _offer(visit, {draw}, "captured placements", table)
    return starts


def _offer(visit: Visit, draws: set[Draw], role: str, table: np.ndarray) -> None:
    if len(table):
        unit = UNITS["glc_Placements"]
        texture = visit.storage().table(visit.guest, role, unit, table)
        for draw in draws:
            draw.tables[unit] = texture
        visit.draw = None
