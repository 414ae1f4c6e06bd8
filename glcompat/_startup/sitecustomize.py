"""Starts glcompat in a child of `glcompat run`, which puts this folder on PYTHONPATH, once the child turns to OpenGL.

Any Python may come across this file, so it has no newer syntax than it needs, and imports only what is already loaded.
"""

import os
import sys

_DRAWING = ("OpenGL", "glfw", "pygame", "sdl2", "pyglet", "pyopengltk", "wx.glcanvas")
_NEEDING_A_DISPLAY = ("tkinter", "PyQt5", "PyQt6", "PySide2", "PySide6", "wx", "gi")


class _Trigger:
    def __init__(self):
        # type: () -> None
        self.names = _DRAWING + (_NEEDING_A_DISPLAY if "GLCOMPAT_HEADLESS" in os.environ else ())

    def find_spec(self, name, path=None, target=None):
        # type: (str, object, object) -> object
        if name not in self.names and ".QtOpenGL" not in name:
            return None
        # A new list, since the import under way is going through the old one.
        sys.meta_path = [finder for finder in sys.meta_path if finder is not self]  # type: ignore[comparison-overlap]
        from importlib.util import find_spec

        try:
            if not find_spec("glcompat._hosts.children"):
                return None
        except ImportError:
            return None
        from glcompat._hosts import children

        children.inherit()
        return find_spec(name)


def _give_way():
    # type: () -> None
    """Leave the path as it would have been, and run the sitecustomize that this one hides."""
    folder = os.path.dirname(os.path.abspath(__file__))
    sys.path[:] = [entry for entry in sys.path if os.path.abspath(entry) != folder]
    ours = sys.modules.pop("sitecustomize")
    try:
        import sitecustomize  # type: ignore[import-not-found]  # noqa: F401
    except ImportError as error:
        if getattr(error, "name", "sitecustomize") != "sitecustomize":
            raise
    finally:
        sys.modules.setdefault("sitecustomize", ours)


if sys.version_info >= (3, 10) and "GLCOMPAT_OPTIONS" in os.environ:
    sys.meta_path.insert(0, _Trigger())  # type: ignore[arg-type]
_give_way()
