"""Built-in functions: the arguments that each converts to float, and the type that it returns."""

from __future__ import annotations

from collections.abc import Callable

from .datatypes import BOOL, FLOAT, UNKNOWN, Type, Value, shaped
from .sampling import SAMPLING_FUNCTIONS

_Rule = Callable[[list[Type]], Type]


def _widest(types: list[Type]) -> Type:
    return UNKNOWN if UNKNOWN in types else max(types, key=lambda type: type.rows)


def _of(scalar: str) -> _Rule:
    return lambda types: shaped(scalar, types[0].rows)


def _table(rows: dict[str, _Rule]) -> dict[str, _Rule]:
    return {name: rule for names, rule in rows.items() for name in names.split()}


_ON_FLOATS = _table(
    {
        "radians degrees sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh pow exp log exp2 log2": _widest,
        "sqrt inversesqrt floor ceil trunc round roundEven fract mod modf step smoothstep cross normalize": _widest,
        "faceforward reflect refract matrixCompMult inverse dFdx dFdy fwidth": _widest,
        "mix": lambda types: types[0],
        "length distance dot determinant": lambda types: FLOAT,
        "transpose": lambda types: shaped("float", types[0].columns, types[0].rows),
        "outerProduct": lambda types: shaped("float", types[0].rows, types[-1].rows),
        "isnan isinf": _of("bool"),
        "floatBitsToInt": _of("int"),
        "floatBitsToUint": _of("uint"),
        "packSnorm2x16 packUnorm2x16 packHalf2x16": lambda types: Type("uint"),
    }
)
_ON_NUMBERS = _table(
    {
        "abs sign min max clamp": _widest,
        "lessThan lessThanEqual greaterThan greaterThanEqual equal notEqual": _of("bool"),
    }
)
_AS_GIVEN = _table(
    {
        "any all": lambda types: BOOL,
        "not": _widest,
        "intBitsToFloat uintBitsToFloat": _of("float"),
        "unpackSnorm2x16 unpackUnorm2x16 unpackHalf2x16": lambda types: Type("vec2"),
    }
)
_RULES = _ON_FLOATS | _ON_NUMBERS | _AS_GIVEN
_NOISE = {f"noise{n}": shaped("float", n) for n in (1, 2, 3, 4)}
BUILT_IN_FUNCTIONS = frozenset([*_RULES, *_NOISE, *SAMPLING_FUNCTIONS])


def call_builtin(name: str, arguments: list[Value]) -> Value:
    """A call of a function that the program did not declare."""
    if name in _NOISE:
        # GLSL 4.40 defines noise as zero, which is what drivers had always returned.
        return Value(f"{_NOISE[name]}(0.0)", _NOISE[name])
    mixed = any(argument.type.scalar == "float" for argument in arguments)
    if name in _ON_FLOATS or (name in _ON_NUMBERS and mixed):
        arguments = [argument.floating() for argument in arguments]
    text = f"{name}({', '.join(argument.text for argument in arguments)})"
    if name not in _RULES or not arguments:
        return Value(text)
    constant = all(argument.constant for argument in arguments) and name not in ("dFdx", "dFdy", "fwidth")
    numbers = [argument.number for argument in arguments if argument.number is not None]
    folds = name in ("min", "max") and len(numbers) == len(arguments)
    number = (min if name == "min" else max)(numbers) if folds else None
    return Value(text, _RULES[name]([argument.type for argument in arguments]), constant, number)
