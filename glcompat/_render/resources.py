"""The driver objects that a context's drawing owns."""

from __future__ import annotations

import weakref
from functools import cached_property
from typing import Any

from OpenGL import GL

from glcompat._driver.functions import Driver
from glcompat._driver.guest import Guest
from glcompat._geometry.mesh import Mesh
from glcompat._render import images, lines
from glcompat._render.shaders import Shaders
from glcompat._render.storage import Storage
from glcompat._state.parts import Parts

Objects = list[tuple[str, int]]
"""Each as the plural in glGen's name, and the object's own name."""

_MOST_IDLE_STORAGES = 16


class Resources:
    def __init__(self, driver: Driver, garbage: Objects) -> None:
        self.driver = driver
        self.garbage = garbage
        """Shared objects, for whichever context of the share group draws next to delete."""
        self.objects: Objects = []
        """Further objects to delete with the context."""
        self.parts = Parts()
        self.shaders = Shaders(driver)
        self.atlas = 0
        self.visits = 0
        self._passing: list[Storage] = []
        self._passing_in_use = 0
        self._resident: weakref.WeakKeyDictionary[Mesh, Storage] = weakref.WeakKeyDictionary()
        self.orphans: list[Storage] = []
        """Those to delete."""

    @cached_property
    def bare_vertex_array(self) -> int:
        """For shaders that fetch their own vertices. Its indices make quads."""
        driver, indices = self.driver, lines.quad_indices().tobytes()
        layout, buffer = driver.create("VertexArrays"), driver.create("Buffers")
        self.objects += [("VertexArrays", layout), ("Buffers", buffer)]
        with Guest(driver) as guest:
            guest.bind_vertex_array(layout)
            driver.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, buffer)
            driver.glBufferData(GL.GL_ELEMENT_ARRAY_BUFFER, len(indices), indices, GL.GL_STATIC_DRAW)
            if driver.is_compatibility:  # where some drivers draw nothing without attribute 0
                guest.bind_buffer(GL.GL_ARRAY_BUFFER, buffer)
                driver.glVertexAttribPointer(0, 1, GL.GL_FLOAT, False, 0, None)
                driver.glVertexAttribDivisor(0, 1)
                driver.glEnableVertexAttribArray(0)
        return layout

    def add_glyphs(self, guest: Guest, glyphs: list[Any]) -> None:
        if self.atlas and glyphs[0][1:] == (0, 0):  # it has been emptied, and earlier draws may yet read it
            self.garbage.append(("Textures", self.atlas))
            self.atlas = 0
        self.atlas = images.add_glyphs(guest, self.atlas, glyphs)

    def passing(self, number: int) -> Storage:
        """The storage for a batch's nth mesh that is drawn only once."""
        self._passing_in_use = number + 1
        if number == len(self._passing):
            self._passing.append(Storage(self.driver, static=False))
        elif self._passing[number].is_cluttered:
            self.orphans.append(self._passing[number])
            self._passing[number] = Storage(self.driver, static=False)
        return self._passing[number]

    def resident(self, mesh: Mesh) -> Storage:
        storage = self._resident.get(mesh)
        if storage is None:
            storage = self._resident[mesh] = Storage(self.driver, static=True)
            # A mesh can die at any moment, with any context current.
            weakref.finalize(mesh, self.orphans.append, storage).atexit = False
        return storage

    def collect_garbage(self) -> None:
        """Call between batches."""
        if len(self._passing) > self._passing_in_use + _MOST_IDLE_STORAGES:
            self.orphans.append(self._passing.pop())  # one at a time, as a frame's next batch may want them again
        self._passing_in_use = 0
        while self.orphans:
            for kind, name in self.orphans.pop().objects:
                self.driver.delete(kind, name)
        while self.garbage:
            self.driver.delete(*self.garbage.pop())
        self.shaders.trim()

    def close(self) -> None:
        """The context is going. What it shared outlives it, so leave that for another member to delete."""
        objects = self.objects + [("Programs", program.name) for program in self.shaders.programs.values()]
        objects += [("Textures", self.atlas)] if self.atlas else []
        for storage in (*self._passing, *self._resident.values(), *self.orphans):
            objects += storage.objects
        self.garbage += [(kind, name) for kind, name in objects if kind in ("Programs", "Buffers", "Textures")]
