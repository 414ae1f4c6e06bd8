import sys
from pathlib import Path

import numpy as np
import pytest

from support.display import glcompat_run

PROGRAM = Path(__file__).with_name("blurred_text.py")


@pytest.mark.parametrize(("api", "mode"), [("core", "DOUBLE"), ("es", "DOUBLE"), ("es", "SINGLE")])
def test_it_adds_up_before_and_after_a_resize(display, tmp_path, api, mode):
    display.run([sys.executable, PROGRAM, mode, tmp_path / "native.npz"])
    display.run(glcompat_run(PROGRAM, mode, tmp_path / "ours.npz", api=api))
    native, ours = np.load(tmp_path / "native.npz"), np.load(tmp_path / "ours.npz")
    assert ours["buffers"].tolist() == native["buffers"].tolist()
    for name in ("width 90", "width 150"):
        # Mesa's own sum goes through an sRGB curve in these windows, so add up its three pictures instead.
        expected = native[name][:3].sum(axis=0) / 4
        assert len(np.unique(expected)) > 6
        assert abs(ours[name][3] - expected).max() <= 1
