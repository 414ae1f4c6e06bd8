"""glBegin, glEnd and the calls between them.

These run once per vertex, so each binding makes its own lean functions from `ATTRIBUTES`, which only append a record
to the stream, and calls `begin` and `end` in all but the commonest case.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from OpenGL import GL

from glcompat._api import playback
from glcompat._api.kinds import BOOLEAN, BY_SUFFIX, Scalar
from glcompat._context.context import Context
from glcompat._errors import INVALID_ENUM, INVALID_OPERATION, Fault, require
from glcompat._geometry.topology import MODE_COUNT
from glcompat._state import slots
from glcompat._state.slots import RECORD

BEGIN_RECORDS = {mode: RECORD.pack(slots.BEGIN + mode, 0, 0, 0, 0) for mode in range(MODE_COUNT)}
END_RECORD = RECORD.pack(slots.END, 0, 0, 0, 0)
PADDING = (0.0, 0.0, 0.0, 1.0)


class Attribute(NamedTuple):
    """A call that sets a slot from `count` numbers, or from an array of them if its name ends in v."""

    slot: int
    kind: Scalar
    count: int  # type: ignore[assignment]
    normalized: bool = False


def _family(stem: str, slot: int, counts: tuple[int, ...], suffixes: str, normalized: bool = False) -> dict:
    return {
        stem.format(count) + suffix + form: Attribute(slot, BY_SUFFIX[suffix], count, normalized)
        for count in counts
        for suffix in suffixes.split()
        for form in ("", "v")
    }


ATTRIBUTES: dict[str, Attribute] = {
    **_family("glVertex{}", slots.POSITION, (2, 3, 4), "s i f d"),
    **_family("glColor{}", slots.COLOR, (3, 4), "b s i f d ub us ui", normalized=True),
    **_family("glSecondaryColor{}", slots.SECONDARY_COLOR, (3,), "b s i f d ub us ui", normalized=True),
    **_family("glNormal{}", slots.NORMAL, (3,), "b s i f d", normalized=True),
    **_family("glTexCoord{}", slots.TEXCOORD, (1, 2, 3, 4), "s i f d"),
    **_family("glFogCoord", slots.FOG_COORD, (1,), "f d"),
    **dict.fromkeys(("glEdgeFlag", "glEdgeFlagv"), Attribute(slots.EDGE_FLAG, BOOLEAN, 1)),
}
UNIT_ATTRIBUTES: dict[str, Attribute] = _family("glMultiTexCoord{}", slots.TEXCOORD, (1, 2, 3, 4), "s i f d")
"""These take a texture unit first, whose number adds to the slot."""
GENERIC_ATTRIBUTES = {
    match[0]: Attribute(slots.GENERIC, BY_SUFFIX[match[3]], int(match[1]), bool(match[2]))
    for match in map(re.compile(r"glVertexAttribI?([1-4])(N?)(u?[bsi]|f|d)v?").fullmatch, vars(GL))
    if match
}
"""These take an index first, which adds to the slot. Inside a block, 0 is the vertex itself: GL 2.1, 2.7."""


def fail(gl: Context, code: int) -> None:
    raise Fault(code)


def begin(gl: Context, mode: int) -> None:
    """Any error is queued."""
    recorder = gl.recorder
    if recorder.in_block or mode not in BEGIN_RECORDS:
        code = INVALID_OPERATION if recorder.in_block else INVALID_ENUM
        try:
            return gl.note(code) if gl.compiler is None else playback.record(gl, fail, (code,), True)
        except Fault as fault:  # the list is being executed too
            return gl.note(fault.code)
    if gl.compiler is None:
        gl.ready_blocks()
    else:
        gl.resume()
    recorder.in_block = recorder.diverts = True
    recorder.stream += BEGIN_RECORDS[mode]


def end(gl: Context) -> None:
    if gl.in_block:
        gl.resume()
        if _close_block(gl):
            after_block(gl)
    elif gl.compiler is not None:
        playback.record(gl, _end_block_begun_elsewhere, (), True)
    else:
        gl.note(INVALID_OPERATION)
        gl.raise_queued()


def after_block(gl: Context) -> None:
    """What is left to do once a block has taken the stream past its limit."""
    if gl.compiler is None:
        gl.flush()
    else:
        playback.catch_up(gl)
    if gl.error:
        gl.raise_queued()


def _close_block(gl: Context) -> bool:
    """Returns whether the stream is past its limit."""
    recorder = gl.recorder
    recorder.stream += END_RECORD
    recorder.in_block, recorder.diverts = False, recorder.is_list
    return len(recorder.stream) > recorder.limit


def _end_block_begun_elsewhere(gl: Context) -> None:
    require(gl.in_block, INVALID_OPERATION)
    if _close_block(gl):
        gl.flush()
