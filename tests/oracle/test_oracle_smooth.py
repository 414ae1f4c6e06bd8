"""Antialiased coverage, on areas worked out from the rules."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from glcompat import oracle


def test_upright_rectangle_has_no_caps():
    coverage = oracle.smooth_lines([(0.5, 1.5), (3.25, 1.5)], (5, 3), width=1.5)
    assert (coverage == np.outer([0.25, 1, 0.25], [0.5, 1, 1, 0.25, 0])).all()


def test_diagonal_cuts_triangles_from_the_corners():
    coverage = oracle.smooth_lines([(-5, -5), (9, 9)], (3, 3))
    leg = math.sqrt(0.5)
    side, middle = leg**2 / 2, 1 - (1 - leg) ** 2
    assert_allclose(coverage, [[0, side, middle], [side, middle, side], [middle, side, 0]], atol=1e-12)


@pytest.mark.parametrize("width", [0.3, 1, 7.5])
@pytest.mark.parametrize("end", [(42, 46), (6, 62), (0, -10), (70, 0)])
def test_total_is_lit_length_times_width(width, end):
    length = math.dist((30, 30), end)
    lit = sum(min(1, length - step) for step in range(math.ceil(length)) if 0x1C47 >> (step // 2 % 16) & 1)
    points = [(50, 50), (end[0] + 20, end[1] + 20)]
    coverage = oracle.smooth_lines(points, (100, 100), width=width, factor=2, pattern=0x1C47)
    assert coverage.sum() == pytest.approx(lit * width, abs=1e-9)


def test_agrees_with_dense_sampling():
    start, end = np.array([1.25, 9.5]), np.array([10.75, 2.125])
    direction = (end - start) / math.dist(start, end)
    y, x = (np.mgrid[:768, :768] + 0.5) / 64 - start[::-1, None, None]
    along, across = x * direction[0] + y * direction[1], y * direction[0] - x * direction[1]
    inside = (along > 0) & (along < math.dist(start, end)) & (abs(across) < 1.3)
    inside &= (0x0B6D >> (along.astype(int) % 16) & 1) == 1
    sampled = inside.reshape(12, 64, 12, 64).mean(axis=(1, 3))[::-1]
    assert_allclose(oracle.smooth_lines([start, end], (12, 12), width=2.6, pattern=0x0B6D), sampled, atol=0.004)


def test_dashes_follow_accumulated_length():
    points = [(0, 0.5), (1.5, 0.5), (1.5, 0.5), (8, 0.5)]
    coverage = oracle.smooth_lines(points, (8, 1), mode="strip", pattern=0b01001101)
    assert coverage.tolist() == [[1, 0, 1, 1, 0, 0, 1, 0]]


def test_separate_lines_restart_and_overlaps_blend():
    coverage = oracle.smooth_lines([(0.5, 0.5), (3, 0.5)] * 2, (3, 1), pattern=1)
    assert coverage.tolist() == [[0.75, 0.75, 0]]


def test_viewport_scale_and_far_ends():
    coverage = oracle.smooth_lines(
        [(-(2**80), 1), (2**80, 1)], (6, 2), width=0.5, pattern=0x5555, viewport=(1, 0, 4, 1), scale=2
    )
    assert coverage.tolist() == [[0] * 6, [0, 0.5, 0, 0, 0.5, 0]]


def test_least_width_and_fractional_scale():
    coverage = oracle.smooth_lines([(0, 0.5), (4, 0.5)], (4, 1), width=0.01, pattern=0x5555, scale=1.5)
    assert (coverage == np.array([[1, 0.5, 0, 1]]) * 1.5 / 8).all()
