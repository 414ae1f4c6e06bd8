"""glutGet and glutGameModeGet, without a display."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType

from glcompat._hosts.headless.glut_loop import Loop
from glcompat._hosts.headless.glut_windows import SCREEN, Windows

_MILLIMETRES_PER_PIXEL = 25.4 / 96
_UNNAMED = {"VERSION": 0x1FC, "FULL_SCREEN": 0x1FF}  # PyOpenGL lacks the first and misreads the second


def _pair(names: str, values: tuple[float, float]) -> dict[str, int]:
    return dict(zip(names.split(), map(int, values), strict=True))


@dataclass
class Queries:
    constants: ModuleType
    windows: Windows
    loop: Loop
    count_menu_items: Callable[[], int]

    def glutGet(self, query: int) -> int:
        windows = self.windows
        if query == self.constants.GLUT_ELAPSED_TIME:
            return int((time.monotonic() - self.loop.start) * 1000)
        if query in windows.options:
            return windows.options[query]
        answers = {
            **self._about_window(),
            **_pair("SCREEN_WIDTH SCREEN_HEIGHT", SCREEN),
            "SCREEN_WIDTH_MM": round(SCREEN[0] * _MILLIMETRES_PER_PIXEL),
            "SCREEN_HEIGHT_MM": round(SCREEN[1] * _MILLIMETRES_PER_PIXEL),
            **_pair("INIT_WINDOW_X INIT_WINDOW_Y", windows.position),
            **_pair("INIT_WINDOW_WIDTH INIT_WINDOW_HEIGHT", windows.size),
            "INIT_DISPLAY_MODE": windows.mode,
            "INIT_STATE": 1,
            "DISPLAY_MODE_POSSIBLE": not windows.mode & self.constants.GLUT_INDEX,
            "MENU_NUM_ITEMS": self.count_menu_items(),
            "VERSION": 20800,
        }
        if not self._is_query(query):
            warnings.warn(f"glutGet({query}) is not a GLUT query", RuntimeWarning, stacklevel=2)
            return -1
        return self._answer(query, answers)

    def glutGameModeGet(self, query: int) -> int:
        active = self.windows.game_window in self.windows.open
        answers = {"ACTIVE": active, "DISPLAY_CHANGED": active, "POSSIBLE": 1, "PIXEL_DEPTH": 32, "REFRESH_RATE": 60}
        answers |= _pair("WIDTH HEIGHT", self.windows.game_size)
        return self._answer(query, {f"GAME_MODE_{name}": value for name, value in answers.items()})

    def _is_query(self, query: int) -> bool:
        return 100 <= query <= 128 or 200 <= query <= 203 or query in (300, 400) or 500 <= query <= 517

    def _answer(self, query: int, answers: dict[str, int]) -> int:
        """What is not listed (borders, stereo, colour maps, default options) is zero."""
        codes = {_UNNAMED.get(name) or getattr(self.constants, f"GLUT_{name}"): name for name in answers}
        return int(answers[codes[query]]) if query in codes else 0

    def _about_window(self) -> dict[str, int]:
        windows = self.windows
        if not windows.current_number:
            return {}
        window, surface = windows.current, windows.current.surface
        channels = ("RED", "GREEN", "BLUE", "ALPHA")
        answers = {
            **_pair("X Y", surface.position),
            **_pair("WIDTH HEIGHT", surface.size),
            **{f"{name}_SIZE": 8 for name in (*channels, "STENCIL")},
            **{f"ACCUM_{name}_SIZE": 16 for name in channels if windows.mode & self.constants.GLUT_ACCUM},
            "BUFFER_SIZE": 32,
            "DEPTH_SIZE": 24,
            "RGBA": 1,
            "DOUBLEBUFFER": not surface.single_buffered,
            "NUM_SAMPLES": surface.samples,
            "PARENT": window.parent,
            "NUM_CHILDREN": sum(other.parent == window.number for other in windows.open.values()),
        }
        return {"FULL_SCREEN": bool(window.windowed_size), **{f"WINDOW_{name}": n for name, n in answers.items()}}
