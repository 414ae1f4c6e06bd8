"""Read which symbols an ELF shared library imports, and where it keeps their addresses.

Every library of every program passes through here, so this reads only the few tables that it needs.
"""

from __future__ import annotations

import mmap
import os
import re
import struct
from collections.abc import Iterator
from typing import NamedTuple

_LOAD, _DYNAMIC, _READ_ONLY_AFTER_LOADING = 1, 2, 0x6474E552
_PLT_SIZE, _STRINGS, _SYMBOLS, _RELA, _RELA_SIZE, _STRINGS_SIZE = 2, 5, 6, 7, 8, 10
_REL, _REL_SIZE, _PLT_KIND, _PLT, _RELA_LOCAL, _REL_LOCAL = 17, 18, 20, 23, 0x6FFFFFF9, 0x6FFFFFFA
_NEEDED, _OLD_RUN_PATH, _RUN_PATH = 1, 15, 29
_EXECUTABLE, _WRITABLE = 1, 2
_PLAIN_POINTERS = {3: "x86", 40: "ARM", 62: "x86-64", 183: "AArch64", 243: "RISC-V", 258: "LoongArch"}
"""The processors on which an import is a word that holds the function's address."""
_MOST_SEARCHED = 32 << 20


class Segment(NamedTuple):
    kind: int
    flags: int
    offset: int
    address: int
    size_in_file: int
    size: int


class Library:
    """Use it in a `with`. Raises OSError if the file cannot be read, and ValueError if it is no such library."""

    def __init__(self, path: str) -> None:
        with open(path, "rb", buffering=0) as file:
            self._data = data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        try:
            if data[:4] != b"\x7fELF":
                raise ValueError("it is not an ELF file")
            self._is_wide, self._order = data[4] == 2, "<" if data[5] == 1 else ">"
            self._read_tables()
        except (struct.error, LookupError, OverflowError):
            raise ValueError("its ELF tables are damaged or missing") from None

    def __enter__(self) -> Library:
        return self

    def __exit__(self, *exception: object) -> None:
        self._data.close()

    def _layout(self, wide: str, narrow: str) -> struct.Struct:
        return struct.Struct(self._order + (wide if self._is_wide else narrow))

    def _read_tables(self) -> None:
        data = self._data
        machine, start, step, count = self._layout("18xH12xQ14xHH", "18xH8xI10xHH").unpack_from(data)
        self.has_plain_pointers = machine in _PLAIN_POINTERS
        header = self._layout("IIQQ8xQQ", "III4xIII")
        rows = [header.unpack_from(data, start + step * number) for number in range(count)]
        self._segments = [Segment(*(row if self._is_wide else (row[0], row[5], *row[1:5]))) for row in rows]
        dynamic = {segment.kind: segment for segment in self._segments}[_DYNAMIC]
        entries = data[dynamic.offset : dynamic.offset + dynamic.size_in_file]
        self._entries = list(self._layout("qQ", "iI").iter_unpack(entries))
        self._tags = dict(self._entries)
        self._strings = self._offset(self._tags[_STRINGS])
        self._strings_end = self._strings + self._tags[_STRINGS_SIZE]

    def _offset(self, address: int) -> int:
        for segment in self._segments:
            if segment.kind == _LOAD and 0 <= address - segment.address < segment.size_in_file:
                return segment.offset + address - segment.address
        raise LookupError(address)

    def _text(self, offset: int) -> str:
        start = self._strings + offset
        return os.fsdecode(self._data[start : self._data.find(b"\0", start)])

    def linked(self) -> list[str]:
        """The names of the libraries that it needs."""
        return [self._text(value) for tag, value in self._entries if tag == _NEEDED]

    def run_path(self, origin: str) -> list[str]:
        """The folders in which it has libraries looked for, given its own."""
        offset = self._tags.get(_RUN_PATH, self._tags.get(_OLD_RUN_PATH))
        folders = [] if offset is None else self._text(offset).split(":")
        return [it.replace("${ORIGIN}", origin).replace("$ORIGIN", origin) for it in folders if it]

    def names_any(self, pattern: re.Pattern[bytes]) -> bool:
        """Whether it may have a symbol that matches. This is far quicker than `imports`."""
        return pattern.search(self._data, self._strings, self._strings_end) is not None

    def holds_text(self, pattern: re.Pattern[bytes]) -> bool:
        """Whether any of its constants matches. Those of a very large library are not searched."""
        fixed = [it for it in self._segments if it.kind == _LOAD and not it.flags & _WRITABLE]
        # Some linkers give constants a segment of their own, and others put them with the code.
        is_apart = any(not it.flags & _EXECUTABLE for it in fixed)
        for segment in fixed:
            start, end = segment.offset, segment.offset + segment.size_in_file
            start = self._strings_end if start <= self._strings < end else start
            is_code = is_apart and segment.flags & _EXECUTABLE
            if not is_code and end - start < _MOST_SEARCHED and pattern.search(self._data, start, end):
                return True
        return False

    def imports(self) -> dict[str, list[int]]:
        """For each symbol that another library must supply, the places of its address, from the library's base."""
        symbol, found = self._layout("I2xH16x", "I10xH"), dict[str, list[int]]()
        try:
            table = self._offset(self._tags[_SYMBOLS])
            for place, number in self._relocations():
                name, section = symbol.unpack_from(self._data, table + symbol.size * number)
                if not section:
                    found.setdefault(self._text(name), []).append(place)
        except (struct.error, LookupError, OverflowError):
            raise ValueError("its ELF tables are damaged") from None
        return found

    def _relocations(self) -> Iterator[tuple[int, int]]:
        tags, shift = self._tags, 32 if self._is_wide else 8
        for tag, size, local in (
            (_RELA, _RELA_SIZE, _RELA_LOCAL),
            (_REL, _REL_SIZE, _REL_LOCAL),
            (_PLT, _PLT_SIZE, -1),
        ):
            if tags.get(size):
                has_addend = (tags[_PLT_KIND] if tag == _PLT else tag) == _RELA
                entry = self._layout("QQq", "IIi") if has_addend else self._layout("QQ", "II")
                start = self._offset(tags[tag])
                # Most name no symbol, and the linker has put those first.
                entries = self._data[start + entry.size * tags.get(local, 0) : start + tags[size]]
                for place, info, *addend in entry.iter_unpack(entries):
                    if info >> shift and not any(addend):
                        yield place, info >> shift

    def read_only_after_loading(self) -> range:
        """The addresses, from its base, that the loader protects once it has filled them in."""
        for segment in self._segments:
            if segment.kind == _READ_ONLY_AFTER_LOADING:
                return range(segment.address, segment.address + segment.size)
        return range(0)

    def is_data(self, place: int) -> bool:
        return any(
            it.kind == _LOAD and it.flags & _WRITABLE and 0 <= place - it.address < it.size for it in self._segments
        )
