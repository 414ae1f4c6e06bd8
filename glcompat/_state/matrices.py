"""4 x 4 matrices as column-major tuples of 16 numbers.

Plain arithmetic beats numpy at this size. `multiply`, `transform` and `normal_matrix` also take tuples of arrays, and
then give bit for bit what they would give one matrix at a time.
"""

from __future__ import annotations

import math
from typing import Any

Matrix = tuple[Any, ...]

IDENTITY: Matrix = (1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0)

# fmt: off


def multiply(a: Matrix, b: Matrix) -> Matrix:
    if a is IDENTITY or b is IDENTITY:
        return b if a is IDENTITY else a
    a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, aa, ab, ac, ad, ae, af = a
    product: Matrix = ()
    for x, y, z, w in (b[:4], b[4:8], b[8:12], b[12:]):
        product += (a0 * x + a4 * y + a8 * z + ac * w, a1 * x + a5 * y + a9 * z + ad * w,
                    a2 * x + a6 * y + aa * z + ae * w, a3 * x + a7 * y + ab * z + af * w)
    return product


def transform(m: Matrix, vector: tuple[Any, ...]) -> tuple[Any, ...]:
    x, y, z, w = vector
    return tuple([m[row] * x + m[row + 4] * y + m[row + 8] * z + m[row + 12] * w for row in range(4)])


def transposed(m: Matrix) -> Matrix:
    return m[0::4] + m[1::4] + m[2::4] + m[3::4]


def translated(m: Matrix, x: float, y: float, z: float) -> Matrix:
    a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, aa, ab, ac, ad, ae, af = m
    return (a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, aa, ab,
            a0 * x + a4 * y + a8 * z + ac, a1 * x + a5 * y + a9 * z + ad,
            a2 * x + a6 * y + aa * z + ae, a3 * x + a7 * y + ab * z + af)


def scaled(m: Matrix, x: float, y: float, z: float) -> Matrix:
    a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, aa, ab, ac, ad, ae, af = m
    return (a0 * x, a1 * x, a2 * x, a3 * x, a4 * y, a5 * y, a6 * y, a7 * y,
            a8 * z, a9 * z, aa * z, ab * z, ac, ad, ae, af)


def rotated(m: Matrix, degrees: float, x: float, y: float, z: float) -> Matrix:
    try:
        s, c = math.sin(degrees * _RADIAN), math.cos(degrees * _RADIAN)
    except ValueError:
        s = c = math.nan
    a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, aa, ab, ac, ad, ae, af = m
    if z and not (x or y):
        s = s if z > 0 else -s
        return (a0 * c + a4 * s, a1 * c + a5 * s, a2 * c + a6 * s, a3 * c + a7 * s,
                a4 * c - a0 * s, a5 * c - a1 * s, a6 * c - a2 * s, a7 * c - a3 * s, a8, a9, aa, ab, ac, ad, ae, af)
    length = math.hypot(x, y, z)
    if not length:
        return m
    x, y, z, k = x / length, y / length, z / length, 1 - c
    return multiply(m, (x * x * k + c, y * x * k + z * s, x * z * k - y * s, 0.0,
                        x * y * k - z * s, y * y * k + c, y * z * k + x * s, 0.0,
                        x * z * k + y * s, y * z * k - x * s, z * z * k + c, 0.0,
                        0.0, 0.0, 0.0, 1.0))


def ortho(left: float, right: float, bottom: float, top: float, near: float, far: float) -> Matrix:
    width, height, depth = right - left, top - bottom, far - near
    return (2 / width, 0.0, 0.0, 0.0, 0.0, 2 / height, 0.0, 0.0, 0.0, 0.0, -2 / depth, 0.0,
            -(right + left) / width, -(top + bottom) / height, -(far + near) / depth, 1.0)


def frustum(left: float, right: float, bottom: float, top: float, near: float, far: float) -> Matrix:
    width, height, depth = right - left, top - bottom, far - near
    return (2 * near / width, 0.0, 0.0, 0.0, 0.0, 2 * near / height, 0.0, 0.0,
            (right + left) / width, (top + bottom) / height, -(far + near) / depth, -1.0,
            0.0, 0.0, -2 * far * near / depth, 0.0)


def normal_matrix(m: Matrix) -> tuple[Any, ...]:
    """The inverse transpose of the upper left 3 x 3, column-major; the identity where there is no inverse."""
    a, b, c, _, d, e, f, _, g, h, i = m[:11]
    n0, n1, n2 = e * i - f * h, f * g - d * i, d * h - e * g
    determinant = a * n0 + b * n1 + c * n2
    singular = determinant == 0
    k = (determinant != 0) / (determinant + singular)
    return (n0 * k + singular, n1 * k, n2 * k,
            (h * c - i * b) * k, (i * a - g * c) * k + singular, (g * b - h * a) * k,
            (b * f - c * e) * k, (c * d - a * f) * k, (a * e - b * d) * k + singular)

# fmt: on


_RADIAN = math.pi / 180


def inverse(m: Matrix) -> Matrix:
    """The identity where there is no inverse."""
    import numpy as np

    try:
        return tuple(np.linalg.inv(np.reshape(m, (4, 4))).ravel().tolist())
    except np.linalg.LinAlgError:
        return IDENTITY


def unit_vector(x: float, y: float, z: float) -> tuple[float, ...]:
    length = math.hypot(x, y, z) or 1.0
    return x / length, y / length, z / length


def plane_to_eye(modelview: Matrix, plane: tuple[float, ...]) -> tuple[float, ...]:
    return transform(transposed(inverse(modelview)), plane)
