"""Calls on whole framebuffers, in the forms that desktop GL allows and ES does not."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from glcompat._api import attachment_order
from glcompat._api.commands import FORWARDED, command
from glcompat._api.kinds import ENUM, INT, UINT, Output
from glcompat._context.context import Context
from glcompat._render import readback

_WINDOW_COLORS = (GL.GL_FRONT_LEFT, GL.GL_BACK_LEFT, GL.GL_FRONT)

FORWARDED.update(("glBlitFramebuffer", "glFramebufferRenderbuffer", "glGetFramebufferAttachmentParameteriv"))


@command(ENUM, ENUM, ENUM, Output(INT), listed=False)
def glGetFramebufferAttachmentParameteriv(gl: Context, target: int, attachment: int, pname: int) -> np.ndarray:
    if attachment in _WINDOW_COLORS and not gl.driver.has.front_buffer:
        attachment = GL.GL_BACK
    attachment = attachment_order.in_driver(gl, target, attachment)
    value = gl.driver.ask("glGetFramebufferAttachmentParameteriv", target, attachment, pname)
    gl.driver.check()
    return np.array([value], np.int32)


@command(ENUM, ENUM, ENUM, UINT, listed=False)
def glFramebufferRenderbuffer(
    gl: Context, target: int, attachment: int, renderbuffertarget: int, renderbuffer: int
) -> None:
    gl.flush()
    attachment = attachment_order.in_driver(gl, target, attachment)
    gl.driver.glFramebufferRenderbuffer(target, attachment, renderbuffertarget, renderbuffer)
    gl.driver.check()


@command(*[INT] * 8, UINT, ENUM)
def glBlitFramebuffer(
    gl: Context,
    srcX0: int,
    srcY0: int,
    srcX1: int,
    srcY1: int,
    dstX0: int,
    dstY0: int,
    dstX1: int,
    dstY1: int,
    mask: int,
    filter: int,
) -> None:
    driver, source, destination = gl.driver, (srcX0, srcY0, srcX1, srcY1), (dstX0, dstY0, dstX1, dstY1)
    gl.flush()
    driver.glBlitFramebuffer(*source, *destination, mask, filter)
    is_within = not driver.has.converting_blits and (
        driver.integer(GL.GL_READ_FRAMEBUFFER_BINDING) == driver.integer(GL.GL_DRAW_FRAMEBUFFER_BINDING)
    )
    if driver.refused(*[GL.GL_INVALID_OPERATION] * is_within):
        readback.blit_within(gl.resources, source, destination, mask, filter)
