"""glDrawBuffer and glReadBuffer: GL 2.1, 4.2.1 and 4.3.2.

To ES a window has only GL_BACK, and desktop drivers differ over what a single buffer is called. So the program's
name for a buffer is kept here, and the driver gets the name of one that it has.
"""

from __future__ import annotations

import ctypes
from functools import partial
from typing import NamedTuple

from OpenGL import GL

from glcompat._api import attachment_order
from glcompat._api.attributes import EXTRAS, keep
from glcompat._api.commands import FORWARDED, command
from glcompat._api.kinds import ENUM, INT, MEMORY
from glcompat._api.memory import Memory
from glcompat._api.object_names import FRAMEBUFFERS
from glcompat._api.queries import COMPUTED
from glcompat._context.context import Context
from glcompat._context.snapshots import Extra
from glcompat._driver import settings, surface
from glcompat._driver.guest import Guest
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, require, warn_once

_WINDOW_NAMES = range(GL.GL_FRONT_LEFT, GL.GL_AUX3 + 1)
_ATTACHMENTS = range(GL.GL_COLOR_ATTACHMENT0, GL.GL_COLOR_ATTACHMENT0 + 32)
_RIGHT = (GL.GL_FRONT_RIGHT, GL.GL_BACK_RIGHT, GL.GL_RIGHT)
_BACK = (GL.GL_BACK, GL.GL_BACK_LEFT)
_ONLY_FRONT = (GL.GL_FRONT, GL.GL_FRONT_LEFT)
_BOTH_SIDES, _BOTH_EYES = (GL.GL_FRONT_AND_BACK, GL.GL_LEFT, GL.GL_RIGHT), (GL.GL_FRONT, GL.GL_BACK)
_BINDINGS = {GL.GL_DRAW_BUFFER: GL.GL_DRAW_FRAMEBUFFER_BINDING, GL.GL_READ_BUFFER: GL.GL_READ_FRAMEBUFFER_BINDING}
_TARGETS = {GL.GL_DRAW_BUFFER: GL.GL_DRAW_FRAMEBUFFER, GL.GL_READ_BUFFER: GL.GL_READ_FRAMEBUFFER}
_DRIVER_QUERIES = {GL.GL_DRAW_BUFFER: GL.GL_DRAW_BUFFER0, GL.GL_READ_BUFFER: GL.GL_READ_BUFFER}

FORWARDED.add("glDrawBuffers")


class _Window:
    def __init__(self) -> None:
        self.double_buffered: bool | None = None
        self.stereo: bool | None = None
        self.names: dict[int, tuple[int, int]] = {}
        """By query: the program's name for the chosen buffer, and the driver's."""


def _window_has(gl: Context, query: int) -> bool:
    """Desktop GL answers for whichever framebuffer is bound for drawing."""
    with Guest(gl.driver) as guest:
        guest.set(settings.DRAW_FRAMEBUFFER, 0)
        return gl.driver.integer(query) != 0


def _is_double_buffered(gl: Context) -> bool:
    """Of the window, even while a framebuffer object is bound."""
    window, driver = gl.parts[_Window], gl.driver
    if window.double_buffered is None:
        double = _window_has(gl, GL.GL_DOUBLEBUFFER) if driver.has.front_buffer else surface.is_double_buffered()
        window.double_buffered = double is not False
    return window.double_buffered


def _is_stereo(gl: Context) -> bool:
    window = gl.parts[_Window]
    if window.stereo is None:
        window.stereo = gl.driver.has.front_buffer and _window_has(gl, GL.GL_STEREO)
    return window.stereo


def _window_framebuffer(gl: Context) -> int:
    return FRAMEBUFFERS.aliases(gl).get(0, 0)


def _driver_name(gl: Context, buffer: int) -> int:
    driver = gl.driver
    require(buffer < GL.GL_AUX0, INVALID_OPERATION)
    require(buffer not in _RIGHT or _is_stereo(gl), INVALID_OPERATION)
    if _window_framebuffer(gl):
        return GL.GL_COLOR_ATTACHMENT0
    if driver.has.front_buffer:
        return GL.GL_FRONT if buffer in _BACK and not _is_double_buffered(gl) else buffer
    if buffer in _ONLY_FRONT and _is_double_buffered(gl):
        warn_once("OpenGL ES cannot reach the front buffer, so the back buffer stands in for it: use the core api")
    return GL.GL_BACK


def _expect_several_buffers(gl: Context) -> None:
    gl.flush()
    gl.resources.shaders.color_every_buffer()


def _set_draw_buffers(gl: Context, *buffers: int) -> None:
    driver = gl.driver
    gl.flush()
    if not driver.has.single_draw_buffer and driver.integer(GL.GL_DRAW_FRAMEBUFFER_BINDING):
        require(all(not it or it in _ATTACHMENTS or it in _WINDOW_NAMES for it in buffers))
        buffers = tuple(attachment_order.arrange(gl, buffers))
    driver.glDrawBuffers(len(buffers), (ctypes.c_uint * len(buffers))(*buffers))


def _draw_buffer(gl: Context, place: int) -> int:
    found = gl.driver.integer(GL.GL_DRAW_BUFFER0 + place)
    gl.driver.check()
    return attachment_order.in_program(gl, GL.GL_DRAW_FRAMEBUFFER, found)


def _further_draw_buffers(gl: Context) -> list[int]:
    count = gl.driver.integer(GL.GL_DRAW_FRAMEBUFFER_BINDING) and gl.driver.integer(GL.GL_MAX_DRAW_BUFFERS)
    return [_draw_buffer(gl, place) for place in range(1, count)]


def _choose(gl: Context, query: int, buffer: int) -> None:
    driver = gl.driver
    require(buffer == GL.GL_NONE or buffer in _WINDOW_NAMES or buffer in _ATTACHMENTS)
    in_window = driver.integer(_BINDINGS[query]) == _window_framebuffer(gl)
    require(buffer not in (_ATTACHMENTS if in_window else _WINDOW_NAMES), INVALID_OPERATION)
    name = _driver_name(gl, buffer) if buffer in _WINDOW_NAMES else buffer
    keep(gl, _EXTRAS[query])
    if query == GL.GL_READ_BUFFER:
        driver.glReadBuffer(attachment_order.in_driver(gl, GL.GL_READ_FRAMEBUFFER, name))
    elif driver.has.single_draw_buffer:
        if driver.integer(GL.GL_DRAW_BUFFER1):  # one setting could not bring several back
            gl.flush()
        if name in _BOTH_SIDES or (name in _BOTH_EYES and _is_stereo(gl)):
            _expect_several_buffers(gl)
        gl.forward(settings.DRAW_BUFFER, name)
    elif _draw_buffer(gl, 0) != name or any(_further_draw_buffers(gl)):
        _set_draw_buffers(gl, name)
    gl.driver.check()
    if in_window:
        gl.parts[_Window].names[query] = buffer, name


@command(ENUM)
def glDrawBuffer(gl: Context, buf: int) -> None:
    _choose(gl, GL.GL_DRAW_BUFFER, buf)


def _listed(gl: Context, n: int, bufs: Memory) -> tuple[tuple[int, ...] | None]:
    is_legal = 0 <= n <= gl.driver.integer(GL.GL_MAX_DRAW_BUFFERS)
    return (tuple(bufs.exactly(ENUM, n, "an array of draw buffers").tolist() if n else ()) if is_legal else None,)


@command(INT, MEMORY, capture=_listed)
def glDrawBuffers(gl: Context, buffers: tuple[int, ...] | None) -> None:
    require(buffers is not None, INVALID_VALUE)
    first, *others = buffers or (GL.GL_NONE,)
    gl.flush()
    if not any(others) and (not first or first in _ATTACHMENTS or first in (*_BACK, GL.GL_FRONT_LEFT)):
        return _choose(gl, GL.GL_DRAW_BUFFER, first)
    require(not {GL.GL_FRONT, *_BOTH_SIDES} & {first, *others})
    keep(gl, _EXTRAS[GL.GL_DRAW_BUFFER])
    _expect_several_buffers(gl)
    _set_draw_buffers(gl, first, *others)
    gl.driver.check()


@command(ENUM)
def glReadBuffer(gl: Context, src: int) -> None:
    _choose(gl, GL.GL_READ_BUFFER, src)


def _chosen(gl: Context, query: int) -> int:
    driver, names = gl.driver, gl.parts[_Window].names
    found = driver.integer(_DRIVER_QUERIES[query])
    if driver.integer(_BINDINGS[query]) != _window_framebuffer(gl):
        return attachment_order.in_program(gl, _TARGETS[query], found)
    if _window_framebuffer(gl):
        names.setdefault(query, (GL.GL_BACK, GL.GL_COLOR_ATTACHMENT0))
    if query not in names and not driver.has.front_buffer and not _is_double_buffered(gl):
        # EGL draws into a pbuffer as GL_BACK, on the desktop too.
        names[query] = GL.GL_BACK if query == GL.GL_DRAW_BUFFER and surface.is_pbuffer() else GL.GL_FRONT, GL.GL_BACK
    buffer, name = names.get(query, (found, found))
    return buffer if name == found else found  # glDrawBuffers may have changed it since


class _Saved(NamedTuple):
    framebuffer: int
    buffers: list[int]


def _extra(groups: int, query: int) -> Extra:
    def save(gl: Context) -> _Saved:
        framebuffer = gl.driver.integer(_BINDINGS[query])
        further = _further_draw_buffers(gl) if query == GL.GL_DRAW_BUFFER else []
        return _Saved(framebuffer, [_chosen(gl, query), *further])

    def restore(gl: Context, saved: _Saved) -> None:
        now = save(gl)
        if now.framebuffer != saved.framebuffer or now == saved:
            return
        if any(saved.buffers[1:]):
            _set_draw_buffers(gl, *saved.buffers)
        else:
            _choose(gl, query, saved.buffers[0])

    return Extra(groups, save, restore)


_EXTRAS = {
    GL.GL_DRAW_BUFFER: _extra(GL.GL_COLOR_BUFFER_BIT, GL.GL_DRAW_BUFFER),
    GL.GL_READ_BUFFER: _extra(GL.GL_PIXEL_MODE_BIT, GL.GL_READ_BUFFER),
}
EXTRAS.append((GL.GL_COLOR_BUFFER_BIT | GL.GL_PIXEL_MODE_BIT, lambda gl: _EXTRAS.values()))
COMPUTED[GL.GL_DRAW_BUFFER] = COMPUTED[GL.GL_DRAW_BUFFER0] = lambda gl: _chosen(gl, GL.GL_DRAW_BUFFER)
COMPUTED.update({GL.GL_DRAW_BUFFER0 + place: partial(_draw_buffer, place=place) for place in range(1, 16)})
COMPUTED[GL.GL_READ_BUFFER] = lambda gl: _chosen(gl, GL.GL_READ_BUFFER)
COMPUTED[GL.GL_DOUBLEBUFFER] = lambda gl: (
    not gl.driver.integer(GL.GL_DRAW_FRAMEBUFFER_BINDING) and _is_double_buffered(gl)
)
