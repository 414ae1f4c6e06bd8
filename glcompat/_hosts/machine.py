"""Steer toolkits towards what this machine has, and say so when they can find no display."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import Any

from glcompat._driver import libraries
from glcompat._errors import ContextError, warn_once
from glcompat._hosts.hooks import Function, around
from glcompat._patching import patches
from glcompat._patching.imports import before_import, when_imported

QT_APPLICATIONS = {"Py*[256].QtGui": "QGuiApplication", "Py*[256].QtWidgets": "QApplication"}


def install() -> None:
    if not libraries.uses_glx_and_egl():
        return
    choose_glfw_library()
    for toolkit in ("pygame", "sdl2"):
        when_imported(toolkit, _let_sdl_use_egl)
    when_imported("pygame", lambda pygame: _notice_offscreen("pygame", pygame.display, "set_mode", "get_driver"))
    when_imported(
        "sdl2", lambda sdl: _notice_offscreen("SDL", sdl, "SDL_GL_CreateContext", "SDL_GetCurrentVideoDriver")
    )
    before_import("gi.overrides.Gtk", _prepare_gtk)
    for pattern, name in QT_APPLICATIONS.items():
        when_imported(pattern, partial(_hook_qt, name))


def _default(variable: str, value: str) -> None:
    if variable not in os.environ:
        os.environ[variable] = value
        patches.on_undo(lambda: os.environ.pop(variable, None))


def _is_wayland_alone() -> bool:
    """Toolkits try X11 unless XDG_SESSION_TYPE says otherwise, and a kiosk or a container leaves that unset."""
    return bool(os.environ.get("WAYLAND_DISPLAY") and not os.environ.get("DISPLAY"))


def choose_glfw_library() -> None:
    if _is_wayland_alone():
        _default("PYGLFW_LIBRARY_VARIANT", "wayland")


def _let_sdl_use_egl(module: ModuleType) -> None:
    if not libraries.glx():
        _default("SDL_VIDEO_X11_FORCE_EGL", "1")


def no_display(toolkit: str, name: str | None = None) -> str:
    """What to say when the toolkit cannot reach the X display of that name."""
    name = name or os.environ.get("DISPLAY")
    if not name and os.environ.get("WAYLAND_DISPLAY"):
        return f"{toolkit} needs Xwayland here, and DISPLAY is not set: {libraries.how_to_install('xwayland')}"
    problem = f"cannot open the display {name}" if name else "needs a display, and DISPLAY is not set"
    return f"{toolkit} {problem}: to run without one, use 'glcompat run --headless'"


def _notice_offscreen(toolkit: str, module: ModuleType, opener: str, driver_query: str) -> None:
    """With no display SDL quietly draws into memory, and the program seems to hang."""

    def open_window(original: Function, /, *args: Any, **kwargs: Any) -> Any:
        result = original(*args, **kwargs)
        if os.fsdecode(getattr(module, driver_query)() or "") == "offscreen" and "SDL_VIDEODRIVER" not in os.environ:
            warn_once(no_display(toolkit))
        return result

    if not libraries.has_display():
        around(module, opener, open_window)


def _prepare_gtk() -> None:
    if not libraries.has_display() and "GDK_BACKEND" not in os.environ:
        warn_once(no_display("GTK"))  # it crashes at its first window
    gtk = sys.modules["gi.module"].get_introspection_module("Gtk")
    if gtk.get_major_version() == 3 and not libraries.glx() and "WAYLAND_DISPLAY" not in os.environ:
        warn_once(f"GTK 3 has no OpenGL on X11 without libGL: {libraries.how_to_install('libgl1')}")
    if not libraries.desktop_gl() and (4, 0) <= (gtk.get_major_version(), gtk.get_minor_version()) < (4, 14):
        _default("GDK_DEBUG", "gl-gles")  # these versions start with desktop GL, and abort for want of its library


def _hook_qt(name: str, module: ModuleType) -> None:
    core = sys.modules[f"{module.__name__.partition('.')[0]}.QtCore"]
    around(getattr(module, name, None), "__init__", partial(_start_qt, core))


def is_placeholder(core: ModuleType, args: tuple, kwargs: dict[str, Any]) -> bool:
    """Whether these arguments of an application's `__init__` are for the empty `qApp` that PyQt5 makes on import."""
    return core.__name__ == "PyQt5.QtCore" and len(args) == 1 and not kwargs


def _start_qt(core: ModuleType, original: Function, /, *args: Any, **kwargs: Any) -> None:
    if is_placeholder(core, args, kwargs) or not os.environ.get("QT_QPA_PLATFORM", "xcb").startswith("xcb"):
        original(*args, **kwargs)
    elif libraries.has_display():
        _choose_qt_plugins(core)
        original(*args, **kwargs)
    else:  # Qt may be built to draw straight on a screen, so it has to try
        held: list[str] = []
        program_handler = _explain_abort(core, no_display("Qt"), held.append)
        try:
            original(*args, **kwargs)
        finally:
            core.qInstallMessageHandler(program_handler or None)
        for message in held:
            print(message, file=sys.stderr)


def _choose_qt_plugins(core: ModuleType) -> None:
    from glcompat._driver import egl
    from glcompat._hosts import glx

    if _is_wayland_alone():
        _default("QT_QPA_PLATFORM", "wayland")
    elif glx.lacks_driver():  # Qt would abort at its first context
        _default("QT_XCB_GL_INTEGRATION", "xcb_egl")
        try:
            egl.open_display(None)
        except ContextError:
            cause = f"Qt finds no OpenGL on this display: {libraries.how_to_get_a_driver()}"
            _explain_abort(core, cause, lambda text: re.search("(?i)glx|egl", text) or print(text, file=sys.stderr))


def _explain_abort(core: ModuleType, cause: str, hear_others: Callable[[str], object]) -> Any:
    """Returns the handler of messages that Qt had."""

    def hear(kind: Any, context: Any, message: str) -> None:
        if kind == core.QtMsgType.QtFatalMsg:
            sys.stdout.flush()
            print(f"glcompat: {cause}", file=sys.stderr, flush=True)
            os._exit(2)
        hear_others(message)

    return core.qInstallMessageHandler(hear)
