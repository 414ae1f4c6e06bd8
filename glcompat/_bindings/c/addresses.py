"""C function pointers. Each finds its work at its first call, so that asking for one imports nothing of PyOpenGL."""

from __future__ import annotations

import ctypes
import functools
import sys
import threading
from _thread import interrupt_main
from collections.abc import Callable
from typing import Any

from glcompat._bindings.c import signatures
from glcompat._bindings.c.reporting import warn

_INTERRUPT_DELAY = 0.02
_addresses: dict[str, int] = {}
_callbacks: list[Any] = []
# C may call while the interpreter is clearing its modules.
ctypes.pythonapi.Py_IncRef(ctypes.py_object(_callbacks))


def address_of(name: str) -> int | None:
    if name not in _addresses:
        codes = signatures.table().get(name) or signatures.FONTS.get(name)
        if codes is None:
            return None
        _addresses.setdefault(name, callback(codes, _when_first_called(name)))
    return _addresses[name]


def callback(codes: str, function: Callable[..., Any]) -> int:
    """The address of a C function that calls `function`, and is never freed."""
    _callbacks.append(made := signatures.prototype(codes)(function))
    return ctypes.c_void_p.from_buffer(made).value or 0


def _when_first_called(name: str) -> Callable[..., Any]:
    def first_call(*arguments: Any) -> Any:
        try:
            import OpenGL.GL  # noqa: F401 - first, since after install() importing it imports the rest

            from glcompat._bindings.c.functions import function_for

            function = function_for(name)
        except Exception as error:
            warn(f"{name}, called from C, had no effect: {error!r}")
            return 0
        # A partial's target can be changed in place, and it adds no Python frame.
        target.__setstate__((function, (), None, None))  # type: ignore[attr-defined]
        return function(*arguments)

    target = functools.partial(first_call)
    return target


def _keep_interrupts(report: Callable[[Any], object], unraisable: Any) -> None:
    """Ctrl-C cannot pass through the C caller, and ctypes would drop it. Repeat it until it lands in the program."""
    trace = unraisable.exc_traceback
    is_ours = trace is not None and trace.tb_frame.f_globals.get("__package__") == __package__
    if is_ours and unraisable.exc_type is KeyboardInterrupt:
        timer = threading.Timer(_INTERRUPT_DELAY, interrupt_main)
        timer.daemon = True
        timer.start()
    else:
        report(unraisable)


sys.unraisablehook = functools.partial(_keep_interrupts, sys.unraisablehook)
