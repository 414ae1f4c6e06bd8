"""One context's drawing: it records into the batch, and hands that to the renderer when it must."""

from __future__ import annotations

import gc
import itertools
from collections.abc import Callable, Iterable
from typing import Any, Protocol

from OpenGL import GL

from glcompat._batch.commands import RECTANGLE_KIND, DrawState, Geometry, Rectangles
from glcompat._batch.lists import Compiler
from glcompat._batch.recorder import BLOCKS, GLYPHS, NOTHING
from glcompat._context import at_once, sampling
from glcompat._context.context_state import ContextState
from glcompat._context.sharing import ShareGroup
from glcompat._driver.functions import Driver
from glcompat._driver.settings import CLEAR_VALUES, DRAW_FRAMEBUFFER, VIEWPORT
from glcompat._errors import Fault
from glcompat._geometry import welding
from glcompat._geometry.mesh import Mesh, Pose
from glcompat._geometry.rectangles import plain_raster, whole_raster
from glcompat._geometry.stream import check_vertex_count
from glcompat._options import options
from glcompat._render.replay import replay
from glcompat._state.matrices import Matrix
from glcompat._state.slots import RECORD, Vector
from glcompat._state.textures import UNTEXTURED, Texture
from glcompat._state.values import Features
from glcompat._statistics import statistics

_VIEWPORT = int(GL.GL_VIEWPORT)
_DRAWS_BEFORE_WELDING = 4
_new_tuple = tuple.__new__
_ONE_RECTANGLE = [(RECTANGLE_KIND, 0, 1)]


class Trust(Protocol):
    """A thread's belief that a context is current, which spares each call asking the driver."""

    def trust(self, gl: Any, stream: bytearray) -> None: ...

    def distrust(self) -> None: ...


class Context(ContextState):
    def __init__(
        self,
        driver: Driver,
        current_handle: Callable[[], Any],
        handle: int,
        groups: Iterable[ShareGroup],
        thread: Trust,
    ) -> None:
        super().__init__(driver, current_handle, handle, groups)
        self._thread = thread
        self.hosted = False
        self.sink: Any = None
        """In selection and feedback mode, takes finished batches in the place of the renderer."""
        self.compiler: Compiler | None = None
        self.list_depth = 0
        """How many display lists are being played, one inside another."""
        self.lists_cut_short = 0
        """How often the outermost of them has run into the limit of nesting."""
        self._sampled: set[int] = set()
        """The names of the textures that what is pending samples."""
        self.doomed_textures: list[int] = []
        """Those that the program has deleted while what is pending here samples them."""
        self.has_drawn = False
        self.put: Callable[[bytes], object] = self._put_at_rest
        """Takes records that neither begin nor end a block, in whatever state the context is."""

    def close(self) -> None:
        if "resources" in vars(self):
            self.resources.close()
            del self.resources
        self.handle = -1
        self.parts.clear()
        self.put = self.batch.apply  # which does not refer back to the context, and so lets it be freed at once

    @property
    def is_batching(self) -> bool:
        return self.hosted if options.batch is None else options.batch

    def draws_at_once(self) -> bool:
        """Whether a draw, while no batch is open, has to be done before its call returns."""
        return not (self.is_batching or self.list_depth or self.sink)

    def open(self) -> None:
        """Begin a batch, unless one is open."""
        batch, driver = self.batch, self.driver
        if batch.is_open:
            return
        self.notice_program()
        batch.open(not self.draws_at_once())
        self.known[VIEWPORT] = driver.integers(_VIEWPORT, 4)
        if self.is_batching and not self._can_draw():
            batch.limit = 0  # so that the error comes from the draw
        self.resume()
        if batch.stream:
            batch.adopt(self.find_state(), self.pose)

    def _can_draw(self) -> bool:
        is_window = not self.setting(DRAW_FRAMEBUFFER)
        return is_window or self.driver.glCheckFramebufferStatus(GL.GL_DRAW_FRAMEBUFFER) == GL.GL_FRAMEBUFFER_COMPLETE

    def resume(self) -> None:
        """Have this thread's calls come straight here."""
        self.direct_modes.clear()
        self.put = self.recorder.stream.extend
        self._thread.trust(self, self.recorder.stream)

    def record_into(self, compiler: Compiler | None) -> None:
        """Turn to a display list, or back to the batch."""
        self.compiler, self.recorder = compiler, compiler or self.batch
        if compiler is not None or self.batch.is_open:
            self.resume()
        else:
            self._rest()

    def _rest(self) -> None:
        self.put = self._put_at_rest
        self._thread.distrust()

    def values(self) -> list[Vector]:
        """The current value of every slot. Callers must not change the list."""
        return self.batch.values()

    def _put_at_rest(self, records: bytes) -> None:
        if self.batch.apply(records):
            self.direct_modes.clear()

    def put_value(self, slot: int, value: Vector) -> None:
        self.put(RECORD.pack(slot, *value))

    @property
    def pose(self) -> Pose:
        return self.modelview[-1], self.material, self.projection[-1], self.setting(VIEWPORT)

    def draw_state(self) -> DrawState:
        """For whatever is recorded next, whose pose is also noted."""
        batch = self.batch
        state = batch.state or self.find_state()
        if self.units.bound and not self.list_depth:
            self.units.bound.clear()
        batch.add_pose((self.modelview[-1], self.material, self.projection[-1], state.viewport))
        return state

    def find_state(self) -> DrawState:
        """One with textures is not kept for the next draw, since a toolkit can bind another from C."""
        batch = self.batch
        if not batch.is_open:
            self.open()
        features, program, textures, calls, is_lasting = self.features, self.program, UNTEXTURED, 0, True
        if program is not None:
            log = self._note_program(program)
            is_textured = program.samplers or (features.textured and not program.has_fragment_shader)
            is_lasting = not (is_textured or program.has_modelview_uniforms or program.reads_current_values)
            textures, calls = sampling.by_program(self, program, log) if is_textured else UNTEXTURED, len(log.calls)
        elif features.textured:
            is_lasting, textures = False, sampling.by_fixed_function(self, features.textured)
        fields = features, self.parameters, batch.settings.copy(), self.known[VIEWPORT], textures, program, calls
        state = _new_tuple(DrawState, fields)
        if textures is not UNTEXTURED:
            self._sampled |= textures.names
            if textures.is_urgent:
                batch.limit = 0
        elif is_lasting:
            batch.state = state
        if self.units.bound and not self.list_depth:
            self.units.bound.clear()
        return state

    def with_texture(self, state: DrawState, texture: Texture) -> DrawState | None:
        """Under no program, what `find_state` would give instead were this bound; None if only binding can tell."""
        sampling, targets, sampled = texture.alone
        is_alone = targets == state.features.textured == ((self.active_unit, texture.target),)
        if not is_alone or sampling is not texture.sampling:
            return None
        self._sampled |= sampled.names
        return _new_tuple(DrawState, (*state[:4], sampled, None, 0))

    def _note_program(self, program: Any) -> Any:
        batch = self.batch
        log, pose = batch.uniform_logs.get(program), batch.pose
        if log is None:
            log = batch.uniform_logs[program] = program.log_uniforms()
            if not program.has_drawn and self.sink is None:
                batch.limit = 0  # if it cannot draw, the error belongs to this call
        is_reprojected = pose is None or pose[2] != self.projection[-1]
        if is_reprojected or program.reads_current_values or (program.has_modelview_uniforms and pose != self.pose):
            batch.joinable = None  # most built-in uniforms hold for a whole draw call
        return log

    def prepare_block(self) -> None:
        """Get ready for vertices, after a change of state or pose."""
        if self.batch.in_block:
            self.batch.add_pose(self.pose)
        else:
            self.ready_blocks()

    def ready_blocks(self) -> None:
        """The same, between blocks."""
        batch = self.batch
        if (state := batch.state) is None:
            if not batch.is_open and self.draws_at_once():
                return self.resume()
            state = self.find_state()
        batch.add_pose((self.modelview[-1], self.material, self.projection[-1], state.viewport))
        if state is not batch.joinable:
            batch.use(state)
        batch.ready_for = BLOCKS if batch.state else NOTHING

    def put_blocks(self, records: bytes, borrowed: tuple[int, ...] = ()) -> None:
        """Draw whole blocks, after which the `borrowed` slots have their values from before."""
        batch = self.batch
        if batch.ready_for != BLOCKS:
            if not batch.is_open:
                if self.draws_at_once() and at_once.blocks(self, records, borrowed):
                    return self.raise_queued() if self.error else None
                self.open()
            self.ready_blocks()
        if borrowed:
            batch.put_borrowing(records, borrowed)
        else:
            batch.stream += records
        if len(batch.stream) > batch.limit:
            self.flush()

    def put_placed(self, states: list[DrawState], modelviews: list[Matrix], blocks: list[bytes]) -> None:
        """Draw each of many whole blocks under a state and a matrix of its own. The batch must be open."""
        batch, rest = self.batch, map(itertools.repeat, self.pose[1:])
        batch.ready_for = NOTHING
        if blocks:
            batch.put_each(states, list(zip(modelviews, *rest, strict=False)), blocks)
            if len(batch.stream) > batch.limit:
                self.flush()

    def draw(self, mesh: Mesh, values: list[Vector] | None = None, poses: list[Pose] | None = None) -> None:
        """Draw a mesh. `values`, by default the current ones, are for the slots that it does not vary.

        With `poses`, its POSE slot says which of those each vertex has.
        """
        if mesh.count:
            size = 0
            if not mesh.times_drawn:
                check_vertex_count(mesh.count)
                size = mesh.data.nbytes // 8
            mesh.times_drawn += 1
            if mesh.times_drawn == _DRAWS_BEFORE_WELDING and mesh.static:
                mesh.leaner = welding.leaner(mesh)
            mesh, batch = mesh.leaner or mesh, self.batch
            if not batch.is_open and self.draws_at_once() and at_once.mesh(self, mesh, values or batch.settled):
                return self.raise_queued() if self.error else None
            state, subject = self.draw_state(), Geometry(mesh, values or batch.values())
            if poses:
                batch.add_with_poses(state, subject, poses, size)
            else:
                batch.add(state, subject, mesh.topology.spans, size)
            if len(batch.stream) > batch.limit:
                self.flush()

    def add(self, subject: Geometry, size: int = 0) -> None:
        """Draw any subject. `size` counts towards the batch's limit."""
        batch = self.batch
        spans = _ONE_RECTANGLE if isinstance(subject, Rectangles) else subject.mesh.topology.spans
        batch.add(self.draw_state(), subject, spans, size)
        if len(batch.stream) > batch.limit:
            self.flush()

    def start_glyphs(self) -> None:
        """Get ready for glyphs at the raster position."""
        batch, state = self.batch, self.draw_state()
        batch.start_glyphs(state)
        batch.text.rasters[batch.text.count] = self.raster(bool(state.textures.units))
        batch.ready_for = GLYPHS if state is batch.state else NOTHING

    def raster(self, is_textured: bool) -> tuple:
        """As many of the raster position's values as a fragment would read. A batch must be open."""
        is_plain = self.program is None and not is_textured and self.features.derived(_shades_plainly)
        return (plain_raster if is_plain else whole_raster)(self.state)

    def after_lists(self) -> None:
        """The outermost display list has been played. Even with batching off, all that it drew is drawn together."""
        batch = self.batch
        if batch.is_open:
            self.units.bound.clear()
            if not self.is_batching and self.sink is None:
                batch.limit = 0
                self.flush()

    def clear(self, mask: int) -> None:
        batch = self.batch
        if not batch.poses:  # there is nothing to wait for
            self.driver.glClear(mask)
            return self.driver.check()
        held = batch.settings | {setting: self.setting(setting) for bit, setting in CLEAR_VALUES.items() if bit & mask}
        state = DrawState(self.features, self.parameters, held, self.known[VIEWPORT], UNTEXTURED, None, 0)
        batch.add_clear(state, mask)
        if len(batch.stream) > batch.limit:
            self.flush()

    def is_using(self, texture: int) -> bool:
        """Whether what is pending may read the texture of that name, or draw into it."""
        return self.batch.is_open and (self.is_sampling(texture) or bool(self.setting(DRAW_FRAMEBUFFER)))

    def is_sampling(self, texture: int) -> bool:
        """Any thread may ask."""
        return texture in self._sampled

    def pause(self) -> None:
        """Flush for a host that may now switch contexts."""
        self.flush()
        self._thread.distrust()

    def flush(self) -> None:
        """End the batch. Inside a block there is nothing whole to draw, and this does nothing."""
        batch = self.batch
        if batch.in_block:
            return
        if not batch.is_open:
            return self._draw_unopened() if batch.stream else None
        # A finaliser of the program's could call GL in the middle of this.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return self._end_batch()
        except Fault as fault:
            self.note(fault.code)  # unless errors are raised, the call that ended the batch must go on
        finally:
            self._sampled.clear()
            self.units.deleted.clear()
            while self.doomed_textures:
                self.driver.delete("Textures", self.doomed_textures.pop())
            if was_collecting:
                gc.enable()
        self.raise_queued()

    def _draw_unopened(self) -> None:
        """A block that was begun with batching off."""
        stream = self.batch.stream
        records = bytes(stream)
        stream.clear()
        self._rest()
        if not at_once.blocks(self, records):
            stream += records
            self.open()
            self.flush()
        if self.error:
            self.raise_queued()

    def _end_batch(self) -> None:
        if self.snapshots:
            self.complete_snapshots()
        self.known.clear()
        self.units.forget()
        if self.compiler is None:
            self._rest()
        if code := self.driver.glGetError():
            self.note(code)  # it is an earlier call's
        refused = self.batch.drop_overlong_block()
        finished = self.batch.finish()
        if self.sink is not None:
            self.sink.take(self, finished)
        elif finished.commands:
            self.has_drawn = True
            draws = replay(self.resources, finished)
            if options.stats:
                statistics.note_batch(draws)
        if refused:
            check_vertex_count(refused)


def _shades_plainly(features: Features) -> bool:
    """Whether, textures aside, a fragment's colour is its primary colour."""
    is_separate = features[GL.GL_LIGHT_MODEL_COLOR_CONTROL] == GL.GL_SEPARATE_SPECULAR_COLOR
    return not (features[GL.GL_FOG] or features[GL.GL_COLOR_SUM] or is_separate)
