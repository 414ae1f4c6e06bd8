"""`glcompat run` against `python` itself."""

import os
import py_compile
import signal
import subprocess
import sys
import zipapp

import pytest

import glcompat
from glcompat._cli import main
from support.display import glcompat_run

REPORT = """
import atexit, pickle, sys, __main__
class Kept: pass
print(sys.argv, sys.path[0], __name__, __file__, __package__, __spec__ and __spec__.name, __doc__)
print(sorted(globals()), type(__loader__).__name__, __builtins__, vars(__main__) is globals())
print([name for name in ("OpenGL.GL", "OpenGL.platform", "numpy") if name in sys.modules])
atexit.register(lambda: print(sys.argv[0], pickle.loads(pickle.dumps(Kept())).__class__))
"""


def outcome(command, folder, **options):
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=60, **options)
    return done.returncode, done.stdout, done.stderr


def as_python(folder, *words, **options):
    expected = outcome([sys.executable, *words], folder, **options)
    assert outcome(glcompat_run(*words), folder, **options) == expected
    return expected


@pytest.fixture
def programs(tmp_path):
    for name in ("plain.py", "my programs/программа 图.py", "package/__main__.py", "package/tool.py"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(REPORT)
    (tmp_path / "link.py").symlink_to("package/tool.py")
    py_compile.compile(tmp_path / "plain.py", tmp_path / "compiled.pyc")
    zipapp.create_archive(tmp_path / "package", tmp_path / "archive.pyz")
    return tmp_path


@pytest.mark.parametrize(
    "words",
    [
        ["plain.py", "--api", "x", "--s", "-h", "--", "-m", "a b"],
        ["plain.py", "--", "x"],
        ["--", "./plain.py"],
        ["my programs/программа 图.py", "é"],
        ["link.py"],
        ["compiled.pyc"],
        ["package"],
        ["archive.pyz", "x"],
        ["-m", "package"],
        ["-m", "package.tool", "--scale", "--", "x"],
        ["-mplain", "x"],
    ],
    ids=" ".join,
)
def test_program_sees_what_python_shows_it(programs, words):
    status, output, _ = as_python(programs, *words)
    assert status == 0
    assert "__main__" in output


@pytest.mark.parametrize(
    ("source", "status"),
    [
        (b"raise SystemExit(7)", 7),
        (b"import sys; sys.exit('bad luck')", 1),
        (b"def fail(): 1 / 0\ntry: fail()\nexcept Exception as error: raise KeyError(1) from error", 1),
        (b"def broken(:", 1),
        (b"import sys; sys.excepthook = lambda kind, value, tb: print(tb.tb_frame.f_code.co_filename)\n1 / 0", 1),
        (b"import atexit, signal; atexit.register(print, 'bye'); signal.raise_signal(signal.SIGINT)", -signal.SIGINT),
        (b"# coding: latin-1\r\nprint(ord('\xe9'))\r\n", 0),
        (b"\xef\xbb\xbfdef f(x: int): pass\nprint(f.__annotations__)", 0),
        (b"import threading, time; threading.Thread(target=lambda: (time.sleep(0.1), print(__name__))).start()", 0),
    ],
)
def test_ends_as_under_python(tmp_path, source, status):
    (tmp_path / "program.py").write_bytes(source)
    assert as_python(tmp_path, "program.py")[0] == status


def test_program_from_standard_input(tmp_path):
    source = "import sys; print(sys.argv, repr(sys.path[0]), __file__)"
    assert as_python(tmp_path, "-", "x", input=source)[0] == 0


def test_safe_path_is_honoured(programs):
    assert as_python(programs, "plain.py", env={**os.environ, "PYTHONSAFEPATH": "1"})[0] == 0


def test_module_traceback_starts_at_the_module(tmp_path):
    (tmp_path / "failing.py").write_text("1 / 0")
    status, _, errors = outcome(glcompat_run("-m", "failing"), tmp_path)
    assert status == 1
    assert "failing.py" in errors.splitlines()[1]


def test_missing_module(tmp_path):
    assert as_python(tmp_path, "-m", "absent")[0] == 1


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run"], "give a program"),
        (["run", "-m"], "-m needs"),
        (["run", "absent.py"], "can't open file"),
        (["run", "--api", "vulkan", __file__], "invalid choice"),
        (["run", "--scale", "0", __file__], "not a positive number"),
        (["run", "--scale", "0.5", __file__], "not between 1 and"),
        (["run", "--scale", "nan", __file__], "not a positive number"),
        (["run", "--headless", "--frames", "1.5", __file__], "not a positive whole number"),
        (["run", "--fixed-clock", __file__], "--fixed-clock needs --headless"),
        (["walk"], "invalid choice"),
    ],
)
def test_mistakes_get_one_line(capsys, words, message):
    with pytest.raises(SystemExit) as stop:
        sys.exit(main(words))
    (line,) = capsys.readouterr().err.splitlines()
    assert stop.value.code == 2
    assert message in line


def test_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"glcompat {glcompat.__version__}\n"


def test_flags_set_before_importing_gl_are_honoured(tmp_path):
    (tmp_path / "program.py").write_text("""
import OpenGL
OpenGL.ERROR_CHECKING = False
OpenGL.ERROR_ON_COPY = True
from OpenGL.GL import *
import glcompat
with glcompat.headless(8, 8) as target:
    glLineWidth(0)
    print(int(glGetError()))
    glRectf(-1, -1, 1, 1)
    print(target.read().min())
""")
    assert outcome(glcompat_run("program.py"), tmp_path) == (0, "1281\n255\n", "")
