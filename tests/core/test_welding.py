"""Equal vertices of a mesh that is drawn often are made one."""

import numpy as np
import pytest

from glcompat._geometry import welding
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.topology import TRIANGLES, Topology


def triangles(vertices):
    return Mesh((0, 2), vertices, Topology.single(TRIANGLES, len(vertices)), static=True)


def grid(side):
    points = np.random.default_rng(0).random((side * side, 2, 4), np.float32)
    cells = (np.arange(side - 1)[:, None] * side + np.arange(side - 1)).reshape(-1, 1)
    return triangles(points[(cells + np.array([0, 1, side, side, 1, side + 1])).ravel()])


@pytest.mark.parametrize("side", [10, 200])
def test_each_vertex_is_kept_once(side):
    mesh = grid(side)
    welded = welding.leaner(mesh)
    assert welded.count == side * side
    np.testing.assert_array_equal(welded.data[welded.topology.indices], mesh.data)


def test_vertices_that_only_hash_alike_stay_apart(monkeypatch):
    monkeypatch.setattr(welding, "_MIXER", np.uint64(0))
    vertices = np.ones((90, 2, 4), np.float32)
    vertices[[40, 50], 1, 3] = 2, 3
    welded = welding.leaner(triangles(vertices))
    np.testing.assert_array_equal(welded.data[welded.topology.indices], vertices)


def test_a_mesh_whose_vertices_differ_is_left_alone():
    assert welding.leaner(triangles(np.random.default_rng(0).random((90_000, 2, 4), np.float32))) is None
