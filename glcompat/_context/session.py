"""What hosts tell glcompat. Importing this loads nothing heavy."""

from __future__ import annotations

from typing import Any

from glcompat._context import current
from glcompat._errors import Fault, surfacing


def host_context(batch: bool = True) -> Any:
    """Note whether the current context's host flushes before each swap and switch. Returns a token for `forget`."""
    try:
        gl = current.look_up()
    except current.Unavailable:
        return None
    gl.hosted = batch
    if not batch:
        flush()
    return gl


def flush() -> None:
    """Draw whatever is pending on this thread."""
    gl = current.thread.gl
    if gl is None:
        return
    try:
        return gl.pause()
    except Fault as fault:
        code = fault.code
    surfacing.report(gl, code, flush, ())


def forget(token: Any) -> None:
    """Note that the context is destroyed, or is about to be."""
    if token is not None:
        current.forget(token)
