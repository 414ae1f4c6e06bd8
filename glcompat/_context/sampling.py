"""Which textures a draw samples, and how."""

from __future__ import annotations

import functools
from typing import Any

from OpenGL import GL

from glcompat._context import textures as objects
from glcompat._context.context_state import ContextState
from glcompat._driver import settings
from glcompat._driver.guest import Guest
from glcompat._state.slots import TEXTURE_UNITS
from glcompat._state.texture_formats import SPREADS, spread
from glcompat._state.textures import (
    DEPTH_MODES,
    LINEAR_FILTERS,
    NOT_ON_ES,
    PROGRAM_KEYS,
    SWIZZLES,
    UNTEXTURED,
    WRAPS,
    Level,
    Lookup,
    Sampled,
    Sampling,
    Texture,
)
from glcompat._state.values import Features
from glcompat._state.variables import BIASED, TEXTURE_TARGETS

Targets = tuple[tuple[int, int], ...]
"""Units and their targets."""
Samplings = tuple[tuple[int, Sampling], ...]

_AXES = {GL.GL_TEXTURE_1D: 1, GL.GL_TEXTURE_3D: 3, GL.GL_TEXTURE_CUBE_MAP: 0}
_SWIZZLE_SOURCES = GL.GL_RED, GL.GL_GREEN, GL.GL_BLUE, GL.GL_ALPHA, GL.GL_ZERO, GL.GL_ONE
_MIPMAPPING = {GL.GL_NEAREST: 0, GL.GL_LINEAR: 0, GL.GL_NEAREST_MIPMAP_NEAREST: 1, GL.GL_LINEAR_MIPMAP_NEAREST: 1}


def by_fixed_function(gl: ContextState, targets: Targets) -> Sampled:
    if len(targets) == 1:
        # Programs bind a texture for each quad, so it remembers what it came to.
        texture = gl.units.bound.get(targets[0]) or objects.bound(gl, targets[0][1], targets[0][0])
        sampling, its_targets, sampled = texture.alone
        if sampling is texture.sampling and its_targets == targets:
            return sampled
    sampled = _sampled(gl.driver.has.desktop_targets, _samplings(gl, targets))
    if len(targets) == 1 and texture.sampling:
        texture.alone = texture.sampling, targets, sampled
    return sampled


def by_program(gl: ContextState, program: Any, log: Any) -> Sampled:
    targets = () if program.has_fragment_shader else gl.features.textured
    if not (targets or program.samplers):
        return UNTEXTURED
    bound = [(unit, objects.bound(gl, target, unit)) for unit, target in log.sampled_targets(program)]
    if program.has_buffer_samplers:
        _catch_up(gl, bound)
    names = tuple([(unit, texture.target, texture.name) for unit, texture in bound])
    is_foreign = any(texture.name and not texture.levels for _, texture in bound)
    is_mixed = len(names) > 1 and len(set(names)) > len(dict(bound))  # one unit with two targets
    own = _own_samplings(gl, program, bound) if may_need_shader(gl) else ()
    return _sampled(gl.driver.has.desktop_targets, _samplings(gl, targets), names, is_foreign or is_mixed, own)


def _catch_up(gl: ContextState, bound: list[tuple[int, Texture]]) -> None:
    for _, texture in bound:
        if texture.store:
            texture.store.catch_up(gl, texture)


def bind_stand_ins(gl: ContextState, guest: Guest, program: Any) -> None:
    """For a draw by the program's own driver program, bind the 2D textures that stand in for those ES lacks."""
    lacking = {target for _, target in program.stand_in_samplers}
    bound = [(unit, objects.bound(gl, target, unit)) for unit, target in program.sampled_targets() if target in lacking]
    _catch_up(gl, bound)
    for unit, texture in bound:
        guest.bind_texture(unit, texture.name)
        if texture.target == GL.GL_TEXTURE_BUFFER:
            guest.set(settings.sampler_binding(unit), 0)


def _biased_units(features: Features) -> frozenset[int]:
    return frozenset([unit for unit in range(TEXTURE_UNITS) if features[unit, BIASED]])


def may_need_shader(gl: ContextState) -> bool:
    """Whether any texture state so far is beyond the driver, which would leave it to the program's shaders."""
    return gl.shared.textures.any_needed_shader or bool(gl.features.derived(_biased_units))


def needs_shader(gl: ContextState, program: Any) -> bool:
    bound = [(unit, objects.bound(gl, target, unit)) for unit, target in program.sampled_targets()]
    return bool(_own_samplings(gl, program, bound))


def _own_samplings(gl: ContextState, program: Any, bound: list[tuple[int, Texture]]) -> Samplings:
    """By key, those of the program's textures that its shaders must help with. `bound` has one for each sampler."""
    found: dict[int, tuple[Sampling, tuple[int, ...]]] = {}
    biased = gl.features.derived(_biased_units)
    for location, (unit, texture) in zip(program.samplers, bound, strict=True):
        is_known = texture.target in TEXTURE_TARGETS and unit < len(PROGRAM_KEYS)
        needed = is_known and (texture.needs_shader or unit in biased)
        if needed and (sampling := texture.sampling or _inspect(gl, unit, texture)):
            found[unit] = sampling, (*found.get(unit, (None, ()))[1], location)
    return tuple([(PROGRAM_KEYS[unit], _for_samplers(*each, unit in biased)) for unit, each in found.items()])


@functools.lru_cache(maxsize=256)
def _for_samplers(sampling: Sampling, locations: tuple[int, ...], is_unit_biased: bool) -> Sampling:
    lookup = sampling.lookup
    return sampling._replace(lookup=lookup._replace(samplers=locations, biased=lookup.biased or is_unit_biased))


def _samplings(gl: ContextState, targets: Targets) -> Samplings:
    """By unit. As in Mesa, an incomplete texture gives way to the unit's next target, or else disables the unit."""
    found: Samplings = ()
    for unit, target in targets:
        if not (found and found[-1][0] == unit):
            texture = objects.bound(gl, target, unit)
            if sampling := texture.sampling or _inspect(gl, unit, texture):
                found += ((unit, sampling),)
    return found


@functools.lru_cache(maxsize=1024)
def _sampled(
    has_every_target: bool,
    units: Samplings,
    others: tuple[tuple[int, int, int], ...] = (),
    is_urgent: bool = False,
    own: Samplings = (),
) -> Sampled:
    """Equal arguments give one object, so that states compare by identity. `others` are unit, target and name."""
    every = [*((unit, sampling.lookup.target, sampling.name) for unit, sampling in units), *others]
    bindings = {
        settings.texture_binding(
            unit, target if has_every_target or target not in NOT_ON_ES else GL.GL_TEXTURE_2D
        ): name
        for unit, target, name in every
    }
    # A sampler object has no say in a buffer texture.
    stand_ins = [unit for unit, target, _ in others if target == GL.GL_TEXTURE_BUFFER and not has_every_target]
    return Sampled(dict(units + own), bindings, dict.fromkeys(map(settings.sampler_binding, stand_ins), 0), is_urgent)


def _own_sampling(gl: ContextState, texture: Texture) -> Sampling | None:
    base = texture.complete_base(texture.parameters, texture.levels.get)
    return base and _sampling(gl, texture, base, texture.parameters)


def _inspect(gl: ContextState, unit: int, texture: Texture) -> Sampling | None:
    driver = gl.driver
    if texture.levels and (sampling := gl.shared.textures.derive(texture, _own_sampling, gl, texture)):
        texture.sampling = sampling if sampling.name == texture.name else sampling._replace(name=texture.name)
        return texture.sampling
    if not texture.name or objects.stands_in(driver, texture.target):
        return None
    base = None
    with Guest(driver) as guest:
        guest.activate(unit)
        parameters = objects.driver_parameters(driver, texture.target)
        if driver.has.level_queries:
            base = texture.complete_base(parameters, lambda key: objects.driver_level(driver, *key))
            base = base and (texture.base_level or base)
        elif texture.levels:
            base = texture.complete_base(parameters, texture.levels.get)
        elif not texture.is_ours or _has_image(guest, texture):
            base = Level((1, 1, 1), GL.GL_RGBA8, objects.format_for(driver, GL.GL_RGBA8))
    return _sampling(gl, texture, base, parameters)._replace(is_foreign=True) if base else None


def _has_image(guest: Guest, texture: Texture) -> bool:
    """ES 3.0 tells only by whether the texture can be drawn into."""
    driver, target = guest.driver, GL.GL_READ_FRAMEBUFFER
    if texture.target == GL.GL_TEXTURE_3D:
        return False
    framebuffer = driver.create("Framebuffers")
    guest.set(settings.READ_FRAMEBUFFER, framebuffer)
    driver.glFramebufferTexture2D(target, GL.GL_COLOR_ATTACHMENT0, texture.faces[0], texture.name, 0)
    status = driver.glCheckFramebufferStatus(target)
    driver.delete("Framebuffers", framebuffer)
    return status == GL.GL_FRAMEBUFFER_COMPLETE


def _sampling(gl: ContextState, texture: Texture, level: Level, parameters: dict[int, Any]) -> Sampling:
    asked, base, comparison = texture.parameters, level.format.base or "rgba", 0
    border = asked[GL.GL_TEXTURE_BORDER_COLOR]
    if base == "d":
        base, border = DEPTH_MODES[asked[GL.GL_DEPTH_TEXTURE_MODE]], border[:1] * 4
        comparison = parameters[GL.GL_TEXTURE_COMPARE_MODE] and asked[GL.GL_TEXTURE_COMPARE_FUNC]
    if not comparison:
        border = spread(border, SPREADS.get(base, "rgba"))
        border = tuple([(*border, 0.0, 1.0)[_SWIZZLE_SOURCES.index(asked[name])] for name in SWIZZLES])
    minifier = parameters[GL.GL_TEXTURE_MIN_FILTER]
    linear = asked[GL.GL_TEXTURE_MAG_FILTER] == GL.GL_LINEAR, minifier in LINEAR_FILTERS
    # With nearest filters GL_CLAMP never reaches the border.
    emulated = {GL.GL_CLAMP: any(linear), GL.GL_CLAMP_TO_BORDER: not gl.driver.has.border_clamp}
    borders = tuple([asked[name] if emulated.get(asked[name]) else 0 for name in WRAPS[: _AXES.get(texture.target, 2)]])
    levels = len(texture.chain(level.size, parameters[GL.GL_TEXTURE_BASE_LEVEL], parameters[GL.GL_TEXTURE_MAX_LEVEL]))
    return Sampling(
        Lookup(
            texture.target,
            base,
            comparison,
            borders if any(borders) else (),
            not gl.driver.has.lod_bias and asked[GL.GL_TEXTURE_LOD_BIAS] != 0,
            any(borders) and all(linear) and minifier == GL.GL_LINEAR,
        ),
        texture.name,
        border,
        (*linear, _MIPMAPPING.get(minifier, 2), max(levels - 1, 0)),
        asked[GL.GL_TEXTURE_LOD_BIAS],
    )
