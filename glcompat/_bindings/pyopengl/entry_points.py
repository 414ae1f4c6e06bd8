"""Make a function with PyOpenGL's conventions from a command's declaration.

The full route knows every rule. A command with a fixed number of arguments gets a fast route in front of it.
"""

from __future__ import annotations

import ctypes
import functools
import inspect
from collections.abc import Callable
from types import FunctionType
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api.commands import Command, run
from glcompat._api.kinds import ADDRESS, MEMORY, TEXT, Array, Kind, Output, Scalar
from glcompat._api.table import COMMANDS, REFUSED
from glcompat._bindings.pyopengl.arguments import (
    Converter,
    anything,
    fitted,
    is_surplus,
    number,
    pointed_at,
    to_text,
    vector,
)
from glcompat._bindings.pyopengl.errors import report
from glcompat._bindings.pyopengl.fast_routes import NOT_PLAIN, fast_route, layout_of
from glcompat._bindings.pyopengl.natives import instead, natives
from glcompat._bindings.pyopengl.pointers import Argument, deliver, deliver_address
from glcompat._context.current import Unavailable, look_up, thread
from glcompat._errors import Fault, Unsupported

Function = Callable[..., Any]


def is_function(name: str, value: Any) -> bool:
    return name[:2] == "gl" and name[2:3].isupper() and callable(value)


NATIVES: dict[str, Any] = {name: value for name, value in vars(GL).items() if is_function(name, value)}
"""The functions of OpenGL.GL, which cannot have been patched before this module is loaded."""
natives.update(NATIVES)


def published(name: str, function: Function, command: Command | None = None) -> Function:
    """Give a function its public name. `command` tells the type stubs its parameters."""
    function.__name__ = function.__qualname__ = name
    function.__module__ = "glcompat.GL"
    if command is not None:
        function.__doc__, vars(function)["command"] = command.body.__doc__, command
    return function


@functools.cache
def declared(name: str) -> Function:
    """The entry point that takes a command's arguments as C does, and returns its output."""
    return entry_point(COMMANDS[name])


def form(name: str, body: Function, *kinds: Kind | Converter, required: int | None = None, **options: Any) -> Function:
    """The entry point for a calling form that is PyOpenGL's own. A kind may be any function that converts."""
    return entry_point(Command(name, body, kinds, **options), required)


def entry_point(command: Command, required: int | None = None, echoes: bool = False) -> Function:
    """`required` is the least number of arguments, where the signature does not tell. One that `echoes` returns its
    last argument, an array, as converted.

    A program calls few of the commands, so each one's routes are made by its first call.
    """
    scope: dict[str, Any] = {"__name__": __name__, "echoes": echoes}
    call = scope["call"] = FunctionType(_forwarding.__code__, scope)

    def first_call(*arguments: Any, **keywords: Any) -> Any:
        gives_address = _has_output(command) and command.kinds[-1].element is ADDRESS
        scope["hand_back"] = deliver_address if gives_address else deliver
        scope["full_route"] = _full_route(command, required, scope["hand_back"], echoes, call)
        if required is None:
            _take_fast_route(call, command)
        return call(*arguments, **keywords)

    scope["full_route"] = first_call
    return published(command.name, call, command)


def _forwarding(*arguments: Any, **keywords: Any) -> Any:
    return full_route(*arguments, **keywords)  # type: ignore[name-defined] # noqa: F821 - each copy has its own globals


def _take_fast_route(function: FunctionType, command: Command) -> None:
    """Programs hold on to the function, so it changes in place. Its own copy of the code takes its keywords."""
    named = [it for it in signature(command).parameters.values() if it.kind is it.POSITIONAL_OR_KEYWORD]
    optional = sum(it.default is not it.empty for it in named[: len(command.kinds)])
    count = len(command.kinds) - (optional or _has_output(command))
    code, names = fast_route(command, count, _converter, function.__globals__), [it.name for it in named[:count]]
    function.__code__ = code.replace(co_varnames=(*names, *code.co_varnames[len(names) :]))


def _has_output(command: Command) -> bool:
    return bool(command.kinds) and isinstance(command.kinds[-1], Output)


def _converter(kind: Any) -> Converter:
    if isinstance(kind, Scalar):
        return number(kind)
    if isinstance(kind, Array):
        return vector(kind.element, kind.length) if isinstance(kind.length, int) else anything
    return Argument if kind is MEMORY else to_text if kind is TEXT else kind


def _list_converter(name: str, kinds: tuple[Any, ...], required: int) -> Callable[[tuple], tuple]:
    converters, count = tuple(map(_converter, kinds)), len(kinds)

    def one_by_one(given: tuple) -> tuple:
        if len(given) != count and (len(given) < required or not is_surplus(given[count:])):
            raise TypeError(f"{name} takes {count} arguments ({len(given)} given)")
        return tuple([convert(value) for convert, value in zip(converters, given, strict=False)])

    last = kinds[-1] if kinds else None
    if not (isinstance(last, Array) and callable(length := last.length)):
        return one_by_one
    read = vector(last.element)

    def with_length_by_name(given: tuple) -> tuple:
        """PyOpenGL does not check the length of such an array, and programs do give it too few or too many."""
        *names, values = one_by_one(given)
        if not isinstance(values, (tuple, list, np.ndarray, ctypes.Array)):
            values = pointed_at(values, last.element, length(names[-1]))
        return *names, fitted(read(values), length(names[-1]), names[-1], last.element)

    return with_length_by_name


def _full_route(
    command: Command, required: int | None, hand_back: Function, echoes: bool, public: Function
) -> Function:
    name, body, kinds, _, _, capture, _ = command
    output = _has_output(command)
    count, only_numbers = len(kinds) - output, set(map(type, kinds)) <= {Scalar}
    layout = layout_of(kinds if only_numbers else ())
    pack, unpack = layout.pack, layout.unpack
    least = count - len((capture or body).__defaults__ or ()) if required is None else required
    convert = _list_converter(name, kinds[:count], least)

    def call(*arguments: Any, **keywords: Any) -> Any:
        if keywords:
            bound = signature(command).bind(*arguments, **keywords)
            bound.apply_defaults()
            arguments = bound.args
        if only_numbers:
            try:
                values = unpack(pack(*arguments))
            except NOT_PLAIN:
                values = convert(arguments)
        else:
            values = convert(arguments[:count] + arguments[count + 1 :] if output else arguments)
        try:
            gl = thread.gl or look_up()
        except Unavailable as absence:
            return instead(absence, name, arguments)
        try:
            if gl.recorder.diverts:
                result = run(gl, command, values)
            else:
                result = body(gl, *capture(gl, *values)) if capture else body(gl, *values)
        except Fault as fault:
            code = fault.code
        else:
            if output:
                return hand_back(result, *arguments[count : count + 1])
            return values[-1].value if echoes else result
        return report(gl, code, public, arguments)

    return call


@functools.cache
def signature(command: Command) -> inspect.Signature:
    """Parameters are named by the function that first sees them, and an output by its declaration."""
    parameters = list(inspect.signature(command.capture or command.body).parameters.values())[1:]
    if _has_output(command) and not any(it.kind is it.VAR_POSITIONAL for it in parameters):
        parameters.append(
            inspect.Parameter(command.kinds[-1].name, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=None)
        )
    return inspect.Signature(parameters)


class _Refusal:
    """False, like a function that the driver lacks: programs test one before they call it."""

    __name__: str

    def __call__(self, *arguments: Any, **keywords: Any) -> None:
        raise Unsupported(f"{self.__name__} is not supported: {REFUSED[self.__name__]}")

    def __bool__(self) -> bool:
        return False


def refusal(name: str) -> Function:
    return published(name, _Refusal())


def by_name(*functions: Function) -> dict[str, Function]:
    return {function.__name__: function for function in functions}
