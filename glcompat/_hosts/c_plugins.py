"""A library that loads its renderer for itself, as Panda3D does. That must be redirected before it makes a context."""

from __future__ import annotations

import functools
import itertools
import os
from collections.abc import Callable, Iterator
from contextlib import suppress

from glcompat._bindings.c import addresses, signatures, survey
from glcompat._patching.elf import Library

_MOST_NEIGHBOURS = 100  # a folder of more is the system's, and no package's own


@functools.cache
def lies_in(folder: str) -> bool:
    """Whether a library that imports fixed function is in the folder, or in one of its own."""
    files = list(itertools.islice(_libraries_in(folder, depth=1), _MOST_NEIGHBOURS + 1))
    return len(files) <= _MOST_NEIGHBOURS and any(map(_imports_fixed_function, files))


def _libraries_in(folder: str, depth: int) -> Iterator[str]:
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if ".so" in entry.name:
                yield entry.path
            elif depth and entry.is_dir():
                yield from _libraries_in(entry.path, depth - 1)


def _imports_fixed_function(path: str) -> bool:
    if not survey.is_left_alone(path):
        with suppress(OSError, ValueError), Library(path) as library:
            return survey.imports_fixed_function(library)
    return False


def opener(real: int, run_path: list[str], after: Callable[[], object]) -> int:
    """In the place of dlopen, which would search its caller's `run_path` but now sees ctypes calling."""
    open_library = signatures.prototype("Psi")(real)

    def call(name: bytes | None, flags: int) -> int | None:
        if name and b"/" not in name:
            if handle := open_library(name, flags | os.RTLD_NOLOAD):
                return handle
            name = next(filter(os.path.exists, (os.path.join(os.fsencode(it), name) for it in run_path)), name)
        if handle := open_library(name, flags):
            after()
        return handle

    return addresses.callback("Psi", call)
