"""Decides, without parsing it, whether source can go to the driver as written."""

from __future__ import annotations

import re

from . import builtins
from .tokens import without_comments

_VERSION = re.compile(r"\s*#\s*version\s+(\d{1,3})\b[ \t]*(\w*)")
_REMOVED_NAMES = {
    *builtins.UNIFORMS,
    *builtins.ATTRIBUTES,
    *builtins.VERTEX_VARYINGS,
    *("gl_ClipVertex", "gl_FragColor", "gl_FragData", "gl_MaxLights", "gl_MaxClipPlanes", "gl_MaxTextureUnits"),
    *("gl_MaxTextureCoords", "attribute", "varying", "ftransform"),
}
_REMOVED_CALL = re.compile(r"\b(texture|shadow)([123]D|Cube)\w*\s*\(")


def is_native(source: str, es: bool) -> bool:
    """Whether it is written in a language that every driver of this kind must accept."""
    text = without_comments(source)
    version = _VERSION.match(text)
    if version is None or version[2] == "compatibility" or (version[2] == "es") != es or int(version[1]) < 150:
        return False
    return _REMOVED_NAMES.isdisjoint(re.findall(r"\w+", text)) and _REMOVED_CALL.search(text) is None
