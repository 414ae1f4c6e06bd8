"""Go round the calls that take or give an object's name, so that a program may make names up."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np
from OpenGL import _configflags
from OpenGL.error import GLError

from glcompat._api import watching
from glcompat._api.buffer_target import TARGET, is_missing
from glcompat._api.kinds import UINT
from glcompat._api.object_names import ALIASED, ALL, BINDERS, BUFFERS, NO_OBJECT, QUERIES, USERS, Objects
from glcompat._bindings.pyopengl import passthrough
from glcompat._bindings.pyopengl.arguments import as_array, to_int, to_uint
from glcompat._bindings.pyopengl.entry_points import Function, published
from glcompat._bindings.pyopengl.errors import report
from glcompat._bindings.pyopengl.pointers import Argument, deliver, fill
from glcompat._context.context import Context
from glcompat._context.current import Unavailable, contexts, look_up, thread
from glcompat._driver import default_vertex_array
from glcompat._errors import INVALID_OPERATION

_INTEGERS = frozenset({int, np.uint32})
_PLAIN_NAMES: dict[Objects, Any] = {objects: lambda: set() for objects in ALL}
"""Keys to a context's parts: the names that are known to mean the same to the driver."""


def _context() -> Context | None:
    """Inside a block the driver is not to be asked anything, and the call is an error anyway."""
    try:
        gl = thread.gl or look_up()
    except Unavailable:
        return None
    return None if gl.in_block else gl


def _is_taken(gl: Context, bind: Function, arguments: tuple) -> bool:
    """Make the call, and say whether the driver took the name. Nothing else tells if it was generated."""
    earlier, gl.error = gl.error or gl.driver.glGetError(), 0
    try:
        bind(*arguments)
    except GLError as error:
        gl.error = error.err
    finally:
        in_driver = gl.driver.glGetError()
        code, gl.error = gl.error or in_driver, earlier
    if code not in (0, INVALID_OPERATION):
        report(gl, code, bind, arguments)
    return code != INVALID_OPERATION


def _after_binding_vertex_array(gl: Context, *_: Any) -> None:
    default_vertex_array.restore(gl.driver)


def _translating(function: Function, objects: Objects, place: int, creates: bool) -> Function:
    plain, checks = _PLAIN_NAMES[objects], _configflags.ERROR_CHECKING

    def slowly(*arguments: Any) -> Any:
        try:
            name = to_uint(arguments[place])
        except (IndexError, ctypes.ArgumentError):
            return function(*arguments)
        if (gl := _context()) is None:
            return function(*arguments)
        if objects is BUFFERS and gl.driver.has_stand_in_vertex_array:
            default_vertex_array.restore(gl.driver)
            passthrough.observe({"glBindVertexArray": _after_binding_vertex_array})
        if objects is BUFFERS and creates and is_missing(gl, arguments[:1]):
            watching.watch(watching.TEXTURE_BUFFERS)
        real = objects.in_driver(gl, name) if name or creates else 0
        if real == name:
            if objects.exists(gl, name) if name else 0 not in objects.aliases(gl):
                gl.parts[plain].add(name)
            elif creates and name:
                if _is_taken(gl, function, arguments):
                    return None
                real = None
        if real is None:
            real = objects.add_alias(gl, name) if creates else NO_OBJECT
        return function(*arguments[:place], real, *arguments[place + 1 :])

    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            is_plain = arguments[place] in thread.last.parts[plain]  # type: ignore[union-attr]
        except (AttributeError, IndexError, TypeError):
            is_plain = False
        if is_plain or keywords:
            return function(*arguments, **keywords)
        return slowly(*arguments)

    def bind(target: Any, name: Any, *surplus: Any) -> Any:
        """Programs make these two-argument calls for every object that they draw."""
        try:
            gl: Any = thread.last
            if name in gl.parts[plain] and target != TARGET:
                if objects is not BUFFERS or gl.recorder.diverts or len(contexts) > 1:
                    return function(target, name)
                # No batch minds, and calling the driver bare makes up for the time that the checks take.
                gl.driver.glBindBuffer(target, name if type(name) is int else int(name))
                if not checks or not (code := gl.driver.glGetError()):
                    return None
                if code != INVALID_OPERATION:
                    return report(gl, code, bind, (target, name))
        except (AttributeError, TypeError, ctypes.ArgumentError):
            pass
        except GLError as error:
            if error.err != INVALID_OPERATION:  # which says that another context, or C, may have deleted it
                raise
        return slowly(target, name, *surplus)

    if not creates or place != 1:
        return call
    keyword = "id" if objects is QUERIES else objects.singular.lower()
    bind.__code__ = bind.__code__.replace(co_varnames=("target", keyword, *bind.__code__.co_varnames[2:]))
    return bind


def _listed(names: Any, count: int | None, caller: str) -> list[int]:
    """With no count, all that there are."""
    if type(names) in (list, tuple) and len(names) == count and _INTEGERS.issuperset(map(type, names)):
        return [int(name) & 0xFFFFFFFF for name in names]
    if count in (1, None) and (type(names) in _INTEGERS or type(names) is ctypes.c_uint):
        return [int(getattr(names, "value", names)) & 0xFFFFFFFF]
    if count is None:
        return as_array(names, UINT).ravel().tolist()
    return Argument(names).exactly(UINT, count, f"the array of {caller}").tolist()


def _deleting(function: Function, objects: Objects) -> Function:
    plain, name = _PLAIN_NAMES[objects], f"glDelete{objects.plural}"

    def delete(n: Any, *rest: Any, **keywords: Any) -> Any:
        """Some of PyOpenGL's modules take the names alone."""
        given = rest[0] if rest else next(iter(keywords.values()), None)
        if given is None:
            names = _listed(n, None, name)
        elif (count := to_int(n)) >= 0:
            names = _listed(given, count, name)
        else:
            return function(count, given)
        if (gl := _context()) is not None:
            gl.parts[plain].difference_update(names)
            names = objects.release(gl, names)
        return function(len(names), np.array(names, np.uint32))

    return delete


def _generating(function: Function, objects: Objects) -> Function:
    def generate(n: Any, *rest: Any, **keywords: Any) -> Any:
        gl = _context() if objects.plural in ALIASED else None
        if gl is None or not objects.aliases(gl) or to_int(n) <= 0:
            return function(n, *rest, **keywords)
        names, destination = objects.generate(gl, to_int(n)), next(iter((*rest, *keywords.values())), None)
        if objects is QUERIES:
            return names if destination is None else fill(names, destination)
        return deliver(names, destination)

    return generate


def with_made_up_names(name: str, function: Function) -> Function:
    """`function` does the work of the core function of that name."""
    objects = next((it for it in ALL if name in (f"glGen{it.plural}", f"glDelete{it.plural}")), None)
    if objects is not None:
        outer = (_generating if name.startswith("glGen") else _deleting)(function, objects)
    elif name in BINDERS or name in USERS:
        outer = _translating(function, *(BINDERS.get(name) or USERS[name]), creates=name in BINDERS)
    else:
        return function
    return published(name, outer, vars(function).get("command"))
