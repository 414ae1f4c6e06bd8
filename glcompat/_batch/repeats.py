"""Streams that come again. Most programs send the same vertices frame after frame, and only move the camera.

One that is seen twice is kept as a display list's chunk would be: decoded, and in the driver's memory.
"""

from __future__ import annotations

import zlib

from glcompat._batch.lists import Chunk
from glcompat._geometry.stream import layout_of, tags_of

_LEAST_BYTES, _MOST_BYTES = 1 << 10, 4 << 20
"""A shorter stream goes to the driver in uniforms, which costs no more than finding it here would."""
_MOST_STREAMS, _MOST_BYTES_IN_ALL = 256, 8 << 20


class Repeats:
    def __init__(self) -> None:
        self._chunks: dict[int, tuple[Chunk, int]] = {}
        """By checksum, each with the number of the batch that last had it. The latest comes last."""
        self._seen_once = [0] * 1024
        self._batches = self._bytes = 0

    def find(self, stream: bytearray) -> Chunk | None:
        if not _LEAST_BYTES <= len(stream) <= _MOST_BYTES:
            return None
        checksum = zlib.crc32(stream)
        self._batches += 1
        if checksum in self._chunks:
            chunk, _ = self._chunks.pop(checksum)
        elif self._seen_once[checksum & 1023] == checksum and self._make_room(len(stream)):
            chunk = Chunk(bytes(stream))
            chunk.layout = layout_of(tags_of(stream))  # which is known, and has its primitives worked out
            self._bytes += len(stream)
        else:
            self._seen_once[checksum & 1023] = checksum
            return None
        self._chunks[checksum] = chunk, self._batches
        return chunk if chunk.records == stream else None

    def _make_room(self, size: int) -> bool:
        """Those still in use stay, or a frame with too many would replace every one of them, every time."""
        chunks = self._chunks
        while chunks:
            checksum, (chunk, last_used) = next(iter(chunks.items()))
            if self._batches - last_used <= 8 * len(chunks) + 16:
                break
            del chunks[checksum]
            self._bytes -= len(chunk.records)
        return len(chunks) < _MOST_STREAMS and self._bytes + size <= _MOST_BYTES_IN_ALL
