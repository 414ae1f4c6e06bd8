"""Frames as applications write them. A scene sets up, given GL, GLU and GLUT, and returns what draws frame number n."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from benchmarks.scenes import flat, models, solid


class Scene(NamedTuple):
    title: str
    set_up: Callable[[Any, Any, Any], Callable[[int], None]]
    floor: float = 0.5
    hooked: bool = True
    """Whether glcompat knows the toolkit, and so hears of each frame's end."""


SCENES = {
    "edges": Scene("200 cubes from a list, each lit and filled, then unlit with dashed edges", solid.edged_cubes),
    "attribs": Scene(
        "300 objects, each with `glPushAttrib`, two enables, a material, a matrix and a list", solid.nodes
    ),
    "curves": Scene("100 curves of 300 points from arrays, every other one dashed", flat.curves, floor=0.35),
    "shader": Scene("300 listed objects under a legacy shader, with a uniform each", solid.shaded),
    "glyphs": Scene("1,000 characters through `glCallLists`, each a texture, a quad and a translation", flat.glyphs),
    "picking": Scene("Picking among 1,000 listed objects", solid.picking),
    "tiles": Scene("500 quads over 32 textures", flat.tiles),
    "unhooked": Scene("1,000 small blocks under a toolkit that is not hooked", flat.markers, hooked=False),
    "assembly": Scene("60 assemblies of nested lists, with materials inside the lists", solid.assemblies),
    "labels": Scene("100 meshes, each with a label in GLUT bitmap text", solid.labelled),
    "widgets": Scene("200 widgets from small indexed arrays, with scissor, blend and texture changes", flat.widgets),
    "buffers": Scene("300 small meshes from buffers, each with its own pointers, material and culling", solid.buffered),
    "attributes": Scene("300 meshes from buffers under a shader with its own attributes", solid.attributed),
    "molecule": Scene("120 atoms and their bonds, from `gluSphere` and `gluCylinder`", solid.molecule),
    "viewports": Scene("Four views of 60 parts, each with its own projection, grid and caption", solid.viewports),
    "model": Scene("A listed model of 3,000 faces, each of which binds its texture", models.faces),
    "shapes": Scene("A list of 400 GLUT cubes, each with a name, a colour and a matrix", models.named_shapes),
    "captions": Scene("40 quads, each with a texture that is made for it and then deleted", flat.captions),
}
