"""A table of many poses must hold, bit for bit, what each would be alone, or batching would move pixels."""

import random

import numpy as np
import pytest

from glcompat._render import poses
from glcompat._state import materials, matrices

ROWS = [getattr(poses, f"THROUGH_{name}") for name in ("CLIP", "WINDOW", "MODELVIEW", "NORMAL", "MATERIAL")]
PROJECTIONS = [matrices.ortho(0, 640, 0, 480, -1, 1), matrices.frustum(-0.3, 0.4, -0.3, 0.3, 1, 70), matrices.IDENTITY]


def moved(numbers):
    def number():
        return float(np.float32(numbers.uniform(-300, 300)))

    matrix = matrices.translated(matrices.IDENTITY, number(), number(), number())
    return matrices.rotated(matrix, number(), number(), 1, 0) if numbers.random() < 0.5 else matrix


MODELVIEWS = {
    "rigid": moved,
    "all alike": lambda numbers: matrices.scaled(matrices.IDENTITY, 1, 2, 3),
    "some flat": lambda numbers: matrices.scaled(moved(numbers), 1, numbers.randrange(2), 3),
    "some with perspective": lambda numbers: matrices.multiply(numbers.choice(PROJECTIONS), moved(numbers)),
}


@pytest.mark.parametrize("views", [1, 3])
@pytest.mark.parametrize("kind", MODELVIEWS)
@pytest.mark.parametrize("rows", ROWS)
def test_a_table_equals_its_poses(rows, kind, views):
    numbers, paint = random.Random(kind), next(iter(materials.PAINTERS.values()))
    many = [
        (
            MODELVIEWS[kind](numbers),
            paint(materials.DEFAULT, (place % views, 0, 0, 1)),
            PROJECTIONS[place % views],
            (0, 0, 640 - place % views, 480),
        )
        for place in range(200)
    ]
    alone = np.frombuffer(b"".join([poses.packed(pose, rows) for pose in many]), np.float32)
    np.testing.assert_array_equal(poses.Tables(many).table(rows), alone.reshape(-1, rows, 4))
