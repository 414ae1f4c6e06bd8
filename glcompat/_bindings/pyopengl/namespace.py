"""The facade: what glcompat puts in the place of each of PyOpenGL's GL functions."""

from __future__ import annotations

import re
import sys
from types import FunctionType
from typing import Any

from OpenGL.extensions import alternate

from glcompat._api.passed_through import UNIFORM_CALL
from glcompat._bindings.pyopengl import tracking  # noqa: F401
from glcompat._bindings.pyopengl.buffer_target import CALLS, OnAnyTarget
from glcompat._bindings.pyopengl.emulated import EMULATED
from glcompat._bindings.pyopengl.entry_points import NATIVES, declared, published
from glcompat._bindings.pyopengl.natives import natives, raw_natives
from glcompat._bindings.pyopengl.object_names import with_made_up_names
from glcompat._bindings.pyopengl.passthrough import PassedThrough, UseProgram
from glcompat._bindings.pyopengl.pointers import deliver
from glcompat._bindings.pyopengl.uniforms import Uniform

# Among the passed-through calls, those that GL 2.1 compiles into display lists.
_LISTED = re.compile(r"gl(Uniform(Matrix)?\d|UseProgram$)")
# Extension functions that share a core function's name but not its meaning.
_FALSE_FRIENDS = re.compile(r"gl(\w+PointerEXT|PolygonOffsetEXT|IsProgramARB|GetProgramivARB|\w*Program\w+EXT)$")
_TRUE_FRIENDS = ("glSecondaryColorPointerEXT", "glFogCoordPointerEXT", "glVertexAttribIPointerEXT")
# In the raw modules these take or return what they do in C, which the wrapped forms do not allow for.
_AS_IN_C = ("glRenderMode", "glGetAttachedShaders", "glGetAttachedObjectsARB")
_RAW_VERSIONS = {name: vars(it) for name, it in sys.modules.items() if name.startswith("OpenGL.raw.GL.VERSION.")}
_RAW = {name: names[name] for names in _RAW_VERSIONS.values() for name in names.keys() & NATIVES.keys()}
_FROM_GL_4 = {name for module, names in _RAW_VERSIONS.items() if ".GL_4" in module for name in names}
_FROM_GL_4 -= {name for module, names in _RAW_VERSIONS.items() if ".GL_4" not in module for name in names}
_KINDS: dict[str, type[PassedThrough]] = {"glUseProgram": UseProgram, **dict.fromkeys(CALLS, OnAnyTarget)}


def passed_through(name: str, native: Any) -> Any:
    kind = _KINDS.get(name) or (Uniform if UNIFORM_CALL.fullmatch(name) else PassedThrough)
    return with_made_up_names(name, kind.of(name, native, listed=bool(_LISTED.match(name))))


def _replacement(name: str, native: Any) -> Any:
    if name in EMULATED:
        return with_made_up_names(name, EMULATED[name])
    if name.startswith("glInit"):
        return native
    return passed_through(name, native)


FUNCTIONS: dict[str, Any] = {name: _replacement(name, native) for name, native in NATIVES.items()}
"""For every function of OpenGL.GL."""

# Programs reach round a faulty wrapper of PyOpenGL's this way, to call it as in C.
for _name, _function in FUNCTIONS.items():
    if isinstance(_function, FunctionType) and hasattr(NATIVES[_name], "wrappedOperation"):
        vars(_function).setdefault("wrappedOperation", declared(_name) if _name in _AS_IN_C else _function)

_extension_functions: dict[str, Any] = {}
_raw_functions: dict[str, Any] = {}


def core_name(name: str) -> str | None:
    """The function of OpenGL.GL that an ARB or EXT function became."""
    if name.endswith(("ARB", "EXT")) and name[:-3] in FUNCTIONS:
        return name[:-3] if name in _TRUE_FRIENDS or not _FALSE_FRIENDS.match(name) else None
    return None


def _for_extension(name: str, native: Any) -> Any:
    core = name if name in FUNCTIONS or name in EMULATED else core_name(name)
    if core not in FUNCTIONS:
        return _replacement(name, native)
    if name == "glRenderMode":  # only OpenGL.GL's gives records
        return declared(name)
    if name == "glGenQueriesARB":  # unlike glGenQueries, it unwraps a single name
        return published(name, lambda n, ids=None: deliver(FUNCTIONS[core](n), ids))
    if core in _FROM_GL_4 and core not in EMULATED:  # a driver may have it only as the extension's
        return passed_through(core, alternate(NATIVES[core], native))
    return FUNCTIONS[core]


def function_for(name: str, native: Any) -> Any:
    """The replacement for a function of any module under OpenGL.GL."""
    if name.startswith("glInit") and name not in EMULATED:
        return native
    if name in FUNCTIONS and (native is NATIVES[name] or native is FUNCTIONS[name]):
        return FUNCTIONS[name]
    if name not in _extension_functions:
        natives.setdefault(name, native)
        _extension_functions[name] = _for_extension(name, native)
    return _extension_functions[name]


def raw_function_for(name: str, native: Any) -> Any:
    """The same under OpenGL.raw.GL."""
    core = name if name in EMULATED else core_name(name) or name
    if core not in EMULATED:
        if name not in _raw_functions:
            # ES has the core function, but not under the extension's name.
            in_core = _RAW.get(core, native)
            _raw_functions[name] = passed_through(core, alternate(in_core, native) if core in _FROM_GL_4 else in_core)
        return _raw_functions[name]
    ours = declared(core) if core in _AS_IN_C else FUNCTIONS.get(core) or EMULATED[core]
    if native is not ours:
        raw_natives.setdefault(name, native)
    return ours
