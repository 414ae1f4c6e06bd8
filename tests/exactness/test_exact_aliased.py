"""No pixel of an aliased line differs from the oracle's, on any driver."""

import pytest
from exact_cases import FAMILIES, SIZE, WHOLE, directions, drawings, long_drawings, seeded, ties
from exact_drawing import Block, Drawing
from exact_expected import check

from support import drivers

pytestmark = pytest.mark.parametrize("driver", drivers.NAMES)


@pytest.mark.parametrize("family", FAMILIES)
def test_batched(driver, family):
    check(driver, drawings(FAMILIES[family], 30), SIZE, batch=True)


def test_unbatched(driver):
    check(driver, [each for family in FAMILIES.values() for each in drawings(family, 30)[:5]], SIZE, batch=False)


@pytest.mark.parametrize("size", [(4090, 40), (40, 4090)])
def test_4000_pixels_long(driver, size):
    check(driver, long_drawings(size, 5), size)


def test_the_counter_runs_through_a_strip_of_many_segments(driver):
    rng = seeded("many")
    out_of_view = [(rng.randint(-4000, -100) / 4, rng.randint(0, 4000) / 4) for _ in range(9000)]
    block = Block((*out_of_view, (5, 5), (60, 30), (10, 50)), "strip", factor=3, pattern=0x1C47)
    check(driver, [Drawing((block,), WHOLE, "arrays")], SIZE)


@pytest.mark.parametrize("scale", [1.5, 2])
def test_scale(driver, scale):
    check(driver, drawings(ties, 30)[:5] + drawings(directions, 30)[:5], SIZE, scale=scale)
