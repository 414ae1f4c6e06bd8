"""A labelled sheet of line patterns, line widths and polygon masks."""

import numpy as np
from _canvas import *
from _masks import MASKS
from _window import Demo, show
from OpenGL.GL import *

PATTERNS = [(0x5555, 1), (0x0101, 1), (0x0F0F, 1), (0x00FF, 1), (0x1C47, 1), (0x1C47, 3), (0x24FF, 2), (0x18FF, 4)]
WIDTHS = [1, 2, 3, 4, 6, 9, 14]
SMOOTH_WIDTHS = [0.5, 1, 1.5, 2.5, 4, 7.5, 12]


def patterns(x: int, y: int) -> None:
    panel(x, y, 568, 236, "Patterns", "glLineStipple(factor, pattern), bit 0 first")
    for index, (pattern, factor) in enumerate(PATTERNS):
        row, colour = y + 54 + 23 * index, spectrum(index / (len(PATTERNS) - 1))
        text(x + 16, row - 8, f"{factor}, 0x{pattern:04X}", MUTED, 13)
        for bit in range(16):
            box(x + 100 + 8 * bit, row - 4, 7, 9, colour if pattern >> bit & 1 else RULE)
        with pen(colour, 2, pattern, factor):
            shape(GL_LINES, [(x + 246.5, row + 0.5), (x + 552.5, row + 0.5)])


def widths(x: int, y: int, title: str, note: str, values: list[float], smooth: bool) -> None:
    panel(x, y, 276, 236, title, note)
    for index, width in enumerate(values):
        row = y + 57 + 25 * index
        text(x + 40, row - 5, f"{width:g}", MUTED, 13, align=1)
        with pen(spectrum(index / (len(values) - 1)), width, 0x18FF, 3, smooth):
            shape(GL_LINES, [(x + 54.5, row + 4.5), (x + 260.5, row - 6.5)])


def directions(x: int, y: int) -> None:
    panel(x, y, 276, 228, "Directions", "GL_LINES")
    inner, outer = (circle(x + 138, y + 130, radius, 36) for radius in (18, 86))
    for index, ends in enumerate(zip(inner, outer, strict=True)):
        with pen(spectrum(abs(index / 18 - 1)), 2, 0x3F3F):
            shape(GL_LINES, ends)


def strips(x: int, y: int) -> None:
    panel(x, y, 568, 228, "Curves", "the count runs on through a strip, however short its segments")
    places = np.linspace(0, 1, 500)
    colours = [spectrum(place) for place in places]

    def curve(xs: np.ndarray, ys: np.ndarray) -> None:
        glBegin(GL_LINE_STRIP)
        for colour, point in zip(colours, zip(xs, ys, strict=True), strict=True):
            glColor3fv(colour)
            glVertex2f(*point)
        glEnd()

    with pen(INK, 3, 0x0FFF, 1, smooth=True):
        curve(x + 106 + (6 + 80 * places) * np.cos(34 * places), y + 130 + (6 + 80 * places) * np.sin(34 * places))
    envelope = 78 * np.exp(-2.1 * places)
    with pen(INK, 1.5, 0x3333, 1, smooth=True):
        for side in -1, 1:
            curve(x + 218 + 334 * places, y + 130 + side * envelope)
    with pen(INK, 3, 0x33FF, 2, smooth=True):
        curve(x + 218 + 334 * places, y + 130 - envelope * np.sin(28 * places))


def hidden_edges(x: int, y: int) -> None:
    panel(x, y, 276, 228, "Hidden edges", "glPolygonMode")
    rim = circle(0, 0, 76, 6)
    glPushMatrix()
    glTranslatef(x + 138, y + 130, 0)
    glScalef(1, 1, 0.005)
    glRotatef(62, 1, 0, 0)
    glRotatef(14, 0, 0, 1)
    top, bottom = ([(*corner, z) for corner in rim] for z in (52, -52))
    sides = [[bottom[i - 1], bottom[i], top[i], top[i - 1]] for i in range(6)]
    with enabled(GL_CULL_FACE):
        glCullFace(GL_FRONT)
        glColor3fv(VIOLET)
        with masked(MASKS["crosshatch"]):
            shape(GL_POLYGON, top)
        glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
        for culled, style in (GL_BACK, pen(MUTED, 1, 0x0F0F)), (GL_FRONT, pen(CYAN, 2.5, smooth=True)):
            glCullFace(culled)
            with style:
                for face in [top, bottom[::-1], *sides]:
                    shape(GL_POLYGON, face)
        glPolygonMode(GL_FRONT_AND_BACK, GL_FILL)
    glPopMatrix()


def masks(x: int, y: int) -> None:
    panel(x, y, 1152, 170, "Masks", "glPolygonStipple: 32 x 32 bits, fixed to the window")
    for index, (name, mask) in enumerate(MASKS.items()):
        left = x + 16 + 142 * index
        with masked(mask):
            box(left, y + 44, 126, 94, spectrum(index / (len(MASKS) - 1)))
        text(left + 63, y + 144, name, MUTED, 13, align=0.5)


class Gallery(Demo):
    name = "glcompat gallery"
    size = (1200, 756)

    def draw(self) -> None:
        flat_view(*self.size)
        heading("glcompat", "line stipple, line width and polygon stipple on OpenGL 3.3 core and ES 3.0")
        patterns(24, 66)
        widths(608, 66, "Widths", "glLineWidth", WIDTHS, smooth=False)
        widths(900, 66, "Antialiased", "GL_LINE_SMOOTH", SMOOTH_WIDTHS, smooth=True)
        directions(24, 318)
        strips(316, 318)
        hidden_edges(900, 318)
        masks(24, 562)


if __name__ == "__main__":
    show(Gallery())
