"""GLUT's solid and wire shapes. freeglut draws them from arrays, so they leave the current values alone."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from OpenGL import GLUT

from glcompat._api.kinds import DOUBLE, INT, Array, Kind
from glcompat._api.shapes import Builder, Shape, cache, draw
from glcompat._bindings.pyopengl.shapes import shape_command
from glcompat._context.context import Context
from glcompat._geometry import revolved
from glcompat._geometry.polyhedra import polyhedron, sponge
from glcompat._geometry.teapot import teapot

_SHAPES: dict[str, tuple[Builder, tuple[Kind, ...]]] = {
    "Sphere": (revolved.sphere, (DOUBLE, INT, INT)),
    "Cone": (revolved.cone, (DOUBLE, DOUBLE, INT, INT)),
    "Cylinder": (revolved.cylinder, (DOUBLE, DOUBLE, INT, INT)),
    "Torus": (revolved.torus, (DOUBLE, DOUBLE, INT, INT)),
    "Teapot": (teapot, (DOUBLE,)),
    "SierpinskiSponge": (sponge, (INT, Array(DOUBLE, 3), DOUBLE)),
    "Cube": (partial(polyhedron, "cube"), (DOUBLE,)),
    "Tetrahedron": (partial(polyhedron, "tetrahedron"), ()),
    "Octahedron": (partial(polyhedron, "octahedron"), ()),
    "Dodecahedron": (partial(polyhedron, "dodecahedron"), ()),
    "Icosahedron": (partial(polyhedron, "icosahedron"), ()),
    "RhombicDodecahedron": (partial(polyhedron, "rhombic_dodecahedron"), ()),
}


def _command(name: str, wire: bool, build: Builder, kinds: tuple[Kind, ...]) -> Callable[..., None]:
    def find(gl: Context, *arguments: Any) -> tuple[Shape]:
        return (cache.get(build, wire, *arguments),)

    return shape_command(GLUT, name, draw, find, *kinds)


COMMANDS = {
    f"glut{style}{shape}": _command(f"glut{style}{shape}", style == "Wire", *declaration)
    for shape, declaration in _SHAPES.items()
    for style in ("Solid", "Wire")
}
