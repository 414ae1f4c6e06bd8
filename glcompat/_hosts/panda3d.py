"""Panda3D compiles its generated and Cg shaders to GLSL, but only if it is told of assembly programs."""

from __future__ import annotations

from types import ModuleType

from glcompat._bindings.c import profile
from glcompat._patching import patches

_ASSEMBLY = [b"GL_ARB_fragment_program", b"GL_ARB_vertex_program"]


def hook(core: ModuleType) -> None:
    def claims() -> list[bytes]:
        """None if it would really use them: it draws better with fixed function than with refused calls."""
        return [] if core.ConfigVariableBool("basic-shaders-only").get_value() else _ASSEMBLY

    profile.further_claims.append(claims)
    patches.on_undo(lambda: profile.further_claims.remove(claims))
