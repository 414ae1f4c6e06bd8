"""Toolkits that open windows. A host asks for a core or ES context, and reports context switches and frame ends."""

from __future__ import annotations

import importlib
from functools import partial
from types import ModuleType

from glcompat._core.imports import when_imported

# A module that the program may import, and the `host.function` that then hooks it.
HOOKS: dict[str, str] = {}


def install() -> None:
    for pattern, hook in HOOKS.items():
        when_imported(pattern, partial(_hook, hook))


def _hook(hook: str, module: ModuleType) -> None:
    host, function = hook.split(".")
    getattr(importlib.import_module(f"{__name__}.{host}"), function)(module)
