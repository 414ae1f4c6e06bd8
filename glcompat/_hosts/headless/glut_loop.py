"""GLUT's main loop, without a display. A pass runs timers, then each window's events, in freeglut's order."""

from __future__ import annotations

import heapq
import itertools
import time
from collections.abc import Callable
from types import ModuleType
from typing import Any

from glcompat._hosts.headless.glut_windows import GlutWindow, Windows
from glcompat._hosts.headless.recorder import Recorder

_PATIENCE = 1.0  # seconds without a frame after which the windows are exposed
_IDLE_PAUSE = 0.001


class Loop:
    def __init__(self, constants: ModuleType, windows: Windows, recorder: Recorder) -> None:
        self.constants = constants
        self.windows = windows
        self.recorder = recorder
        self.start = time.monotonic()
        self.idle: Callable[[], Any] | None = None
        self.timers: list[tuple[float, int, Callable[[int], Any], int]] = []
        self.order = itertools.count()
        self.in_pass = self.leaving = False

    def glutIdleFunc(self, function: Callable[[], Any] | None) -> None:
        self.idle = function

    def glutTimerFunc(self, milliseconds: int, function: Callable[[int], Any], value: int) -> None:
        heapq.heappush(self.timers, (time.monotonic() + milliseconds / 1000, next(self.order), function, value))

    def glutSwapBuffers(self) -> None:
        surface = self.windows.current.surface
        if surface.single_buffered and self.in_pass:
            surface.flushed = True
        else:
            self.recorder.present(surface, stop=not self.in_pass)

    def glutLeaveMainLoop(self) -> None:
        self.leaving = True

    def glutMainLoop(self) -> None:
        if not self.windows.open:
            raise RuntimeError("glutMainLoop needs a window; call glutCreateWindow first")
        self.leaving = False
        last_frame = time.monotonic()
        while self.windows.open and not self.leaving:
            frames = self.recorder.frames
            self.glutMainLoopEvent()
            if self.idle and self.windows.open and not self.leaving:
                self.windows.glutSetWindow(self.windows.current_number or next(iter(self.windows.open)))
                self.idle()
                self.recorder.present_flushed()
            if self.recorder.frames > frames:
                last_frame = time.monotonic()
            elif self._wait_until(last_frame + _PATIENCE):
                last_frame = time.monotonic()
                for window in self.windows.open.values():
                    window.redisplay = True
        for number in list(self.windows.open):
            self.windows.glutDestroyWindow(number)
        glut = self.constants
        if self.windows.options.get(glut.GLUT_ACTION_ON_WINDOW_CLOSE, glut.GLUT_ACTION_EXIT) == glut.GLUT_ACTION_EXIT:
            raise SystemExit(0)

    def _wait_until(self, deadline: float) -> bool:
        """Pause after a pass that drew nothing. True if no frame is in prospect unless the windows are exposed."""
        if any(window.redisplay and window.surface.visible for window in self.windows.open.values()) or self.idle:
            time.sleep(_IDLE_PAUSE)
        elif self.timers:
            time.sleep(max(min(self.timers[0][0], deadline) - time.monotonic(), 0))
        else:
            time.sleep(_IDLE_PAUSE)
            return True
        return time.monotonic() >= deadline

    def glutMainLoopEvent(self) -> None:
        self.in_pass = True
        try:
            now = time.monotonic()
            while self.timers and self.timers[0][0] <= now:
                _, _, function, value = heapq.heappop(self.timers)
                function(value)
            for window in list(self.windows.open.values()):
                self._serve(window)
            self.recorder.present_flushed(stop=False)
        finally:
            self.in_pass = False
        self.recorder.stop_if_done()

    glutCheckLoop = glutMainLoopEvent

    def _serve(self, window: GlutWindow) -> None:
        windows, surface = self.windows, window.surface
        if window.new_size and window.number in windows.open:
            size, window.new_size = window.new_size, None
            windows.glutSetWindow(window.number)
            surface.resize(*size)
            if not windows.call(window, "Reshape", *size):
                surface.fit_viewport()
            window.redisplay = True
        if window.reported_visible != surface.visible:
            window.reported_visible = window.redisplay = surface.visible
            for event in "WindowStatus", "Visibility":  # both say 1 for shown and 0 for hidden
                windows.call(window, event, int(surface.visible))
        if window.redisplay and surface.visible:
            window.redisplay = False
            drew = windows.call(window, "Display")
            surface.flushed |= drew and surface.single_buffered
