"""Find the shared libraries of this process, and change where their imports lead. For Linux only."""

from __future__ import annotations

import ctypes
import functools
import mmap
import os
from typing import Any, NamedTuple

from glcompat._patching.elf import Library

_LINK_MAP = 2
_Link = ctypes.c_size_t * 4
"""The start of the loader's `struct link_map`: base address, path, dynamic section, next."""


class Loaded(NamedTuple):
    base: int
    path: str


@functools.cache
def _libc() -> Any:
    libc = ctypes.CDLL(None, use_errno=True)
    libc.mprotect.argtypes = ctypes.c_size_t, ctypes.c_size_t, ctypes.c_int
    return libc


@functools.cache
def _first_link() -> int:
    link = ctypes.c_size_t()
    _libc().dlinfo(ctypes.c_void_p(_libc()._handle), _LINK_MAP, ctypes.byref(link))
    return link.value


_described: dict[tuple[int, ...], Loaded] = {}


def loaded() -> list[Loaded]:
    """dl_iterate_phdr would call Python while holding the loader's lock, which can deadlock; so follow its list."""
    found, link = [], _first_link()
    while link:
        base, path, dynamic, link = _Link.from_address(link)[:]
        if (key := (base, path, dynamic)) not in _described:
            _described[key] = Loaded(base, os.fsdecode(ctypes.string_at(path)) if path else "")
        found.append(_described[key])
    return found[1:]  # the first is the program


def library_with(address: int) -> ctypes.CDLL:
    described = (ctypes.c_char_p * 4)()  # a Dl_info, which starts with the path
    _libc().dladdr(ctypes.c_void_p(address), described)
    return ctypes.CDLL(os.fsdecode(described[0]) if described[0] else None, os.RTLD_NOLOAD | os.RTLD_LAZY)


class Table:
    """One loaded library's imports."""

    def __init__(self, where: Loaded, library: Library, imports: dict[str, list[int]]) -> None:
        if not library.has_plain_pointers:
            raise ValueError("glcompat cannot change imports on this kind of processor")
        self._base = where.base
        self._places = {name: list(filter(library.is_data, places)) for name, places in imports.items()}
        # The loader protects whole pages only, and leaves the last part page writable.
        protected = library.read_only_after_loading()
        self._protected = range(*(it - it % mmap.PAGESIZE for it in (protected.start, protected.stop)))
        self._original: dict[int, int] = {}
        self._handle = ctypes.CDLL(where.path, os.RTLD_NOLOAD | os.RTLD_LAZY)
        """Keeps the library loaded, so that `restore` never writes to memory that has gone."""

    def real_address(self, name: str) -> int | None:
        """Where the import would lead. The table itself may not say, as it is filled in at the first call."""
        for scope in (_libc(), self._handle):
            if hasattr(scope, name):
                return ctypes.cast(getattr(scope, name), ctypes.c_void_p).value
        return None

    def point(self, addresses: dict[str, int]) -> None:
        if stuck := [name for name in addresses if not self._places[name]]:
            raise ValueError(f"its calls to {stuck[0]} are written into its code; build it with -fPIC")
        changes = {place: address for name, address in addresses.items() for place in self._places[name]}
        self._original = self._write(changes) | self._original

    def restore(self) -> None:
        self._write(self._original)
        self._original = {}

    def _write(self, changes: dict[int, int]) -> dict[int, int]:
        before = {}
        self._protect(mmap.PROT_READ | mmap.PROT_WRITE)
        for place, address in changes.items():
            word = ctypes.c_size_t.from_address(self._base + place)
            before[place], word.value = word.value, address
        self._protect(mmap.PROT_READ)
        return before

    def _protect(self, access: int) -> None:
        pages = self._protected
        if pages and _libc().mprotect(self._base + pages.start, len(pages), access):
            raise OSError(f"its import table cannot be made writable: {os.strerror(ctypes.get_errno())}")
