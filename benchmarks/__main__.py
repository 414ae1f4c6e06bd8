"""Print the tables of docs/performance.md. The exit status is 1 if any picture disagrees with the native one."""

from __future__ import annotations

import argparse
import ctypes
import fnmatch
import os
import re
import sys
from pathlib import Path

import OpenGL
from OpenGL import GL, acceleratesupport, platform

from benchmarks import applications, commands, frames, from_c, growth
from benchmarks.commands import declared, recipes
from benchmarks.scenes import SCENES
from benchmarks.workloads import WORKLOADS
from glcompat._driver.egl import EglContext

_NEED_FREEGLUT = {"text", "spheres", "labels", "shapes"}
_NAMES = f"""names, which may be globs:
  workloads     or any of: {", ".join(WORKLOADS)}
  applications  or any of: {", ".join(SCENES)}
  commands      or any such as glBlendFunc, 'glUniform*', glEnable:GL_FOG
  push-attrib
  from-c
  growth
"""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "python -m benchmarks", description=__doc__, epilog=_NAMES, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="default: all")
    parser.add_argument("--api", choices=("core", "es"), default="core", help="the context that glcompat draws on")
    parser.add_argument("--frames", type=int, help="frames timed for each side (default: 30, and 5 for a command)")
    parser.add_argument("--all-rows", action="store_true", help="print every command, not only the slowest")
    parser.add_argument("--pictures", type=Path, metavar="FOLDER", help="save the applications' last frames there")
    return parser


def _print_machine() -> None:
    context = EglContext(1, 1, "compat")
    context.make_current()
    accelerate = "with" if acceleratesupport.ACCELERATE_AVAILABLE else "without"
    print(f"PyOpenGL {OpenGL.__version__} {accelerate} accelerate, Python {sys.version.split()[0]},")
    print(
        f"{os.cpu_count()} cores, {GL.glGetString(GL.GL_RENDERER).decode()}, {GL.glGetString(GL.GL_VERSION).decode()}"
    )
    context.destroy()


def main() -> int:
    parser = _parser()
    arguments = parser.parse_args()
    about_commands = not arguments.names or any(re.match(r"commands|gl[A-Z]|.*[*?[]", it) for it in arguments.names)
    cases = recipes.cases() if about_commands else {}
    groups = {"workloads": WORKLOADS, "applications": SCENES, "commands": cases}
    known = [*WORKLOADS, *SCENES, *cases, "push-attrib", "from-c", "growth"]
    chosen: set[str] = set()
    for pattern in arguments.names or ["*"]:
        found = groups.get(pattern) or fnmatch.filter(known, "glEnable:*" if pattern == "glEnable" else pattern)
        if not found:
            reason = declared.reason_left_out(pattern)
            parser.error(f"{pattern} is not measured: it {reason}" if reason else f"no such benchmark: {pattern}")
        chosen.update(found)
    if _NEED_FREEGLUT & chosen:
        if "DISPLAY" not in os.environ:
            parser.error("freeglut draws only with a display: run this under xvfb-run")
        platform.PLATFORM.GLUT.glutInit(ctypes.byref(ctypes.c_int(1)), (ctypes.c_char_p * 1)(b"benchmarks"))
    if arguments.pictures:
        arguments.pictures.mkdir(parents=True, exist_ok=True)

    _print_machine()
    api, count, agreed = arguments.api, arguments.frames, True
    if names := [name for name in WORKLOADS if name in chosen]:
        print()
        agreed &= frames.report(names, count or 30, api)
    if names := [name for name in SCENES if name in chosen]:
        print()
        agreed &= applications.report(names, count or 30, api, arguments.pictures)
    if calls := [(title, case) for title, case in cases.items() if title in chosen]:
        print()
        agreed &= commands.report(calls, count or 5, api, arguments.all_rows)
    if "push-attrib" in chosen:
        print()
        commands.report_attribute_stack(count or 30, api)
    if "from-c" in chosen:
        print()
        agreed &= from_c.report(count or 30, api)
    if "growth" in chosen:
        print()
        growth.report()
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
