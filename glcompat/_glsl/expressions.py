"""Parses expressions, working out their types so that implicit conversions can be written out."""

from __future__ import annotations

import re
from dataclasses import replace

from . import builtins
from .datatypes import (
    BOOL,
    FLOAT,
    INT,
    SPELLINGS,
    UINT,
    UNKNOWN,
    Type,
    Value,
    arithmetic_type,
    balanced,
    is_builtin_type,
    shaped,
)
from .functions import BUILT_IN_FUNCTIONS, call_builtin
from .names import private, private_member
from .operators import PRECEDENCE, UNARY, fold
from .sampling import SAMPLING_FUNCTIONS, call_sampler, passed
from .tokens import MAX_ARRAY_LENGTH, MAX_OPERATORS, MAX_SOURCE_LENGTH, Cursor, ShaderError, integer
from .unit import Function, Scopes, Struct, Unit, Variable, builtin_struct, mark

_ASSIGNMENTS = {"=", "+=", "-=", "*=", "/=", "%=", "<<=", ">>=", "&=", "|=", "^="}
_TESTS = {"||", "^^", "&&", "==", "!=", "<", ">", "<=", ">="}
_FLOAT = re.compile(r"(\d+(?:\.\d*)?|\.\d+)([eE][-+]?\d+)?([fF]|lf|LF)?")
_KEYWORDS = {"if", "else", "for", "while", "do", "return", "break", "continue", "discard", "struct", "const", "uniform"}


class ExpressionParser:
    def __init__(self, cursor: Cursor, unit: Unit) -> None:
        self.cursor = cursor
        self.unit = unit
        self.scopes = Scopes()
        self.operators = 0  # in the current statement: drivers recurse on each
        self.growth = 0

    def type_named(self, name: str) -> Type | None:
        found = self.scopes.find(name)
        if found is not None or name in self.scopes.functions:
            return Type(found.name) if isinstance(found, Struct) else None
        if name in builtins.STRUCTS or name == "gl_PerVertex":
            self.unit.structs.setdefault(private(name), builtin_struct(name))
            return Type(private(name))
        return Type(SPELLINGS.get(name, name)) if is_builtin_type(name) else None

    def array_of(self, type: Type) -> Type:
        """The type, with the brackets that follow if any do."""
        if not self.cursor.accept("["):
            return type
        if type.size is not None:
            raise self.cursor.error("arrays of arrays are not supported")
        if self.cursor.accept("]"):
            return Type(type.name, "")
        size = self.conditional()
        if size.number is not None and not 0 < size.number <= MAX_ARRAY_LENGTH:
            raise self.cursor.error(f"an array's size must be from 1 to {MAX_ARRAY_LENGTH}")
        self.cursor.expect("]")
        return Type(type.name, size.text if size.number is None else str(size.number))

    def builtin(self, name: str) -> Variable | None:
        """The built-in variable of that name in this stage, noted as mentioned."""
        if name in self.unit.builtins:
            return self.unit.builtins[name]
        stage = self.unit.stage
        for storage, table in [
            ("uniform", builtins.UNIFORMS),
            ("in", builtins.ATTRIBUTES if stage == "vertex" else {}),
            ("in", builtins.FRAGMENT_VARYINGS if stage == "fragment" else {}),
            ("in", builtins.SPECIAL_INPUTS[stage]),
            ("out", builtins.VERTEX_VARYINGS if stage != "fragment" else {}),
            ("out", builtins.SPECIAL_OUTPUTS[stage]),
            ("", builtins.KEPT),
            ("", builtins.OF_PRIMITIVES.get(stage, {})),
        ]:
            if name in table:
                type = Type((self.type_named(table[name].name) or UNKNOWN).name, table[name].size)
                variable = Variable(private(name) if storage else name, type, storage=storage)
                return self.unit.builtins.setdefault(name, variable)
        return None

    def expression(self) -> Value:
        value = self.assignment()
        while self.cursor.accept(","):
            last = self.assignment()
            value = Value(f"{value.text}, {last.text}", last.type)
        return value

    def assignment(self) -> Value:
        target = self.conditional()
        if self.cursor.token.text not in _ASSIGNMENTS:
            return target
        self._check_writable(target)
        symbol = self.cursor.take().text
        with self.cursor.nested():
            return Value(f"{target.text} {symbol} {self.assignment().converted(target.type).text}", target.type)

    def conditional(self) -> Value:
        test = self._binary(1)
        if not self.cursor.accept("?"):
            return test
        with self.cursor.nested():
            yes = self.expression()
            self.cursor.expect(":")
            yes, no = balanced(yes, self.assignment())
        number = None if test.number is None else yes.number if test.number else no.number
        return Value(f"{test.text} ? {yes.text} : {no.text}", yes.type, _constant(test, yes, no), number)

    def _check_writable(self, target: Value) -> None:
        if target.read_only:
            raise self.cursor.error(f"assignment to read-only variable '{target.variable}'")

    def _count_operator(self) -> None:
        self.operators += 1
        if self.operators > MAX_OPERATORS:
            raise self.cursor.error(f"a statement has more than {MAX_OPERATORS} operators")

    def _binary(self, level: int) -> Value:
        left = self._unary()
        while PRECEDENCE.get(self.cursor.token.text, 0) >= level:
            symbol = self.cursor.take().text
            self._count_operator()
            left, right = balanced(left, self._binary(PRECEDENCE[symbol] + 1))
            type = BOOL if symbol in _TESTS else arithmetic_type(symbol, left.type, right.type)
            number = fold(symbol, left.number, right.number)
            left = Value(f"{left.text} {symbol} {right.text}", type, _constant(left, right), number)
        return left

    def _unary(self) -> Value:
        symbol = self.cursor.token.text
        if symbol not in UNARY and symbol not in ("++", "--"):
            return self._postfix(self._primary())
        self.cursor.take()
        with self.cursor.nested():
            operand = self._unary()
        if symbol not in UNARY:
            self._check_writable(operand)
        number = int(UNARY[symbol](operand.number)) if symbol in UNARY and operand.number is not None else None
        return Value(f"{symbol} {operand.text}", operand.type, operand.constant, number)

    def _postfix(self, value: Value) -> Value:
        while self.cursor.token.text in ("[", ".", "++", "--"):
            symbol = self.cursor.take().text
            self._count_operator()
            if symbol == "[":
                value = self._element(value)
            elif symbol == ".":
                value = self._member(value)
            else:
                self._check_writable(value)
                value = Value(value.text + symbol, value.type)
        return value

    def _element(self, array: Value) -> Value:
        with self.cursor.nested():
            index = self.expression()
        self.cursor.expect("]")
        variable = self.scopes.find(array.variable) or self.unit.builtins.get(array.variable)
        if isinstance(variable, Variable) and variable.type.size is not None and variable.type == array.type:
            variable.indexed_freely |= index.number is None
            variable.reach = min(max(variable.reach, (index.number or 0) + 1), MAX_ARRAY_LENGTH)
        chosen = "sampler" in array.type.name and not index.constant and self.unit.version < 400
        return replace(
            array,
            text=f"{array.text}[{index.text}]",
            type=array.type.element,
            constant=_constant(array, index),
            number=None,
            choice=(array, index) if chosen and (array.type.length or 0) <= 32 else None,
        )

    def _member(self, owner: Value) -> Value:
        name = self.cursor.name()
        if name == "length" and self.cursor.accept("("):
            self.cursor.expect(")")
            if owner.type.rows > 1:  # both target languages have it only for arrays
                count = owner.type.columns if owner.type.columns > 1 else owner.type.rows
                return Value(str(count), INT, True, count)
            return Value(f"{owner.text}.length()", INT, True, owner.type.length)
        if owner.type.name in self.unit.structs:
            member = self.unit.structs[owner.type.name].fields.get(name)
            return replace(owner, text=f"{owner.text}.{private_member(name)}", type=member.type if member else UNKNOWN)
        type, text = shaped(owner.type.scalar, len(name)), f"{owner.text}.{name}"
        if owner.type.rows == 1 and set(name) <= set("xrs"):
            text = f"{type}({owner.text})"
        return replace(owner, text=text, type=type, number=None)

    def _primary(self) -> Value:
        cursor, token = self.cursor, self.cursor.token
        if cursor.accept("("):
            with cursor.nested():
                inner = self.expression()
            cursor.expect(")")
            return replace(inner, text=f"({inner.text})")
        if token.kind == "number":
            return self._literal()
        if token.kind != "name" or token.text in _KEYWORDS:
            raise cursor.unexpected()
        cursor.take()
        type = self.type_named(token.text)
        if type is not None:
            value = self._construct(self.array_of(type))
        elif cursor.token.text == "(":
            value = self._call(token.text, self._arguments())
        else:
            value = self._variable(builtins.ALIASES.get(token.text, token.text))
        value.text = mark(token.line) + value.text
        return value

    def _literal(self) -> Value:
        token = self.cursor.take()
        number, real = integer(token), _FLOAT.fullmatch(token.text)
        if number is not None:
            return Value(token.text, UINT if token.text[-1] in "uU" else INT, True, number)
        if real is None or token.text.isdecimal():
            raise ShaderError(f"'{token.text[:80]}' is not a number", token.line)
        if real[3] in ("lf", "LF"):
            return Value(token.text, Type("double"), True)
        return Value(real[1] + ("" if "." in real[1] else ".0") + (real[2] or ""), FLOAT, True)

    def _variable(self, name: str) -> Value:
        if name in ("true", "false"):
            return Value(name, BOOL, True, int(name == "true"))
        found = self.scopes.find(name) or self.builtin(name)
        if isinstance(found, Variable):
            found.used = True
            read_only = found.storage in ("const", "uniform", "in")
            return Value(found.name, found.type, found.storage == "const", found.number, name, read_only)
        if name in builtins.CONSTANTS:
            return Value(str(builtins.CONSTANTS[name]), INT, True, builtins.CONSTANTS[name])
        # Later versions have built-ins of their own. The driver reports whatever else is undeclared.
        if name.startswith("gl_Max"):
            return Value(name, INT, True)
        return Value(name if name.startswith("gl_") else private(name))

    def _arguments(self) -> list[Value]:
        cursor, arguments = self.cursor, list[Value]()
        cursor.expect("(")
        if cursor.peek().text == ")":
            cursor.accept("void")
        with cursor.nested():
            while not cursor.accept(")"):
                if arguments:
                    cursor.expect(",")
                spent = self.operators
                arguments.append(self.assignment())
                self.operators = spent
        return arguments

    def _construct(self, type: Type) -> Value:
        return self.constructed(type, self._arguments())

    def constructed(self, type: Type, arguments: list[Value]) -> Value:
        if type.size is not None:
            type = Type(type.name, type.size or str(len(arguments)))
            arguments = [argument.converted(type.element) for argument in arguments]
        elif type.name in self.unit.structs:
            fields = self.unit.structs[type.name].fields.values()
            if len(fields) == len(arguments):
                arguments = [value.converted(field.type) for value, field in zip(arguments, fields, strict=True)]
        number = arguments[0].number if type in (INT, UINT) and arguments else None
        return Value(f"{type}({_listed(arguments)})", type, _constant(*arguments), number)

    def _call(self, name: str, arguments: list[Value]) -> Value:
        overloads = self.scopes.functions.get(name, [])
        function = _best_overload(overloads, arguments)
        if function is not None:
            pairs = zip(arguments, function.parameters, strict=True)
            arguments = [value if to.storage == "out" else value.converted(to.type) for value, to in pairs]
            return Value(f"{function.name}({', '.join(map(passed, arguments))})", function.result)
        if name == "ftransform" and not arguments and self.unit.stage == "vertex":
            for needed in ("gl_ModelViewProjectionMatrix", "gl_Vertex"):
                self._variable(needed)
            return Value("glc_fixed_position()", Type("vec4"))
        if name == "EmitVertex" and not arguments and self.unit.stage == "geometry":
            return Value("glc_emit_vertex()")
        if name in SAMPLING_FUNCTIONS and arguments:
            value = call_sampler(name, arguments, self.unit.es)
            # Some look-ups repeat their arguments, which compounds when they nest.
            self.growth += len(value.text) - len(_listed(arguments))
            if self.growth > MAX_SOURCE_LENGTH:
                raise self.cursor.error("the texture look-ups are too many or nested too deeply")
            return value
        if overloads and name not in BUILT_IN_FUNCTIONS:
            return Value(f"{overloads[0].name}({', '.join(map(passed, arguments))})")
        return call_builtin(name, arguments)


def _constant(*values: Value) -> bool:
    return all(value.constant for value in values)


def _listed(values: list[Value]) -> str:
    return ", ".join(value.text for value in values)


def _best_overload(overloads: list[Function], arguments: list[Value]) -> Function | None:
    """The overload that needs the fewest conversions."""
    best, fewest = None, len(arguments) + 1
    for function in overloads:
        if len(function.parameters) == len(arguments):
            pairs = [(value, to.type) for value, to in zip(arguments, function.parameters, strict=True)]
            differing = [(value, type) for value, type in pairs if value.type not in (type, UNKNOWN)]
            if len(differing) < fewest and all(value.floating().type == type for value, type in differing):
                best, fewest = function, len(differing)
    return best
