"""Parses statements, functions and whole shaders."""

from __future__ import annotations

from .builtins import CORNERS
from .datatypes import UNKNOWN, Type
from .declarations import DeclarationParser, Qualifiers
from .names import private
from .preprocessor import preprocess
from .sampling import is_sampler, number_of, optional
from .tokens import Cursor, ShaderError
from .unit import Function, Unit, Variable, Verbatim, layout_text, mark, spell

_MAX_ELSE_IF = 1024
_MAX_OVERLOADS = 128


def translate(source: str, stage: str, es: bool) -> Unit:
    """One shader object's source, for ES or core. Raises ShaderError; type errors are left to the driver."""
    try:
        text = preprocess(source)
        unit = Unit(stage, es, text.version, text.extensions)
        if es:
            unit.extensions.pop("GL_ARB_shading_language_420pack", None)  # all of it is translated
        if stage == "geometry" and es:
            unit.extensions.pop("GL_ARB_gpu_shader5", None)  # for invocations, which ES's geometry shaders have
        _Parser(Cursor(text.tokens, text.last_line), unit).parse()
    except RecursionError:
        raise ShaderError("the source is nested too deeply", 1) from None
    return unit


class _Parser(DeclarationParser):
    result = UNKNOWN  # of the function being parsed

    def parse(self) -> None:
        while self.cursor.token.kind != "end":
            self.operators = 0
            if not self.cursor.accept(";") and not self._skip_precision():
                self._external()

    def _skip_precision(self) -> bool:
        found = self.cursor.token.text == "precision" and self.cursor.peek().text in ("highp", "mediump", "lowp")
        if found:
            for _ in range(3):
                self.cursor.name()
            self.cursor.expect(";")
        return found

    def _external(self) -> None:
        cursor, qualifiers = self.cursor, self.qualifiers()
        if cursor.accept(";"):
            default = f"{layout_text(qualifiers.layout)} {qualifiers.storage};"
            self.unit.items.append(Verbatim(default, default))
            for name in qualifiers.layout if qualifiers.storage == "in" else ():
                self.unit.corners = CORNERS.get(name, self.unit.corners)
        elif qualifiers.storage and cursor.token.text != "struct" and cursor.peek().text == "{":
            self.interface_block(qualifiers)
        elif "invariant" in qualifiers.others and cursor.peek().text in (",", ";"):
            # Every variant of a program computes its outputs by the same text, so there is nothing to add.
            while cursor.name() and cursor.accept(","):
                pass
            cursor.expect(";")
        else:
            type = self.type_specifier([])
            if cursor.peek().text == "(":
                self._function(type)
            elif not cursor.accept(";"):
                self._globals(qualifiers, type)

    def _globals(self, qualifiers: Qualifiers, type: Type) -> None:
        while True:
            builtin, earlier = self.cursor.token.text.startswith("gl_"), self.scopes.find(self.cursor.token.text)
            if earlier is not None and not (isinstance(earlier, Variable) and earlier.type.size == ""):
                raise self.cursor.error(f"'{self.cursor.token.text}' redeclared")
            variable = self.declarator(qualifiers, type)
            if is_sampler(type):
                variable.layout = self.without_binding(variable.name, variable.layout)
            if not builtin:
                self.unit.items.append(variable)
            if not self.cursor.accept(","):
                return self.cursor.expect(";")

    def _function(self, result: Type) -> None:
        cursor = self.cursor
        line, name = cursor.token.line, cursor.name()
        function = Function(f"glc_{self.unit.stage}_main" if name == "main" else private(name), result, [])
        with self.scopes.inner():
            parameters = self._parameters(function)
            function.head = f"{mark(line)}{result} {function.name}({', '.join(parameters)})"
            self.scopes.functions.setdefault(name, []).append(function)
            if len(self.scopes.functions[name]) > _MAX_OVERLOADS:
                raise cursor.error(f"'{name}' is declared more than {_MAX_OVERLOADS} times")
            if not cursor.accept(";"):
                self.result = result
                function.body = self._block()
        self.unit.items.append(function)

    def _parameters(self, function: Function) -> list[str]:
        cursor, texts = self.cursor, list[str]()
        cursor.expect("(")
        if cursor.peek().text == ")":
            cursor.accept("void")
        while not cursor.accept(")"):
            if texts:
                cursor.expect(",")
            direction, type = self.qualifiers().storage, self.type_specifier([])
            name = cursor.name() if cursor.token.kind == "name" else ""
            translated = private(name) if name else f"glc_Unnamed{len(texts)}"
            variable = Variable(translated, self.array_of(type), storage="out" * ("out" in direction))
            self.scopes.declare(name, variable)
            function.parameters.append(variable)
            texts.append(f"{direction} {spell(type, self.unit.es)} {variable.name}{variable.type.brackets}")
            if is_sampler(type):
                texts[-1] += optional(f", int {number_of(variable.name)}{variable.type.brackets}")
        return texts

    def _block(self) -> str:
        self.cursor.expect("{")
        statements = []
        while not self.cursor.accept("}"):
            statements.append(self._statement())
        return "{ " + " ".join(statements) + " }"

    def _scoped(self) -> str:
        """A statement with a scope of its own, in braces."""
        with self.scopes.inner(), self.cursor.nested():
            return self._block() if self.cursor.token.text == "{" else f"{{ {self._statement()} }}"

    def _statement(self) -> str:
        self.operators = 0
        return mark(self.cursor.token.line) + self._unmarked_statement()

    def _unmarked_statement(self) -> str:
        cursor, word = self.cursor, self.cursor.token.text
        if word == "{":
            return self._scoped()
        if word == "if":
            return self._conditional_chain()
        if word in ("for", "while"):
            with self.scopes.inner():
                return f"{self._loop_head()} {self._scoped()}"
        if cursor.accept("do"):
            body = self._scoped()
            cursor.expect("while")
            return self._ended(f"do {body} while {self._bracketed()}")
        if self.scopes.find(word) is None and word not in self.scopes.functions:
            if cursor.accept("switch"):
                return f"switch {self._bracketed()} {self._scoped()}"
            if word in ("case", "default"):
                label = cursor.take().text + (f" {self.conditional().text}" if word == "case" else "")
                cursor.expect(":")
                return label + (": break;" if cursor.token.text == "}" else ":")
        if word in ("break", "continue", "discard"):
            return self._ended(cursor.take().text)
        if cursor.accept("return"):
            bare = cursor.token.text == ";"
            return self._ended("return" if bare else f"return {self.expression().converted(self.result).text}")
        if self._skip_precision() or self._local_prototype():
            return ""
        return self._ended(self._simple())

    def _local_prototype(self) -> bool:
        """GLSL 1.10 lets a function be declared inside another."""
        type = self.type_named(self.cursor.token.text)
        if type is None or self.cursor.peek().kind != "name" or self.cursor.peek(2).text != "(":
            return False
        self.cursor.take()
        enclosing = self.result
        with self.cursor.nested():
            self._function(type)
        self.result = enclosing
        return True

    def _conditional_chain(self) -> str:
        """A loop, so that a long `else if` chain does not count as nesting."""
        parts = []
        while self.cursor.accept("if"):
            self.operators = 0
            parts.append(f"if {self._bracketed()} {self._scoped()}")
            if len(parts) > _MAX_ELSE_IF:
                raise self.cursor.error(f"more than {_MAX_ELSE_IF} branches in one chain")
            if not self.cursor.accept("else"):
                return " else ".join(parts)
        return " else ".join([*parts, self._scoped()])

    def _loop_head(self) -> str:
        keyword = self.cursor.take().text
        self.cursor.expect("(")
        head = self._simple()
        if keyword == "for":
            head = f"{self._ended(head)} {self._ended(self._simple())} "
            head += "" if self.cursor.token.text == ")" else self.expression().text
        self.cursor.expect(")")
        return f"{keyword} ({head})"

    def _simple(self) -> str:
        """A declaration, an expression or nothing."""
        cursor, word = self.cursor, self.cursor.token.text
        if word == ";":
            return ""
        declares = self.type_named(word) is not None and cursor.peek().text != "("
        if declares or word == "struct" or self.at_qualifier():
            return self.local_declaration()
        return self.expression().text

    def _bracketed(self) -> str:
        self.cursor.expect("(")
        text = self.expression().text
        self.cursor.expect(")")
        return f"({text})"

    def _ended(self, text: str) -> str:
        self.cursor.expect(";")
        return text + ";"
