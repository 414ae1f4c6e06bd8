"""Every state variable, once: this table drives glGet*, glEnable, glIsEnabled and the attribute stacks.

A variable's key is its GL name, or (owner, name) where each light or texture unit has its own. Values are
immutable. A bool default marks a capability of glEnable.
"""

from __future__ import annotations

import enum
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from OpenGL import GL

from glcompat._state import slots
from glcompat._state.matrices import IDENTITY
from glcompat._state.slots import TEXTURE_UNITS

LIGHTS = range(GL.GL_LIGHT0, GL.GL_LIGHT0 + 8)
CLIP_PLANES = range(GL.GL_CLIP_PLANE0, GL.GL_CLIP_PLANE0 + 6)
TEXGEN_COORDINATES = (GL.GL_S, GL.GL_T, GL.GL_R, GL.GL_Q)
TEXTURE_RECTANGLE = 0x84F5

MIN_LINE_WIDTH, MAX_LINE_WIDTH = 0.125, 255.0
MAX_LIST_NESTING = 64
MAX_VERTICES = 1 << 24


class Home(enum.Enum):
    """Where a variable's value is kept."""

    FEATURES = enum.auto()
    """It decides which shaders draw."""
    PARAMETERS = enum.auto()
    """It is a number that those shaders read."""
    SLOT = enum.auto()
    """It travels in the vertex stream."""
    DRIVER = enum.auto()
    """The driver holds it; the default gives only its type and length."""
    STATE = enum.auto()
    """No recorded draw refers to it."""


FEATURES, PARAMETERS, SLOT, DRIVER, STATE = Home


class Variable(NamedTuple):
    default: Any
    groups: int
    """The glPushAttrib bits that save it."""
    home: Home = STATE
    normalized: bool = False
    """A colour or normal: integer queries spread -1..1 over their whole range."""
    slot: int = -1
    """Its slot of the vertex stream, which it fills from component `component` on."""
    component: int = 0


VARIABLES: dict[Hashable, Variable] = {}
CAPABILITIES: set[Hashable] = set()
PER_UNIT: set[int] = set()
"""Names whose key is (active texture unit, name)."""


IMPLIED: dict[Hashable, tuple[Hashable, Callable[[Any], bool]]] = {}
"""The parameters that also decide a feature: that feature's key, and its value given theirs."""


def _declare(groups: int, defaults: dict[Any, Any], home: Home = STATE, **options: Any) -> None:
    for key, default in defaults.items():
        VARIABLES[key] = Variable(default, groups, SLOT if "slot" in options else home, **options)


def _capabilities(groups: int, *keys: Hashable, on: bool = False, home: Home = FEATURES, **options: Any) -> None:
    _declare(groups | GL.GL_ENABLE_BIT, dict.fromkeys(keys, on), home, **options)
    CAPABILITIES.update(keys)


def _implies(parameter: Hashable, feature: Hashable, test: Callable[[Any], bool]) -> None:
    _declare(VARIABLES[parameter].groups, {feature: test(VARIABLES[parameter].default)}, FEATURES)
    IMPLIED[parameter] = feature, test


POSITIONAL, SPOT, ATTENUATED, TRANSFORMED, BIASED = "positional", "spot", "attenuated", "transformed", "biased"
"""Implied features: the first two of a light, the third of points, and the others of a texture unit."""
AFFINE = "affine"
"""A feature: the projection has no perspective, and the modelview matrix has never had any."""

_BLACK, _WHITE, _ZERO = (0.0, 0.0, 0.0, 1.0), (1.0, 1.0, 1.0, 1.0), (0.0, 0.0, 0.0, 0.0)

_bit = GL.GL_CURRENT_BIT
_declare(_bit, {GL.GL_CURRENT_COLOR: _WHITE}, slot=slots.COLOR, normalized=True)
_declare(_bit, {GL.GL_CURRENT_SECONDARY_COLOR: _BLACK}, slot=slots.SECONDARY_COLOR, normalized=True)
_declare(_bit, {GL.GL_CURRENT_NORMAL: (0.0, 0.0, 1.0)}, slot=slots.NORMAL, normalized=True)
_declare(_bit, {GL.GL_CURRENT_FOG_COORD: 0.0}, slot=slots.FOG_COORD)
_declare(_bit, {GL.GL_EDGE_FLAG: True}, slot=slots.EDGE_FLAG)
_declare(_bit, {GL.GL_CURRENT_RASTER_COLOR: _WHITE, GL.GL_CURRENT_RASTER_SECONDARY_COLOR: _BLACK}, normalized=True)
_declare(_bit, {GL.GL_CURRENT_RASTER_POSITION: _BLACK, GL.GL_CURRENT_RASTER_POSITION_VALID: True})
_declare(_bit, {GL.GL_CURRENT_RASTER_DISTANCE: 0.0, GL.GL_CURRENT_INDEX: 1.0, GL.GL_CURRENT_RASTER_INDEX: 1.0})

_bit = GL.GL_POINT_BIT
_capabilities(_bit, GL.GL_POINT_SMOOTH, GL.GL_POINT_SPRITE)
_declare(_bit, {GL.GL_POINT_SIZE: 1.0}, slot=slots.POINT_SIZE)
_declare(_bit, {GL.GL_POINT_SIZE_MIN: 0.0, GL.GL_POINT_SIZE_MAX: 255.0}, PARAMETERS)
_declare(_bit, {GL.GL_POINT_FADE_THRESHOLD_SIZE: 1.0, GL.GL_POINT_DISTANCE_ATTENUATION: (1.0, 0.0, 0.0)}, PARAMETERS)
_implies(GL.GL_POINT_DISTANCE_ATTENUATION, ATTENUATED, lambda terms: terms != (1.0, 0.0, 0.0))
_declare(_bit, {GL.GL_POINT_SPRITE_COORD_ORIGIN: GL.GL_UPPER_LEFT}, FEATURES)

_bit = GL.GL_LINE_BIT
_capabilities(_bit, GL.GL_LINE_SMOOTH)
_capabilities(_bit, GL.GL_LINE_STIPPLE, slot=slots.LINE_STIPPLE_ON)
_declare(_bit, {GL.GL_LINE_WIDTH: 1.0}, slot=slots.LINE_WIDTH)
_declare(_bit, {GL.GL_LINE_STIPPLE_REPEAT: 1}, slot=slots.LINE_STIPPLE)
_declare(_bit, {GL.GL_LINE_STIPPLE_PATTERN: 0xFFFF}, slot=slots.LINE_STIPPLE, component=1)

_bit = GL.GL_POLYGON_BIT
_capabilities(_bit, GL.GL_POLYGON_SMOOTH, GL.GL_POLYGON_STIPPLE, GL.GL_POLYGON_OFFSET_POINT, GL.GL_POLYGON_OFFSET_LINE)
_capabilities(_bit, GL.GL_CULL_FACE, GL.GL_POLYGON_OFFSET_FILL, home=DRIVER)
_declare(_bit, {GL.GL_POLYGON_MODE: (GL.GL_FILL, GL.GL_FILL)}, FEATURES)
_declare(_bit, {GL.GL_CULL_FACE_MODE: 0, GL.GL_FRONT_FACE: 0}, home=DRIVER)
_declare(_bit, {GL.GL_POLYGON_OFFSET_FACTOR: 0.0, GL.GL_POLYGON_OFFSET_UNITS: 0.0}, home=DRIVER)

STIPPLE_MASK = "polygon stipple"
"""32 rows from the bottom up, each 4 bytes with the leftmost pixel in the high bit."""
_declare(GL.GL_POLYGON_STIPPLE_BIT, {STIPPLE_MASK: b"\xff" * 128}, PARAMETERS)

_bit = GL.GL_PIXEL_MODE_BIT
for _channel in ("RED", "GREEN", "BLUE", "ALPHA", "DEPTH"):
    _declare(_bit, {getattr(GL, f"GL_{_channel}_SCALE"): 1.0, getattr(GL, f"GL_{_channel}_BIAS"): 0.0})
_declare(_bit, {GL.GL_MAP_COLOR: False, GL.GL_MAP_STENCIL: False, GL.GL_INDEX_SHIFT: 0, GL.GL_INDEX_OFFSET: 0})
_declare(_bit, {GL.GL_ZOOM_X: 1.0, GL.GL_ZOOM_Y: 1.0})

_bit = GL.GL_LIGHTING_BIT
_capabilities(_bit, GL.GL_LIGHTING, GL.GL_COLOR_MATERIAL, *LIGHTS)
_declare(_bit, {GL.GL_SHADE_MODEL: GL.GL_SMOOTH, GL.GL_LIGHT_MODEL_COLOR_CONTROL: GL.GL_SINGLE_COLOR}, FEATURES)
_declare(_bit, {GL.GL_PROVOKING_VERTEX: GL.GL_LAST_VERTEX_CONVENTION}, FEATURES)
_declare(_bit, {GL.GL_COLOR_MATERIAL_FACE: GL.GL_FRONT_AND_BACK}, FEATURES)
_declare(_bit, {GL.GL_COLOR_MATERIAL_PARAMETER: GL.GL_AMBIENT_AND_DIFFUSE}, FEATURES)
_declare(_bit, {GL.GL_LIGHT_MODEL_AMBIENT: (0.2, 0.2, 0.2, 1.0)}, PARAMETERS, normalized=True)
_declare(_bit, {GL.GL_LIGHT_MODEL_LOCAL_VIEWER: False, GL.GL_LIGHT_MODEL_TWO_SIDE: False}, FEATURES)
for _light in LIGHTS:
    _shine = _WHITE if _light == GL.GL_LIGHT0 else _BLACK
    _colors = {GL.GL_AMBIENT: _BLACK, GL.GL_DIFFUSE: _shine, GL.GL_SPECULAR: _shine}
    _shape = {GL.GL_POSITION: (0.0, 0.0, 1.0, 0.0), GL.GL_SPOT_DIRECTION: (0.0, 0.0, -1.0)}
    _falloff = {GL.GL_SPOT_EXPONENT: 0.0, GL.GL_SPOT_CUTOFF: 180.0, GL.GL_CONSTANT_ATTENUATION: 1.0}
    _falloff |= {GL.GL_LINEAR_ATTENUATION: 0.0, GL.GL_QUADRATIC_ATTENUATION: 0.0}
    _declare(_bit, {(_light, name): value for name, value in _colors.items()}, PARAMETERS, normalized=True)
    _declare(_bit, {(_light, name): value for name, value in (_shape | _falloff).items()}, PARAMETERS)
    _implies((_light, GL.GL_POSITION), (_light, POSITIONAL), lambda position: position[3] != 0)
    _implies((_light, GL.GL_SPOT_CUTOFF), (_light, SPOT), lambda cutoff: cutoff != 180)

_bit = GL.GL_FOG_BIT
_capabilities(_bit, GL.GL_FOG, GL.GL_COLOR_SUM)
_declare(_bit, {GL.GL_FOG_COLOR: _ZERO}, PARAMETERS, normalized=True)
_declare(_bit, {GL.GL_FOG_MODE: GL.GL_EXP, GL.GL_FOG_COORD_SRC: GL.GL_FRAGMENT_DEPTH}, FEATURES)
_declare(_bit, {GL.GL_FOG_DENSITY: 1.0, GL.GL_FOG_START: 0.0, GL.GL_FOG_END: 1.0, GL.GL_FOG_INDEX: 0.0}, PARAMETERS)

_bit = GL.GL_DEPTH_BUFFER_BIT
_capabilities(_bit, GL.GL_DEPTH_TEST, home=DRIVER)
_declare(_bit, {GL.GL_DEPTH_FUNC: 0, GL.GL_DEPTH_WRITEMASK: True, GL.GL_DEPTH_CLEAR_VALUE: 1.0}, home=DRIVER)

_declare(GL.GL_ACCUM_BUFFER_BIT, {GL.GL_ACCUM_CLEAR_VALUE: _ZERO}, normalized=True)

_bit = GL.GL_STENCIL_BUFFER_BIT
_capabilities(_bit, GL.GL_STENCIL_TEST, home=DRIVER)
_declare(_bit, {GL.GL_STENCIL_CLEAR_VALUE: 0}, home=DRIVER)
for _part in ("FUNC", "REF", "VALUE_MASK", "FAIL", "PASS_DEPTH_FAIL", "PASS_DEPTH_PASS", "WRITEMASK"):
    _declare(_bit, {getattr(GL, f"GL_STENCIL_{face}{_part}"): 0 for face in ("", "BACK_")}, home=DRIVER)

_declare(GL.GL_VIEWPORT_BIT, {GL.GL_VIEWPORT: (0, 0, 0, 0), GL.GL_DEPTH_RANGE: (0.0, 1.0)}, home=DRIVER)

_bit = GL.GL_TRANSFORM_BIT
_capabilities(_bit, GL.GL_NORMALIZE, GL.GL_RESCALE_NORMAL, *CLIP_PLANES)
_declare(_bit, {(plane, GL.GL_EYE_PLANE): _ZERO for plane in CLIP_PLANES}, PARAMETERS)
_declare(0, {AFFINE: True}, FEATURES)

_bit = GL.GL_COLOR_BUFFER_BIT
_capabilities(_bit, GL.GL_ALPHA_TEST, GL.GL_COLOR_LOGIC_OP)
_capabilities(_bit, GL.GL_INDEX_LOGIC_OP, home=STATE)
_capabilities(_bit, GL.GL_BLEND, GL.GL_DITHER, home=DRIVER)
_declare(_bit, {GL.GL_ALPHA_TEST_FUNC: GL.GL_ALWAYS, GL.GL_LOGIC_OP_MODE: GL.GL_COPY}, FEATURES)
_declare(_bit, {GL.GL_ALPHA_TEST_REF: 0.0}, PARAMETERS, normalized=True)
_declare(_bit, {GL.GL_INDEX_CLEAR_VALUE: 0.0, GL.GL_INDEX_WRITEMASK: -1})
for _part in ("SRC", "DST", "EQUATION"):
    _declare(_bit, {getattr(GL, f"GL_BLEND_{_part}_{channel}"): 0 for channel in ("RGB", "ALPHA")}, home=DRIVER)
_declare(_bit, {GL.GL_BLEND_COLOR: _ZERO, GL.GL_COLOR_CLEAR_VALUE: _ZERO}, home=DRIVER)
_declare(_bit, {GL.GL_COLOR_WRITEMASK: (True,) * 4}, home=DRIVER)

UNCLAMPED = "unclamped"
"""An implied feature: vertex colours may leave 0..1."""
_declare(GL.GL_LIGHTING_BIT | GL.GL_ENABLE_BIT, {GL.GL_CLAMP_VERTEX_COLOR: GL.GL_TRUE}, PARAMETERS)
_implies(GL.GL_CLAMP_VERTEX_COLOR, UNCLAMPED, lambda clamp: clamp == GL.GL_FALSE)
_declare(_bit | GL.GL_ENABLE_BIT, {GL.GL_CLAMP_FRAGMENT_COLOR: GL.GL_FIXED_ONLY}, FEATURES)
_declare(_bit | GL.GL_ENABLE_BIT, {GL.GL_CLAMP_READ_COLOR: GL.GL_FIXED_ONLY})

HINTS = [GL.GL_PERSPECTIVE_CORRECTION_HINT, GL.GL_POINT_SMOOTH_HINT, GL.GL_LINE_SMOOTH_HINT, GL.GL_POLYGON_SMOOTH_HINT]
HINTS += [GL.GL_FOG_HINT, GL.GL_GENERATE_MIPMAP_HINT, GL.GL_TEXTURE_COMPRESSION_HINT]
HINTS += [GL.GL_FRAGMENT_SHADER_DERIVATIVE_HINT]
_declare(GL.GL_HINT_BIT, dict.fromkeys(HINTS, GL.GL_DONT_CARE))

_bit = GL.GL_EVAL_BIT
_capabilities(_bit, GL.GL_AUTO_NORMAL, *range(GL.GL_MAP1_COLOR_4, GL.GL_MAP1_VERTEX_4 + 1), home=STATE)
_capabilities(_bit, *range(GL.GL_MAP2_COLOR_4, GL.GL_MAP2_VERTEX_4 + 1), home=STATE)
_declare(_bit, {GL.GL_MAP1_GRID_DOMAIN: (0.0, 1.0), GL.GL_MAP1_GRID_SEGMENTS: 1})
_declare(_bit, {GL.GL_MAP2_GRID_DOMAIN: (0.0, 1.0, 0.0, 1.0), GL.GL_MAP2_GRID_SEGMENTS: (1, 1)})

_declare(GL.GL_LIST_BIT, {GL.GL_LIST_BASE: 0})

_capabilities(GL.GL_SCISSOR_BIT, GL.GL_SCISSOR_TEST, home=DRIVER)
_declare(GL.GL_SCISSOR_BIT, {GL.GL_SCISSOR_BOX: (0, 0, 0, 0)}, home=DRIVER)

_bit = GL.GL_MULTISAMPLE_BIT
_capabilities(_bit, GL.GL_MULTISAMPLE, on=True)
_capabilities(_bit, GL.GL_SAMPLE_ALPHA_TO_ONE)
_capabilities(_bit, GL.GL_SAMPLE_ALPHA_TO_COVERAGE, GL.GL_SAMPLE_COVERAGE, home=DRIVER)
_declare(_bit, {GL.GL_SAMPLE_COVERAGE_VALUE: 1.0, GL.GL_SAMPLE_COVERAGE_INVERT: False}, home=DRIVER)

_capabilities(0, GL.GL_VERTEX_PROGRAM_POINT_SIZE, GL.GL_VERTEX_PROGRAM_TWO_SIDE)

_bit = GL.GL_TEXTURE_BIT
TEXTURE_TARGETS = (GL.GL_TEXTURE_CUBE_MAP, GL.GL_TEXTURE_3D, TEXTURE_RECTANGLE, GL.GL_TEXTURE_2D, GL.GL_TEXTURE_1D)
"""From the highest priority to the lowest."""
TEXGEN_ENABLES = (GL.GL_TEXTURE_GEN_S, GL.GL_TEXTURE_GEN_T, GL.GL_TEXTURE_GEN_R, GL.GL_TEXTURE_GEN_Q)
PER_UNIT.update(TEXTURE_TARGETS, TEXGEN_ENABLES, (GL.GL_CURRENT_TEXTURE_COORDS, GL.GL_CURRENT_RASTER_TEXTURE_COORDS))
for _unit in range(TEXTURE_UNITS):
    _capabilities(_bit, *((_unit, name) for name in TEXTURE_TARGETS + TEXGEN_ENABLES))
    _declare(GL.GL_CURRENT_BIT, {(_unit, GL.GL_CURRENT_TEXTURE_COORDS): _BLACK}, slot=slots.TEXCOORD + _unit)
    _declare(GL.GL_CURRENT_BIT, {(_unit, GL.GL_CURRENT_RASTER_TEXTURE_COORDS): _BLACK})

TEXTURE_ENVIRONMENT = {
    GL.GL_TEXTURE_ENV_MODE: GL.GL_MODULATE,
    **dict.fromkeys((GL.GL_COMBINE_RGB, GL.GL_COMBINE_ALPHA), GL.GL_MODULATE),
    **dict.fromkeys((GL.GL_RGB_SCALE, GL.GL_ALPHA_SCALE), 1.0),
}
for _place, _source in enumerate((GL.GL_TEXTURE, GL.GL_PREVIOUS, GL.GL_CONSTANT)):
    TEXTURE_ENVIRONMENT |= {GL.GL_SRC0_RGB + _place: _source, GL.GL_OPERAND0_ALPHA + _place: GL.GL_SRC_ALPHA}
    TEXTURE_ENVIRONMENT |= {GL.GL_SRC0_ALPHA + _place: _source, GL.GL_OPERAND0_RGB + _place: GL.GL_SRC_COLOR}
TEXTURE_ENVIRONMENT[GL.GL_OPERAND2_RGB] = GL.GL_SRC_ALPHA
for _unit in range(TEXTURE_UNITS):
    _declare(_bit, {(_unit, name): value for name, value in TEXTURE_ENVIRONMENT.items()}, FEATURES)
    _declare(_bit, {(_unit, GL.GL_TEXTURE_ENV_COLOR): _ZERO, (_unit, GL.GL_TEXTURE_LOD_BIAS): 0.0}, PARAMETERS)
    _implies((_unit, GL.GL_TEXTURE_LOD_BIAS), (_unit, BIASED), lambda bias: bias != 0)
    _declare(0, {(_unit, GL.GL_TEXTURE_MATRIX): IDENTITY}, PARAMETERS)
    _implies((_unit, GL.GL_TEXTURE_MATRIX), (_unit, TRANSFORMED), lambda matrix: matrix != IDENTITY)
    _declare(GL.GL_POINT_BIT, {(_unit, GL.GL_COORD_REPLACE): False}, FEATURES)
    for _axis, _plane in zip(TEXGEN_COORDINATES, ((1.0, *_ZERO[1:]), (0.0, 1.0, 0.0, 0.0), _ZERO, _ZERO), strict=True):
        _declare(_bit, {(_unit, _axis, name): _plane for name in (GL.GL_OBJECT_PLANE, GL.GL_EYE_PLANE)}, PARAMETERS)
        _declare(_bit, {(_unit, _axis, GL.GL_TEXTURE_GEN_MODE): GL.GL_EYE_LINEAR}, FEATURES)

PIXEL_STORE: dict[int, Any] = {}
for _way in ("PACK", "UNPACK"):
    for _part in ("ROW_LENGTH", "IMAGE_HEIGHT", "SKIP_ROWS", "SKIP_PIXELS", "SKIP_IMAGES"):
        PIXEL_STORE[getattr(GL, f"GL_{_way}_{_part}")] = 0
    PIXEL_STORE |= {getattr(GL, f"GL_{_way}_{_part}"): False for _part in ("SWAP_BYTES", "LSB_FIRST")}
    PIXEL_STORE[getattr(GL, f"GL_{_way}_ALIGNMENT")] = 4
_declare(0, PIXEL_STORE)

_declare(0, {GL.GL_RENDER_MODE: GL.GL_RENDER, GL.GL_CLIENT_ACTIVE_TEXTURE: GL.GL_TEXTURE0})

# What glcompat offers, whatever the driver's own figures are.
_declare(
    0, {GL.GL_SMOOTH_LINE_WIDTH_RANGE: (MIN_LINE_WIDTH, MAX_LINE_WIDTH), GL.GL_SMOOTH_LINE_WIDTH_GRANULARITY: 1 / 256}
)
_declare(0, {GL.GL_ALIASED_LINE_WIDTH_RANGE: (1.0, MAX_LINE_WIDTH), GL.GL_SMOOTH_POINT_SIZE_GRANULARITY: 0.1})
_declare(0, {GL.GL_MAX_LIGHTS: len(LIGHTS), GL.GL_MAX_CLIP_PLANES: len(CLIP_PLANES)})
_declare(0, {GL.GL_MAX_TEXTURE_UNITS: TEXTURE_UNITS, GL.GL_MAX_TEXTURE_COORDS: TEXTURE_UNITS})
_declare(0, {GL.GL_MAX_MODELVIEW_STACK_DEPTH: 32, GL.GL_MAX_PROJECTION_STACK_DEPTH: 32})
_declare(0, {GL.GL_MAX_TEXTURE_STACK_DEPTH: 10, GL.GL_MAX_NAME_STACK_DEPTH: 64})
_declare(0, {GL.GL_MAX_ATTRIB_STACK_DEPTH: 16, GL.GL_MAX_CLIENT_ATTRIB_STACK_DEPTH: 16})
_declare(0, {GL.GL_MAX_LIST_NESTING: MAX_LIST_NESTING, GL.GL_MAX_EVAL_ORDER: 30, GL.GL_MAX_PIXEL_MAP_TABLE: 256})
_declare(0, {GL.GL_QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION: False})
_declare(0, {GL.GL_RGBA_MODE: True, GL.GL_INDEX_MODE: False, GL.GL_INDEX_BITS: 0, GL.GL_AUX_BUFFERS: 0})

DEFAULTS = {key: it.default for key, it in VARIABLES.items() if it.home not in (SLOT, DRIVER)}
HOMES = {key: it.home for key, it in VARIABLES.items()}
