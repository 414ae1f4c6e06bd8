"""Toolkits that open windows. A host asks for a core or ES context, and reports context switches and frame ends."""

from __future__ import annotations

import importlib
import sys
from functools import partial
from types import ModuleType

from glcompat._patching.imports import before_import, when_imported

# A module that the program may import, and the `host.function` that then hooks it.
_HOOKS = {
    "OpenGL.GLUT": "glut.hook",
    "glfw": "glfw.hook",
    "pygame": "pygame.hook",
    "PyQt5.QtGui": "qt.hook_gui",
    "PyQt6.QtGui": "qt.hook_gui",
    "PySide2.QtGui": "qt.hook_gui",
    "PySide6.QtGui": "qt.hook_gui",
    "PyQt5.QtWidgets": "qt.hook_widgets",
    "PyQt6.QtWidgets": "qt.hook_widgets",
    "PySide2.QtWidgets": "qt.hook_widgets",
    "PySide6.QtWidgets": "qt.hook_widgets",
    "PyQt5._QOpenGLFunctions_*": "qt_objects.hook_functions",
    "PyQt6.QtOpenGL*": "qt.hook_classes",
    "PySide6.QtOpenGL*": "qt.hook_classes",
    "PyQt5.QtOpenGL": "qt_legacy.hook",
    "PySide2.QtOpenGL": "qt_legacy.hook",
    "PySide2.QtOpenGLFunctions": "qt_objects.hook_functions",
    "sdl2": "sdl2.hook",
    "wx.glcanvas": "wx.hook",
    "gi.overrides.Gtk": "gtk.hook",
    "pyglet": "pyglet.hook",
    "panda3d.core": "panda3d.hook",
    "vispy.gloo.gl._gl2": "vispy.hook",
    "OpenGL.*GLX*": "own_glx.hook",
    "OpenGL.*EGL*": "own_egl.hook",
    "OpenGL.*osmesa*": "own_osmesa.hook",
    "tkinter": "togl.hook",
    "pyopengltk": "tk.hook_pyopengltk",
    "OpenGL.Tk": "tk.hook_pyopengl",
}
_REPLACED_WHEN_HEADLESS = ("glut", "glfw", "pygame")


def install() -> None:
    importlib.import_module(f"{__name__}.c_libraries").install()
    importlib.import_module(f"{__name__}.unhooked").watch()
    before_import("gi.overrides.Gdk", lambda: importlib.import_module(f"{__name__}.gtk_context").prepare())
    for pattern, hook in _HOOKS.items():
        when_imported(pattern, partial(_hook, hook))


def _hook(hook: str, module: ModuleType) -> None:
    host, function = hook.split(".")
    headless = getattr(sys.modules.get(f"{__name__}.headless"), "active", False)
    if not (headless and host in _REPLACED_WHEN_HEADLESS):
        getattr(importlib.import_module(f"{__name__}.{host}"), function)(module)
