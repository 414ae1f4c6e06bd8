"""Hand modern calls from C to the driver, and tell the batch, display lists and buffer copies what they must know."""

from __future__ import annotations

import ctypes
import functools
import re
import struct
from typing import Any

from glcompat._api import buffer_target, buffers, passed_through, playback, shaders
from glcompat._api.arrays import forget_sets
from glcompat._api.kinds import UBYTE, UINT
from glcompat._api.memory import at_address
from glcompat._bindings.c import signatures
from glcompat._bindings.c.declared import Work, checked, read_bytes, read_numbers
from glcompat._context.context import Context
from glcompat._errors import INVALID_OPERATION, Fault

# Those whose last parameter is an array that the driver would follow even if null. The first kind gives its length.
_COUNTED = re.compile(r"gl(Gen|Delete|Create)\w+s(ARB|EXT)?$")
_UNCOUNTED = re.compile(r"gl(?!GetQueryObject)(Get\w+|\w*Uniform\w+|ClearBuffer\w+|\w+Parameter\w+)v(ARB|EXT)?$")


class _Functions(dict[str, Any]):
    pass


def in_driver(gl: Context, name: str, *arguments: Any) -> Any:
    """Call the driver, and raise its error now: left there, it would stop whichever command checked next."""
    functions = gl.parts[_Functions]
    function = functions.get(name)
    if function is None:
        address = ctypes.cast(getattr(gl.driver, name), ctypes.c_void_p).value
        function = functions[name] = signatures.prototype(signatures.table()[name])(address)
    result = function(*arguments)
    gl.driver.check()
    return result


def work_of(name: str) -> Work:
    prepare, after = passed_through.preparation(name), _AFTER.get(name)
    ends_in_pointer = signatures.table()[name].endswith("P")
    is_counted = ends_in_pointer and bool(_COUNTED.match(name))
    is_uncounted = ends_in_pointer and bool(_UNCOUNTED.match(name))

    def work(gl: Context, *arguments: Any) -> Any:
        if gl.in_block and gl.compiler is None:
            raise Fault(INVALID_OPERATION)
        if is_uncounted or (is_counted and arguments[-2] > 0):
            checked(arguments[-1])
        prepare(gl)
        result = in_driver(gl, name, *arguments)
        if after is not None:
            after(gl, *arguments)
        return result

    if match := passed_through.UNIFORM_CALL.fullmatch(name):
        return _uniform(name, *match.groups())
    if name in buffer_target.CALLS:
        return _on_any_target(work, buffer_target.CALLS[name])
    return _WRAPPERS[name](work) if name in _WRAPPERS else work


def _on_any_target(work: Work, count: int) -> Work:
    def on_any_target(gl: Context, *arguments: Any) -> Any:
        if buffer_target.TARGET not in arguments[:count]:
            return work(gl, *arguments)
        return buffer_target.call(gl, functools.partial(work, gl), arguments[:count], *arguments[count:])

    return on_any_target


def _listed(step: Work) -> Work:
    def work(gl: Context, *arguments: Any) -> None:
        if gl.compiler is not None:
            return playback.record(gl, step, arguments, False)
        if gl.in_block:
            raise Fault(INVALID_OPERATION)
        step(gl, *arguments)

    return work


def _uniform(name: str, is_matrix: str | None, size: str, rows: str | None, suffix: str, is_array: str | None) -> Work:
    function = name if is_array else f"{name}v"
    layout = struct.Struct(f"{int(size) * (int(rows or size) if is_matrix else 1)}{suffix.replace('ui', 'I')}")

    def step(gl: Context, location: int, *arguments: Any) -> None:
        passed_through.set_uniform(gl, function, location, arguments)

    listed = _listed(step)

    def of_numbers(gl: Context, location: int, *numbers: Any) -> None:
        listed(gl, location, 1, layout.pack(*numbers))

    def of_array(gl: Context, location: int, count: int, *rest: Any) -> None:
        listed(gl, location, count, *rest[:-1], read_bytes(rest[-1], count * layout.size))

    return of_array if is_array else of_numbers


def _shader_source(send: Work) -> Work:
    def work(gl: Context, shader: int, count: int, strings: int | None, lengths: int | None) -> None:
        if count > 0:
            checked(strings)
        send(gl, shader, count, strings, lengths)

    return work


_WRAPPERS = {"glUseProgram": _listed, "glShaderSource": _shader_source}


def _view(address: int | None, size: int) -> memoryview | None:
    return at_address(address, UBYTE, size).data if address else None


def _after_sub_data(gl: Context, target: int, offset: int, size: int, address: int | None) -> None:
    if (data := _view(address, size)) is not None:
        buffers.updated(gl, target, offset, data)


def _after_delete(gl: Context, count: int, names: int | None) -> None:
    for name in read_numbers(names, UINT, count):
        buffers.changed(gl, name)


def _after_use(gl: Context, program: int) -> None:
    passed_through.program_changed(gl, program)
    shaders.finish_deletion(gl)


_AFTER: dict[str, Work] = {
    "glUseProgram": _after_use,
    "glBufferData": lambda gl, target, size, address, usage: buffers.replaced(gl, target, _view(address, size)),
    "glBufferSubData": _after_sub_data,
    "glDeleteBuffers": _after_delete,
    "glDeleteVertexArrays": lambda gl, *_: forget_sets(gl),
    "glCopyBufferSubData": lambda gl, source, target, *_: buffers.target_changed(gl, target),
    **dict.fromkeys(buffers.WRITE_TO_TARGET, lambda gl, target, *_: buffers.target_changed(gl, target)),
    **dict.fromkeys(buffers.WRITE_TO_ANY, lambda gl, *_: buffers.any_changed(gl)),
}
