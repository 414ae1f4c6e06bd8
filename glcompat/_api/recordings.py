"""Draw geometry that glcompat made itself, as if the program had sent it."""

from __future__ import annotations

from glcompat._core.arguments import anything
from glcompat._core.commands import entry_point
from glcompat._core.context import Context
from glcompat._core.recording import Recording


def _play(gl: Context, recording: Recording) -> None:
    recording.play(gl)
    gl.raise_queued()


play = entry_point("a GLU or GLUT shape", _play, anything, in_block=True)
