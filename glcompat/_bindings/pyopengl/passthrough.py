"""Hand modern calls to PyOpenGL's own functions.

Programs hold on to functions, and a Python wrapper would cost as much as the call itself. So each function is a
`functools.partial`, whose target can be changed in place: PyOpenGL's function while nothing is pending, a guard
that looks after the batch from the moment something is.
"""

from __future__ import annotations

import copy
import functools
import threading
from collections.abc import Callable
from typing import Any

from OpenGL import _configflags
from OpenGL.error import GLError

from glcompat._api import passed_through, playback
from glcompat._bindings.pyopengl.errors import report
from glcompat._context import current
from glcompat._errors import INVALID_OPERATION, Fault

_observers: dict[str, Callable[..., None]] = {}


class PassedThrough(functools.partial):
    native: Any
    listed: bool
    __name__: str
    after: Any = None
    """What the pending batch needs done after the call."""

    @classmethod
    def of(cls, name: str, native: Any, listed: bool) -> PassedThrough:
        function = cls(native)
        function.native, function.listed, function.__name__, function.__doc__ = native, listed, name, native.__doc__
        function._guard_again()
        return function

    @functools.cached_property
    def prepare(self) -> Callable[[Any], None]:
        return passed_through.preparation(self.__name__)

    def __bool__(self) -> bool:
        return bool(self.native)

    def __getattr__(self, name: str) -> Any:
        return getattr(vars(self)["native"], name)

    def __repr__(self) -> str:
        return f"<{self.__name__}, passed through by glcompat>"

    def _aim(self, target: Callable[..., Any]) -> None:
        self.__setstate__((target, (), None, vars(self)))  # type: ignore[attr-defined]

    def _guard_again(self) -> None:
        self._aim(self._guard)

    def _guard(self, *arguments: Any, **keywords: Any) -> Any:
        gl = current.thread.gl
        observer = _observers.get(self.__name__)
        if gl is None and observer is None and not passed_through.is_always_prepared(self.__name__):
            with current.pending_lock:
                # With two threads drawing, the other may have something pending at any moment.
                if current.drawing_threads <= {threading.get_ident()}:
                    self._aim(self.native)
                    current.before_pending.append(self._guard_again)
            return self.native(*arguments, **keywords)
        try:
            gl = gl or current.look_up()
        except current.Unavailable:
            return self.native(*arguments, **keywords)
        try:
            if gl.recorder.diverts:
                if gl.compiler is None:
                    raise Fault(INVALID_OPERATION)
                if self.listed:
                    return playback.record(gl, self._replay, tuple(map(_snapshot, arguments)), False)
            self.prepare(gl)
        except Fault as fault:
            code = fault.code
        else:
            result = self.native(*arguments, **keywords)
            if observer is not None:
                observer(gl, *arguments, *keywords.values())
            if self.after is not None:
                self.after(gl, *arguments, *keywords.values())
            return result
        return report(gl, code, self, arguments)

    def _replay(self, gl: Any, *arguments: Any) -> None:
        self.prepare(gl)
        try:
            self.native(*arguments)
        except GLError as error:
            raise Fault(error.err) from None
        if self.after is not None:
            self.after(gl, *arguments)


class UseProgram(PassedThrough):
    def after(self, gl: Any, program: Any, *_: Any) -> None:
        has_worked = _configflags.ERROR_CHECKING and isinstance(program, int)
        passed_through.program_changed(gl, program if has_worked else None)


def _snapshot(argument: Any) -> Any:
    return argument if isinstance(argument, (int, float)) else copy.deepcopy(argument)


def observe(observers: dict[str, Callable[..., None]]) -> None:
    """From now on, call `observer(gl, *arguments)` after each successful call of the function that it is keyed by."""
    if not observers.keys() <= _observers.keys():
        _observers.update(observers)
        current.expect_pending()


def stop_observing(name: str) -> None:
    _observers.pop(name, None)
