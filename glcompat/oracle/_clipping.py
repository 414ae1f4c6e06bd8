"""The exact area of a pixel inside some half-planes, by clipping its square against each in turn."""

from collections.abc import Iterable
from fractions import Fraction

HalfPlane = tuple[int, int, int]  # (a, b, c) holds the points with a*x + b*y + c >= 0, in pixels
_Corner = tuple[int, int, int]  # (x, y, w) stands for (x/w, y/w), so that clipping never divides

_SQUARE = [(0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]


def pixel_area(x: int, y: int, half_planes: Iterable[HalfPlane]) -> Fraction | int:
    polygon = _SQUARE
    for a, b, c in half_planes:
        polygon = _clipped(polygon, (a, b, a * x + b * y + c))
        if not polygon:
            return 0
    if polygon is _SQUARE:
        return 1
    numerator, denominator = 0, 1
    for (px, py, pw), (qx, qy, qw) in zip(polygon, polygon[1:] + polygon[:1], strict=True):
        numerator = numerator * pw * qw + (px * qy - qx * py) * denominator
        denominator *= pw * qw
    return Fraction(numerator, 2 * denominator)


def _clipped(polygon: list[_Corner], half_plane: HalfPlane) -> list[_Corner]:
    a, b, c = half_plane
    depths = [a * x + b * y + c * w for x, y, w in polygon]
    if min(depths) >= 0:
        return polygon
    kept = []
    for index, (q, q_depth) in enumerate(zip(polygon, depths, strict=True)):
        p, p_depth = polygon[index - 1], depths[index - 1]
        if (p_depth > 0) != (q_depth > 0):
            s, t = abs(q_depth), abs(p_depth)
            kept.append((p[0] * s + q[0] * t, p[1] * s + q[1] * t, p[2] * s + q[2] * t))
        if q_depth > 0:
            kept.append(q)
    return kept
