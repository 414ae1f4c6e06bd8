"""Macro definition and expansion, and the arithmetic of `#if`."""

from __future__ import annotations

from typing import NamedTuple

from .operators import PRECEDENCE, UNARY, fold
from .tokens import MAX_NESTING, MAX_TOKENS, Cursor, ShaderError, Token, integer, tokenize


class Macro(NamedTuple):
    parameters: list[str] | None
    body: list[Token]


class Macros:
    def __init__(self) -> None:
        self.table: dict[str, Macro] = {}
        self._budget = MAX_TOKENS

    def predefine(self, name: str, value: int) -> None:
        self.table[name] = Macro(None, tokenize(str(value), 0))

    def define(self, cursor: Cursor) -> None:
        name, parameters, body = cursor.name(), None, []
        if not cursor.token.spaced and cursor.accept("("):
            parameters = list[str]()
            while not cursor.accept(")"):
                if parameters:
                    cursor.expect(",")
                parameters.append(cursor.name())
        while cursor.token.kind != "end":
            body.append(cursor.take())
        self.table[name] = Macro(parameters, body)

    def expand(self, tokens: list[Token], hidden: frozenset[str] = frozenset(), depth: int = 0) -> list[Token]:
        """`hidden` names the macros being expanded, which stand for themselves."""
        result: list[Token] = []
        pending = [(token, hidden) for token in reversed(tokens)]
        while pending:
            token, hidden = pending.pop()
            macro = self.table.get(token.text)
            if token.text == "__LINE__":
                result.append(Token("number", str(token.line), token.line))
            elif macro is None or token.text in hidden:
                result.append(token)
            elif macro.parameters is None or (pending and pending[-1][0].text == "("):
                if depth + len(hidden) > MAX_NESTING:
                    raise ShaderError(f"macros nested more than {MAX_NESTING} deep", token.line)
                arguments = {} if macro.parameters is None else self._arguments(token, macro.parameters, pending)
                inner = hidden | {token.text}
                body = self._substitute(macro.body, arguments, token.line, hidden, depth)
                pending += [(part, inner) for part in reversed(body)]
            else:
                result.append(token)
        return result

    def _spend(self, count: int, line: int) -> None:
        self._budget -= count
        if self._budget < 0:
            raise ShaderError(f"macros expand to more than {MAX_TOKENS} tokens", line)

    def _arguments(
        self, call: Token, parameters: list[str], pending: list[tuple[Token, frozenset[str]]]
    ) -> dict[str, list[Token]]:
        pending.pop()
        arguments: list[list[Token]] = [[]]
        depth = 0
        while pending:
            token = pending.pop()[0]
            self._spend(1, call.line)
            depth += (token.text == "(") - (token.text == ")")
            if depth < 0:
                if len(arguments) != len(parameters) and (parameters or arguments != [[]]):
                    raise ShaderError(f"macro {call.text} takes {len(parameters)} arguments", call.line)
                return dict(zip(parameters, arguments, strict=False))
            if token.text == "," and depth == 0:
                arguments.append([])
            else:
                arguments[-1].append(token)
        raise ShaderError(f"the call of macro {call.text} is not closed", call.line)

    def _substitute(
        self, body: list[Token], arguments: dict[str, list[Token]], line: int, hidden: frozenset[str], depth: int
    ) -> list[Token]:
        result: list[Token] = []
        for index, token in enumerate(body):
            if token.text == "##":
                continue
            joins_left = index > 0 and body[index - 1].text == "##"
            joins_right = index + 1 < len(body) and body[index + 1].text == "##"
            parts = arguments.get(token.text, [token._replace(line=line)])
            if token.text in arguments and not (joins_left or joins_right):
                parts = self.expand(parts, hidden, depth + 1)
            if joins_left and result and parts:
                joined = result.pop().text + parts[0].text
                self._spend(len(joined), line)
                parts = tokenize(joined, line) + parts[1:]
            self._spend(1 + len(parts), line)
            result += parts
        return result

    def evaluate(self, tokens: list[Token], line: int) -> int:
        """The value of the expression after `#if`."""
        cursor, resolved = Cursor(tokens, line), []
        while cursor.token.kind != "end":
            if cursor.accept("defined"):
                bracketed = cursor.accept("(")
                resolved.append(Token("number", str(int(cursor.name() in self.table)), line))
                if bracketed:
                    cursor.expect(")")
            else:
                resolved.append(cursor.take())
        cursor = Cursor(self.expand(resolved), line)
        value = _binary(cursor, 1)
        if cursor.token.kind != "end":
            raise cursor.unexpected()
        if value is None:
            raise ShaderError("division by zero in a preprocessor expression", line)
        return value


def _binary(cursor: Cursor, level: int) -> int | None:
    left = _operand(cursor)
    while PRECEDENCE.get(cursor.token.text, 0) >= level:
        symbol = cursor.take().text
        with cursor.nested():
            right = _binary(cursor, PRECEDENCE[symbol] + 1)
        settled = (symbol == "&&" and left == 0) or (symbol == "||" and left)
        left = fold(symbol, left, 0 if settled else right)
    return left


def _operand(cursor: Cursor) -> int | None:
    with cursor.nested():
        if cursor.accept("("):
            value = _binary(cursor, 1)
            cursor.expect(")")
            return value
        if cursor.token.text in UNARY:
            apply, value = UNARY[cursor.take().text], _operand(cursor)
            return None if value is None else int(apply(value))
    value = 0 if cursor.token.kind == "name" else integer(cursor.token)
    if value is None:
        raise cursor.unexpected("an integer")
    cursor.take()
    return value
