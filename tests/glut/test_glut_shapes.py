import operator

import numpy as np
import pytest

from glcompat import GL, GLUT
from glcompat._api import shapes
from glcompat._geometry import revolved
from glcompat._geometry.shape import Block, Linear
from support.libraries import freeglut, glut_for, lit_view  # noqa: F401
from support.scenes import compare, compare_lines, outcome

SHAPES = {
    "Sphere": (1.5, 10, 6),
    "Cone": (1.5, 2, 8, 2),
    "Cylinder": (1, 1.5, 8, 2),
    "Torus": (0.4, 1.3, 5, 8),
    "Teapot": (1.3,),
    "SierpinskiSponge": (1, (0, 0.2, 0), 2),
    "Cube": (2,),
    **dict.fromkeys(["Tetrahedron", "Octahedron", "Dodecahedron", "Icosahedron", "RhombicDodecahedron"], ()),
}


@pytest.mark.usefixtures("freeglut")
@pytest.mark.parametrize("style", ["Solid", "Wire"])
@pytest.mark.parametrize("name", SHAPES)
def test_shape_looks_like_freegluts_and_keeps_the_current_values(name, style):
    def scene(gl):
        lit_view(gl)
        if style == "Wire":
            gl.glDisable(gl.GL_LIGHTING)  # where lines cross, which one wins is up to the rasteriser
        gl.glNormal3f(0.6, 0.8, 0)
        getattr(glut_for(gl), f"glut{style}{name}")(*SHAPES[name])
        return gl.glGetFloatv(gl.GL_CURRENT_NORMAL), gl.glGetFloatv(gl.GL_CURRENT_TEXTURE_COORDS)

    if (name, style) == ("RhombicDodecahedron", "Wire"):
        compare_lines(scene)
    else:
        compare(scene, apis=["core"] if style == "Wire" else ["es"])


@pytest.mark.usefixtures("freeglut")
def test_shapes_compile_into_lists_and_check_their_arguments():
    def scene(gl):
        glut = glut_for(gl)
        lit_view(gl)
        gl.glNewList(1, gl.GL_COMPILE)
        glut.glutSolidCube(1)
        gl.glTranslatef(1, 0, 0)
        glut.glutSolidSphere(0.5, 16, 16)
        gl.glEndList()
        gl.glTranslatef(-1.5, 0, 0)
        gl.glCallList(1)
        gl.glCallList(1)
        return [
            outcome(glut.glutSolidSphere, *call) for call in [(3, 0, 5), (3, 5, 1), (3, 5.0, 5), (3, 5), ("3", 5, 5)]
        ]

    compare(scene)


@pytest.mark.parametrize("mode", [GL.GL_FILL, GL.GL_LINE, GL.GL_POINT], ids=repr)
def test_a_shape_looks_the_same_once_it_is_welded(gl_target, mode):
    lit_view(GL)
    GL.glShadeModel(GL.GL_FLAT)
    GL.glPolygonMode(GL.GL_FRONT_AND_BACK, mode)
    pictures = []
    for _ in range(5):
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        GLUT.glutSolidTeapot(1 + mode / 100_000)
        GLUT.glutWireTorus(0.3, 1.5 + mode / 100_000, 9, 12)
        pictures.append(gl_target.read())
    assert pictures[0][..., :3].any()
    assert (pictures[0] == pictures[-1]).all()


def test_the_cache_is_bounded_and_keeps_what_is_in_use(gl_target, monkeypatch):
    monkeypatch.setattr(shapes, "MOST_VERTICES", 1000)
    monkeypatch.setattr(shapes, "MOST_SHAPES", 40)
    for size in range(60):
        GLUT.glutSolidCube(size)
    assert 0 < shapes.cache.vertices <= 1000
    for size in range(60):
        GLUT.glutSolidSphere(size, 0, 0)
    assert len(shapes.cache) == 40

    def build(size):
        return []

    favourite = shapes.cache.get(build, -1)
    for size in range(60):
        shapes.cache.get(build, size)
        assert shapes.cache.get(build, -1) is favourite


@pytest.mark.gl(api=["core", "es"])
def test_extensions_are_those_that_glcompat_provides(gl_target):
    first = GL.glGetString(GL.GL_EXTENSIONS).split()[0]
    answers = map(GLUT.glutExtensionSupported, ["GL_ARB_multitexture", first, first[:-1], ""])
    assert list(answers) == [1, 1, 0, 0]


@pytest.mark.parametrize("most_weighed", [0, 100_000])
def test_a_new_size_is_built_only_if_the_shape_is_too_large_to_weigh(most_weighed, monkeypatch):
    monkeypatch.setattr(shapes, "_MOST_WEIGHED_VERTICES", most_weighed)
    cache, built = shapes.ShapeCache(), []

    def blocks(width, height):
        built.append(width)
        return [Block(GL.GL_POINTS, np.array([(width, 2 * height + 1, 3)] * 200))]

    def build(width, height):
        return Linear(blocks, (), (width, height))

    for width in range(2, 12):
        assert cache.get(build, width, 0.5).mesh.positions.tolist() == [[width, 2, 3, 1]] * 200
    assert len(built) == (4 if most_weighed else 10)


def test_shapes_that_fit_the_cache_are_built_once_whatever_their_families_take(monkeypatch):
    monkeypatch.setattr(shapes, "MOST_VERTICES", 2000)
    cache = shapes.ShapeCache()
    first, again = ([cache.get(revolved.cone, False, 1, 2, slices, 2) for slices in range(20, 30)] for _ in range(2))
    assert all(map(operator.is_, first, again))


def test_an_infinite_height_spares_a_cones_lid():
    cone = shapes.cache.get(revolved.cone, False, 0.5, np.inf, 30, 4)
    assert np.isfinite(cone.mesh.data[: cone.mesh.topology.counts[0]]).all()
