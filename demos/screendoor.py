"""Screen-door transparency on lit solids: polygon stipple needs no sorting, where blending does."""

from collections.abc import Callable
from dataclasses import dataclass

import glfw
import numpy as np
from _canvas import *
from _masks import dither
from _window import Demo, show
from OpenGL.GL import *
from OpenGL.GLU import gluLookAt, gluPerspective

FLOOR = -1.9


def unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def surface(points: np.ndarray, normals: np.ndarray) -> int:
    """A display list of the quads between a grid of points."""
    name = glGenLists(1)
    glNewList(name, GL_COMPILE)
    for row in range(len(points) - 1):
        glBegin(GL_QUAD_STRIP)
        for column in range(points.shape[1]):
            for corner in (row, column), (row + 1, column):
                glNormal3fv(normals[corner])
                glVertex3fv(points[corner])
        glEnd()
    glEndList()
    return name


def tube(path: Callable[[np.ndarray], np.ndarray], radius: float, steps: int) -> int:
    along = np.linspace(0, 2 * np.pi, steps + 1)[:, None, None]
    around = np.linspace(0, 2 * np.pi, 21)[:, None]
    centres = path(along)
    ahead = unit(path(along + 1e-3) - centres)
    side = unit(np.cross(ahead, centres))
    normals = np.cos(around) * side + np.sin(around) * np.cross(side, ahead)
    return surface(centres + radius * normals, normals)


def knot(angle: np.ndarray) -> np.ndarray:
    reach = 0.72 + 0.32 * np.cos(3 * angle)
    return np.concatenate([reach * np.cos(2 * angle), reach * np.sin(2 * angle), 0.38 * np.sin(3 * angle)], axis=-1)


def hoop(angle: np.ndarray) -> np.ndarray:
    return np.concatenate([2.5 * np.cos(angle), 0 * angle, 1.75 * np.sin(angle)], axis=-1)


def sphere(radius: float) -> int:
    down, around = np.meshgrid(np.linspace(0, np.pi, 33), np.linspace(0, 2 * np.pi, 65), indexing="ij")
    normals = np.dstack([np.sin(down) * np.cos(around), np.cos(down), -np.sin(down) * np.sin(around)])
    return surface(radius * normals, normals)


@dataclass
class Solid:
    name: str
    colour: Colour
    eighths: int  # of opacity
    shift: tuple[int, int]  # of its mask: solids with the same mask would hide one another completely
    tilt: float
    spin: float

    def draw(self, model: int, seconds: float) -> None:
        glPushMatrix()
        glRotatef(self.tilt, 0.4, 0, 1)
        glRotatef(self.spin * seconds, 0, 1, 0)
        glCallList(model)
        glPopMatrix()

    @property
    def mask(self) -> np.ndarray:
        return dither(self.eighths / 8, self.shift)


class ScreenDoor(Demo):
    name = "glcompat screen door"
    resizable = animated = True

    def __init__(self) -> None:
        # Outermost first: the worst order for blending, and as good as any for stipple.
        self.solids = [
            Solid("hoop", PINK, 4, (0, 1), 20, 14),
            Solid("globe", CYAN, 2, (0, 0), 0, 0),
            Solid("knot", AMBER, 8, (1, 1), 10, -25),
        ]
        self.models: list[int] = []
        self.chosen = self.solids[1]
        self.blended = False
        self.azimuth, self.elevation = 15.0, 18.0
        self.seconds = self.last_frame = 0.0

    def status(self) -> str:
        return f"{'blended' if self.blended else 'stippled'}, {self.chosen.name} {self.chosen.eighths}/8"

    def key(self, key: int) -> None:
        if glfw.KEY_1 <= key <= glfw.KEY_3:
            self.chosen = self.solids[key - glfw.KEY_1]
        self.scroll((key == glfw.KEY_UP) - (key == glfw.KEY_DOWN))
        self.blended ^= key == glfw.KEY_B
        self.animated ^= key == glfw.KEY_SPACE
        self.last_frame = glfw.get_time()

    def scroll(self, steps: float) -> None:
        self.chosen.eighths = int(np.clip(self.chosen.eighths + np.sign(steps), 0, 8))

    def drag(self, x: int, y: int, dx: int, dy: int) -> None:
        self.azimuth += dx / 3
        self.elevation = np.clip(self.elevation + dy / 3, 0, 85)

    def draw(self) -> None:
        self.models = self.models or [tube(hoop, 0.3, 96), sphere(1.6), tube(knot, 0.2, 180)]
        self.seconds += self.animated * (glfw.get_time() - self.last_frame)
        self.last_frame = glfw.get_time()
        self.look()
        self.draw_floor()
        self.draw_solids()
        self.draw_legend()

    def look(self) -> None:
        width, height = self.size
        glViewport(260, 0, width - 260, height)
        glMatrixMode(GL_PROJECTION)
        glLoadIdentity()
        gluPerspective(32, (width - 260) / height, 4, 24)
        glMatrixMode(GL_MODELVIEW)
        glLoadIdentity()
        glLightfv(GL_LIGHT0, GL_POSITION, (-0.5, 0.8, 0.7, 0))
        glLightfv(GL_LIGHT1, GL_POSITION, (1, -0.3, 0.1, 0))
        glLightfv(GL_LIGHT1, GL_DIFFUSE, (0.3, 0.3, 0.5, 1))
        gluLookAt(0, -0.8, 11.5, 0, -0.8, 0, 0, 1, 0)
        glRotatef(self.elevation, 1, 0, 0)
        glRotatef(self.azimuth, 0, 1, 0)

    def draw_floor(self) -> None:
        glPushMatrix()
        glTranslatef(0, FLOOR, 0)
        glColor3fv(RULE)
        shape(GL_POLYGON, np.insert(circle(0, 0, 2.9, 96), 1, 0, axis=1))
        with pen(MUTED, 1.5, 0x0F0F, 2, smooth=True):
            shape(GL_LINE_LOOP, np.insert(circle(0, 0, 3.05, 96), 1, 0, axis=1))
        # Flattened solids are their own shadows; stipple, unlike blending, does not darken twice where they fold.
        glScalef(1, 0, 1)
        glColor3fv(WELL)
        for solid, model in zip(self.solids, self.models, strict=True):
            with masked(solid.mask):
                solid.draw(model, self.seconds)
        glPopMatrix()

    def draw_solids(self) -> None:
        glMaterialfv(GL_FRONT, GL_SPECULAR, (0.7, 0.7, 0.7, 1))
        glMaterialf(GL_FRONT, GL_SHININESS, 40)
        with enabled(GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0, GL_LIGHT1, GL_COLOR_MATERIAL):
            for solid, model in zip(self.solids, self.models, strict=True):
                glColor4f(*solid.colour, solid.eighths / 8)
                with enabled(GL_BLEND) if self.blended else masked(solid.mask):
                    solid.draw(model, self.seconds)

    def draw_legend(self) -> None:
        flat_view(*self.size)
        if self.blended:
            heading("Blending", "unsorted, the globe's depth hides the knot inside it")
        else:
            heading("Screen door", "transparency by polygon stipple: any drawing order, no blending")
        for index, solid in enumerate(self.solids):
            top = 76 + 132 * index
            panel(24, top, 236, 120, f"{index + 1}  {solid.name}", f"{solid.eighths}/8 opaque")
            box(24, top, 3, 120, solid.colour if solid is self.chosen else PANEL)
            for (row, column), lit in np.ndenumerate(solid.mask[:8, :8]):
                box(40 + 8 * column, top + 98 - 8 * row, 7, 7, solid.colour if lit else RULE)
            with masked(solid.mask):
                box(118, top + 42, 126, 63, solid.colour)
        keys = {"Drag": "orbit", "1 2 3": "choose a solid", "Up Down": "opacity", "B": "blend instead"}
        key_help(24, self.size[1] - 38, {**keys, "Space": "pause"})


if __name__ == "__main__":
    show(ScreenDoor())
