"""The fixed-function stages for a set of features. Whatever has no effect is left out of their keys."""

from __future__ import annotations

import functools
from typing import NamedTuple

from OpenGL import GL

from glcompat._render import poses, texturing
from glcompat._render.compose import Pipeline
from glcompat._render.stages import Port, Stage, defines, shader_file
from glcompat._state import lighting, slots
from glcompat._state.textures import Lookups
from glcompat._state.values import Features
from glcompat._state.variables import ATTENUATED, CLIP_PLANES, POSITIONAL, SPOT, UNCLAMPED

_FOG_MODES = {GL.GL_LINEAR: 0, GL.GL_EXP: 1, GL.GL_EXP2: 2}

_VERTEX = Port("glc_Vertex", "vec4", slots.POSITION)
_COLOR, _NORMAL = Port("glc_Color", "vec4", slots.COLOR), Port("glc_Normal", "vec3", slots.NORMAL)
_SECONDARY_COLOR = Port("glc_SecondaryColor", "vec4", slots.SECONDARY_COLOR)
_FOG_INPUT = Port("glc_FogCoord", "float", slots.FOG_COORD)
_FRONT_COLORS = (Port("glc_FrontColor"), Port("glc_FrontSecondaryColor"))
_BACK_COLORS = (Port("glc_BackColor"), Port("glc_BackSecondaryColor"))
_FOG_COORDINATE = Port("glc_FogFragCoord", "float")


class _Lighting(NamedTuple):
    lights: tuple[tuple[bool, bool], ...]
    """Whether each enabled light is positional, and whether it is a spot."""
    tracked: int
    local_viewer: bool
    two_side: bool
    separate_specular: bool


def pipeline(state: Features, lookups: Lookups, es: bool, under_program: bool = False) -> Pipeline:
    return Pipeline(
        vertex_stage(state, lookups),
        _fragment_stage_for(state, lookups, es, under_program),
        clip_planes=sum(state[plane] for plane in CLIP_PLANES),
        alpha_test=(state[GL.GL_ALPHA_TEST_FUNC] if state[GL.GL_ALPHA_TEST] else GL.GL_ALWAYS) & 7,
        two_sided=state[GL.GL_LIGHTING] and state[GL.GL_LIGHT_MODEL_TWO_SIDE],
        clamps_fragments=state[GL.GL_CLAMP_FRAGMENT_COLOR] == GL.GL_TRUE,
    )


def vertex_stage(state: Features, lookups: Lookups, for_own_fragment_shader: bool = False) -> Stage:
    lit = _lighting(state) if state[GL.GL_LIGHTING] else None
    fogged = state[GL.GL_FOG] or for_own_fragment_shader
    fog_coordinate = fogged and state[GL.GL_FOG_COORD_SRC] == GL.GL_FOG_COORD
    attenuated = state[ATTENUATED]
    eye_position = fogged or attenuated or any(state[plane] for plane in CLIP_PLANES)
    scaling = "NORMALIZE" if state[GL.GL_NORMALIZE] else "RESCALE_NORMAL" if state[GL.GL_RESCALE_NORMAL] else None
    units = texturing.coordinates(state, lookups, every_unit=for_own_fragment_shader)
    generates_from_eye, generates_from_normal = texturing.needs_eye(units)
    eye_normal = bool(lit) or generates_from_normal
    eye_position = eye_position or eye_normal or generates_from_eye
    scaling = scaling if eye_normal else None
    return _vertex_stage(lit, scaling, eye_position, eye_normal, fog_coordinate, attenuated, state[UNCLAMPED], units)


def _clamping(unclamped: bool) -> str:
    return f"#define GLC_CLAMPED(color) {'(color)' if unclamped else 'clamp(color, 0.0, 1.0)'}\n"


def _lighting(state: Features) -> _Lighting:
    kinds = tuple((state[light, POSITIONAL], state[light, SPOT]) for light in lighting.enabled_lights(state))
    separate = state[GL.GL_LIGHT_MODEL_COLOR_CONTROL] == GL.GL_SEPARATE_SPECULAR_COLOR
    model = state[GL.GL_LIGHT_MODEL_LOCAL_VIEWER], state[GL.GL_LIGHT_MODEL_TWO_SIDE]
    return _Lighting(kinds, lighting.tracked_colors(state), *model, separate)


@functools.lru_cache(maxsize=256)
def _vertex_stage(
    lit: _Lighting | None,
    scaling: str | None,
    eye_position: bool,
    eye_normal: bool,
    fog_coordinate: bool,
    attenuated: bool,
    unclamped: bool,
    units: tuple[texturing.Coordinates, ...],
) -> Stage:
    source = defines(
        EYE_POSITION=eye_position,
        EYE_NORMAL=eye_normal,
        TEXTURE_COORDINATES=bool(units),
        LIGHTING=bool(lit),
        FOG_FROM_COORDINATE=fog_coordinate,
        POINT_ATTENUATION=attenuated,
        **({scaling: True} if scaling else {}),
    )
    source += _clamping(unclamped)
    source += shader_file("position.glsl") + shader_file("fixed.vert") + texturing.vertex_source(units)
    outputs = (*_FRONT_COLORS, _FOG_COORDINATE, *texturing.varying(units))
    if lit:
        calls = (f"glc_add_light({6 * i}, {kind[0]}, {kind[1]});".lower() for i, kind in enumerate(lit.lights))
        source += defines(
            LIGHT_COUNT=len(lit.lights),
            EACH_LIGHT=" ".join(calls),
            TRACKED=lit.tracked,
            LOCAL_VIEWER=lit.local_viewer,
            TWO_SIDE=lit.two_side,
            SEPARATE_SPECULAR=lit.separate_specular,
        )
        source += shader_file("lighting.glsl")
        outputs += _BACK_COLORS if lit.two_side else ()
    rows = poses.THROUGH_MATERIAL if eye_normal else poses.THROUGH_MODELVIEW if eye_position else poses.THROUGH_WINDOW
    optional = {
        _COLOR: not lit or lit.tracked,
        _NORMAL: eye_normal,
        _SECONDARY_COLOR: not lit,
        _FOG_INPUT: fog_coordinate,
    }
    inputs = (_VERTEX, *(port for port, is_read in optional.items() if is_read), *texturing.vertex_inputs(units))
    return Stage(source, inputs, outputs, rows, writes_window=True, copies_color=not lit)


def _fragment_stage_for(state: Features, lookups: Lookups, es: bool, under_program: bool) -> Stage:
    if state[GL.GL_LIGHTING] and not under_program:
        color_sum = state[GL.GL_LIGHT_MODEL_COLOR_CONTROL] == GL.GL_SEPARATE_SPECULAR_COLOR
    else:
        color_sum = state[GL.GL_COLOR_SUM]
    fog = _FOG_MODES[state[GL.GL_FOG_MODE]] if state[GL.GL_FOG] else None
    flat = state[GL.GL_SHADE_MODEL] == GL.GL_FLAT
    return _fragment_stage(flat, color_sum, fog, state[UNCLAMPED], texturing.environments(state, lookups, es))


@functools.lru_cache(maxsize=256)
def _fragment_stage(
    flat: bool, color_sum: bool, fog: int | None, unclamped: bool, units: tuple[texturing.Environment, ...]
) -> Stage:
    inputs = [port._replace(flat=flat) for port in _FRONT_COLORS[: 1 + color_sum]]
    if fog is not None:
        inputs.append(_FOG_COORDINATE)
    source = (
        defines(COLOR_SUM=color_sum, FOG=fog, TEXTURED=bool(units)) + _clamping(unclamped) + shader_file("fixed.frag")
    )
    source += texturing.fragment_source(units)
    return Stage(source, (*inputs, *texturing.varying(units)), (Port("glc_FragColor"),))
