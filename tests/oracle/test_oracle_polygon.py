"""Polygon stipple, on masks with one bit set."""

import numpy as np
import pytest

from glcompat import oracle


def set_pixels(byte, value, size=(32, 32), **state):
    mask = bytearray(400)
    mask[byte] = value
    return [(x, y) for y, x in np.argwhere(oracle.polygon_stipple(mask, size, **state)[::-1]).tolist()]


@pytest.mark.parametrize(
    ("byte", "value", "state", "pixel"),
    [
        (0, 0x80, {}, (0, 0)),
        (5, 0x01, {}, (15, 1)),
        (5, 0x01, {"lsb_first": True}, (8, 1)),
        (8, 0x80, {"alignment": 8}, (0, 1)),
        (5, 0x80, {"row_length": 33, "alignment": 1}, (0, 1)),
        (6, 0x80, {"row_length": 33, "alignment": 2}, (0, 1)),
        (12, 0x80, {"skip_rows": 2}, (0, 1)),
        (1, 0x10, {"skip_pixels": 11, "row_length": 64}, (0, 0)),
    ],
)
def test_unpacking(byte, value, state, pixel):
    assert set_pixels(byte, value, **state) == [pixel]


def test_tiles_from_the_bottom_left():
    assert set_pixels(4, 0x40, (40, 35)) == [(1, 1), (33, 1), (1, 33), (33, 33)]


def test_scale_enlarges_each_bit():
    assert set_pixels(4, 0x80, (64, 64), scale=2) == [(0, 2), (1, 2), (0, 3), (1, 3)]
    assert set_pixels(0, 0x40, scale=1.5) == [(2, 0), (2, 1)]


def test_mask_may_be_any_collection_of_bytes():
    expected = oracle.polygon_stipple(bytes(range(128)))
    for mask in (list(range(128)), np.arange(128).reshape(32, 4), np.arange(128, dtype=np.uint8).repeat(2)[::2]):
        assert (oracle.polygon_stipple(mask) == expected).all()
