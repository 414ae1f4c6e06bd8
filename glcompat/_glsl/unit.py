"""What translating one shader object gives, and the names in scope on the way there."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from . import builtins
from .datatypes import Type
from .names import private, private_member
from .sampling import OPTIONAL, sampler_on_es


def mark(line: int) -> str:
    """A note in translated text of the source line that what follows came from."""
    return f"\x01{line}\x02"


def with_line_directives(text: str, keep_optional: bool = False) -> str:
    current, text = "", OPTIONAL.sub(r"\1" if keep_optional else "", text)

    def directive(match: re.Match[str]) -> str:
        nonlocal current
        changed, current = match[1] != current, match[1] or ""
        return "\n" if match[1] is None else f"\n#line {current}\n" if changed else ""

    return re.sub(r"\x01(\d+)\x02|\n", directive, text)


def spell(type: Type, es: bool) -> str:
    """A type's name, without brackets, in the target language."""
    return sampler_on_es(type.name) if es else type.name


@dataclass
class Variable:
    name: str  # as translated
    type: Type
    line: int = 0
    storage: str = ""  # "const", "uniform", "in", "out" or none
    qualifiers: tuple[str, ...] = ()
    layout: dict[str, int | None] = field(default_factory=dict)
    initializer: str = ""
    number: int | None = None
    block: str = ""  # the name of the interface block that this is the instance, or a loose member, of
    used: bool = False
    reach: int = 1  # how many elements constant indices have reached
    indexed_freely: bool = False

    @property
    def is_block(self) -> bool:
        return self.type.name.startswith("glcb_")


@dataclass
class Struct:
    name: str
    fields: dict[str, Variable]

    def body(self, es: bool, qualified: bool = False) -> str:
        rows = []
        for member in self.fields.values():
            qualifiers = [layout_text(member.layout), *member.qualifiers] if qualified else []
            rows.append(" ".join([*qualifiers, spell(member.type, es), member.name + member.type.brackets + ";"]))
        return "{ " + " ".join(rows) + " }"


@dataclass
class Function:
    name: str
    result: Type
    parameters: list[Variable]
    head: str = ""
    body: str = ""

    @property
    def signature(self) -> str:
        return f"{self.name}({', '.join(str(parameter.type) for parameter in self.parameters)})"


@dataclass
class Verbatim:
    """A declaration that needs no further thought, such as a uniform block."""

    name: str
    text: str


Item = Variable | Struct | Function | Verbatim


def layout_text(layout: dict[str, int | None]) -> str:
    entries = [name if value is None else f"{name} = {value}" for name, value in layout.items()]
    return f"layout({', '.join(entries)})" if entries else ""


def builtin_struct(name: str) -> Struct:
    fields = builtins.PER_VERTEX if name == "gl_PerVertex" else builtins.STRUCTS[name]
    return Struct(private(name), {key: Variable(private_member(key), type) for key, type in fields.items()})


@dataclass
class Unit:
    stage: str  # "vertex", "geometry" or "fragment"
    es: bool  # the target language
    version: int = 110
    extensions: dict[str, str] = field(default_factory=dict)
    items: list[Item] = field(default_factory=list)
    structs: dict[str, Struct] = field(default_factory=dict)
    builtins: dict[str, Variable] = field(default_factory=dict)  # those mentioned, by the program's name for them
    bindings: dict[str, int] = field(default_factory=dict)  # of samplers and uniform blocks, by translated name
    corners: int = 0  # the vertices of a geometry shader's input primitive, if it says


class Scopes:
    """Names as the program wrote them."""

    def __init__(self) -> None:
        self._stack: list[dict[str, Variable | Struct]] = [{}]
        self.functions: dict[str, list[Function]] = {}

    @property
    def is_global(self) -> bool:
        return len(self._stack) == 1

    def find(self, name: str) -> Variable | Struct | None:
        return next((scope[name] for scope in reversed(self._stack) if name in scope), None)

    def declare(self, name: str, entry: Variable | Struct) -> None:
        self._stack[-1][name] = entry

    @contextmanager
    def inner(self) -> Iterator[None]:
        self._stack.append({})
        yield
        self._stack.pop()
