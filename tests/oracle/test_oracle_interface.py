"""The oracle refuses bad input clearly, and stands apart from what it judges."""

import subprocess
import sys

import numpy as np
import pytest

from glcompat import oracle

LINE = [(0, 0), (5, 5)]


@pytest.mark.parametrize("function", [oracle.lines, oracle.line_fragments, oracle.smooth_lines])
@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"points": 5}, TypeError, "points must be a sequence"),
        ({"points": [0, 0, 5, 5]}, TypeError, r"a point must be \(x, y\)"),
        ({"points": [(0, 0, 0)]}, ValueError, r"a point must be \(x, y\)"),
        ({"points": [(0, "1")]}, TypeError, "must be a number"),
        ({"points": [(0, float("nan"))]}, ValueError, "must be finite"),
        ({"size": (8, 0)}, ValueError, "at least 1"),
        ({"size": 8}, TypeError, r"size must be \(width, height\)"),
        ({"mode": 4}, ValueError, "mode must be"),
        ({"width": 0}, ValueError, "width must be above 0"),
        ({"factor": 1.5}, TypeError, "factor must be an integer"),
        ({"pattern": "ff"}, TypeError, "pattern must be an integer"),
        ({"viewport": (0, 0, -1, 1)}, ValueError, "viewport's size"),
        ({"scale": 0}, ValueError, "scale must be"),
    ],
)
def test_bad_line_arguments(function, change, error, message):
    with pytest.raises(error, match=message):
        function(**{"points": LINE, "size": (8, 8), **change})


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"mask": bytes(127)}, ValueError, "needs 128 bytes.*has 127"),
        ({"skip_pixels": 1}, ValueError, "needs 129 bytes.*has 128"),
        ({"mask": np.ones((32, 32), bool)}, TypeError, "packbits"),
        ({"mask": [256] * 128}, ValueError, "0 to 255"),
        ({"alignment": 3}, ValueError, "1, 2, 4 or 8"),
        ({"skip_rows": -1}, ValueError, "skip_rows must be at least 0"),
    ],
)
def test_bad_polygon_arguments(change, error, message):
    with pytest.raises(error, match=message):
        oracle.polygon_stipple(**{"mask": bytes(128), **change})


@pytest.mark.parametrize("dtype", [np.uint8, np.int32, np.float32])
def test_numpy_numbers_are_taken_at_their_value(dtype):
    picture = oracle.lines(np.array(LINE, dtype), np.array([8, 8]), width=dtype(2), pattern=np.uint16(0xFFF5))
    assert (picture == oracle.lines(LINE, (8, 8), width=2, pattern=0xFFF5)).all()


def test_loads_neither_opengl_nor_the_renderer():
    code = "import sys, glcompat; before = set(sys.modules); import glcompat.oracle; print(*set(sys.modules) - before)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    ours = [name for name in loaded if name.startswith(("glcompat", "OpenGL"))]
    assert ours
    assert all(name.startswith("glcompat.oracle") for name in ours)
