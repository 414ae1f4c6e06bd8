"""GLSL's types, and typed pieces of translated text."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import NamedTuple

_VECTOR_PREFIX = {"float": "", "int": "i", "uint": "u", "bool": "b", "double": "d"}
_SIZES = (2, 3, 4)
# name -> (scalar, rows, columns)
_SHAPES = {
    **{scalar: (scalar, 1, 1) for scalar in _VECTOR_PREFIX},
    **{f"{prefix}vec{n}": (scalar, n, 1) for scalar, prefix in _VECTOR_PREFIX.items() for n in _SIZES},
    **{f"mat{c}x{r}" if c != r else f"mat{c}": ("float", r, c) for c in _SIZES for r in _SIZES},
}
_BY_SHAPE = {shape: name for name, shape in _SHAPES.items()}
SPELLINGS = {f"mat{n}x{n}": f"mat{n}" for n in _SIZES}
_OPAQUE = re.compile(r"[iu]?(sampler|image)([123]D|Cube|Buffer)(Rect|MS)?(Array)?(Shadow)?|atomic_uint|dmat\d(x\d)?")


class Type(NamedTuple):
    name: str
    size: str | None = None  # an array's size as text; empty if it is left open

    def __str__(self) -> str:
        return self.name + self.brackets

    @property
    def brackets(self) -> str:
        return "" if self.size is None else f"[{self.size}]"

    @property
    def length(self) -> int | None:
        return int(self.size) if self.size and self.size.isdecimal() else None

    @property
    def _shape(self) -> tuple[str, int, int]:
        return _SHAPES.get(self.name if self.size is None else "", ("", 0, 0))

    @property
    def scalar(self) -> str:
        """The component type of a scalar, vector or matrix; otherwise empty."""
        return self._shape[0]

    @property
    def rows(self) -> int:
        return self._shape[1]

    @property
    def columns(self) -> int:
        return self._shape[2]

    @property
    def integral(self) -> bool:
        return self.scalar in ("int", "uint")

    @property
    def element(self) -> Type:
        """What indexing gives."""
        if self.size is not None:
            return Type(self.name)
        return shaped(self.scalar, self.rows if self.columns > 1 else 1)


# The type of whatever the translator cannot work out. It is never converted, and the driver has the last word.
UNKNOWN = Type("?")
BOOL, FLOAT, INT, UINT = Type("bool"), Type("float"), Type("int"), Type("uint")


def shaped(scalar: str, rows: int, columns: int = 1) -> Type:
    return Type(_BY_SHAPE.get((scalar, rows, columns), UNKNOWN.name))


def is_builtin_type(name: str) -> bool:
    return name in _SHAPES or name in SPELLINGS or name == "void" or _OPAQUE.fullmatch(name) is not None


@dataclass(slots=True)
class Value:
    """A translated expression."""

    text: str
    type: Type = UNKNOWN
    constant: bool = False
    number: int | None = None  # the value of a constant integer, where it is known
    variable: str = ""  # the variable that it is, or is a part of
    read_only: bool = False
    # An element of a sampler array chosen at run time: the array and the index.
    choice: tuple[Value, Value] | None = None

    def floating(self) -> Value:
        """The value as floats, if it is made of integers. ES converts nothing implicitly."""
        if not self.type.integral:
            return self
        wanted = shaped("float", self.type.rows)
        return Value(f"{wanted}({self.text})", wanted, self.constant)

    def converted(self, wanted: Type) -> Value:
        return self.floating() if wanted.scalar == "float" else self


def balanced(left: Value, right: Value) -> tuple[Value, Value]:
    return left.converted(right.type), right.converted(left.type)


def arithmetic_type(symbol: str, left: Type, right: Type) -> Type:
    if not (left.scalar and right.scalar):
        return UNKNOWN
    if symbol == "*" and min(left.rows, right.rows) > 1 and max(left.columns, right.columns) > 1:
        if left.columns == 1:
            return shaped("float", right.columns)
        return shaped("float", left.rows, right.columns)
    widest = left if left.rows >= right.rows else right
    return shaped("double", widest.rows) if "double" in (left.scalar, right.scalar) else widest
