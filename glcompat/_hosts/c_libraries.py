"""Point compiled libraries that use fixed function at glcompat's C functions, as they are loaded."""

from __future__ import annotations

import _ctypes
import _imp
import atexit
import ctypes
import itertools
import os
import re
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib.machinery import EXTENSION_SUFFIXES
from typing import Any

from glcompat._bindings.c import survey
from glcompat._errors import warn_once
from glcompat._hosts import unhooked
from glcompat._hosts.hooks import Function, after_frames, around, before_c_windows
from glcompat._patching import import_tables, patches
from glcompat._patching.elf import Library
from glcompat._patching.import_tables import Loaded, Table
from glcompat._patching.imports import when_imported

_HELPERS = {"glu": re.compile(r"/libGLU[-.][^/]*$"), "glew": re.compile(r"/libGLEW[^/]*$")}
"""Libraries that call GL for others, by the start of their functions' names. They wait until one needs them."""
_QT, _QT_FILES = "Qt", re.compile(r"/libQt\d(OpenGL|Widgets|XcbQpa)[^/]*$")
_OF_QT_CONTEXTS = re.compile(rb"Q(?:GLWidget|OpenGLWidget|OpenGLContext)C[12]")
_TOGL, _TCL = re.compile(r"/lib[tT]ogl[^/]*$"), re.compile(r"/libtcl\d[^/]*$")
_OF_OWN_WINDOWS = {"glXSwapBuffers", "glfwCreateWindow", "SDL_GL_CreateContext", "glutCreateWindow"}
_OF_LOADING = re.compile(rb"dlopen\0")

_lock = threading.RLock()
_seen: set[Loaded] = set()
_needed: set[str] = set()
_waiting: dict[Loaded, str] = {}
"""What each must be needed as: a key of `_HELPERS`, Qt, or the name by which another library links it."""
_tables: list[Table] = []
_frames = itertools.count(1)


def install() -> None:
    if sys.platform != "linux":
        return _watch_and_warn()
    around(_imp, "create_dynamic", _load_extension)
    around(ctypes, "_dlopen", _open_library)
    when_imported("_cffi_backend", lambda backend: around(backend, "load_library", _open_library))
    after_frames.append(_notice_plugins)
    patches.on_undo(_undo)
    # A library's destructors may call GL when there is no Python left to answer.
    atexit.register(_restore)
    redirect_new(have_run=True)


def _undo() -> None:
    _restore()
    atexit.unregister(_restore)
    after_frames.remove(_notice_plugins)


def _restore() -> None:
    with _lock:
        while _tables:
            _tables.pop().restore()
        for record in (_seen, _needed, _waiting):
            record.clear()


def _load_extension(original: Function, spec: Any, *rest: Any) -> Any:
    """Load it early, since its module may call GL or take a function's address while it initialises."""
    if "/lib-dynload/" not in str(spec.origin):
        with suppress(OSError, TypeError):  # the import will say what is wrong
            _ctypes.dlopen(os.path.join(".", spec.origin), sys.getdlopenflags())
            redirect_new()
    return original(spec, *rest)


def _open_library(original: Function, name: Any = None, *rest: Any) -> Any:
    handle = original(name, *rest)
    if not (len(rest) and rest[0] & os.RTLD_NOLOAD) and name is not None:
        if "libGLU" in str(name) and not _is_pyopengl_calling():
            _needed.add("glu")
        redirect_new()
    return handle


def _is_pyopengl_calling() -> bool:
    """Its GLU functions are replaced by quicker ones of our own."""
    frame: Any = sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__name__", "").startswith(("glcompat", "ctypes")):
        frame = frame.f_back
    return frame.f_globals.get("__name__", "").startswith("OpenGL.")


def _notice_plugins() -> None:
    """C code may have loaded libraries of its own. That is mostly early on."""
    number = next(_frames)
    if number < 8 or number % 64 == 0:
        redirect_new(have_run=True)


def redirect_glu() -> None:
    if sys.platform == "linux":
        _needed.add("glu")
        redirect_new(have_run=True)


def redirect_new(have_run: bool = False) -> None:
    """`have_run` says that the new libraries may have fetched function pointers already."""
    with _lock:
        new = [where for where in import_tables.loaded() if where not in _seen]
        _seen.update(new)  # first, as the work may import something and so come back here
        for where in new:
            if helper := next((name for name, files in _HELPERS.items() if files.search(where.path)), None):
                _waiting[where] = helper
            elif _QT_FILES.search(where.path):
                _waiting[where] = _QT
            elif _TOGL.search(where.path):  # a library that links it makes widgets in Tcl, which tkinter never sees
                _waiting[where] = os.path.basename(where.path)
            elif "/" in where.path and not survey.is_left_alone(where.path):
                _consider(where, have_run)
        while wanted := next((where for where, helper in _waiting.items() if helper in _needed), None):
            if _waiting.pop(wanted) == _QT:
                with suppress(OSError, ValueError), Library(wanted.path) as library:  # a context of another kind warns
                    _choose_qt_contexts(wanted, library)
            else:
                _consider(wanted, have_run=False, is_helper=True)


def _consider(where: Loaded, have_run: bool, is_helper: bool = False) -> None:
    try:
        library = Library(where.path)
    except (OSError, ValueError):
        return  # its file has gone, so there is no telling that it uses GL
    try:
        with library:
            use = survey.use_of(library)
            has_resolver = not use.imports.keys().isdisjoint(survey.LOOK_UPS)
            if use.fixed_function or (has_resolver and use.looks_up) or (is_helper and use.imports):
                _redirect(where, library, use)
            elif use.makes_contexts or not use.imports.keys().isdisjoint(survey.RESOLVERS):
                _waiting[where] = os.path.basename(where.path)
                if use.makes_contexts:
                    unhooked.note_context_maker(where.path)
            if not is_helper and library.names_any(_OF_LOADING):
                _watch_for_plugins(where, library)
    except (OSError, ValueError) as error:
        return _warn(where.path, str(error))
    if use.looks_up and not is_helper and not has_resolver:
        _warn(where.path, "it looks GL's functions up for itself; have it ask glcompat.get_proc_address")
    elif use.looks_up and not is_helper and have_run:
        _warn(where.path, "it looks GL's functions up while running, and was loaded before glcompat could step in")


def _point(where: Loaded, library: Library, imports: dict[str, list[int]], replacement: Function) -> None:
    table = Table(where, library, imports)
    table.point({name: address for name in imports if (address := replacement(name, table.real_address))})
    _tables.append(table)


def _redirect(where: Loaded, library: Library, use: survey.Use) -> None:
    from glcompat._hosts import c_windows

    c_windows.on_look_up.add(_notice_look_up)
    _point(where, library, use.imports, c_windows.replacement)
    _needed.update(filter(None, map(_helper_of, use.imports)), library.linked())
    if library.names_any(_OF_QT_CONTEXTS):
        _needed.add(_QT)
        _choose_qt_contexts(where, library)
    if _QT in _needed or not _OF_OWN_WINDOWS.isdisjoint(use.imports):
        for listener in before_c_windows:
            listener(os.path.basename(where.path))


def _helper_of(function: str) -> str | None:
    return next((helper for helper in _HELPERS if re.match(f"{helper}[A-Z]", function)), None)


def _notice_look_up(function: str) -> None:
    if helper := _helper_of(function):
        _needed.add(helper)
        redirect_new(have_run=True)


def _point_one(where: Loaded, library: Library, name: str, in_place_of: Callable[[int], int]) -> None:
    if places := library.imports().get(name):
        _point(where, library, {name: places}, lambda _, find: (real := find(name)) and in_place_of(real))


def _choose_qt_contexts(where: Loaded, library: Library) -> None:
    from glcompat._hosts import c_qt

    # Qt has loaded its platform's libraries by the time of the first context.
    _point_one(where, library, survey.QT_SET_FORMAT, lambda real: c_qt.format_setter(real, _notice_qt_platform))


def _notice_qt_platform() -> None:
    redirect_new(have_run=True)


def _watch_for_plugins(where: Loaded, library: Library) -> None:
    from glcompat._hosts import c_plugins

    folder = os.path.dirname(where.path)
    if _TCL.search(where.path) or c_plugins.lies_in(folder):
        _point_one(
            where, library, "dlopen", lambda real: c_plugins.opener(real, library.run_path(folder), redirect_new)
        )


def _warn(path: str, cause: str) -> None:
    warn_once(f"{path} cannot be redirected, so any fixed-function drawing that it does will be missing: {cause}")


def _watch_and_warn() -> None:
    def check(path: Any) -> None:
        if isinstance(path, str) and not survey.is_left_alone(path.replace("\\", "/")):
            with suppress(OSError):
                if survey.names_fixed_function(path):
                    _warn(path, "glcompat can do that only on Linux")

    def load_extension(original: Function, spec: Any, *rest: Any) -> Any:
        check(spec.origin)
        return original(spec, *rest)

    def open_library(original: Function, name: Any = None, *rest: Any) -> Any:
        if not _is_pyopengl_calling():
            check(os.fspath(name) if isinstance(name, os.PathLike) else name)
        return original(name, *rest)

    around(_imp, "create_dynamic", load_extension)
    around(ctypes, "_dlopen", open_library)
    for module in list(sys.modules.values()):
        file = getattr(module, "__dict__", {}).get("__file__")
        if isinstance(file, str) and file.endswith(tuple(EXTENSION_SUFFIXES)):
            check(file)
