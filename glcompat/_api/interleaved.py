"""glInterleavedArrays: GL 2.1, table 2.5."""

from __future__ import annotations

import functools

from OpenGL import GL

from glcompat._api.arrays import KINDS, ArrayKind, current_set, locate, slot_of
from glcompat._api.commands import command
from glcompat._api.kinds import ENUM, INT, MEMORY
from glcompat._api.memory import Memory
from glcompat._context.context import Context
from glcompat._errors import INVALID_VALUE, require
from glcompat._geometry.arrays import new_pointer
from glcompat._state import slots

_SINGLE_SLOTS = {kind.slot for kind in KINDS.values()} - {slots.TEXCOORD}
_INTERLEAVED = "V2F V3F C4UB_V2F C4UB_V3F C3F_V3F N3F_V3F C4F_N3F_V3F T2F_V3F T4F_V4F T2F_C4UB_V3F T2F_C3F_V3F"
_INTERLEAVED += " T2F_N3F_V3F T2F_C4F_N3F_V3F T4F_C4F_N3F_V4F"
_LAYOUTS = {getattr(GL, f"GL_{name}"): name.split("_") for name in _INTERLEAVED.split()}


@functools.cache
def _interleaving(format: int) -> tuple[int, list[tuple[ArrayKind, int, int, int]]]:
    """The bytes in an element; and each array's kind, size, type and offset."""
    kinds = {name[0]: KINDS[name] for name in ("TexCoord", "Color", "Normal", "Vertex")}
    offset, parts = 0, []
    for part in _LAYOUTS[format]:
        size, is_bytes = int(part[1]), part.endswith("UB")
        parts.append((kinds[part[0]], size, GL.GL_UNSIGNED_BYTE if is_bytes else GL.GL_FLOAT, offset))
        offset += size if is_bytes else 4 * size
    return offset, parts


@command(ENUM, INT, MEMORY, listed=False)
def glInterleavedArrays(gl: Context, format: int, stride: int, pointer: Memory) -> None:
    require(stride >= 0, INVALID_VALUE)
    require(format in _LAYOUTS)
    (width, parts), chosen = _interleaving(format), current_set(gl)
    start, buffer, memory = locate(gl, pointer, GL.GL_FLOAT, cast=False)
    chosen.enabled -= {*_SINGLE_SLOTS, slot_of(gl, KINDS["TexCoord"])}
    for kind, size, type, offset in parts:
        chosen.enabled.add(slot := slot_of(gl, kind))
        chosen.pointers[slot] = new_pointer(
            (size, type, stride or width, True, start + offset, buffer, memory, False, 0)
        )
    chosen.plain = None
    gl.direct_modes.clear()
