"""Qt, Tk, wx, GTK, FLTK, PySDL2 and pyglet keep their own windows, on a private display. Hosts report the frames."""

from __future__ import annotations

import ctypes
import os
import shutil
import sys
import threading
from collections.abc import Callable
from functools import partial
from time import monotonic, sleep  # the real ones, whatever the fixed clock does to the module
from types import ModuleType
from typing import Any

from glcompat._driver import libraries, loader
from glcompat._hosts import hooks, machine
from glcompat._hosts.headless import display
from glcompat._hosts.headless.recorder import Recorder, Source
from glcompat._hosts.hooks import Frame, Function, around
from glcompat._patching.imports import before_import, when_imported

_TICK_MS = 20
_PATIENCE = 1.0  # seconds without a frame after which the picture is taken to be still
_MOST_EARLY_FRAMES, _MOST_LATE_FRAMES = 3, 20
_VIEWPORT = 0x0BA2


def _size(frame: Frame) -> tuple[int, int] | None:
    from glcompat._driver import surface

    return frame.size or surface.size()


def _driver() -> Any:
    from glcompat._driver.functions import Driver

    found = loader.current()
    assert found is not None
    return Driver(found[0].address_of)


class _RealWindow(Source):
    frame: Frame
    early_frames = 0

    def is_too_early(self) -> bool:
        """Whether this first frame went into a buffer of the window's size before it was laid out."""
        from glcompat._driver import picture

        if self.frames or self.early_frames >= _MOST_EARLY_FRAMES or self.frame.framebuffer:
            return False
        self.early_frames += 1
        size = _size(self.frame)
        return size is not None and not picture.window_reaches(_driver(), *size)

    def read(self) -> Any:
        from glcompat._driver import picture

        driver = _driver()
        size = _size(self.frame) or driver.integers(_VIEWPORT, 4)[2:]
        return picture.read(driver, self.frame.framebuffer, *size)


class RealWindows:
    def __init__(self, recorder: Recorder) -> None:
        self.recorder = recorder
        self.windows: dict[int, _RealWindow] = {}
        self.leave_loop: Callable[[], object] | None = None
        """Set where an exception cannot pass through the toolkit's painting."""
        self.late_frames = 0
        self.is_still = False
        self.last_expose = monotonic()

    def install(self) -> None:
        hooks.frame_listeners.append(self._frame_ended)
        if shutil.which("Xvfb"):  # such a library may have other ways to draw, so the lack of a display is no error
            hooks.before_c_windows.append(display.provide)
        for pattern, name in machine.QT_APPLICATIONS.items():
            when_imported(pattern, partial(self._hook_qt, name))
        when_imported("tkinter", lambda tkinter: around(tkinter.Tk, "__init__", self._start_tk))
        when_imported("wx", lambda wx: around(wx.App, "__init__", self._start_wx))
        before_import("gi.repository.Gdk", lambda: display.provide("GTK"))  # which opens its display at once
        when_imported("gi.overrides.Gtk", self._hook_gtk)
        when_imported("fltk", self._hook_fltk)
        when_imported("sdl2", self._hook_sdl)
        when_imported("pyglet", self._hook_pyglet)

    def _frame_ended(self, frame: Frame) -> None:
        recorder, found = self.recorder, loader.current()
        if found is None or _size(frame) == (1, 1):  # Tk draws before a window has its size
            return
        if self.leave_loop and recorder.finished and self.late_frames < _MOST_LATE_FRAMES:
            self.late_frames += 1
            return
        window = self.windows.setdefault(found[1], _RealWindow())
        window.frame = frame
        if recorder.screenshot and window.is_too_early():
            return
        recorder.present(window, stop=not self.leave_loop)
        if self.leave_loop and recorder.finish_if_done():
            self.leave_loop()

    def _tick(self, expose: Callable[[], object]) -> bool:
        """No input will ever come, so a program that has stopped drawing is asked to. True, for GLib, to go on."""
        waited = monotonic() - max(self.recorder.last_frame, self.last_expose)
        if not self.recorder.finished and (self.is_still or waited > _PATIENCE):
            self.is_still = self.recorder.frames > 0
            self.last_expose = monotonic()
            expose()
        return True

    def _hook_qt(self, name: str, module: ModuleType) -> None:
        core = sys.modules[f"{module.__name__.partition('.')[0]}.QtCore"]
        around(getattr(module, name, None), "__init__", partial(self._start_qt, core))

    def _start_qt(self, core: ModuleType, original: Function, application: Any, /, *args: Any, **kwargs: Any) -> None:
        if machine.is_placeholder(core, (application, *args), kwargs):
            original(application)
            return
        display.provide("Qt")
        original(application, *args, **kwargs)
        timer = core.QTimer(application)
        timer.timeout.connect(lambda: self._tick(partial(_expose_qt, core.QCoreApplication.instance())))
        timer.start(_TICK_MS)
        self.leave_loop = lambda: core.QTimer.singleShot(0, lambda: core.QCoreApplication.exit(0))

    def _start_tk(self, original: Function, root: Any, /, *args: Any, **kwargs: Any) -> None:
        if not kwargs.get("useTk", args[3] if len(args) > 3 else True):
            original(root, *args, **kwargs)
            return
        display.provide("Tk")
        original(root, *args, **kwargs)
        self.leave_loop = lambda: root.tk.createtimerhandler(0, sys.exit)

        def tick() -> None:
            try:
                self._tick(partial(_expose_tk, root))
            except sys.modules["tkinter"].TclError:  # the root is destroyed
                return
            root.tk.createtimerhandler(_TICK_MS, tick)

        root.tk.createtimerhandler(_TICK_MS, tick)

    def _start_wx(self, original: Function, application: Any, /, *args: Any, **kwargs: Any) -> None:
        wx = sys.modules["wx"]
        display.provide("wx")
        self.leave_loop = lambda: wx.CallAfter(application.ExitMainLoop)
        original(application, *args, **kwargs)

        def tick() -> None:
            self._tick(lambda: _expose_wx(wx.GetTopLevelWindows()))
            wx.CallLater(_TICK_MS, tick)

        wx.CallLater(_TICK_MS, tick)

    def _hook_gtk(self, overrides: ModuleType) -> None:
        glib, gtk = sys.modules["gi.repository.GLib"], overrides.Gtk
        glib.timeout_add(_TICK_MS, self._tick, lambda: _expose_gtk(gtk, gtk.Window.list_toplevels()))
        self.leave_loop = lambda: glib.idle_add(sys.exit, 0, priority=glib.PRIORITY_HIGH)

    def _hook_fltk(self, fltk: ModuleType) -> None:
        display.provide("FLTK")

        def close_windows() -> None:
            while window := fltk.Fl.first_window():
                window.hide()

        def tick() -> None:
            self._tick(fltk.Fl.redraw)
            fltk.Fl.add_timeout(_TICK_MS / 1000, tick)

        fltk.Fl.add_timeout(_TICK_MS / 1000, tick)
        self.leave_loop = lambda: fltk.Fl.add_timeout(0, close_windows)

    def _hook_sdl(self, sdl: ModuleType) -> None:
        display.provide("PySDL2")
        if libraries.uses_glx_and_egl() and os.environ.get("DISPLAY"):
            os.environ["SDL_VIDEODRIVER"] = "x11"
        os.environ.setdefault("SDL_AUDIODRIVER", "dummy")

        def expose() -> None:
            event = sdl.SDL_Event(sdl.SDL_WINDOWEVENT)
            event.window.event = sdl.SDL_WINDOWEVENT_EXPOSED
            if self.windows and not sdl.SDL_HasEvent(sdl.SDL_WINDOWEVENT):
                sdl.SDL_PushEvent(ctypes.byref(event))

        self._tick_on_a_thread(expose)

    def _hook_pyglet(self, pyglet: ModuleType) -> None:
        display.provide("pyglet")

        def expose() -> None:
            """pyglet 2 redraws by itself."""
            if self.windows and pyglet.version.startswith("1."):
                for window in list(pyglet.app.windows):
                    window._legacy_invalid = True
                pyglet.app.platform_event_loop.notify()

        self._tick_on_a_thread(expose)

    def _tick_on_a_thread(self, expose: Callable[[], object]) -> None:
        def tick_until_done() -> None:
            while not self.recorder.finished:
                sleep(_TICK_MS / 1000)
                self._tick(expose)

        threading.Thread(target=tick_until_done, name="glcompat expose", daemon=True).start()


def _expose_qt(application: Any) -> None:
    widgets = application.allWidgets() if hasattr(application, "allWidgets") else []
    for surface in (*widgets, *application.allWindows()):
        if surface.inherits("QOpenGLWidget") or surface.inherits("QGLWidget") or surface.inherits("QOpenGLWindow"):
            hooks.AsInQt(surface).update()
        elif hasattr(surface, "requestUpdate") and not surface.inherits("QWidgetWindow"):
            surface.requestUpdate()


def _expose_tk(widget: Any) -> None:
    widget.event_generate("<Expose>", when="tail")
    for child in list(widget.children.values()):
        _expose_tk(child)


def _expose_wx(windows: Any) -> None:
    for window in windows:
        window.Refresh(False)
        _expose_wx(window.GetChildren())


def _expose_gtk(gtk: Any, widgets: list[Any]) -> None:
    for widget in widgets:
        if isinstance(widget, gtk.GLArea):
            widget.queue_render()
        elif hasattr(widget, "observe_children"):
            _expose_gtk(gtk, list(widget.observe_children()))
        elif isinstance(widget, gtk.Container):
            _expose_gtk(gtk, widget.get_children())
