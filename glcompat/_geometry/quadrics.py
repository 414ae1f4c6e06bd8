"""GLU's sphere, cylinder and disk, vertex for vertex as SGI's GLU sends them.

Each surface is a grid: a *slice* counts round the z axis, clockwise from +y, and a *ring* counts along it (inwards,
for a disk). A *run* is the slices and rings of one block's vertices.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from OpenGL.raw.GL.VERSION.GL_1_1 import GL_LINE_STRIP, GL_POINTS, GL_QUAD_STRIP, GL_TRIANGLE_FAN
from OpenGL.raw.GLU import GLU_FILL, GLU_FLAT, GLU_LINE, GLU_NONE, GLU_OUTSIDE, GLU_POINT, GLU_SMOOTH

from glcompat._geometry.grids import circle, vectors
from glcompat._geometry.shape import Block, Linear

Run = tuple[np.ndarray, np.ndarray]


class Style(NamedTuple):
    """A quadric object's settings."""

    draw: int = GLU_FILL
    normals: int = GLU_SMOOTH
    orientation: int = GLU_OUTSIDE
    texture: bool = False

    @property
    def sign(self) -> int:
        return 1 if self.orientation == GLU_OUTSIDE else -1

    def block(self, mode: int, positions: np.ndarray, normals: np.ndarray, texcoords: np.ndarray) -> Block:
        return Block(
            int(mode), positions, None if self.normals == GLU_NONE else normals, texcoords if self.texture else None
        )


def _run(slices: ArrayLike, rings: ArrayLike) -> Run:
    slices, rings = np.broadcast_arrays(slices, rings)
    return slices.ravel(), rings.ravel()


@lru_cache(maxsize=64)
def _band(slices: int, rings: tuple[int, int], sign: int) -> Run:
    """The zigzag between two rings; facing inwards, it starts on the second."""
    return _run(np.arange(slices + 1)[:, None], rings[::sign])


def _fan(slices: int, apex: int, ring: int, sign: int) -> Run:
    return np.array([0, *range(slices + 1)[::sign]]), np.array([apex] + [ring] * (slices + 1))


def _circles(slices: int, rings: Iterable[int]) -> list[Run]:
    return [_run(np.arange(slices + 1), ring) for ring in rings]


def _spokes(slices: Iterable[int], rings: int) -> list[Run]:
    return [_run(each, np.arange(rings + 1)) for each in slices]


def cylinder(style: Style, base: float, top: float, height: float, slices: int, stacks: int) -> Linear:
    taper = base - top
    slant = math.hypot(taper, height)
    return Linear(_cylinder, (style, slices, stacks), (base, taper, height, style.sign * height / slant, taper / slant))


def _cylinder(
    style: Style, slices: int, stacks: int, base: float, taper: float, height: float, outwards: float, upwards: float
) -> list[Block]:
    sin, cos = circle(slices)
    facets = circle(slices, start=-0.5) if style.normals == GLU_FLAT else (sin, cos)

    def block(mode: int, run: Run, facing: tuple[np.ndarray, np.ndarray], normal_z: float) -> Block:
        i, along = run[0], run[1] / stacks
        radius = base - taper * along
        positions = vectors(radius * sin[i], radius * cos[i], height * along)
        normals = vectors(outwards * facing[0][i], outwards * facing[1][i], normal_z)
        return style.block(mode, positions, normals, vectors(1 - i / slices, along))

    if style.draw == GLU_FILL:
        return [block(GL_QUAD_STRIP, _band(slices, (j, j + 1), style.sign), facets, upwards) for j in range(stacks)]
    if style.draw == GLU_POINT:
        return [block(GL_POINTS, _run(np.arange(slices)[:, None], np.arange(stacks + 1)), (sin, cos), upwards)]
    rings = [*range(1, stacks), 0, stacks] if style.draw == GLU_LINE else [0, stacks]
    return [block(GL_LINE_STRIP, run, facets, upwards) for run in _circles(slices, rings)] + [
        block(GL_LINE_STRIP, run, (sin, cos), 0) for run in _spokes(range(slices), stacks)
    ]


def disk(style: Style, inner: float, outer: float, slices: int, loops: int, start: float, sweep: float) -> Linear:
    fixed = style, slices, loops, start, sweep, inner == 0, inner == outer
    weights = outer, outer - inner, 1 - inner / outer
    # It is the angles of a part that change, and nothing is linear in those.
    return Linear(_disk, fixed, weights) if (start, sweep) == (0, 360) else Linear(_disk, fixed + weights, ())


def _disk(
    style: Style,
    slices: int,
    loops: int,
    start: float,
    sweep: float,
    is_solid: bool,
    is_circle: bool,
    outer: float,
    width: float,
    relative_width: float,
) -> list[Block]:
    if abs(sweep) > 360:
        sweep = 360
    elif sweep < 0:
        start, sweep = start + sweep, -sweep
    whole = sweep == 360
    angles = np.radians(start + sweep * np.arange(slices + 1) / slices)
    if whole:
        angles[-1] = angles[0]
    sin, cos = np.sin(angles), np.cos(angles)
    distinct_slices = slices if whole else slices + 1

    def block(mode: int, run: Run) -> Block:
        x, y, inwards = sin[run[0]], cos[run[0]], run[1] / loops
        radius, half = outer - width * inwards, 0.5 - relative_width / 2 * inwards
        normals = vectors(np.zeros(len(x)), 0, style.sign)
        return style.block(mode, vectors(radius * x, radius * y, 0), normals, vectors(half * x + 0.5, half * y + 0.5))

    if style.draw == GLU_FILL:
        centre = [block(GL_TRIANGLE_FAN, _fan(slices, loops, loops - 1, -style.sign))] if is_solid else []
        bands = (_band(slices, (j, j + 1), style.sign) for j in range(loops - len(centre)))
        return centre + [block(GL_QUAD_STRIP, run) for run in bands]
    if style.draw == GLU_POINT:
        return [block(GL_POINTS, _run(np.arange(distinct_slices)[:, None], np.arange(loops + 1)))]
    if style.draw != GLU_LINE:
        runs = _spokes([] if whole else [0, slices], loops) + _circles(slices, [0] if is_circle else [0, loops])
    elif is_circle:
        runs = _circles(slices, [0])
    else:
        runs = _circles(slices, range(loops + 1)) + _spokes(range(distinct_slices), loops)
    return [block(GL_LINE_STRIP, run) for run in runs]


def sphere(style: Style, radius: float, slices: int, stacks: int) -> Linear:
    return Linear(_sphere, (style, slices, stacks), (radius,))


def _sphere(style: Style, slices: int, stacks: int, radius: float) -> list[Block]:
    flat = style.normals == GLU_FLAT
    sin, cos = circle(slices)
    polar = np.pi * np.arange(stacks + 1) / stacks
    widths, heights = radius * np.sin(polar), radius * np.cos(polar)
    widths[[0, -1]] = 0

    def block(mode: int, run: Run, facing: Run) -> Block:
        """`facing` is where on the grid each vertex takes its normal from; it may lie between grid lines."""
        i, j = run
        around, down = 2 * np.pi * facing[0] / slices, np.pi * facing[1] / stacks
        normals = style.sign * vectors(np.sin(around) * np.sin(down), np.cos(around) * np.sin(down), np.cos(down))
        positions = vectors(widths[j] * sin[i], widths[j] * cos[i], heights[j])
        return style.block(mode, positions, normals, vectors(1 - i / slices, 1 - j / stacks))

    if style.draw == GLU_POINT:
        run = _run(np.arange(slices), np.arange(stacks + 1)[:, None])
        return [block(GL_POINTS, run, run)]
    if style.draw != GLU_FILL:
        circles, spokes = _circles(slices, range(1, stacks)), _spokes(range(slices), stacks)
        return [block(GL_LINE_STRIP, (i, j), (i - flat / 2, j)) for i, j in circles] + [
            block(GL_LINE_STRIP, (i, j), (i, j - flat / 2)) for i, j in spokes
        ]

    # A texture needs a coordinate per slice at the poles, which a fan cannot give.
    capped = not style.texture
    parts = [(GL_QUAD_STRIP, _band(slices, (j + 1, j), style.sign)) for j in range(capped, stacks - capped)]
    if capped:
        caps = _fan(slices, 0, 1, -style.sign), _fan(slices, stacks, stacks - 1, style.sign)
        parts = [(GL_TRIANGLE_FAN, run) for run in caps] + parts
    facings = _facets(parts) if flat else [run for _, run in parts]
    return [block(mode, run, facing) for (mode, run), facing in zip(parts, facings, strict=True)]


def _facets(parts: list[tuple[int, Run]]) -> list[Run]:
    """Where a faceted sphere's vertices take their normals from.

    A facet's normal is set just before its last vertex, and stays current until the next facet's. The vertices before
    the first facet face the pole.
    """
    facings = []
    current = 0.0, 0.0
    for mode, (i, j) in parts:
        if mode == GL_QUAD_STRIP:
            around = np.r_[current[0], i[:-1] - 0.5]
        elif i[1] == 0:
            around = np.r_[current[0], i[1:] - 0.5]
        else:
            around = np.r_[current[0], current[0], i[2:] + 0.5]
        down = np.full(len(i), (j[0] + j[1]) / 2)
        down[: 2 if mode == GL_TRIANGLE_FAN and i[1] else 1] = current[1]
        facings.append((around, down))
        current = around[-1], down[-1]
    return facings
