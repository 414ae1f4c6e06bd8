"""The Python function behind each C entry point."""

from __future__ import annotations

import functools
import importlib
from typing import Any

from OpenGL.error import GLError

from glcompat._api import program_draws
from glcompat._api.kinds import DOUBLE
from glcompat._api.table import COMMANDS, REFUSED
from glcompat._bindings.c import declared, passthrough, profile, signatures, vertices
from glcompat._bindings.c.calling import Function, entry_point, failed
from glcompat._bindings.c.declared import Work
from glcompat._bindings.c.object_names import with_made_up_names
from glcompat._bindings.pyopengl import window_fonts
from glcompat._bindings.pyopengl.namespace import core_name
from glcompat._context.context import Context
from glcompat._errors import INVALID_OPERATION, Fault, Unsupported, require

_DRAWS = (*program_draws.WITH_MESHES.split(), *program_draws.WITHOUT_MESHES.split())


def function_for(name: str) -> Function:
    if name in signatures.GLUT:
        return _from_glut(name)
    if name in signatures.FONTS:
        return entry_point(name, lambda gl, font, *numbers: window_fonts.fill(gl, name, font or 0, *numbers))
    name = name if name in COMMANDS else core_name(name) or name
    return vertices.function_for(name) or entry_point(name, with_made_up_names(name, _work_of(name)))


def _work_of(name: str) -> Work:
    if name in REFUSED:
        return functools.partial(_refuse, name)
    own = declared.work_of(COMMANDS[name], signatures.table()[name][0] != "v") if name in COMMANDS else None
    if name in profile.QUERIES:
        return functools.partial(profile.QUERIES[name], own)
    if name in _DRAWS:
        return _draw(name, own)
    return own or passthrough.work_of(name)


def _refuse(name: str, *_: Any) -> None:
    raise Unsupported(f"{name} is not supported: {REFUSED[name]}")


def _draw(name: str, as_mesh: Work | None) -> Work:
    def work(gl: Context, *arguments: Any) -> None:
        if as_mesh and (gl.recorder.diverts or program_draws.is_fixed_function(gl)):
            return as_mesh(gl, *arguments)
        require(not gl.in_block, INVALID_OPERATION)
        in_driver = functools.partial(passthrough.in_driver, gl, name)
        ways = program_draws.Call(name, in_driver, as_mesh and functools.partial(as_mesh, gl), "Elements" in name)
        program_draws.draw(gl, ways, arguments[0], arguments)

    return work


def _from_glut(name: str) -> Function:
    """GLUT is a toolkit and is left alone, so its drawing is done by our own versions."""
    ours = importlib.import_module("glcompat._bindings.pyopengl.glut").REPLACEMENTS[name]

    def call(*arguments: Any) -> Any:
        try:
            if name.endswith("Sponge"):
                arguments = arguments[0], declared.read_numbers(arguments[1], DOUBLE, 3), arguments[2]
            return ours(*arguments)
        except Exception as error:
            return failed(name, Fault(error.err) if isinstance(error, GLError) else error, arguments)

    return call
