"""One context's identity, variables and error queue. `Context` adds the drawing."""

from __future__ import annotations

import ctypes
import functools
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from OpenGL import GL

from glcompat._batch.batch import Batch
from glcompat._batch.recorder import NOTHING, Recorder
from glcompat._context.sharing import ShareGroup
from glcompat._context.snapshots import Snapshot
from glcompat._driver import default_vertex_array, settings
from glcompat._driver.functions import Driver
from glcompat._driver.settings import Setting
from glcompat._errors import Fault, surfacing
from glcompat._render.resources import Resources
from glcompat._state import materials, slots, variables
from glcompat._state.matrices import IDENTITY, Matrix
from glcompat._state.parts import Parts
from glcompat._state.textures import Units
from glcompat._state.values import Features, Values
from glcompat._state.variables import DRIVER, FEATURES, HOMES, IMPLIED, PARAMETERS, SLOT, VARIABLES

_ACTIVE_TEXTURE, _FIRST_UNIT = settings.ACTIVE_TEXTURE, int(GL.GL_TEXTURE0)
_ACTIVE_QUERY, _CURRENT_PROGRAM = int(GL.GL_ACTIVE_TEXTURE), int(GL.GL_CURRENT_PROGRAM)


class ContextState(ABC):
    def __init__(self, driver: Driver, current_handle: Callable[[], Any], handle: int, groups: Iterable[ShareGroup]):
        self.driver = driver
        self.handle = handle
        self.current_handle = current_handle
        self.marker = _plant_marker(driver)
        self.is_marked = functools.partial(driver.glIsVertexArray, self.marker)
        """A new context can get a dead one's handle, but not its objects."""
        self.shared = ShareGroup.of_current(driver, groups)
        driver.own_textures = self.shared.own_textures
        self.parts = Parts()
        self.program: Any = None
        """The application's own, if it was in use when `notice_program` last looked."""
        self.error = driver.glGetError()
        if default_vertex_array.is_refused(driver):
            default_vertex_array.provide(driver)

        self.batch = Batch()
        self.recorder: Recorder = self.batch
        """Where immediate mode writes: the batch, unless a list is being compiled."""
        self.features = Features.of({})
        self.parameters = Values()
        self.state = Values()
        """The variables that no recorded draw refers to. Unlike the two above, it is changed in place."""
        self.material = materials.DEFAULT
        self.matrix_mode = int(GL.GL_MODELVIEW)
        self.modelview: list[Matrix] = [IDENTITY]
        self.projection: list[Matrix] = [IDENTITY]
        self.texture_matrices: list[list[Matrix]] = [[IDENTITY] for _ in range(slots.TEXTURE_UNITS)]
        self.units = Units()
        self.snapshots: list[Snapshot] = []
        """The attribute stack."""
        self.known: dict[Any, Any] = {}
        """Our copy of the driver's state: read as needed while a batch is open, and dropped when it ends."""
        self.can_rewind = True
        """No setting differs between draw buffers or viewports, so each can be put back from one query."""
        self.direct_modes: dict[int, frozenset[int]] = {}
        """By program, the modes found to need nothing of us. Emptied by whatever might change that."""

    @functools.cached_property
    def resources(self) -> Resources:
        return Resources(self.driver, self.shared.garbage)

    @abstractmethod
    def flush(self) -> None: ...

    def is_current(self) -> bool:
        return self.current_handle() == self.handle and self.is_marked()

    @property
    def in_block(self) -> bool:
        return self.recorder.in_block

    def notice_program(self) -> Any:
        """Ask which program is in use, unless the batch knows. This lets glUseProgram be left to the driver."""
        if not self.batch.is_open:
            linked = self.shared.shaders.linked
            self.program = linked.get(self.driver.integer(_CURRENT_PROGRAM)) if linked else None
        return self.program

    def use_program(self, program: Any) -> None:
        if program is not self.program:
            self.program, self.batch.ready_for, self.batch.state = program, NOTHING, None

    def get(self, key: Hashable) -> Any:
        """The value of any variable, wherever it lives."""
        home = HOMES[key]
        if home is not SLOT and home is not DRIVER:
            return (self.features if home is FEATURES else self.parameters if home is PARAMETERS else self.state)[key]
        variable = VARIABLES[key]
        default = variable.default
        count = len(default) if isinstance(default, tuple) else 0
        if home is SLOT:
            values = self.batch.values()[variable.slot][variable.component :]
        elif key in variables.CAPABILITIES:
            return bool(self.driver.glIsEnabled(key))
        elif isinstance(default[0] if count else default, float):
            values = self.driver.floats(key, count or 1)  # type: ignore[arg-type]
        else:
            values = self.driver.integers(key, count or 1)  # type: ignore[arg-type]
        return values[:count] if count else type(default)(values[0])

    def set(self, key: Hashable, value: Any) -> None:
        """Change a variable of our own that is not a slot. What is pending keeps the value that it had."""
        home = HOMES[key]
        if home is FEATURES:
            if self.features[key] == value:
                return
            self.features = self.features.changed(key, value)
        elif home is PARAMETERS:
            if self.parameters[key] == value:
                return
            self.parameters = self.parameters.changed(key, value)
            if key in IMPLIED:
                feature, test = IMPLIED[key]
                self.features = self.features.changed(feature, test(value))
        else:
            self.state[key] = value
        self.invalidate()

    def invalidate(self) -> None:
        """Call on changing anything that drawing depends on, other than by `set` or `forward`."""
        self.batch.ready_for, self.batch.state = NOTHING, None
        if self.direct_modes:
            self.direct_modes.clear()

    def setting(self, setting: Setting) -> Any:
        """Part of the driver's own state."""
        value = self.known.get(setting)
        if value is None:
            value = setting.read(self.driver)
            if self.batch.is_open:
                self.known[setting] = value
        return value

    def forward(self, setting: Setting, value: Any) -> None:
        """Change the driver's own state. It hears at once, so its errors are this call's and C code sees the change."""
        driver = self.driver
        old = self.known.get(setting)
        if old is None or not self.can_rewind:
            if not self.can_rewind:
                self.flush()
            if not self.batch.is_open:
                setting.send(driver, value)
                return driver.check() if setting.may_fail else None
            old = self.setting(setting)
        setting.send(driver, value)
        if code := setting.may_fail and driver.glGetError():
            value = setting.read(driver)  # the error may be an older one, left by C code
            driver.glGetError()  # a setting that does not exist cannot be read either
        if value != old:
            self.known[setting] = value
            for snapshot in self.snapshots:
                if snapshot.mask & setting.groups and snapshot.complete:
                    snapshot.settings.setdefault(setting, old)
            if setting.bears_on_draws:
                self.batch.note_setting(setting, old, value)
        if code:
            raise Fault(code)

    @property
    def active_unit(self) -> int:
        if (active := self.known.get(_ACTIVE_TEXTURE)) is None:
            active = self.driver.integer(_ACTIVE_QUERY)
            if self.batch.is_open:
                self.known[_ACTIVE_TEXTURE] = active
        return active - _FIRST_UNIT

    def complete_snapshots(self) -> None:
        for snapshot in self.snapshots:
            if snapshot.complete is not None:
                snapshot.complete(self, snapshot)

    def note(self, code: int) -> None:
        """Queue an error. Like a driver, keep only the first."""
        self.error = self.error or code
        if self.recorder.in_block:
            self.recorder.limit = 0  # glEnd looks for errors only on its slow route

    def raise_queued(self) -> None:
        if self.error and surfacing.raises() and not self.in_block:
            code, self.error = self.error, 0
            raise Fault(code)


def _plant_marker(driver: Driver) -> int:
    """A vertex array object whose name a young context is unlikely to have."""
    names = (ctypes.c_uint * 61)()
    driver.glGenVertexArrays(len(names), names)
    bound = driver.integer(GL.GL_VERTEX_ARRAY_BINDING)
    driver.glBindVertexArray(names[-1])
    driver.glBindVertexArray(bound)
    driver.glDeleteVertexArrays(len(names) - 1, names)
    return names[-1]
