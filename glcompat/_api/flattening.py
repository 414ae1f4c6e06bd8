"""Flatten a display list: work out once what its matrix calls, materials and nested lists come to.

    push  rotate  translate  call(material  material  blocks)  pop      becomes      pose  blocks

The steps that only change the pose are rehearsed on a stand-in for the context. Each stretch of them becomes one step,
which gives the matrix relative to the one that the list is called with. So every body that changes the modelview
matrix must be known here. A run of many small parts then becomes one step too: see assemblies.py.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from typing import Any

from OpenGL import GL

from glcompat._api import assemblies, draws, playback, shapes
from glcompat._api.assemblies import Assembly, Part
from glcompat._api.commands import COMMANDS
from glcompat._api.matrices import translate
from glcompat._batch.lists import Chunk, DisplayList, Flat, Letter, Recording, Step
from glcompat._batch.recorder import NOTHING, Recorder
from glcompat._context.context import Context
from glcompat._errors import Fault
from glcompat._geometry.stream import MOST_INLINE_VERTICES
from glcompat._state import matrices
from glcompat._state.materials import UNSET, Repainted
from glcompat._state.matrices import IDENTITY, Matrix
from glcompat._state.parts import Parts
from glcompat._state.slots import RECORD
from glcompat._state.variables import DEFAULTS, MAX_LIST_NESTING

CHOICES = "gl(ShadeModel|PolygonMode|CullFace|FrontFace|BlendFunc|AlphaFunc|DepthFunc|DepthMask)"
"""The commands that only assign a setting, whatever it was before."""
_MOST_STEPS = 1 << 18
_LEAST_STEPS_SAVED = 2
_DEEPEST_LETTER = 4
"""In matrices, and in lists."""
_LARGEST_LETTER = RECORD.size * MOST_INLINE_VERTICES
_MODELVIEW = int(GL.GL_MODELVIEW)
_DEEPEST = DEFAULTS[GL.GL_MAX_MODELVIEW_STACK_DEPTH]
_UNPAINTED = Repainted(UNSET)
_ROLES = {
    "matrix": r"gl(Translate|Rotate|Scale|Mult(Transpose)?Matrix)[fd]|gl(Push|Pop)Matrix",
    "material": r"glMaterial[fi]v?",
    "call": "glCallList",
    "name": r"gl(InitNames|(Load|Push|Pop)Name)",
    "bind": "glBindTexture",
    "switch": "gl(En|Dis)able",
    "choice": CHOICES,
    "mode": "glMatrixMode",
    "push": "glPushAttrib",
    "pop": "glPopAttrib",
    "obstacle": r"gl(Load(Identity|(Transpose)?Matrix[fd])|Ortho|Frustum|CallLists)",
}


@functools.cache
def _roles() -> dict[Callable[..., Any], str]:
    return {
        command.body: role
        for role, names in _ROLES.items()
        for command in COMMANDS.values()
        if re.fullmatch(names, command.name)
    }


class _Unflattenable(Exception):
    pass


class _Rehearsal:
    """Has what the matrix and material commands use of a context."""

    def __init__(self, lists: dict[int, DisplayList]) -> None:
        self.modelview = [IDENTITY]
        self.matrix_mode, self.material, self.parts = _MODELVIEW, UNSET, Parts()
        self.batch = Recorder()
        self.steps: Recording = []
        self.steps_seen = self.matrix_depth = self.list_depth = 0
        self._lists, self._matrix = lists, IDENTITY
        self._in_block, self._attribute_depth = False, 0
        self._parts: list[Part] = []
        """Of the stretch so far, which is what has been drawn since the last step of another kind."""
        self._paint, self._first_step, self._first_matrix = _UNPAINTED, 0, IDENTITY
        self._lent = set[int]()
        """The slots that a part of the stretch has borrowed, and none has set since."""
        self._settled: dict[tuple, Step] = {}
        """The bindings, switches and choices that are known to be in force."""
        self._chunks: dict[bytes, Chunk] = {}

    def set(self, *_: object) -> None:
        raise _Unflattenable  # a matrix with perspective changes more than the pose

    def rehearse(self, recording: Recording, depth: int) -> None:
        self.steps_seen += len(recording)
        self.list_depth = max(self.list_depth, depth)
        if depth > MAX_LIST_NESTING or self.steps_seen > _MOST_STEPS:
            raise _Unflattenable
        for step in recording:
            body, arguments, _ = step
            role = _roles().get(body)
            self._attribute_depth += (role == "push") - (role == "pop")
            if role == "mode":
                if arguments[0] == _MODELVIEW and not self._in_block:
                    continue  # a flat list is played in no other
                raise _Unflattenable
            # A glPopAttrib that the list does not match might change the matrix mode.
            if role == "obstacle" or self._attribute_depth < 0 or (self._in_block and role == "matrix"):
                raise _Unflattenable
            if role == "call" and arguments[0]:
                nested = self._lists.get(arguments[0])
                if nested is None or not nested.steps:
                    raise _Unflattenable  # it may yet be defined
                nested.is_inlined = True
                self.rehearse(nested.steps, depth + 1)
            elif body is shapes.send_and_move:
                shape, x, y = arguments
                self.rehearse([(shapes.send, (shape,), False), (translate, (x, y, 0.0), False)], depth)
            elif role in ("matrix", "material") and not self._in_block:
                body(self, *arguments)
                self.matrix_depth = max(self.matrix_depth, len(self.modelview))
            else:
                self._keep(step, role)

    def _keep(self, step: Any, role: str | None) -> None:
        body, arguments, _ = step
        chunk = arguments[0] if body is playback.play_chunk else None
        if chunk and (chunk.needs_outside if self._in_block else chunk.needs_inside):
            raise _Unflattenable
        if not self._in_block and (role == "name" or self._add_part(step)):
            return self.steps.append(step)
        if role in ("bind", "switch", "choice") and not self._in_block:
            subject = role, body if role == "choice" else arguments[0]
            if self._settled.get(subject) == step:
                return None
            self._settled[subject] = step
        else:
            self._settled.clear()
        self.end_stretch()
        self.steps.append(step)
        self._start_stretch()
        if chunk and chunk.ends_inside is not None:
            self._in_block = chunk.ends_inside

    def _add_part(self, step: Step) -> bool:
        """If the step is one that only draws something small."""
        chunk, borrowed = self._drawn_by(*step[:2])
        if chunk is None or chunk.ends_inside or chunk.vertices > assemblies.LARGEST_PART:
            return False
        if chunk.vertices and not self._lent <= chunk.leading_slots:  # it would get an earlier part's values
            self.end_stretch()
            self._start_stretch()
        self._lent = self._lent - {slot for slot, _ in chunk.finals} | {*borrowed}
        self._note_pose()
        self._parts.append(Part(chunk, self._matrix, self._paint, borrowed))
        return True

    def _drawn_by(self, body: Callable[..., Any], arguments: tuple) -> tuple[Chunk | None, tuple[int, ...]]:
        """Its records, and the slots that it borrows."""
        if body is playback.play_chunk:
            return arguments[0], ()
        small = arguments[0] if body in (shapes.send, shapes.draw, draws.draw_captured) else None
        if not (records := getattr(small, "records", None)):
            return None, ()
        if records not in self._chunks:
            self._chunks[records] = Chunk(records)
        return self._chunks[records], () if body is shapes.send else small.slots  # type: ignore[union-attr]

    def _note_pose(self) -> None:
        matrix, material = self.modelview[-1], self.material
        if matrix is not self._matrix:
            self.steps.append(_placing(matrix))
        if material != UNSET:
            self.steps.append((_paint, (Repainted(material),), False))
            self._paint = Repainted(Repainted(material)[self._paint.paint])
        self._matrix, self.material = matrix, UNSET

    def _start_stretch(self) -> None:
        self._parts, self._paint, self._first_step, self._first_matrix = [], _UNPAINTED, len(self.steps), self._matrix
        self._lent = set()

    def end_stretch(self) -> None:
        self._note_pose()
        if not assemblies.is_worth_assembling(self._parts):
            return
        assembly = Assembly(self._parts, [_placing(self._first_matrix), *self.steps[self._first_step :]])
        if not assembly.chunk.alternates:
            self.steps[self._first_step :] = (
                _placing(IDENTITY),
                (assemblies.draw, (assembly,), False),
                _placing(self._matrix),
                (_paint, (self._paint,), False),
            )


def _placing(matrix: Matrix) -> Step:
    is_shift = matrix[:12] == IDENTITY[:12] and matrix[15] == 1
    return (_shift, matrix[12:15], False) if is_shift else (_transform, (matrix,), False)


def _shift(gl: Context, x: float, y: float, z: float) -> None:
    gl.modelview[-1] = matrices.translated(gl.modelview[-2], x, y, z) if x or y or z else gl.modelview[-2]
    gl.batch.ready_for = NOTHING


def _transform(gl: Context, matrix: Matrix) -> None:
    gl.modelview[-1] = matrices.composed(gl.modelview[-2], matrix)
    gl.batch.ready_for = NOTHING


def _paint(gl: Context, repainted: Repainted) -> None:
    gl.material = repainted[gl.material]
    gl.batch.ready_for = NOTHING


def flatten(listed: DisplayList, lists: dict[int, DisplayList]) -> None:
    """Give it a flat form, unless that cannot be done or would gain nothing, and likewise a letter's."""
    rehearsal = _Rehearsal(lists)
    try:
        rehearsal.rehearse(listed.steps, 1)
    except (_Unflattenable, Fault, ValueError):
        return
    rehearsal.end_stretch()
    steps, matrix_depth, list_depth = rehearsal.steps, max(rehearsal.matrix_depth, 1), rehearsal.list_depth
    if len(rehearsal.modelview) > 1:
        return
    if len(steps) <= rehearsal.steps_seen - _LEAST_STEPS_SAVED:
        listed.flat = Flat(steps, _DEEPEST + 1 - matrix_depth, MAX_LIST_NESTING - list_depth)
    if max(matrix_depth, list_depth) <= _DEEPEST_LETTER:
        listed.letter = _letter(steps)


def _letter(steps: Recording) -> Letter | None:
    texture, shift, inset, records = (), (), (), b""
    for body, arguments, _ in steps:
        is_drawn = body is shapes.send or (body is playback.play_chunk and arguments[0].is_whole)
        if body is _shift:
            shift = arguments if any(arguments) else ()
        elif _roles().get(body) == "bind" and arguments[0] == GL.GL_TEXTURE_2D and not (texture or records):
            texture = arguments
        elif is_drawn and not records and 0 < len(arguments[0].records) <= _LARGEST_LETTER:
            inset, records = shift, arguments[0].records
        else:
            return None
    return Letter(texture, inset, records, shift)


def can_letter(gl: Context) -> bool:
    """Whether each list that has a letter's form does just that, if called now."""
    has_room = len(gl.modelview) + _DEEPEST_LETTER <= _DEEPEST and gl.list_depth + _DEEPEST_LETTER <= MAX_LIST_NESTING
    is_plain = gl.matrix_mode == _MODELVIEW and gl.sink is None and not (gl.batch.in_block or gl.units.deleted)
    return has_room and is_plain and gl.notice_program() is None


def play(gl: Context, listed: DisplayList, flat: Flat) -> None:
    stack = gl.modelview
    has_room = len(stack) <= flat.most_matrices and gl.list_depth - 1 <= flat.most_lists
    if not has_room or gl.matrix_mode != _MODELVIEW or gl.batch.in_block:
        return playback.play(gl, listed.steps)
    stack.append(stack[-1])
    try:
        playback.play(gl, flat.steps)
    finally:
        del stack[-2]
