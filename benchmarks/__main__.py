"""Print the tables of docs/performance.md. The exit status is 1 if any picture disagrees with the native one."""

from __future__ import annotations

import argparse
import ctypes
import os
import sys

import OpenGL
from OpenGL import GL, acceleratesupport, platform

from benchmarks import frames, growth
from benchmarks.workloads import WORKLOADS
from glcompat._driver.egl import EglContext


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(WORKLOADS)}, growth")
    parser.add_argument("--frames", type=int, default=30, help="frames timed for each side of a workload")
    arguments = parser.parse_args()
    names = arguments.names or [*WORKLOADS, "growth"]
    if unknown := set(names) - {*WORKLOADS, "growth"}:
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    if {"text", "spheres"} & set(names):
        if "DISPLAY" not in os.environ:
            parser.error("freeglut draws only with a display: run this under xvfb-run")
        platform.PLATFORM.GLUT.glutInit(ctypes.byref(ctypes.c_int(1)), (ctypes.c_char_p * 1)(b"benchmarks"))

    context = EglContext(1, 1, "compat")
    context.make_current()
    accelerate = "with" if acceleratesupport.ACCELERATE_AVAILABLE else "without"
    print(f"PyOpenGL {OpenGL.__version__} {accelerate} accelerate, Python {sys.version.split()[0]},")
    print(
        f"{os.cpu_count()} cores, {GL.glGetString(GL.GL_RENDERER).decode()}, {GL.glGetString(GL.GL_VERSION).decode()}\n"
    )
    context.destroy()

    chosen = [name for name in names if name != "growth"]
    agreed = frames.report(chosen, arguments.frames) if chosen else True
    if "growth" in names:
        print()
        growth.report()
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
