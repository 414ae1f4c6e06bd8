"""Drawing from vertex arrays. Arrays are read when the call is made, so a display list keeps what they held then."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api import arrays, buffers, small_draws
from glcompat._api.commands import command, declare
from glcompat._api.generic_attributes import arrays_in_use
from glcompat._api.kinds import BY_GL_TYPE, ENUM, INT, MEMORY, UINT, Kind
from glcompat._api.memory import Memory
from glcompat._api.remembered_draws import RememberedDraws, if_repeated, remember
from glcompat._api.small_draws import MOST_PASSING_VERTICES, SmallDraw, joins_stream
from glcompat._context.context import Context
from glcompat._driver import settings
from glcompat._errors import INVALID_VALUE, Fault, require
from glcompat._geometry import arrays as geometry
from glcompat._geometry.arrays import COUNTING, Pointer, Reader
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.stream import MOST_INLINE_VERTICES, check_vertex_count
from glcompat._geometry.topology import LAST_MODE
from glcompat._state import slots
from glcompat._state.slots import POSITION

INDEX_TYPES = {"ub": GL.GL_UNSIGNED_BYTE, "us": GL.GL_UNSIGNED_SHORT, "ui": GL.GL_UNSIGNED_INT}
_RESTART, _FIXED_RESTART = map(settings.capability, (GL.GL_PRIMITIVE_RESTART, GL.GL_PRIMITIVE_RESTART_FIXED_INDEX))
_INDEX_TYPES, _FEW = frozenset(map(int, INDEX_TYPES.values())), 1 << 20
_ELEMENT_BUFFER = int(GL.GL_ELEMENT_ARRAY_BUFFER_BINDING)
_FEWEST_VERTICES = (1, 2, 2, 2, 3, 3, 3, 4, 4, 3, 4, 4, 6, 6)
"""By mode, for one primitive. A driver reads nothing for fewer."""
_MOST_SPREAD = 64
"""Indices that are spread over more elements than this apiece are quicker to follow than to check for changes."""

Captured = tuple[Mesh | SmallDraw | None]
Capture = Callable[..., Captured]


def _reader(gl: Context, pointers: dict[int, Pointer]) -> Reader:
    def read(slot: int, end: int) -> np.ndarray:
        pointer = pointers[slot]
        if pointer.buffer == COUNTING:
            return np.arange(end)[:, None]
        data = arrays.bytes_of(gl, pointer)
        rows = geometry.read(pointer, data, 1 if pointer.divisor else end, arrays.slot_name(slot))
        return np.broadcast_to(rows, (end, rows.shape[1])) if pointer.divisor else rows

    return read


def _instances(gl: Context, mesh: Mesh, pointers: dict[int, Pointer], count: int) -> Mesh:
    if count == 1:
        return mesh
    check_vertex_count(mesh.count * count)
    columns = {}
    for slot, pointer in pointers.items():
        if pointer.divisor:
            chosen, one = np.arange(count) // pointer.divisor, {slot: pointer._replace(divisor=0)}
            columns[slot] = geometry.gather(one, _reader(gl, one), chosen, int(chosen[-1]) + 1)[:, 0]
    return geometry.instanced(mesh, count, columns, slots.NUMBERS)


def _check(mode: int, counts: tuple[int, ...], instances: int) -> bool:
    """Whether there is anything to draw."""
    require(min(counts, default=0) >= 0, INVALID_VALUE)
    require(mode <= LAST_MODE)
    require(instances >= 0, INVALID_VALUE)
    check_vertex_count(max(counts, default=0))
    return max(counts, default=0) >= _FEWEST_VERTICES[mode] and instances > 0


def _whole(gl: Context, mesh: Mesh, pointers: dict[int, Pointer], instances: int) -> Mesh:
    mesh = _instances(gl, mesh, pointers, instances)
    mesh.static = gl.compiler is not None
    return mesh


def _one_range(gl: Context, mode: int, first: int, count: int) -> Captured:
    pointers, is_small = arrays_in_use(gl), count <= MOST_INLINE_VERTICES
    call = mode, first, count, gl.compiler is None
    result, ticket = gl.shared.parts[RememberedDraws].recall(call, pointers, None, is_small)
    if result is None:
        is_drawn = first >= 0 and mode <= LAST_MODE and count >= _FEWEST_VERTICES[mode] and POSITION in pointers
        if is_drawn and ticket and count <= MOST_PASSING_VERTICES:
            ticket = if_repeated(gl, ticket, pointers, 0)
        if not (is_drawn and joins_stream(gl, pointers, mode, count, bool(ticket))):
            return _read_ranges(gl, pointers, mode, (first,), (count,), 1, ticket)
        result = small_draws.capture(gl, pointers, mode, slice(first, first + count), count)
        if ticket:
            remember(gl, ticket, result, pointers, range(first, first + count), None, 0)
    return (result,)


def _ranges(gl: Context, mode: int, firsts: tuple[int, ...], counts: tuple[int, ...], instances: int = 1) -> Captured:
    if len(counts) == 1 == instances:
        return _one_range(gl, mode, firsts[0], counts[0])
    pointers, call = arrays_in_use(gl), (mode, firsts, counts, instances, gl.compiler is None)
    result, ticket = gl.shared.parts[RememberedDraws].recall(call, pointers, None)
    return (result,) if result else _read_ranges(gl, pointers, mode, firsts, counts, instances, ticket)


def _read_ranges(
    gl: Context, pointers: dict[int, Pointer], mode: int, firsts: tuple, counts: tuple, instances: int, ticket: Any
) -> Captured:
    require(min(firsts, default=0) >= 0, INVALID_VALUE)
    if not _check(mode, counts, instances) or POSITION not in pointers:
        return (None,)
    if not all(counts):
        firsts, counts = zip(*(pair for pair in zip(firsts, counts, strict=True) if pair[1]), strict=True)
    mesh = geometry.mesh_of_ranges(pointers, _reader(gl, pointers), mode, firsts, counts)
    mesh = _whole(gl, mesh, pointers, instances)
    if ticket:
        remember(gl, ticket, mesh, pointers, range(min(firsts), max(map(operator.add, firsts, counts))), None, 0)
    return (mesh,)


def _read_indices(gl: Context, buffer: int, type: int, count: int, indices: Memory) -> np.ndarray:
    offset, kind = indices.offset, BY_GL_TYPE[type]
    if offset is None:
        if len(numbers := indices.read(kind, count)) >= count:
            return numbers if len(numbers) == count else numbers[:count]
        data = numbers.view(np.uint8)
    elif buffer:
        data = buffers.contents(gl, buffer).data
    elif indices.is_address:
        data = None
    else:
        raise ValueError("the draw has no indices: pass an array, or bind a GL_ELEMENT_ARRAY_BUFFER")
    return geometry.read(Pointer(1, type, offset=offset or 0), data, count, "index")[:, 0]


def _one_block(
    gl: Context, mode: int, count: int, type: int, indices: Memory, basevertex: int = 0, instances: int = 1
) -> Captured:
    if not (0 < count <= _FEW and type in _INDEX_TYPES and instances > 0) and not _check_indexed(
        mode, (count,), type, instances
    ):
        return (None,)
    pointers, offset, known = arrays_in_use(gl), indices.offset, gl.known
    restart = None if known.get(_RESTART) is known.get(_FIXED_RESTART) is False else _restart_index(gl, type)
    buffer = 0 if offset is None else gl.driver.integer(_ELEMENT_BUFFER)
    if mode > LAST_MODE or POSITION not in pointers:
        require(mode <= LAST_MODE)
        return (None,)
    in_memory = None if buffer else _read_indices(gl, 0, type, count, indices)
    call = mode, (count,), type, buffer, buffer and offset, basevertex, restart, instances, gl.compiler is None
    is_small = count <= MOST_INLINE_VERTICES and instances == 1 and restart is None and not (buffer or basevertex)
    result, ticket = gl.shared.parts[RememberedDraws].recall(call, pointers, in_memory, is_small)
    if ticket and count <= MOST_PASSING_VERTICES:
        ticket = if_repeated(gl, ticket, pointers, buffer)
    if is_small and not (result or ticket) and joins_stream(gl, pointers, mode, count, False):
        result = small_draws.capture(gl, pointers, mode, in_memory, count)
    return (result,) if result else _elements(gl, call, [indices], pointers, in_memory, ticket)


def _check_indexed(mode: int, counts: tuple[int, ...], type: int, instances: int) -> bool:
    is_drawn = _check(mode, counts, instances)
    require(type in _INDEX_TYPES)
    return is_drawn


def _many_blocks(gl: Context, mode: int, counts: tuple[int, ...], type: int, sources: Sequence[Memory]) -> Captured:
    if not _check_indexed(mode, counts, type, 1) or POSITION not in (pointers := arrays_in_use(gl)):
        return (None,)
    offsets, buffer = tuple([source.offset for source in sources]), gl.driver.integer(_ELEMENT_BUFFER)
    in_memory = None if buffer and None not in offsets else _all_indices(gl, buffer, type, counts, sources)
    call = mode, counts, type, buffer, buffer and offsets, 0, _restart_index(gl, type), 1, gl.compiler is None
    result, ticket = gl.shared.parts[RememberedDraws].recall(call, pointers, in_memory)
    return (result,) if result else _elements(gl, call, sources, pointers, in_memory, ticket)


def _elements(
    gl: Context, call: tuple, sources: Sequence[Memory], pointers: dict[int, Pointer], in_memory: Any, ticket: Any
) -> Captured:
    """Read the vertices of an indexed draw that is not remembered."""
    mode, counts, type, buffer, _, base, restart, instances, _ = call
    result: Mesh | SmallDraw
    indices = _all_indices(gl, buffer, type, counts, sources) if in_memory is None else in_memory
    is_one_block = len(counts) == 1 == instances and restart is None and not base
    if is_one_block and joins_stream(gl, pointers, mode, counts[0], bool(ticket)):
        result = small_draws.capture(gl, pointers, mode, indices, counts[0])
    else:
        indices, lengths = _restarted(restart, indices, np.array([count for count in counts if count]))
        if not len(indices):
            return (None,)
        indices = indices.astype(np.int64) + base if base else indices
        mesh = geometry.mesh_of_indices(pointers, _reader(gl, pointers), mode, indices, lengths)
        result = _whole(gl, mesh, pointers, instances)
    if ticket:
        read = range(int(indices.min()), int(indices.max()) + 1)
        if len(read) <= _MOST_SPREAD * len(indices) or all(pointer.buffer for pointer in pointers.values()):
            remember(gl, ticket, result, pointers, read, in_memory, buffer)
    return (result,)


def _all_indices(gl: Context, buffer: int, type: int, counts: tuple[int, ...], sources: Sequence[Memory]) -> np.ndarray:
    if len(counts) == 1:
        return _read_indices(gl, buffer, type, counts[0], sources[0])
    return np.concatenate([_read_indices(gl, buffer, type, *it) for it in zip(counts, sources, strict=True) if it[0]])


def _restart_index(gl: Context, type: int) -> int | None:
    has = gl.driver.has
    if has.fixed_restart_index and gl.setting(_FIXED_RESTART):
        return int(np.iinfo(BY_GL_TYPE[type].dtype).max)
    if has.chosen_restart_index and gl.setting(_RESTART):
        return gl.setting(settings.RESTART_INDEX) & 0xFFFFFFFF
    return None


def _restarted(restart: int | None, indices: np.ndarray, lengths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Split blocks wherever the primitive restart index occurs."""
    if restart is None:
        return indices, lengths
    kept = indices.astype(np.int64) != restart
    ends = np.union1d(np.cumsum(lengths), np.flatnonzero(~kept))
    return indices[kept], np.diff(np.concatenate([[0], np.cumsum(kept)])[ends], prepend=0)


def draw_captured(gl: Context, captured: Mesh | SmallDraw | None) -> None:
    if type(captured) is SmallDraw:
        gl.put_blocks(captured[0], captured[1])
    elif captured is not None:
        gl.draw(captured)  # type: ignore[arg-type]


def _draw_call(name: str, *kinds: Kind) -> Callable[[Capture], Capture]:
    def decorate(capture: Capture) -> Capture:
        declare(name, draw_captured, *kinds, capture=capture)
        return capture

    return decorate


_draw_call("glDrawArrays", ENUM, INT, INT)(_one_range)


@_draw_call("glMultiDrawArrays", ENUM, MEMORY, MEMORY, INT)
def _multi_arrays(gl: Context, mode: int, first: Memory, count: Memory, drawcount: int) -> Captured:
    return _ranges(gl, mode, _per_draw(first, drawcount), _per_draw(count, drawcount))


def _per_draw(numbers: Memory, drawcount: int) -> tuple[int, ...]:
    require(drawcount >= 0, INVALID_VALUE)
    return tuple(numbers.exactly(INT, drawcount, "an array of firsts or counts").tolist())


@_draw_call("glDrawElements", ENUM, INT, ENUM, MEMORY)
def _indexed(gl: Context, mode: int, count: int, type: int, indices: Memory) -> Captured:
    return _one_block(gl, mode, count, type, indices)


@_draw_call("glDrawElementsBaseVertex", ENUM, INT, ENUM, MEMORY, INT)
def _based(gl: Context, mode: int, count: int, type: int, indices: Memory, basevertex: int) -> Captured:
    return _one_block(gl, mode, count, type, indices, basevertex)


@_draw_call("glDrawRangeElements", ENUM, UINT, UINT, INT, ENUM, MEMORY)
def _in_range(gl: Context, mode: int, start: int, end: int, count: int, type: int, indices: Memory) -> Captured:
    require(start <= end, INVALID_VALUE)
    return _one_block(gl, mode, count, type, indices)


@_draw_call("glDrawRangeElementsBaseVertex", ENUM, UINT, UINT, INT, ENUM, MEMORY, INT)
def _based_in_range(
    gl: Context, mode: int, start: int, end: int, count: int, type: int, indices: Memory, basevertex: int
) -> Captured:
    require(start <= end, INVALID_VALUE)
    return _one_block(gl, mode, count, type, indices, basevertex)


@_draw_call("glDrawArraysInstanced", ENUM, INT, INT, INT)
def _instanced_arrays(gl: Context, mode: int, first: int, count: int, instancecount: int) -> Captured:
    return _ranges(gl, mode, (first,), (count,), instancecount)


@_draw_call("glDrawElementsInstanced", ENUM, INT, ENUM, MEMORY, INT)
@_draw_call("glDrawElementsInstancedBaseVertex", ENUM, INT, ENUM, MEMORY, INT, INT)
def _instanced_elements(
    gl: Context, mode: int, count: int, type: int, indices: Memory, instancecount: int, basevertex: int = 0
) -> Captured:
    return _one_block(gl, mode, count, type, indices, basevertex, instancecount)


@_draw_call("glMultiDrawElements", ENUM, MEMORY, ENUM, MEMORY, INT)
def _multi_elements(gl: Context, mode: int, count: Memory, type: int, indices: Memory, drawcount: int) -> Captured:
    counts = _per_draw(count, drawcount)
    return _many_blocks(gl, mode, counts, type, indices.pointers(drawcount))


@command(INT, listed=False, in_block=True)
def glArrayElement(gl: Context, i: int) -> None:
    if i < 0:
        raise Fault(INVALID_VALUE)
    pointers = arrays_in_use(gl)
    if gl.recorder.in_block and (records := small_draws.element(gl, pointers, i)):
        gl.recorder.stream += records
    elif pointers:
        data = geometry.gather(pointers, _reader(gl, pointers), slice(i, i + 1), i + 1)
        for slot, value in reversed(list(zip(pointers, data[0].tolist(), strict=True))):
            gl.put_value(slot, value)
