"""Compiled libraries under install(). Each program has a process of its own, since a library is loaded only once."""

import json
import subprocess
import sysconfig
import textwrap
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from glcompat._bindings.c import survey
from glcompat._cli import main
from support.display import glcompat_run
from support.pictures import differing
from support.programs import run_python

SOURCES = Path(__file__).parent / "sources"
PRELUDE = """
import ctypes, sys, warnings
import numpy as np
import glcompat
from glcompat import oracle

folder = {folder!r}
sys.path.insert(0, folder)
POINTS = np.array([(2.3, 3.1), (40.6, 9.2), (25.2, 27.7), (4.4, 20.9)])
EXPECTED = oracle.lines(POINTS * (1, 2) + (5, 1), (64, 64), mode="strip", factor=2, pattern=0x3C4F)

def library(name):
    loaded = ctypes.CDLL(f"{{folder}}/lib{{name}}.so")
    for function in ("begin", "clear"):
        if hasattr(loaded, function):
            getattr(loaded, function).restype = ctypes.c_void_p
    return loaded

def is_right(draw, api="core"):
    from OpenGL import GL
    with glcompat.headless(64, 64, api) as target:
        GL.glOrtho(0, 64, 0, 64, -1, 1)
        GL.glTranslatef(5, 1, 0)
        GL.glScalef(1, 2, 1)
        draw()
        assert GL.glGetError() == 0
        return (target.read()[..., :3].any(axis=2) == EXPECTED).all()
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("compiled")

    def build(source, output, *options):
        command = [
            "cc",
            "-shared",
            "-fPIC",
            SOURCES / source,
            "-o",
            output,
            *options,
            "-l:libGL.so.1",
            "-l:libEGL.so.1",
        ]
        subprocess.run(command, cwd=folder, check=True)

    # One binds at once and then protects its table, and the other binds at each function's first call.
    glut = "-l:" + next(Path("/usr/lib").glob("*/libglut.so.3*")).name
    build("linked.c", "liblinked.so", "-Wl,-z,relro,-z,now", "-l:libGLU.so.1", glut)
    include = f"-I{sysconfig.get_path('include')}"
    build("dashes.c", "dashes.so", include, "-Wl,-z,lazy,-rpath,$ORIGIN", "-L.", "-llinked", "-pthread")
    build("fetching.c", "libmodern.so")
    build("fetching.c", "libresolving.so", "-DFIND=eglGetProcAddress")
    build("fetching.c", "libprivate.so", "-DFIND=dlsym", "-Wl,--no-as-needed")
    build("through_epoxy.c", "libthrough_epoxy.so", "-l:libepoxy.so.0")
    build("fetching.c", "libunknown.so", "-DFIND=ownGetProcAddress")
    build("own_context.c", "libown_context.so", "-l:libX11.so.6")
    build("windowless.c", "libon_egl.so")
    build("windowless.c", "libon_osmesa.so", "-DOSMESA", "-l:libOSMesa.so.8")
    return folder


@pytest.fixture
def program(folder):
    return lambda source: run_python(PRELUDE.format(folder=str(folder)) + textwrap.dedent(source))


def test_an_extension_draws_under_pyopengls_matrices_and_into_its_lists_from_any_thread(program):
    program("""
        warnings.simplefilter("error")
        glcompat.install()
        import dashes
        assert not any(name.startswith("OpenGL") for name in sys.modules), "the program may yet set PyOpenGL's flags"
        from OpenGL.GL import *

        def by_list(how):
            glNewList(1, GL_COMPILE)
            dashes.draw(POINTS, how)
            glEndList()
            assert not glIsEnabled(GL_LINE_STIPPLE)
            glCallList(1)

        def in_python_thread():
            import threading
            results = []
            thread = threading.Thread(target=lambda: results.append(is_right(lambda: by_list("unlocked"), "es")))
            thread.start()
            thread.join()
            return results == [True]

        assert not is_right(lambda: None)
        for api in ("core", "es"):
            for how in ("locked", "unlocked", "in a thread"):
                assert is_right(lambda: dashes.draw(POINTS, how), api), (api, how)
            assert is_right(lambda: by_list("locked"), api)
        assert in_python_thread()
        assert dashes.thread_states() == 1, "a thread that C started is still remembered"
    """)


def test_a_library_loaded_earlier_is_redirected_at_once_and_uninstall_undoes_that(program):
    program("""
        import dashes
        native, ours = dashes.address_of_begin(), glcompat.get_proc_address("glBegin")
        for _ in range(2):
            glcompat.install()
            assert dashes.address_of_begin() == ours != native
            assert is_right(lambda: dashes.draw(POINTS, "locked"))
            glcompat.uninstall()
            assert dashes.address_of_begin() == native
        with glcompat.headless(8, 8):
            dashes.draw(POINTS, "locked")
            from glcompat import GL
            assert GL.glGetError() == GL.GL_INVALID_ENUM, "the driver has no stipple"
    """)


def test_a_library_that_calls_through_libepoxy_is_redirected_and_libepoxy_is_not(program):
    program("""
        begin = ctypes.c_void_p.in_dll(ctypes.CDLL("libepoxy.so.0"), "epoxy_glBegin")
        before = begin.value
        glcompat.install()
        for api in ("core", "es"):
            assert is_right(lambda: library("through_epoxy").dashes(POINTS.ctypes, len(POINTS)), api)
        assert begin.value == before
    """)


def test_a_programs_own_build_of_togl_is_left_alone(program, folder, tmp_path):
    (togl := tmp_path / "_togl.cpython.so").write_bytes((folder / "liblinked.so").read_bytes())
    program(f"""
        glcompat.install()
        from glcompat._hosts import c_libraries
        ctypes.CDLL("{togl}")
        assert not c_libraries._tables
        library("linked")
        assert c_libraries._tables
    """)


@pytest.mark.parametrize(
    ("path", "is_left"), [("PyQt5/QtGui.abi3.so", True), ("PyQt5/Qt5/lib/a.so", True), ("PyQt5/Qwt3D/OpenGL.so", False)]
)
def test_what_others_install_among_pyqts_modules_is_not_taken_for_pyqt(path, is_left):
    assert survey.is_left_alone(f"/site-packages/{path}") == is_left


def test_only_fixed_function_is_redirected_and_what_cannot_be_is_named_once(program):
    printed = program("""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            glcompat.install()
            from OpenGL import GL, GLU, GLUT
            from PyQt5 import QtWidgets
            import pygame
            assert library("modern").clear() != glcompat.get_proc_address("glClear")
            assert library("resolving").begin() == glcompat.get_proc_address("glBegin")
            assert library("private").begin() == glcompat.get_proc_address("glBegin")
            library("unknown"), library("unknown")
            from glcompat._hosts import c_libraries
            assert len(c_libraries._tables) == 2, "a driver or toolkit was redirected"
        print([str(it.message) for it in caught if "glcompat" in str(it.message)])
    """).splitlines()[-1]
    assert printed.count("glcompat:") == 1
    assert "libunknown.so cannot be redirected" in printed and "looks GL's functions up" in printed


def test_dlsym_still_finds_all_that_is_not_gl(program):
    program("""
        def answers():
            private = library("private")
            private.find.restype, private.complaint.restype = ctypes.c_void_p, ctypes.c_char_p
            own = [private.find(name) for name in (b"malloc", b"complaint", b"eglBindAPI", b"nowhere")]
            return own, b"nowhere" in private.complaint(b"nowhere")

        native = answers()
        with warnings.catch_warnings(record=True):
            glcompat.install()
        assert library("private").begin() == glcompat.get_proc_address("glBegin")
        assert all(native[0][:3]) and native[1], native
        assert answers() == native, (answers(), native)
    """)


def test_a_context_that_c_makes_follows_api_and_has_its_x_fonts(program, display):
    source = """
        import os
        os.environ["DISPLAY"] = {display!r}
        if {api!r}:
            glcompat.install(api={api!r})
        from OpenGL import GL
        from glcompat._context import current
        version = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint)(("glGetString", ctypes.CDLL("libGL.so.1")))
        for way in range(3):
            library("own_context").open_and_write(way)
            print(GL.glReadPixels(0, 0, 64, 32, GL.GL_RGB, GL.GL_UNSIGNED_BYTE).hex())
            assert {kind!r} in version(GL.GL_VERSION)
            library("own_context").close_context()
            assert not current.contexts
    """
    kinds = {None: b"Compatibility", "core": b"Core Profile", "es": b"OpenGL ES"}
    native, *ours = (program(source.format(display=display.name, api=api, kind=kind)) for api, kind in kinds.items())
    assert native.count("ffffff") > 150
    assert ours == [native, native]


def test_a_headless_run_gives_c_a_display_and_ends_quietly_when_it_swaps(folder, display, tmp_path):
    (script := tmp_path / "program.py").write_text(
        f"import ctypes\ntoolkit = ctypes.CDLL('{folder}/libown_context.so')\ntoolkit.open_and_write(0)\n"
        "while True:\n    print('frame')\n    toolkit.swap()"
    )
    command = glcompat_run("--headless", "--frames", 3, "--screenshot", tmp_path / "out.png", script)
    program = display.run(["env", "-u", "DISPLAY", *command])
    assert program.errors == "" and len(program.lines) == 4
    assert np.asarray(Image.open(tmp_path / "out.png")).any(axis=2).sum() > 50


@pytest.mark.parametrize(
    ("system", "library", "on_es"), [("egl", "libGL.so.1", "OpenGL ES"), ("osmesa", "libOSMesa.so.8", "Compatibility")]
)
def test_a_context_that_c_makes_with_no_window_follows_api_or_says_once_that_it_cannot(program, system, library, on_es):
    source = """
        import os
        os.environ["EGL_PLATFORM"] = "surfaceless"
        from glcompat._context import current
        is_refused = {api!r} == "es" and {kind!r} == "Compatibility"
        with warnings.catch_warnings(record=True) as caught:
            if {api!r}:
                glcompat.install(api={api!r})
            renderer, pixels = library("on_{system}"), (ctypes.c_ubyte * 1024)()
            version = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint)(("glGetString", ctypes.CDLL({library!r})))
            for way in range(3):
                renderer.open_and_draw(way, pixels)
                print(np.reshape(pixels, (-1, 4))[:, :3].tobytes().hex(" ", 3))
                assert {kind!r} in version(0x1F02).decode(), version(0x1F02)
                renderer.close_context()
                assert is_refused or not current.contexts
        said = [str(it.message) for it in caught]
        assert ["cannot give an OpenGL ES" in it for it in said] == [True] * is_refused, said
    """
    kinds = {None: "Compatibility", "core": "Core Profile", "es": on_es}
    native, *ours = (
        program(source.format(system=system, library=library, api=api, kind=kind)) for api, kind in kinds.items()
    )
    assert (native.count("ff0000"), native.count("00ff00")) == (3 * 64, 3 * 48)
    assert ours == [native, native]


def test_another_platform_gets_a_warning_that_names_the_library(program):
    printed = program("""
        from glcompat._hosts import c_libraries
        platform, sys.platform = sys.platform, "darwin"
        c_libraries.install()
        sys.platform = platform
        with warnings.catch_warnings(record=True) as caught:
            library("modern")
            import dashes
        print(*(it.message for it in caught), sep="\\n")
    """)
    assert len(printed.splitlines()) == 1 and "dashes.so" in printed and "only on Linux" in printed


def test_scan_lists_the_compiled_files_that_use_gl(folder, tmp_path, capsys):
    whole = (folder / "liblinked.so").read_bytes()
    for name, data in {"cut.so": whole[:900], "empty.so": b"", "other.pyd": b"MZ glBegin\0"}.items():
        (tmp_path / name).write_bytes(data)
    assert main(["scan", "--json", str(folder), str(tmp_path)]) == 0
    found = {Path(it["file"]).name: it for it in json.loads(capsys.readouterr().out)["compiled"]}
    assert found["dashes.so"]["functions"] == ["glBegin", "glEnable", "glLineStipple"]
    assert {name: it["note"].rpartition(", ")[2][:18] for name, it in found.items()} == {
        **dict.fromkeys(("dashes.so", "liblinked.so", "libown_context.so", "libthrough_epoxy.so"), "and is redirected"),
        **dict.fromkeys(("libon_egl.so", "libon_osmesa.so"), "and is redirected"),
        "libmodern.so": "and is left alone",
        "libprivate.so": "and is redirected ",
        "libunknown.so": "and cannot be redi",
        "libresolving.so": "and is redirected ",
        "other.pyd": "which glcompat can",
    }


SHAPES = """
    if {installed}:
        glcompat.install()
    from OpenGL import GL, GLE, GLU, GLUT
    from support.libraries import lit_view
    from support.scenes import native_context

    def from_c():
        GL.glWindowPos2i(2, 2)
        library("linked").shapes(GLUT.GLUT_BITMAP_9_BY_15)

    def tubes():
        GLE.gleSetJoinStyle(GLE.TUBE_NORM_EDGE | GLE.TUBE_JN_ANGLE | GLE.TUBE_JN_CAP)
        GLE.gleHelicoid(0.2, 1, 0, -1, 0.8, None, None, 0, 720)
        GLE.gleScrew([(0, 0), (0.5, 0), (0.2, 0.2), (0, 0.5)], [(0, -1), (1, 1), (1, 1), (-1, 0)], None, -1, 1, 90)

    def surface():
        grid = [[(u - 1.5, v - 1.5, (u in (1, 2)) * (v in (1, 2))) for v in range(4)] for u in range(4)]
        knots, nurb = [0] * 4 + [1] * 4, GLU.gluNewNurbsRenderer()
        GL.glEnable(GL.GL_AUTO_NORMAL)
        GLU.gluNurbsSurface(nurb, knots, knots, np.float32(grid), GL.GL_MAP2_VERTEX_3)

    if not {installed}:
        GLUT.glutInit(["test", "-display", {display!r}])
    for api in {apis}:
        for draw in (from_c, tubes, surface):
            with glcompat.headless(96, 96, api) if {installed} else native_context():
                GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
                lit_view(GL)
                draw()
                assert GL.glGetError() == 0
                data = GL.glReadPixels(0, 0, 96, 96, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
                np.save(f"{{folder}}/{{draw.__name__}}-{{api}}", np.frombuffer(data, "B").reshape(96, 96, 4))
"""


def test_gle_and_calls_into_glu_and_glut_draw_as_they_do_natively(program, folder, display):
    program(SHAPES.format(installed=False, apis=["native"], display=display.name))
    program(SHAPES.format(installed=True, apis=["core", "es"], display=""))
    for scene in ("from_c", "tubes", "surface"):
        native, *ours = (np.load(folder / f"{scene}-{api}.npy") for api in ("native", "core", "es"))
        assert native[..., :3].any(axis=2).sum() > 500
        assert not any(differing(picture, native).any() for picture in ours), scene
