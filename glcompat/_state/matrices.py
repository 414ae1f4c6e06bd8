"""4 x 4 matrices as column-major tuples of 16 numbers.

Plain arithmetic beats numpy at this size. `transform` and `normal_matrix` also take tuples of arrays, and then
give bit for bit what they would give one matrix at a time.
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
    b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, ba, bb, bc, bd, be, bf = b
    return (a0 * b0 + a4 * b1 + a8 * b2 + ac * b3, a1 * b0 + a5 * b1 + a9 * b2 + ad * b3,
            a2 * b0 + a6 * b1 + aa * b2 + ae * b3, a3 * b0 + a7 * b1 + ab * b2 + af * b3,
            a0 * b4 + a4 * b5 + a8 * b6 + ac * b7, a1 * b4 + a5 * b5 + a9 * b6 + ad * b7,
            a2 * b4 + a6 * b5 + aa * b6 + ae * b7, a3 * b4 + a7 * b5 + ab * b6 + af * b7,
            a0 * b8 + a4 * b9 + a8 * ba + ac * bb, a1 * b8 + a5 * b9 + a9 * ba + ad * bb,
            a2 * b8 + a6 * b9 + aa * ba + ae * bb, a3 * b8 + a7 * b9 + ab * ba + af * bb,
            a0 * bc + a4 * bd + a8 * be + ac * bf, a1 * bc + a5 * bd + a9 * be + ad * bf,
            a2 * bc + a6 * bd + aa * be + ae * bf, a3 * bc + a7 * bd + ab * be + af * bf)


def projected(projection: Matrix, m: Matrix) -> Matrix:
    """`multiply`, and quicker for what glOrtho, glFrustum and gluPickMatrix make."""
    a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, aa, ab, ac, ad, ae, af = projection
    if a1 or a2 or a3 or a4 or a6 or a7 or projection is IDENTITY or m is IDENTITY:
        return multiply(projection, m)
    b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, ba, bb, bc, bd, be, bf = m
    return (a0 * b0 + a8 * b2 + ac * b3, a5 * b1 + a9 * b2 + ad * b3, aa * b2 + ae * b3, ab * b2 + af * b3,
            a0 * b4 + a8 * b6 + ac * b7, a5 * b5 + a9 * b6 + ad * b7, aa * b6 + ae * b7, ab * b6 + af * b7,
            a0 * b8 + a8 * ba + ac * bb, a5 * b9 + a9 * ba + ad * bb, aa * ba + ae * bb, ab * ba + af * bb,
            a0 * bc + a8 * be + ac * bf, a5 * bd + a9 * be + ad * bf, aa * be + ae * bf, ab * be + af * bf)


def composed(a: Matrix, b: Matrix) -> Matrix:
    """`multiply`, and quicker where neither matrix has perspective."""
    if a is IDENTITY:
        return b
    a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, aa, ab, ac, ad, ae, af = a
    b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, ba, bb, bc, bd, be, bf = b
    if a3 or a7 or ab or b3 or b7 or bb or bf != 1.0:
        return multiply(a, b)
    return (a0 * b0 + a4 * b1 + a8 * b2, a1 * b0 + a5 * b1 + a9 * b2, a2 * b0 + a6 * b1 + aa * b2, 0.0,
            a0 * b4 + a4 * b5 + a8 * b6, a1 * b4 + a5 * b5 + a9 * b6, a2 * b4 + a6 * b5 + aa * b6, 0.0,
            a0 * b8 + a4 * b9 + a8 * ba, a1 * b8 + a5 * b9 + a9 * ba, a2 * b8 + a6 * b9 + aa * ba, 0.0,
            a0 * bc + a4 * bd + a8 * be + ac, a1 * bc + a5 * bd + a9 * be + ad, a2 * bc + a6 * bd + aa * be + ae, af)


def transform(m: Matrix, vector: tuple[Any, ...]) -> tuple[Any, ...]:
    x, y, z, w = vector
    a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, aa, ab, ac, ad, ae, af = m
    return (a0 * x + a4 * y + a8 * z + ac * w, a1 * x + a5 * y + a9 * z + ad * w,
            a2 * x + a6 * y + aa * z + ae * w, a3 * x + a7 * y + ab * z + af * w)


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
    if y and not (x or z):
        s = s if y > 0 else -s
        return (a0 * c - a8 * s, a1 * c - a9 * s, a2 * c - aa * s, a3 * c - ab * s, a4, a5, a6, a7,
                a8 * c + a0 * s, a9 * c + a1 * s, aa * c + a2 * s, ab * c + a3 * s, ac, ad, ae, af)
    if x and not (y or z):
        s = s if x > 0 else -s
        return (a0, a1, a2, a3, a4 * c + a8 * s, a5 * c + a9 * s, a6 * c + aa * s, a7 * c + ab * s,
                a8 * c - a4 * s, a9 * c - a5 * s, aa * c - a6 * s, ab * c - a7 * s, ac, ad, ae, af)
    length = math.hypot(x, y, z)
    if not length:
        return m
    x, y, z, k = x / length, y / length, z / length, 1.0 - c
    xk, yk, xs, ys, zs = x * k, y * k, x * s, y * s, z * s
    xy, xz, yz = xk * y, xk * z, yk * z
    b0, b1, b2 = xk * x + c, xy + zs, xz - ys
    b4, b5, b6 = xy - zs, yk * y + c, yz + xs
    b8, b9, ba = xz + ys, yz - xs, z * k * z + c
    if a3 or a7 or ab:
        return multiply(m, (b0, b1, b2, 0.0, b4, b5, b6, 0.0, b8, b9, ba, 0.0, 0.0, 0.0, 0.0, 1.0))
    return (a0 * b0 + a4 * b1 + a8 * b2, a1 * b0 + a5 * b1 + a9 * b2, a2 * b0 + a6 * b1 + aa * b2, 0.0,
            a0 * b4 + a4 * b5 + a8 * b6, a1 * b4 + a5 * b5 + a9 * b6, a2 * b4 + a6 * b5 + aa * b6, 0.0,
            a0 * b8 + a4 * b9 + a8 * ba, a1 * b8 + a5 * b9 + a9 * ba, a2 * b8 + a6 * b9 + aa * ba, 0.0, ac, ad, ae, af)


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
    """The upper left 3 x 3 of the inverse transpose, column-major; the identity where there is no inverse.

    GL 2.1, 2.11.3 lets that be the inverse transpose of the upper left 3 x 3, but drivers do not, and it shows in the
    many programs that put their perspective into the modelview matrix.
    """
    a, b, c, p, d, e, f, q, g, h, i, r, x, y, z, w = m
    if isinstance(w, float) and w == 1 and not (p or q or r):
        n0, n1, n2 = e * i - f * h, f * g - d * i, d * h - e * g
        n3, n4, n5 = h * c - i * b, i * a - g * c, g * b - h * a
        n6, n7, n8 = b * f - c * e, c * d - a * f, a * e - b * d
        determinant = a * n0 + b * n1 + c * n2
    else:
        # Cofactors, from the 2 x 2 minors of the first two columns (u) and of the last two (t and v).
        t0, t1, t2 = h * z - i * y, i * x - g * z, g * y - h * x
        u0, u1, u2 = a * q - d * p, b * q - e * p, c * q - f * p
        v0, v1, v2 = g * w - x * r, h * w - y * r, i * w - z * r
        n0, n1, n2 = e * v2 - f * v1 + t0 * q, f * v0 - d * v2 + t1 * q, d * v1 - e * v0 + t2 * q
        n3, n4, n5 = v1 * c - v2 * b - t0 * p, v2 * a - v0 * c - t1 * p, v0 * b - v1 * a - t2 * p
        n6, n7, n8 = (y * u2 - z * u1 + (b * f - c * e) * w, z * u0 - x * u2 + (c * d - a * f) * w,
                      x * u1 - y * u0 + (a * e - b * d) * w)
        determinant = a * n0 + b * n1 + c * n2 - p * (d * t0 + e * t1 + f * t2)
    singular = determinant == 0
    k = (determinant != 0) / (determinant + singular)
    return (n0 * k + singular, n1 * k, n2 * k, n3 * k, n4 * k + singular, n5 * k, n6 * k, n7 * k, n8 * k + singular)

# fmt: on


_RADIAN = math.pi / 180
_NO_INVERSE = normal_matrix(IDENTITY)


def inverse(m: Matrix) -> Matrix:
    """The identity where there is no inverse."""
    if m[3::4] == (0, 0, 0, 1) and ((n := normal_matrix(m)) != _NO_INVERSE or m[:12] == IDENTITY[:12]):
        (a, d, g, b, e, h, c, f, i), (x, y, z) = n, m[12:15]
        shift = -(a * x + d * y + g * z), -(b * x + e * y + h * z), -(c * x + f * y + i * z)
        return a, b, c, 0.0, d, e, f, 0.0, g, h, i, 0.0, *shift, 1.0
    return general_inverse(m) or IDENTITY


def general_inverse(m: Matrix) -> Matrix | None:
    """By cofactors. numpy's would wake the threads of its linear algebra library, which then spin for many frames."""
    a, b, c, d, e, f, g, h, i, j, k, p, q, r, s, t = m
    u0, u1, u2, u3, u4, u5 = a * f - b * e, a * g - c * e, a * h - d * e, b * g - c * f, b * h - d * f, c * h - d * g
    v0, v1, v2, v3, v4, v5 = i * r - j * q, i * s - k * q, i * t - p * q, j * s - k * r, j * t - p * r, k * t - p * s
    determinant = u0 * v5 - u1 * v4 + u2 * v3 + u3 * v2 - u4 * v1 + u5 * v0
    if not determinant:
        return None
    adjugate = (
        *(f * v5 - g * v4 + h * v3, c * v4 - b * v5 - d * v3, r * u5 - s * u4 + t * u3, k * u4 - j * u5 - p * u3),
        *(g * v2 - e * v5 - h * v1, a * v5 - c * v2 + d * v1, s * u2 - q * u5 - t * u1, i * u5 - k * u2 + p * u1),
        *(e * v4 - f * v2 + h * v0, b * v2 - a * v4 - d * v0, q * u4 - r * u2 + t * u0, j * u2 - i * u4 - p * u0),
        *(f * v1 - e * v3 - g * v0, a * v3 - b * v1 + c * v0, r * u1 - q * u3 - s * u0, i * u3 - j * u1 + k * u0),
    )
    return tuple([it / determinant for it in adjugate])


def unit_vector(x: float, y: float, z: float) -> tuple[float, ...]:
    length = math.hypot(x, y, z) or 1.0
    return x / length, y / length, z / length


def plane_to_eye(modelview: Matrix, plane: tuple[float, ...]) -> tuple[float, ...]:
    return plane if modelview is IDENTITY else transform(transposed(inverse(modelview)), plane)
