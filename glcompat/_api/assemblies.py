"""A stretch of a flattened list that only places, paints and draws small parts, made one resident mesh.

Each vertex names its part's pose, so a call costs one draw and a product of matrices for each part.
"""

from __future__ import annotations

import itertools
import operator
import struct
import weakref
from typing import NamedTuple

import numpy as np

from glcompat._api import playback
from glcompat._batch.lists import Chunk, Recording
from glcompat._context.context import Context
from glcompat._geometry.mesh import corners
from glcompat._state import slots
from glcompat._state.materials import Repainted
from glcompat._state.matrices import Matrix
from glcompat._state.slots import RECORD, Vector

LARGEST_PART = 512
"""In vertices. A larger one costs less as a draw of its own than by looking up its pose at each vertex."""
_MATRIX = struct.Struct("16d")
_FEWEST_PARTS, _FEWEST_VERTICES = 3, 256
_MOST_VERTICES_IN_ALL = 500_000
"""Each use of a part is a copy of it here, and a few nested lists can use one millions of times."""


class Part(NamedTuple):
    chunk: Chunk
    matrix: Matrix
    paint: Repainted
    """With `matrix`, relative to what the stretch starts with."""
    borrowed: tuple[int, ...]
    """The slots that it sets only for its own vertices, as arrays do."""


class Assembly:
    vertices_in_all = 0

    def __init__(self, parts: list[Part], steps: Recording) -> None:
        """`steps` do the same, one part at a time."""
        placings, records, finals = list[Part](), [], dict[int, Vector]()
        has_one_pose = len({(id(part.matrix), id(part.paint)) for part in parts if part.chunk.vertices}) == 1
        for part in parts:
            is_moved = not placings or part.matrix is not placings[-1].matrix or part.paint is not placings[-1].paint
            if part.chunk.vertices and is_moved:
                placings.append(part)
                records += [] if has_one_pose else [RECORD.pack(slots.POSE, len(placings), 0, 0, 1)]
            records.append(part.chunk.records)
            finals.update([it for it in part.chunk.finals if it[0] not in part.borrowed])
        self.chunk, self.steps, self.finals = Chunk(b"".join(records)), steps, list(finals.items())
        self.final_records = slots.records_of(self.finals)
        self.matrices = np.array([part.matrix for part in placings]).reshape(-1, 4, 4)
        self.paints = [part.paint for part in placings]
        with np.errstate(all="ignore"):
            points = np.concatenate([it.chunk.box @ np.reshape(it.matrix, (4, 4)) for it in parts if it.chunk.vertices])
            self.box = corners(points.min(axis=0)[None], points.max(axis=0)[None])[0]
        _count(self.chunk.vertices)
        weakref.finalize(self, _count, -self.chunk.vertices)


def _count(vertices: int) -> None:
    Assembly.vertices_in_all += vertices


def is_worth_assembling(parts: list[Part]) -> bool:
    counts = [part.chunk.vertices for part in parts if part.chunk.vertices]
    room = _MOST_VERTICES_IN_ALL - Assembly.vertices_in_all
    return len(counts) >= _FEWEST_PARTS and _FEWEST_VERTICES <= sum(counts) <= room


def draw(gl: Context, assembly: Assembly) -> None:
    """The modelview matrix is the one that the list was called with, and is left so, as is the material."""
    base, material = gl.modelview[-1], gl.material
    if gl.sink is not None or gl.notice_program() is not None:
        playback.play(gl, assembly.steps)
        gl.modelview[-1], gl.material = base, material
        return
    gl.open()
    chunk, (_, _, projection, viewport) = assembly.chunk, gl.pose
    mesh, values = chunk.resident(gl.values())
    with np.errstate(all="ignore"):
        matrices = _MATRIX.iter_unpack(assembly.matrices @ np.ndarray((4, 4), float, _MATRIX.pack(*base)))
    materials = map(operator.itemgetter(material), assembly.paints)
    if len(assembly.paints) == 1:
        gl.modelview[-1], gl.material = next(matrices), next(materials)
        gl.draw(mesh, values)
        gl.modelview[-1], gl.material = base, material
    else:
        mesh.box = assembly.box
        gl.draw(mesh, values, list(zip(matrices, materials, itertools.repeat(projection), itertools.repeat(viewport))))
    gl.batch.put_changes(assembly.final_records, assembly.finals)
