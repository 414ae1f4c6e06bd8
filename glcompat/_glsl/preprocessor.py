"""The preprocessor's directives. Every token keeps the line that the program would look for it on."""

from __future__ import annotations

from dataclasses import dataclass, field

from .macros import Macros
from .tokens import MAX_SOURCE_LENGTH, MAX_TOKENS, Cursor, ShaderError, Token, integer, logical_lines, tokenize

_DESKTOP_VERSIONS = (110, 120, 130, 140, 150, 330, 400, 410, 420, 430, 440, 450, 460)
_ES_VERSIONS = (100, 300, 310, 320)
# What these add is part of both target languages, or is translated. Any other extension is the driver's business.
_ABSORBED_EXTENSIONS = [
    "GL_ARB_draw_buffers",
    "GL_ARB_draw_instanced",
    "GL_ARB_explicit_attrib_location",
    "GL_ARB_separate_shader_objects",
    "GL_ARB_shader_texture_lod",
    "GL_ARB_texture_rectangle",
    "GL_ARB_uniform_buffer_object",
    "GL_EXT_draw_buffers",
    "GL_EXT_frag_depth",
    "GL_EXT_gpu_shader4",
    "GL_EXT_shader_texture_lod",
    "GL_EXT_texture_array",
    "GL_OES_standard_derivatives",
    "GL_OES_texture_3D",
]


@dataclass
class Preprocessed:
    tokens: list[Token] = field(default_factory=list)
    version: int = 110
    es: bool = False
    extensions: dict[str, str] = field(default_factory=dict)
    last_line: int = 1


@dataclass
class _Conditional:
    line: int
    active: bool
    settled: bool
    seen_else: bool = False


def check_length(source: str) -> None:
    if len(source) > MAX_SOURCE_LENGTH:
        raise ShaderError(f"the source has {len(source)} characters; glcompat's limit is {MAX_SOURCE_LENGTH}", 1)


def preprocess(source: str) -> Preprocessed:
    check_length(source)
    return _Preprocessor().run(source)


class _Preprocessor:
    def __init__(self) -> None:
        self.result = Preprocessed()
        self.macros = Macros()
        self.conditionals: list[_Conditional] = []
        self.unexpanded: list[Token] = []
        self.line_shift = 0
        for name, value in {"__VERSION__": 110, "__FILE__": 0, **dict.fromkeys(_ABSORBED_EXTENSIONS, 1)}.items():
            self.macros.predefine(name, value)

    @property
    def active(self) -> bool:
        return not self.conditionals or self.conditionals[-1].active

    def run(self, source: str) -> Preprocessed:
        for number, text in logical_lines(source):
            line = self.result.last_line = number + self.line_shift
            if text.lstrip().startswith("#"):
                self.expand_text()
                self.directive(tokenize(text, line)[1:], line)
            elif self.active:
                self.unexpanded += tokenize(text, line)
                if len(self.unexpanded) + len(self.result.tokens) > MAX_TOKENS:
                    raise ShaderError(f"the source has more than {MAX_TOKENS} tokens", line)
        if self.conditionals:
            raise ShaderError("#if without #endif", self.conditionals[-1].line)
        self.expand_text()
        return self.result

    def expand_text(self) -> None:
        self.result.tokens += self.macros.expand(self.unexpanded)
        self.unexpanded = []

    def directive(self, tokens: list[Token], line: int) -> None:
        name, rest = tokens[0].text if tokens else "pragma", tokens[1:]
        cursor = Cursor(rest, line)
        if name in ("if", "ifdef", "ifndef"):
            taken = self.active and self.condition(name, rest, line)
            self.conditionals.append(_Conditional(line, taken, settled=taken or not self.active))
        elif name in ("elif", "else", "endif"):
            self.branch(name, rest, line)
        elif not self.active or name == "pragma":
            return
        elif name == "define":
            self.macros.define(cursor)
        elif name == "undef":
            self.macros.table.pop(cursor.name(), None)
        elif name == "version":
            self.version(cursor)
        elif name == "extension":
            extension = cursor.name()
            cursor.expect(":")
            if extension not in ("all", *_ABSORBED_EXTENSIONS):
                self.result.extensions[extension] = cursor.name()
        elif name == "line":
            # Before GLSL 3.30 the number is that of the directive's own line.
            following = self.macros.evaluate(rest[:1], line) + (self.result.version < 330 and not self.result.es)
            self.line_shift += min(max(following, 0), 1 << 30) - line - 1
        elif name == "error":
            raise ShaderError("#error" + "".join(" " * token.spaced + token.text for token in rest), line)
        else:
            raise ShaderError(f"unknown directive #{name}", line)

    def condition(self, name: str, tokens: list[Token], line: int) -> bool:
        if name in ("if", "elif"):
            return bool(self.macros.evaluate(tokens, line))
        return (Cursor(tokens, line).name() in self.macros.table) == (name == "ifdef")

    def branch(self, name: str, tokens: list[Token], line: int) -> None:
        if not self.conditionals:
            raise ShaderError(f"#{name} without #if", line)
        if name == "endif":
            self.conditionals.pop()
            return
        current = self.conditionals[-1]
        if current.seen_else:
            raise ShaderError(f"#{name} after #else", line)
        current.seen_else = name == "else"
        current.active = not current.settled and (name == "else" or self.condition(name, tokens, line))
        current.settled |= current.active

    def version(self, cursor: Cursor) -> None:
        version, profile = integer(cursor.token), cursor.peek().text
        if self.result.tokens:
            raise cursor.error("#version must come first")
        if version is None or version not in (_ES_VERSIONS if profile == "es" else (100, *_DESKTOP_VERSIONS)):
            raise cursor.error(f"GLSL version {cursor.token.text} is not known")
        self.result.version, self.result.es = version, version in _ES_VERSIONS
        self.macros.predefine("__VERSION__", version)
        if self.result.es:
            self.macros.predefine("GL_ES", 1)
        elif version >= 150:
            self.macros.predefine("GL_compatibility_profile" if profile == "compatibility" else "GL_core_profile", 1)
        if self.result.es or version >= 130:
            self.macros.predefine("GL_FRAGMENT_PRECISION_HIGH", 1)
