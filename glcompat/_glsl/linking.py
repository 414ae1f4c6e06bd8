"""Joins the shader objects of one stage into one text, since ES takes only one of each kind."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from . import builtins
from .datatypes import Type
from .names import private_member, to_program
from .sampling import BUFFER_FUNCTION, BUFFER_FUNCTION_SOURCE, is_sampler, number_of, optional
from .tokens import MAX_NESTING, ShaderError
from .unit import Function, Item, Struct, Unit, Variable, layout_text, mark, spell

_MAX_PORTS = 256


class Port(NamedTuple):
    """One scalar or vector that crosses between stages. Arrays, matrices, structures and blocks have several."""

    name: str  # the same on both sides
    type: Type
    expression: str  # the part of a global that it carries
    qualifiers: tuple[str, ...] = ()

    @property
    def flat(self) -> bool:
        return "flat" in self.qualifiers or self.type.scalar != "float"


@dataclass
class Joined:
    """All of one stage's shader objects."""

    stage: str
    es: bool
    version: int = 110
    extensions: dict[str, str] = field(default_factory=dict)
    items: dict[str, Item] = field(default_factory=dict)
    structs: dict[str, Struct] = field(default_factory=dict)
    builtins: dict[str, Variable] = field(default_factory=dict)
    bindings: dict[str, int] = field(default_factory=dict)
    corners: int = 0
    language: str = "300 es"
    """What follows #version on ES, where all of a program's stages must agree."""

    @property
    def has_main(self) -> bool:
        return f"glc_{self.stage}_main() body" in self.items

    def variables(self, storage: str) -> list[Variable]:
        """The program's own globals of one storage class."""
        return [item for item in self.items.values() if isinstance(item, Variable) and item.storage == storage]

    def uses(self, *names: str) -> bool:
        return any(name in self.builtins and self.builtins[name].used for name in names)

    def samplers(self) -> Iterator[tuple[str, str]]:
        """The path and type of each, be it an array's element or a structure's member."""
        waiting = [(it.name, it.type) for it in self.variables("uniform")]
        while waiting:
            path, type = waiting.pop()
            if not (is_sampler(type) or type.name in self.structs):
                continue
            if type.size is not None:
                waiting += [(f"{path}[{index}]", type.element) for index in range(type.length or 1)]
            elif is_sampler(type):
                yield path, type.name
            else:
                waiting += [(f"{path}.{it.name}", it.type) for it in self.structs[type.name].fields.values()]

    def ports(self, variable: Variable) -> list[Port]:
        name = variable.name
        if variable.layout.get("location") is not None:
            name = f"at{variable.layout['location']}"
        elif variable.block:
            name = variable.block if variable.is_block else f"{variable.block}_{private_member(to_program(name))}"
        ports = []
        for port in self._split(Port(name, variable.type, variable.name, variable.qualifiers), variable.line):
            ports.append(port if port.name == variable.name else port._replace(name=f"glcv_{port.name}"))
            if len(ports) > _MAX_PORTS:
                raise ShaderError(f"'{variable.name}' is too large to pass between stages", variable.line)
        return ports

    def _split(self, whole: Port, line: int) -> Iterator[Port]:
        name, type, expression, qualifiers = whole
        if expression.count(".") > MAX_NESTING:
            raise ShaderError(f"structures are nested more than {MAX_NESTING} deep", line)
        if type.size is not None or type.columns > 1:
            count = type.columns if type.size is None else type.length
            if count is None:
                raise ShaderError(f"cannot work out the size of '{expression}'; write it as an integer", line)
            for i in range(count):
                yield from self._split(Port(f"{name}_{i}", type.element, f"{expression}[{i}]", qualifiers), line)
        elif type.name in self.structs:
            for member in self.structs[type.name].fields.values():
                part = f"{name}_{member.name}", member.type, f"{expression}.{member.name}"
                yield from self._split(Port(*part, qualifiers + member.qualifiers), line)
        else:
            yield whole

    def text(self, declared: dict[str, str] | None = None, initial_uniforms: bool = False) -> str:
        """The program's own declarations and `glc_STAGE_run()`, which initialises its globals and calls its `main`.

        Inputs and outputs become plain globals, unless `declared` has other text for them. Built-ins are not declared.
        """
        parts, initialisers = [], []
        for item in self.items.values():
            if isinstance(item, Struct):
                parts.append(f"struct {item.name} {item.body(self.es)};")
            elif isinstance(item, Function):
                parts.append(item.head + (f" {item.body}" if item.body else ";"))
            elif not isinstance(item, Variable):
                parts.append(item.text)
            elif declared is not None and item.name in declared:
                parts.append(mark(item.line) + declared[item.name])
            else:
                inline = item.storage == "const" or (item.storage == "uniform" and initial_uniforms)
                parts.append(mark(item.line) + self.declaration(item, inline))
                if is_sampler(item.type):
                    parts[-1] += optional(f" int {number_of(item.name)}{item.type.brackets};")
                if item.initializer and item.storage not in ("const", "uniform"):
                    initialisers.append(f"{item.name} = {item.initializer};")
                elif item.storage in ("", "out") and item.type.scalar:
                    # A line runs the shader once for each end, and the second run must not see the first.
                    initialisers.append(f"{item.name} = {item.type}(0);")
        call = f"glc_{self.stage}_main();" if self.has_main else ""
        text = " ".join([*parts, f"void glc_{self.stage}_run() {{", *initialisers, call, "}\n"])
        return BUFFER_FUNCTION_SOURCE * (BUFFER_FUNCTION in text) + text

    def declaration(self, variable: Variable, initialised: bool = False) -> str:
        words = [spell(variable.type, self.es), variable.name + variable.type.brackets]
        if variable.storage == "uniform":
            words = [layout_text(variable.layout) * (self.version >= 400), *variable.qualifiers, "uniform", *words]
        elif variable.storage == "const":
            words.insert(0, "const")
        return " ".join(words) + (f" = {variable.initializer};" if initialised and variable.initializer else ";")


def join(units: list[Unit]) -> Joined:
    joined = Joined(units[0].stage, units[0].es, max(unit.version for unit in units))
    for unit in units:
        joined.extensions |= unit.extensions
        joined.bindings |= unit.bindings
        joined.structs |= unit.structs
        joined.corners = unit.corners or joined.corners
        for name, variable in unit.builtins.items():
            joined.builtins[name] = _merged(joined.builtins.get(name), variable)
        for item in unit.items:
            _add(joined, item)
    for item in [*joined.builtins.values(), *joined.items.values()]:
        if isinstance(item, Variable) and item.type.size == "":
            limit = _OPEN_SIZES.get(item.name, 0) if item.indexed_freely else 0
            is_per_corner = joined.stage == "geometry" and item.storage == "in"
            item.type = Type(item.type.name, str(joined.corners * is_per_corner or limit or item.reach))
    return joined


_OPEN_SIZES = {
    "glc_TexCoord": builtins.TEXTURE_COORDS,
    "glc_FragData": builtins.DRAW_BUFFERS,
    "glc_ClipDistance": builtins.CLIP_PLANES,
}


def _add(joined: Joined, item: Item) -> None:
    key = item.signature + " body" * bool(item.body) if isinstance(item, Function) else item.name
    earlier = joined.items.get(key)
    if isinstance(item, Variable):
        joined.items[key] = _merged(earlier, item)
    elif isinstance(item, Function) and item.body and earlier is not None:
        raise ShaderError(f"function '{item.signature}' is defined twice".replace(f"glc_{joined.stage}_", ""))
    elif not (isinstance(item, Function) and f"{key} body" in joined.items):
        joined.items.setdefault(key, item)


def _merged(earlier: Item | None, later: Variable) -> Variable:
    """Two declarations of one global, as a new record: a shader object may be linked into many programs."""
    if earlier is None:
        return replace(later)
    if not isinstance(earlier, Variable) or (earlier.type.name, earlier.storage) != (later.type.name, later.storage):
        raise ShaderError(f"'{later.name}' is declared in two different ways", later.line)
    return replace(
        earlier,
        type=earlier.type if earlier.type.size else later.type,
        initializer=earlier.initializer or later.initializer,
        used=earlier.used or later.used,
        reach=max(earlier.reach, later.reach),
        indexed_freely=earlier.indexed_freely or later.indexed_freely,
    )
