"""Line width and stipple. Both travel in the vertex stream, so changing them does not end a batch."""

from __future__ import annotations

from typing import Any

from glcompat._core.arguments import FLOAT, INT, USHORT, clamp
from glcompat._core.commands import COMMANDS, command, register
from glcompat._core.context import Context
from glcompat._core.current import thread
from glcompat._core.errors import INVALID_VALUE, require
from glcompat._state.slots import LINE_STIPPLE, LINE_WIDTH, RECORD


@command(INT, USHORT, streamed=lambda factor, pattern: True)
def glLineStipple(gl: Context, factor: int, pattern: int) -> None:
    gl.put_value(LINE_STIPPLE, (clamp(factor, 1, 256), pattern, 0, 1))


@command(FLOAT, streamed=lambda width: width > 0)
def glLineWidth(gl: Context, width: float) -> None:
    require(width > 0, INVALID_VALUE)
    gl.put_value(LINE_WIDTH, (width, 0, 0, 1))


# Drawings change these as often as they change colour, so the commonest case skips the declared command.

_pack = RECORD.pack
_declared_stipple, _declared_width = COMMANDS["glLineStipple"], COMMANDS["glLineWidth"]


def _quick_stipple(factor: Any, pattern: Any) -> None:
    gl = thread.gl
    if gl is None or gl.in_block or type(factor) is not int or type(pattern) is not int or not 0 < factor <= 256:
        return _declared_stipple(factor, pattern)
    gl.stream += _pack(LINE_STIPPLE, factor, pattern & 0xFFFF, 0.0, 1.0)


def _quick_width(width: Any) -> None:
    gl = thread.gl
    if gl is None or gl.in_block or not (type(width) is float or type(width) is int) or not 1e-30 < width < 1e30:
        return _declared_width(width)
    gl.stream += _pack(LINE_WIDTH, width, 0.0, 0.0, 1.0)


register("glLineStipple", _quick_stipple)
register("glLineWidth", _quick_width)
