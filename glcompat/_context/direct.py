"""Draws that read the application's own buffers, with its own draw call."""

from __future__ import annotations

import functools
from collections.abc import Callable
from ctypes import c_void_p
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._batch.commands import Emitted, OwnDraw
from glcompat._context.context import Context
from glcompat._driver import settings
from glcompat._driver.functions import Driver
from glcompat._driver.guest import Guest
from glcompat._geometry.arrays import Pointer
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.topology import Topology
from glcompat._render.program import Sources
from glcompat._state import slots
from glcompat._state.slots import Vector
from glcompat._state.values import merged

_ELEMENTS, _ELEMENT_BINDING = int(GL.GL_ELEMENT_ARRAY_BUFFER), int(GL.GL_ELEMENT_ARRAY_BUFFER_BINDING)
_ARRAYS, _ARRAY_BINDING = int(GL.GL_ARRAY_BUFFER), int(GL.GL_ARRAY_BUFFER_BINDING)
_DEFAULT_VALUE = 0, 0, 0, 1
_ARRAY_BUFFER = settings.BUFFERS[GL.GL_ARRAY_BUFFER]


class _Sent(dict[int, tuple]):
    """The current attribute values that the driver has."""

    latest: tuple[Any, Any] = None, None
    """A program's inputs and the values that they were last brought up to."""


class _Layout:
    """A vertex array object to stand in for the one that core lacks."""

    def __init__(self) -> None:
        self.name = 0
        self.pointers: dict[int, Pointer] = {}
        """Of the arrays that it has enabled."""
        self.guest: Guest | None = None
        """Under which they were set. Since then a buffer's name may have come to mean another."""

    def point(self, driver: Driver, pointers: dict[int, Pointer], bind_buffer: Callable[[int], Any]) -> None:
        """While it is bound."""
        before, self.pointers, self.guest = self.pointers, pointers, None
        for index in before.keys() - pointers.keys():
            driver.glDisableVertexAttribArray(index)
        for index, pointer in pointers.items():
            if (old := before.get(index)) is pointer:
                continue
            size, type, stride, normalized, offset, buffer, _, integer, divisor = pointer
            bind_buffer(buffer)
            if integer:
                driver.glVertexAttribIPointer(index, size, type, stride, c_void_p(offset))
            else:
                driver.glVertexAttribPointer(index, size, type, normalized, stride, c_void_p(offset))
            if old is None or old.divisor != divisor:
                driver.glVertexAttribDivisor(index, divisor)
                driver.glEnableVertexAttribArray(index)


def send_current_values(gl: Context, program: Any, values: list[Vector]) -> None:
    sent = gl.parts[_Sent]
    if sent.latest == (program.inputs, values):
        return
    sent.latest = program.inputs, values
    for location, scalar in program.inputs.items():
        value = values[slots.GENERIC + location] if location < slots.GENERIC_ATTRIBUTES else None
        if value is not None and sent.get(location, (_DEFAULT_VALUE, scalar)) != (value, scalar):
            sent[location] = value, scalar
            function, dtype = {"int": ("I4iv", np.int32), "uint": ("I4uiv", np.uint32)}.get(scalar, ("4fv", np.float32))
            with np.errstate(all="ignore"):
                getattr(gl.driver, f"glVertexAttrib{function}")(location, np.array(value).astype(dtype).tobytes())


def has_default_values(gl: Context) -> bool:
    return all(value == _DEFAULT_VALUE for value, _ in gl.parts[_Sent].values())


def is_recording(gl: Context) -> bool:
    """Whether transform feedback is active. GL 3.3 has no query for it, but refuses a change of program meanwhile."""
    gl.note(gl.driver.glGetError())
    gl.driver.glUseProgram(gl.program.name)
    return gl.driver.refused(GL.GL_INVALID_OPERATION)


def needs_stand_in(gl: Context, vertex_array: int, pointers: dict[int, Pointer]) -> bool:
    return not vertex_array and bool(pointers or not gl.driver.has.default_vertex_array)


def _stand_in(gl: Context) -> int:
    layout = gl.parts[_Layout]
    layout.name = layout.name or gl.driver.create("VertexArrays")
    return layout.name


def bind_stand_in(gl: Context, guest: Guest, pointers: dict[int, Pointer], elements: int | None) -> None:
    """Bind a vertex array object with these arrays, by index, and this element buffer if the draw has indices."""
    guest.set(settings.VERTEX_ARRAY, _stand_in(gl))
    _lay_out(gl, guest, pointers, elements)


def draw_in_stand_in(gl: Context, pointers: dict[int, Pointer], elements: int | None, issue: Callable[[], Any]) -> None:
    """The same for one draw, while no vertex array object is bound. A guest would cost as much as all the rest."""
    driver, layout = gl.driver, gl.parts[_Layout]
    found, bind_buffer = driver.integer(_ARRAY_BINDING), functools.partial(driver.glBindBuffer, _ARRAYS)
    driver.glBindVertexArray(layout.name or _stand_in(gl))
    try:
        if elements is not None:
            driver.glBindBuffer(_ELEMENTS, elements)
        layout.point(driver, pointers, bind_buffer)
        issue()
    finally:
        bind_buffer(found)
        driver.glBindVertexArray(0)


def _lay_out(gl: Context, guest: Guest, pointers: dict[int, Pointer], elements: int | None) -> None:
    driver, layout = gl.driver, gl.parts[_Layout]
    if elements is not None:
        driver.glBindBuffer(_ELEMENTS, elements)
    if layout.guest is not guest or pointers != layout.pointers:
        layout.point(driver, pointers, functools.partial(guest.set, _ARRAY_BUFFER))
        layout.guest = guest


@functools.cache
def _sample(mode: int) -> Mesh:
    """One primitive, to have a pass prepared for its kind."""
    return Mesh((slots.POSITION,), np.zeros((3, 1, 4), np.float32), Topology.single(mode, 3), static=True)


def draw_with_variant(
    gl: Context,
    mode: int,
    vertex_array: int,
    pointers: dict[int, Pointer],
    elements: int | None,
    draw: Callable[[], object],
) -> None:
    """Points or filled triangles, with whatever fixed function adds to the program.

    Until the batch ends, neither the buffers nor the arrays of the vertex array object may change.
    """
    driver, program, values = gl.driver, gl.program, gl.values()
    stands_in = needs_stand_in(gl, vertex_array, pointers)

    def issue(guest: Guest) -> None:
        send_current_values(gl, program, values)
        if stands_in:
            _lay_out(gl, guest, pointers, elements)
        if stands_in or elements is None or (found := driver.integer(_ELEMENT_BINDING)) == elements:
            draw()
        else:
            driver.glBindBuffer(_ELEMENTS, elements)
            draw()
            driver.glBindBuffer(_ELEMENTS, found)

    gl.open()
    gl.batch.vertex_arrays |= {vertex_array}
    sample = _sample(GL.GL_POINTS if mode == GL.GL_POINTS else GL.GL_TRIANGLES)
    gl.add(OwnDraw(sample, values, _stand_in(gl) if stands_in else vertex_array, issue))


def draw_emitted(gl: Context, issue: Callable[[], object]) -> None:
    """What a geometry shader makes of the application's draw call, whose vertex array object is bound."""
    from glcompat._render.user.geometry_shaders import twin_of

    linked = gl.program
    with Guest(gl.driver) as guest:
        twin = twin_of(guest, linked, gl.shared.garbage)
        sources = Sources(merged(gl.features, gl.parameters), {}, gl.pose, gl.values(), guest)
        twin.use(sources, linked.log_uniforms())
        mesh = twin.record(guest, issue)
    if mesh.count:
        gl.add(Emitted(mesh, gl.values()))
        gl.flush()
