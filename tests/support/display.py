"""A private X server, with real key, mouse and resize events and screenshots.

def test_something(display):                     # the fixture is in this module: import it
    with display.start(glcompat_run("program.py", api="es")) as program:
        window = display.window("title")
        window.key("a")
        program.expect("pressed a")
        picture = window.picture(until=lambda picture: picture.any())
"""

import atexit
import functools
import os
import queue
import re
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import ImageGrab

PATIENCE = 60  # seconds; reached only when a test is failing


def glcompat_run(*words, api=None):
    """The command line of `glcompat run`."""
    return [sys.executable, "-m", "glcompat", "run", *(["--api", api] if api else []), *map(str, words)]


def on_toolkit(command, api=None):
    """`glcompat run` for a program named after its toolkit, in the environment where scripts/test.sh puts that."""
    words = glcompat_run(*command.split(), api=api)
    root, environments = Path(__file__).parents[2], Path(sys.prefix)
    if re.search("wx|gtk|fltk|PySide2", command):
        return ["env", f"PYTHONPATH={root}", environments / "debian/bin/python", *words[1:]]
    if re.search("pygame.*window", command):
        return ["env", f"PYTHONPATH={root}:{environments / 'pygame-ce'}", *words]
    return words


def wait_for(probe, what):
    """Poll until `probe()` is neither None nor False, and return that."""
    deadline = time.monotonic() + PATIENCE
    while (result := probe()) is None or result is False:
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


class Display:
    """An Xvfb on a free display number. It has no window manager, so keys go to the window under the pointer."""

    def __init__(self, width=1280, height=1024):
        reader, writer = os.pipe()
        options = ["-displayfd", str(writer), "-screen", "0", f"{width}x{height}x24", "-nolisten", "tcp", "-noreset"]
        self._server = subprocess.Popen(["Xvfb", *options], pass_fds=[writer], stderr=subprocess.DEVNULL)
        os.close(writer)
        with os.fdopen(reader) as pipe:
            number = pipe.readline().strip()
        assert number, "Xvfb did not start"
        self.name = f":{number}"
        self.programs = []

    def close(self):
        self._server.terminate()
        self._server.wait()

    def environment(self, **extra):
        """This process's environment, pointed at this display and no other."""
        foreign = ("WAYLAND_DISPLAY", "PYOPENGL_PLATFORM", "XDG_SESSION_TYPE")
        inherited = {name: value for name, value in os.environ.items() if name not in foreign}
        ours = {"DISPLAY": self.name, "QT_QPA_PLATFORM": "xcb", "SDL_VIDEODRIVER": "x11", "SDL_AUDIODRIVER": "dummy"}
        ours |= {"GDK_BACKEND": "x11", "NO_AT_BRIDGE": "1", "GTK_A11Y": "none"}
        return {**inherited, **ours, "PYTHONUNBUFFERED": "1", **extra}

    def start(self, command, cwd=None, **environment):
        """Start a program; use the result in a `with`, which stops it."""
        return Program(self, command, cwd, self.environment(**environment))

    def run(self, command, cwd=None, **environment):
        """Run a program to its end, which must be a success, and return it."""
        with self.start(command, cwd, **environment) as program:
            assert program.wait() == 0, program.report()
        return program

    def xdotool(self, *words, check=True):
        command = ["xdotool", *map(str, words)]
        options = {"capture_output": True, "text": True, "timeout": PATIENCE}
        return subprocess.run(command, env=self.environment(), check=check, **options).stdout

    def window(self, title):
        """Wait for a visible window whose title matches the regular expression."""

        def find():
            self.check_programs()
            # xdotool's own search by name cannot read the encoding in which SDL sets it.
            for identifier in self.xdotool("search", "--onlyvisible", "", check=False).split():
                name = self.xdotool("getwindowname", identifier, check=False).strip()
                if name and re.search(title, name):
                    return Window(self, identifier)
            return None

        window = wait_for(find, f"a window named {title!r}")
        if min(window.box()) < 0:  # freeglut leaves placing to the window manager by asking for (-1, -1)
            self.xdotool("windowmove", "--sync", window.id, 0, 0)
        return window

    def picture(self, box=None):
        """The screen, or its (left, top, right, bottom) part: (height, width, 3) uint8, top row first."""
        return np.asarray(ImageGrab.grab(box, xdisplay=self.name).convert("RGB"))

    def check_programs(self):
        """Fail now, rather than wait for a program that has died."""
        for program in self.programs:
            assert not program.process.poll(), program.report()


class Window:
    """Positions are in pixels from the window's top left corner."""

    def __init__(self, display, identifier):
        self.display = display
        self.id = identifier

    def box(self):
        lines = self.display.xdotool("getwindowgeometry", "--shell", self.id).split()
        x, y, width, height = (int(line.partition("=")[2]) for line in lines[1:5])
        return x, y, x + width, y + height

    def move(self, x, y):
        self.display.xdotool("mousemove", "--window", self.id, x, y)

    def click(self, x, y, button=1):
        self.display.xdotool("mousemove", "--window", self.id, x, y, "click", button)

    def drag(self, start, end, button=1):
        move = ("mousemove", "--window", self.id)
        self.display.xdotool(*move, *start, "mousedown", button, *move, *end, "mouseup", button)

    def key(self, *keys):
        """Press keys, named as X names them: "a", "Escape", "ctrl+c"."""
        self.display.xdotool("windowfocus", "--sync", self.id, "key", *keys)

    def resize(self, width, height):
        self.display.xdotool("windowsize", "--sync", self.id, width, height)

    def picture(self, until=None):
        """The window's pixels; with `until`, the first picture for which that function is true."""

        def grab():
            self.display.check_programs()
            picture = self.display.picture(self.box())
            return picture if until is None or until(picture) else None

        return wait_for(grab, f"the expected picture from {[program.report() for program in self.display.programs]}")


class Program:
    """A child process whose output can be awaited line by line."""

    def __init__(self, display, command, cwd, environment):
        self._display = display
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (closed on exit)
        self._unread = queue.Queue()
        self._final_errors = None
        self.lines = []
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": self._errors}
        self.process = subprocess.Popen(list(map(str, command)), cwd=cwd, env=environment, text=True, **streams)
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()
        display.programs.append(self)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self._display.programs.remove(self)
        self.process.kill()
        self.wait()
        self._final_errors = self.errors
        self._errors.close()

    def _read(self):
        with self.process.stdout as output:
            for line in output:
                self.lines.append(line.rstrip("\n"))
                self._unread.put(self.lines[-1])
        self._unread.put(None)

    @property
    def errors(self):
        """What it has written to standard error."""
        if self._final_errors is not None:
            return self._final_errors
        return os.pread(self._errors.fileno(), 1 << 20, 0).decode(errors="replace")

    def report(self):
        return "\n".join([f"{self.process.args} (status {self.process.poll()})", *self.lines[-20:], self.errors])

    def expect(self, prefix):
        """Wait for the next line that starts with `prefix`, and return the rest of it."""
        while True:
            try:
                line = self._unread.get(timeout=PATIENCE)
            except queue.Empty:
                line = None
            assert line is not None, f"no line starting {prefix!r} from {self.report()}"
            if line.startswith(prefix):
                return line.removeprefix(prefix).strip()

    def wait(self):
        status = self.process.wait(PATIENCE)
        self._reader.join(PATIENCE)
        return status


@functools.cache
def shared_display():
    """The one display of this process, and so of this pytest worker."""
    server = Display()
    atexit.register(server.close)
    return server


@pytest.fixture
def display():
    return shared_display()
