"""Playing what a display list recorded."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from glcompat._batch.lists import Chunk, Recording
from glcompat._batch.recorder import BLOCKS
from glcompat._context.context import Context
from glcompat._errors import INVALID_OPERATION, Fault, require


def play(gl: Context, recording: Recording) -> None:
    """Run every step. As in a driver, one that errs is skipped and its error queued."""
    batch = gl.batch
    for body, arguments, legal_in_block in recording:
        try:
            if batch.in_block and not legal_in_block:
                raise Fault(INVALID_OPERATION)
            body(gl, *arguments)
        except Fault as fault:
            gl.note(fault.code)


def play_whole(gl: Context, chunk: Chunk) -> None:
    """Whole blocks, between blocks."""
    if gl.sink is not None and gl.sink.misses(gl, chunk):
        gl.batch.stream += chunk.final_records
    elif chunk.is_resident:
        gl.draw(*chunk.resident(gl.batch.values()))
        gl.batch.put_changes(chunk.final_records, chunk.finals)
    else:
        gl.put_blocks(chunk.records)


def play_chunk(gl: Context, chunk: Chunk) -> None:
    batch = gl.batch
    if chunk.is_whole and not batch.in_block:
        play_whole(gl, chunk)
    elif chunk.needs_outside if batch.in_block else chunk.needs_inside:
        require(len(chunk.pieces) > 1, INVALID_OPERATION)
        play(gl, [(play_chunk, (piece,), True) for piece in chunk.pieces])  # only what errs is skipped
    elif chunk.ends_inside is None:
        gl.put(chunk.records)
    else:
        if batch.ready_for != BLOCKS:
            gl.open()
            gl.prepare_block()
        batch.stream += chunk.records
        batch.in_block = batch.diverts = chunk.ends_inside
        if len(batch.stream) > batch.limit:
            gl.flush()


def record(gl: Context, body: Callable[..., Any], arguments: tuple, legal_in_block: bool) -> None:
    """Add a step to the list that is being compiled."""
    assert gl.compiler is not None
    gl.compiler.record(body, arguments, legal_in_block)
    catch_up(gl)


def catch_up(gl: Context) -> None:
    """In GL_COMPILE_AND_EXECUTE mode, run what has been recorded and not yet run."""
    compiler = gl.compiler
    if compiler is not None and compiler.executes:
        gl.record_into(None)
        try:
            play(gl, compiler.unexecuted())
            gl.raise_queued()
        finally:
            gl.record_into(compiler)
