"""`glcompat demo`: each demo in a window with real input, and as a picture. Title bars report a demo's state."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

DEMO = [sys.executable, "-m", "glcompat", "demo"]
ROOT = Path(__file__).parents[2]
AMBER, VIOLET, PINK = (255, 193, 94), (171, 143, 255), (255, 107, 139)


@contextmanager
def opened(display, name, api, title):
    with display.start([*DEMO, name, "--api", api]) as program:
        window = display.window(title)
        yield window
        window.key("Escape")
        assert (program.wait(), program.errors) == (0, "")


def count(picture, colour):
    return (picture == colour).all(axis=2).sum()


def test_the_gallery_is_written_without_a_display_and_matches_the_readme(tmp_path, assert_image):
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    result = subprocess.run(DEMO, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=100)
    assert (result.returncode, result.stderr) == (0, "")
    assert "gallery.png" in result.stdout
    stored = ROOT / "docs/images/gallery.png"
    drawn, expected = (np.asarray(Image.open(path)) for path in (tmp_path / "gallery.png", stored))
    # Clear of the labels, which vary with Pillow's version: patterns, widths, curves and masks.
    for part in np.s_[110:295, 120:590], np.s_[108:295, 660:880], np.s_[356:540, 24:884], np.s_[604:702, 24:1176]:
        assert_image(drawn[part], expected[part], tolerance=4, max_differing=20)


def test_an_unknown_demo_lists_the_known_ones():
    result = subprocess.run([*DEMO, "teapot"], capture_output=True, text=True, timeout=100)
    assert result.returncode == 2
    assert all(name in result.stderr for name in ("drawing", "gallery", "lab", "screendoor"))


def test_lab(display):
    with opened(display, "lab", "core", "0x1C47, factor 3, width 5, aliased, 0 pixels differ") as window:
        window.click(94, 120)  # bit 3
        window.click(168, 244)  # half way along the width slider
        window.key("Right", "c")
        window.drag((372, 486), (400, 600))
        window.drag((44, 376), (292, 376))  # the mask's top row
        display.window("0x1C4F, factor 4, width 8, aliased, 0 pixels differ")
        picture = window.picture(until=lambda picture: count(picture[372:628, 40:296], VIOLET) == 32 * 7 * 7)
        assert tuple(picture[600, 400]) == AMBER
        assert count(picture[480:492, 366:378], AMBER) == 0
        magnified = [picture[top + 14 : top + 208 : 16, 888:1160:16] for top in (106, 378)]
        assert count(magnified[0], AMBER) > 40
        assert np.array_equal(*magnified)
        window.key("s")
        display.window("width 8, smooth, 0 pixels differ")


def test_without_glcompat_the_lab_finds_the_drivers_departures(display):
    with display.start([sys.executable, ROOT / "demos/lab.py"]):
        display.window("stipple lab.*aliased").key("s")
        window = display.window("smooth, [1-9][0-9]+ pixels differ")
        window.picture(until=lambda picture: count(picture[106:314, 888:1160], PINK))


def test_drawing(display):
    with opened(display, "drawing", "es", "quarter cut, azimuth 34, bearing seat selected") as window:
        first = window.picture(until=lambda picture: count(picture, AMBER))
        window.picture(until=lambda picture: not np.array_equal(picture[100:600], first[100:600]))  # the ants march
        window.click(930, 260)  # in the plan
        display.window("plate selected")
        window.click(60, 140)
        display.window("nothing selected")
        before = window.picture(until=lambda picture: count(picture, AMBER) == 0)
        window.drag((400, 300), (360, 300))
        window.key("c")
        display.window("half cut, azimuth 54, nothing selected")
        after = window.picture(until=lambda picture: (picture != before)[100:, :800].any(axis=2).sum() > 20000)
        assert np.array_equal(after[:, 830:], before[:, 830:])
        window.resize(900, 600)
        window.picture(until=lambda picture: np.array_equal(picture[560:590, :600], before[680:710, :600]))


def test_screendoor(display):
    def knot(picture):
        """Pixels in which the knot shows its own colour."""
        red, green, blue = picture[150:400, 600:860].astype(int).transpose(2, 0, 1)
        return ((red > green) & (green > blue + 30)).sum()

    with opened(display, "screendoor", "core", "stippled, globe 2/8") as window:
        window.key("space", "1", *["Down"] * 4)
        display.window("hoop 0/8")
        window.key("2", "Down", "Down")
        display.window("globe 0/8")
        bare = knot(window.picture(until=lambda picture: count(picture[250:313, 118:244], (23, 31, 46)) == 63 * 126))
        assert bare > 10000
        window.key(*["Up"] * 4)
        window.picture(until=lambda picture: knot(picture) == pytest.approx(bare / 2, rel=0.03))
        window.key("b")
        window.picture(until=lambda picture: knot(picture) == 0)
