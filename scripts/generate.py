"""Write the files that follow from the declarations: the supported-calls page and glcompat.GL's type stubs."""

from __future__ import annotations

import importlib
import inspect
import itertools
import keyword
import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from glcompat._api.kinds import BY_SUFFIX, DIMENSION, Array, Scalar
from glcompat._bindings.pyopengl import catalogue, namespace
from glcompat._bindings.pyopengl.emulated import EMULATED
from glcompat._bindings.pyopengl.entry_points import NATIVES, signature

ROOT = Path(__file__).resolve().parent.parent
VERSIONS = ("1_0", "1_1", "1_2", "1_3", "1_4", "1_5", "2_0", "2_1")

_INTRODUCTION = """\
# Supported calls

<!-- Written by scripts/generate.py from the declarations. -->

Every function of OpenGL up to 2.1, and of GLU and GLUT, is emulated, passed through or refused. A refused call raises
`glcompat.Unsupported`, which names it, and the function is false, so `if glHistogram:` skips it. `glcompat scan PATH`
lists the refused calls in a code base.

Functions from 3.0 on are passed through, after whatever is pending has been drawn, unless they are listed as emulated.
An ARB or EXT function that became a core one is treated as that one. `*` stands for a function's type variants.
[Extensions](platforms.md#extensions) says which are listed.
"""


def legacy_names() -> set[str]:
    modules = (importlib.import_module(f"OpenGL.raw.GL.VERSION.GL_{version}") for version in VERSIONS)
    return {name for module in modules for name in dir(module) if re.match("gl[A-Z]", name)}


def _stem(names: list[str]) -> str:
    return "".join(column[0] for column in itertools.takewhile(lambda it: len(set(it)) == 1, zip(*names, strict=False)))


def _families(names: Iterable[str]) -> str:
    members = defaultdict(list)
    for name in names:
        members[re.sub(r"(?<=[a-zD])I?(\d(x\d)?)?[NI]?(u?[bsi]|[fd])?v?$", "", name).rstrip("s")].append(name)
    words = (f"`{group[0]}`" if len(group) == 1 else f"`{_stem(group)}*`" for group in members.values())
    return textwrap.fill(", ".join(sorted(set(words), key=str.lower)), 120)


def supported_calls() -> str:
    own = {
        package: importlib.import_module(f"glcompat._bindings.pyopengl.{package}").REPLACEMENTS
        for package in ("glu", "glut", "gle")
    }
    names = sorted(legacy_names() | {name for name in EMULATED if not name.startswith("glInit")} | own["gle"].keys())
    statuses = {name: catalogue.status(name) for name in names}

    def having(**fields: str) -> str:
        return _families(n for n, status in statuses.items() if all(getattr(status, k) == v for k, v in fields.items()))

    parts = [_INTRODUCTION.strip(), "## Refused"]
    for reason in sorted({status.reason for status in statuses.values()} - {""}):
        parts.append(f"Because {reason}:\n{having(reason=reason)}")
    parts.append("## Refused on OpenGL ES only")
    for reason in sorted({status.reason_on_es for status in statuses.values()} - {""}):
        parts.append(f"Because {reason}:\n{having(reason_on_es=reason)}")
    parts += [
        "## Emulated",
        having(kind=catalogue.EMULATED),
        "## Passed through",
        having(kind=catalogue.PASSED_THROUGH),
    ]
    for library in ("glu", "glut"):
        ours = _families(name for name in own[library] if name.startswith(library))
        parts += [f"## {library.upper()}", f"These are glcompat's own; the rest are the library's.\n{ours}"]
    return "\n\n".join(parts) + "\n"


def _annotation(kind: object) -> str:
    return ("float" if kind.is_float else "int") if isinstance(kind, Scalar) and kind is not DIMENSION else "Any"


def _parameters(name: str) -> Iterator[str]:
    """From the declaration where that names them, and else from PyOpenGL's record of the C function."""
    function = EMULATED[name]
    name = function.__name__
    if command := getattr(function, "command", None):
        kinds, parameters = command.kinds, list(signature(command).parameters.values())
    else:
        per_vertex = re.fullmatch(r"gl(?:(?:Vertex|\w*Color|Normal|TexCoord)\d|Rect)(u?[bsi]|[fd])", name)
        parameters = list(inspect.signature(function).parameters.values())
        kinds = (BY_SUFFIX[per_vertex[1]],) * 4 if per_vertex else ()
    in_family = any(isinstance(kind, Array) and callable(kind.length) for kind in kinds)
    if in_family or any(it.kind is it.VAR_POSITIONAL for it in parameters):
        names = getattr(NATIVES.get(name), "argNames", None)
        if name.startswith("glGet") or names is None or not (kinds or command) or len(names) > len(kinds):
            yield "*args: Any"
            return
        parameters = [inspect.Parameter(it, inspect.Parameter.POSITIONAL_ONLY) for it in names]
    named = [it for it in parameters if it.kind is not it.VAR_KEYWORD and it.name != "_surplus"]
    for parameter, kind in zip(named, itertools.chain(kinds, itertools.repeat(None)), strict=False):
        label = parameter.name + "_" * keyword.iskeyword(parameter.name)
        yield f"{label}: {_annotation(kind)}{'' if parameter.default is parameter.empty else ' = ...'}"


def stubs() -> str:
    lines = ["# Written by scripts/generate.py from the declarations.", "from typing import Any", ""]
    lines += ["from OpenGL.GL import *", "", "def __getattr__(name: str) -> Any: ..."]
    names = sorted(EMULATED.keys() & namespace.FUNCTIONS.keys())
    return "\n".join(lines + [f"def {name}({', '.join(_parameters(name))}) -> Any: ..." for name in names]) + "\n"


if __name__ == "__main__":
    (ROOT / "docs/supported-calls.md").write_text(supported_calls(), encoding="utf-8")
    (ROOT / "glcompat/GL.pyi").write_text(stubs(), encoding="utf-8")
