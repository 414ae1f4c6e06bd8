"""One batch's visit to the driver: the state that it has borrowed, and what its draws share."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from OpenGL import GL

from glcompat._batch.commands import DrawState, Finished
from glcompat._driver import settings
from glcompat._driver.guest import Guest, Settings
from glcompat._driver.settings import Setting
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.topology import LINE_KIND, POLYGON_KIND
from glcompat._render import points, polygons, poses
from glcompat._render.passes import Target
from glcompat._render.resources import Resources
from glcompat._render.stages import UNITS
from glcompat._render.storage import Storage
from glcompat._state.textures import Sampled

_SECOND_DRAW_BUFFER, _SAMPLE_BUFFERS = int(GL.GL_DRAW_BUFFER1), int(GL.GL_SAMPLE_BUFFERS)
_MULTISAMPLE = settings.capability(GL.GL_MULTISAMPLE)
PLAIN_TARGET = Target()


class Visit:
    """Made anew for each batch. Leave its `guest` to give the driver's state back."""

    draw: Any = None
    """The one whose program and arrays the driver has."""
    needs: tuple = ()
    """What `meet` was last given."""
    packed_poses: Any = None
    """By number, as that draw's program takes them."""
    refusal: Exception | None = None
    """Why a command could not be drawn. It waits until the others have been."""
    _has_samples: bool | None = None
    _held: Settings | None = None

    def __init__(self, resources: Resources, batch: Finished) -> None:
        resources.collect_garbage()
        driver = self.driver = resources.driver
        self.batch, self.poses = batch, batch.poses
        self.resources, self.shaders = resources, resources.shaders
        self.guest = Guest(driver, batch.found)
        if batch.left:
            self.guest.assume(batch.left)
        self.number = resources.visits = resources.visits + 1
        self.draw_buffers = driver.integer(_SECOND_DRAW_BUFFER) and driver.integer(GL.GL_MAX_DRAW_BUFFERS)
        """How many there may be, if there is more than one."""
        self.epoch = self.shaders.epoch, self.draw_buffers
        """A Draw from another batch holds good only if this is the same."""
        self._passing: dict[Any, Storage] = {}
        self.pose_tables = poses.Tables(batch.poses)

    @property
    def has_samples(self) -> bool:
        if self._has_samples is None:
            self._has_samples = self.driver.integer(_SAMPLE_BUFFERS) > 0
        return self._has_samples

    def meet(self, needs: tuple[Settings, Sampled, Settings]) -> None:
        """Give the driver a state's settings and textures, and over those a pass's own settings."""
        changes, textures, held = self.needs = needs
        guest, wanted = self.guest, changes | textures.held | held if held or textures.held else changes
        if wanted != self._held:
            guest.hold(wanted)
            self._held = wanted
        for binding, name in textures.bindings.items():
            guest.set(binding, name)

    def setting(self, state: DrawState, setting: Setting) -> Any:
        """As a command with this state saw it."""
        value = state.settings.get(setting)
        return self.guest.when_let_go(setting) if value is None else value

    def target(self, state: DrawState, kind: int) -> Target:
        is_polygon = kind == POLYGON_KIND
        if kind > POLYGON_KIND or (is_polygon and state.features[GL.GL_POLYGON_MODE] == polygons.FILLED):
            return PLAIN_TARGET
        culled = is_polygon and self.setting(state, settings.CULLING) and self.setting(state, settings.CULL_FACE_MODE)
        surround = () if kind == LINE_KIND else points.surround(state.viewport, self.driver.largest_viewport)
        if not self.has_samples:
            return Target(False, False, culled, surround) if surround else PLAIN_TARGET
        has_switch = self.driver.has.multisample_switch
        is_on = self.setting(state, _MULTISAMPLE) if has_switch else state.features[GL.GL_MULTISAMPLE]
        return Target(True, is_on, culled, surround)

    def storage(self, mesh: Mesh | None = None) -> Storage:
        """A mesh's, or the one for the batch's own tables."""
        if mesh is not None and mesh.static:
            return self.resources.resident(mesh)
        if mesh not in self._passing:
            self._passing[mesh] = self.resources.passing(len(self._passing))
        return self._passing[mesh]

    def pose_texture(self, rows: int) -> int:
        return self.storage().table(self.guest, ("poses", rows), UNITS["glc_Poses"], self.pose_tables.table(rows))


@contextmanager
def visiting(resources: Resources, batch: Finished) -> Iterator[Visit]:
    """For reporting on a batch, which seldom needs the driver at all."""
    visit = Visit(resources, batch)
    with visit.guest:
        yield visit
