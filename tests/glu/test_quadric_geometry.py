"""Our quadrics against the system's GLU, vertex for vertex."""

import itertools

import pytest
from OpenGL import GL, GLU

from glcompat._geometry import quadrics
from support.feedback import assert_same_vertices
from support.libraries import compatibility  # noqa: F401

pytestmark = pytest.mark.usefixtures("compatibility")

SHAPES = [
    (quadrics.sphere, GLU.gluSphere, (1.5, 7, 5)),
    (quadrics.sphere, GLU.gluSphere, (1, 3, 2)),
    (quadrics.sphere, GLU.gluSphere, (1, 4, 1)),
    (quadrics.cylinder, GLU.gluCylinder, (1.5, 0.5, 2, 7, 3)),
    (quadrics.cylinder, GLU.gluCylinder, (0, 1, 1, 3, 1)),
    (quadrics.cylinder, GLU.gluCylinder, (0.7, 0.7, 1.5, 7, 3)),
    (quadrics.cylinder, GLU.gluCylinder, (1, 2, 0.5, 20, 4)),
    (quadrics.disk, GLU.gluPartialDisk, (0.5, 3, 7, 3, 0, 360)),
    (quadrics.disk, GLU.gluPartialDisk, (0, 2, 7, 3, 0, 360)),
    (quadrics.disk, GLU.gluPartialDisk, (0.5, 2, 5, 2, 30, 200)),
    (quadrics.disk, GLU.gluPartialDisk, (0, 2, 5, 1, 30, -100)),
    (quadrics.disk, GLU.gluPartialDisk, (1, 1, 5, 2, 10, -400)),
]


def is_undefined_in_glu(shape, style):
    """GLU reads these normals from memory that it never filled."""
    return shape is not quadrics.disk and style.normals == GLU.GLU_FLAT and style.draw in UNDEFINED_WHEN_FLAT


UNDEFINED_WHEN_FLAT = GLU.GLU_POINT, GLU.GLU_SILHOUETTE


@pytest.mark.parametrize("draw", [GLU.GLU_FILL, GLU.GLU_LINE, GLU.GLU_SILHOUETTE, GLU.GLU_POINT], ids=repr)
@pytest.mark.parametrize(("shape", "native", "args"), SHAPES, ids=[f"{row[0].__name__}{row[2]}" for row in SHAPES])
def test_every_style_has_glus_vertices(shape, native, args, draw):
    quadric = GLU.gluNewQuadric()
    normals = GLU.GLU_SMOOTH, GLU.GLU_FLAT, GLU.GLU_NONE
    for settings in itertools.product(normals, (GLU.GLU_OUTSIDE, GLU.GLU_INSIDE), (False, True)):
        style = quadrics.Style(draw, *settings)
        if is_undefined_in_glu(shape, style):
            continue
        GLU.gluQuadricDrawStyle(quadric, style.draw)
        GLU.gluQuadricNormals(quadric, style.normals)
        GLU.gluQuadricOrientation(quadric, style.orientation)
        GLU.gluQuadricTexture(quadric, style.texture)
        GL.glNormal3f(0, 0, style.sign)  # a faceted sphere's first vertices inherit it
        assert_same_vertices(shape, (style, *args), lambda: native(quadric, *args))
    GLU.gluDeleteQuadric(quadric)
