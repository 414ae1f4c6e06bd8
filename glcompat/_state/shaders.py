"""What is kept about the application's shader and program objects. The driver keeps everything else."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any


@dataclass
class Compiled:
    """A shader object as of its last glCompileShader."""

    kind: int
    source: str
    unit: Any = None
    """Its translation; None if the driver compiled the source as written."""


@dataclass
class Settings:
    """What a program object has been told for its next link."""

    attributes: dict[str, int] = field(default_factory=dict)
    outputs: dict[str, int] = field(default_factory=dict)
    second_sources: set[str] = field(default_factory=set)
    """The outputs that are bound to index 1, for dual-source blending."""
    recorded: list[str] = field(default_factory=list)
    """The varyings for transform feedback."""
    recording_mode: int = 0
    overflow: dict[int, int] = field(default_factory=dict)
    """ES attaches one shader of each kind. Each further one is kept alive by a program of its own, listed here."""


class ShaderObjects:
    """One per share group; everything is by the driver's name for the object."""

    def __init__(self) -> None:
        self.compiled: dict[int, Compiled] = {}
        self.settings: dict[int, Settings] = {}
        self.linked: dict[int, Any] = {}
        """What the renderer has made of each program."""
        self.foreign: dict[int, Any] = {}
        """Programs that a toolkit linked."""
        self.logs: dict[int, str] = {}
        """Why the translator refused a shader, or why a program did not link. These replace the driver's logs."""
        self.doomed: set[int] = set()
        """Deleted, but perhaps still attached or in use."""

    def settings_of(self, program: int) -> Settings:
        return self.settings.setdefault(program, Settings())

    def forget(self, name: int) -> None:
        self.doomed.discard(name)
        for table in (self.compiled, self.settings, self.linked, self.foreign, self.logs):
            table.pop(name, None)
