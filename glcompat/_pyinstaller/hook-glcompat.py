"""What PyInstaller cannot see for itself: the modules that are imported by name, the shaders and the fonts."""

import os

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs, collect_submodules

from glcompat import _folders

_LEFT_OUT = ("__main__", "_cli", "_pyinstaller", "_shipped", "_startup", "pytest_plugin")

hiddenimports = collect_submodules("glcompat", lambda name: name.partition(".")[2].partition(".")[0] not in _LEFT_OUT)
# PyOpenGL's own hook takes only the platform of an X11 session.
hiddenimports += ["OpenGL.platform.egl", "OpenGL.platform.glx"]
# The hosts import these only if the program has, and would otherwise bring every installed toolkit into the build.
excludedimports = [
    "tkinter",
    "OpenGL.Tk",
    "pygame",
    "pyglet",
    "PyQt5",
    "PyQt6",
    "PySide2",
    "PySide6",
    "sdl2",
    "wx",
    "gi",
]
datas = collect_data_files("glcompat._data")
datas.append((_folders.folder("shaders"), os.path.join("glcompat", "_shipped", "shaders")))
binaries = collect_dynamic_libs("glfw")
