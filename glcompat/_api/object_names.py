"""Names of buffers, framebuffers, renderbuffers and queries that the program made up, or used again after deleting.

A core driver takes only names that it has generated, and any driver may have given the same one to glcompat. Such a
name becomes an alias for a new object. In a hidden window, framebuffer 0 is an alias too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from OpenGL import GL

from glcompat._api.queries import COMPUTED
from glcompat._context.context import Context
from glcompat._driver import settings

ALIASED: set[str] = set()
"""The kinds that have had an alias in any context. Most programs never need one."""


class _Aliases(dict[str, dict[int, int]]):
    """For each kind, from the program's name to the driver's."""

    def __missing__(self, kind: str) -> dict[int, int]:
        return self.setdefault(kind, {})


class Objects(NamedTuple):
    plural: str
    """As in glGenBuffers."""
    singular: str
    are_shared: bool

    def aliases(self, gl: Context) -> dict[int, int]:
        return (gl.shared.parts if self.are_shared else gl.parts)[_Aliases][self.plural]

    def in_driver(self, gl: Context, name: int) -> int | None:
        """None if that object is glcompat's, and so means nothing to the program."""
        return self.aliases(gl).get(name, None if name in gl.driver.own_names[self.plural] else name)

    def in_program(self, gl: Context, name: int) -> int:
        aliases = self.aliases(gl) if ALIASED else None
        return next((alias for alias, real in aliases.items() if real == name), name) if aliases else name

    def exists(self, gl: Context, name: int) -> bool:
        return bool(getattr(gl.driver, f"glIs{self.singular}")(name))

    def add_alias(self, gl: Context, name: int) -> int:
        ALIASED.add(self.plural)
        real = self.aliases(gl)[name] = gl.driver.create(self.plural)
        return real

    def generate(self, gl: Context, count: int) -> np.ndarray:
        """New names, none of which is in use as an alias."""
        names: list[int] = []
        while len(names) < count:
            if (name := gl.driver.ask(f"glGen{self.plural}", 1)) not in self.aliases(gl):
                names.append(name)
        return np.array(names, np.uint32)

    def release(self, gl: Context, names: Iterable[int]) -> list[int]:
        """The program is deleting these. Gives those that the driver should."""
        doomed, aliases = [], self.aliases(gl)
        for name in names:
            if real := name and self.in_driver(gl, name):
                doomed.append(real)
                aliases.pop(name, None)
        for prepare in BEFORE_DELETION[self]:
            prepare(gl, doomed)
        if self is FRAMEBUFFERS and 0 in aliases:  # the driver would fall back on a window that has no pixels
            for binding in (settings.DRAW_FRAMEBUFFER, settings.READ_FRAMEBUFFER):
                if binding.read(gl.driver) in doomed:
                    gl.flush()
                    binding.send(gl.driver, aliases[0])
        gl.driver.own_names[self.plural].difference_update(doomed)
        return doomed


BUFFERS, RENDERBUFFERS = Objects("Buffers", "Buffer", True), Objects("Renderbuffers", "Renderbuffer", True)
FRAMEBUFFERS, QUERIES = Objects("Framebuffers", "Framebuffer", False), Objects("Queries", "Query", False)
ALL = (BUFFERS, FRAMEBUFFERS, QUERIES, RENDERBUFFERS)
BEFORE_DELETION: dict[Objects, list[Callable[[Context, list[int]], None]]] = {objects: [] for objects in ALL}
"""Each subject adds its own, which get the driver's names."""
# The kind of object, and the place of its name among the arguments.
BINDERS = {
    "glBindBuffer": (BUFFERS, 1),
    "glBindBufferBase": (BUFFERS, 2),
    "glBindBufferRange": (BUFFERS, 2),
    "glBindFramebuffer": (FRAMEBUFFERS, 1),
    "glBindRenderbuffer": (RENDERBUFFERS, 1),
    "glBeginQuery": (QUERIES, 1),
}
USERS = {
    **{f"glIs{objects.singular}": (objects, 0) for objects in ALL},
    **{f"glGetQueryObject{suffix}v": (QUERIES, 0) for suffix in ("i", "ui", "i64", "ui64")},
    "glBeginConditionalRender": (QUERIES, 0),
    "glFramebufferRenderbuffer": (RENDERBUFFERS, 3),
    "glTexBuffer": (BUFFERS, 2),
    "glTexBufferRange": (BUFFERS, 2),
}
NO_OBJECT = 0x7FFFFFFF


def _declare_binding(objects: Objects, pname: int) -> None:
    COMPUTED[pname] = lambda gl: objects.in_program(gl, gl.driver.integer(pname))


for _target in ("ARRAY", "ELEMENT_ARRAY", "PIXEL_PACK", "PIXEL_UNPACK", "UNIFORM", "TRANSFORM_FEEDBACK"):
    _declare_binding(BUFFERS, getattr(GL, f"GL_{_target}_BUFFER_BINDING"))
_declare_binding(FRAMEBUFFERS, GL.GL_DRAW_FRAMEBUFFER_BINDING)
_declare_binding(FRAMEBUFFERS, GL.GL_READ_FRAMEBUFFER_BINDING)
_declare_binding(RENDERBUFFERS, GL.GL_RENDERBUFFER_BINDING)
