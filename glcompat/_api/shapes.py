"""What GLU's and GLUT's shapes share: their declaration, and a cache of their geometry."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Callable
from typing import Any

from glcompat._core import current
from glcompat._core.arguments import Converter
from glcompat._core.commands import entry_point
from glcompat._core.context import Context
from glcompat._core.recording import Recording
from glcompat._geometry.shape import Block
from glcompat._state.slots import COLOR, NORMAL, TEXCOORD

MOST_SHAPES = 4096
MOST_VERTICES = 1_000_000

Builder = Callable[..., list[Block]]


class ShapeCache:
    """The shapes drawn most recently. The latest is kept whatever its size."""

    def __init__(self) -> None:
        self._entries: OrderedDict[tuple, tuple[Recording, int]] = OrderedDict()
        self._lock = threading.Lock()
        self.vertices = 0

    def __len__(self) -> int:
        return len(self._entries)

    def get(self, build: Builder, *arguments: Any) -> Recording:
        key = build, arguments
        try:
            self._entries.move_to_end(key)
            return self._entries[key][0]
        except KeyError:
            pass
        blocks = build(*arguments)
        entry = Recording.of(blocks) if blocks else Recording(), sum(len(block.positions) for block in blocks)
        with self._lock:
            if self._entries.setdefault(key, entry) is entry:
                self.vertices += entry[1]
            while len(self) > MOST_SHAPES or (self.vertices > MOST_VERTICES and len(self) > 1):
                self.vertices -= self._entries.popitem(last=False)[1][1]
        return entry[0]


cache = ShapeCache()


def play(gl: Context, recording: Recording) -> None:
    recording.play(gl)
    gl.raise_queued()


def play_like_arrays(gl: Context, recording: Recording, changed: tuple[int, ...] = (NORMAL, TEXCOORD, COLOR)) -> None:
    """Draw, and leave the current values as they were. `changed` are the slots that the recording may set."""
    values = gl.values()
    before = [(slot, values[slot]) for slot in changed]
    recording.play(gl)
    for slot, value in before:
        gl.put_value(slot, value)
    gl.raise_queued()


def shape_command(
    library: Any, name: str, body: Callable[..., None], find: Callable[..., tuple], *kinds: Converter
) -> Callable[..., None]:
    """Stand in for a function of `library`. `find(gl, *arguments)` gives the arguments of `body`."""
    current.natives.setdefault(name, getattr(library, name))
    return entry_point(name, body, *kinds, capture=find)
