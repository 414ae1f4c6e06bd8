"""ES sends output i to attachment i or nowhere. So where a program asks for another, the attachments change places.

Every call that names a colour attachment goes through `in_driver`, and every answer through `in_program`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from OpenGL import GL

from glcompat._api.object_names import BEFORE_DELETION, FRAMEBUFFERS
from glcompat._context.context import Context
from glcompat._driver import settings
from glcompat._driver.guest import Guest
from glcompat._errors import INVALID_OPERATION, Unsupported, require

_DRAW, _READ, _FIRST = GL.GL_DRAW_FRAMEBUFFER, GL.GL_READ_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0
_LAYERED = (GL.GL_TEXTURE_3D, GL.GL_TEXTURE_2D_ARRAY, GL.GL_TEXTURE_CUBE_MAP_ARRAY, GL.GL_TEXTURE_2D_MULTISAMPLE_ARRAY)


class _Orders(dict[int, list[int]]):
    """By framebuffer, the program's name for each of the driver's attachments. None is in the plain order."""


class _Image(NamedTuple):
    function: str
    arguments: tuple[int, ...]


def _order(gl: Context, target: int) -> list[int]:
    orders, binding = gl.parts[_Orders], settings.READ_FRAMEBUFFER if target == _READ else settings.DRAW_FRAMEBUFFER
    return orders.get(binding.read(gl.driver), []) if orders else []


def in_driver(gl: Context, target: int, attachment: int) -> int:
    order = _order(gl, target)
    return _FIRST + order.index(attachment) if attachment in order else attachment


def in_program(gl: Context, target: int, attachment: int) -> int:
    order = _order(gl, target)
    return order[attachment - _FIRST] if attachment in order else attachment


def _image(gl: Context, attachment: int) -> _Image:
    """The call that would attach it again."""

    def ask(name: str) -> int:
        question = getattr(GL, f"GL_FRAMEBUFFER_ATTACHMENT_{name}")
        return gl.driver.ask("glGetFramebufferAttachmentParameteriv", _DRAW, attachment, question)

    kind = ask("OBJECT_TYPE")
    name = kind and ask("OBJECT_NAME")
    if kind and not (gl.driver.glIsTexture if kind == GL.GL_TEXTURE else gl.driver.glIsRenderbuffer)(name):
        raise Unsupported("on OpenGL ES, this order of draw buffers needs attachments that have not been deleted")
    if kind != GL.GL_TEXTURE:
        return _Image("glFramebufferRenderbuffer", (GL.GL_RENDERBUFFER, name))
    known, level = gl.shared.textures.by_name.get(name), ask("TEXTURE_LEVEL")
    if known and known.target in _LAYERED:
        return _Image("glFramebufferTextureLayer", (name, level, ask("TEXTURE_LAYER")))
    target = known.target if known and known.target == GL.GL_TEXTURE_2D_MULTISAMPLE else GL.GL_TEXTURE_2D
    return _Image("glFramebufferTexture2D", (ask("TEXTURE_CUBE_MAP_FACE") or target, name, level))


def arrange(gl: Context, buffers: Sequence[int]) -> list[int]:
    """Get the draw framebuffer ready for these draw buffers, and give the driver's names for them."""
    driver, chosen = gl.driver, [it for it in buffers if it]
    plain = list(range(_FIRST, _FIRST + driver.integer(GL.GL_MAX_COLOR_ATTACHMENTS)))
    require(len(set(chosen)) == len(chosen) and set(chosen) <= set(plain), INVALID_OPERATION)
    old, new = _order(gl, _DRAW) or plain, list(plain)
    for place, buffer in enumerate(buffers):
        if buffer:
            other = new.index(buffer)
            new[place], new[other] = buffer, new[place]
    if new != old:
        _move(gl, old, new)
        framebuffer, orders = settings.DRAW_FRAMEBUFFER.read(driver), gl.parts[_Orders]
        orders[framebuffer] = new
        if new == plain:
            del orders[framebuffer]
    return [buffer and _FIRST + place for place, buffer in enumerate(buffers)]


def _move(gl: Context, old: list[int], new: list[int]) -> None:
    driver = gl.driver
    images = {name: _image(gl, _FIRST + place) for place, name in enumerate(old) if new[place] != name}
    for name, (function, arguments) in images.items():
        getattr(driver, function)(_DRAW, _FIRST + new.index(name), *arguments)
    with Guest(driver) as guest:
        guest.set(settings.READ_FRAMEBUFFER, settings.DRAW_FRAMEBUFFER.read(driver))
        if read := driver.integer(GL.GL_READ_BUFFER):
            driver.glReadBuffer(_FIRST + new.index(old[read - _FIRST]))


def _forget(gl: Context, doomed: list[int]) -> None:
    for name in doomed:
        gl.parts[_Orders].pop(name, None)


BEFORE_DELETION[FRAMEBUFFERS].append(_forget)
