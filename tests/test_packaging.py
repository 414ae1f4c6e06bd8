"""The wheel, unpacked away from the checkout, has all that it needs."""

import os
import subprocess
import sys
import zipfile
from importlib.metadata import distributions
from pathlib import Path

import numpy as np
import pytest
from hatchling.builders.wheel import WheelBuilder
from PIL import Image

ROOT = Path(__file__).resolve().parents[1]

# What an installer writes for a console script, and a check that the checkout is not what runs.
LAUNCHER = """
import sys
from importlib.metadata import distributions

(wheel,) = distributions(name="glcompat", path=[sys.argv.pop(1)])
main = wheel.entry_points["glcompat"].load()
assert sys.modules["glcompat"].__file__ == str(wheel.locate_file("glcompat/__init__.py"))
sys.exit(main())
"""
PROGRAM = """
from OpenGL.GL import *
from OpenGL.GLUT import *

def display():
    glClear(GL_COLOR_BUFFER_BIT)
    glEnable(GL_LINE_STIPPLE)
    glLineStipple(2, 0x00FF)
    glBegin(GL_LINES)
    glVertex2f(-1, 0.9)
    glVertex2f(1, 0.9)
    glEnd()
    glutSolidTeapot(0.4)
    glutSwapBuffers()

glutInit()
glutInitWindowSize(64, 64)
glutCreateWindow("packaged")
glutDisplayFunc(display)
glutMainLoop()
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path_factory.mktemp("dist")), versions=["standard"])
    folder = tmp_path_factory.mktemp("site")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    return folder


def picture_from(site, folder, *words):
    environment = {name: value for name, value in os.environ.items() if not name.endswith("DISPLAY")}
    command = [sys.executable, "-c", LAUNCHER, str(site), *words]
    options = {"capture_output": True, "text": True, "timeout": 120}
    result = subprocess.run(command, cwd=folder, env=environment | {"PYTHONPATH": str(site)}, **options)
    assert (result.returncode, result.stderr) == (0, "")
    with Image.open(folder / "out.png") as image:
        return np.asarray(image.convert("RGB"))


def test_every_file_ships(site):
    def files(folder):
        found = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
        return {path for path in found if "__pycache__" not in path.parts}

    package = site / "glcompat"
    assert files(ROOT / "glcompat") | {Path("py.typed"), Path("GL.pyi")} <= files(package)
    for name in ("shaders", "demos"):
        assert files(package / "_shipped" / name) == files(ROOT / name)


def test_the_pytest_plugin_is_declared(site):
    (wheel,) = distributions(name="glcompat", path=[str(site)])
    (plugin,) = wheel.entry_points.select(group="pytest11")
    assert hasattr(plugin.load(), "gl_target")


def test_the_demo(site, tmp_path):
    picture = picture_from(site, tmp_path, "demo", "--out", "out.png")
    assert len(np.unique(picture @ np.array([1, 1 << 8, 1 << 16]))) > 16


def test_a_headless_run(site, tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    lit = picture_from(site, tmp_path, "run", "--headless", "--screenshot", "out.png", "program.py")[..., 0] > 0
    assert lit[:8].sum() == 32
    assert lit[32, 32]
