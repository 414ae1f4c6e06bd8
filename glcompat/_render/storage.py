"""Driver objects that hold a mesh's arrays. An upload never overwrites memory that an earlier draw may yet read."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Hashable
from ctypes import c_void_p
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._driver.functions import Driver, readable
from glcompat._driver.guest import Guest
from glcompat._errors import Unsupported

TABLE_WIDTH_BITS = 11
"""2048 is the least GL_MAX_TEXTURE_SIZE that ES 3.0 allows."""
_TABLE_WIDTH = 1 << TABLE_WIDTH_BITS
_MOST_LAYOUTS = 32

_TABLE_FORMATS = {
    ("f", 4): (GL.GL_RGBA32F, GL.GL_RGBA, GL.GL_FLOAT),
    ("i", 4): (GL.GL_RGBA32I, GL.GL_RGBA_INTEGER, GL.GL_INT),
    ("i", 2): (GL.GL_RG32I, GL.GL_RG_INTEGER, GL.GL_INT),
}


def new_texture(guest: Guest, unit: int) -> int:
    """A 2D texture fit for texelFetch, left bound on `unit`, which is left active."""
    name = guest.driver.create("Textures")
    guest.bind_texture(unit, name)
    guest.activate(unit)
    for parameter in (GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_MAG_FILTER):
        guest.driver.glTexParameteri(GL.GL_TEXTURE_2D, parameter, GL.GL_NEAREST)
    return name


class Storage:
    """The objects for one static mesh, or those that passing meshes take turns in. Each has a role as its key."""

    def __init__(self, driver: Driver, static: bool) -> None:
        self._driver = driver
        self._usage = GL.GL_STATIC_DRAW if static else GL.GL_STREAM_DRAW
        self._names: dict[tuple[str, Hashable], int] = {}
        self._contents: dict[tuple[str, Hashable], Callable[[], Any]] = {}
        """The array that each object holds, weakly."""

    @property
    def objects(self) -> list[tuple[str, int]]:
        return [(kind, name) for (kind, _), name in self._names.items()]

    @property
    def is_cluttered(self) -> bool:
        return len(self._names) > _MOST_LAYOUTS

    def _holds(self, key: tuple[str, Hashable], array: np.ndarray) -> bool:
        held = self._contents.get(key)
        return held is not None and held() is array

    def _buffer(self, role: str) -> int:
        key = "Buffers", role
        if key not in self._names:
            self._names[key] = self._driver.create("Buffers")
        return self._names[key]

    def _fill(self, target: int, role: str, array: np.ndarray) -> None:
        # Respecifying lets the driver hand over fresh memory rather than wait for the last draw.
        self._driver.glBufferData(target, array.nbytes, readable(array), self._usage)
        self._contents["Buffers", role] = weakref.ref(array)

    def vertex_array(
        self, guest: Guest, role: str, indices: np.ndarray, vertices: np.ndarray, columns: tuple[int, ...]
    ) -> int:
        """A vertex array object with these indices, and a vec4 attribute for each of these columns of `vertices`."""
        driver, key = self._driver, ("VertexArrays", (role, vertices.shape[1], columns))
        if not self._holds(("Buffers", "vertices"), vertices):
            guest.bind_buffer(GL.GL_ARRAY_BUFFER, self._buffer("vertices"))
            self._fill(GL.GL_ARRAY_BUFFER, "vertices", vertices)
        if key not in self._names:
            if len(columns) > 16:
                raise Unsupported(
                    f"a draw with {len(columns)} varying attributes is beyond the 16 that drivers promise"
                )
            self._names[key] = driver.create("VertexArrays")
            guest.bind_vertex_array(self._names[key])
            guest.bind_buffer(GL.GL_ARRAY_BUFFER, self._buffer("vertices"))
            driver.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, self._buffer(role))
            stride = 16 * vertices.shape[1]
            for location, column in enumerate(columns):
                driver.glVertexAttribPointer(location, 4, GL.GL_FLOAT, False, stride, c_void_p(16 * column))
                driver.glEnableVertexAttribArray(location)
        if not self._holds(("Buffers", role), indices):
            guest.bind_vertex_array(self._names[key])
            self._fill(GL.GL_ELEMENT_ARRAY_BUFFER, role, indices)
        return self._names[key]

    def table(self, guest: Guest, role: Hashable, unit: int, array: np.ndarray) -> int:
        """A texture that holds `array`, whose last axis is a texel; see tables.glsl.

        New contents get a new texture: a tiled GPU would finish the last draw before it let us write to the old one.
        """
        key = "Textures", role
        if not self._holds(key, array):
            old, self._names[key] = self._names.get(key), _new_table(guest, unit, array)
            self._contents[key] = weakref.ref(array)
            if old is not None:
                self._driver.delete("Textures", old)
        return self._names[key]


def _new_table(guest: Guest, unit: int, array: np.ndarray) -> int:
    driver, target = guest.driver, GL.GL_TEXTURE_2D
    internal, layout, kind = _TABLE_FORMATS[array.dtype.kind, array.shape[-1]]
    texels = array.size // array.shape[-1]
    rows, rest = divmod(texels, _TABLE_WIDTH)
    if rows >= _TABLE_WIDTH and texels > (most := _TABLE_WIDTH * driver.integer(GL.GL_MAX_TEXTURE_SIZE)):
        raise Unsupported(f"lines with {texels} vertex values are beyond this driver's {most}")
    name = new_texture(guest, unit)
    guest.unpack_plainly()
    width, height = (_TABLE_WIDTH, rows + bool(rest)) if rows else (1 << (rest - 1).bit_length(), 1)
    driver.glTexImage2D(target, 0, internal, width, height, 0, layout, kind, None)
    if rows:
        driver.glTexSubImage2D(target, 0, 0, 0, _TABLE_WIDTH, rows, layout, kind, readable(array))
        array = array.reshape(texels, -1)[-rest:]
    if rest:
        driver.glTexSubImage2D(target, 0, 0, rows, rest, 1, layout, kind, readable(array))
    return name
