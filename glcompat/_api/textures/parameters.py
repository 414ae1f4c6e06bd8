"""glTexParameter and its queries."""

from __future__ import annotations

import ctypes
import functools
from typing import Any

from OpenGL import GL

from glcompat._api.parameters import Reading, declare_getters, declare_setters
from glcompat._api.textures.objects import keep_parameters, wait_for
from glcompat._api.textures.sending import SWIZZLE_LETTERS, for_driver, refresh, send
from glcompat._api.values import as_enum, clamp
from glcompat._context.context import Context
from glcompat._context.textures import Access, really_bound
from glcompat._driver.settings import TEXTURE_BINDINGS
from glcompat._errors import INVALID_ENUM, INVALID_OPERATION, INVALID_VALUE, Fault, require
from glcompat._state.textures import DEFAULTS, DEPTH_MODES, SWIZZLES, UNMIPMAPPED_FILTERS, WRAPS, Parameters

_MIN, _MAG, _BORDER = GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_MAG_FILTER, GL.GL_TEXTURE_BORDER_COLOR
_CLAMPS = (GL.GL_CLAMP, GL.GL_CLAMP_TO_EDGE, GL.GL_CLAMP_TO_BORDER)
_MIRROR_CLAMPS = (GL.GL_MIRROR_CLAMP_TO_EDGE, 0x8742, 0x8912)  # the numbers are EXT_texture_mirror_clamp's
_CHOICES: dict[int, Any] = {
    _MIN: (*UNMIPMAPPED_FILTERS, *range(GL.GL_NEAREST_MIPMAP_NEAREST, GL.GL_LINEAR_MIPMAP_LINEAR + 1)),
    _MAG: UNMIPMAPPED_FILTERS,
    **dict.fromkeys(WRAPS, (*_CLAMPS, GL.GL_REPEAT, GL.GL_MIRRORED_REPEAT, *_MIRROR_CLAMPS)),
    **dict.fromkeys(SWIZZLES, SWIZZLE_LETTERS),
    GL.GL_TEXTURE_COMPARE_MODE: (GL.GL_NONE, GL.GL_COMPARE_R_TO_TEXTURE),
    GL.GL_TEXTURE_COMPARE_FUNC: range(GL.GL_NEVER, GL.GL_ALWAYS + 1),
    GL.GL_DEPTH_TEXTURE_MODE: DEPTH_MODES,
}
_RECTANGLE_CHOICES = _CHOICES | {_MIN: UNMIPMAPPED_FILTERS} | dict.fromkeys(WRAPS, _CLAMPS)
_LEVELS = (GL.GL_TEXTURE_BASE_LEVEL, GL.GL_TEXTURE_MAX_LEVEL)
_ALWAYS_IN_DRIVER = (_MIN, _MAG, *WRAPS, *_LEVELS)
_VECTORS = (_BORDER, GL.GL_TEXTURE_SWIZZLE_RGBA)


def _checked(target: int, name: int, values: tuple[float, ...]) -> Any:
    if name in _CHOICES:
        require(values[0] in (_RECTANGLE_CHOICES if target == GL.GL_TEXTURE_RECTANGLE else _CHOICES)[name])
        return as_enum(values[0])
    if name == _BORDER:
        return tuple(map(clamp, values))
    if name in _LEVELS:
        is_single = target == GL.GL_TEXTURE_RECTANGLE and name == GL.GL_TEXTURE_BASE_LEVEL
        require(not (is_single and values[0]), INVALID_OPERATION)
        require(values[0] >= 0, INVALID_VALUE)
        return round(min(values[0], 2**31 - 1))
    if name == GL.GL_GENERATE_MIPMAP:
        return int(values[0] != 0)
    return clamp(values[0]) if name == GL.GL_TEXTURE_PRIORITY else values[0]


def _store(gl: Context, access: Access, wanted: Parameters, name: int) -> None:
    texture = access.texture
    if wanted is not texture.parameters:
        before, texture.parameters = texture.parameters, wanted
        try:
            refresh(gl, access, name)
        except Fault:  # the driver lacks that value's extension
            texture.parameters = before
            raise
    elif name in _ALWAYS_IN_DRIVER:
        send(gl, access, name, texture.sent[name])  # lest it was changed from C


@functools.lru_cache(maxsize=256)
def _after(parameters: Parameters, target: int, name: int, values: tuple[float, ...]) -> Parameters:
    """Raises GL's error. They are the same object if nothing changes."""
    if name == GL.GL_TEXTURE_SWIZZLE_RGBA:
        changes = {each: _checked(target, each, values[place:]) for place, each in enumerate(SWIZZLES)}
    else:
        changes = {name: _checked(target, name, values) if name in DEFAULTS else values[0]}
    return parameters if changes.items() <= parameters.items() else parameters.changed(changes)


def _set_parameter(gl: Context, target: int, name: int, values: tuple[float, ...]) -> None:
    if target not in TEXTURE_BINDINGS:
        raise Fault(INVALID_ENUM)
    known = gl.units.bound.get((gl.active_unit, target)) if gl.batch.poses else None
    if known and _after(known.parameters, target, name, values) is known.parameters:
        return
    texture = really_bound(gl, target)
    wanted = _after(texture.parameters, target, name, values)
    if wanted is texture.parameters and gl.batch.poses:
        return
    if name in _LEVELS:
        wait_for(gl, target)  # Mesa can sample a stale range of levels after these are wound back and forth
    if gl.snapshots:
        keep_parameters(gl, target)
    with Access(gl, target, texture) as access:
        if name in DEFAULTS or name in _VECTORS:
            _store(gl, access, wanted, name)
        else:
            send(gl, access, name, values[0])
            texture.parameters = wanted


def _get_parameter(gl: Context, target: int, name: int) -> Reading:
    require(target in TEXTURE_BINDINGS)
    if name == GL.GL_TEXTURE_RESIDENT:
        return 1, False
    if name == GL.GL_TEXTURE_SWIZZLE_RGBA:
        return [_get_parameter(gl, target, each)[0] for each in SWIZZLES], False
    with Access(gl, target) as access:
        texture = access.texture
        if name in DEFAULTS and (texture.is_ours or name == _BORDER or name not in for_driver(access)):
            return texture.parameters[name], name in (_BORDER, GL.GL_TEXTURE_PRIORITY)
        answer = (ctypes.c_float * 4)()
        gl.driver.glGetTexParameterfv(access.target, name, answer)
        gl.driver.check()
        return texture.parameters[name] if answer[0] == texture.sent.get(name) else answer[0], False


declare_setters("glTexParameter", _set_parameter, 2, colors=(_BORDER,), vectors=_VECTORS)
declare_getters("glGetTexParameter", _get_parameter, 2)
