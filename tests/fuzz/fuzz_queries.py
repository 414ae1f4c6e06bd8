"""Ask a context for everything that GL 2.1 lets a program ask."""

import importlib
import itertools

import numpy as np
from OpenGL import GL

from support.scenes import assert_same, outcome

VERSIONS = [
    vars(importlib.import_module(f"OpenGL.raw.GL.VERSION.GL_{version}"))
    for version in ("1_0", "1_1", "1_2", "1_3", "1_4", "1_5", "2_0", "2_1")
]
ENUM_NAMES = {
    int(value): name
    for version in reversed(VERSIONS)
    for name, value in version.items()
    if name.startswith("GL_") and isinstance(value, int)
}
TYPES = {"Boolean": np.uint8, "Integer": np.int32, "Float": np.float32, "Double": np.float64}


def enums(names):
    return [getattr(GL, f"GL_{name}") for name in names.split()]


def is_limit(pname):
    """Whether the value is the implementation's to choose."""
    name = ENUM_NAMES[pname]
    return name.startswith("GL_MAX_") or name.endswith(("_GRANULARITY", "_WIDTH_RANGE", "_SIZE_RANGE", "_BITS"))


# PyOpenGL takes the first for one value, and the driver writes past its array; it does not know the second.
NEED_AN_ARRAY = enums("CURRENT_SECONDARY_COLOR CURRENT_RASTER_SECONDARY_COLOR")


def query(gl, kind, pname):
    function = getattr(gl, f"glGet{kind}v")
    if pname not in NEED_AN_ARRAY:
        return outcome(function, pname)
    values = np.zeros(4, TYPES[kind])
    result = outcome(function, pname, values)
    return result if isinstance(result, str) else values


_LIGHT = "AMBIENT DIFFUSE SPECULAR POSITION SPOT_DIRECTION SPOT_EXPONENT SPOT_CUTOFF LINEAR_ATTENUATION"
_ENVIRONMENT = "TEXTURE_ENV_MODE TEXTURE_ENV_COLOR COMBINE_RGB COMBINE_ALPHA RGB_SCALE SRC0_RGB SRC1_ALPHA OPERAND1_RGB"
_TEXTURE = "TEXTURE_MIN_FILTER TEXTURE_MAG_FILTER TEXTURE_WRAP_S TEXTURE_WRAP_T TEXTURE_BORDER_COLOR GENERATE_MIPMAP"
_OWNED = {
    "glGetLightfv": ("LIGHT0 LIGHT1 LIGHT7", _LIGHT),
    "glGetMaterialfv": ("FRONT BACK", "AMBIENT DIFFUSE SPECULAR EMISSION SHININESS"),
    "glGetTexEnvfv": ("TEXTURE_ENV", _ENVIRONMENT),
    "glGetTexGenfv": ("S T R Q", "TEXTURE_GEN_MODE OBJECT_PLANE EYE_PLANE"),
    "glGetTexParameterfv": ("TEXTURE_1D TEXTURE_2D", _TEXTURE),
    "glGetClipPlane": ("CLIP_PLANE0 CLIP_PLANE1 CLIP_PLANE5",),
}
OWNED_QUERIES = [
    (name, arguments) for name, choices in _OWNED.items() for arguments in itertools.product(*map(enums, choices))
]
"""The state of lights, materials, textures and planes, as (function, arguments)."""


def differences(ours, native):
    """A line for each key whose values differ, in type, shape or value."""
    found = []
    for key in native:
        try:
            assert_same(ours[key], native[key])
        except AssertionError:
            found.append(" ".join(f"{key}: {ours[key]!r:.200} for {native[key]!r:.200}".split()))
    return found


def assert_no_differences(ours, native):
    found = differences(ours, native)
    assert not found, "\n".join(found)
