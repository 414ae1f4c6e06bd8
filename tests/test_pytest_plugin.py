"""The pytest plugin, as a user's test suite meets it."""

import io
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import glcompat
from glcompat import GL, testing
from glcompat._driver import egl


def run_pytest(folder, source, *options):
    """Each test's outcome by name, and all the output."""
    (folder / "test_user.py").write_text(textwrap.dedent(source))
    command = [sys.executable, "-m", "pytest", "-p", "glcompat.pytest_plugin", "-v", "--strict-markers", *options]
    environment = {**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""}
    output = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=100).stdout
    return dict(re.findall(r"^test_user.py::(\S+) ([A-Z]+)", output, re.MULTILINE)), output


@pytest.mark.gl(size=(24, 8), api=["core", "es"], samples=[0, 4])
def test_the_marker_chooses_a_fresh_context(gl_target, request):
    wishes = request.node.callspec.params["gl_target"]
    assert gl_target.read().shape == (8, 24, 4)
    assert GL.glGetIntegerv(GL.GL_SAMPLES) == wishes["samples"]
    assert gl_target.api == wishes["api"]
    assert GL.glGetFloatv(GL.GL_LINE_WIDTH) == 1
    GL.glLineWidth(5)


def test_a_suite_that_does_not_draw_imports_nothing_heavy(tmp_path):
    source = """
        import sys
        def test_light():
            assert "glcompat.pytest_plugin" in sys.modules
            assert not {"numpy", "OpenGL", "PIL", "glfw"} & set(sys.modules)
    """
    assert run_pytest(tmp_path, source)[0] == {"test_light": "PASSED"}


def test_leftover_errors_and_stored_pictures(tmp_path):
    source = """
        import OpenGL, pytest
        OpenGL.ERROR_CHECKING = False
        from glcompat.GL import *
        pytestmark = pytest.mark.gl(size=(4, 2))

        def test_error_left(gl_target):
            glLineWidth(0)
        def test_error_taken(gl_target):
            glLineWidth(0)
            assert glGetError() == GL_INVALID_VALUE
            assert gl_target.api == "es"
        def test_picture(gl_target, assert_image):
            glClearColor(1, 0, 0, 1)
            glClear(GL_COLOR_BUFFER_BIT)
            assert_image(gl_target, "red.png")
    """
    Image.new("RGB", (4, 2), "blue").save(tmp_path / "red.png")
    outcomes, output = run_pytest(tmp_path, source, "--gl-api", "es")
    assert outcomes == {"test_error_left": "FAILED", "test_error_taken": "PASSED", "test_picture": "FAILED"}
    assert "left a GL error behind: GL_INVALID_VALUE" in output
    left = {path.stem: Image.open(path).getpixel((0, 0))[:3] for path in tmp_path.glob("gl-failures/*/*.png")}
    assert left == {"expected": (0, 0, 255), "actual": (255, 0, 0), "difference": (255, 0, 255)}
    assert run_pytest(tmp_path, source, "--gl-update", "-k", "picture")[0] == {"test_picture": "PASSED"}
    assert Image.open(tmp_path / "red.png").getpixel((0, 0)) == (255, 0, 0, 255)


def test_the_manuals_examples_pass(tmp_path):
    manual = (Path(__file__).parents[1] / "docs/testing.md").read_text(encoding="utf-8")
    outcomes, _ = run_pytest(tmp_path, "".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)))
    assert outcomes == {"test_dashes[core]": "PASSED", "test_dashes[es]": "PASSED"}


def test_a_misspelt_marker_is_refused(tmp_path):
    source = "import pytest\n@pytest.mark.gl(width=3)\ndef test_typo(gl_target): pass"
    assert "takes the keywords size, api, samples, device; got gl(width=)" in run_pytest(tmp_path, source)[1]


def test_tolerance_and_allowance():
    expected = np.full((3, 4, 3), 100, np.uint8)
    actual = np.dstack([expected, np.zeros((3, 4), np.uint8)])
    actual[1, 2, 0], actual[2, 0, 1] = 97, 102
    testing.assert_image(actual, expected, tolerance=3)
    testing.assert_image(actual, expected, tolerance=2, max_differing=1)
    with pytest.raises(AssertionError, match=r"1 of 12 pixels differ by more than 2 .* row 1, column 2"):
        testing.assert_image(actual, expected, tolerance=2)
    with pytest.raises(AssertionError, match="12 of 12"):
        testing.assert_image(actual, actual | np.uint8([0, 0, 0, 1]))


def test_sizes_must_agree_and_an_array_is_never_updated():
    with pytest.raises(AssertionError, match="is 4 x 1, expected 4 x 3"):
        testing.assert_image(np.zeros((1, 4), int), np.zeros((3, 4), int), max_differing=99, update=True)


def test_a_missing_picture_fails_until_it_is_written(tmp_path):
    path, picture = tmp_path / "new" / "stored.png", np.eye(3, dtype=bool)
    with pytest.raises(AssertionError, match="--gl-update"):
        testing.assert_image(picture, path)
    testing.assert_image(picture, path, update=True)
    testing.assert_image(255 * np.eye(3, dtype=int), path)


@pytest.mark.parametrize("picture", [np.zeros((2, 2)), np.zeros((2, 2, 2), int), [[256]], np.zeros((0, 2), int), None])
def test_what_is_not_a_picture_is_refused(picture):
    with pytest.raises(ValueError, match="a picture"):
        testing.assert_image(picture, picture)


def test_each_egl_device_draws_and_shows_in_a_notebook(assert_image):
    assert egl.devices()
    for device in range(len(egl.devices())):
        with glcompat.headless(4, 2, device=device) as target:
            GL.glRectf(-1, 0, 1, 1)
        # A notebook asks for the picture when the cell has ended.
        assert_image(Image.open(io.BytesIO(target._repr_png_())), np.array([[True] * 4, [False] * 4]))
    with pytest.raises(RuntimeError, match="no EGL device"), glcompat.headless(4, 2, device=len(egl.devices())):
        pass
