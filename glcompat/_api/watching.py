"""Ask the bindings to report passed-through calls, which costs each call something, only once that matters."""

from __future__ import annotations

from collections.abc import Callable

BUFFERS, VERTEX_ARRAYS, PROGRAMS = "buffers", "vertex arrays", "programs"
TEXTURE_BUFFERS = "texture buffers"

watchers: list[Callable[[str], None]] = []
"""One for each binding."""


def watch(objects: str) -> None:
    for watcher in watchers:
        watcher(objects)
