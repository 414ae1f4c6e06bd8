"""`glcompat info`: what this machine offers, whether it draws correctly, and what to install."""

from __future__ import annotations

import argparse
import os
import platform
import re
import subprocess
import sys
from importlib import metadata
from typing import Any

import glcompat
from glcompat._bindings.pyopengl import patching, platforms
from glcompat._driver import egl, libraries
from glcompat._errors import ContextError
from glcompat._hosts.offscreen import Offscreen

_APIS = ("core", "es")
_TOOLKITS = (
    *("glfw", "pygame", "pygame-ce", "PyQt5", "PyQt6", "PySide2", "PySide6-Essentials", "pyopengltk"),
    *("wxPython", "PyGObject", "PySDL2", "pyglet"),
)
# The files that a library may be in, and what needs it.
_LIBRARIES = {
    ("libGL.so.1",): "Qt, Tk and GLUT windows",
    ("libEGL.so.1",): "drawing without a display",
    ("libGLESv2.so.2",): "ES windows",
    ("libGLU.so.1",): "the tessellator and NURBS",
    ("libglut.so.3.12", "libglut.so.3"): "GLUT windows",
}
_SETTINGS = re.compile(
    r"(PYOPENGL|MESA|LIBGL|GALLIUM|__GLX|EGL)_|QT_(QPA_PLATFORM|OPENGL)$|SDL_VIDEO|GDK_|XDG_SESSION_TYPE"
)
_LIMITS = {"texture size": 0x0D33, "texture units": 0x8B4D, "vertex uniforms": 0x8B4A, "samples": 0x8D57}
_PASSED, _FAILED, _NO_CONTEXT = 0, 3, 4
_PROBE_SECONDS = 60
_PROBE = "import sys; from glcompat._cli.info import examine; sys.exit(examine(*{!r}))"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exit status: 0 if some context can be made and none fails the self-check, else 1."
    parser.add_argument("--device", type=int, metavar="N", help="the EGL device to try (default: the first that works)")
    parser.add_argument("--report", action="store_true", help="check more, and print text for a bug report")


def main(arguments: argparse.Namespace) -> int:
    _show("glcompat", glcompat.__version__)
    _show("Python", f"{platform.python_version()} on {platform.system()} {platform.machine()}")
    if arguments.report:
        _show("System", _system())
        _show("Packages", _versions("numpy", "Pillow"))
        _show("Settings", " ".join(f"{k}={v}" for k, v in sorted(os.environ.items()) if _SETTINGS.match(k)) or "none")
    _show("PyOpenGL", _pyopengl())
    _show("Toolkits", _versions(*_TOOLKITS))
    packages, verdicts = [], []
    if libraries.uses_glx_and_egl():
        packages = _missing_libraries()
        _show("EGL devices", _devices())
        # A report is for a driver that misbehaves, which may mean that it crashes.
        run = _examine_apart if arguments.report else examine
        verdicts = [run(api, False, arguments.device, arguments.report) for api in _APIS]
        if set(verdicts) == {_NO_CONTEXT} and arguments.device is None:
            packages += libraries.DRIVER_PACKAGES.split()
    else:
        _show("Headless", "this system has no EGL, so headless drawing uses the hidden windows below")
    if libraries.has_display():
        verdicts += [_examine_apart(api, True, None, arguments.report) for api in _APIS]
    else:
        _show("Windows", "there is no display (DISPLAY is not set); glcompat run --headless needs none")
    if packages:
        _show("To install", f"sudo apt install {' '.join(dict.fromkeys(packages))}   (Debian and Ubuntu)")
    return 0 if _PASSED in verdicts and _FAILED not in verdicts else 1


def _show(label: str, value: str) -> None:
    print(f"{label:<16}{value}", flush=True)


def _system() -> str:
    try:
        return f"{platform.freedesktop_os_release()['PRETTY_NAME']}, {platform.platform()}"
    except OSError:
        return platform.platform()


def _version(distribution: str) -> str | None:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return None


def _versions(*names: str) -> str:
    return ", ".join(f"{name} {version}" for name in names if (version := _version(name))) or "none"


def _pyopengl() -> str:
    accelerate = _version("PyOpenGL-accelerate")
    versions = f"{_version('PyOpenGL')}, {f'accelerate {accelerate}' if accelerate else 'no accelerate'}"
    forced = " (set by PYOPENGL_PLATFORM)" if os.environ.get("PYOPENGL_PLATFORM") else ""
    try:
        platforms.choose()
        from OpenGL.platform import PLATFORM
    except Exception as error:  # with a library missing, PyOpenGL fails in many ways
        return f"{versions}; its platform{forced} does not load: {error}"
    return f"{versions}, {type(PLATFORM).__name__}{forced}"


def _missing_libraries() -> list[str]:
    """Show the system libraries, and return the packages of those that are missing."""
    missing = [files for files in _LIBRARIES if not libraries.load(*files)]
    _show("Libraries", ", ".join(files[0].partition(".")[0] for files in _LIBRARIES if files not in missing) or "none")
    for files in missing:
        _show("", f"{files[0].partition('.')[0]} is missing, and needed for {_LIBRARIES[files]}")
    return [libraries.package_of(files[0]) for files in missing]


def _devices() -> str:
    try:
        return ", ".join(f"{number}: {name}" for number, name in enumerate(egl.devices())) or "none"
    except ContextError:
        return "none"


def _label(api: str, in_window: bool) -> str:
    return f"{'Window' if in_window else 'Headless'} {api}"


def examine(api: str, in_window: bool, device: int | None, wide: bool) -> int:
    """Describe and check one kind of context."""
    label = _label(api, in_window)
    try:
        from glcompat._cli import self_check

        surface = Offscreen(self_check.SIZE, api, device=device, hidden=in_window)
        try:
            patching.find_any_context()
            surface.make_current()
            _describe(label, surface.token.driver, wide)
            results = self_check.faults(surface.read, wide)
        finally:
            surface.close()
    except ContextError as error:
        _show(label, f"not available: {re.split(': (?=on Debian|leave the|install the)', str(error))[0]}")
        return _NO_CONTEXT
    except Exception as error:  # this command has to get to its advice, whatever is broken
        _show(label, f"FAILED: {error!r}")
        return _FAILED
    faults = ", ".join(f"{feature} ({fault})" for feature, fault in results.items() if fault)
    _show("", f"self-check FAILED: {faults}" if faults else f"self-check passed: {', '.join(results)}")
    return _FAILED if faults else _PASSED


def _describe(label: str, driver: Any, wide: bool) -> None:
    """In the driver's own words: `glGetString` under glcompat answers for what glcompat provides."""
    vendor, renderer, version, glsl = (
        driver.glGetString(name).decode(errors="replace") for name in (0x1F00, 0x1F01, 0x1F02, 0x8B8C)
    )
    _show(label, f"{version} on {renderer}")
    if wide:
        limits = ", ".join(f"{name} {driver.integer(query)}" for name, query in _LIMITS.items())
        _show("", f"{vendor}, GLSL {glsl.rpartition('GLSL ')[2]}, {limits}")


def _examine_apart(api: str, in_window: bool, device: int | None, wide: bool) -> int:
    """In another process, because a broken display or driver can hang or abort the one that uses it."""
    label, command = _label(api, in_window), [sys.executable, "-c", _PROBE.format((api, in_window, device, wide))]
    try:
        probe = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=_PROBE_SECONDS)
    except subprocess.TimeoutExpired:
        _show(label, f"FAILED: there was no answer in {_PROBE_SECONDS} seconds")
        return _FAILED
    print(probe.stdout, end="", flush=True)
    if probe.returncode in (_PASSED, _FAILED, _NO_CONTEXT):
        return probe.returncode
    last_words = (probe.stderr.strip().splitlines() or [f"the driver crashed (status {probe.returncode})"])[-1]
    _show("" if probe.stdout else label, f"{'FAILED' if probe.stdout else 'not available'}: {last_words}")
    return _FAILED if probe.stdout else _NO_CONTEXT
