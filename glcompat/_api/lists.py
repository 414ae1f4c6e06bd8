"""Display lists: GL 2.1, 5.4."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api import flattening, lettering, playback
from glcompat._api.commands import command
from glcompat._api.kinds import BY_GL_TYPE, ENUM, INT, MEMORY, UBYTE, UINT
from glcompat._api.memory import Memory
from glcompat._api.queries import COMPUTED
from glcompat._api.thinning import thinned
from glcompat._batch.lists import Compiler, DisplayList, Letter
from glcompat._context.context import Context
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, OUT_OF_MEMORY, Fault, Unsupported, require
from glcompat._state.variables import MAX_LIST_NESTING

_BYTES_PER_NAME = {GL.GL_2_BYTES: 2, GL.GL_3_BYTES: 3, GL.GL_4_BYTES: 4}
_MOST_NEW_NAMES = 1 << 22
_MOST_CUT_SHORT = 256
_CALLS_BEFORE_FLATTENING = 4
_FEWEST_LETTERS, _MOST_LETTERS = 3, 2048
_EMPTY = DisplayList([])


def _forget(gl: Context, listed: DisplayList | None) -> None:
    """Other lists may have been flattened with this one inside them."""
    if listed is not None and listed.is_inlined:
        gl.shared.lists_version += 1


@command(UINT, ENUM, listed=False)
def glNewList(gl: Context, list: int, mode: int) -> None:
    require(list, INVALID_VALUE)
    require(mode in (GL.GL_COMPILE, GL.GL_COMPILE_AND_EXECUTE))
    require(gl.compiler is None, INVALID_OPERATION)
    gl.record_into(Compiler(list, mode == GL.GL_COMPILE_AND_EXECUTE, playback.play_chunk))


@command(listed=False)
def glEndList(gl: Context) -> None:
    compiler = gl.compiler
    if compiler is None or (compiler.executes and gl.in_block):
        raise Fault(INVALID_OPERATION)
    _forget(gl, gl.shared.lists.get(compiler.name))
    gl.shared.lists[compiler.name] = DisplayList(thinned(compiler.finish()))
    gl.record_into(None)


@command(INT, listed=False)
def glGenLists(gl: Context, count: int) -> int:
    require(count >= 0, INVALID_VALUE)
    require(count <= _MOST_NEW_NAMES, OUT_OF_MEMORY)
    if not count:
        return 0
    lists = gl.shared.lists
    first = next(reversed(lists), 0) + 1
    if first + count >= 2**31 or not lists.keys().isdisjoint(range(first, first + count)):
        taken = [0, *sorted(lists), 2**32]
        first = next(low + 1 for low, high in itertools.pairwise(taken) if high - low > count)
    lists.update(dict.fromkeys(range(first, first + count), _EMPTY))
    return first


@command(UINT, INT, listed=False)
def glDeleteLists(gl: Context, list: int, count: int) -> None:
    require(count >= 0, INVALID_VALUE)
    lists, doomed = gl.shared.lists, range(list, list + count)
    for name in doomed if count < len(lists) else [name for name in lists if name in doomed]:
        _forget(gl, lists.pop(name, None))


@command(UINT, listed=False)
def glIsList(gl: Context, list: int) -> int:
    return int(list in gl.shared.lists)


@command(UINT)
def glListBase(gl: Context, base: int) -> None:
    gl.state[GL.GL_LIST_BASE] = base


def _call(gl: Context, names: Any, base: int = 0) -> None:
    depth, lists, version = gl.list_depth, gl.shared.lists, gl.shared.lists_version
    if depth >= MAX_LIST_NESTING:
        return _cut_short(gl)
    gl.list_depth = depth + 1
    gl.direct_modes.clear()
    try:
        if len(names) >= _FEWEST_LETTERS and (letters := _letters(gl, names, base)):
            lettering.draw(gl, letters)
            names = ()
        for name in names:
            listed = lists.get((base + name) & 0xFFFFFFFF, _EMPTY)
            if listed.version != version:
                _count_call(listed, lists, version)
            if not depth:
                gl.lists_cut_short = 0  # each of glCallLists' names has the whole allowance
            if listed.flat is None:
                playback.play(gl, listed.steps)
            else:
                flattening.play(gl, listed, listed.flat)
    finally:
        gl.list_depth = depth
        if not depth:
            gl.after_lists()
    if gl.error:
        gl.raise_queued()


def _letters(gl: Context, names: list[int], base: int) -> list[Letter] | None:
    """If they all are letters, and can be drawn as such now."""
    if len(names) > _MOST_LETTERS or not flattening.can_letter(gl):
        return None
    lists, version, letters = gl.shared.lists, gl.shared.lists_version, []
    for name in names:
        listed = lists.get((base + name) & 0xFFFFFFFF, _EMPTY)
        if listed.letter is None or listed.version != version:
            return None
        letters.append(listed.letter)
    return letters


def _count_call(listed: DisplayList, lists: dict[int, DisplayList], version: int) -> None:
    """Flattening costs a few calls' time, so a list has to earn it. That takes longer each time it goes to waste."""
    listed.flat, listed.letter, listed.calls = None, None, listed.calls + 1
    if listed.calls >= _CALLS_BEFORE_FLATTENING and not listed.calls & (listed.calls - 1):
        flattening.flatten(listed, lists)
        listed.version = version


def _cut_short(gl: Context) -> None:
    gl.lists_cut_short += 1
    if gl.lists_cut_short > _MOST_CUT_SHORT:
        raise Unsupported(
            f"a display list reached the nesting limit of {MAX_LIST_NESTING} over {_MOST_CUT_SHORT} times in one "
            "call: a list that calls itself more than once would never finish"
        )


@command(UINT, in_block=True)
def glCallList(gl: Context, list: int) -> None:
    blocks = gl.shared.lists.get(list, _EMPTY).blocks
    if blocks is None or gl.batch.in_block or gl.error or gl.list_depth >= MAX_LIST_NESTING:
        require(list, INVALID_VALUE)
        _call(gl, (list,))
    elif blocks.is_resident or gl.sink is not None:
        playback.play_whole(gl, blocks)
    else:
        gl.put_blocks(blocks.records)


def _read_names(gl: Context, count: int, kind: int, names: Memory) -> tuple[list[int]]:
    require(kind in _BYTES_PER_NAME or (kind in BY_GL_TYPE and kind != GL.GL_DOUBLE))
    require(count >= 0, INVALID_VALUE)
    width = _BYTES_PER_NAME.get(kind, 1)
    scalar = BY_GL_TYPE.get(kind, UBYTE)
    numbers = names.exactly(scalar, count * width, "the array of glCallLists")
    if width == 1 and not scalar.is_float:
        return (numbers.tolist(),)
    with np.errstate(invalid="ignore"):
        digits = numbers.astype(np.int64).reshape(count, width)
    return ((digits @ 256 ** np.arange(width)[::-1]).tolist(),)


@command(INT, ENUM, MEMORY, in_block=True, capture=_read_names)
def glCallLists(gl: Context, names: list[int]) -> None:
    _call(gl, names, gl.state[GL.GL_LIST_BASE])


COMPUTED[GL.GL_LIST_INDEX] = lambda gl: gl.compiler.name if gl.compiler else 0
COMPUTED[GL.GL_LIST_MODE] = lambda gl: GL.GL_COMPILE + gl.compiler.executes if gl.compiler else 0
