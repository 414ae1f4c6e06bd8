"""A technical drawing: an orbitable part with dashed hidden edges, centre lines, hatching and marching ants."""

from dataclasses import dataclass
from functools import cache

import glfw
import numpy as np
from _canvas import *
from _flange import *
from _masks import X, Y
from _window import Demo, show
from OpenGL.GL import *
from OpenGL.GLU import gluPickMatrix

PAPER, FACE, FAINT, HIDDEN = map(rgb, (0x0F2F57, 0x3A76BA, 0x24508A, 0x9CC2EE))
HATCHES = [(X - Y) % 8 == 0, (X + Y) % 8 == 0]
# Width, pattern and factor of each kind of line.
VISIBLE_PEN, HIDDEN_PEN, CENTRE_PEN = (2.2, 0xFFFF, 1), (1.2, 0x1F1F, 1), (1.2, 0x27FF, 2)
CUTS = {90: "quarter cut", 180: "half cut", 0: "whole"}


@dataclass
class View:
    cut: int
    azimuth: float
    elevation: float
    zoom: float = 1
    area: tuple[int, int, int, int] = (0, 0, 1, 1)  # a viewport

    def look(self, pick: tuple[int, int] | None = None) -> None:
        glViewport(*self.area)
        glMatrixMode(GL_PROJECTION)
        glLoadIdentity()
        if pick:
            gluPickMatrix(*pick, 3, 3, self.area)
        across, up = np.array(self.area[2:]) / min(self.area[2:]) * 72 / self.zoom
        glOrtho(-across, across, -up, up, -100, 100)
        glMatrixMode(GL_MODELVIEW)
        glLoadIdentity()
        glLightfv(GL_LIGHT0, GL_POSITION, (-0.5, 0.6, 0.6, 0))
        glRotatef(self.elevation - 90, 1, 0, 0)
        glRotatef(-90 - self.azimuth, 0, 0, 1)
        glTranslatef(0, 0, -24)


@cache
def faces(cut: int) -> int:
    """A display list of the part's surface, each piece named after its wall for picking."""
    name = glGenLists(1)
    glNewList(name, GL_COMPILE)
    for index, wall in enumerate(WALLS):
        glLoadName(index)
        for arc in wall.arcs(cut):
            glBegin(GL_QUAD_STRIP)
            for degrees in arc:
                glNormal3f(*polar(-1 if wall.hollow else 1, degrees, 0))
                glVertex3f(*wall.point(degrees, wall.top))
                glVertex3f(*wall.point(degrees, wall.bottom))
            glEnd()
    for wall, z, inner, outer in RINGS:
        glLoadName(WALLS.index(wall))
        glNormal3f(0, 0, 1 if z else -1)
        shape(GL_QUADS, ring_quads(z, inner, outer, cut))
    glEndList()
    return name


@cache
def rims(wall: Wall, cut: int) -> int:
    name = glGenLists(1)
    glNewList(name, GL_COMPILE)
    for arc in wall.arcs(cut):
        for z in wall.bottom, wall.top:
            shape(GL_LINE_STRIP, [wall.point(degrees, z) for degrees in arc])
    glEndList()
    return name


def outline(wall: Wall, view: View) -> None:
    """A wall's rims, and the two uprights where it turns away from the eye."""
    glCallList(rims(wall, view.cut))
    for degrees in view.azimuth - 90, view.azimuth + 90:
        if remains(wall.point(degrees, 0), view.cut):
            shape(GL_LINES, [wall.point(degrees, wall.bottom), wall.point(degrees, wall.top)])


def edges(view: View) -> None:
    for wall in WALLS:
        outline(wall, view)
    for degrees in (0, view.cut) if view.cut else ():
        for points in SECTION_OUTLINES:
            shape(GL_LINE_LOOP, [polar(radius, degrees, z) for radius, z in points])


def sections(cut: int) -> None:
    for side, degrees in enumerate((0, cut) if cut else ()):
        corners = [
            polar(radius, degrees, z)
            for near, low, far, high in SECTION_BLOCKS
            for radius, z in ((near, low), (far, low), (far, high), (near, high))
        ]
        glPolygonOffset(1.5, 64)  # behind its hatching
        glColor3fv(PAPER)
        shape(GL_QUADS, corners)
        glPolygonOffset(1.5, 2)
        glColor3fv(CYAN)
        with masked(HATCHES[side if cut < 180 else 0]):
            shape(GL_QUADS, corners)


def centre_lines(view: View) -> None:
    shape(GL_LINES, [(0, 0, -12), (0, 0, 68)])
    for hole in HOLES:
        if remains((hole.x, hole.y, 0), view.cut):
            shape(GL_LINES, [(hole.x, hole.y, -6), (hole.x, hole.y, 20)])
    if view.elevation:
        shape(GL_LINE_STRIP, [polar(BOLT_CIRCLE, degrees, PLATE.top) for degrees in range(view.cut, 361, 5)])
    if view.elevation == 90:
        shape(GL_LINES, [polar(68, degrees, 0) for degrees in (0, 180, 90, 270)])


class Drawing(Demo):
    name = "glcompat drawing"
    background = PAPER
    resizable = animated = True

    def __init__(self) -> None:
        self.orbit = View(90, 34, 27, zoom=1.2)
        self.plan, self.section = View(0, 90, 90), View(180, 90, 0, zoom=1.5)
        self.selected: Wall | None = SEAT
        self.show_hidden = True

    def status(self) -> str:
        selected = self.selected.name if self.selected else "nothing"
        return f"{CUTS[self.orbit.cut]}, azimuth {self.orbit.azimuth:.0f}, {selected} selected"

    def key(self, key: int) -> None:
        self.show_hidden ^= key == glfw.KEY_H
        if key == glfw.KEY_C:
            self.orbit.cut = (self.orbit.cut + 90) % 270

    def drag(self, x: int, y: int, dx: int, dy: int) -> None:
        self.orbit.azimuth = (self.orbit.azimuth - dx / 2) % 360
        self.orbit.elevation = np.clip(self.orbit.elevation + dy / 2, -90, 90)

    def scroll(self, steps: float) -> None:
        self.orbit.zoom = np.clip(self.orbit.zoom * 1.1**steps, 0.4, 6)

    def click(self, x: int, y: int) -> None:
        y = self.size[1] - y
        for view in self.orbit, self.plan, self.section:
            left, bottom, width, height = view.area
            if 0 <= x - left < width and 0 <= y - bottom < height:
                glSelectBuffer(256)
                glRenderMode(GL_SELECT)
                glInitNames()
                glPushName(0)
                view.look(pick=(x, y))
                glCallList(faces(view.cut))
                hits = [(near, names[0]) for near, far, names in glRenderMode(GL_RENDER)]
                self.selected = WALLS[min(hits)[1]] if hits else None
                self.animated = bool(hits)

    def draw(self) -> None:
        width, height = self.size
        split, shelf = width - 380, 154 + (height - 178) * 2 // 5
        self.orbit.area = (24, 56, split - 24, height - 80)
        self.section.area = (split, 154, 356, shelf - 174)
        self.plan.area = (split, shelf + 4, 356, height - shelf - 44)
        self.section.zoom = max(1, 0.9 * 356 / self.section.area[3]) * min(self.plan.area[2:]) / 320
        self.draw_sheet(split, height - shelf)
        for view in self.orbit, self.plan, self.section:
            self.draw_part(view)

    def draw_part(self, view: View) -> None:
        view.look()
        glDepthFunc(GL_LEQUAL)
        glPolygonOffset(1.5, 2)
        glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (0.45, 0.45, 0.45, 1))
        glLightfv(GL_LIGHT0, GL_DIFFUSE, (0.4, 0.4, 0.4, 1))
        with enabled(GL_DEPTH_TEST):
            with enabled(GL_POLYGON_OFFSET_FILL):
                glColor3fv(FACE)
                with enabled(GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL):
                    glCallList(faces(view.cut))
                sections(view.cut)
            # The faces have filled the depth buffer: edges behind them are dashed, the others solid.
            glDepthMask(False)
            if self.show_hidden and view is not self.section:
                glDepthFunc(GL_GREATER)
                with pen(HIDDEN, *HIDDEN_PEN, smooth=True):
                    edges(view)
            glDepthFunc(GL_LEQUAL)
            with pen(INK, *VISIBLE_PEN, smooth=True):
                edges(view)
            glDepthMask(True)
        with pen(GREEN, *CENTRE_PEN, smooth=True):
            centre_lines(view)
        if self.selected:
            # Ants march when the pattern's bits rotate.
            ants = 0x00FF00FF >> int(-glfw.get_time() * 24) % 16 & 0xFFFF
            for colour, pattern in (WELL, 0xFFFF), (AMBER, ants):
                with pen(colour, 3, pattern, smooth=True):
                    outline(self.selected, view)

    def draw_sheet(self, split: int, shelf: int) -> None:
        width, height = self.size
        right, bottom = width - 24, height - 56
        flat_view(width, height)
        with pen(FAINT, 1, 0x1111):
            shape(GL_LINES, [(x + 0.5, y) for x in range(56, split, 32) for y in (24, bottom)])
            shape(GL_LINES, [(x, y + 0.5) for y in range(56, bottom, 32) for x in (24, split)])
        with pen(HIDDEN, 2):
            shape(GL_LINE_LOOP, np.add([(24, 24), (right, 24), (right, bottom), (24, bottom)], 0.5))
        with pen(HIDDEN):
            shape(GL_LINES, [(split + 0.5, 24), (split + 0.5, bottom)])
            shape(GL_LINES, [(x, y + 0.5) for y in (shelf, bottom - 96) for x in (split, right)])
        text(44, 38, "Bearing flange", INK, 28)
        text(44, 74, CUTS[self.orbit.cut], HIDDEN, 15)
        text(split + 14, 34, "PLAN", HIDDEN, 13)
        text(split + 14, shelf + 10, "SECTION", HIDDEN, 13)
        if wall := self.selected:
            size = f"diameter {2 * wall.radius:g} mm, height {wall.top - wall.bottom:g} mm"
            text(44, bottom - 32, f"{wall.name}: {size}", AMBER, 15)
        legend = {"visible edge": (INK, VISIBLE_PEN), "hidden edge": (HIDDEN, HIDDEN_PEN)}
        for row, (label, (colour, style)) in enumerate({**legend, "centre line": (GREEN, CENTRE_PEN)}.items()):
            y = bottom - 74 + 26 * row
            text(split + 14, y - 8, label, HIDDEN, 13)
            text(right - 14, y - 8, f"0x{style[1]:04X}", HIDDEN, 13, align=1)
            with pen(colour, *style, smooth=True):
                shape(GL_LINES, [(split + 106, y + 0.5), (right - 80, y + 0.5)])
        keys = {"Drag": "orbit", "Wheel": "zoom", "Click": "select", "C": "cut", "H": "hidden edges"}
        key_help(24, height - 38, keys, FAINT, HIDDEN)


if __name__ == "__main__":
    show(Drawing())
