"""The drawing that a context has pending.

    stream     ..block.. ..block.. P ..block.. C ..block..      C: the next state     P: the next pose
    states     0                               1
    commands   [----------- 0 ---------------] [--- 1 ---]     then meshes, glyphs and clears, in their places

Immediate mode only appends records to the stream. A change of state sets `ready_for` to NOTHING, so that the next
block comes by way of `use` and `add_pose`; a block that finds the state as it was joins the last command.
"""

from __future__ import annotations

import itertools
import operator
from typing import Any

from glcompat._batch.commands import CLEAR_KIND, RECTANGLE_KIND, Command, DrawState, Finished, Geometry
from glcompat._batch.glyphs import Text
from glcompat._batch.recorder import NOTHING, Recorder
from glcompat._batch.repeats import Repeats
from glcompat._driver.guest import Settings
from glcompat._driver.settings import Setting
from glcompat._geometry import stream as streams
from glcompat._geometry.mesh import Pose
from glcompat._geometry.stream import Changes, read_value
from glcompat._state import slots, variables
from glcompat._state.slots import RECORD, Vector

MOST_BYTES = 2 << 20
"""A batch this long is drawn at the next chance, so that memory stays flat even if no frame ever ends."""
_BYTES_PER_COMMAND = _BYTES_PER_POSE = 128
_BYTES_PER_SETTING = 8
"""What those count for."""

_pack, _RECORD_SIZE, _POSE = RECORD.pack, RECORD.size, slots.POSE
_COMMAND_RECORD = _pack(slots.COMMAND, 0, 0, 0, 0)
_SLOTS = range(slots.SLOT_COUNT)
_NO_ARRAYS: frozenset[int] = frozenset()
_place_in_order = operator.itemgetter(0)


class Batch(Recorder):
    """One object serves a context for life: `finish` hands over what it holds, and leaves it empty."""

    def __init__(self) -> None:
        super().__init__()
        self.is_open = False
        """The context is trusted to be current, and our copy of the driver's state to be true."""
        self.text = Text()
        self._repeats = Repeats()
        self.settled = slots.defaults()
        """The slots' values, but for the stream's latest records. The list is replaced, never changed."""
        self._empty()

    def _empty(self) -> None:
        self.ready_for, self.limit = NOTHING, 0
        self.state: DrawState | None = None
        """That of the last draw, while it is known to hold for the next."""
        self.joinable: DrawState | None = None
        """That of the last command, while blocks may join it."""
        self.settings: Settings = {}
        """Those that differ from how it found them. A state has a copy."""
        self.poses: list[Pose] = []
        self.pose: Pose | None = None
        """The latest."""
        self.uniform_logs: dict[Any, Any] = {}
        self.vertex_arrays = _NO_ARRAYS
        """The program's own, 0 included, whose buffers are to be read by the driver rather than by us."""
        self._found: Settings = {}
        self._states: list[DrawState] = []
        self._others: list[Command] = []
        """The commands that are not of the stream."""
        self._settled_bytes = 0

    def open(self, is_deferring: bool) -> None:
        self.is_open, self.limit, self._is_prompt = True, MOST_BYTES if is_deferring else 0, not is_deferring
        self.values_at_start = self.settled

    def adopt(self, state: DrawState, pose: Pose) -> None:
        """Take on the blocks that were begun before it was open."""
        self._states.append(state)
        self.poses.append(pose)
        self.joinable, self.pose = state, pose

    def values(self) -> list[Vector]:
        """The current value of every slot."""
        stream = self.stream
        if self._settled_bytes < len(stream):
            self.settled, self._settled_bytes = streams.applied(stream, self._settled_bytes, self.settled), len(stream)
        return self.settled

    def apply(self, records: bytes) -> bool:
        """Take records that set slots, while no batch is open. Returns whether that may have changed any."""
        if len(records) != _RECORD_SIZE:
            self.settled = streams.applied(records, 0, self.settled)
        elif (slot := records[0]) and (value := read_value(records)) != self.settled[slot]:
            values = self.settled = self.settled.copy()
            values[slot] = value
        else:
            return False
        return True

    def put_borrowing(self, records: bytes, borrowed: tuple[int, ...]) -> None:
        """Take whole blocks, after which the slots that they set go back to their values from before."""
        values, stream = self.values(), self.stream
        stream += records
        for slot in borrowed:
            stream += _pack(slot, *values[slot])
        self._settled_bytes = len(stream)

    def put_changes(self, records: bytes, changes: Changes) -> None:
        """Take records that only set slots, from a caller that knows their values."""
        self.settled = streams.changed(self.values(), changes)
        if self.is_open:
            self.stream += records
            self._settled_bytes = len(self.stream)

    def restore(self, saved: list[Vector], chosen: frozenset[int]) -> None:
        """Give the chosen slots their saved values."""
        stream = self.stream
        if self.settled is saved and (stale := streams.slots_set(stream, self._settled_bytes)) <= chosen:
            values = saved  # which spares reading the values that are about to go
        else:
            values = self.values().copy()
            stale = {*itertools.compress(_SLOTS, map(operator.is_not, values, saved))} & chosen
            for slot in stale:
                values[slot] = saved[slot]
        if self.is_open:
            for slot in stale:
                stream += _pack(slot, *saved[slot])
        self.settled, self._settled_bytes = values, len(stream)

    def note_setting(self, setting: Setting, old: Any, new: Any) -> None:
        """The driver has been told of a change, which the commands so far must not see."""
        if new == self._found.setdefault(setting, old):
            self.settings.pop(setting, None)
        else:
            self.settings[setting] = new
        self.ready_for = NOTHING
        self.state = None

    def use(self, state: DrawState) -> None:
        """Have the blocks that follow drawn under `state`."""
        if state != self.joinable:
            if self._states:
                self.stream += _COMMAND_RECORD
                self.limit -= _BYTES_PER_COMMAND + _BYTES_PER_SETTING * len(self.settings)
            self._states.append(state)
        self.joinable = state

    def add_pose(self, pose: Pose) -> None:
        if pose != self.pose:
            poses, self.pose = self.poses, pose
            if poses:
                self.stream += _pack(_POSE, len(poses), 0.0, 0.0, 1.0)
                self.limit -= _BYTES_PER_POSE
            poses.append(pose)

    def put_each(self, states: list[DrawState], poses: list[Pose], blocks: list[bytes]) -> None:
        """As `use`, `add_pose` and appending would for each in turn, but with no Python between them."""
        self.use(states[0])
        self.add_pose(poses[0])
        are_new = list(map(operator.is_not, states[1:], states))
        numbers = range(len(self.poses), len(self.poses) + len(are_new))
        pose_records = map(_pack, itertools.repeat(_POSE), numbers, *map(itertools.repeat, (0.0, 0.0, 1.0)))
        records = zip(map(_COMMAND_RECORD.__mul__, are_new), pose_records, blocks[1:], strict=True)
        self.stream += blocks[0] + b"".join(itertools.chain.from_iterable(records))
        self._states += itertools.compress(states[1:], are_new)
        self.poses += poses[1:]
        self.joinable, self.pose = states[-1], poses[-1]
        self.limit -= _BYTES_PER_POSE * len(are_new) + _BYTES_PER_COMMAND * sum(are_new)

    def mark(self) -> int:
        """Divide the batch: vertices from now on, and only they, have a pose whose number is at least the result."""
        self.pose, self.ready_for = None, NOTHING
        return len(self.poses)

    def add(
        self, state: DrawState, subject: Any, spans: list[tuple[int, int, int]], size: int = 0, is_posed: bool = False
    ) -> None:
        """Draw a subject in the latest pose. Spans are (kind, first, end); `size` is the memory that it holds up."""
        place, pose, others = len(self._states) - 0.5, len(self.poses) - 1, self._others
        for kind, first, end in spans:
            others.append((place, state, subject, kind, first, end, pose, is_posed))
        self.joinable, self.ready_for = None, NOTHING
        self.limit -= _BYTES_PER_COMMAND + _BYTES_PER_SETTING * len(self.settings) + size

    def add_with_poses(self, state: DrawState, subject: Geometry, poses: list[Pose], size: int) -> None:
        """Draw a mesh whose POSE slot numbers these poses, from 1 up. The latest pose is its box's."""
        subject.first_pose = len(self.poses) - 1
        self.add(state, subject, subject.mesh.topology.spans, size + _BYTES_PER_POSE * len(poses), is_posed=True)
        self.poses += poses
        self.stream += _pack(_POSE, 0.0, 0.0, 0.0, 1.0) * len(poses)  # a layout finds a pose by counting these
        self.pose = None

    def add_clear(self, state: DrawState, mask: int) -> None:
        self.add(state, mask, [(CLEAR_KIND, 0, 0)])

    def start_glyphs(self, state: DrawState) -> None:
        """Have the glyphs that follow drawn under `state`."""
        others, text = self._others, self.text
        if not (others and others[-1][:3] == (len(self._states) - 0.5, state, text) and others[-1][1].program is None):
            self.add(state, text, [(RECTANGLE_KIND, text.count, -1)])

    def drop_overlong_block(self) -> int:
        """Returns its number of vertices, or 0. Only the last block can be one, as its glEnd ends the batch."""
        stream = self.stream
        if len(stream) <= RECORD.size * variables.MAX_VERTICES:
            return 0
        tags = streams.tags_of(stream)
        start = streams.last_block(tags)
        if (count := tags.count(slots.POSITION, start)) <= variables.MAX_VERTICES:
            return 0
        self.values()
        del stream[RECORD.size * start :]
        self._settled_bytes = len(stream)
        return count

    def finish(self) -> Finished:
        commands = self._others
        self.is_open = False
        try:
            new_glyphs = self.text.finish(commands, self.settled) if self.text.rasters else []
            tags = streams.tags_of(self.stream)
            if slots.POSITION in tags:
                from_stream = self._decode(tags)
                commands = sorted(from_stream + commands, key=_place_in_order) if commands else from_stream
            else:
                self.values()
            return Finished(
                commands, self.poses, self._found, self.uniform_logs, new_glyphs, self.settings, self._is_prompt
            )
        finally:
            self.stream.clear()
            self._empty()

    def _decode(self, tags: bytes) -> list[Command]:
        stream, before, states = self.stream, self.values_at_start, self._states
        if chunk := self._repeats.find(stream):
            layout, subject = chunk.layout, Geometry(*chunk.resident(before))
        else:
            layout = streams.layout_of(tags)
            subject = Geometry(layout.mesh(stream, before), streams.with_values(stream, layout.constants, before))
        self.settled = streams.with_values(stream, layout.finals, before)
        return [
            (number, states[number], subject, kind, first, end, pose, is_posed)
            for number, kind, first, end, pose, is_posed in layout.runs
        ]
