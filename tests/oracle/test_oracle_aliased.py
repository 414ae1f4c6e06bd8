"""Aliased lines, on cases worked out from the rules."""

import random
from fractions import Fraction

import numpy as np
import pytest

from glcompat import oracle

SIZE = (40, 40)


def pixels(points, **state):
    return [(fragment.x, fragment.y) for fragment in oracle.line_fragments(points, SIZE, **state)]


def counters(points, **state):
    return [fragment.counter for fragment in oracle.line_fragments(points, SIZE, **state)]


def text(picture):
    return ["".join(".#"[int(pixel)] for pixel in row) for row in picture]


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        # From centre to centre the first pixel is drawn and the last is not.
        ((1.5, 1.5), (4.5, 1.5), [(1, 1), (2, 1), (3, 1)]),
        ((4.5, 1.5), (1.5, 1.5), [(4, 1), (3, 1), (2, 1)]),
        ((1.5, 1.5), (1.5, 3.5), [(1, 1), (1, 2)]),
        ((1.5, 1.5), (3.5, 3.5), [(1, 1), (2, 2)]),
        # Along a boundary the nudge picks the lower row and the left column.
        ((1, 2), (4, 2), [(1, 1), (2, 1), (3, 1)]),
        ((2, 1), (2, 4), [(1, 1), (1, 2), (1, 3)]),
        # An end where two diamonds touch side by side is in the left one; one above the other, in neither.
        ((1, 1.5), (3, 1.5), [(0, 1), (1, 1)]),
        ((3, 1.5), (1, 1.5), [(2, 1), (1, 1)]),
        ((1.5, 1), (1.5, 3), [(1, 1), (1, 2)]),
        # The nudge to the left outweighs the one down: a rising line passes above a tie, a falling one below.
        ((1.5, 1.5), (4.5, 3), [(1, 1), (2, 2), (3, 2)]),
        ((1.5, 2.5), (4.5, 1), [(1, 2), (2, 1), (3, 1)]),
        # A diagonal along the edges of the diamonds.
        ((1.5, 1), (3.5, 3), [(1, 1), (2, 2)]),
        # Too short to leave a diamond, outside them all, and just leaving one.
        ((1.4, 1.5), (1.6, 1.5), []),
        ((0.9, 1), (1.1, 1), []),
        ((1.5, 1.5), (1.5, 1.5), []),
        ((1.7, 1.75), (1.8, 1.75), [(1, 1)]),
    ],
)
def test_diamond_exit(start, end, expected):
    assert pixels([start, end]) == expected


def exited_diamonds(start, end):
    """The rule once more, with no short cut: every pixel is tried, by narrowing the part of the line inside it."""
    e = Fraction(1, 10**6)
    (ax, ay), (bx, by) = ((x - e, y - e * e) for x, y in (start, end))
    found = []
    for x, y in np.ndindex(7, 7):
        enter, leave = Fraction(0), Fraction(2)
        for u, v in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
            room = Fraction(1 + u + v, 2) - u * (ax - x) - v * (ay - y)
            speed = u * (bx - ax) + v * (by - ay)
            if speed > 0:
                leave = min(leave, room / speed)
            elif speed < 0:
                enter = max(enter, room / speed)
            elif room <= 0:
                leave = Fraction(0)
        if enter < leave <= 1:
            found.append((leave, (x, y)))
    return [pixel for _, pixel in sorted(found)]


def test_agrees_with_trying_every_pixel():
    rng = random.Random(1)
    for _ in range(250):
        grid = rng.choice([2, 4, 4, 256])
        start, end = ([Fraction(rng.randint(grid, 6 * grid), grid) for _ in "xy"] for _ in "ab")
        assert pixels([start, end]) == exited_diamonds(start, end), (start, end)


def test_positions_round_to_256ths_with_halves_up():
    assert pixels([(1, 2 + 1 / 512), (2, 2 + 1 / 512)]) == [(1, 2)]
    assert pixels([(1, 2 + 1 / 513), (2, 2 + 1 / 513)]) == [(1, 1)]


@pytest.mark.parametrize(
    ("factor", "pattern", "expected"),
    [
        (1, 0x1C47, "###...#...###...###."),
        (3, 0x0005, "###...###..........."),
        (0, 0x10001, "#...............#..."),
        (1, -2, ".###############.###"),
    ],
)
def test_pattern_is_read_from_bit_0(factor, pattern, expected):
    assert text(oracle.lines([(0.5, 0.5), (20.5, 0.5)], (20, 1), factor=factor, pattern=pattern)) == [expected]


def test_factor_stops_at_256():
    assert oracle.lines([(0.5, 0.5), (600, 0.5)], (600, 1), factor=300, pattern=1).sum() == 256


def test_counter_restarts_for_separate_lines_only():
    square = [(1.5, 1.5), (3.5, 1.5), (3.5, 3.5), (1.5, 3.5)]
    assert counters(square, mode="lines") == [0, 1, 0, 1]
    assert counters(square, mode="strip") == counters(square, mode=3) == list(range(6))
    assert counters(square, mode="loop") == counters(square, mode=2) == list(range(8))


def test_counter_counts_fragments_not_length():
    assert counters([(1.5, 1.5), (4.5, 4.5)]) == [0, 1, 2]
    assert counters([(1.5 + step / 8, 1.5) for step in range(25)], mode="strip") == [0, 1, 2]


def test_incomplete_primitives_draw_nothing():
    assert pixels([]) == pixels([(1, 1)], mode="loop") == []
    assert pixels([(1.5, 1.5), (2.5, 1.5), (9, 9)]) == [(1, 1)]


@pytest.mark.parametrize(
    ("width", "rows"), [(0.3, [5]), (1.49, [5]), (1.5, [4, 5]), (2.5, [4, 5, 6]), (4, [3, 4, 5, 6])]
)
def test_width_rounds_and_ties_go_down(width, rows):
    assert pixels([(1.5, 5.5), (2.5, 5.5)], width=width) == [(1, row) for row in rows]
    assert pixels([(5.5, 1.5), (5.5, 2.5)], width=width) == [(row, 1) for row in rows]


def test_wide_diagonal_is_x_major_and_top_row_first():
    picture = oracle.lines([(0.5, 1.5), (4.5, 5.5)], (5, 6), width=3, pattern=0b1011)
    assert text(picture) == ["...#.", "...#.", ".#.#.", "##...", "##...", "#...."]


def test_viewport_clips_without_moving_dashes():
    line = [(-2.5, 1.5), (30, 1.5)]
    assert text(oracle.lines(line, (12, 2), width=3, pattern=0x0F0F, viewport=(2, 1, 6, 9))) == [
        ".....###....",
        "............",
    ]


def test_far_ends_are_counted_without_being_walked():
    assert counters([(-(10**30) + Fraction(1, 2), 1.5), (1e30, 1.5)]) == [10**30 + x for x in range(40)]


def test_width_stops_at_255():
    assert oracle.lines([(0.5, 200), (1.5, 200)], (1, 400), width=300).sum() == 255


def test_fractional_scale_shares_out_the_columns():
    assert text(oracle.lines([(0.5, 0.5), (9.5, 0.5)], (9, 1), pattern=0x5555, scale=1.5)) == ["##.##.##."]


def test_scale_multiplies_width_and_dashes():
    assert text(oracle.lines([(0.5, 1), (8.5, 1)], (8, 3), pattern=0b1101, scale=2)) == ["........", *["##..####"] * 2]
