"""Read vertex arrays of any type and stride into meshes, never past their ends."""

from __future__ import annotations

import ctypes
import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from glcompat._geometry.mesh import Mesh
from glcompat._geometry.padding import padded
from glcompat._geometry.topology import Topology

BGRA = 0x80E1
COUNTING = -1
"""As a pointer's buffer: element i is the number i."""
_CODES = {0x1400: "i1", 0x1401: "u1", 0x1402: "i2", 0x1403: "u2", 0x1404: "i4", 0x1405: "u4"}
DTYPES = {type: np.dtype(code) for type, code in (_CODES | {0x1406: "f4", 0x140A: "f8", 0x140B: "f2"}).items()}
_NO_ROWS = np.empty((0, 1))


class Pointer(NamedTuple):
    """Where one attribute's values lie: in `memory`, in a buffer object, or, with neither, at the address `offset`."""

    size: int = 4
    type: int = 0x1406
    stride: int = 0
    normalized: bool = False
    offset: int = 0
    buffer: int = 0
    memory: Any = None
    """The program's own array, contiguous and not a copy, so that its later changes show."""
    integer: bool = False
    divisor: int = 0

    @property
    def address(self) -> int:
        return self.offset + (0 if self.memory is None else self.memory.ctypes.data)


new_pointer = functools.partial(tuple.__new__, Pointer)
"""From a tuple of all its fields, at a fraction of the constructor's cost."""


def as_bytes(array: np.ndarray) -> np.ndarray:
    return array.reshape(-1).view(np.uint8)


def _element(pointer: Pointer) -> tuple[np.dtype, int, int]:
    """Its type, how many of those it has, and the bytes from it to the next."""
    dtype, size = DTYPES[pointer.type], 4 if pointer.size == BGRA else pointer.size
    return dtype, size, pointer.stride or size * dtype.itemsize


def read(pointer: Pointer, data: np.ndarray | None, end: int, name: str) -> np.ndarray:
    """A view of elements 0 to `end`, a row each. `data` is the pointer's memory or its buffer's bytes."""
    dtype, size, stride = _element(pointer)
    offset, needed = pointer.offset, (end - 1) * stride + size * dtype.itemsize
    if data is None:
        if offset < 1 << 16:
            raise ValueError(f"the {name} array is enabled, but has no data and no buffer: give it a pointer first")
        data, offset = np.frombuffer(memoryview((ctypes.c_ubyte * needed).from_address(offset)), np.uint8), 0
    if offset + needed > data.nbytes:
        data = padded(as_bytes(data), offset + needed, f"the {name} array", "check the count, indices, size and stride")
    return np.ndarray((end, size), dtype, data, offset, (stride, dtype.itemsize))


def all_rows(pointer: Pointer, data: np.ndarray | None) -> np.ndarray:
    """As `read`, for every element that lies wholly in `data`. A bare address has none."""
    size, type, stride, _, offset, _, _, _, _ = pointer
    if data is None:
        return _NO_ROWS
    if not (stride or offset) and data.dtype is DTYPES[type] and data.shape[1:] == (size,):
        return data
    dtype, size, stride = _element(pointer)
    count = (data.nbytes - offset - size * dtype.itemsize) // stride + 1
    return np.ndarray((count, size), dtype, data, offset, (stride, dtype.itemsize)) if count > 0 else _NO_ROWS


def extent(pointer: Pointer, elements: range) -> tuple[int, int]:
    """Where in the pointer's memory those elements start and stop."""
    dtype, size, stride = _element(pointer)
    return pointer.offset + elements.start * stride, pointer.offset + elements[-1] * stride + size * dtype.itemsize


def store(pointer: Pointer, values: np.ndarray, destination: np.ndarray) -> None:
    """Convert rows that `read` gave into rows of four floats."""
    if pointer.size == BGRA:
        values = values[:, (2, 1, 0, 3)]
    size = values.shape[1]
    if pointer.normalized and values.dtype.kind != "f":
        is_signed = values.dtype.kind == "i"
        values = values / np.float32((1 << 8 * values.itemsize - is_signed) - 1)
        values = np.maximum(values, -1) if is_signed else values
    if len(values) < 64 or size == 4:
        destination[:, :size] = values
        destination[:, size:] = (0, 0, 0, 1)[size:]
        return
    # numpy copies long columns far faster than it does short rows.
    for component in range(4):
        destination[:, component] = values[:, component] if component < size else component == 3


Reader = Callable[[int, int], np.ndarray]
"""Gives `read`'s result for a slot and an end."""


def gather(pointers: dict[int, Pointer], reader: Reader, chosen: slice | np.ndarray, end: int) -> np.ndarray:
    """The chosen elements of every array, shaped as a mesh's data."""
    columns = [reader(slot, end)[chosen] for slot in pointers]
    data = np.empty((len(columns[0]), len(columns), 4), np.float32)
    with np.errstate(all="ignore"):
        for place, (pointer, values) in enumerate(zip(pointers.values(), columns, strict=True)):
            store(pointer, values, data[:, place])
    return data


def mesh_of_ranges(pointers: dict[int, Pointer], reader: Reader, mode: int, firsts: Any, counts: Any) -> Mesh:
    if len(firsts) == 1:
        low, end, topology = firsts[0], firsts[0] + counts[0], Topology.single(mode, counts[0])
    else:
        firsts, counts = np.array(firsts, np.int64), np.array(counts, np.int64)
        low, end = int(firsts.min()), int((firsts + counts).max())
        topology = Topology(np.full(len(firsts), mode), firsts - low, counts)
    return Mesh(tuple(pointers), gather(pointers, reader, slice(low, end), end), topology)


def mesh_of_indices(
    pointers: dict[int, Pointer], reader: Reader, mode: int, indices: np.ndarray, counts: np.ndarray
) -> Mesh:
    """`indices` holds one block after another, of `counts` each."""
    low, end = int(indices.min()), int(indices.max()) + 1
    if low < 0:
        raise ValueError(f"the draw needs element {low}, which lies before its arrays")
    chosen: slice | np.ndarray
    if end - low > 4 * len(indices):
        chosen, indices = np.unique(indices, return_inverse=True)
    else:
        chosen, indices = slice(low, end), indices - indices.dtype.type(low)
    data = gather(pointers, reader, chosen, end)
    return Mesh(
        tuple(pointers), data, Topology(np.full(len(counts), mode), np.cumsum(counts) - counts, counts, indices)
    )


def instanced(mesh: Mesh, count: int, columns: dict[int, np.ndarray], numbered_slot: int) -> Mesh:
    """`count` copies of a mesh. `columns` has a row for each copy, by slot; `numbered_slot` gets the copy's number."""
    data = np.empty((count, *mesh.data.shape), np.float32)
    data[:] = mesh.data
    for slot, rows in columns.items():
        data[:, :, mesh.slots.index(slot)] = rows[:, None]
    copies, old = np.arange(count)[:, None], mesh.topology
    if numbered_slot in mesh.slots:
        data[:, :, mesh.slots.index(numbered_slot), 1] = copies
    indices = None if old.indices is None else (old.indices + mesh.count * copies).ravel()
    firsts = old.firsts + (mesh.count if old.indices is None else len(old.indices)) * copies
    topology = Topology(np.tile(old.modes, count), firsts.ravel(), np.tile(old.counts, count), indices)
    return Mesh(mesh.slots, data.reshape(-1, *mesh.data.shape[1:]), topology)
