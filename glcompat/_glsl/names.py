"""How names change in translation, and back.

A built-in `gl_X` becomes `glc_X`. A name of the program's that a target language has taken since (`texture`, `sample`,
`inverse`) gains the prefix `glcu_`.
"""

from __future__ import annotations

import re

from .functions import BUILT_IN_FUNCTIONS

_RESERVED = """
    active asm atomic_uint buffer case cast centroid class coherent common default double enum extern external filter
    fixed flat goto half highp inline input interface invariant layout long lowp main mediump namespace noinline
    noperspective output packed partition patch precise precision public readonly resource restrict row_major sample
    shared short sizeof smooth static subroutine superp switch template this typedef uint union unsigned using volatile
    writeonly
"""
# A program with a geometry shader is written in a later ES, where these cannot be declared again.
_LATER_FUNCTIONS = """
    barrier bitCount bitfieldExtract bitfieldInsert bitfieldReverse findLSB findMSB fma frexp imulExtended ldexp
    interpolateAtCentroid interpolateAtOffset interpolateAtSample packSnorm4x8 packUnorm4x8 textureGather
    textureGatherOffset textureGatherOffsets uaddCarry umulExtended unpackSnorm4x8 unpackUnorm4x8 usubBorrow
"""
_TAKEN = frozenset((_RESERVED + _LATER_FUNCTIONS).split()) | BUILT_IN_FUNCTIONS
_TAKEN_FAMILIES = re.compile(
    r"(?i:glc)\w*|GL_\w*|[udhf]vec[234]|d?mat[234](x[234])?|[iu]?(sampler|image)([123]D|Cube)\w*"
)
_NAME = re.compile(r"[A-Za-z_]\w*")


def private(name: str) -> str:
    """What one of the program's names is called in translated source."""
    if name.startswith("gl_"):
        return "glc_" + name[3:]
    if "__" in name:
        return "glcw_" + name.replace("_", "u0_") + "x"
    return "glcu_" + name if name in _TAKEN or _TAKEN_FAMILIES.fullmatch(name) else name


def private_member(name: str) -> str:
    """A member hides no function, so it may keep such a name."""
    return name if name in BUILT_IN_FUNCTIONS else private(name)


def _public(name: str) -> str:
    if name.startswith("glcw_"):
        return name[5:-1].replace("u0_", "_")
    return "gl_" + name[4:] if name.startswith("glc_") else name.removeprefix("glcu_")


def to_driver(path: str) -> str:
    """The translated form of a path such as `lights[0].filter`."""
    return _NAME.sub(lambda match: (private_member if match.start() else private)(match[0]), path)


def to_program(text: str) -> str:
    """A path or a log from the driver, in the program's own names."""
    return _NAME.sub(lambda match: _public(match[0]), text)
