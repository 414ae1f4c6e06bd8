"""Binary operators: how tightly each binds, and its value on integers."""

from __future__ import annotations

import operator
from collections.abc import Callable

_LOOSEST_FIRST = ["||", "^^", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"]
PRECEDENCE = {symbol: level for level, row in enumerate(_LOOSEST_FIRST, 1) for symbol in row.split()}


def _quotient(a: int, b: int) -> int:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


_BINARY: dict[str, Callable[[int, int], int]] = {
    "||": lambda a, b: bool(a or b),
    "^^": lambda a, b: bool(a) != bool(b),
    "&&": lambda a, b: bool(a and b),
    "|": operator.or_,
    "^": operator.xor,
    "&": operator.and_,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "<<": lambda a, b: a << (b & 63),
    ">>": lambda a, b: a >> (b & 63),
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _quotient,
    "%": lambda a, b: a - b * _quotient(a, b),
}
UNARY: dict[str, Callable[[int], int]] = {"+": operator.pos, "-": operator.neg, "~": operator.inv, "!": operator.not_}


def fold(symbol: str, a: int | None, b: int | None) -> int | None:
    """`a symbol b` in 64 bits; None if either is unknown or the result is undefined."""
    if a is None or b is None or (b == 0 and symbol in ("/", "%")):
        return None
    return (_BINARY[symbol](a, b) + (1 << 63)) % (1 << 64) - (1 << 63)
