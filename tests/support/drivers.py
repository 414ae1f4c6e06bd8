"""Runs code under each software driver. Mesa reads its environment once, so a driver gets a process of its own.

def picture():                          # at module level, so that the other process can import it
    with drivers.context(64, 64) as target:
        ...                             # draw with glcompat.GL
        return target.read()

@pytest.mark.parametrize("driver", drivers.NAMES)
def test_picture(driver):
    assert drivers.call(driver, picture).any()
"""

import contextlib
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import NamedTuple

import glcompat
from glcompat._driver.abilities import Abilities
from support import angle


class Driver(NamedTuple):
    api: str
    renderer: str  # how GL_RENDERER starts
    version: str  # part of GL_VERSION
    environment: dict


_ZINK = {"GALLIUM_DRIVER": "zink", "MESA_LOADER_DRIVER_OVERRIDE": "zink"}
DRIVERS = {
    "llvmpipe": Driver("core", "llvmpipe", "Core Profile", {}),
    "llvmpipe-es": Driver("es", "llvmpipe", "OpenGL ES 3.0", {"MESA_GLES_VERSION_OVERRIDE": "3.0"}),
    "softpipe": Driver("core", "softpipe", "Core Profile", {"GALLIUM_DRIVER": "softpipe"}),
    "zink": Driver("core", "zink", "Core Profile", _ZINK),
    "angle": Driver("es", "ANGLE", "OpenGL ES 3.0", {}),
}
NAMES = list(DRIVERS)
# Only for what ES 3.0 lacks.
LATER_ES = {
    f"llvmpipe-es-{it}": Driver("es", "llvmpipe", f"OpenGL ES {it}", {"MESA_GLES_VERSION_OVERRIDE": it})
    for it in ("3.1", "3.2")
}

_SOFTWARE = {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"}
_NAME_VARIABLE = "GLCOMPAT_TEST_DRIVER"
_processes = {}


def call(name, function, *args, **kwargs):
    """Returns function(*args, **kwargs), run in the driver's process, which stays for reuse. If it raises, fails."""
    if name not in _processes:
        spawn = multiprocessing.get_context("spawn")
        _processes[name] = ProcessPoolExecutor(1, spawn, initializer=_select, initargs=(name,))
    try:
        return _processes[name].submit(_run, function, args, kwargs).result()
    except BrokenProcessPool:
        del _processes[name]  # a crash fails this test only
        raise


def take_away(monkeypatch, ability):
    """Have every context of this process go without an ability, for one test."""

    def keep(abilities, value):
        vars(abilities)[ability] = value

    assert hasattr(Abilities(False, (3, 3), frozenset()), ability)
    monkeypatch.setattr(Abilities, ability, property(lambda abilities: False, keep), raising=False)


def _run(function, args, kwargs):
    try:
        return function(*args, **kwargs)
    except Exception as error:
        # A GLError holds ctypes pointers, and cannot be sent back as it is.
        raise AssertionError(f"{type(error).__name__}: {error}") from error


def _select(name):
    os.environ.update({**_SOFTWARE, **(DRIVERS | LATER_ES)[name].environment, _NAME_VARIABLE: name})
    if name == "angle":
        angle.point_pyopengl_at_it()


@contextlib.contextmanager
def context(width, height, samples=0):
    """In a driver's process: a current context that is checked to be that driver's, with `read()` as headless has."""
    from glcompat import GL

    name = os.environ[_NAME_VARIABLE]
    driver = (DRIVERS | LATER_ES)[name]
    if name == "angle":
        opened = angle.context(width, height, samples)
    else:
        opened = glcompat.headless(width, height, api=driver.api, samples=samples)
    with opened as target:
        renderer, version = (GL.glGetString(string).decode() for string in (GL.GL_RENDERER, GL.GL_VERSION))
        assert renderer.startswith(driver.renderer), f"wanted {name}, got {renderer}"
        assert driver.version in version, f"wanted {driver.version}, got {version}"
        yield target
