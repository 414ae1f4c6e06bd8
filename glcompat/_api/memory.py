"""A pointer argument whose type and length only the command's body can tell."""

from __future__ import annotations

import numpy as np

from glcompat._api.kinds import ADDRESS, UBYTE, Scalar
from glcompat._geometry.padding import padded

LOWEST_ADDRESS = 1 << 16
"""A pointer below this is an offset into a buffer that is not bound."""


def at_address(address: int, kind: Scalar, count: int) -> np.ndarray:
    if address < LOWEST_ADDRESS:
        raise ValueError(f"the pointer is {address or 'null'}: pass an array, or bind the buffer that it is meant for")
    return np.frombuffer((kind.ctype * count).from_address(address), kind.dtype)


class Memory:
    """An address, or an offset if a buffer is bound. A binding whose callers pass arrays has a subclass."""

    __slots__ = ("offset",)

    def __init__(self, offset: int) -> None:
        self.offset: int | None = offset
        """The pointer as a number, or None if it is an array."""

    @property
    def is_null(self) -> bool:
        return self.offset == 0

    @property
    def is_address(self) -> bool:
        """Whether, with no buffer bound, `offset` is where the data lies."""
        return bool(self.offset)

    def read(self, kind: Scalar, count: int) -> np.ndarray:
        """`count` numbers at an address, but all of an array, which may be too few. They may be a view."""
        return at_address(self.offset or 0, kind, count)

    def exactly(self, kind: Scalar, count: int, subject: str) -> np.ndarray:
        """`count` numbers, of which those past an array's end are zeros."""
        numbers = self.read(kind, count)
        return numbers[:count] if len(numbers) >= count else padded(numbers, count, subject)

    def copy(self, size: int) -> bytes:
        """At most `size` bytes."""
        return self.read(UBYTE, size)[:size].tobytes()

    def image(self, type: int, dtype: np.dtype, size: int) -> np.ndarray:
        """As `read`, for the `size` bytes of an image of that GL type."""
        return self.read(UBYTE, size)

    def untyped(self, size: int) -> np.ndarray:
        """As `read`, for bytes that are never cast."""
        return self.read(UBYTE, size)

    def vertices(self, type: int, cast: bool) -> tuple[np.ndarray | None, int]:
        """A contiguous vertex array and the offset into its bytes, or None and an address."""
        return None, self.offset or 0

    def pointers(self, count: int) -> tuple[Memory, ...]:
        return tuple(map(Memory, self.read(ADDRESS, count).tolist()))

    def writable(self, size: int) -> np.ndarray:
        """A view of the first `size` bytes."""
        return self.read(UBYTE, size)


NULL = Memory(0)
