"""Where each uniform's value comes from, by its name in the shaders. A getter gives a flat tuple."""

from __future__ import annotations

import functools
import math
import operator
import struct

from OpenGL import GL

from glcompat._driver import framebuffer, settings
from glcompat._options import options
from glcompat._render import texturing
from glcompat._render.program import Getter, Sources
from glcompat._render.user import builtin_uniforms
from glcompat._state import lighting
from glcompat._state.matrices import unit_vector
from glcompat._state.variables import CLIP_PLANES, LIGHTS, STIPPLE_MASK

_MASK_ROWS = struct.Struct(">32i").unpack
_OF_LIGHT = {
    light: operator.itemgetter(*[(light, name) for name in range(GL.GL_AMBIENT, GL.GL_QUADRATIC_ATTENUATION + 1)])
    for light in LIGHTS
}


def _variables(*keys: int) -> Getter:
    return lambda it: tuple([it.state[key] for key in keys])


def _vector(key: int) -> Getter:
    return lambda it: it.state[key]


def _lights(it: Sources) -> tuple[float, ...]:
    rows: tuple[float, ...] = ()
    for light in lighting.enabled_lights(it.state):
        rows += _light_rows(*_OF_LIGHT[light](it.state))
    return rows


@functools.lru_cache(maxsize=64)
def _light_rows(
    ambient: tuple, diffuse: tuple, specular: tuple, position: tuple, direction: tuple, *numbers: float
) -> tuple[float, ...]:
    (x, y, z, w), (exponent, cutoff, *attenuation) = position, numbers
    place = (x / w, y / w, z / w) if w else unit_vector(x, y, z)
    cone = *unit_vector(*direction), math.cos(math.radians(cutoff))
    return *ambient, *diffuse, *specular, *place, w, *cone, *attenuation, exponent


def _clip_planes(it: Sources) -> tuple[float, ...]:
    """The enabled planes first, then planes that clip nothing."""
    planes = [number for plane in CLIP_PLANES if it.state[plane] for number in it.state[plane, GL.GL_EYE_PLANE]]
    return (*planes, *[0.0] * (4 * len(CLIP_PLANES) - len(planes)))


def _fog_range(it: Sources) -> tuple[float, ...]:
    start, end = it.state[GL.GL_FOG_START], it.state[GL.GL_FOG_END]
    return it.state[GL.GL_FOG_DENSITY], end, 1 / (end - start) if end != start else 1.0


def _offset(it: Sources) -> tuple[float, float]:
    (near, far), (factor, units) = it.guest.get(settings.DEPTH_RANGE), it.guest.get(settings.POLYGON_OFFSET)
    # Two steps of the buffer, and no fewer than float32 can tell apart.
    resolution = 2.0 ** (1 - min(it.guest.get(framebuffer.DEPTH_BITS) or 24, 24))
    return factor * (1 if far >= near else -1), units * 2 * resolution / (far - near) if far != near else 0.0


def _makes_opaque(it: Sources) -> tuple[bool]:
    """See alpha_to_one.py."""
    is_for_coverage = it.guest.get(settings.capability(GL.GL_SAMPLE_ALPHA_TO_COVERAGE))
    return (it.guest.driver.integer(GL.GL_SAMPLE_BUFFERS) > 0 and not is_for_coverage,)


_OF_STATE: dict[str, Getter] = {
    **texturing.GETTERS,
    "glc_Viewport": lambda it: it.pose[3],
    "glc_HalfViewport": lambda it: (128 * it.pose[3][2], 128 * it.pose[3][3]),
    "glc_Winding": lambda it: (1 if it.guest.get(settings.FRONT_FACE) == GL.GL_CCW else -1,),
    "glc_Scale": lambda it: (options.scale,),
    "glc_Ambient": _vector(GL.GL_LIGHT_MODEL_AMBIENT),
    "glc_Lights": _lights,
    "glc_ClipPlanes": _clip_planes,
    "glc_FogColor": _vector(GL.GL_FOG_COLOR),
    "glc_FogRange": _fog_range,
    "glc_AlphaReference": _variables(GL.GL_ALPHA_TEST_REF),
    "glc_PointAttenuation": _vector(GL.GL_POINT_DISTANCE_ATTENUATION),
    "glc_PointLimits": _variables(GL.GL_POINT_SIZE_MIN, GL.GL_POINT_SIZE_MAX, GL.GL_POINT_FADE_THRESHOLD_SIZE),
    "glc_StippleMask": lambda it: _MASK_ROWS(it.state[STIPPLE_MASK]),
}
_OF_DRAW: dict[str, Getter] = {
    "glc_Offset": _offset,
    "glc_MakesOpaque": _makes_opaque,
    "glc_Levels": lambda it: it.guest.get(framebuffer.COLOR_LEVELS),
}


def getter_for(name: str) -> tuple[Getter | None, bool]:
    """Also whether it must be asked at each draw, as it reads more than the state's variables and viewport."""
    if name in _OF_STATE:
        return _OF_STATE[name], False
    return (_OF_DRAW[name], True) if name in _OF_DRAW else builtin_uniforms.getter_for(name)
