"""A stipple lab: edit a line pattern and a polygon mask, and see the GPU's pixels beside the oracle's."""

from collections.abc import Callable
from itertools import cycle

import glfw
import numpy as np
from _canvas import *
from _masks import MASKS
from _specimen import CELL, LENS, STAGE, Specimen, magnify
from _window import Demo, show
from OpenGL.GL import *

# The controls, as (left, top, width, height).
BITS = (40, 110, 256, 24)
FACTOR = (40, 184, 256, 20)
WIDTH = (40, 234, 256, 20)
SMOOTH = (40, 270, 256, 20)
MASK = (40, 372, 256, 256)
MOST_FACTOR, MOST_WIDTH = 16, 16


def within(area: tuple[int, int, int, int], x: int, y: int) -> bool:
    return 0 <= x - area[0] < area[2] and 0 <= y - area[1] < area[3]


def slider(area: tuple[int, int, int, int], label: str, value: float, most: float) -> None:
    x, y, width, _ = area
    text(x, y - 20, label, MUTED)
    text(x + width, y - 20, f"{value:g}", INK, align=1)
    filled = round(width * value / most)
    box(x, y + 8, width, 4, RULE)
    box(x, y + 8, filled, 4, AMBER)
    box(x + filled - 4, y + 2, 6, 16, INK)


class Lab(Demo):
    name = "glcompat stipple lab"

    def __init__(self) -> None:
        self.masks = cycle(reversed(MASKS.values()))
        self.specimen = Specimen(next(self.masks).copy())
        self.lens = (124, 381)  # its centre, in pixels from the stage's top left
        self.tool: Callable[[int, int], None] | None = None
        self.differing = 0

    def status(self) -> str:
        line = self.specimen
        settings = f"0x{line.pattern:04X}, factor {line.factor}, width {line.width:g}"
        return f"{settings}, {'smooth' if line.smooth else 'aliased'}, {self.differing} pixels differ"

    def set_factor(self, factor: float) -> None:
        self.specimen.factor = int(np.clip(round(factor), 1, MOST_FACTOR))

    def set_width(self, width: float) -> None:
        self.specimen.width = float(np.clip(round(2 * width) / 2, 0.5, MOST_WIDTH))

    def key(self, key: int) -> None:
        self.set_factor(self.specimen.factor + (key == glfw.KEY_RIGHT) - (key == glfw.KEY_LEFT))
        self.set_width(self.specimen.width + ((key == glfw.KEY_UP) - (key == glfw.KEY_DOWN)) / 2)
        self.specimen.smooth ^= key == glfw.KEY_S
        if key == glfw.KEY_M:
            self.specimen.mask = next(self.masks).copy()
        elif key == glfw.KEY_C:
            self.specimen.mask[:] = False

    def press(self, x: int, y: int) -> None:
        self.specimen.smooth ^= within(SMOOTH, x, y)
        if within(BITS, x, y):
            self.specimen.pattern ^= 1 << (x - BITS[0]) // 16
        self.tool = self.tool_at(x, y)
        self.drag(x, y, 0, 0)

    def drag(self, x: int, y: int, dx: int, dy: int) -> None:
        if self.tool:
            self.tool(x, y)

    def tool_at(self, x: int, y: int) -> Callable[[int, int], None] | None:
        """What moving the pointer does after a press here."""
        if within(FACTOR, x, y):
            return lambda x, y: self.set_factor((x - FACTOR[0]) / FACTOR[2] * MOST_FACTOR)
        if within(WIDTH, x, y):
            return lambda x, y: self.set_width((x - WIDTH[0]) / WIDTH[2] * MOST_WIDTH)
        if within(MASK, x, y):
            return self.brush(x, y)
        if within(STAGE, x, y):
            distances = np.hypot(*(self.specimen.ends + STAGE[:2] - (x, y)).T)
            return lambda x, y: self.point_at(x, y, distances.argmin() if distances.min() < 16 else None)
        return None

    def brush(self, *start: int) -> Callable[[int, int], None]:
        """Paints the opposite of the cell that it starts on, and leaves no gaps when the pointer jumps."""
        cells = self.specimen.mask[::-1].T  # indexed as the screen is
        paint = not cells[(start[0] - MASK[0]) // 8, (start[1] - MASK[1]) // 8]

        def stroke(*end: int) -> None:
            nonlocal start
            for x, y in np.linspace(start, end, 256).astype(int):
                if within(MASK, x, y):
                    cells[(x - MASK[0]) // 8, (y - MASK[1]) // 8] = paint
            start = end

        return stroke

    def point_at(self, x: int, y: int, end: int | None) -> None:
        """Move the magnifier, and with it the end of the line that is being dragged."""
        self.lens = tuple(np.clip(np.subtract((x, y), STAGE[:2]), 12, np.subtract(STAGE[2:], 13)))
        if end is not None:
            self.specimen.ends[end] = np.add(self.lens, 0.5)

    def draw(self) -> None:
        drawn = self.specimen.draw(self.size[1])
        flat_view(*self.size)
        heading("Stipple lab", "what the GPU draws, checked against the rules in exact arithmetic")
        self.draw_controls()
        self.draw_magnifiers(drawn)
        for x, y in self.specimen.ends + STAGE[:2]:
            with pen(INK, 1.5, smooth=True):
                shape(GL_LINE_LOOP, circle(x, y, 13))
        keys = {"Drag": "ends, magnifier, mask", "Left Right": "factor", "Up Down": "width", "S": "smooth"}
        key_help(24, 682, {**keys, "M": "next mask", "C": "clear mask"})

    def draw_controls(self) -> None:
        line = self.specimen
        panel(24, 66, 288, 244, "Line pattern", f"0x{line.pattern:04X}")
        for bit in range(16):
            box(BITS[0] + 16 * bit, BITS[1], 14, BITS[3], AMBER if line.pattern >> bit & 1 else RULE)
            text(BITS[0] + 16 * bit + 7, BITS[1] + 28, str(bit), MUTED, 10, align=0.5)
        slider(FACTOR, "factor", line.factor, MOST_FACTOR)
        slider(WIDTH, "width", line.width, MOST_WIDTH)
        text(*SMOOTH[:2], "GL_LINE_SMOOTH", MUTED)
        box(260, SMOOTH[1], 36, 18, AMBER if line.smooth else RULE)
        box(262 + 18 * line.smooth, SMOOTH[1] + 2, 14, 14, INK)
        panel(24, 326, 288, 340, "Polygon mask", "32 x 32")
        magnify(*MASK[:2], np.where(line.mask[::-1, :, None], VIOLET, RULE), 8)
        text(40, 638, f"{line.mask.sum()} of 1024 bits set", MUTED, 13)

    def draw_magnifiers(self, drawn: np.ndarray) -> None:
        expected, counters = self.specimen.expected(self.size[1])
        red, green, blue = np.moveaxis(abs(drawn - expected) > (2 if self.specimen.smooth else 0), 2, 0)
        differs = red | green | blue
        self.differing = differs.sum()
        left, top = np.subtract(self.lens, np.floor_divide(LENS, 2))
        seen = np.s_[top : top + LENS[1], left : left + LENS[0]]
        panel(872, 66, 304, 260, "GPU", "glReadPixels")
        magnify(888, 106, drawn[seen] / 255, CELL)
        for row, column in np.argwhere(differs[seen]):
            box(888 + CELL * column + 4, 106 + CELL * row + 4, CELL - 9, CELL - 9, PINK)
        panel(872, 338, 304, 260, "Oracle", "area covered" if self.specimen.smooth else "with the stipple counter")
        magnify(888, 378, expected[seen] / 255, CELL)
        for row, column in np.ndindex(LENS[::-1]):
            if fragment := counters.get((left + column, top + row)):
                colour = WELL if fragment.lit else AMBER
                text(888 + CELL * column + 8, 378 + CELL * row + 2, str(fragment.counter), colour, 9, align=0.5)
        box(872, 610, 304, 56, PANEL)
        end = text(888, 620, f"{self.differing:,}", PINK if self.differing else GREEN, 28)
        text(end + 10, 632, f"of {differs.size:,} pixels differ" + " by over 2/255" * self.specimen.smooth, MUTED, 13)
        corners = np.add([(-1, -1), (LENS[0], -1), LENS, (-1, LENS[1])], (left + 0.5, top + 0.5)) + STAGE[:2]
        with pen(INK):
            shape(GL_LINE_LOOP, corners)
        with pen(MUTED, 1, 0x1111):
            shape(GL_LINES, [corners[1], (872, 106), corners[2], (872, 586)])


if __name__ == "__main__":
    show(Lab())
