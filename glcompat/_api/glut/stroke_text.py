"""GLUT's stroke text and its metrics."""

from __future__ import annotations

from typing import Any

import numpy as np

from glcompat import GL
from glcompat._api.glut.fonts import Font, Shelf, c_string
from glcompat._api.recordings import play
from glcompat._api.shapes import cache
from glcompat._core.arguments import INT
from glcompat._geometry.shape import Block


class StrokeFont(Font):
    def __init__(self, data: dict[str, Any] | None = None) -> None:
        super().__init__()
        self._strips: dict[int, list[np.ndarray]] = {}
        if data is not None:
            self.height = float(np.float32(data["height"]))
            for code, glyph in enumerate(data["glyphs"]):
                if glyph is not None:
                    self.advances[code] = glyph[0]
                    self._strips[code] = [np.array(strip, np.float32).reshape(-1, 2) for strip in glyph[1]]

    def typeset(self, text: bytes) -> list[Block]:
        blocks = []
        for number, line in enumerate(text.split(b"\n")):
            pen = np.array([0, -number * self.height], np.float32)
            for code in filter(self._strips.__contains__, line):
                blocks += [Block(int(GL.GL_LINE_STRIP), strip + pen) for strip in self._strips[code]]
                pen[0] += self.advances[code]
        return blocks


_fonts = Shelf("stroke", StrokeFont)


def glutStrokeCharacter(font: Any, character: int) -> None:
    face, code = _fonts.find(font), INT(character)
    if code in face.advances:
        play(cache.get(StrokeFont.typeset, face, bytes((code,))))
        GL.glTranslatef(face.advances[code], 0, 0)


def glutStrokeString(font: Any, string: bytes) -> None:
    face, text = _fonts.find(font), c_string(string)
    play(cache.get(StrokeFont.typeset, face, text))
    GL.glTranslatef(face.line_length(text.rpartition(b"\n")[2]), -face.height * text.count(b"\n"), 0)


def glutStrokeWidth(font: Any, character: int) -> int:
    return int(_fonts.find(font).advances.get(INT(character), 0) + 0.5)


def glutStrokeLength(font: Any, string: Any) -> int:
    return int(_fonts.find(font).length(c_string(string)) + 0.5)


def glutStrokeHeight(font: Any) -> float:
    return float(_fonts.find(font).height)
