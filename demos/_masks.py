"""Polygon stipple masks as 32 x 32 booleans, bottom row first."""

import numpy as np

Y, X = np.indices((32, 32))


def dither(share: float, shift: tuple[int, int] = (0, 0)) -> np.ndarray:
    """An ordered (Bayer) dither with that share of its pixels set."""
    order = np.zeros((1, 1))
    while len(order) < 32:
        order = np.block([[4 * order, 4 * order + 2], [4 * order + 3, 4 * order + 1]])
    return np.roll(order < share * order.size, shift, axis=(0, 1))


def rings(x: float, y: float) -> np.ndarray:
    """Distance to the nearest copy of a point, on the plane that the mask tiles."""
    return np.hypot((X - x + 16) % 32 - 16, (Y - y + 16) % 32 - 16)


MASKS = {
    "halftone": dither(0.5),
    "hatch": (X - Y) % 8 < 2,
    "crosshatch": ((X - Y) % 8 == 0) | ((X + Y) % 8 == 0),
    "dots": np.hypot(X % 8 - 3.5, Y % 8 - 3.5) < 2.6,
    "bricks": (Y % 8 > 1) & ((X + Y // 8 * 8) % 16 > 1),
    "chevrons": (Y + abs(X % 16 - 8)) % 8 < 3,
    "weave": np.where((X // 8 + Y // 8) % 2, X, Y) % 4 < 2,
    "rings": (abs(rings(15.5, 15.5) - 11) < 1.5) | (rings(15.5, 15.5) < 5) | (rings(-0.5, -0.5) < 4),
}
