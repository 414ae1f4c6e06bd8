"""Read a window's picture, whatever the program has bound."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from glcompat._driver.functions import Driver, pointer
from glcompat._render.guest import Guest


def read_window(driver: Driver, width: int, height: int) -> np.ndarray:
    """(height, width, 4) uint8, top row first."""
    pixels = np.empty((height, width, 4), np.uint8)
    with Guest(driver) as guest:
        guest.change(GL.GL_READ_FRAMEBUFFER_BINDING, 0, driver.glBindFramebuffer, GL.GL_READ_FRAMEBUFFER)
        guest.pack_plainly()
        guest.change(GL.GL_DRAW_FRAMEBUFFER_BINDING, 0, driver.glBindFramebuffer, GL.GL_DRAW_FRAMEBUFFER)
        temporaries = _resolve(guest, width, height) if driver.integer(GL.GL_SAMPLE_BUFFERS) else []
        driver.glReadPixels(0, 0, width, height, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, pointer(pixels))
    for kind, name in temporaries:
        driver.delete(kind, name)
    return pixels[::-1].copy()


def _resolve(guest: Guest, width: int, height: int) -> list[tuple[str, int]]:
    """Average the samples into a framebuffer bound for reading. Mesa's own glReadPixels takes only the first."""
    driver = guest.driver
    framebuffer, storage = driver.create("Framebuffers"), driver.create("Renderbuffers")
    guest.change(GL.GL_RENDERBUFFER_BINDING, storage, driver.glBindRenderbuffer, GL.GL_RENDERBUFFER)
    driver.glRenderbufferStorage(GL.GL_RENDERBUFFER, GL.GL_RGBA8, width, height)
    guest.change(GL.GL_DRAW_FRAMEBUFFER_BINDING, framebuffer, driver.glBindFramebuffer, GL.GL_DRAW_FRAMEBUFFER)
    driver.glFramebufferRenderbuffer(GL.GL_DRAW_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0, GL.GL_RENDERBUFFER, storage)
    guest.switch({GL.GL_SCISSOR_TEST: False, GL.GL_RASTERIZER_DISCARD: False})
    driver.glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
    guest.change(GL.GL_READ_FRAMEBUFFER_BINDING, framebuffer, driver.glBindFramebuffer, GL.GL_READ_FRAMEBUFFER)
    return [("Framebuffers", framebuffer), ("Renderbuffers", storage)]
