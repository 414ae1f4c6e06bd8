"""Our shapes against freeglut's, vertex for vertex."""

from functools import partial

import pytest
from OpenGL import GLUT

from glcompat._geometry import polyhedra, revolved, teapot
from support.feedback import assert_same_vertices
from support.libraries import compatibility, freeglut  # noqa: F401

pytestmark = pytest.mark.usefixtures("freeglut", "compatibility")

SHAPES = [
    ("Sphere", revolved.sphere, (1.5, 7, 5)),
    ("Sphere", revolved.sphere, (-1, 3, 2)),
    ("Cone", revolved.cone, (1.5, 2, 7, 3)),
    ("Cone", revolved.cone, (1, -2, 3, 1)),
    ("Cylinder", revolved.cylinder, (1.5, 2, 7, 3)),
    ("Cylinder", revolved.cylinder, (0.5, 1, 7, 3)),
    ("Torus", revolved.torus, (0.5, 2, 5, 7)),
    ("Torus", revolved.torus, (0.2, 1, 15, 17)),
    ("Teapot", teapot.teapot, (1.7,)),
    ("SierpinskiSponge", polyhedra.sponge, (2, (0.1, 0.2, 0.3), 2)),
    ("SierpinskiSponge", polyhedra.sponge, (0, (0.0, 0.0, 0.0), 1)),
    ("Cube", partial(polyhedra.polyhedron, "cube"), (2.5,)),
    ("Tetrahedron", partial(polyhedra.polyhedron, "tetrahedron"), ()),
    ("Octahedron", partial(polyhedra.polyhedron, "octahedron"), ()),
    ("Dodecahedron", partial(polyhedra.polyhedron, "dodecahedron"), ()),
    ("Icosahedron", partial(polyhedra.polyhedron, "icosahedron"), ()),
    ("RhombicDodecahedron", partial(polyhedra.polyhedron, "rhombic_dodecahedron"), ()),
]


@pytest.mark.parametrize("style", ["Solid", "Wire"])
@pytest.mark.parametrize(("name", "shape", "args"), SHAPES, ids=[row[0] for row in SHAPES])
def test_shape_has_freegluts_vertices(name, shape, args, style):
    assert_same_vertices(shape, (style == "Wire", *args), lambda: getattr(GLUT, f"glut{style}{name}")(*args))
