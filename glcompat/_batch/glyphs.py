"""Small bitmaps. They are kept side by side in one texture, the atlas, so that a page of text is one draw."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np

from glcompat._batch.commands import Command, Rectangles
from glcompat._geometry import rectangles
from glcompat._geometry.mesh import Mesh
from glcompat._state.slots import Vector

ATLAS_SIDE = 1024
MOST_GLYPHS = 8192
"""In one batch."""
NUDGE = 1e-4
"""Keeps a position that should be whole, and came out a hair short, from slipping to the pixel before."""
_LARGEST_SIDE = 256
_FARTHEST = rectangles.FARTHEST - _LARGEST_SIDE
_UNZOOMED: dict[str, tuple] = {"glc_Zoom": (1.0, 1.0)}


class Glyph:
    """A bitmap: booleans with the bottom row first, its origin within them, and how far it moves the position."""

    __slots__ = ("__weakref__", "fits_atlas", "mask", "x_move", "x_origin", "y_move", "y_origin")

    def __init__(self, mask: np.ndarray, x_origin: float, y_origin: float, x_move: float, y_move: float) -> None:
        self.x_move, self.y_move = float(x_move), float(y_move)
        rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
        bottom, top, left, right = (rows[0], rows[-1] + 1, columns[0], columns[-1] + 1) if len(rows) else (0, 0, 0, 0)
        self.mask = mask[bottom:top, left:right] * np.uint8(255)
        """Without its blank margins."""
        self.x_origin, self.y_origin = float(x_origin - left), float(y_origin - bottom)
        self.fits_atlas = 0 < max(self.mask.shape) <= _LARGEST_SIDE


class Text:
    """A context's atlas, which is filled shelf by shelf, and the glyphs in its batch."""

    def __init__(self) -> None:
        self.numbers: dict[Glyph, int] = {}
        """Of the glyphs in the atlas."""
        self.queue: list[float] = []
        """For each glyph in turn: the raster position's x and y, and the glyph's number."""
        self.rasters: dict[int, tuple] = {}
        """The raster position's values, by the first glyph that has them."""
        self._table = np.empty((0, 3, 2))
        """By number: a glyph's place in the atlas, its size and its origin."""
        self._new: list[tuple[Glyph, int, int]] = []
        self._last: tuple[Any, ...] = ()
        """The last batch's queue, rasters and mesh."""
        self._x = self._y = self._top = 0

    @property
    def count(self) -> int:
        return len(self.queue) // 3

    def admit(self, glyph: Glyph) -> bool:
        """Give a glyph a place in the atlas, if there is room."""
        (height, width), number = glyph.mask.shape, len(self.numbers)
        x, y = (self._x, self._y) if self._x + width <= ATLAS_SIDE else (0, self._top)
        if y + height > ATLAS_SIDE or number == MOST_GLYPHS:
            return False
        self._x, self._y, self._top = x + width, y, max(self._top, y + height)
        if number == len(self._table):
            self._table = np.resize(self._table, (2 * number + 128, 3, 2))
        self.numbers[glyph], self._table[number] = number, ((x, y), (width, height), (glyph.x_origin, glyph.y_origin))
        self._new.append((glyph, x, y))
        return True

    def empty_atlas(self) -> None:
        """No glyph may be pending."""
        self.numbers.clear()
        self._new.clear()
        self._last = ()
        self._x = self._y = self._top = 0

    def finish(self, commands: list[Command], values: list[Vector]) -> list[Any]:
        """Make one mesh the subject of all commands that draw glyphs. Returns the glyphs new to the atlas."""
        if (self.queue, self.rasters) == self._last[:2]:
            self._last[2].static = True
        else:
            self._last = self.queue.copy(), self.rasters, self._mesh()
        subject = Rectangles(self._last[2], values, "MASK", 0, _UNZOOMED, {})
        end = self.count
        for at in reversed(range(len(commands))):
            place, state, text, kind, first, _, pose, _ = commands[at]
            if text is self:
                commands[at], end = (place, state, subject, kind, first, end, pose, False), first
        new, self._new, self.rasters = self._new, [], {}
        self.queue.clear()
        return new

    def _mesh(self) -> Mesh:
        if len(self.queue) == 3:
            x, y, number = self.queue
            (u, v), (width, height), (x_origin, y_origin) = self._table[int(number)].tolist()
            x, y = x - x_origin + NUDGE, y - y_origin + NUDGE
            if 0 <= x < _FARTHEST and 0 <= y < _FARTHEST:
                x, y = int(x), int(y)
                return rectangles.single([x, x + width], [y, y + height], (x - u, y - v), self.rasters[0])
        return self._mesh_of_many()

    @np.errstate(all="ignore")
    def _mesh_of_many(self) -> Mesh:
        queue = np.array(self.queue).reshape(-1, 3)
        places, sizes, origins = self._table[queue[:, 2].astype(np.intp)].transpose(1, 0, 2)
        corners = np.fmax(np.floor(queue[:, :2] - origins + NUDGE), -_LARGEST_SIDE)  # also drops NaN
        repeats = [end - first for first, end in itertools.pairwise([*self.rasters, len(queue)])]
        return rectangles.mesh(corners, corners + sizes, corners - places, list(self.rasters.values()), repeats)
