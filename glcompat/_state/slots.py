"""The values that travel with vertices, and the record format in which immediate mode streams them.

A record is a tag and four floats. The tag is a slot, which the floats set, the start or end of a block, or a
change of state. A POSITION record makes a vertex from the latest value of every slot.
"""

from __future__ import annotations

import struct
from collections.abc import Iterable

Vector = tuple[float, ...]

TEXTURE_UNITS = 8
GENERIC_ATTRIBUTES = 16

POSITION, COLOR, NORMAL, SECONDARY_COLOR, FOG_COORD, EDGE_FLAG = range(6)
# These are state to GL. Streaming them lets one batch span their changes.
POSE, LINE_STIPPLE, LINE_STIPPLE_ON, LINE_WIDTH, POINT_SIZE = range(6, 11)
TEXCOORD = 11
GENERIC = TEXCOORD + TEXTURE_UNITS
NUMBERS = GENERIC + GENERIC_ATTRIBUTES  # gl_VertexID and gl_InstanceID
SLOT_COUNT = NUMBERS + 1

END = SLOT_COUNT
COMMAND = END + 1  # the blocks that follow are drawn under the next state
BEGIN = COMMAND + 1  # plus the primitive mode

RECORD = struct.Struct("i4f")

_DEFAULTS: dict[int, Vector] = {
    COLOR: (1.0, 1.0, 1.0, 1.0),
    NORMAL: (0.0, 0.0, 1.0, 1.0),
    EDGE_FLAG: (1.0, 0.0, 0.0, 1.0),
    LINE_STIPPLE: (1.0, 65535.0, 0.0, 1.0),
    LINE_WIDTH: (1.0, 0.0, 0.0, 1.0),
    POINT_SIZE: (1.0, 0.0, 0.0, 1.0),
}


def of_attribute(index: int) -> int:
    """The slot that feeds a generic attribute. Attribute 0 is the position: GL 2.1, 2.7."""
    return GENERIC + index if index else POSITION


def records_of(values: Iterable[tuple[int, Vector]]) -> bytes:
    """The records that set these slots to these values."""
    return b"".join([RECORD.pack(slot, *value) for slot, value in values])


def defaults() -> list[Vector]:
    return [_DEFAULTS.get(slot, (0.0, 0.0, 0.0, 1.0)) for slot in range(SLOT_COUNT)]
