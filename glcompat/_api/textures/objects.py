"""Texture names, bindings and units."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from OpenGL import GL

from glcompat._api.attributes import EXTRAS, keep
from glcompat._api.commands import command
from glcompat._api.kinds import BOOLEAN, ENUM, FLOAT, INT, MEMORY, UINT, Output, Scalar
from glcompat._api.memory import Memory
from glcompat._api.queries import COMPUTED
from glcompat._api.textures.sending import refresh
from glcompat._api.values import clamp
from glcompat._context import textures as texture_objects
from glcompat._context.context import Context
from glcompat._context.current import contexts
from glcompat._context.snapshots import Extra
from glcompat._context.textures import Access, driver_target, named, stands_in
from glcompat._driver import settings
from glcompat._driver.settings import TEXTURE_BINDINGS
from glcompat._errors import INVALID_ENUM, INVALID_OPERATION, INVALID_VALUE, OUT_OF_MEMORY, Fault, require
from glcompat._state.textures import CUBE_FACES, NOT_ON_ES, Parameters, Texture
from glcompat._state.variables import TEXTURE_TARGETS

_MOST_DOOMED = 64


def driver_name(gl: Context, name: int) -> int | None:
    """None if the driver's texture of that name is not the program's."""
    aliases = gl.shared.textures.aliases
    return aliases.get(name, None if name in gl.driver.own_textures else name)


def _existing(gl: Context, name: int) -> int:
    """The driver's name, or 0 if there is no such texture."""
    real = driver_name(gl, name)
    return real if real and gl.driver.glIsTexture(real) else 0


def _listed(kind: Scalar, count: int, values: Memory) -> tuple[Any, ...]:
    require(count >= 0, INVALID_VALUE)
    return tuple(values.exactly(kind, count, "an array of texture names or priorities").tolist())


@command(INT, Output(UINT, "textures"), listed=False)
def glGenTextures(gl: Context, n: int) -> np.ndarray:
    require(n >= 0, INVALID_VALUE)
    require(n <= 1 << 20, OUT_OF_MEMORY)
    shared = gl.shared.textures
    names: list[int] = []
    while len(names) < n:
        name = gl.driver.ask("glGenTextures", 1) & 0xFFFFFFFF
        shared.by_name.pop(name, None)
        if name in shared.aliases:
            gl.driver.own_textures.add(name)
        else:
            names.append(name)
    return np.array(names, np.uint32)


@command(INT, MEMORY, listed=False)
def glDeleteTextures(gl: Context, n: int, textures: Memory) -> None:
    names = _listed(UINT, n, textures)
    for name in names if gl.batch.is_open else ():
        if gl.is_using(in_driver := driver_name(gl, name) or 0) and not _can_outlive(gl, in_driver):
            gl.flush()
    gl.complete_snapshots()
    gl.units.forget()
    shared, stand_ins = gl.shared.textures, gl.units.stand_ins
    for name in names:
        if real := driver_name(gl, name):
            shared.aliases.pop(name, None)
            texture = shared.by_name.pop(real, None)
            for key in [key for key, bound in stand_ins.items() if bound is texture] if stand_ins else ():
                del stand_ins[key]
            if gl.is_sampling(real):
                gl.units.deleted.add(real)
            _delete_when_unused(gl, real)


def _can_outlive(gl: Context, name: int) -> bool:
    """Whether its deletion can wait for the batch. Programs make, draw and delete a texture for each line of text."""
    texture = gl.shared.textures.by_name.get(name)
    if texture is None or not texture.is_ours or texture.is_drawn_into or texture.store:
        return False
    if len(contexts) > 1 and any(other is not gl and other.shared is gl.shared for other in list(contexts.values())):
        return False
    return len(gl.doomed_textures) < _MOST_DOOMED and not gl.setting(settings.DRAW_FRAMEBUFFER)


def _delete_when_unused(gl: Context, name: int) -> None:
    """Draws that sample it may be pending, here or in a context that shares it, on another thread."""
    for user in (gl, *contexts.values()):
        if user.shared is gl.shared and user.is_sampling(name):
            gl.driver.own_textures.add(name)
            return user.doomed_textures.append(name)
    gl.driver.delete("Textures", name)


@command(UINT, listed=False)
def glIsTexture(gl: Context, texture: int) -> int:
    return int(bool(_existing(gl, texture)))


def _bind_in_driver(gl: Context, target: int, name: int) -> Texture:
    """Make the texture if there is none."""
    if name in gl.units.deleted:
        gl.flush()  # which frees the name
    driver, shared, real = gl.driver, gl.shared.textures, driver_name(gl, name)
    known, in_driver = (
        shared.by_name.get(real or 0),
        driver_target(gl.driver, target) if target in NOT_ON_ES else target,
    )
    exists = real and driver.glIsTexture(real)
    if exists and known is not None and known.target == target:
        driver.glBindTexture(in_driver, real)
        return known
    is_new = bool(name) and not exists
    if known is not None and not is_new:
        require(known.target not in NOT_ON_ES and target not in NOT_ON_ES, INVALID_OPERATION)
    if real is not None:
        driver.glBindTexture(in_driver, real)
    if real is None or (is_new and not driver.glIsTexture(real) and driver.refused(INVALID_OPERATION)):
        real = shared.aliases[name] = driver.create("Textures")
        driver.glBindTexture(in_driver, real)
    gl.driver.check()
    if is_new:
        texture = shared.by_name[real] = texture_objects.new_record(driver, target, real)
        return texture
    return named(gl, target, real)


@command(ENUM, UINT)
def glBindTexture(gl: Context, target: int, texture: int) -> None:
    driver, units, found = gl.driver, gl.units, gl.units.checked.get((target, texture))
    if gl.snapshots:
        require(target in TEXTURE_BINDINGS)
        keep(gl, saved_binding(gl.active_unit, target))
    if found is not None:
        driver.glBindTexture(target, found.name)
        units.bound[gl.active_unit, target] = found
        return
    if target not in TEXTURE_BINDINGS:
        raise Fault(INVALID_ENUM)
    if target in NOT_ON_ES and stands_in(driver, target):
        before = driver.integer(GL.GL_TEXTURE_BINDING_2D)
        found = gl.units.stand_ins[gl.active_unit, target] = _bind_in_driver(gl, target, texture)
        driver.glBindTexture(GL.GL_TEXTURE_2D, before)
        if target == GL.GL_TEXTURE_BUFFER and driver.has.es_buffer_textures:
            driver.glBindTexture(target, found.store.twin if found.store else 0)
    elif gl.batch.is_open and texture and texture not in units.deleted:
        units.bound[gl.active_unit, target] = units.checked[target, texture] = _bind_in_driver(gl, target, texture)
    else:
        units.bound.clear()  # a program unbinds when it is done, and the next texture may be bound from C
        _bind_in_driver(gl, target, texture)


@functools.cache
def saved_binding(unit: int, target: int) -> Extra:
    """GL_TEXTURE_BIT holds what each unit has bound, and those textures' parameters."""

    def save(gl: Context) -> tuple[int, Texture, Parameters]:
        texture = texture_objects.bound(gl, target, unit)
        return name_of(gl, texture), texture, texture.parameters

    def restore(gl: Context, saved: tuple[int, Texture, Parameters]) -> None:
        name, texture, values = saved
        is_bound = texture_objects.bound(gl, target, unit) is texture
        if is_bound and (texture.parameters is values or texture.parameters == values):
            return
        if (active := gl.active_unit) != unit:
            glActiveTexture(gl, GL.GL_TEXTURE0 + unit)
        if not is_bound:
            glBindTexture(gl, target, name)
        if texture.parameters is not values and texture.parameters != values:
            keep_parameters(gl, target)
            with Access(gl, target) as access:
                access.texture.parameters = values
                refresh(gl, access)
        if active != unit:
            glActiveTexture(gl, GL.GL_TEXTURE0 + active)

    return Extra(GL.GL_TEXTURE_BIT if target in TEXTURE_TARGETS else 0, save, restore)


def _saved_bindings(gl: Context, targets: Iterable[int] = TEXTURE_TARGETS) -> list[Extra]:
    return [saved_binding(unit, target) for unit in range(max(gl.units.used, gl.active_unit + 1)) for target in targets]


def keep_parameters(gl: Context, target: int) -> None:
    """Call before changing the parameters of a texture, which any unit may have had bound."""
    for extra in _saved_bindings(gl, [target]) if gl.snapshots else ():
        keep(gl, extra)


def wait_for(gl: Context, image_target: int) -> Texture | None:
    """Call before changing or reading the images of a bound texture: what is pending may use it.

    Gives the texture, if it had to ask which that is.
    """
    target = GL.GL_TEXTURE_CUBE_MAP if image_target in CUBE_FACES else image_target
    if not gl.batch.poses or target not in TEXTURE_BINDINGS:
        return None
    texture = texture_objects.really_bound(gl, target)
    if gl.is_using(texture.name):
        gl.flush()
    return texture


def name_of(gl: Context, texture: Texture) -> int:
    """As the program knows it."""
    if texture is gl.units.defaults.get(texture.target):
        return 0
    return gl.shared.textures.program_name(texture.name)


@command(ENUM)
def glActiveTexture(gl: Context, texture: int) -> None:
    gl.forward(settings.ACTIVE_TEXTURE, texture)
    units = gl.units
    units.used = max(units.used, texture - GL.GL_TEXTURE0 + 1)


def _priorities(gl: Context, n: int, textures: Memory, priorities: Memory) -> tuple[Any, ...]:
    return (list(zip(_listed(UINT, n, textures), _listed(FLOAT, n, priorities), strict=True)),)


@command(INT, MEMORY, MEMORY, capture=_priorities)
def glPrioritizeTextures(gl: Context, priorities: list[tuple[int, float]]) -> None:
    for name, priority in priorities:
        if texture := gl.shared.textures.by_name.get(_existing(gl, name)):
            keep_parameters(gl, texture.target)
            texture.parameters = texture.parameters.changed({GL.GL_TEXTURE_PRIORITY: clamp(priority)})


@command(INT, MEMORY, Output(BOOLEAN, "residences"), listed=False)
def glAreTexturesResident(gl: Context, n: int, textures: Memory) -> np.ndarray:
    """Every texture is resident."""
    require(all(_existing(gl, name) for name in _listed(UINT, n, textures)), INVALID_VALUE)
    return np.ones(n, np.uint8)


def _binding_query(target: int) -> Callable[[Context], int]:
    def query(gl: Context) -> int:
        name = name_of(gl, texture_objects.really_bound(gl, target))
        gl.driver.check()
        return name

    return query


EXTRAS.append((GL.GL_TEXTURE_BIT, _saved_bindings))
COMPUTED.update({query: _binding_query(target) for target, query in TEXTURE_BINDINGS.items()})
COMPUTED[GL.GL_MAX_RECTANGLE_TEXTURE_SIZE] = lambda gl: gl.driver.integer(
    GL.GL_MAX_RECTANGLE_TEXTURE_SIZE if gl.driver.has.desktop_targets else GL.GL_MAX_TEXTURE_SIZE
)
