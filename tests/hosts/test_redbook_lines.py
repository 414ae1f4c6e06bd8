"""The Red Book's stippled lines, straight from PyOpenGL-Demo."""

import functools
import importlib.util
import os
import signal
import sys
from pathlib import Path

import numpy as np
import pytest

from support.display import glcompat_run, shared_display

LINES = Path(importlib.util.find_spec("OpenGL_Demo").origin).parent / "redbook" / "lines.py"
PROBE = Path(__file__).parent / "programs" / "probe"


@functools.cache
def native_picture():
    display = shared_display()
    with display.start([sys.executable, LINES]):
        return display.window("ines").picture(until=lambda picture: picture[120:130].any())


@pytest.mark.parametrize(("api", "version"), [("core", "(Core Profile)"), ("es", "OpenGL ES 3")])
def test_draws_its_native_picture(display, api, version):
    expected = native_picture()
    assert expected.any(axis=(1, 2)).sum() == 9  # four thin rows and one five wide
    path = os.pathsep.join(filter(None, [str(PROBE), os.environ.get("PYTHONPATH")]))
    with display.start(glcompat_run(LINES, api=api), PYTHONPATH=path) as program:
        picture = display.window("ines").picture(until=lambda picture: picture[120:130].any())
        program.process.send_signal(signal.SIGUSR1)
        assert version in program.expect("context")
        assert program.errors == ""
    np.testing.assert_array_equal(picture, expected)
