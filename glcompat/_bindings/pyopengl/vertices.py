"""The per-vertex functions: glBegin, glEnd and the calls between them.

These run once per vertex, so they trade elegance for speed, and each does one thing: append a
record to the stream. Anything unusual raises, and is tried again by a slow route that knows every rule.
"""

from __future__ import annotations

import functools
import itertools
import struct
from collections.abc import Callable
from typing import Any

from numpy import ndarray
from OpenGL import GL, _configflags

from glcompat._api.immediate import (
    ATTRIBUTES,
    BEGIN_RECORDS,
    END_RECORD,
    GENERIC_ATTRIBUTES,
    PADDING,
    UNIT_ATTRIBUTES,
    Attribute,
    after_block,
    begin,
    end,
    fail,
)
from glcompat._api.kinds import BY_SUFFIX, FLOAT, UINT, Scalar
from glcompat._batch.recorder import BLOCKS
from glcompat._bindings.pyopengl.arguments import as_array, is_surplus, number, to_float, to_uint, vector
from glcompat._bindings.pyopengl.entry_points import Function, by_name, form, published
from glcompat._bindings.pyopengl.errors import report
from glcompat._bindings.pyopengl.fast_routes import NOT_PLAIN
from glcompat._bindings.pyopengl.natives import instead
from glcompat._context.current import Unavailable, at_rest, look_up, thread
from glcompat._errors import INVALID_ENUM, INVALID_VALUE, Fault
from glcompat._state import slots
from glcompat._state.slots import RECORD

_pack, _pack_corners = RECORD.pack, struct.Struct(4 * RECORD.format).pack


def glBegin(mode: int) -> None:
    gl = thread.gl or at_rest()
    if gl is None or not isinstance(mode, int) or (record := BEGIN_RECORDS.get(mode)) is None:
        return _begin_slowly(mode)
    recorder = gl.recorder
    if recorder.in_block:
        return _begin_slowly(mode)
    if recorder.ready_for != BLOCKS:
        gl.ready_blocks()
    recorder.in_block = recorder.diverts = True
    recorder.stream += record


def glEnd() -> None:
    gl = thread.gl
    if gl is None or not (recorder := gl.recorder).in_block:
        return _end_slowly()
    stream = recorder.stream
    stream += END_RECORD
    recorder.in_block, recorder.diverts = False, recorder.is_list
    if len(stream) > recorder.limit:
        try:
            return after_block(gl)
        except Fault as fault:
            code = fault.code
        report(gl, code, glEnd, ())


def _begin_slowly(mode: Any) -> None:
    mode = mode if isinstance(mode, int) and 0 <= mode <= 9 else to_uint(mode)
    try:
        gl = thread.gl or look_up()
    except Unavailable as absence:
        return instead(absence, "glBegin", (mode,))
    begin(gl, mode)


def _end_slowly() -> None:
    try:
        gl = thread.gl or look_up()
    except Unavailable as absence:
        return instead(absence, "glEnd", ())
    try:
        return end(gl)
    except Fault as fault:
        code = fault.code
    report(gl, code, glEnd, ())


def _slow_route(name: str, slot: int, kind: Scalar, count: int, normalized: bool) -> Function:
    convert = vector(kind, count) if name.endswith("v") else None
    due = 1 if convert else count

    def call(*arguments: Any) -> None:
        if len(arguments) != due:
            if len(arguments) < due or not is_surplus(arguments[due:]):
                raise TypeError(f"{name} takes {due} arguments ({len(arguments)} given)")
            arguments = arguments[:due]
        values = convert(arguments[0]) if convert else map(number(kind), arguments)
        numbers = values if kind is FLOAT else [to_float(kind.normalize(it) if normalized else it) for it in values]
        try:
            thread.emit(_pack(slot, *numbers, *PADDING[count:]))
        except Unavailable as absence:
            instead(absence, name, arguments)

    return call


def _floats(slot: int, count: int, slowly: Function) -> Function:
    # PyOpenGL lets programs write glVertex2f(x, y, 0) and glColor3f(r, g, b, 1), and the last number has no effect.
    def one(x: float, _surplus: object = None) -> None:
        try:
            thread.emit(_pack(slot, x, 0.0, 0.0, 1.0))
        except Exception:
            slowly(x)

    def two(x: float, y: float, _surplus: object = None) -> None:
        try:
            thread.emit(_pack(slot, x, y, 0.0, 1.0))
        except Exception:
            slowly(x, y)

    def three(x: float, y: float, z: float, _surplus: object = None) -> None:
        try:
            thread.emit(_pack(slot, x, y, z, 1.0))
        except Exception:
            slowly(x, y, z)

    def four(x: float, y: float, z: float, w: float, _surplus: object = None) -> None:
        try:
            thread.emit(_pack(slot, x, y, z, w))
        except Exception:
            slowly(x, y, z, w)

    functions: tuple[Function, ...] = (one, two, three, four)
    return functions[count - 1]


def _integers(slot: int, count: int, slowly: Function, kind: Scalar, normalized: bool) -> Function:
    check, padding = struct.Struct(f"{count}{kind.code}").pack, PADDING[count:]
    offset = kind.normalize(0)
    step = kind.normalize(1) - offset

    def plain(*values: int) -> None:
        try:
            check(*values)
            thread.emit(_pack(slot, *values, *padding))
        except Exception:
            slowly(*values)

    def scaled(*values: int) -> None:
        try:
            check(*values)
            x, y, z = values
            thread.emit(_pack(slot, x * step + offset, y * step + offset, z * step + offset, 1.0))
        except Exception:
            slowly(*values)

    def scaled_with_alpha(*values: int) -> None:
        try:
            check(*values)
            x, y, z, w = values
            thread.emit(_pack(slot, x * step + offset, y * step + offset, z * step + offset, w * step + offset))
        except Exception:
            slowly(*values)

    return plain if not normalized else scaled if count == 3 else scaled_with_alpha


def _float_vector(slot: int, count: int, slowly: Function) -> Function:
    def two(v: Any) -> None:
        try:
            x, y = v.tolist() if type(v) is ndarray else v
            thread.emit(_pack(slot, x, y, 0.0, 1.0))
        except Exception:
            slowly(v)

    def three(v: Any) -> None:
        try:
            x, y, z = v.tolist() if type(v) is ndarray else v
            thread.emit(_pack(slot, x, y, z, 1.0))
        except Exception:
            slowly(v)

    def four(v: Any) -> None:
        try:
            x, y, z, w = v.tolist() if type(v) is ndarray else v
            thread.emit(_pack(slot, x, y, z, w))
        except Exception:
            slowly(v)

    return (slowly, two, three, four)[count - 1]


def attribute_function(name: str, slot: int, kind: Scalar, count: int, normalized: bool = False) -> Function:
    """The entry point that sets a slot from `count` numbers, or from an array of them if `name` ends in v."""
    slowly = _slow_route(name, slot, kind, count, normalized)
    if name.endswith("v"):
        return _float_vector(slot, count, slowly) if kind.is_float and not _configflags.ERROR_ON_COPY else slowly
    return _floats(slot, count, slowly) if kind.is_float else _integers(slot, count, slowly, kind, normalized)


def by_argument_count(name: str, counts: tuple[int, ...], find: Callable[[str], Function]) -> Function:
    """PyOpenGL's glVertex and the like, which take numbers or one sequence of them."""
    functions = {count: find(f"{name}{count}d") for count in counts}

    def call(*arguments: Any) -> None:
        values: Any = arguments
        if len(values) == 1:
            values = values[0].ravel().tolist() if type(values[0]) is ndarray else values[0]
            if name == "glColor" and not (type(values) in (list, tuple) and len(values) in functions):
                values = as_array(values, FLOAT).ravel().tolist()  # PyOpenGL converts only a colour so
        if len(values) not in functions:
            raise ValueError(f"{name} takes {' or '.join(map(str, counts))} values, not {len(values)}")
        functions[len(values)](*values)

    return published(name, call)


def _multi_texture(name: str, first: Attribute) -> Function:
    units = {
        GL.GL_TEXTURE0 + unit: attribute_function(name, first.slot + unit, *first[1:])
        for unit in range(slots.TEXTURE_UNITS)
    }
    refuse = form(name, lambda gl: fail(gl, INVALID_ENUM), in_block=True)

    def call(target: int, *values: Any) -> None:
        if function := units.get(target if isinstance(target, int) else to_uint(target)):
            function(*values)
        else:
            refuse()

    return call


def _generic(name: str, first: Attribute) -> Function:
    for_slot = functools.cache(lambda slot: attribute_function(name, slot, *first[1:]))

    def call(index: Any, *values: Any) -> None:
        if type(index) is not int or index < 0:
            index = to_uint(index)
        if index >= slots.GENERIC_ATTRIBUTES:
            return form(name, lambda gl, index: fail(gl, INVALID_VALUE), UINT, in_block=True)(index)
        is_vertex = not index and thread.gl is not None and thread.gl.in_block
        for_slot(slots.POSITION if is_vertex else first.slot + index)(*values)

    return call


def _lazily(make: Callable[..., Function], *arguments: Any) -> Function:
    """Put off making a function that few programs call."""
    made: list[Function] = []

    def call(*values: Any) -> None:
        if not made:
            made.append(make(*arguments))
        made[0](*values)

    return call


def _rectangle(name: str, kind: Scalar) -> dict[str, Function]:
    vertex, corner, convert = _MADE[f"glVertex2{name[-1]}"], vector(kind, 2), number(kind)
    misplaced = form(name, lambda gl: None)

    layout, at = struct.Struct(4 * kind.code), slots.POSITION

    def rectangle(x1: float, y1: float, x2: float, y2: float) -> None:
        try:
            x1, y1, x2, y2 = layout.unpack(layout.pack(x1, y1, x2, y2))
        except NOT_PLAIN:
            x1, y1, x2, y2 = convert(x1), convert(y1), convert(x2), convert(y2)
        if thread.gl is not None and thread.gl.in_block:
            return misplaced()
        glBegin(GL.GL_QUADS)
        try:
            thread.emit(_pack_corners(at, x1, y1, 0, 1, at, x2, y1, 0, 1, at, x2, y2, 0, 1, at, x1, y2, 0, 1))
        except Exception:
            for x, y in ((x1, y1), (x2, y1), (x2, y2), (x1, y2)):
                vertex(x, y)
        glEnd()

    return {name: rectangle, f"{name}v": lambda first, second: rectangle(*corner(first), *corner(second))}


_MADE: dict[str, Function] = {
    "glBegin": glBegin,
    "glEnd": glEnd,
    **{name: attribute_function(name, *attribute) for name, attribute in ATTRIBUTES.items()},
    **{name: _lazily(_multi_texture, name, attribute) for name, attribute in UNIT_ATTRIBUTES.items()},
    **{name: _generic(name, attribute) for name, attribute in GENERIC_ATTRIBUTES.items()},
}
for _suffix in "sifd":
    _MADE |= _rectangle(f"glRect{_suffix}", BY_SUFFIX[_suffix])

FUNCTIONS = by_name(
    *itertools.starmap(published, _MADE.items()),
    by_argument_count("glVertex", (2, 3, 4), _MADE.__getitem__),
    by_argument_count("glColor", (3, 4), _MADE.__getitem__),
)
