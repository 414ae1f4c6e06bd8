"""Our versions of the GLU functions that call GL from C. The others, such as the tessellator, work as they are."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from glcompat._api.glu import images, matrices, nurbs, quadrics

REPLACEMENTS: dict[str, Callable[..., Any]] = {
    name: function
    for module in (images, matrices, nurbs, quadrics)
    for name, function in vars(module).items()
    if name.startswith("glu")
}
