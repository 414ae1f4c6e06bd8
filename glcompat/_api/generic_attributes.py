"""Generic vertex attributes: current values, which travel in the vertex stream, and arrays.

The arrays of a vertex array object are the driver's. Those set with none bound are ours, as core has no such thing.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api import arrays
from glcompat._api.arrays import UNSET, ArraySet, ArraySets
from glcompat._api.commands import command, declare
from glcompat._api.kinds import ADDRESS, BOOLEAN, BY_SUFFIX, ENUM, INT, MEMORY, UINT, Kind, Output, Scalar
from glcompat._api.memory import Memory
from glcompat._api.object_names import BUFFERS
from glcompat._api.parameters import converted
from glcompat._context.context import Context
from glcompat._driver.survey import AttributeSurvey
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, Fault, Unsupported, require
from glcompat._geometry.arrays import BGRA, COUNTING, DTYPES, Pointer, new_pointer
from glcompat._state import slots
from glcompat._state.slots import POSITION

_FIELDS = {
    GL.GL_VERTEX_ATTRIB_ARRAY_SIZE: "size",
    GL.GL_VERTEX_ATTRIB_ARRAY_TYPE: "type",
    GL.GL_VERTEX_ATTRIB_ARRAY_STRIDE: "stride",
    GL.GL_VERTEX_ATTRIB_ARRAY_NORMALIZED: "normalized",
    GL.GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING: "buffer",
    GL.GL_VERTEX_ATTRIB_ARRAY_INTEGER: "integer",
    GL.GL_VERTEX_ATTRIB_ARRAY_DIVISOR: "divisor",
}
_VERTEX_ARRAY_BINDING = int(GL.GL_VERTEX_ARRAY_BINDING)
_COUNTER = Pointer(1, GL.GL_INT, buffer=COUNTING)
_GENERIC, _COUNT = slots.GENERIC, slots.GENERIC_ATTRIBUTES

ARRAY_CALLS: dict[str, Callable[..., None]] = {}
"""The calls that are the driver's while a vertex array object is bound, and what they do at other times."""


def _slot(index: int) -> int:
    if index >= _COUNT:
        raise Fault(INVALID_VALUE)
    return _GENERIC + index


def array_to_change(gl: Context) -> int:
    """The vertex array object that is bound, once no pending draw needs it as it is."""
    name = gl.driver.integer(_VERTEX_ARRAY_BINDING)
    if name and name in gl.batch.vertex_arrays:
        gl.flush()
    return name


class StandIns(dict[tuple[int, int], Pointer]):
    """By vertex array object and index, the arrays whose format the driver lacks.

    The driver holds each as GL_FIXED, and so keeps its buffer and offset, and shows when it has been replaced.
    """


def is_lacking(gl: Context, size: int, type: int) -> bool:
    return (type == GL.GL_DOUBLE or size == BGRA) and not gl.driver.has.desktop_attributes


def _stand_in_for(gl: Context, index: int, size: int, type: int, normalized: int, stride: int, pointer: Memory) -> None:
    _check_format(index, size, type, normalized != 0, stride, False)
    gl.driver.glVertexAttribPointer(index, 1, GL.GL_FIXED, normalized, stride, ctypes.c_void_p(pointer.offset))
    gl.driver.check()
    gl.parts[StandIns][gl.driver.integer(_VERTEX_ARRAY_BINDING), index] = Pointer(size, type)
    gl.direct_modes.clear()


def _stood_in_for(gl: Context, index: int) -> Pointer | None:
    """The size and type that the program gave, if the driver has others."""
    given = gl.parts[StandIns].get((gl.driver.integer(_VERTEX_ARRAY_BINDING), index))
    is_kept = given and gl.driver.ask("glGetVertexAttribiv", index, GL.GL_VERTEX_ATTRIB_ARRAY_TYPE) == GL.GL_FIXED
    return given if is_kept else None


def reads_stand_in(gl: Context) -> bool:
    """Whether the program in use does."""
    return any(_stood_in_for(gl, index) for index in gl.program.inputs)


def _declare_array_call(name: str, body: Callable[..., None], *kinds: Kind) -> None:
    def route(gl: Context, *values: Any) -> None:
        if not array_to_change(gl):
            return body(gl, *values)
        if body is _float_pointer and is_lacking(gl, *values[1:3]):
            return _stand_in_for(gl, *values)
        getattr(gl.driver, name)(*[ctypes.c_void_p(it.offset) if isinstance(it, Memory) else it for it in values])
        gl.driver.check()

    ARRAY_CALLS[name] = body
    declare(name, route, *kinds, listed=False)


def _check_format(index: int, size: int, type: int, normalized: bool, stride: int, integer: bool) -> None:
    require(index < slots.GENERIC_ATTRIBUTES and stride >= 0, INVALID_VALUE)
    if type in (GL.GL_INT_2_10_10_10_REV, GL.GL_UNSIGNED_INT_2_10_10_10_REV):
        raise Unsupported("glVertexAttribPointer with a packed type needs a vertex array object: bind one first")
    require(type in DTYPES and not (integer and DTYPES[type].kind == "f"))
    require(size in (1, 2, 3, 4, BGRA), INVALID_VALUE)
    require(size != BGRA or (type == GL.GL_UNSIGNED_BYTE and normalized), INVALID_OPERATION)


def _pointer_setter(integer: bool) -> Callable[..., None]:
    usual = {(size, type) for size in range(1, 5) for type in DTYPES if not (integer and DTYPES[type].kind == "f")}

    def set_pointer(
        gl: Context, index: int, size: int, type: int, normalized: int, stride: int, pointer: Memory
    ) -> None:
        if index >= _COUNT or stride < 0 or (size, type) not in usual:
            _check_format(index, size, type, normalized != 0, stride, integer)
        offset, buffer, memory = arrays.locate(gl, pointer, type)
        pointers = gl.parts[ArraySets][0].pointers
        divisor = pointers.get(slot := _GENERIC + index, UNSET).divisor
        pointers[slot] = new_pointer((size, type, stride, normalized != 0, offset, buffer, memory, integer, divisor))

    return set_pointer


_float_pointer, _as_integers = _pointer_setter(False), _pointer_setter(True)


def _integer_pointer(gl: Context, index: int, size: int, type: int, stride: int, pointer: Memory) -> None:
    _as_integers(gl, index, size, type, False, stride, pointer)


def _set_divisor(gl: Context, index: int, divisor: int) -> None:
    slot, pointers = _slot(index), gl.parts[ArraySets][0].pointers
    pointers[slot] = new_pointer((*pointers.get(slot, UNSET)[:-1], divisor))


def _enable(gl: Context, index: int) -> None:
    chosen = gl.parts[ArraySets][0]
    chosen.enabled.add(_slot(index))
    chosen.plain = None


def _disable(gl: Context, index: int) -> None:
    gl.parts[ArraySets][0].enabled.discard(_slot(index))


_declare_array_call("glVertexAttribPointer", _float_pointer, UINT, INT, ENUM, BOOLEAN, INT, MEMORY)
_declare_array_call("glVertexAttribIPointer", _integer_pointer, UINT, INT, ENUM, INT, MEMORY)
_declare_array_call("glVertexAttribDivisor", _set_divisor, UINT, UINT)
_declare_array_call("glEnableVertexAttribArray", _enable, UINT)
_declare_array_call("glDisableVertexAttribArray", _disable, UINT)


def _declare_getter(name: str, kind: Scalar) -> None:
    def get(gl: Context, index: int, pname: int) -> np.ndarray:
        slot, chosen = _slot(index), arrays.current_set(gl)
        if pname == GL.GL_CURRENT_VERTEX_ATTRIB:
            with np.errstate(all="ignore"):
                return np.array(gl.values()[slot]).astype(kind.dtype)
        require(pname in _FIELDS or pname == GL.GL_VERTEX_ATTRIB_ARRAY_ENABLED)
        if _FIELDS.get(pname) in ("size", "type") and (given := _stood_in_for(gl, index)):
            value = getattr(given, _FIELDS[pname])
        elif gl.driver.integer(GL.GL_VERTEX_ARRAY_BINDING):
            value = gl.driver.ask("glGetVertexAttribiv", index, pname)
        elif pname in _FIELDS:
            value = getattr(chosen.pointers.get(slot, Pointer()), _FIELDS[pname])
        else:
            value = slot in chosen.enabled
        return converted(BUFFERS.in_program(gl, value) if _FIELDS.get(pname) == "buffer" else value, False, kind)

    declare(name, get, UINT, ENUM, Output(kind), listed=False)


for _suffix in ("f", "d", "i", "Ii", "Iui"):
    _declare_getter(f"glGetVertexAttrib{_suffix}v", BY_SUFFIX[_suffix.lstrip("I")])


@command(UINT, ENUM, Output(ADDRESS, "pointer"), listed=False)
def glGetVertexAttribPointerv(gl: Context, index: int, pname: int) -> np.ndarray:
    require(pname == GL.GL_VERTEX_ATTRIB_ARRAY_POINTER)
    if gl.driver.integer(GL.GL_VERTEX_ARRAY_BINDING):
        return np.array([_address_in_driver(gl, _slot(index) - slots.GENERIC)], np.uintp)
    return np.array([arrays.current_set(gl).pointers.get(_slot(index), Pointer()).address], np.uintp)


def _address_in_driver(gl: Context, index: int) -> int:
    address = ctypes.c_void_p()
    gl.driver.glGetVertexAttribPointerv(index, GL.GL_VERTEX_ATTRIB_ARRAY_POINTER, ctypes.byref(address))
    return address.value or 0


class _Reader:
    survey: AttributeSurvey | None = None


def _in_driver(gl: Context, index: int) -> Pointer:
    reader = gl.parts[_Reader]
    reader.survey = reader.survey or AttributeSurvey(gl.driver, _FIELDS)
    size, type, stride, normalized, buffer, integer, divisor = reader.survey.read(index)
    if type == GL.GL_FIXED and (given := _stood_in_for(gl, index)):
        size, type = given.size, given.type
    if type not in DTYPES:
        raise Unsupported(f"attribute {index} has a packed type, which glcompat cannot read to draw lines or quads")
    return new_pointer((size, type, stride, normalized, _address_in_driver(gl, index), buffer, None, integer, divisor))


def arrays_in_use(gl: Context) -> dict[int, Pointer]:
    """The enabled arrays that a mesh drawn now would read, legacy and generic, by rising slot.

    The result is good for this one call, and must not be changed.
    """
    chosen = gl.known.get(ArraySet)
    if chosen is not None and chosen.plain and gl.program is None and not chosen.name:
        return chosen.plain
    chosen, linked, is_compiling = chosen or arrays.current_set(gl), gl.shared.shaders.linked, gl.compiler is not None
    own, program = chosen.plain or chosen.in_use(), gl.notice_program() if linked and not is_compiling else None
    may_read_more = program is not None and (program.inputs or program.counts_vertices)
    if chosen.plain and not (may_read_more or (chosen.name and (is_compiling or linked))):
        return own
    # A display list may be played under any program.
    wanted = range(_COUNT) if is_compiling else program.inputs if program else ()
    pointers = {}
    for slot, pointer in own.items():
        if slot < _GENERIC or (not chosen.name and (slot == _GENERIC or slot - _GENERIC in wanted)):
            pointers[POSITION if slot == _GENERIC else slot] = pointer
    for index in {0, *wanted} if chosen.name else ():
        if gl.driver.ask("glGetVertexAttribiv", index, GL.GL_VERTEX_ATTRIB_ARRAY_ENABLED):
            pointers[slots.of_attribute(index)] = _in_driver(gl, index)
    if program is not None:
        if program.counts_vertices:
            pointers[slots.NUMBERS] = _COUNTER
        if program.has_vertex_shader and 0 not in program.inputs:
            pointers.setdefault(POSITION, _COUNTER)
    return dict(sorted(pointers.items()))
