"""Polygon stipple, and the edges of polygons in line mode, match the oracle on any driver."""

import dataclasses
import math

import numpy as np
import pytest
from exact_cases import SIZE, WHOLE, drawings, pen, point, seeded, viewport
from exact_drawing import ROUTES, Block, Drawing, assert_same, draw, installed, pictures
from exact_expected import check, expected

from glcompat import oracle
from support import drivers
from support.masks import random_mask, stippled_picture

pytestmark = pytest.mark.parametrize("driver", drivers.NAMES)


def stippled_pictures(cases, **options):
    from glcompat import GL

    with installed(**options), drivers.context(*SIZE) as target:
        return [stippled_picture(GL, target.read, *case) for case in cases]


@pytest.mark.parametrize(("batch", "scale"), [(True, 1), (False, 1), (True, 1.5), (True, 2)])
def test_stipple_under_any_unpack_state(driver, batch, scale):
    rng = seeded(f"masks {batch} {scale}")
    cases = [(*random_mask(rng), viewport(rng), source) for source in ("memory", "buffer", "list") * 5]
    drawn = drivers.call(driver, stippled_pictures, cases, batch=batch, scale=scale)
    for (mask, unpack, (x, y, width, height), source), picture in zip(cases, drawn, strict=True):
        inside = np.zeros(SIZE[::-1], bool)
        inside[::-1][max(y, 0) : y + height, max(x, 0) : x + width] = True
        assert_same(picture, inside & oracle.polygon_stipple(mask, SIZE, scale=scale, **unpack), (unpack, source))


def polygons(rng):
    mode, corners, count = rng.choice([("triangles", 3, 3), ("quads", 4, 2), ("polygon", 7, 1)])
    grid, points = rng.choice([2, 4, 256]), []
    for _ in range(count):
        (x, y), radius = point(rng), rng.uniform(8, 40)
        phase, turn = rng.uniform(0, math.tau), rng.choice([-math.tau, math.tau])
        angles = phase + turn * np.arange(corners) / corners
        points += (np.round(np.c_[x + radius * np.cos(angles), y + radius * np.sin(angles)] * grid) / grid).tolist()
    return Block(tuple(map(tuple, points)), mode, **pen(rng))


def test_edges_are_lines_with_a_counter_for_each_polygon(driver):
    check(driver, drawings(polygons, 15), SIZE)


def test_smooth_edges(driver):
    check(driver, drawings(polygons, 2, smooth=True), SIZE)


def test_an_edge_that_is_flagged_off_adds_nothing_to_the_counter(driver):
    _, b, c, d = corners = (5.5, 5.5), (60.5, 8.25), (50.5, 50), (9, 41.5)
    quad = Block(corners, "quads", width=2, pattern=0x1C47, edge_flags=(False, True, True, False))
    wanted = expected(Drawing((Block((b, c, d), "strip", width=2, pattern=0x1C47),), WHOLE), SIZE)
    cases = [Drawing((quad,), WHOLE, route) for route in ROUTES]
    for case, picture in zip(cases, drivers.call(driver, pictures, cases, SIZE), strict=True):
        assert_same(picture, wanted, case)


def lines_under_polygon_state(drawing):
    from glcompat import GL

    with drivers.context(*SIZE) as target:
        GL.glPolygonStipple(bytes(128))
        GL.glCullFace(GL.GL_FRONT_AND_BACK)
        GL.glEnable(GL.GL_POLYGON_STIPPLE)
        GL.glEnable(GL.GL_CULL_FACE)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        draw(GL, drawing)
        return target.read()[..., 0] > 0


def test_polygon_stipple_and_culling_leave_lines_alone(driver):
    block = dataclasses.replace(polygons(seeded("alone")), mode="loop")
    picture = drivers.call(driver, lines_under_polygon_state, Drawing((block,), WHOLE))
    assert_same(picture, oracle.lines(block.points, SIZE, **block.state), block)
