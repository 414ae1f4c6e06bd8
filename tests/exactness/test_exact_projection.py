"""Lines under perspective, and lines with ends far off screen or behind the eye."""

import functools
import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from exact_cases import SIZE, WHOLE, pen, routes, seeded, viewport
from exact_drawing import Block, Drawing, assert_same, pictures

from glcompat import oracle
from support import drivers

pytestmark = pytest.mark.parametrize("driver", drivers.NAMES)

FRUSTUM = (-1, 1, -1, 1, 1, 100)
SQUARE = (64, 64)
DASHES = {"factor": 2, "pattern": 0x1C47, "width": 2}


def projected(point, viewport):
    x, y, z = map(Fraction, point)
    return [viewport[axis] + (value / -z + 1) * viewport[axis + 2] / 2 for axis, value in enumerate((x, y))]


def roundings(value):
    """The 1/256-pixel positions on either side of an exact one, nearest first."""
    return sorted({Fraction(pick(value * 256), 256) for pick in (math.floor, math.ceil)}, key=lambda v: abs(v - value))


@functools.cache
def perspective_drawings():
    rng = seeded("perspective")

    def block():
        depths = [rng.uniform(1.1, 90) for _ in range(3)]
        points = np.float32([(rng.uniform(-1.5, 1.5) * z, rng.uniform(-1.5, 1.5) * z, -z) for z in depths])
        return Block(tuple(map(tuple, points.tolist())), rng.choice(["lines", "strip", "loop"]), **pen(rng))

    return [Drawing((block(), block(), block()), viewport(rng), route, frustum=FRUSTUM) for route in routes(20)]


def test_perspective_moves_an_end_by_no_more_than_a_256th(driver):
    cases = perspective_drawings()
    for case, picture in zip(cases, drivers.call(driver, pictures, cases, SIZE), strict=True):
        for channel, block in enumerate(case.blocks):
            choices = [product(*map(roundings, projected(point, case.viewport))) for point in block.points]
            allowed = (oracle.lines(ends, SIZE, viewport=case.viewport, **block.state) for ends in product(*choices))
            assert any((each == (picture[..., channel] > 0)).all() for each in allowed), (case, channel)


def drawn(driver, points, mode, frustum=(), smooth=False):
    """The line's picture by each route."""
    block = Block(points, mode, **DASHES)
    cases = [Drawing((block,), (0, 0, *SQUARE), route, smooth, frustum) for route in routes(5)]
    return [picture[..., 0] for picture in drivers.call(driver, pictures, cases, SQUARE)]


@functools.cache
def every_phase(start, step):
    """A line that enters the picture from `start`, with its dashes in each position that they could have."""
    start, step = np.array(start), np.array(step)
    return [oracle.lines([start - back * step, start + 200 * step], SQUARE, **DASHES) for back in range(32)]


@pytest.mark.parametrize("mode", ["lines", "strip"])
@pytest.mark.parametrize("far", [1e5, 1e9, 1e30])
def test_both_ends_far_away(driver, far, mode):
    for ends, start, step in [
        (((-far, 20.25), (far, 20.25)), (-8, 20.25), (1, 0)),
        (((7.75, far), (7.75, -far)), (7.75, 72), (0, -1)),
        (((-far, -far), (far, far)), (-8, -8), (1, 1)),
    ]:
        for picture in drawn(driver, ends, mode):
            assert any((phase == (picture > 0)).all() for phase in every_phase(start, step)), ends


@pytest.mark.parametrize("mode", ["lines", "strip"])
@pytest.mark.parametrize("far", [2.0**17, 2.0**30, 2.0**100])
def test_one_end_far_away(driver, far, mode):
    near, beyond = (0.5, 0.75), (2 * far, far)
    for picture in drawn(driver, (near, beyond), mode):
        assert_same(picture > 0, oracle.lines((near, beyond), SQUARE, **DASHES), "outwards")
    for picture in drawn(driver, (near, beyond), mode, smooth=True):
        assert_same(picture, 255 * oracle.smooth_lines((near, beyond), SQUARE, **DASHES), "smooth", tolerance=2)
    solid = oracle.lines((beyond, near), SQUARE, width=2)
    phases = [phase & solid for phase in every_phase((80.5, 40.75), (-1, -0.5))]
    for picture in drawn(driver, (beyond, near), mode):
        assert any((phase == (picture > 0)).all() for phase in phases), "inwards"


@pytest.mark.parametrize("mode", ["lines", "strip"])
@pytest.mark.parametrize("behind", [0, 3, 1e6])
def test_an_end_behind_the_eye(driver, behind, mode):
    # A rail on the floor. It runs from the window position (36, 24) towards (52, -8), where it meets the near plane.
    ahead, back = (0.625, -1.25, -5), (0.625, -1.25, behind)
    for picture in drawn(driver, (ahead, back), mode, FRUSTUM):
        assert_same(picture > 0, oracle.lines([(36, 24), (52, -8)], SQUARE, **DASHES), "towards the eye")
    solid = oracle.lines([(52, -8), (36, 24)], SQUARE, width=2)
    phases = [phase & solid for phase in every_phase((52, -8), (-0.5, 1))]
    for picture in drawn(driver, (back, ahead), mode, FRUSTUM):
        assert any((phase == (picture > 0)).all() for phase in phases), "away from the eye"


def test_wholly_behind_the_eye_draws_nothing(driver):
    assert not np.any(drawn(driver, ((-1, -1, 2), (1, 2, 5)), "strip", FRUSTUM))


@pytest.mark.parametrize("mode", ["lines", "strip"])
def test_the_depth_range_clips_without_moving_dashes(driver, mode):
    # Depth runs from -2 to 2 over 64 columns, so the near and far planes keep columns 16 to 47.
    block = Block(((0, 9.5, -2), (64, 9.5, 2)), mode, factor=3, pattern=0x1C47)
    (picture,) = drivers.call(driver, pictures, [Drawing((block,), WHOLE)], SIZE)
    wanted = oracle.lines([(0, 9.5), (64, 9.5)], SIZE, viewport=(16, 0, 32, 20), **block.state)
    assert_same(picture[..., 0] > 0, wanted, block)
