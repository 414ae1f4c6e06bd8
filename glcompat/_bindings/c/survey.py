"""What a compiled file has to do with fixed function, judged without running it."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from glcompat._patching.elf import Library

RESOLVERS = {f"{system}GetProcAddress" for system in ("glX", "egl", "glfw", "glut", "SDL_GL_", "OSMesa")}
RESOLVERS.add("glXGetProcAddressARB")
LOOK_UPS = {*RESOLVERS, "dlsym"}
"""The ways to find a function that glcompat can stand in for."""
QT_SET_FORMAT = "_ZN14QOpenGLContext9setFormatERK14QSurfaceFormat"
EPOXY = "epoxy_"
"""How libepoxy's names begin. Each is a variable that points to the function of the same name without this."""

_LEFT_ALONE = re.compile(
    r"""/lib(GL|OpenGL|GLdispatch|glapi|OSMesa|glut|freeglut|epoxy|cairo|c|dl)[-.][^/]*$
    |/lib(GLX|EGL|GLES|gallium|LLVM|nvidia|cuda|vulkan|[mM]ali|python\d|Qt\d|SDL|glfw|g[dt]k|wx_|[tT]ogl|waffle)[^/]*$
    |_dri\.so$ | /_?togl\.[^/]*$ | /OpenGL\.framework/ | /(?i:opengl32|glu32|freeglut|glfw3?|SDL\d?)\.dll$
    |/PyQt\d(/(Qt|_Q|sip)|\.libs/)
    |/(PySide\d|pygame|wx|OpenGL|OpenGL_accelerate|lib-dynload|numpy|scipy|PIL|pillow|pandas)(\.libs)?/""",
    re.VERBOSE,
)
"""Drivers and toolkits, which draw for themselves, and common packages that are not worth the time to read."""
# Each starts with plain letters, which makes a search many times faster.
_OF_GL, _OF_LOOKING_UP = re.compile(rb"gl(?:ut?|ew)?[A-Z]"), (re.compile(b"dlsym"), re.compile(b"GetProcAddress"))
_OF_WINDOWS = re.compile(b"SDL_GL_CreateContext"), re.compile(b"glfwCreateWindow")
_CREATOR = re.compile(r"(glX|egl|OSMesa|SDL_GL_)Create(New)?Context|(glfw|glut)CreateWindow")
_DRAWING_FOR_OTHERS = (
    r"glu(Sphere|Cylinder|Disk|PartialDisk|LookAt|Perspective|Ortho2D|PickMatrix|Build\dD|ScaleImage|Nurbs(Curve|Surface))"
    r"|glut(Solid|Wire|(Bitmap|Stroke)(Character|String))"
)
_IMPORTED = re.compile(f"e?gl|SDL_(GL|CreateWindow$|Quit$)|OSM|dlsym$|{EPOXY}e?glX?[A-Z]")
_LOOKED_UP = re.compile(rb"gl(?:Begin|MatrixMode|VertexPointer|CallList)\0")


class Use(NamedTuple):
    imports: dict[str, list[int]]
    """Of GL and its kin, as `Library.imports` gives them."""
    fixed_function: list[str]
    """Those that core removed, or that call such functions."""
    looks_up: bool
    """It imports no fixed function, but has the names and the means to find it while running."""

    @property
    def makes_contexts(self) -> bool:
        return any(map(_CREATOR.match, self.imports))


def is_left_alone(path: str) -> bool:
    return bool(_LEFT_ALONE.search(os.path.join("/", path)))


def use_of(library: Library) -> Use:
    looks_up = any(map(library.names_any, _OF_LOOKING_UP)) and library.holds_text(_LOOKED_UP)
    if not (looks_up or any(map(library.names_any, (_OF_GL, *_OF_WINDOWS)))):
        return Use({}, [], False)
    imports = {name: places for name, places in library.imports().items() if _IMPORTED.match(name)}
    fixed = [name for name in imports if _is_fixed_function(name.removeprefix(EPOXY))]
    return Use(imports, sorted(fixed), looks_up and not fixed)


def imports_fixed_function(library: Library) -> bool:
    return library.names_any(_OF_GL) and any(map(_is_fixed_function, library.imports()))


def _is_fixed_function(name: str) -> bool:
    if name.startswith("glu"):
        return bool(re.match(_DRAWING_FOR_OTHERS, name))
    if not (name.startswith("gl") and name[2:3].isupper()):
        return False
    from glcompat._bindings.c import signatures

    return signatures.is_removed(name)


def names_fixed_function(path: str) -> bool:
    """A guess for a file of any format: the names of its imports are in it somewhere."""
    if os.path.getsize(path) > 32 << 20:
        return False
    with open(path, "rb") as file:
        return _LOOKED_UP.search(file.read()) is not None
