"""Setting up vertex arrays: pointers, their enables and their queries. draws.py draws from them."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api import buffers, watching
from glcompat._api.commands import command, declare
from glcompat._api.kinds import ADDRESS, ENUM, INT, MEMORY, Output
from glcompat._api.memory import Memory
from glcompat._api.object_names import BUFFERS
from glcompat._api.queries import COMPUTED
from glcompat._context import current
from glcompat._context.context import Context
from glcompat._errors import INVALID_ENUM, INVALID_OPERATION, INVALID_VALUE, Fault, require
from glcompat._geometry.arrays import BGRA, DTYPES, Pointer, new_pointer
from glcompat._state import slots
from glcompat._state.slots import POSITION
from glcompat._state.variables import TEXTURE_TARGETS

_UNUSED_SLOT = -1
"""Colour indices, which an RGBA context stores and never reads."""
UNSET, _VERTEX_ARRAY_BINDING = Pointer(), int(GL.GL_VERTEX_ARRAY_BINDING)
_GENERIC = slots.GENERIC
_TEXCOORD, _CLIENT_UNIT, _FIRST_UNIT = slots.TEXCOORD, int(GL.GL_CLIENT_ACTIVE_TEXTURE), int(GL.GL_TEXTURE0)
_ARRAY_BUFFER_BINDING, _INDEX_BUFFER_BINDING = int(GL.GL_ARRAY_BUFFER_BINDING), int(GL.GL_ELEMENT_ARRAY_BUFFER_BINDING)
_FLOATS = tuple(map(int, (GL.GL_FLOAT, GL.GL_DOUBLE, GL.GL_HALF_FLOAT)))
_SIGNED = (*_FLOATS, GL.GL_SHORT, GL.GL_INT)


@dataclass(frozen=True, slots=True)
class ArrayKind:
    stem: str
    """As in GL_<stem>_ARRAY_SIZE."""
    slot: int
    sizes: tuple[int, ...]
    """The first is the default."""
    types: tuple[int, ...]
    normalized: bool = False


KINDS = {
    "Vertex": ArrayKind("VERTEX", slots.POSITION, (4, 2, 3), _SIGNED),
    "Color": ArrayKind("COLOR", slots.COLOR, (4, 3, BGRA), tuple(DTYPES), True),
    "SecondaryColor": ArrayKind("SECONDARY_COLOR", slots.SECONDARY_COLOR, (3, 4, BGRA), tuple(DTYPES), True),
    "Normal": ArrayKind("NORMAL", slots.NORMAL, (3,), (GL.GL_BYTE, *_SIGNED), True),
    "TexCoord": ArrayKind("TEXTURE_COORD", slots.TEXCOORD, (4, 1, 2, 3), _SIGNED),
    "FogCoord": ArrayKind("FOG_COORD", slots.FOG_COORD, (1,), _FLOATS),
    "EdgeFlag": ArrayKind("EDGE_FLAG", slots.EDGE_FLAG, (1,), (GL.GL_UNSIGNED_BYTE,)),
    "Index": ArrayKind("INDEX", _UNUSED_SLOT, (1,), (GL.GL_UNSIGNED_BYTE, *_SIGNED)),
}
CLIENT_STATES: dict[Any, ArrayKind] = {getattr(GL, f"GL_{kind.stem}_ARRAY"): kind for kind in KINDS.values()}
_POINTER_QUERIES = {getattr(GL, f"GL_{kind.stem}_ARRAY_POINTER"): kind for kind in KINDS.values()}


class ArraySet:
    """The arrays of one vertex array object, by slot."""

    def __init__(self, name: int) -> None:
        self.name = name
        self.pointers: dict[int, Pointer] = {}
        self.enabled: set[int] = set()
        self.plain: dict[int, Pointer] | None = None
        """What `in_use` gave, if that was fixed function's own arrays and every one enabled. Changes must drop it."""

    def in_use(self) -> dict[int, Pointer]:
        """By rising slot. Sets `plain` if it can."""
        pointers, found = self.pointers, {}
        for slot in sorted(self.enabled):
            if slot in pointers:
                found[slot] = pointers[slot]
            elif _may_be_read(slot):
                found[slot] = UNSET
        if POSITION in found and max(found) < _GENERIC and self.enabled <= pointers.keys():
            self.plain = found
        found.pop(_UNUSED_SLOT, None)
        return found


def _may_be_read(slot: int) -> bool:
    """Programs enable normals or texture coordinates and give no pointer, which drivers forgive if nothing reads it."""
    gl = current.look_up()
    if gl.compiler or gl.shared.shaders.linked or not (slot == slots.NORMAL or slots.TEXCOORD <= slot < slots.GENERIC):
        return True
    units = range(slots.TEXTURE_UNITS) if slot == slots.NORMAL else [slot - slots.TEXCOORD]  # texgen reads normals
    textured = any(gl.features[unit, target] for unit in units for target in TEXTURE_TARGETS)
    return textured or (slot == slots.NORMAL and gl.features[GL.GL_LIGHTING])


class ArraySets(dict[int, ArraySet]):
    def __missing__(self, name: int) -> ArraySet:
        if name:
            watching.watch(watching.VERTEX_ARRAYS)
        return self.setdefault(name, ArraySet(name))


def forget_sets(gl: Context) -> None:
    """Note that vertex array objects were deleted."""
    sets = gl.parts[ArraySets]
    for name in [name for name in sets if name and not gl.driver.glIsVertexArray(name)]:
        del sets[name]


def current_set(gl: Context) -> ArraySet:
    return gl.known.get(ArraySet) or _find_set(gl)


def _find_set(gl: Context) -> ArraySet:
    chosen = gl.parts[ArraySets][gl.driver.integer(_VERTEX_ARRAY_BINDING)]
    if gl.batch.is_open:
        gl.known[ArraySet] = chosen
    return chosen


def forget_binding(gl: Context) -> None:
    """Note that another vertex array object may be bound."""
    gl.known.pop(ArraySet, None)


def bytes_of(gl: Context, pointer: Pointer) -> np.ndarray | None:
    """What a pointer points into, or None if it is a bare address."""
    return buffers.contents(gl, pointer.buffer).data if pointer.buffer else pointer.memory


def any_enabled(gl: Context) -> bool:
    for chosen in gl.parts[ArraySets].values():  # noqa: SIM110 - a generator would take several times as long
        if chosen.enabled:
            return True
    return False


def any_legacy_enabled(gl: Context) -> bool:
    return any(slot < _GENERIC for chosen in gl.parts[ArraySets].values() for slot in chosen.enabled)


@functools.cache
def slot_name(slot: int) -> str:
    if slot >= slots.GENERIC:
        return f"attribute {slot - slots.GENERIC}"
    kind = next(kind for kind in KINDS.values() if kind.slot == min(slot, slots.TEXCOORD))
    return kind.stem.lower().replace("_", " ")


def slot_of(gl: Context, kind: ArrayKind) -> int:
    if kind.slot != _TEXCOORD:
        return kind.slot
    return _TEXCOORD + gl.state.get(_CLIENT_UNIT, _FIRST_UNIT) - _FIRST_UNIT


def _switch(on: bool) -> Callable[[Context, Any], None]:
    def switch(gl: Context, array: Any) -> None:
        if (kind := CLIENT_STATES.get(array)) is None:
            raise Fault(INVALID_ENUM)
        slot = kind.slot if kind.slot != _TEXCOORD else slot_of(gl, kind)
        chosen = gl.known.get(ArraySet) or _find_set(gl)
        if on != (slot in chosen.enabled):
            chosen.enabled ^= {slot}
            chosen.plain = None
            gl.direct_modes.clear()

    return switch


SWITCHES = {True: _switch(True), False: _switch(False)}
declare("glEnableClientState", SWITCHES[True], ENUM, listed=False)
declare("glDisableClientState", SWITCHES[False], ENUM, listed=False)


def is_enabled(gl: Context, array: int) -> bool:
    return slot_of(gl, CLIENT_STATES[array]) in current_set(gl).enabled


@command(ENUM, listed=False)
def glClientActiveTexture(gl: Context, texture: int) -> None:
    require(0 <= texture - GL.GL_TEXTURE0 < slots.TEXTURE_UNITS)
    gl.state[GL.GL_CLIENT_ACTIVE_TEXTURE] = texture


def locate(gl: Context, data: Memory, type: int, cast: bool = True) -> tuple[int, int, Any]:
    """The fields of a `Pointer` that say where its elements are: offset, buffer and memory."""
    if data.offset is not None and (name := gl.driver.integer(_ARRAY_BUFFER_BINDING)):
        return data.offset, name, None
    memory, offset = data.vertices(type, cast)
    return offset, 0, memory


def pointer_setter(kind: ArrayKind) -> Callable[[Context, int, int, int, Memory], None]:
    slot, normalized = kind.slot, kind.normalized
    usual = {(size, type) for size in kind.sizes for type in kind.types if size != BGRA}

    def set_pointer(gl: Context, size: int, type: int, stride: int, pointer: Memory) -> None:
        if stride < 0 or (size, type) not in usual:
            require(stride >= 0, INVALID_VALUE)
            require(type in kind.types)
            require(size in kind.sizes, INVALID_VALUE)
            require(type == GL.GL_UNSIGNED_BYTE, INVALID_OPERATION)
        offset, buffer, memory = locate(gl, pointer, type)
        fields = size, type, stride, normalized, offset, buffer, memory, False, 0
        chosen = gl.known.get(ArraySet) or _find_set(gl)
        place = slot if slot != _TEXCOORD else slot_of(gl, kind)
        chosen.pointers[place] = made = new_pointer(fields)
        if chosen.plain and place in chosen.plain:
            chosen.plain[place] = made

    return set_pointer


def _declare_pointer(name: str, kind: ArrayKind) -> None:
    sized, size = pointer_setter(kind), kind.sizes[0]

    def typed(gl: Context, type: int, stride: int, pointer: Memory) -> None:
        sized(gl, size, type, stride, pointer)

    def bare(gl: Context, stride: int, pointer: Memory) -> None:
        sized(gl, 1, kind.types[0], stride, pointer)

    if len(kind.sizes) > 1:
        declare(name, sized, INT, ENUM, INT, MEMORY, listed=False)
    elif len(kind.types) > 1:
        declare(name, typed, ENUM, INT, MEMORY, listed=False)
    else:
        declare(name, bare, INT, MEMORY, listed=False)


def _pointer(gl: Context, kind: ArrayKind) -> Pointer:
    return current_set(gl).pointers.get(slot_of(gl, kind), Pointer(kind.sizes[0]))


def _field(gl: Context, pointer: Pointer, field: str) -> int:
    return BUFFERS.in_program(gl, pointer.buffer) if field == "buffer" else getattr(pointer, field)


def _declare_queries(state: int, kind: ArrayKind) -> None:
    def declare_field(part: str, field: str) -> None:
        if pname := getattr(GL, f"GL_{kind.stem}_ARRAY_{part}", None):
            COMPUTED[pname] = lambda gl: _field(gl, _pointer(gl, kind), field)

    COMPUTED[state] = lambda gl: is_enabled(gl, state)
    for part, field in (("SIZE", "size"), ("TYPE", "type"), ("STRIDE", "stride"), ("BUFFER_BINDING", "buffer")):
        declare_field(part, field)


for _name, _kind in KINDS.items():
    _declare_pointer(f"gl{_name}Pointer", _kind)
for _state, _kind in CLIENT_STATES.items():
    _declare_queries(_state, _kind)

OTHER_POINTERS: dict[int, Any] = {}
"""For glGetPointerv: functions of the context that give an address."""


@command(ENUM, Output(ADDRESS), listed=False)
def glGetPointerv(gl: Context, pname: int) -> np.ndarray:
    if pname in OTHER_POINTERS:
        address = OTHER_POINTERS[pname](gl)
    else:
        require(pname in _POINTER_QUERIES)
        address = _pointer(gl, _POINTER_QUERIES[pname]).address
    return np.array([address], np.uintp)


def save(gl: Context) -> Any:
    """The client vertex array group, for glPushClientAttrib."""
    chosen = current_set(gl)
    plain = chosen.plain and chosen.plain.copy()
    return chosen, chosen.pointers.copy(), chosen.enabled.copy(), plain, gl.state[_CLIENT_UNIT], _bindings(gl)


def _bindings(gl: Context) -> tuple[int, int]:
    return gl.driver.integer(_ARRAY_BUFFER_BINDING), gl.driver.integer(_INDEX_BUFFER_BINDING)


def restore(gl: Context, saved: Any) -> None:
    chosen, chosen.pointers, chosen.enabled, chosen.plain, gl.state[_CLIENT_UNIT], bindings = saved
    gl.direct_modes.clear()
    if bindings != _bindings(gl):
        for target, name in zip((GL.GL_ARRAY_BUFFER, GL.GL_ELEMENT_ARRAY_BUFFER), bindings, strict=True):
            gl.driver.glBindBuffer(target, name if gl.driver.glIsBuffer(name) else 0)
