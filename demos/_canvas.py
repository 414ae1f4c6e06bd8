"""Flat drawing for the demos' labels and panels, in pixels from the top left."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache

import numpy as np
from OpenGL.GL import *
from PIL import Image, ImageDraw, ImageFont

Colour = Sequence[float]


def rgb(code: int) -> Colour:
    return tuple(channel / 255 for channel in code.to_bytes(3, "big"))


BACKGROUND, PANEL, WELL, RULE, MUTED, INK = map(rgb, (0x0E131D, 0x171F2E, 0x0A0E16, 0x2B3750, 0x8D9CB8, 0xEAF0FA))
ACCENTS = CYAN, GREEN, AMBER, PINK, VIOLET = [*map(rgb, (0x4CC9F0, 0x6EE7A8, 0xFFC15E, 0xFF6B8B, 0xAB8FFF))]


def spectrum(place: float) -> Colour:
    """Runs through the accent colours as `place` goes from 0 to 1."""
    stops = np.linspace(0, 1, len(ACCENTS))
    return [np.interp(place, stops, channel) for channel in zip(*ACCENTS, strict=True)]


def flat_view(width: int, height: int) -> None:
    glViewport(0, 0, width, height)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glOrtho(0, width, height, 0, -1, 1)
    glMatrixMode(GL_MODELVIEW)
    glLoadIdentity()
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)


@contextmanager
def enabled(*capabilities: int) -> Iterator[None]:
    for capability in capabilities:
        glEnable(capability)
    yield
    for capability in capabilities:
        glDisable(capability)


@contextmanager
def pen(colour: Colour, width: float = 1, pattern: int = 0xFFFF, factor: int = 1, smooth: bool = False) -> Iterator:
    glColor3fv(colour)
    glLineWidth(width)
    glLineStipple(factor, pattern)
    with enabled(GL_LINE_STIPPLE, *([GL_LINE_SMOOTH, GL_BLEND] if smooth else [])):
        yield


@contextmanager
def masked(mask: np.ndarray) -> Iterator[None]:
    """Stipple polygons with 32 x 32 booleans, bottom row first."""
    glPolygonStipple(np.packbits(mask))
    with enabled(GL_POLYGON_STIPPLE):
        yield


def shape(mode: int, points: Iterable[Sequence[float]]) -> None:
    glBegin(mode)
    for point in points:
        glVertex(*point)
    glEnd()


def box(x: float, y: float, width: float, height: float, colour: Colour) -> None:
    glColor3fv(colour)
    glRectf(x, y, x + width, y + height)


def circle(x: float, y: float, radius: float, sides: int = 64) -> np.ndarray:
    angles = np.linspace(0, 2 * np.pi, sides, endpoint=False)
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])


class Font:
    """Pillow's built-in typeface at one size: printable ASCII in a texture of 16 x 8 square cells."""

    def __init__(self, size: int) -> None:
        face = ImageFont.load_default(size)
        self.cell = 1 << (size * 3 // 2).bit_length()
        self.advance = {chr(code): round(face.getlength(chr(code))) for code in range(32, 127)}
        self.advance[" "] = size // 3
        sheet = Image.new("L", (16 * self.cell, 8 * self.cell))
        for letter in self.advance:
            row, column = divmod(ord(letter), 16)
            ImageDraw.Draw(sheet).text((column * self.cell + 2, row * self.cell), letter, 255, face)
        self.texture = glGenTextures(1)
        glBindTexture(GL_TEXTURE_2D, self.texture)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_ALPHA, *sheet.size, 0, GL_ALPHA, GL_UNSIGNED_BYTE, sheet.tobytes())


font = cache(Font)


def text_width(words: str, size: int = 14) -> int:
    return sum(font(size).advance[letter] for letter in words)


def text(x: int, y: int, words: str, colour: Colour = INK, size: int = 14, align: float = 0) -> int:
    """Write with the top at `y`; `align` is 0 for left, 0.5 for centred, 1 for right. Returns where the text ends."""
    face = font(size)
    x -= round(align * text_width(words, size))
    glColor3fv(colour)
    glBindTexture(GL_TEXTURE_2D, face.texture)
    with enabled(GL_TEXTURE_2D, GL_BLEND):
        glBegin(GL_QUADS)
        for letter in words:
            row, column = divmod(ord(letter), 16)
            for right, down in (0, 0), (1, 0), (1, 1), (0, 1):
                glTexCoord2f((column + right) / 16, (row + down) / 8)
                glVertex2f(x - 2 + right * face.cell, y + down * face.cell)
            x += face.advance[letter]
        glEnd()
    return x


def heading(title: str, subtitle: str) -> None:
    end = text(24, 16, title, INK, 28)
    text(end + 18, 28, subtitle, MUTED, 15)


def panel(x: int, y: int, width: int, height: int, title: str, note: str = "") -> None:
    box(x, y, width, height, PANEL)
    text(x + 16, y + 12, title, INK, 16)
    text(x + width - 16, y + 15, note, MUTED, 13, align=1)


def key_help(x: int, y: int, keys: dict[str, str], cap: Colour = RULE, words: Colour = MUTED) -> None:
    for key, action in {**keys, "Esc": "quit"}.items():
        box(x, y, text_width(key, 13) + 14, 21, cap)
        x = text(x + 7, y + 2, key, INK, 13)
        x = text(x + 14, y + 2, action, words, 13) + 20
