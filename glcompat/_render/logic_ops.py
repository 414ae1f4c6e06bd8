"""Logic operations where the driver has none. The fragment shader does the sum: see logic.glsl.

It has the destination from the first of these that applies:

FETCHED  the driver lets a shader read the pixel that it is about to write
UNREAD   the operation ignores it, or blending does what is needed with it
COPIED   a copy of the framebuffer, taken again before each primitive: see copying.py
"""

from __future__ import annotations

from OpenGL import GL

from glcompat._driver import settings
from glcompat._driver.abilities import Abilities
from glcompat._driver.guest import Settings
from glcompat._render.passes import Pass
from glcompat._state.values import Features

FETCHED, UNREAD, COPIED = "fetched", "unread", "copied"

_BLEND = settings.capability(GL.GL_BLEND)
_AS_COMPUTED: Settings = {_BLEND: False, settings.capability(GL.GL_DITHER): False}
_SOURCE_ONLY = (GL.GL_CLEAR, GL.GL_COPY, GL.GL_COPY_INVERTED, GL.GL_SET)
# For a destination of 0 GL_INVERT gives white, which this multiplies by 1 - destination.
_WITHOUT_READING: dict[int, Settings] = {
    GL.GL_NOOP: {settings.COLOR_MASK: (0, 0, 0, 0)},
    GL.GL_INVERT: {
        _BLEND: True,
        settings.BLEND_EQUATION: (GL.GL_FUNC_ADD,) * 2,
        settings.BLEND_FUNC: (GL.GL_ONE_MINUS_DST_COLOR, GL.GL_ZERO, GL.GL_ONE_MINUS_DST_ALPHA, GL.GL_ZERO),
    },
}
# An operation's low four bits are its truth table.
_TERMS = "(s & d)", "(s & ~d)", "(~s & d)", "(~s & ~d)"


def route(has: Abilities, features: Features) -> str:
    """Empty if there is nothing to emulate."""
    if has.logic_op or not features[GL.GL_COLOR_LOGIC_OP]:
        return ""
    operation = features[GL.GL_LOGIC_OP_MODE]
    if operation in _SOURCE_ONLY:
        return UNREAD
    return FETCHED if has.framebuffer_fetch else UNREAD if operation in _WITHOUT_READING else COPIED


def add_to(chosen: Pass, way: str) -> None:
    chosen.copies_destination = way == COPIED
    operation = chosen.features[GL.GL_LOGIC_OP_MODE]
    terms = [term for bit, term in enumerate(_TERMS) if operation >> bit & 1]
    chosen.macros |= {"LOGIC_OP": " | ".join(terms) or "uvec4(0)", "DESTINATION": way}
    chosen.settings = chosen.settings | _AS_COMPUTED | (_WITHOUT_READING.get(operation, {}) if way == UNREAD else {})
