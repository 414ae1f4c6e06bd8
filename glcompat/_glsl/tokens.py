"""Tokens, the limits on source, and the error that every part of the translator raises."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

MAX_SOURCE_LENGTH = 1 << 20
MAX_TOKENS = 400_000
MAX_NESTING = 64
MAX_OPERATORS = 2048
MAX_ARRAY_LENGTH = 65536


class ShaderError(Exception):
    """Source that cannot be compiled or linked. Line 0 means that no one line is at fault."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.message = message
        self.line = line


class Token(NamedTuple):
    kind: str  # "name", "number", "symbol" or "end"
    text: str
    line: int
    spaced: bool = False


_COMMENT = re.compile(r"//[^\n]*|/\*.*?(?:\*/|\Z)", re.S)
_TOKEN = re.compile(
    r"(?P<space>[ \t\f\v]+)|(?P<name>[A-Za-z_]\w*)|(?P<number>0[xX]\w*|\.?\d(?:[eE][-+]|[\w.])*)"
    r"|(?P<symbol><<=|>>=|\+\+|--|<<|>>|&&|\|\||\^\^|##|[-+*/%<>=!&|^]=|.)",
    re.A | re.S,
)
# Stands for a line break that ends no logical line, but still counts.
_HIDDEN_BREAK = "\r"


def without_comments(source: str) -> str:
    """The source with continued lines joined and comments blanked."""
    source = re.sub(r"\r\n?", "\n", source.removeprefix("\ufeff")).replace("\\\n", _HIDDEN_BREAK)
    return _COMMENT.sub(lambda m: " " + _HIDDEN_BREAK * (m[0].count("\n") + m[0].count(_HIDDEN_BREAK)), source)


def tokenize(text: str, line: int) -> list[Token]:
    tokens, spaced = [], False
    for match in _TOKEN.finditer(text):
        if match.lastgroup != "space":
            tokens.append(Token(str(match.lastgroup), match[0], line, spaced))
        spaced = match.lastgroup == "space"
    return tokens


def logical_lines(source: str) -> Iterator[tuple[int, str]]:
    """Each logical line, with the number of the line on which its text starts."""
    number = 1
    for text in without_comments(source).split("\n"):
        indent = text[: len(text) - len(text.lstrip())]
        yield number + indent.count(_HIDDEN_BREAK), text.replace(_HIDDEN_BREAK, "")
        number += 1 + text.count(_HIDDEN_BREAK)


def integer(token: Token) -> int | None:
    """The value of an integer literal; None for any other token."""
    match = re.fullmatch(r"(?:0[xX]([0-9a-fA-F]{1,16})|(0[0-7]{0,22})|([1-9]\d{0,19}))[uU]?", token.text)
    if match is None:
        return None
    return int(match[1], 16) if match[1] else int(match[2], 8) if match[2] else int(match[3])


class Cursor:
    """A position in a list of tokens."""

    def __init__(self, tokens: list[Token], last_line: int) -> None:
        self._tokens = [*tokens, Token("end", "end of input", last_line)]
        self._position = 0
        self._depth = 0
        self.token = self._tokens[0]

    def peek(self, ahead: int = 1) -> Token:
        return self._tokens[min(self._position + ahead, len(self._tokens) - 1)]

    def take(self) -> Token:
        token = self.token
        if token.kind == "end":
            raise self.unexpected()
        self._position += 1
        self.token = self._tokens[self._position]
        return token

    def accept(self, text: str) -> bool:
        found = self.token.text == text
        if found:
            self.take()
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.unexpected(f"'{text}'")

    def name(self) -> str:
        if self.token.kind != "name":
            raise self.unexpected("a name")
        return self.take().text

    def error(self, message: str) -> ShaderError:
        return ShaderError(message, self.token.line)

    def unexpected(self, wanted: str = "") -> ShaderError:
        found = self.token.text if self.token.kind == "end" else ascii(self.token.text[:80])
        return self.error(f"syntax error, unexpected {found}" + (f", expecting {wanted}" if wanted else ""))

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Bounds recursion, ours and the driver's."""
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self.error(f"nested more than {MAX_NESTING} deep")
        yield
        self._depth -= 1
