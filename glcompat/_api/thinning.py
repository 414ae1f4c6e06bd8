"""Leave out of a display list the state that it sets again before each face, as loaders of models do.

    bind  material  face  bind  material  face  bind  material  face      becomes      bind  material  faces

Calls that only assign state do nothing when they all come a second time, with nothing but vertices between.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from typing import Any

from OpenGL import GL

from glcompat._api.commands import COMMANDS
from glcompat._api.flattening import CHOICES
from glcompat._api.playback import play_chunk
from glcompat._batch.lists import Chunk, Recording

_ASSIGNING = rf"gl(BindTexture|Enable|Disable|(Material|TexEnv|TexParameter)[fi]v?)|{CHOICES}"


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


def thinned(steps: Recording) -> Recording:
    result: Recording = []
    faces: list[Chunk] = []  # they follow the result, and are to be one chunk
    between: Recording = []
    repeatable: Recording | None = None
    for step in steps:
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
