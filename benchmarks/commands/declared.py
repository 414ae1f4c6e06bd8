"""Which commands there are, as glcompat declares them, and which of them are not measured."""

from __future__ import annotations

import importlib
import re
from collections.abc import Callable
from typing import Any, NamedTuple

_VERSIONS = ("1_0", "1_1", "1_2", "1_3", "1_4", "1_5", "2_0", "2_1")

LEFT_OUT = {
    "draws": r"""
        glBegin | glEnd | glVertex(\d\w+)? | glRect\w+ | glArrayElement | glEval\w+ | glCallLists? | glClear | glAccum
        | gl(Multi)?Draw(Arrays|Elements|RangeElements|TransformFeedback|Pixels)\w* | glBitmap | glCopyPixels
        | glBlitFramebuffer
    """,
    "waits for the driver to draw": r"glFinish | glFlush | glRenderMode | gl(Begin|End)Query | glGetQueryObject\w+",
    "waits for the driver's pixels or bytes": r"""
        glReadPixels\w* | glGet(Compressed)?TexImage\w* | glCopyTex\w+ | glGetBufferSubData | gl(Map|Unmap)Buffer
    """,
    "waits for the draws that use the image it changes": r"""
        gl(Compressed)?Tex(Sub)?Image\w+ | glTexStorage\w+ | glGenerateMipmap | glFramebufferTexture\w*
        | glRenderbufferStorage\w* | glFramebufferRenderbuffer | glTexBuffer\w*
    """,
    "waits for the driver's compiler": r"glCompileShader | glLinkProgram | glValidateProgram",
    "is only a hint": r"gl(Lock|Unlock)ArraysEXT",
    "names a type that GL refuses for that array": r"gl(Index|TexCoord|Vertex)Pointerb",
}


class Declarations(NamedTuple):
    commands: dict[str, Callable[..., Any]]
    refused: set[str]
    capabilities: list[int]


def declarations() -> Declarations:
    importlib.import_module("glcompat.GL")
    from glcompat._api.table import REFUSED
    from glcompat._bindings.pyopengl.emulated import EMULATED
    from glcompat._state.variables import CAPABILITIES

    # A texture unit's capability is keyed (unit, name).
    capabilities = {int(key[-1] if isinstance(key, tuple) else key) for key in CAPABILITIES}
    return Declarations(EMULATED, set(REFUSED), sorted(capabilities))


def _gl_2_1() -> set[str]:
    modules = (importlib.import_module(f"OpenGL.raw.GL.VERSION.GL_{version}") for version in _VERSIONS)
    return {name for module in modules for name in vars(module) if re.match("gl[A-Z]", name)}


def reason_left_out(name: str) -> str | None:
    return next((reason for reason, names in LEFT_OUT.items() if re.fullmatch(names, name, re.VERBOSE)), None)


def measured() -> list[str]:
    commands, refused, _ = declarations()
    return sorted(name for name in {*commands, *_gl_2_1()} - refused if reason_left_out(name) is None)
