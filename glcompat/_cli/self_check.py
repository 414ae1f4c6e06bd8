"""A quick comparison of what the driver draws through glcompat with the oracle."""

from __future__ import annotations

from typing import Any

import numpy as np

from glcompat import GL, oracle

SIZE = (64, 64)
_STRIP = [(3.5, 4.5), (60.25, 17), (41, 59.75), (40.5, 59.25), (6, 48.5), (20.125, 22)]
_PATTERN, _FACTOR = 0x1C47, 2
_COVERAGE_TOLERANCE = 2  # of 255


def differing_pixels(target: Any) -> dict[str, int]:
    """By feature, on a fresh headless target of SIZE."""
    GL.glOrtho(0, SIZE[0], 0, SIZE[1], -1, 1)

    def compare(expected: np.ndarray, tolerance: int = 0) -> int:
        drawn = target.read()[..., 0]
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        return int((abs(drawn - np.round(255.0 * expected)) > tolerance).sum())

    def strip(points: list[tuple[float, float]], width: float) -> dict[str, Any]:
        GL.glLineWidth(width)
        GL.glBegin(GL.GL_LINE_STRIP)
        for point in points:
            GL.glVertex2f(*point)
        GL.glEnd()
        return {"points": points, "size": SIZE, "mode": "strip", "width": width, "factor": _FACTOR, "pattern": _PATTERN}

    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    GL.glLineStipple(_FACTOR, _PATTERN)
    GL.glEnable(GL.GL_LINE_STIPPLE)
    results = {"line stipple": compare(oracle.lines(**strip(_STRIP, 1)))}
    results["wide lines"] = compare(oracle.lines(**strip(_STRIP, 4)))

    mask = bytes(index * 37 % 256 for index in range(128))
    GL.glPolygonStipple(mask)
    GL.glEnable(GL.GL_POLYGON_STIPPLE)
    GL.glRectf(0, 0, SIZE[0], SIZE[1])
    results["polygon stipple"] = compare(oracle.polygon_stipple(mask, SIZE))

    GL.glEnable(GL.GL_LINE_SMOOTH)
    GL.glEnable(GL.GL_BLEND)
    GL.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA)
    results["antialiased lines"] = compare(oracle.smooth_lines(**strip(_STRIP[:2], 2.5)), _COVERAGE_TOLERANCE)
    return results
