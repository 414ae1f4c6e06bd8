"""Qt's own GL objects. Most change the driver's state from C, so what is pending is drawn before each method."""

from __future__ import annotations

import importlib
import re
from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import Any

from glcompat._context import session
from glcompat._hosts import qt_batching, qt_shaders
from glcompat._hosts.hooks import Function, around, call_qt
from glcompat._patching import patches

_GL_OBJECTS = (
    *("QOpenGLBuffer", "QOpenGLFramebufferObject", "QOpenGLShaderProgram", "QOpenGLTexture", "QOpenGLTextureBlitter"),
    *("QOpenGLVertexArrayObject", "QOpenGLTimerQuery", "QOpenGLTimeMonitor"),
)
_FUNCTION_CLASS = re.compile(r"QOpenGL(Extra)?Functions(_\d.*)?$")
_FOR_ANY_VERSION = ("QOpenGLFunctions_4_5_Compatibility", "QOpenGLFunctions_2_1")


def hook(module: ModuleType) -> None:
    for name in _GL_OBJECTS:
        if kind := getattr(module, name, None):
            _flush_before_methods(kind)
    if binder := getattr(getattr(module, "QOpenGLVertexArrayObject", None), "Binder", None):
        _flush_before_methods(binder)
    for method in ("__init__", "setData", "setCompressedData"):
        around(getattr(module, "QOpenGLTexture", None), method, _excuse_errors)
    if hasattr(module, "QOpenGLShaderProgram"):
        qt_shaders.hook(module)
    hook_functions(module)
    if factory := getattr(module, "QOpenGLVersionFunctionsFactory", None):
        patches.replace(factory, "get", staticmethod(partial(_from_factory, module, factory.get)))


class _FlushFirst:
    """Stands in for a method of any sort, since a binding's static methods look like its others."""

    def __init__(self, method: Any) -> None:
        self.method = method

    def __get__(self, instance: Any, owner: type | None = None) -> Callable[..., Any]:
        return partial(_flush_first, self.method.__get__(instance, owner))


def _flush_first(method: Function, /, *args: Any, **kwargs: Any) -> Any:
    session.flush()
    return call_qt(method, *args, **kwargs)


def _flush_before_methods(kind: Any) -> None:
    around(kind, "__init__", _construct)
    for name in dir(kind):  # which also has PyQt fill the class's dictionary
        method = vars(kind).get(name)
        is_method = name[0].islower() or name in ("__enter__", "__exit__")
        if is_method and hasattr(method, "__get__") and "Signal" not in type(method).__name__:
            patches.replace(kind, name, _FlushFirst(method))


def _construct(original: Function, instance: Any, /, *args: Any, **kwargs: Any) -> None:
    session.flush()
    call_qt(original, instance, *args, **kwargs)
    qt_batching.flush_when_dropped(instance)


def _excuse_errors(original: Function, /, *args: Any, **kwargs: Any) -> Any:
    result = call_qt(original, *args, **kwargs)
    qt_batching.excuse_errors()
    return result


def hook_context(gui: ModuleType) -> None:
    for name in ("functions", "extraFunctions"):
        around(gui.QOpenGLContext, name, lambda original, context: _redirected(original(context)))
    around(gui.QOpenGLContext, "versionFunctions", _from_context)


def hook_functions(module: ModuleType) -> None:
    """The classes of GL functions are large, so each is redirected only once the program uses it."""
    for name in filter(_FUNCTION_CLASS.match, dir(module)):
        around(getattr(module, name), "initializeOpenGLFunctions", partial(_initialize, "_" in name))


def _initialize(versioned: bool, original: Function, functions: Any) -> bool | None:
    """Qt would refuse a version that the context is not."""
    _redirected(functions)
    return True if versioned else original(functions)


def _redirected(functions: Any) -> Any:
    from glcompat._bindings.qt import redirect

    for kind in type(functions).__mro__:
        if _FUNCTION_CLASS.match(kind.__name__):
            redirect(kind)
    return functions


def _class_names(profile: Any) -> tuple[str, ...]:
    if profile is None or not profile.isValid():
        return _FOR_ANY_VERSION
    name = "QOpenGLFunctions_{}_{}".format(*profile.version())
    if not profile.hasProfiles():
        return (name,)
    return (name + ("_Core" if profile.profile() == type(profile.profile()).CoreProfile else "_Compatibility"),)


def _from_context(original: Function, context: Any, versionProfile: Any = None) -> Any:
    """PyQt5's way, which keeps each class in a module of its own."""
    for name in _class_names(versionProfile):
        try:
            return _redirected(getattr(importlib.import_module(f"PyQt5._{name}"), name)())
        except ImportError:
            continue
    return original(context, versionProfile)


def _from_factory(module: ModuleType, original: Function, versionProfile: Any = None, context: Any = None) -> Any:
    for name in _class_names(versionProfile):
        if hasattr(module, name):
            return _redirected(getattr(module, name)())
    return original(versionProfile, context)
