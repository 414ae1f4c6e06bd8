"""glEnable, glDisable and glIsEnabled."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

from OpenGL import GL

from glcompat._api import arrays
from glcompat._api.commands import command, declare
from glcompat._api.kinds import ENUM
from glcompat._api.lighting import catch_up_material
from glcompat._api.queries import COMPUTED, state_key
from glcompat._context.context import Context
from glcompat._driver import settings
from glcompat._errors import Unsupported
from glcompat._state import slots
from glcompat._state.values import Features
from glcompat._state.variables import CAPABILITIES, FEATURES, HOMES, PER_UNIT

_IN_DRIVER_TOO = {
    GL.GL_COLOR_LOGIC_OP: "logic_op",
    GL.GL_LOGIC_OP_MODE: "logic_op",
    GL.GL_PROVOKING_VERTEX: "provoking_vertex",
    GL.GL_SAMPLE_ALPHA_TO_ONE: "alpha_to_one",
    GL.GL_MULTISAMPLE: "multisample_switch",
    GL.GL_VERTEX_PROGRAM_POINT_SIZE: "point_size_switch",
    GL.GL_POINT_SPRITE: "point_size_switch",
}
"""Features that the driver hears of, if it has that ability."""
_NUMBERS = {GL.GL_LOGIC_OP_MODE: settings.LOGIC_OP, GL.GL_PROVOKING_VERTEX: settings.PROVOKING_VERTEX}
_WITH_CONSEQUENCES = dict.fromkeys((GL.GL_COLOR_MATERIAL, *_IN_DRIVER_TOO))
_interned = functools.cache(lambda value: value)
_LINE_STIPPLE, _RESTART = int(GL.GL_LINE_STIPPLE), int(GL.GL_PRIMITIVE_RESTART)
_SEAMLESS = int(GL.GL_TEXTURE_CUBE_MAP_SEAMLESS)
_STIPPLE_RECORDS = [slots.RECORD.pack(slots.LINE_STIPPLE_ON, on, 0, 0, 1) for on in (0, 1)]
_PLAIN_FEATURES = {key for key in CAPABILITIES if HOMES[key] is FEATURES} - _WITH_CONSEQUENCES.keys()
_REFUSED = {
    getattr(GL, name): f"{name} is not supported: it belongs to the imaging subset"
    for name in (
        *("GL_COLOR_TABLE", "GL_POST_CONVOLUTION_COLOR_TABLE", "GL_POST_COLOR_MATRIX_COLOR_TABLE"),
        *("GL_CONVOLUTION_1D", "GL_CONVOLUTION_2D", "GL_SEPARABLE_2D", "GL_HISTOGRAM", "GL_MINMAX"),
    )
} | {
    0x8620: "GL_VERTEX_PROGRAM_ARB is not supported: use GLSL rather than assembly programs",
    0x8804: "GL_FRAGMENT_PROGRAM_ARB is not supported: use GLSL rather than assembly programs",
}


class _Seams:
    """What the program asked for, where the driver gives no choice."""

    are_filtered = False


def _switch(on: bool) -> Callable[[Context, int], None]:
    def switch(gl: Context, cap: int) -> None:
        key = (gl.active_unit, cap) if cap in PER_UNIT else cap
        if key in _PLAIN_FEATURES:
            if (features := gl.features.changed(key, on)) is not gl.features:
                gl.features = features
                gl.invalidate()
        elif setting := settings.CAPABILITIES.get(cap):
            gl.forward(setting, on)
        elif cap == _LINE_STIPPLE:
            gl.put(_STIPPLE_RECORDS[on])
        else:
            _switch_other(gl, cap, on)

    return switch


def _switch_other(gl: Context, cap: int, on: bool) -> None:
    key = state_key(gl, cap)
    if key in _WITH_CONSEQUENCES and key in CAPABILITIES:
        set_features(gl, gl.features.changed(key, on))
    elif key in CAPABILITIES:
        gl.set(key, on)
    elif key in arrays.CLIENT_STATES:
        arrays.SWITCHES[on](gl, key)
    elif key in _REFUSED:
        if on:
            raise Unsupported(_REFUSED[key])
    elif cap == _SEAMLESS and not gl.driver.has.seamless_switch:
        gl.parts[_Seams].are_filtered = on
    elif on or cap != _RESTART or gl.driver.has.chosen_restart_index:  # on ES it is always off
        gl.forward(settings.capability(cap), on)


def set_features(gl: Context, features: Features) -> None:
    """Change any number at once, including those whose change means more than storing it."""
    before, after = gl.features.derived(_with_consequences), features.derived(_with_consequences)
    if before is not after:
        for key, value in after - before:
            _prepare_for(gl, key, value)
    gl.features = features
    gl.invalidate()


def _with_consequences(features: Features) -> frozenset[tuple[int, Any]]:
    return _interned(frozenset([(key, features[key]) for key in _WITH_CONSEQUENCES]))


def _prepare_for(gl: Context, key: int, value: Any) -> None:
    driver = gl.driver
    if key == GL.GL_COLOR_MATERIAL:
        catch_up_material(gl)
    # Only a compatibility context has the sprite switch, and there gl_PointCoord is undefined without it.
    elif getattr(driver.has, _IN_DRIVER_TOO[key]) and (key != GL.GL_POINT_SPRITE or driver.is_compatibility):
        gl.forward(_NUMBERS.get(key) or settings.capability(key), value)


for _name, _on in (("glEnable", True), ("glDisable", False)):
    declare(_name, _switch(_on), ENUM, streamed=lambda cap: cap == _LINE_STIPPLE)


@command(ENUM, listed=False)
def glIsEnabled(gl: Context, cap: int) -> int:
    key = state_key(gl, cap)
    if key in CAPABILITIES:
        return int(gl.get(key))
    if cap in arrays.CLIENT_STATES:
        return int(arrays.is_enabled(gl, cap))
    if cap in _REFUSED or (cap == _RESTART and not gl.driver.has.chosen_restart_index):
        return 0
    if cap == _SEAMLESS and not gl.driver.has.seamless_switch:
        return int(gl.parts[_Seams].are_filtered)
    enabled = gl.driver.glIsEnabled(cap)
    gl.driver.check()
    return enabled


for _cap in (_SEAMLESS, _RESTART, GL.GL_DEPTH_CLAMP):  # ES's glGet knows none of them
    COMPUTED[_cap] = functools.partial(glIsEnabled, cap=_cap)
