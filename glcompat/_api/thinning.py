"""Leave out of a display list the state that it sets again before each face, as loaders of models do.

    bind  material  face  bind  material  face  bind  material  face      becomes      bind  material  faces

Calls that only assign state do nothing when they all come a second time, with nothing but vertices between. A block
that sets a material between its primitives is first cut in two there. Runs of glEvalCoord become one step.
"""

from __future__ import annotations

import functools
import itertools
import re
from collections.abc import Callable
from typing import Any

from OpenGL import GL

from glcompat._api import evaluators
from glcompat._api.commands import COMMANDS
from glcompat._api.flattening import CHOICES
from glcompat._api.immediate import BEGIN_RECORDS, END_RECORD
from glcompat._api.playback import play_chunk
from glcompat._batch.lists import Chunk, Recording, Step
from glcompat._geometry import stream as streams
from glcompat._state.slots import POSITION, RECORD

_ASSIGNING = rf"gl(BindTexture|Enable|Disable|(Material|TexEnv|TexParameter)[fi]v?)|{CHOICES}"
_SEPARATE = {GL.GL_POINTS: 1, GL.GL_LINES: 2, GL.GL_TRIANGLES: 3, GL.GL_QUADS: 4}
_CORNERS = {BEGIN_RECORDS[mode]: corners for mode, corners in _SEPARATE.items()}


@functools.cache
def _assigning() -> dict[Callable[..., Any], str]:
    return {command.body: name for name, command in COMMANDS.items() if re.fullmatch(_ASSIGNING, name)}


def _only_assigns(calls: Recording) -> bool:
    bound = set()
    for body, arguments, _ in calls:
        name = _assigning().get(body)
        if name is None or arguments[0] == GL.GL_COLOR_MATERIAL:  # switching that stores the current colour
            return False
        if name == "glBindTexture":
            bound.add(arguments[0])
        elif "Parameter" in name and arguments[0] not in bound:  # next time it would go to another texture
            return False
    return True


def _playing(records: bytes, starts_inside: bool = False) -> Step:
    return play_chunk, (Chunk(records, starts_inside),), True


def _with_evaluations_joined(steps: Recording) -> Recording:
    result: Recording = []
    for axes, run in itertools.groupby(steps, lambda step: step[0] is evaluators.send and step[1][0]):
        if axes:
            result.append((evaluators.send, (axes, [spot for _, (_, spots), _ in run for spot in spots]), True))
        else:
            result += run
    return result


def _cut_at_materials(steps: Recording) -> Recording:
    result: Recording = []
    opening, vertices, is_cut = b"", 0, False  # the record that began the open block, and its vertices so far
    for step in steps:
        body, arguments, _ = step
        is_material = body is not play_chunk and _assigning().get(body, "").startswith("glMaterial")
        if is_cut and body is play_chunk:
            step, is_cut = _playing(opening + arguments[0].records), False
        elif is_cut and not is_material:
            result.append(_playing(opening))
            is_cut = False
        if body is play_chunk:
            chunk = step[1][0]
            if chunk.ends_inside is not None:
                tags = streams.tags_of(chunk.records)
                start = streams.last_block(tags)
                opening = chunk.records[RECORD.size * start :][: RECORD.size] if chunk.ends_inside else b""
                vertices = tags.count(POSITION, start) - chunk.vertices
            vertices += chunk.vertices
        elif not is_material:
            opening = b""  # it may add vertices of its own
        elif opening in _CORNERS and not vertices % _CORNERS[opening] and result[-1][0] is play_chunk:
            last = result[-1][1][0]
            result[-1], is_cut = _playing(last.records + END_RECORD, last.starts_inside), True
        result.append(step)
    return [*result, _playing(opening)] if is_cut else result


def thinned(steps: Recording) -> Recording:
    result: Recording = []
    faces: list[Chunk] = []  # they follow the result, and are to be one chunk
    between: Recording = []
    repeatable: Recording | None = None
    for step in _cut_at_materials(_with_evaluations_joined(steps)):
        if step[0] is not play_chunk or not step[1][0].is_whole:
            between.append(step)
            continue
        calls = [it for it in between if it[0] is not play_chunk or it[1][0].ends_inside is not None]
        only_assigns = _only_assigns(calls)  # other calls' arguments may be arrays, which `==` cannot compare
        if repeatable and only_assigns and calls == repeatable:
            faces += [arguments[0] for body, arguments, _ in between if body is play_chunk]
        else:
            result += _joined(faces) + between
            faces, repeatable = [], calls if only_assigns else None
        faces.append(step[1][0])
        between = []
    return result + _joined(faces) + between


def _joined(chunks: list[Chunk]) -> Recording:
    chunks = [Chunk(b"".join([chunk.records for chunk in chunks]))] if len(chunks) > 1 else chunks
    return [(play_chunk, (chunk,), True) for chunk in chunks]
