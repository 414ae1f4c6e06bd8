"""Find the texture that is bound to a target, and ask the driver about those that glcompat did not fill."""

from __future__ import annotations

from OpenGL import GL

from glcompat._context.context_state import ContextState
from glcompat._driver.functions import Driver
from glcompat._driver.guest import Guest
from glcompat._driver.settings import ACTIVE_TEXTURE, TEXTURE_BINDINGS
from glcompat._errors import INVALID_ENUM, Fault, require
from glcompat._state.texture_formats import LEGACY_BASES, Format, stored_as
from glcompat._state.textures import (
    CUBE_FACES,
    DEFAULTS,
    NOT_ON_ES,
    WRAPS,
    Level,
    Texture,
)
from glcompat._state.variables import TEXTURE_TARGETS

_ACTIVE_QUERY, _FIRST_UNIT, _CUBE_FACES = int(GL.GL_ACTIVE_TEXTURE), int(GL.GL_TEXTURE0), frozenset(CUBE_FACES)
_ADOPTED = (GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_MAG_FILTER, GL.GL_TEXTURE_MAX_LEVEL, *WRAPS)


def format_for(driver: Driver, internal: int) -> Format:
    return stored_as(internal, not driver.has.desktop_formats, driver.has.norm16_formats)


def stands_in(driver: Driver, target: int) -> bool:
    return target in NOT_ON_ES and not driver.has.desktop_targets


def driver_target(driver: Driver, target: int) -> int:
    return GL.GL_TEXTURE_2D if stands_in(driver, target) else target


def new_record(driver: Driver, target: int, name: int) -> Texture:
    """For a texture that has only just come to be."""
    texture = Texture(target, name)
    texture.is_ours = True
    if stands_in(driver, target):
        texture.sent = dict(DEFAULTS)
    return texture


def named(gl: ContextState, target: int, name: int) -> Texture:
    """The record of a texture that is bound, by the driver's name for it."""
    if not name:
        defaults = gl.units.defaults
        if target not in defaults:
            defaults[target] = new_record(gl.driver, target, 0)
            if stands_in(gl.driver, target):
                defaults[target].name = gl.driver.create("Textures")
                gl.resources.objects.append(("Textures", defaults[target].name))
        return defaults[target]
    known = gl.shared.textures.by_name
    if (texture := known.get(name)) and texture.target == target:
        return texture
    if name not in known or driver_target(gl.driver, known[name].target) != driver_target(gl.driver, target):
        texture = known[name] = Texture(target, name)
        if target in TEXTURE_TARGETS:  # made in C
            found = {it: gl.driver.ask("glGetTexParameteriv", driver_target(gl.driver, target), it) for it in _ADOPTED}
            texture.parameters = texture.parameters.changed(found)
            texture.sent |= found
    return known[name]


def _on_active_unit(gl: ContextState, target: int) -> Texture:
    name = gl.driver.integer(TEXTURE_BINDINGS[target])
    if (texture := gl.shared.textures.by_name.get(name)) and texture.target == target:
        return texture
    if name in gl.units.deleted:
        gl.driver.glBindTexture(target, name := 0)
    return named(gl, target, name)


def bound(gl: ContextState, target: int, unit: int | None = None) -> Texture:
    """What a unit has bound; by default, the active one."""
    units, active = gl.units, gl.active_unit
    key = active if unit is None else unit, target
    texture = units.bound.get(key)
    if texture is None:
        if target in NOT_ON_ES and stands_in(gl.driver, target):
            return units.stand_ins.get(key) or named(gl, target, 0)
        if key[0] == active:
            texture = _on_active_unit(gl, target)
        else:
            gl.driver.glActiveTexture(GL.GL_TEXTURE0 + key[0])
            texture = _on_active_unit(gl, target)
            gl.driver.glActiveTexture(GL.GL_TEXTURE0 + active)
        if gl.batch.is_open:
            units.bound[key] = texture
    return texture


def really_bound(gl: ContextState, target: int) -> Texture:
    """What the active unit has bound, whatever C code has done since the batch began."""
    if target in NOT_ON_ES and stands_in(gl.driver, target):
        gl.known.pop(ACTIVE_TEXTURE, None)
        return bound(gl, target)
    texture = _on_active_unit(gl, target)
    if gl.batch.is_open:
        active = gl.known[ACTIVE_TEXTURE] = gl.driver.integer(_ACTIVE_QUERY)
        gl.units.bound[active - _FIRST_UNIT, target] = texture
    return texture


class Access(Guest):
    """Within this, the driver's calls on `target`, or on `face` for images, reach the program's bound texture."""

    def __init__(self, gl: ContextState, image_target: int, texture: Texture | None = None) -> None:
        """`texture` is that one, if it has just been asked for."""
        Guest.__init__(self, gl.driver)
        target = GL.GL_TEXTURE_CUBE_MAP if image_target in _CUBE_FACES else image_target
        if target not in TEXTURE_BINDINGS:
            raise Fault(INVALID_ENUM)
        self.texture = texture or really_bound(gl, target)
        self.target, self.face = target, image_target
        if target in NOT_ON_ES and stands_in(gl.driver, target):
            require(target != GL.GL_TEXTURE_BUFFER)  # it has neither images nor parameters
            self.target = self.face = GL.GL_TEXTURE_2D
            self.bind_texture(gl.active_unit, self.texture.name)

    def level(self, image_target: int, number: int) -> Level | None:
        return self.texture.levels.get((image_target, number)) or driver_level(self.driver, self.face, number)


def driver_level(driver: Driver, face: int, number: int) -> Level | None:
    """An image of the bound texture, if the driver has it and can say so."""
    if not driver.has.level_queries or not 0 <= number < 14:
        return None
    names = GL.GL_TEXTURE_WIDTH, GL.GL_TEXTURE_HEIGHT, GL.GL_TEXTURE_DEPTH, GL.GL_TEXTURE_INTERNAL_FORMAT
    width, height, depth, internal = (driver.ask("glGetTexLevelParameteriv", face, number, name) for name in names)
    format = format_for(driver, internal)
    if format.base in LEGACY_BASES or format.swizzle != "rgba":
        format = Format(format.base, internal)  # really stored so, by an ES driver
    return Level((width, height, depth), internal, format) if width else None


def driver_parameters(driver: Driver, target: int) -> dict[int, int]:
    """Those that decide whether the bound texture is complete, and how it is sampled."""
    levels = GL.GL_TEXTURE_BASE_LEVEL, GL.GL_TEXTURE_MAX_LEVEL
    found = {name: driver.ask("glGetTexParameteriv", target, name) for name in levels}
    sampler = driver.integer(GL.GL_SAMPLER_BINDING)
    question = ("glGetSamplerParameteriv", sampler) if sampler else ("glGetTexParameteriv", target)
    for name in (GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_COMPARE_MODE):
        found[name] = driver.ask(*question, name)
    return DEFAULTS | found
