"""The calls that glcompat leaves out. Each raises an error that names it."""

from __future__ import annotations

from OpenGL import GL

from glcompat._core.commands import refuse

_INDEX_MODE = (
    "glIndexMask",
    "glClearIndex",
    *(f"glIndex{t}{v}" for t in ("d", "f", "i", "s", "ub") for v in ("", "v")),
)
_IMAGING_WORDS = ("ColorTable", "ColorSubTable", "Convolution", "SeparableFilter", "Histogram", "Minmax")

refuse("there is no colour-index mode; use RGBA colours", *_INDEX_MODE)
refuse(
    "it belongs to the imaging subset",
    *(name for name in vars(GL) if name.startswith("gl") and any(word in name for word in _IMAGING_WORDS)),
)
