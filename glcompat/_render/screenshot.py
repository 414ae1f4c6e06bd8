"""Read a window's picture, whatever the program has bound."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from glcompat._driver.functions import Driver, pointer
from glcompat._render.guest import Guest

_PLAIN_PACK = {GL.GL_PACK_ROW_LENGTH: 0, GL.GL_PACK_SKIP_ROWS: 0, GL.GL_PACK_SKIP_PIXELS: 0, GL.GL_PACK_ALIGNMENT: 1}


def read_window(driver: Driver, width: int, height: int) -> np.ndarray:
    """(height, width, 4) uint8, top row first."""
    pixels = np.empty((height, width, 4), np.uint8)
    with Guest(driver) as guest:
        guest.change(GL.GL_READ_FRAMEBUFFER_BINDING, 0, driver.glBindFramebuffer, GL.GL_READ_FRAMEBUFFER)
        guest.bind_buffer(GL.GL_PIXEL_PACK_BUFFER, 0)
        for name, value in _PLAIN_PACK.items():
            guest.change(name, value, driver.glPixelStorei, name)
        driver.glReadPixels(0, 0, width, height, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, pointer(pixels))
    return pixels[::-1].copy()
