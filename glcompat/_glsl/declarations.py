"""Parses qualifiers, types, variables, structures and interface blocks."""

from __future__ import annotations

from dataclasses import dataclass, field

from .datatypes import Type, Value
from .expressions import ExpressionParser
from .names import private, private_member
from .unit import Struct, Variable, Verbatim, layout_text, mark, spell

_STORAGE = {"const", "uniform", "attribute", "varying", "in", "out", "inout", "buffer"}
# Everything is computed at high precision, as on the desktop.
_PRECISIONS = {"highp", "mediump", "lowp"}
_OTHERS = {"flat", "smooth", "noperspective", "centroid", "sample", "invariant", "precise"}
_MEMORY = {"coherent", "volatile", "restrict", "readonly", "writeonly"}
_QUALIFIERS = _STORAGE | _PRECISIONS | _OTHERS | _MEMORY


@dataclass
class Qualifiers:
    storage: str = ""
    others: tuple[str, ...] = ()
    layout: dict[str, int | None] = field(default_factory=dict)


class DeclarationParser(ExpressionParser):
    def at_qualifier(self) -> bool:
        """Most qualifiers were ordinary names in GLSL 1.10, so what follows decides."""
        word, following = self.cursor.token.text, self.cursor.peek()
        if word == "layout":
            return following.text == "(" and word not in self.scopes.functions
        follows = following.kind == "name" or (word in _STORAGE and following.text == ";")
        return word in _QUALIFIERS and follows and self.type_named(word) is None

    def qualifiers(self) -> Qualifiers:
        found = Qualifiers()
        while self.at_qualifier():
            word = self.cursor.take().text
            if word == "layout":
                found.layout |= self._layout()
            elif word == "varying":
                found.storage = "out" if self.unit.stage == "vertex" or found.storage == "out" else "in"
            elif word == "attribute":
                if self.unit.stage != "vertex":
                    raise self.cursor.error("only a vertex shader can have attributes")
                found.storage = "in"
            elif word in _STORAGE:
                found.storage = "const" if found.storage == "const" else word
            elif word not in _PRECISIONS:
                found.others += (word,)
        return found

    def _layout(self) -> dict[str, int | None]:
        cursor, layout = self.cursor, dict[str, int | None]()
        cursor.expect("(")
        while not cursor.accept(")"):
            if layout:
                cursor.expect(",")
            name = cursor.name()
            layout[name] = self.conditional().number if cursor.accept("=") else None
        return layout

    def without_binding(self, name: str, layout: dict[str, int | None]) -> dict[str, int | None]:
        """Neither target language has that qualifier, so it is noted, to be applied after linking."""
        if (binding := layout.get("binding")) is not None:
            self.unit.bindings[name] = binding
        return {key: value for key, value in layout.items() if key != "binding" or binding is None}

    def type_specifier(self, definitions: list[str]) -> Type:
        """A structure defined here joins the unit's items, or inside a function `definitions`."""
        cursor = self.cursor
        if not cursor.accept("struct"):
            type = self.type_named(cursor.token.text)
            if type is None:
                raise cursor.unexpected("a type")
            cursor.take()
            return self.array_of(type)
        name = cursor.name() if cursor.token.text != "{" else f"gl_Anonymous{len(self.unit.structs)}"
        struct = self._members(private(name), definitions)
        self.scopes.declare(name, struct)
        if self.scopes.is_global:
            self.unit.items.append(struct)
        else:
            definitions.append(f"struct {struct.name} {struct.body(self.unit.es)}; ")
        return self.array_of(Type(struct.name))

    def _members(self, name: str, definitions: list[str]) -> Struct:
        cursor, fields = self.cursor, {}
        cursor.expect("{")
        with cursor.nested():
            while not cursor.accept("}"):
                qualifiers, type = self.qualifiers(), self.type_specifier(definitions)
                while True:
                    line, member = cursor.token.line, cursor.name()
                    fields[member] = Variable(
                        private_member(member), self.array_of(type), line, "", qualifiers.others, qualifiers.layout
                    )
                    if not cursor.accept(","):
                        break
                cursor.expect(";")
        if not fields or any(member.type.name == name for member in fields.values()):
            raise cursor.error("a structure must have members, and cannot contain itself")
        self.unit.structs[name] = Struct(name, fields)
        return self.unit.structs[name]

    def declarator(self, qualifiers: Qualifiers, type: Type) -> Variable:
        """One name, with its brackets and initialiser."""
        line, name = self.cursor.token.line, self.cursor.name()
        variable = Variable(
            private(name), self.array_of(type), line, qualifiers.storage, qualifiers.others, qualifiers.layout
        )
        if self.cursor.accept("="):
            value = self._initializer(variable.type).converted(variable.type)
            variable.initializer = value.text
            if variable.type.size == "" and value.type.size:
                variable.type = Type(type.name, value.type.size)
            if variable.storage == "const" and not value.constant:
                variable.storage = ""
            elif variable.storage == "const":
                variable.number = value.number
        if not name.startswith("gl_"):
            self.scopes.declare(name, variable)
            return variable
        return self._redeclare(name, variable)

    def _redeclare(self, name: str, variable: Variable) -> Variable:
        builtin = self.builtin(name)
        if builtin is None:
            raise self.cursor.error(f"'{name}': names that begin with gl_ are reserved")
        builtin.qualifiers, builtin.layout = variable.qualifiers, variable.layout
        if builtin.type.size == "" and variable.type.length:
            builtin.type = Type(builtin.type.name, variable.type.size)
        return builtin

    def _initializer(self, type: Type) -> Value:
        if not self.cursor.accept("{"):
            return self.assignment()
        struct = self.unit.structs.get(type.name) if type.size is None else None
        wanted = [member.type for member in struct.fields.values()] if struct else []
        values: list[Value] = []
        with self.cursor.nested():
            while not self.cursor.accept("}"):
                values.append(self._initializer(wanted[len(values)] if len(values) < len(wanted) else type.element))
                if self.cursor.token.text != "}":
                    self.cursor.expect(",")
        return self.constructed(type, values)

    def local_declaration(self) -> str:
        """Up to, but without, the semicolon."""
        definitions: list[str] = []
        qualifiers, type = self.qualifiers(), self.type_specifier(definitions)
        if qualifiers.storage not in ("", "const"):
            raise self.cursor.error("inputs, outputs and uniforms must be declared outside functions")
        variables: list[Variable] = []
        while self.cursor.token.text != ";" and (not variables or self.cursor.accept(",")):
            variables.append(self.declarator(qualifiers, type))
        if not variables:
            return "".join(definitions)
        constant = "const " * all(variable.storage == "const" for variable in variables)
        declarators = [
            mark(v.line) + v.name + v.type.brackets + (v.initializer and f" = {v.initializer}") for v in variables
        ]
        return f"{''.join(definitions)}{constant}{spell(type, self.unit.es)} {', '.join(declarators)}"

    def interface_block(self, qualifiers: Qualifiers) -> None:
        cursor, unit = self.cursor, self.unit
        line, name = cursor.token.line, cursor.name()
        struct = self._members(f"glcb_{qualifiers.storage}_{private(name)}", [])
        instance = cursor.name() if cursor.token.text != ";" else ""
        type = self.array_of(Type(struct.name))
        cursor.expect(";")
        if name == "gl_PerVertex":
            for member, variable in () if instance == "gl_in" else struct.fields.items():
                self._redeclare(member, variable)
            return
        variables = {instance: Variable(private(instance), type, line)} if instance else struct.fields
        for key, variable in variables.items():
            variable.name, variable.storage, variable.block = private(key), qualifiers.storage, private(name)
            variable.qualifiers += qualifiers.others
            self.scopes.declare(key, variable)
        if qualifiers.storage in ("in", "out"):
            unit.items += [struct, *variables.values()] if instance else variables.values()
        else:
            if qualifiers.storage == "uniform":
                qualifiers.layout = self.without_binding(private(name), qualifiers.layout)
            head = " ".join([layout_text(qualifiers.layout), *qualifiers.others, qualifiers.storage, private(name)])
            tail = (instance and private(instance)) + type.brackets
            unit.items.append(Verbatim(name, f"{mark(line)}{head} {struct.body(unit.es, qualified=True)} {tail};"))
