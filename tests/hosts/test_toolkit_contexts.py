"""Several windows, sharing, threads and clean-up. The assertions are in programs/*_checks.py."""

import signal
import sys
from pathlib import Path

import pytest

from support.display import glcompat_run, on_toolkit

PROGRAMS = Path(__file__).parent / "programs"
BATCHED = "batched_in_paint_event,batched_in_a_view"
QT = (
    "freed,wishes,painter,own_framebuffer,own_texture,dropped_objects,default_format,"
    f"{BATCHED},batched_among_objects,batched_in_a_window"
)
CHECKS = [
    *(
        (command, api)
        for command in (
            "glfw_checks.py separate_windows,sharing,threads,wishes,made_again",
            "glut_checks.py wishes,windows,default_reshape,game_mode",
            "pygame_checks.py wishes,modes",
            "tk_checks.py pyopengltk,togl",
            "glx_checks.py kinds,sharing,frames",
            f"qt_checks.py PyQt5 QGLWidget freed,legacy_methods,painter,legacy_sharing,{BATCHED}",
        )
        for api in ("core", "es")
    ),
    (f"qt_checks.py PyQt5 QOpenGLWidget {QT}", "es"),
    (f"qt_checks.py PyQt6 QOpenGLWidget {QT}", "core"),
    (f"qt_checks.py PySide2 QOpenGLWidget {QT}", "es"),
    (f"qt_checks.py PySide2 QGLWidget freed,legacy_methods,painter,legacy_sharing,{BATCHED}", "core"),
    (f"qt_checks.py PySide6 QOpenGLWidget {QT}", "es"),
    ("pygame_checks.py windows", "es"),
    ("tk_checks.py own_togl", "es"),
    ("sdl2_checks.py windows", "es"),
    ("wx_checks.py wishes,sharing,not_yet_shown", "es"),
    ("gtk_checks.py 3 handlers", "es"),
    ("gtk_checks.py 4 handlers", "core"),
]


@pytest.mark.parametrize(("command", "api"), CHECKS, ids=lambda value: value[:40])
def test_program_passes_its_checks(display, command, api):
    program = display.run(on_toolkit(command, api), cwd=PROGRAMS)
    passed = [line.split()[1] for line in program.lines if line.startswith("passed")]
    assert passed == command.split()[-1].split(",")
    assert "Traceback" not in program.errors


@pytest.mark.parametrize(
    ("platform", "kinds"),
    [("egl", {"core": "Core Profile", "es": "OpenGL ES"}), ("osmesa", {"core": "Core Profile", "es": "Compatibility"})],
)
def test_windowless_contexts_follow_api_and_draw_as_natively(display, platform, kinds):
    def run(command):
        program = display.run(command, cwd=PROGRAMS, PYOPENGL_PLATFORM=platform, EGL_PLATFORM="surfaceless")
        return *zip(*(line.split(";") for line in program.lines), strict=True), program.errors

    _, native, _ = run([sys.executable, "windowless.py"])
    assert len(native) == 3 and all("00ff00" in it for it in native)
    for api, kind in kinds.items():
        versions, pictures, errors = run(glcompat_run("windowless.py", api=api))
        assert pictures == native
        assert all(kind in it for it in versions)
        assert errors.count("glcompat: ") == (kind == "Compatibility")


def test_exit_from_a_glut_callback(display):
    with display.start(glcompat_run("glut_checks.py", "exits"), cwd=PROGRAMS) as program:
        assert (program.wait(), program.errors) == (3, "")


def test_ctrl_c_stops_an_idle_glut_program(display):
    with display.start(glcompat_run("glut_checks.py", "idles"), cwd=PROGRAMS) as program:
        program.expect("drawn")
        program.process.send_signal(signal.SIGINT)
        assert program.wait() == -signal.SIGINT
        assert program.errors.splitlines()[-1] == "KeyboardInterrupt"


def test_flags_set_after_the_window_opens(display):
    source = """
import glcompat, glfw
glcompat.install()
glfw.init()
glfw.make_context_current(glfw.create_window(8, 8, "", None, None))
import OpenGL
OpenGL.ERROR_CHECKING = False
from OpenGL.GL import *
glLineWidth(0)
print(int(glGetError()))
"""
    assert display.run([sys.executable, "-c", source]).lines == ["1281"]


def test_functions_imported_before_install_are_hooked(display):
    source = """
from checks import driver_version
from glfw.GLFW import *
from OpenGL.GLUT import *
import glcompat
glcompat.install(api="es")
glfwInit()
glfwMakeContextCurrent(glfwCreateWindow(8, 8, "", None, None))
print(driver_version()[:9])
glfwTerminate()
glutInit()
glutCreateWindow(b"")
print(driver_version()[:9])
"""
    assert display.run([sys.executable, "-c", source], cwd=PROGRAMS).lines == ["OpenGL ES"] * 2


@pytest.mark.parametrize(("api", "first", "warnings"), [("es", "install", 1), ("core", "open", 1), (None, "open", 0)])
def test_says_once_that_api_had_no_effect(display, api, first, warnings):
    """The contexts come from glfw's C library, which nothing hooks."""
    source = f"""
import glcompat, glfw
from checks import *
def install():
    glcompat.install(api={api!r})
def open():
    glfw.init()
    glfw._glfw.glfwMakeContextCurrent(glfw._glfw.glfwCreateWindow(8, 8, b"", None, None))
for step in {"install, open" if first == "install" else "open, install"}:
    step()
for _ in range(2):
    fill(RED)
    assert pixel() == RED
    open()
"""
    errors = display.run([sys.executable, "-W", "always", "-c", source], cwd=PROGRAMS).errors
    assert errors.count(f'glcompat: api "{api}" has no effect') == warnings


def test_install_after_import_and_uninstall(display):
    source = """
import glcompat, glfw, pygame, tkinter
from OpenGL import GLUT, Tk
from PyQt6 import QtGui
def hooked():
    owners = glfw, pygame.display, GLUT, tkinter.BaseWidget, QtGui.QPainter
    names = "swap_buffers", "flip", "glutCreateWindow", "__init__", "begin"
    files = [getattr(getattr(getattr(*pair), "__code__", None), "co_filename", "") for pair in zip(owners, names)]
    return {"_hosts" in file for file in files}, QtGui.QSurfaceFormat.defaultFormat().version()
glcompat.install()
print(*hooked())
glcompat.uninstall()
print(*hooked())
"""
    assert display.run([sys.executable, "-c", source]).lines[-2:] == ["{True} (3, 3)", "{False} (2, 0)"]
