"""Texture look-ups: the old names, and the samplers that ES lacks, which become two-dimensional ones.

Some texture state can only be applied by the shader. So the text has *optional* parts, which most uses of it drop.
With them each sampler has a number, which follows it into functions, and look-ups go through wrappers that take it.
"""

from __future__ import annotations

import re

from .datatypes import FLOAT, INT, UNKNOWN, Type, Value, is_builtin_type, shaped

# The arguments after the sampler: Position, float, gradient, offset, integer.
_SIGNATURES = {
    "texture": "Pf",
    "textureProj": "Pf",
    "textureLod": "Pf",
    "textureProjLod": "Pf",
    "textureOffset": "Pof",
    "textureProjOffset": "Pof",
    "textureLodOffset": "Pfo",
    "textureProjLodOffset": "Pfo",
    "textureGrad": "Pgg",
    "textureProjGrad": "Pgg",
    "textureGradOffset": "Pggo",
    "textureProjGradOffset": "Pggo",
    "texelFetch": "oi",
    "texelFetchOffset": "oio",
    "textureSize": "i",
}
_OLD_NAMES = {
    f"{family}{shape}{form}{vendor}": f"{modern}{form}"
    for family, modern, forms in [
        ("texture", "texture", ["", "Proj", "Lod", "ProjLod", "Grad", "ProjGrad", "Offset", "LodOffset"]),
        ("shadow", "texture", ["", "Proj", "Lod", "ProjLod", "Grad", "ProjGrad"]),
        ("texelFetch", "texelFetch", ["", "Offset"]),
        ("textureSize", "textureSize", [""]),
    ]
    for shape in ("1D", "2D", "3D", "Cube", "2DRect", "1DArray", "2DArray", "Buffer")
    for form in forms
    for vendor in ("", "ARB", "EXT")
}
SAMPLING_FUNCTIONS = frozenset([*_SIGNATURES, *_OLD_NAMES])

# The first texel of a buffer's stand-in holds its size, and the last is zeros, which is what lies out of range.
BUFFER_FUNCTION = "glc_buffer_texel"
BUFFER_FUNCTION_SOURCE = (
    f"ivec2 {BUFFER_FUNCTION}(int index, ivec2 size) {{"
    " int at = int(min(uint(index), uint(size.x * size.y - 2))) + 1; return ivec2(at % size.x, at / size.x); } "
)

OPTIONAL = re.compile("\x03([^\x04]*)\x04")
WRAPPER = re.compile(r"glcl_(1D|2D|3D|Cube|2DRect)(Shadow|)_(\d)(f?)_(texture(?:Proj)?(?:Lod)?)\b")
"""A wrapper's name gives the sampler, the coordinate's size, whether a float follows, and the function."""
_SAMPLER = re.compile(r"[iu]?sampler([123]D|Cube|Buffer)\w*")
_MARK_OR_OPTIONAL = re.compile(f"\x01\\d+\x02|{OPTIONAL.pattern}")


def optional(text: str) -> str:
    return f"\x03{text}\x04"


def is_sampler(type: Type) -> bool:
    return is_builtin_type(type.name) and _SAMPLER.fullmatch(type.name) is not None


def number_of(sampler: str, type: Type = UNKNOWN) -> str:
    """The expression for a sampler's number, or for an array's numbers. A structure's members have none."""
    text = _MARK_OR_OPTIONAL.sub("", sampler)
    if "." not in text:
        return re.sub(r"\w", r"glcs\g<0>", text, count=1)
    return "0" if type.size is None else f"int[]({', '.join(['0'] * (type.length or 1))})"


def passed(value: Value) -> str:
    """As an argument of one of the program's functions."""
    return value.text + (optional(f", {number_of(value.text, value.type)}") if is_sampler(value.type) else "")


def sampler_on_es(name: str) -> str:
    return re.sub(r"^([iu]?sampler)(1D|2DRect|Buffer)", r"\g<1>2D", name)


def call_sampler(name: str, arguments: list[Value], es: bool) -> Value:
    sampler, *rest = arguments
    if sampler.choice is not None:
        return _call_chosen(name, *sampler.choice, rest, es)
    modern, kind = _OLD_NAMES.get(name, name), sampler.type.name
    if es and kind.endswith("samplerBuffer"):
        return _from_buffer(modern, sampler, rest)
    roles = _SIGNATURES[modern].ljust(len(rest), "i")
    rest = [value.floating() if role in "Pfg" else value for role, value in zip(roles, rest, strict=False)]
    texts = [value.text for value in rest]
    if es and "1D" in kind:
        texts = [_second_dimension(role, value, "Shadow" in kind) for role, value in zip(roles, rest, strict=False)]
    elif es and "Rect" in kind:
        texts = _from_texels(modern, sampler, roles, rest)
    text = f"{modern}({', '.join([sampler.text, *texts])})"
    if "sampler" not in kind:
        return Value(text, UNKNOWN)
    number = number_of(sampler.text)
    if rest and (prefix := _wrapper_prefix(modern, kind, rest, es)):
        text = f"{optional(prefix)}{modern}({optional(f'{number}, ')}{text.removeprefix(f'{modern}(')}"
    if modern == "textureSize":
        size = (1 if "1D" in kind or "Buffer" in kind else 3 if "3D" in kind else 2) + ("Array" in kind)
        return Value(text + ((".x", ".xz")[size - 1] if es and "1D" in kind else ""), shaped("int", size))
    if name.startswith("shadow"):
        return Value(f"{optional(f'glc_spread({number}, ')}vec4(vec3({text}), 1.0){optional(')')}", Type("vec4"))
    return Value(text, FLOAT if "Shadow" in kind else Type(kind.partition("sampler")[0] + "vec4"))


def _from_buffer(function: str, sampler: Value, rest: list[Value]) -> Value:
    if function == "textureSize" and not rest:
        return Value(f"int(texelFetch({sampler.text}, ivec2(0), 0).r)", INT)
    if function == "texelFetch" and len(rest) == 1:
        place = f"{BUFFER_FUNCTION}({rest[0].text}, textureSize({sampler.text}, 0))"
        return Value(
            f"texelFetch({sampler.text}, {place}, 0)", Type(sampler.type.name.partition("sampler")[0] + "vec4")
        )
    return Value(f"{function}({sampler.text})", UNKNOWN)  # for the driver to refuse


def _wrapper_prefix(function: str, kind: str, arguments: list[Value], es: bool) -> str:
    """What makes the function's name its wrapper's, if it has one."""
    rows = arguments[0].type.rows
    if es and "1D" in kind and rows < 3:
        rows += 1
    prefix = f"glcl_{(sampler_on_es(kind) if es else kind).removeprefix('sampler')}_{rows}{'f' * len(arguments[1:])}_"
    return prefix if rows and WRAPPER.fullmatch(prefix + function) else ""


def _call_chosen(name: str, array: Value, index: Value, rest: list[Value], es: bool) -> Value:
    """GLSL 1.20 may index samplers with a variable. Later versions may not, so every element gets its own call."""
    calls = [
        call_sampler(name, [Value(f"{array.text}[{i}]", array.type.element), *rest], es)
        for i in range(array.type.length or 1)
    ]
    tests = "".join(f"int({index.text}) == {i} ? {call.text} : " for i, call in enumerate(calls[:-1]))
    return Value(f"({tests}{calls[-1].text})", calls[0].type)


def _second_dimension(role: str, value: Value, shadow: bool) -> str:
    """An argument of a 1D look-up, for a texture one texel high."""
    text, rows = value.text, value.type.rows
    if role not in "Pgo":
        return text
    if role == "o":
        return f"ivec2({text}, 0)" if rows == 1 else f"ivec3({text}, 0).xzy"
    if role == "g":
        return f"vec2({text}, 0.0)"
    if rows == 1:
        return f"vec2({text}, 0.5)"
    if rows == 2:
        return f"(({text}).xyy * vec3(1.0, 0.5, 1.0))"
    if rows == 3 and shadow:
        return f"vec4({text}, 0.5).xwz"
    return f"(({text}).xwzw * vec4(1.0, 0.5, 1.0, 1.0))"


def _from_texels(function: str, sampler: Value, roles: str, values: list[Value]) -> list[str]:
    """The arguments of a rectangle look-up, which counts in texels and has no levels."""
    texts = []
    for role, value in zip(roles, values, strict=False):
        size = f"{value.type}(textureSize({sampler.text}, 0){', 1' * (value.type.rows - 2)})"
        texts.append(f"(({value.text}) / {size})" if role in "Pg" else value.text)
    if "i" in _SIGNATURES[function]:
        texts.insert(_SIGNATURES[function].index("i"), "0")
    return texts
