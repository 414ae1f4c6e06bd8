"""Seeded families of hard lines. GLCOMPAT_TEST_SEED draws other members of the same families."""

import functools
import math
import os
import random
from itertools import cycle, islice

import numpy as np
from exact_drawing import ROUTES, Block, Drawing

SIZE = (72, 56)
WHOLE = (0, 0, *SIZE)


def seeded(name):
    return random.Random(f"{name} {os.environ.get('GLCOMPAT_TEST_SEED', '0')}")


def pen(rng, widths=(1, 1, 1, 2, 3, 4, 0.3, 1.5, 2.49, 7), factors=(1, 1, 1, 2, 3, 5)):
    pattern = rng.choice([0xFFFF, 0x5555, 0x1C47, rng.getrandbits(16), rng.getrandbits(16)])
    return {"width": float(np.float32(rng.choice(widths))), "factor": rng.choice(factors), "pattern": pattern}


def point(rng, grid=256, margin=0, size=SIZE):
    return tuple(rng.randint(-margin * grid, (side + margin) * grid) / grid for side in size)


def _any_mode(rng, points, **choices):
    return Block(tuple(points), rng.choice(["lines", "strip", "loop"]), **pen(rng, **choices))


def _walk(rng, start, count, reach, grid):
    points = [start]
    for _ in range(count - 1):
        points.append(tuple(value + rng.randint(-reach, reach) / grid for value in points[-1]))
    return points


def directions(rng):
    """A fan of spokes, with the axes and diagonals among them, and their neighbours 1/256 pixel away."""
    x, y = point(rng, rng.choice([1, 2, 4, 256]), margin=-20)
    ends = [(rng.randint(-5000, 5000) / 256, rng.randint(-5000, 5000) / 256) for _ in range(4)]
    ends += [tuple(rng.choice([-17, 0, 17]) + rng.choice([-1, 0, 0, 1]) / 256 for _ in "xy") for _ in range(4)]
    return Block(tuple(end for dx, dy in ends for end in ((x, y), (x + dx, y + dy))), **pen(rng))


def ties(rng):
    """Ends on pixel centres, pixel corners, and the corners and edges of diamonds."""
    grid = rng.choice([1, 2, 2, 4, 4, 8])
    return _any_mode(rng, _walk(rng, point(rng, grid, margin=-16), 16, rng.choice([2, 6]) * grid, grid))


def subpixel(rng):
    grid = rng.choice([4, 8, 256])
    if rng.random() < 0.5:
        points = _walk(rng, point(rng, grid, margin=-16), 60, grid * 3 // 4, grid)
    else:
        (x, y), radius = point(rng, margin=-20), rng.uniform(3, 12)
        angles = np.linspace(0, math.tau, 120, endpoint=False)
        points = (np.round(np.c_[x + radius * np.cos(angles), y + radius * np.sin(angles)] * grid) / grid).tolist()
    return Block(tuple(map(tuple, points)), rng.choice(["strip", "loop"]), **pen(rng, widths=(0.3, 1, 1, 2, 3)))


def widths(rng):
    """The wider the line, the further out it lies, so that one of its edges is in view."""
    width = rng.choice(
        [0.3, 0.5, 254.5, 255, 300, 0.01, rng.uniform(0.3, 12), rng.uniform(12, 255), rng.randint(2, 64)]
    )
    grid = rng.choice([2, 256])
    return _any_mode(rng, [point(rng, grid, margin=int(width / 2)) for _ in range(3)], widths=[width])


def clipped(rng):
    """Lines from up to 8000 pixels away, through the picture and out again."""
    reach, grid, points = rng.choice([10, 100, 1000, 7900]), rng.choice([2, 256]), []
    for _ in range(3):
        outside, inside = point(rng, grid, margin=reach), point(rng, grid)
        points += [outside, rng.choice([inside, tuple(2 * b - a for a, b in zip(outside, inside, strict=True))])]
    return _any_mode(rng, points, factors=(1, 2, 3, 7, 255, 256, rng.randint(1, 256)))


FAMILIES = {family.__name__: family for family in (directions, ties, subpixel, widths, clipped)}


def viewport(rng):
    if rng.random() < 0.5:
        return WHOLE
    return rng.randint(-20, 20), rng.randint(-20, 20), rng.randint(31, 90), rng.randint(31, 90)


def routes(count):
    return islice(cycle(ROUTES), count)


@functools.cache
def drawings(family, count, smooth=False):
    rng = seeded(f"{family.__name__} {smooth}")
    return tuple(Drawing(tuple(family(rng) for _ in "rgb"), viewport(rng), route, smooth) for route in routes(count))


def long_drawings(size, count, smooth=False):
    """Lines about 4000 pixels long, in a picture that holds all of them."""
    rng = seeded(f"long {size} {smooth}")

    def block():
        grid = rng.choice([1, 2, 256])
        ends = [point(rng, grid, size=(min(size),) * 2) for _ in "ab"]
        ends[1] = tuple(value + side - min(size) for value, side in zip(ends[1], size, strict=True))
        rng.shuffle(ends)
        return _any_mode(rng, ends, factors=(1, 3, 100, 255, 256, rng.randint(1, 256)), widths=(0.3, 1, 1, 2, 3))

    blocks = 1 if smooth else 3
    return tuple(Drawing(tuple(block() for _ in range(blocks)), (0, 0, *size), way, smooth) for way in routes(count))
