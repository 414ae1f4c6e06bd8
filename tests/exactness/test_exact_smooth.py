"""Antialiased coverage is within 2/255 of the oracle's, on any driver."""

import pytest
from exact_cases import FAMILIES, SIZE, directions, drawings, long_drawings
from exact_expected import check

from support import drivers

pytestmark = pytest.mark.parametrize("driver", drivers.NAMES)


@pytest.mark.parametrize("family", FAMILIES)
def test_coverage(driver, family):
    check(driver, drawings(FAMILIES[family], 5, smooth=True), SIZE, batch=True)


def test_unbatched_and_scaled(driver):
    check(driver, drawings(directions, 5, smooth=True)[:2], SIZE, batch=False, scale=1.5)


@pytest.mark.parametrize("size", [(4090, 24), (24, 4090)])
def test_4000_pixels_long(driver, size):
    check(driver, long_drawings(size, 2, smooth=True), size)
