"""Compiled code that loads its own plug-ins, or leaves its contexts to another library, as engines and viewers do."""

import ctypes
import importlib.util
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import glcompat
from support.display import glcompat_run

SOURCES = Path(__file__).parent / "sources"
KINDS = {"core": "Core Profile", "es": "OpenGL ES"}
PRELUDE = """
import ctypes
version = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint)(("glGetString", ctypes.CDLL("libGL.so.1")))
"""


@pytest.fixture
def build(tmp_path):
    def build(source, output, *options):
        linked = ["-L.", "-Wl,-rpath,$ORIGIN", *options, "-l:libGL.so.1", "-l:libEGL.so.1"]
        subprocess.run(["cc", "-shared", "-fPIC", SOURCES / source, "-o", output, *linked], cwd=tmp_path, check=True)

    return build


@pytest.fixture
def run(tmp_path, display):
    def run(source, api=None):
        """With no `api`, natively."""
        (tmp_path / "program.py").write_text(PRELUDE + textwrap.dedent(source))
        command = glcompat_run("program.py", api=api) if api else [sys.executable, "program.py"]
        return display.run(command, cwd=tmp_path, EGL_PLATFORM="surfaceless", XDG_RUNTIME_DIR=str(tmp_path))

    return run


def test_a_plug_in_is_redirected_as_c_loads_it_and_so_is_the_glu_that_it_looks_up(build, run, tmp_path):
    (tmp_path / "plugins").mkdir()
    build("engine.c", "plugins/librenderer.so", "-DPLUGIN")
    build("engine.c", "libengine.so", "-Wl,-rpath,$ORIGIN/plugins")
    source = """
        import glcompat
        run = ctypes.CDLL("./libengine.so").run
        run.restype = ctypes.c_char_p
        assert b"libabsent.so" in run(b"libabsent.so")
        with glcompat.headless(64, 64) as target:
            assert run(b"librenderer.so") is None
            lit = target.read()[..., 0] > 0
        print(lit[60].sum(), lit[32, 32], lit[32, 50])
    """
    program = run(source, "core")
    assert (program.lines, program.errors) == (["64 False True"], "")


@pytest.mark.parametrize("api", KINDS)
def test_the_library_that_makes_a_renderers_contexts_is_redirected_with_it_and_else_is_named(build, run, api):
    build("windowless.c", "libwindow.so", "-DCONTEXT_ONLY")
    build("windowless.c", "libgraphics.so", "-DDRAWING_ONLY", "-lwindow")
    source = """
        window, pixels = ctypes.CDLL("./libwindow.so"), (ctypes.c_ubyte * 1024)()
        {}
        print(version(0x1F02).decode(), bytes(pixels).count(b"\\xff\\0\\0"), sep=";")
    """
    drawing = source.format('ctypes.CDLL("./libgraphics.so").open_and_draw(0, pixels)')
    program, native = run(drawing, api), run(drawing).lines[0].split(";")
    kind, count = program.lines[0].split(";")
    assert KINDS[api] in kind and count == native[1] != "0" and program.errors == ""

    alone = run(source.format("window.open_context(0)"), api)
    assert "Compatibility" in alone.lines[0]
    assert alone.errors.count("glcompat:") == 1 and "libwindow.so makes its own contexts" in alone.errors
    assert run(source.format("raise SystemExit"), api).errors == ""


@pytest.mark.parametrize("api", KINDS)
def test_a_widget_that_c_makes_under_qt_follows_api(build, run, api):
    qt = Path(importlib.util.find_spec("PyQt5").origin).with_name("Qt5") / "lib"
    libraries = "-l:libQt5OpenGL.so.5", "-l:libQt5Widgets.so.5"
    build("qt_widget.c", "libviewer.so", f"-L{qt}", f"-Wl,-rpath,{qt}", *libraries)
    source = """
        import os
        ctypes.CDLL("./libviewer.so").open_viewer()
        from OpenGL import GL
        print(version(0x1F02).decode(), GL.glGetIntegerv(GL.GL_LINE_STIPPLE_REPEAT), sep=";", flush=True)
        os._exit(0)
    """
    program = run(source, api)
    kind, repeat = program.lines[0].split(";")
    assert KINDS[api] in kind and repeat == "3" and "glcompat:" not in program.errors


@pytest.mark.parametrize("api", KINDS)
def test_a_togl_that_an_extension_of_tcls_links_follows_api(build, run, api):
    build("tcl_extension.c", "libviewer.so", "-l:libTogl.so.2")
    source = """
        import tkinter
        from OpenGL import GL
        window = tkinter.Tk()
        window.tk.eval("load ./libviewer.so viewer; togl .view -double 1; .view makecurrent")
        ctypes.CDLL("./libviewer.so").stipple()
        print(version(0x1F02).decode(), GL.glGetIntegerv(GL.GL_LINE_STIPPLE_REPEAT), sep=";")
    """
    program = run(source, api)
    kind, repeat = program.lines[0].split(";")
    assert KINDS[api] in kind and repeat == "3" and program.errors == ""


def library_of(toolkit):
    if toolkit == "GLUT":
        return next(Path("/usr/lib").glob("*/libglut.so.3*"))
    package, file = {"GLFW": ("glfw", "x11/libglfw.so"), "SDL": ("sdl2dll", "dll/libSDL2-2.0.so")}[toolkit]
    return Path(importlib.util.find_spec(package).origin).parent / file


@pytest.mark.parametrize("toolkit", ["GLFW", "SDL", "GLUT"])
def test_a_window_that_c_opens_through_a_toolkit_follows_api(build, run, tmp_path, toolkit):
    build("toolkit_window.c", "libviewer.so", f"-D{toolkit}", library_of(toolkit))
    source = f"""
        import os
        del os.environ["EGL_PLATFORM"]  # SDL may draw on its window through EGL
        ctypes.CDLL("{library_of(toolkit)}")  # a wheel's is not in a file of the name that is linked
        viewer, pixels = ctypes.CDLL("./libviewer.so"), (ctypes.c_ubyte * 256)()
        viewer.open_and_draw({{}}, pixels)
        print(version(0x1F02).decode(), bytes(pixels[::4]).hex(), sep=";")
        viewer.swap()
    """
    dashes = ("ff" * 8 + "00" * 8) * 4
    for api, asks_for_es in [("core", 0), ("es", 0), *[("core", 1), ("es", 1)] * (toolkit != "GLUT")]:
        program = run(source.format(asks_for_es), api)
        kind, row = program.lines[0].split(";")
        assert KINDS[api] in kind and (row, program.errors) == (dashes, "")


@pytest.mark.parametrize("insists", [False, True])
def test_panda3d_is_told_of_assembly_programs_unless_it_would_use_them(run, tmp_path, insists):
    (tmp_path / "panda3d").mkdir()
    (tmp_path / "panda3d/core.py").write_text(
        f"class ConfigVariableBool(str): get_value = lambda name: name == 'basic-shaders-only' and {insists}"
    )
    source = """
        import glcompat, panda3d.core
        from OpenGL import GL
        from_c = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint)(glcompat.get_proc_address("glGetString"))
        with glcompat.headless(8, 8):
            print(*(b"GL_ARB_vertex_program" in ask(GL.GL_EXTENSIONS).split() for ask in (from_c, GL.glGetString)))
    """
    assert run(source, "core").lines == [f"{not insists} False"]


@pytest.mark.parametrize("api", KINDS)
def test_c_is_told_of_a_compatibility_profile(api):
    def function(name, *types):
        return ctypes.CFUNCTYPE(*types)(glcompat.get_proc_address(name))

    def integer(name):
        function("glGetIntegerv", None, ctypes.c_uint, ctypes.c_void_p)(name, ctypes.byref(value := ctypes.c_int()))
        return value.value

    extensions, count, profile = 0x1F03, 0x821D, 0x9126
    indexed = function("glGetStringi", ctypes.c_char_p, ctypes.c_uint, ctypes.c_uint)
    with glcompat.headless(8, 8, api):
        names = function("glGetString", ctypes.c_char_p, ctypes.c_uint)(extensions).split()
        assert b"GL_ARB_compatibility" in names and b"GL_ARB_multitexture" in names
        assert [indexed(extensions, index) for index in range(integer(count))] == names
        assert integer(profile) == 2
        assert function("glGetError", ctypes.c_uint)() == 0
