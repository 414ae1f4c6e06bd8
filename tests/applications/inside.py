"""Start an application from its driver, in the same way natively and under `glcompat run`.

inside.py DRIVER.py FOLDER written|control|profiled
"""

import cProfile
import ctypes
import faulthandler
import os
import runpy
import signal
import sys
from functools import partial, reduce
from pathlib import Path
from time import process_time  # bound before the clock is fixed

from glcompat._hosts import clock
from glcompat._patching.imports import when_imported


def report_contexts(module):
    """Print what the driver calls each context that glcompat draws in."""
    adopt = module.Context.__init__

    def adopt_and_report(*arguments):
        adopt(*arguments)
        library = "libOSMesa.so.8" if os.environ.get("PYOPENGL_PLATFORM") == "osmesa" else "libGL.so.1"
        ask = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint)(("glGetString", ctypes.CDLL(library)))
        print("\ncontext:", ask(0x1F02).decode())

    module.Context.__init__ = adopt_and_report


def hold_each_frame(path, module):
    """Make a program that draws without pause wait after each frame for SIGUSR1, so that input meets the same one."""
    *classes, name = path.split(".")
    owner = reduce(getattr, classes, module)
    swap = getattr(owner, name)

    def swap_and_wait(*arguments):
        result = swap(*arguments)
        clock.frame_ended()
        print("\nframe ended")
        signal.sigwait([signal.SIGUSR1])
        return result

    setattr(owner, name, swap_and_wait)


def keep_single_sampled():
    when_imported("Py*.QtGui", lambda gui: setattr(gui.QSurfaceFormat, "setSamples", lambda *arguments: None))
    when_imported("PyQt5.QtOpenGL", lambda gl: setattr(gl.QGLFormat, "setSampleBuffers", lambda *arguments: None))
    when_imported("OpenGL.GLUT", lambda glut: setattr(glut, "GLUT_MULTISAMPLE", 0))
    when_imported("glfw", lambda glfw: setattr(glfw, "SAMPLES", glfw.REFRESH_RATE))  # a hint that has no effect here
    when_imported("wx.glcanvas", lambda wx: setattr(wx, "WX_GL_SAMPLES", wx.WX_GL_MIN_RED))  # which any window meets
    when_imported("pyglet.gl", lambda gl: setattr(gl, "glTexImage2DMultisample", None))


def profile_between_signals():
    """From one SIGUSR2 to the next."""
    profile = cProfile.Profile(process_time)

    def begin(*arguments):
        signal.signal(signal.SIGUSR2, lambda *arguments: profile.print_stats("cumulative"))
        profile.enable()

    signal.signal(signal.SIGUSR2, begin)


def main(path, folder, form):
    faulthandler.enable()
    sys.path[0] = str(Path(__file__).parents[1])
    from corpus.pacer import fix_random_numbers, keep_off

    sys.argv[:] = [Path(path).stem]
    driver = runpy.run_path(path)
    fix_random_numbers()
    when_imported("glcompat._context.context", report_contexts)
    if form == "profiled":
        profile_between_signals()
    if form == "control" and "CONTROL" in driver:
        for binding in ("OpenGL.GL", "pyglet.gl"):
            when_imported(binding, partial(keep_off, driver["CONTROL"]))
        if "GL_MULTISAMPLE" in driver["CONTROL"]:
            keep_single_sampled()
    if "FRAME_ENDS_WITH" in driver:
        ending = driver["FRAME_ENDS_WITH"]
        module, _, name = ending.rpartition(":" if ":" in ending else ".")
        clock.install()
        when_imported(module, partial(hold_each_frame, name))
    start = driver.get("start_control", driver["start"]) if form == "control" else driver["start"]
    if command := start(Path(folder)):
        sys.argv[:], sys.path[0] = map(str, command), os.path.dirname(command[0])
        runpy.run_path(sys.argv[0], run_name="__main__")


if __name__ == "__main__":
    main(*sys.argv[1:])
