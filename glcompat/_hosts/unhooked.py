"""Say so when the program draws in a context on which `api` had no effect, because no host made it."""

from __future__ import annotations

import atexit
import re
from typing import Any

from glcompat import _errors
from glcompat._context import current
from glcompat._options import options
from glcompat._patching import import_tables, patches
from glcompat._statistics import statistics

_PROFILE_MASK, _CORE_PROFILE = 0x9126, 1
_DRIVER = re.compile(r"_dri\.so$|/libgallium|/libnvidia-e?glcore")

_makers: list[str] = []
_contexts_seen = 0


def watch() -> None:
    current.on_first_sight.append(_check)
    patches.on_undo(lambda: current.on_first_sight.remove(_check))
    if (gl := current.thread.last) is not None and gl.is_current():
        _check(gl.driver)


def note_context_maker(path: str) -> None:
    """A library that is left alone. Whether it is what draws cannot be told until the program ends."""
    if not _makers:
        atexit.register(_check_at_exit)
    _makers.append(path)


def _check_at_exit() -> None:
    has_drawn = any(_DRIVER.search(it.path) for it in import_tables.loaded())
    if options.api and has_drawn and not (_contexts_seen or statistics.frames):
        _errors.warn_once(
            f'api "{options.api}" had no effect: '
            f"{_makers[-1]} makes its own contexts and uses no fixed function, so it was left alone"
        )


def _check(driver: Any) -> None:
    global _contexts_seen
    _contexts_seen += 1
    if options.api is None or _errors.has_warned(" cannot give an "):
        return
    given = "es" if driver.is_es else "core" if driver.integer(_PROFILE_MASK) & _CORE_PROFILE else "compatibility"
    if given != options.api:
        _errors.warn_once(
            f'api "{options.api}" has no effect on a context made before install(), or by a toolkit that glcompat '
            f"does not hook; drawing in this one, which is {driver.version_string.decode(errors='replace')}"
        )
