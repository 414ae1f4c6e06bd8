"""Give the driver the parameters that make its texture behave as the program's would."""

from __future__ import annotations

from typing import Any

from OpenGL import GL

from glcompat._context.context import Context
from glcompat._context.current import contexts
from glcompat._context.textures import Access
from glcompat._driver.settings import send_texture_parameter, texture_parameter
from glcompat._state.texture_formats import SPREADS, spread
from glcompat._state.textures import DEPTH_MODES, LINEAR_FILTERS, SWIZZLES, WRAPS

_MIN, _MAG, _BORDER = GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_MAG_FILTER, GL.GL_TEXTURE_BORDER_COLOR
_NOT_IN_CORE = (GL.GL_DEPTH_TEXTURE_MODE, GL.GL_GENERATE_MIPMAP, GL.GL_TEXTURE_PRIORITY)
_UNFILTERED = {GL.GL_NEAREST: GL.GL_NEAREST, GL.GL_LINEAR: GL.GL_NEAREST}
SWIZZLE_LETTERS = {
    GL.GL_RED: "r",
    GL.GL_GREEN: "g",
    GL.GL_BLUE: "b",
    GL.GL_ALPHA: "a",
    GL.GL_ZERO: "0",
    GL.GL_ONE: "1",
}
_SWIZZLE_NAMES = {letter: name for name, letter in SWIZZLE_LETTERS.items()}


def for_driver(access: Access) -> dict[int, Any]:
    driver, asked, level = access.driver, access.texture.parameters, access.texture.base_level
    wanted = dict(asked)
    for name in _NOT_IN_CORE + (() if driver.has.lod_bias else (GL.GL_TEXTURE_LOD_BIAS,)):
        del wanted[name]
    for name in WRAPS:
        if asked[name] == GL.GL_CLAMP or (asked[name] == GL.GL_CLAMP_TO_BORDER and not driver.has.border_clamp):
            wanted[name] = GL.GL_CLAMP_TO_EDGE
    swizzle = level.format.swizzle if level else "rgba"
    if level and level.format.base == "d":
        # A shadow sampler's result must stay in red; the shader spreads it.
        compares = asked[GL.GL_TEXTURE_COMPARE_MODE]
        swizzle = "rrrr" if compares else SPREADS[DEPTH_MODES[asked[GL.GL_DEPTH_TEXTURE_MODE]]].replace("a", "r")
        if not (compares or driver.has.depth_filtering):  # it would be incomplete
            wanted |= {name: _UNFILTERED.get(asked[name], GL.GL_NEAREST_MIPMAP_NEAREST) for name in (_MIN, _MAG)}
    elif swizzle != "rgba" and level:
        wanted[_BORDER] = spread(asked[_BORDER], level.format.channels.ljust(4, "0"))
    if swizzle != "rgba":
        for name in SWIZZLES:
            wanted[name] = _SWIZZLE_NAMES[(swizzle + "01")["rgba01".index(SWIZZLE_LETTERS[asked[name]])]]
    if not driver.has.border_clamp:
        del wanted[_BORDER]
    return wanted


def _needs_shader(access: Access) -> bool:
    asked, has = access.texture.parameters, access.driver.has
    wraps = [asked[name] for name in WRAPS]
    return bool(
        (GL.GL_CLAMP in wraps and (asked[_MIN] in LINEAR_FILTERS or asked[_MAG] == GL.GL_LINEAR))
        or (GL.GL_CLAMP_TO_BORDER in wraps and not has.border_clamp)
        or (asked[GL.GL_TEXTURE_COMPARE_MODE] and asked[GL.GL_DEPTH_TEXTURE_MODE] != GL.GL_LUMINANCE)
        or (asked[GL.GL_TEXTURE_LOD_BIAS] and not has.lod_bias)
    )


def _consequences(access: Access) -> tuple[bool, dict[int, Any]]:
    return _needs_shader(access), for_driver(access)


def send(gl: Context, access: Access, name: int, value: Any) -> None:
    """What is pending keeps the value that it had."""
    driver, texture = gl.driver, access.texture
    if texture.sent.get(name) == value or not gl.is_using(texture.name):
        send_texture_parameter(driver, access.target, name, value)
        driver.check()
    else:
        setting = texture.settings.get(name) or texture_parameter(access.target, texture.name, name)
        old = texture.sent[name] if name in texture.sent else setting.read(driver)
        setting.send(driver, value)
        driver.check()
        texture.settings[name] = setting
        gl.batch.note_setting(setting, old, value)
    texture.sent[name] = value


def refresh(gl: Context, access: Access, forced: int = 0) -> None:
    """Call after changing a texture's levels or parameters. `forced` is sent in any case, lest C changed it."""
    texture = access.texture
    texture.sampling = None
    texture.needs_shader, wanted = gl.shared.textures.derive(texture, _consequences, access)
    if texture.needs_shader and not gl.shared.textures.any_needed_shader:
        gl.shared.textures.any_needed_shader = True
        for each in contexts.values():
            each.direct_modes.clear()
    if forced in wanted:
        send(gl, access, forced, wanted[forced])
    if wanted != texture.sent and not wanted.items() <= texture.sent.items():
        for name, value in wanted.items():
            if texture.sent[name] != value:
                send(gl, access, name, value)
