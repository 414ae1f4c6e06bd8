"""The glfw host."""

from __future__ import annotations

from types import ModuleType
from typing import Any

from glcompat._context import session
from glcompat._driver import libraries
from glcompat._errors import warn_once
from glcompat._hosts import glfw_hints
from glcompat._hosts.hooks import Function, address, also_where_imported, around, frame_ended, host_context
from glcompat._hosts.machine import no_display
from glcompat._hosts.request import warn_refused

_HOOKED = (
    *("init", "window_hint", "default_window_hints", "create_window"),
    *("make_context_current", "swap_buffers", "destroy_window", "terminate"),
)


def hook(glfw: ModuleType) -> None:
    host = _Host(glfw)
    with also_where_imported(glfw, alias=lambda name: "glfw" + name.title().replace("_", "")):  # as in glfw.GLFW
        for name in _HOOKED:
            around(glfw, name, getattr(host, name))


class HintKeeper:
    """Remembers the program's window hints, which glfw has no call to read back."""

    def __init__(self, glfw: ModuleType) -> None:
        self.glfw = glfw
        self.set_hint = glfw.window_hint
        self.hints: dict[int, int] = {}

    def window_hint(self, original: Function, hint: int, value: int) -> None:
        original(hint, value)
        self.hints[hint] = getattr(value, "value", value)

    def default_window_hints(self, original: Function) -> None:
        original()
        self.hints.clear()


class _Host(HintKeeper):
    def __init__(self, glfw: ModuleType) -> None:
        super().__init__(glfw)
        self.tokens: dict[int, Any] = {}

    def create_window(self, original: Function, *args: Any, **kwargs: Any) -> Any:
        glfw = self.glfw
        asked = glfw_hints.of_context(self.hints)
        if asked[glfw.CLIENT_API] == glfw.NO_API:
            return original(*args, **kwargs)
        session.flush()
        refusals: set[int] = set()
        program_callback = glfw.set_error_callback(lambda code, description: refusals.add(code))
        try:
            self._set_hints(self.hints)  # a hidden window of ours may have reset them
            for hints in glfw_hints.attempts(asked):
                self._set_hints(hints)
                if window := original(*args, **kwargs):
                    return window
        finally:
            self._set_hints(asked)
            glfw.set_error_callback(program_callback)
        if window := original(*args, **kwargs):  # if this fails too, the program hears why as it always would
            warn_refused("glfw")
        elif not refusals.isdisjoint((glfw.API_UNAVAILABLE, glfw.VERSION_UNAVAILABLE)):
            warn_once(f"glfw can make no OpenGL window: {libraries.how_to_get_a_driver()}")
        return window

    def init(self, original: Function) -> int:
        started = original()
        if not started and libraries.uses_glx_and_egl():
            warn_once(no_display("glfw"))
        return started

    def _set_hints(self, hints: dict[int, int]) -> None:
        for hint, value in hints.items():
            self.set_hint(hint, value)

    def make_context_current(self, original: Function, window: Any) -> None:
        session.flush()
        original(window)
        self._notice_context()

    def swap_buffers(self, original: Function, window: Any) -> None:
        frame_ended()
        original(window)
        if self.tokens.get(address(window)) is None:
            self._notice_context()

    def _notice_context(self) -> None:
        if window := self.glfw.get_current_context():
            self.tokens[address(window)] = host_context()

    def destroy_window(self, original: Function, window: Any) -> None:
        session.flush()
        session.forget(self.tokens.pop(address(window), None))
        original(window)

    def terminate(self, original: Function) -> None:
        session.flush()
        while self.tokens:
            session.forget(self.tokens.popitem()[1])
        self.hints.clear()
        original()
