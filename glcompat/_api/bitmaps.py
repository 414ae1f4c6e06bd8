"""glBitmap: GL 2.1, 3.7. Text is drawn a glyph at a time, so the usual route only queues the glyph."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api import buffers, pictures
from glcompat._api.commands import declare
from glcompat._api.kinds import FLOAT, INT, MEMORY
from glcompat._api.memory import Memory
from glcompat._batch.glyphs import MOST_GLYPHS, NUDGE, Glyph
from glcompat._batch.recorder import GLYPHS
from glcompat._context.context import Context
from glcompat._context.current import thread
from glcompat._errors import INVALID_VALUE, require
from glcompat._geometry.bitmap import BitmapLayout, unpack_store
from glcompat._render.images import Placement

_POSITION, _VALID = GL.GL_CURRENT_RASTER_POSITION, GL.GL_CURRENT_RASTER_POSITION_VALID
_LONGEST_QUEUE = 3 * MOST_GLYPHS
_MOST_CACHED_BYTES = 2048


def draw_glyphs(glyphs: Sequence[Glyph], by_every_rule: Callable[[Sequence[Glyph]], None]) -> None:
    """Do as glBitmap would for each in turn. `by_every_rule` is the binding's entry point for `show_glyphs`."""
    gl = thread.gl
    if gl is not None and gl.recorder.ready_for == GLYPHS and len(glyphs) == 1:
        glyph, state, text = glyphs[0], gl.state, gl.batch.text
        number = text.numbers.get(glyph)
        if len(text.queue) < _LONGEST_QUEUE and (number is not None or not glyph.mask.size):
            x, y, z, w = state[_POSITION]
            if number is not None:
                text.queue += (x, y, number)
            state[_POSITION] = (x + glyph.x_move, y + glyph.y_move, z, w)
            return
    by_every_rule(glyphs)


def show_glyphs(gl: Context, glyphs: Sequence[Glyph]) -> None:
    state, batch = gl.state, gl.batch
    if not state[_VALID]:
        return
    x, y, z, w = state[_POSITION]
    numbers, queue, is_ready = batch.text.numbers, batch.text.queue, batch.ready_for == GLYPHS
    for glyph in glyphs:
        if is_ready and glyph in numbers:
            queue += (x, y, numbers[glyph])
        elif glyph.mask.size or gl.sink is not None:
            state[_POSITION] = (x, y, z, w)
            is_ready = _show_slowly(gl, glyph, x, y)
        x += glyph.x_move
        y += glyph.y_move
    state[_POSITION] = (x, y, z, w)
    if queue and (len(queue) >= _LONGEST_QUEUE or len(batch.stream) >= batch.limit):
        gl.flush()


def _show_slowly(gl: Context, glyph: Glyph, x: float, y: float) -> bool:
    """Returns whether the glyphs that follow in the same call may simply be queued."""
    text = gl.batch.text
    if gl.sink is not None:
        gl.sink.pixels(gl, GL.GL_BITMAP_TOKEN)
    elif not glyph.fits_atlas:
        left, bottom = np.floor([x - glyph.x_origin + NUDGE, y - glyph.y_origin + NUDGE]).tolist()
        pictures.draw(gl, Placement("MASK", (left, bottom)), lambda: glyph.mask[:, :, None], owner=glyph)
    else:
        if glyph not in text.numbers and not text.admit(glyph):
            gl.flush()
            text.empty_atlas()
            text.admit(glyph)
        if gl.batch.ready_for != GLYPHS:
            gl.start_glyphs()
        text.queue += (x, y, text.numbers[glyph])
        return True
    return False


def _decode(layout: BitmapLayout, data: bytes | None, *metrics: float) -> tuple[Glyph]:
    mask = np.zeros((0, 0), bool) if data is None else layout.read(np.frombuffer(data, np.uint8), "glBitmap")
    return (Glyph(mask, *metrics),)


_decode_small = functools.lru_cache(maxsize=2048)(_decode)
"""The same bits give the same Glyph, which the atlas then already has."""


@functools.lru_cache(maxsize=256)
def _sized_layout(width: int, height: int, store: tuple[Any, ...]) -> tuple[BitmapLayout, int]:
    require(width >= 0 and height >= 0, INVALID_VALUE)
    layout = BitmapLayout(width, height, *store)
    return layout, layout.size


def _bits(gl: Context, bitmap: Memory, size: int) -> bytes | None:
    if bitmap.offset is None and not buffers.bound(gl, GL.GL_PIXEL_UNPACK_BUFFER):
        return bitmap.copy(size)
    if (memory := buffers.pixel_source(gl, bitmap, size)) is not None:
        return memory.tobytes()
    return None if bitmap.is_null else bitmap.copy(size)


def _unpack(
    gl: Context, width: int, height: int, xorig: float, yorig: float, xmove: float, ymove: float, bitmap: Memory
) -> tuple[tuple[Glyph]]:
    layout, size = _sized_layout(width, height, unpack_store(gl.state))
    decode = _decode_small if size <= _MOST_CACHED_BYTES else _decode
    return (decode(layout, _bits(gl, bitmap, size) if size else None, xorig, yorig, xmove, ymove),)


declare("glBitmap", show_glyphs, INT, INT, FLOAT, FLOAT, FLOAT, FLOAT, MEMORY, capture=_unpack)
