"""Random polygon stipple masks under random unpack state, and a scene that shows one."""

import numpy as np


def random_mask(rng):
    """The mask, and its unpack state as `oracle.polygon_stipple` takes it."""
    unpack = {
        "lsb_first": rng.random() < 0.5,
        "row_length": rng.choice([0, 0, 32, rng.randint(33, 90)]),
        "skip_rows": rng.choice([0, rng.randint(1, 5)]),
        "skip_pixels": rng.choice([0, rng.randint(1, 40)]),
        "alignment": rng.choice([1, 2, 4, 8]),
    }
    return np.frombuffer(rng.randbytes(640), np.uint8), unpack


def stippled_picture(GL, read, mask, unpack, viewport, source="memory"):
    """The pixels of a stippled rectangle that fills the viewport. `source` is "memory", "buffer" or "list"."""
    for name, value in unpack.items():
        GL.glPixelStorei(getattr(GL, f"GL_UNPACK_{name.upper()}"), value)
    GL.glPixelStorei(GL.GL_UNPACK_SWAP_BYTES, int(mask[0] & 1))
    if source == "memory":
        GL.glPolygonStipple(mask)
    elif source == "buffer":
        name = GL.glGenBuffers(1)
        GL.glBindBuffer(GL.GL_PIXEL_UNPACK_BUFFER, name)
        GL.glBufferData(GL.GL_PIXEL_UNPACK_BUFFER, mask.nbytes, mask, GL.GL_STATIC_DRAW)
        GL.glPolygonStipple(None)
        GL.glDeleteBuffers(1, [name])
    else:
        name = GL.glGenLists(1)
        GL.glNewList(name, GL.GL_COMPILE)
        GL.glPolygonStipple(mask)
        GL.glEndList()
        GL.glPixelStorei(GL.GL_UNPACK_LSB_FIRST, not unpack["lsb_first"])  # too late to matter
        GL.glCallList(name)
    GL.glViewport(*viewport)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    GL.glEnable(GL.GL_POLYGON_STIPPLE)
    GL.glRectf(-1, -1, 1, 1)
    return read()[..., 0] > 0
