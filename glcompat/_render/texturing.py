"""The GLSL for the texture units in use, and its uniforms. See texgen.glsl and texenv.glsl."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from OpenGL import GL

from glcompat._render.program import Getter, Sources
from glcompat._render.stages import Port, shader_file
from glcompat._state import slots
from glcompat._state.texture_formats import SPREADS
from glcompat._state.textures import NOT_ON_ES, PROGRAM_KEYS, Lookup, Lookups
from glcompat._state.values import Features, Values
from glcompat._state.variables import BIASED, TEXGEN_COORDINATES, TEXGEN_ENABLES, TRANSFORMED

_UNITS = range(slots.TEXTURE_UNITS)
_GENERATORS = {
    GL.GL_OBJECT_LINEAR: "dot(glc_Vertex, glc_UnitPlanes{unit}[{axis}])",
    GL.GL_EYE_LINEAR: "dot(glc_eye_position, glc_UnitPlanes{unit}[{axis}])",
    GL.GL_SPHERE_MAP: "glc_sphere_map()[{axis}]",
    GL.GL_REFLECTION_MAP: "glc_reflection()[{axis}]",
    GL.GL_NORMAL_MAP: "glc_eye_normal[{axis}]",
}
_SHAPES = {GL.GL_TEXTURE_1D: "1D", GL.GL_TEXTURE_2D: "2D", GL.GL_TEXTURE_3D: "3D"}
_SHAPES |= {GL.GL_TEXTURE_CUBE_MAP: "Cube", GL.GL_TEXTURE_RECTANGLE: "2DRect"}
_COMPARISONS = ("false", *(f"p.z {it} border.x" for it in ("<", "==", "<=", ">", "!=", ">=")), "true")

# GL 2.1, tables 3.22 to 3.24: colour, then alpha, for a texture that has them.
_MODES = {
    GL.GL_REPLACE: ("t.rgb", "t.a"),
    GL.GL_MODULATE: ("color.rgb * t.rgb", "color.a * t.a"),
    GL.GL_DECAL: ("mix(color.rgb, t.rgb, t.a)", "color.a"),
    GL.GL_BLEND: ("mix(color.rgb, constant.rgb, t.rgb)", "color.a * t.a"),
    GL.GL_ADD: ("clamp(color.rgb + t.rgb, 0.0, 1.0)", "color.a * t.a"),
}
_INTENSITY_ALPHAS = {GL.GL_BLEND: "mix(color.a, constant.a, t.a)", GL.GL_ADD: "clamp(color.a + t.a, 0.0, 1.0)"}
COMBINERS = {
    GL.GL_REPLACE: "{0}",
    GL.GL_MODULATE: "{0} * {1}",
    GL.GL_ADD: "{0} + {1}",
    GL.GL_ADD_SIGNED: "{0} + {1} - 0.5",
    GL.GL_INTERPOLATE: "mix({1}, {0}, {2})",
    GL.GL_SUBTRACT: "{0} - {1}",
    GL.GL_DOT3_RGB: "glc_dot3({0}, {1})",
    GL.GL_DOT3_RGBA: "glc_dot3({0}, {1})",
}
_BOUNDED = (GL.GL_REPLACE, GL.GL_MODULATE, GL.GL_INTERPOLATE)
"""These leave 0..1 only if their terms do, and Mesa lets that through: so a float texture reaches a float buffer."""
SOURCES = {GL.GL_TEXTURE: "t", GL.GL_CONSTANT: "constant", GL.GL_PRIMARY_COLOR: "primary", GL.GL_PREVIOUS: "color"}
OPERANDS = {GL.GL_SRC_COLOR: "{}", GL.GL_ONE_MINUS_SRC_COLOR: "(1.0 - {})"}
OPERANDS |= {GL.GL_SRC_ALPHA: "{}.aaaa", GL.GL_ONE_MINUS_SRC_ALPHA: "(1.0 - {}.aaaa)"}
_COMBINE_NAMES = [
    (function, scale, *range(source, source + 3), *range(operand, operand + 3))
    for function, scale, source, operand in (
        (GL.GL_COMBINE_RGB, GL.GL_RGB_SCALE, GL.GL_SRC0_RGB, GL.GL_OPERAND0_RGB),
        (GL.GL_COMBINE_ALPHA, GL.GL_ALPHA_SCALE, GL.GL_SRC0_ALPHA, GL.GL_OPERAND0_ALPHA),
    )
]


class Coordinates(NamedTuple):
    unit: int
    generated: tuple[int, ...]
    """Each axis's texgen mode, or 0."""
    has_matrix: bool


class Environment(NamedTuple):
    unit: int
    lookup: Lookup
    es: bool
    biased: bool
    mode: int
    combine: tuple[tuple, ...]
    """For colour and for alpha: the function, the scale, three sources and three operands."""


def coordinates(state: Features, lookups: Lookups, every_unit: bool) -> tuple[Coordinates, ...]:
    def modes(unit: int) -> Iterator[int]:
        for switch, axis in zip(TEXGEN_ENABLES, TEXGEN_COORDINATES, strict=True):
            yield state[unit, switch] and state[unit, axis, GL.GL_TEXTURE_GEN_MODE]

    units = _UNITS if every_unit else [unit for unit, _ in lookups]
    return tuple([Coordinates(unit, tuple(modes(unit)), state[unit, TRANSFORMED]) for unit in units])


def needs_eye(units: tuple[Coordinates, ...]) -> tuple[bool, bool]:
    """Whether generating takes the eye position, and whether it takes the normal."""
    modes = {mode for each in units for mode in each.generated} - {0, GL.GL_OBJECT_LINEAR}
    return bool(modes), bool(modes - {GL.GL_EYE_LINEAR})


def varying(units: tuple[Coordinates, ...] | tuple[Environment, ...]) -> tuple[Port, ...]:
    return (Port("glc_TexCoord", length=units[-1].unit + 1),) if units else ()


def vertex_inputs(units: tuple[Coordinates, ...]) -> tuple[Port, ...]:
    return tuple(Port(f"glc_MultiTexCoord{each.unit}", "vec4", slots.TEXCOORD + each.unit) for each in units)


def vertex_source(units: tuple[Coordinates, ...]) -> str:
    if not units:
        return ""
    declarations, statements = [], [f"glc_TexCoord[{unit}] = vec4(0.0);" for unit in range(units[-1].unit)]
    for unit, generated, has_matrix in units:
        declarations.append(f"uniform mat4 glc_UnitMatrix{unit};\nuniform vec4 glc_UnitPlanes{unit}[4];")
        parts = (_GENERATORS.get(mode, "glc_MultiTexCoord{unit}[{axis}]") for mode in generated)
        value = f"vec4({', '.join(part.format(unit=unit, axis=axis) for axis, part in enumerate(parts))})"
        statements.append(f"glc_TexCoord[{unit}] = {f'glc_UnitMatrix{unit} * ' if has_matrix else ''}{value};")
    return "\n".join(
        [shader_file("texgen.glsl"), *declarations, "void glc_texture_coordinates() {", *statements, "}\n"]
    )


def environments(state: Features, lookups: Lookups, es: bool) -> tuple[Environment, ...]:
    units = []
    for unit, lookup in lookups:
        mode = state[unit, GL.GL_TEXTURE_ENV_MODE]
        combine = [tuple([state[unit, name] for name in names]) for names in _COMBINE_NAMES if mode == GL.GL_COMBINE]
        units.append(Environment(unit, lookup, es, state[unit, BIASED] or lookup.biased, mode, tuple(combine)))
    return tuple(units)


def fragment_source(units: tuple[Environment, ...]) -> str:
    if not units:
        return ""
    lines = [shader_file("borders.glsl"), shader_file("texenv.glsl")]
    for each in units:
        lines += _look_up(each)
    lines += ["vec4 glc_textured(vec4 primary) {", "vec4 color = primary, t, constant;"]
    lines += [f"vec4 t{each.unit} = glc_texel{each.unit}(glc_TexCoord[{each.unit}]);" for each in units]
    for each in units:
        value = _combined(each, units) if each.combine else _blended(each.mode, each.lookup.base)
        lines += [f"t = t{each.unit};", f"constant = glc_UnitColor{each.unit};", f"color = {value};"]
    return "\n".join([*lines, "return color;", "}\n"])


def shape_of(target: int, es: bool) -> str:
    """How the name of its sampler's type ends."""
    return "2D" if es and target in NOT_ON_ES else _SHAPES[target]


def size_statement(sampler: str, shape: str) -> str:
    padding = {"1D": ", 1, 1", "3D": ""}.get(shape, ", 1")
    return f"vec3 size = vec3(textureSize({sampler}{'' if shape == '2DRect' else ', 0'}){padding});"


def border_statements(key: int, lookup: Lookup, shape: str, by_derivatives: bool, level: str = "") -> Iterator[str]:
    """Blend the border into `texel`, which was sampled at `p`. `level` has further terms of the level of detail."""
    borders = lookup.borders
    yield f"vec4 border = glc_UnitBorder{key};"
    yield f"border = vec4({_COMPARISONS[lookup.comparison & 7]});" if lookup.comparison else ""
    yield "p.xy /= size.xy;" if shape == "2DRect" else ""
    forms = {GL.GL_CLAMP: "clamp(p[{}], 0.0, 1.0)", GL.GL_CLAMP_TO_BORDER: "p[{}]"}
    axes = ", ".join(forms.get(wrap, "0.5").format(axis) for axis, wrap in enumerate((*borders, 0, 0)[:3]))
    if by_derivatives:
        level += f"glc_level_of_detail(p * vec3(1, {int(len(borders) > 1)}, {int(len(borders) > 2)}) * size) + "
    share = f"glc_share_inside(vec3({axes}), size, glc_UnitFilters{key}, {level}glc_UnitBias{key}.y)"
    if lookup.is_plainly_linear:
        share = f"glc_share_at(vec3({axes}), size, 0.0, true)"
    yield f"texel = mix(border, texel, {share});"


def spread_comparison(lookup: Lookup) -> str:
    return f"vec4({', '.join(it if it.isdigit() else 'texel.r' for it in SPREADS[lookup.base])})"


def _look_up(each: Environment) -> Iterator[str]:
    unit, target, comparison = each.unit, each.lookup.target, each.lookup.comparison
    asked, shape, sampler = _SHAPES[target], shape_of(target, each.es), f"glc_Unit{unit}"
    yield f"uniform highp sampler{shape}{'Shadow' if comparison else ''} {sampler};"
    yield f"uniform vec4 glc_UnitColor{unit}, glc_UnitBorder{unit}, glc_UnitFilters{unit};"
    yield f"uniform vec2 glc_UnitBias{unit};"
    yield f"vec4 glc_texel{unit}(vec4 given) {{"
    yield "vec3 p = given.xyz;" if shape == "Cube" else "vec3 p = given.xyz / given.w;"
    yield size_statement(sampler, shape)
    if asked != shape:
        yield "p.y = 0.5;" if asked == "1D" else "p.xy /= size.xy;"
    if comparison:
        yield "" if shape == "Cube" else "p.z = clamp(p.z, 0.0, 1.0);"
        place = "given" if shape == "Cube" else "p"
    else:
        place = {"1D": "p.x", "3D": "p", "Cube": "p"}.get(shape, "p.xy")
    bias = f", glc_UnitBias{unit}.x" if each.biased and shape != "2DRect" else ""
    yield f"vec4 texel = vec4(texture({sampler}, {place}{bias}));"
    if each.lookup.borders:
        yield from border_statements(unit, each.lookup, shape, by_derivatives=True)
    if comparison:
        yield f"texel = {spread_comparison(each.lookup)};"
    yield "return texel;\n}"


def _blended(mode: int, base: str) -> str:
    color, alpha = _MODES[mode]
    if base == "a" or (mode == GL.GL_DECAL and base in ("l", "la", "i")):
        color = "color.rgb"
    if base == "i":
        alpha = _INTENSITY_ALPHAS.get(mode, alpha)
    elif "a" not in base:
        alpha = "color.a"
    return f"vec4({color}, {alpha})"


def _combined(each: Environment, units: tuple[Environment, ...]) -> str:
    sources = SOURCES | {GL.GL_TEXTURE0 + other.unit: f"t{other.unit}" for other in units}

    def half(channels: str, function: int, scale: float, *names: int) -> str:
        terms = [OPERANDS[names[3 + i]].format(sources.get(names[i], "vec4(0.0)")) + channels for i in range(3)]
        value = f"({COMBINERS[function].format(*terms)})"
        return value if function in _BOUNDED and scale == 1 else f"clamp({value} * {scale}, 0.0, 1.0)"

    color, alpha = each.combine
    if color[0] == GL.GL_DOT3_RGBA:
        return f"vec4({half('.rgb', *color)}, ({half('.rgb', color[0], alpha[1], *color[2:])}).r)"
    return f"vec4({half('.rgb', *color)}, {half('.a', *alpha)})"


def replaced_units(state: Features) -> int:
    """A bit for each unit whose coordinates a point sprite replaces."""
    return sum(state[unit, GL.GL_COORD_REPLACE] << unit for unit in _UNITS)


def _planes(state: Values, unit: int) -> tuple[float, ...]:
    planes: tuple[float, ...] = ()
    for axis in TEXGEN_COORDINATES:
        in_eye_space = state[unit, axis, GL.GL_TEXTURE_GEN_MODE] == GL.GL_EYE_LINEAR
        planes += state[unit, axis, GL.GL_EYE_PLANE if in_eye_space else GL.GL_OBJECT_PLANE]
    return planes


def _sampling_getters(key: int, unit: int) -> dict[str, Getter]:
    def biases(it: Sources) -> tuple[float, float]:
        """The part of the level-of-detail bias that the driver does not apply, and the whole."""
        of_unit, sampling = it.state[unit, GL.GL_TEXTURE_LOD_BIAS] if unit in _UNITS else 0.0, it.samplings[key]
        return of_unit + sampling.bias * (not it.guest.driver.has.lod_bias), of_unit + sampling.bias

    return {
        f"glc_UnitBorder{key}": lambda it: it.samplings[key].border,
        f"glc_UnitFilters{key}": lambda it: it.samplings[key].filters,
        f"glc_UnitBias{key}": biases,
    }


def _getters(unit: int) -> dict[str, Getter]:
    return _sampling_getters(unit, unit) | {
        f"glc_Unit{unit}": lambda it: (unit,),
        f"glc_UnitMatrix{unit}": lambda it: it.state[unit, GL.GL_TEXTURE_MATRIX],
        f"glc_UnitPlanes{unit}": lambda it: _planes(it.state, unit),
        f"glc_UnitColor{unit}": lambda it: it.state[unit, GL.GL_TEXTURE_ENV_COLOR],
    }


GETTERS = {name: getter for unit in _UNITS for name, getter in _getters(unit).items()}
for _unit, _key in enumerate(PROGRAM_KEYS):
    GETTERS |= _sampling_getters(_key, _unit)
