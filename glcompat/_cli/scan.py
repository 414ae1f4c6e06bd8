"""`glcompat scan`: the GL, GLU and GLUT calls that a code base makes, and the unsupported ones. Nothing is run."""

from __future__ import annotations

import argparse
import functools
import io
import json
import os
import pkgutil
import re
import sys
import textwrap
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field

from glcompat._bindings.c import survey
from glcompat._bindings.pyopengl import catalogue, platforms
from glcompat._cli.references import references
from glcompat._errors import UsageError
from glcompat._patching.elf import Library

_SUFFIXES = (".py", ".pyw")
_COMPILED = re.compile(r"\.(so(\.\d+)*|pyd|dll|dylib)$")
_NOT_SOURCE = ("__pycache__", "node_modules", "site-packages")


@dataclass
class Place:
    file: str
    line: int | None

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


@dataclass
class Call:
    name: str
    status: str
    reason: str
    supported: bool
    places: list[Place] = field(default_factory=list)


@dataclass
class Unread(Place):
    reason: str


@dataclass
class Compiled:
    file: str
    functions: list[str]
    """The GL, GLU and GLUT functions that it imports."""
    note: str


@dataclass
class Report:
    files: int = 0
    calls: list[Call] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    compiled: list[Compiled] = field(default_factory=list)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exit status: 1 if a call is unsupported, else 2 if a file could not be read, else 0."
    parser.add_argument("paths", nargs="+", metavar="PATH", help="Python files, compiled modules, or folders to search")
    parser.add_argument("--api", choices=("core", "es"), default="core", help="what to judge by (default: core)")
    parser.add_argument("--json", action="store_true", help="print every call and place as JSON")


def main(arguments: argparse.Namespace) -> int:
    platforms.choose()
    for path in arguments.paths:
        if not os.path.exists(path):
            raise UsageError(f"there is no file or folder {path!r}")
    report = scan(arguments.paths, arguments.api)
    if not (report.files or report.unread or report.compiled):
        raise UsageError(f"there are no Python files in {', '.join(arguments.paths)}")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # file names need not suit the terminal's encoding
    print(json.dumps(asdict(report), indent=2) if arguments.json else "\n".join(_describe(report)))
    if not all(call.supported for call in report.calls):
        return 1
    return 2 if report.unread else 0


def scan(paths: list[str], api: str) -> Report:
    report = Report()
    calls: dict[str, Call] = {}
    files = {os.path.realpath(file): file for path in paths for file in _files(path, report)}
    for file in files.values():
        try:
            if _COMPILED.search(file):
                report.compiled += filter(None, [_compiled(file)])
                continue
            with open(file, "rb") as source:
                found = references(source.read(), file)
        except (OSError, SyntaxError, ValueError, RecursionError, MemoryError) as error:
            report.unread.append(_unread(file, error))
            continue
        report.files += 1
        for line, name, certain in found:
            if call := calls.get(name) or _judge(name, certain, api):
                calls.setdefault(name, call).places.append(Place(file, line))
    report.calls = [calls[name] for name in sorted(calls)]
    return report


def _files(path: str, report: Report) -> Iterator[str]:
    """A file whatever its name, or a folder's sources outside hidden folders and virtual environments."""
    if not os.path.isdir(path):
        yield path
        return
    for folder, folders, names in os.walk(path, onerror=lambda e: report.unread.append(_unread(e.filename, e))):
        folders[:] = sorted(name for name in folders if _holds_source(folder, name))
        wanted = (name for name in sorted(names) if name.lower().endswith(_SUFFIXES) or _COMPILED.search(name))
        yield from (os.path.join(folder, name) for name in wanted)


def _compiled(file: str) -> Compiled | None:
    """None if it has nothing to do with GL."""
    try:
        with Library(file) as library:
            use = survey.use_of(library)
    except ValueError:  # another platform's
        note = "it names fixed function, which glcompat can redirect only in a Linux library"
        return Compiled(file, [], note) if survey.names_fixed_function(file) else None
    names = [name.removeprefix(survey.EPOXY) for name in use.imports]
    functions = sorted(name for name in names if re.match(r"gl(ut?)?(?!X)[A-Z]", name))
    if not (functions or use.looks_up):
        return None
    if survey.is_left_alone(os.path.abspath(file)):
        note = "it belongs to a driver or toolkit, and is left alone"
    elif use.fixed_function:
        note = f"it imports fixed function ({len(use.fixed_function)} of {len(functions)} calls), and is redirected"
    elif not use.looks_up:
        note = "it imports no fixed function, and is left alone"
    elif use.imports.keys().isdisjoint(survey.LOOK_UPS):
        note = "it looks fixed function up for itself, and cannot be redirected"
    else:
        note = "it looks fixed function up while running, and is redirected if glcompat is installed first"
    return Compiled(file, functions, note)


def _holds_source(parent: str, name: str) -> bool:
    return not (name.startswith(".") or name in _NOT_SOURCE or os.path.exists(os.path.join(parent, name, "pyvenv.cfg")))


def _unread(file: str, error: Exception) -> Unread:
    if isinstance(error, SyntaxError):
        return Unread(file, error.lineno or None, error.msg)
    return Unread(file, None, getattr(error, "strerror", None) or str(error) or "it is nested too deeply")


def _judge(name: str, certain: bool, api: str) -> Call | None:
    """None for a name that only looks like a GL function's."""
    kind, reason, reason_on_es = catalogue.status(name)
    if kind == catalogue.UNKNOWN and name.endswith(_vendors()):
        if name.startswith("glInit"):  # PyOpenGL's own check for an extension, which sees glcompat's list
            return Call(name, catalogue.EMULATED, "", True)
        return Call(name, "extension", "it is passed through, and works only if the driver's context offers it", True)
    if kind == catalogue.UNKNOWN:
        return Call(name, kind, "the installed PyOpenGL has no such function", False) if certain else None
    if reason_on_es:
        return Call(name, "refused on ES", reason_on_es, api != "es")
    return Call(name, kind, reason, kind != catalogue.REFUSED)


@functools.cache
def _vendors() -> tuple[str, ...]:
    """The suffixes of extension functions: ARB, EXT, NV and so on."""
    from OpenGL import GL

    return tuple(module.name for module in pkgutil.iter_modules(GL.__path__) if module.ispkg)


def _describe(report: Report) -> Iterator[str]:
    for status in sorted({call.status for call in report.calls}):
        counts = [f"{call.name}({len(call.places)})" for call in report.calls if call.status == status]
        yield f"{status[0].upper()}{status[1:]}:"
        yield textwrap.fill(" ".join(counts), 100, initial_indent="  ", subsequent_indent="  ") + "\n"
    notes = [(place, call) for call in report.calls if call.reason for place in call.places]
    for place, call in sorted(notes, key=lambda note: (note[0].file, note[0].line)):
        yield f"{place}: {'note' if call.supported else 'unsupported'}: {call.name} ({call.status}): {call.reason}"
    for compiled in report.compiled:
        yield f"{compiled.file}: compiled: {compiled.note}"
    for unread in report.unread:
        yield f"{unread}: not scanned: {unread.reason}"
    unsupported = sum(not call.supported for call in report.calls)
    yield (
        f"Files: {report.files} scanned, {len(report.unread)} not. "
        f"Functions: {len(report.calls)} used, {unsupported} unsupported."
    )
