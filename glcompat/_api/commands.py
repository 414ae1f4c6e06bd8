"""Declare commands. A declaration is data, from which each binding makes its own entry point."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from glcompat._api import playback
from glcompat._api.kinds import Kind
from glcompat._context.context import Context
from glcompat._errors import INVALID_OPERATION, require

Body = TypeVar("Body", bound=Callable[..., Any])


class Command(NamedTuple):
    name: str
    body: Callable[..., Any]
    """`body(gl, *arguments)`, which raises Fault for a GL error."""
    kinds: tuple[Any, ...]
    """Of the C function's parameters."""
    listed: bool = True
    """Compiles into display lists."""
    in_block: bool = False
    """Is legal after glBegin."""
    capture: Callable[..., tuple[Any, ...]] | None = None
    """`capture(gl, *arguments)` runs at the time of the call, even while compiling, and returns the arguments for
    `body`. That is where the program's memory is read, and copied if `gl.compiler` is set."""
    streamed: Callable[..., bool] | None = None
    """Where `streamed(*arguments)` holds, the body only puts records in the vertex stream, so in a list it runs now."""


COMMANDS: dict[str, Command] = {}
"""By name. Import it from `table`, which has seen every subject."""
FORWARDED: set[str] = set()
"""The commands whose work the driver does."""
REFUSED: dict[str, str] = {}
"""The calls that raise Unsupported, and why."""
REFUSED_ON_ES: dict[str, str] = {}


def command(*kinds: Kind, **options: Any) -> Callable[[Body], Body]:
    """Declare the decorated function under its own name; it stays callable as written."""

    def decorate(body: Body) -> Body:
        declare(body.__name__, body, *kinds, **options)
        return body

    return decorate


def declare(name: str, body: Callable[..., Any], *kinds: Kind, **options: Any) -> None:
    assert name not in COMMANDS, f"{name} is declared twice"
    COMMANDS[name] = Command(name, body, kinds, **options)


def refuse(reason: str, *names: str) -> None:
    REFUSED.update(dict.fromkeys(names, reason))


def run(gl: Context, command: Command, values: tuple[Any, ...]) -> Any:
    """Carry out or compile a call. Unless `gl.recorder.diverts`, a binding may call `capture` and `body` itself."""
    _, body, _, listed, in_block, capture, streamed = command
    compiler = gl.compiler
    if compiler is None:
        if gl.in_block:
            require(in_block, INVALID_OPERATION)
            gl.open()  # a block does without a batch only while it is plain vertices
    elif streamed and not gl.in_block and streamed(*values):
        return body(gl, *values)
    elif listed:
        return playback.record(gl, body, capture(gl, *values) if capture else values, in_block)
    else:
        playback.catch_up(gl)
    return body(gl, *capture(gl, *values)) if capture else body(gl, *values)
