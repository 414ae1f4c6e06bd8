"""A command's fast route: a function written for its own parameters, which falls back on the full route."""

from __future__ import annotations

import ctypes
import functools
import operator
import struct
from collections.abc import Callable
from types import CodeType
from typing import Any

import numpy as np
from OpenGL import _configflags

from glcompat._api.commands import Command
from glcompat._api.kinds import UINT, Array, Output, Scalar
from glcompat._bindings.pyopengl.arguments import Converter, anything
from glcompat._bindings.pyopengl.errors import report
from glcompat._context.current import at_rest, thread
from glcompat._errors import Fault

NOT_PLAIN = (struct.error, OverflowError, TypeError)
# Forwarding *arguments would cost as much as most bodies, so the parameters are spelled out.
_FAST_ROUTE = """
def call({given}{others}):
    gl = thread.gl or at_rest()
    if gl is None or {is_diverted} or {has_others}:
        return full_route({given}{others})
    try:
        {conversions}
    except NOT_PLAIN:
        return full_route({given}*_others)
    try:
        return {result}
    except Fault as fault:
        code = fault.code
    return report(gl, code, call, ({given}*_others,))
"""
_COMMON = dict(thread=thread, at_rest=at_rest, report=report, Fault=Fault, NOT_PLAIN=NOT_PLAIN, index=operator.index)
_DIVERTED_IN_BLOCK = "gl.recorder.diverts and (gl.compiler or not gl.batch.is_open)"
_FEW_ENUMS = 3
"""So few are quicker to check one by one than to pack."""


@functools.cache
def layout_of(kinds: tuple[Any, ...]) -> struct.Struct:
    """A round trip through this converts plain numbers, and refuses any others."""
    return struct.Struct("".join(kind.code for kind in kinds))


def _listed(stem: str, places: Any) -> str:
    return "".join(f"{stem}{place}, " for place in places)


def _number_conversions(kinds: tuple[Any, ...], scope: dict[str, Any]) -> list[str]:
    numbers = {place: kind for place, kind in enumerate(kinds) if isinstance(kind, Scalar)}
    if not numbers:
        return []
    if len(numbers) <= _FEW_ENUMS and set(numbers.values()) == {UINT}:
        check = f"if ({' | '.join(f'value{place}' for place in numbers)}) >> 32: raise OverflowError"
        return [*(f"value{place} = index(given{place})" for place in numbers), check]
    layout = layout_of(tuple(numbers.values()))
    scope.update(pack=layout.pack, unpack=layout.unpack)
    return [f"{_listed('value', numbers)} = unpack(pack({_listed('given', numbers)}))"]


def fast_route(command: Command, count: int, converter: Callable[[Any], Converter], scope: dict[str, Any]) -> CodeType:
    """Code to run with `scope` for its globals, which must also have `call`, `full_route`, `hand_back` and `echoes`.

    It serves the `count` arguments that are required, and any others that need no converting.
    `converter` gives a kind's converter.
    """
    _, body, every_kind, _, in_block, capture, _ = command
    kinds, takes_more = every_kind[:count], len(every_kind) > count
    scope.update(_COMMON, body=body, capture=capture)
    conversions, values = _number_conversions(kinds, scope), ""
    for place, kind in enumerate(kinds):
        if isinstance(kind, Array):
            scope[f"convert{place}"] = _sequence_converter(kind)
            name = f"value{place - 1}" if callable(kind.length) else "0"
            conversions.append(f"value{place} = convert{place}(given{place}, {name})")
        elif not (isinstance(kind, Scalar) or kind is anything):
            scope[f"convert{place}"] = converter(kind)
            conversions.append(f"value{place} = convert{place}(given{place})")
        values += f"given{place}, " if kind is anything else f"value{place}, "
    has_output = takes_more and isinstance(every_kind[count], Output)
    others = len(every_kind) - count if has_output or all(kind is anything for kind in every_kind[count:]) else 0
    values += "*_others" if others and not has_output else ""
    result = f"body(gl, *capture(gl, {values}))" if capture else f"body(gl, {values})"
    if has_output:
        result = f"hand_back({result}, *_others)"
    elif scope["echoes"]:
        result += f" or value{count - 1}.value"
    source = _FAST_ROUTE.format(
        given=_listed("given", range(count)),
        others="*_others, **_keywords" if takes_more else "*_others",
        has_others=f"len(_others) > {others} or _keywords" if takes_more else "_others",
        is_diverted=_DIVERTED_IN_BLOCK if in_block else "gl.recorder.diverts",
        conversions="\n        ".join(conversions) or "pass",
        result=result,
    )
    return _compiled(source)


@functools.cache
def _compiled(source: str) -> CodeType:
    return next(it for it in compile(source, "<fast route>", "exec").co_consts if isinstance(it, CodeType))


def _sequence_converter(kind: Array) -> Callable[[Any, int], tuple]:
    """It is also given the preceding argument, and raises one of NOT_PLAIN for all but just so many plain numbers."""
    element, length = kind
    dtype, sequences = element.dtype, () if _configflags.ERROR_ON_COPY else (tuple, list)

    @functools.lru_cache(maxsize=64)
    def layout_for(name: int) -> struct.Struct:
        return layout_of((element,) * (length(name) if callable(length) else length))

    def convert(values: Any, name: int) -> tuple:
        layout = layout_for(name)
        if type(values) in sequences:
            return layout.unpack(layout.pack(*values))
        if type(values) is np.ndarray:
            if values.dtype is dtype and values.flags.c_contiguous:
                return layout.unpack(values)  # type: ignore[arg-type]
            if sequences and element.is_float:
                return layout.unpack(layout.pack(*values.ravel().tolist()))
        elif isinstance(values, ctypes.Array) and values._type_ is element.ctype:
            return layout.unpack(values)
        elif type(values) is float or type(values) is int:
            return layout.unpack(layout.pack(values))
        raise TypeError

    return convert
