"""GLE draws from C with calls that core and ES lack, so its drawing functions are refused by name."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from glcompat._core.commands import REFUSED
from glcompat._core.errors import Unsupported

_DRAWING = (
    "gleExtrusion",
    "gleHelicoid",
    "gleLathe",
    "glePolyCone",
    "glePolyCylinder",
    "gleScrew",
    "gleSpiral",
    "gleSuperExtrusion",
    "gleToroid",
    "gleTwistExtrusion",
)
REFUSED.update(dict.fromkeys(_DRAWING, "the GLE library needs a compatibility context"))


def _refusal(name: str) -> Callable[..., NoReturn]:
    def refuse(*args: Any, **kwargs: Any) -> NoReturn:
        raise Unsupported(f"{name} is not supported: {REFUSED[name]}")

    refuse.__name__ = refuse.__qualname__ = name
    return refuse


REPLACEMENTS: dict[str, Callable[..., Any]] = {name: _refusal(name) for name in _DRAWING}
