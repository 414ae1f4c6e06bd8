"""An entry of the attribute stack.

Our own state is saved by reference. The driver's would take a query apiece, so each part is saved only when it is
about to change. The rest is read when the batch ends, after which C code may change anything unseen. A push that opens
a batch reads it all at once.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from glcompat._driver.guest import Settings
from glcompat._state.materials import Material
from glcompat._state.slots import Vector
from glcompat._state.values import Features, Values


@dataclass(frozen=True, eq=False)
class Extra:
    """Part of an attribute group that is neither a variable of ours nor a plain setting of the driver's."""

    groups: int
    save: Callable[[Any], Any]
    restore: Callable[[Any, Any], None]


@dataclass(eq=False, slots=True)
class Snapshot:
    mask: int
    features: Features
    parameters: Values
    state: dict[Any, Any]
    material: Material
    matrix_mode: int
    values: list[Vector]
    settings: Settings
    """Those that changed before it was complete."""
    extras: dict[Extra, Any]
    complete: Callable[[Any, Snapshot], None] | None
    """Given the context, saves whatever has not been. None once it has run."""
    reading: bytes = b""
    """Of all its settings, once it has."""

    def keep(self, gl: Any, extra: Extra) -> None:
        if self.mask & extra.groups and extra not in self.extras:
            self.extras[extra] = extra.save(gl)
