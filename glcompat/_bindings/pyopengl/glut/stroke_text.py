"""GLUT's stroke text and its metrics."""

from __future__ import annotations

from typing import Any

import numpy as np
from OpenGL import GLUT

from glcompat._api.kinds import INT
from glcompat._api.shapes import cache, send_and_move
from glcompat._bindings.pyopengl import gl as GL
from glcompat._bindings.pyopengl.arguments import anything, to_int
from glcompat._bindings.pyopengl.glut.fonts import Font, Shelf, c_string
from glcompat._bindings.pyopengl.shapes import shape_command
from glcompat._context.context import Context
from glcompat._geometry.stream import encode
from glcompat._state.slots import POSITION

_NO_RECORDS = np.empty((0, 5), np.float32)


class StrokeFont(Font):
    def __init__(self, data: dict[str, Any] | None = None) -> None:
        super().__init__()
        self._strips: dict[int, list[np.ndarray]] = {}
        self._glyphs: dict[int, np.ndarray] = {}
        if data is not None:
            self.height = float(np.float32(data["height"]))
            for code, glyph in enumerate(data["glyphs"]):
                if glyph is not None:
                    self.advances[code] = glyph[0]
                    self._strips[code] = [np.array(strip, np.float32).reshape(-1, 2) for strip in glyph[1]]

    def typeset(self, text: bytes) -> bytes:
        """The records of its strips."""
        glyphs, pens = [_NO_RECORDS], [(0.0, 0.0)]
        for number, line in enumerate(text.split(b"\n")):
            codes = [code for code in line if code in self._strips]
            starts = np.cumsum([0.0, *[self.advances[code] for code in codes]], dtype=np.float32)[:-1].tolist()
            glyphs += map(self._records, codes)
            pens += [(x, -number * self.height) for x in starts]
        records = np.concatenate(glyphs)
        records[:, 1:3] += np.array(pens, np.float32).repeat([*map(len, glyphs)], axis=0)
        return records.tobytes()

    def _records(self, code: int) -> np.ndarray:
        if code not in self._glyphs:
            strips = [encode(GL.GL_LINE_STRIP, {POSITION: strip}) for strip in self._strips[code]]
            self._glyphs[code] = np.frombuffer(b"".join(strips), np.float32).reshape(-1, 5)
        return self._glyphs[code]


_fonts = Shelf("stroke", StrokeFont)


def _character(gl: Context, font: Any, character: int) -> tuple:
    face = _fonts.find(font)
    text = bytes((character,)) if character in face.advances else b""
    return cache.get(StrokeFont.typeset, face, text), face.advances.get(character, 0.0), 0.0


def _string(gl: Context, font: Any, string: bytes) -> tuple:
    face = _fonts.find(font)
    x_move, y_move = face.line_length(string.rpartition(b"\n")[2]), -face.height * string.count(b"\n")
    return cache.get(StrokeFont.typeset, face, string), x_move, y_move


glutStrokeCharacter = shape_command(GLUT, "glutStrokeCharacter", send_and_move, _character, anything, INT)
glutStrokeString = shape_command(GLUT, "glutStrokeString", send_and_move, _string, anything, c_string)


def glutStrokeWidth(font: Any, character: int) -> int:
    return int(_fonts.find(font).advances.get(to_int(character), 0) + 0.5)


def glutStrokeLength(font: Any, string: Any) -> int:
    return int(_fonts.find(font).length(c_string(string)) + 0.5)


def glutStrokeHeight(font: Any) -> float:
    return float(_fonts.find(font).height)
