"""The server and client attribute stacks: GL 2.1, 6.1.15."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Iterable
from typing import Any

from OpenGL import GL

from glcompat._api import arrays, enables, forwarded, lighting
from glcompat._api.commands import command
from glcompat._api.kinds import UINT
from glcompat._api.queries import COMPUTED
from glcompat._batch.recorder import NOTHING
from glcompat._context.context import Context
from glcompat._context.snapshots import Extra, Snapshot
from glcompat._driver.settings import ACTIVE_TEXTURE, SAVED_BY_GROUPS
from glcompat._driver.survey import Survey
from glcompat._errors import STACK_OVERFLOW, STACK_UNDERFLOW, Fault, require
from glcompat._state.variables import DEFAULTS, PIXEL_STORE, SLOT, VARIABLES

EXTRAS: list[tuple[int, Callable[[Context], Iterable[Extra]]]] = []
"""Each subject adds its attribute groups, and a function that lists its extras."""

_DRIVER_GROUPS = functools.reduce(operator.or_, [setting.groups for setting in SAVED_BY_GROUPS])
_DEEPEST, _DEEPEST_CLIENT = DEFAULTS[GL.GL_MAX_ATTRIB_STACK_DEPTH], DEFAULTS[GL.GL_MAX_CLIENT_ATTRIB_STACK_DEPTH]
_LIGHTING_BIT, _TRANSFORM_BIT, _COLOR_MATERIAL = map(
    int, (GL.GL_LIGHTING_BIT, GL.GL_TRANSFORM_BIT, GL.GL_COLOR_MATERIAL)
)


class _ClientStack(list[tuple[dict[Any, Any] | None, Any]]):
    pass


@functools.lru_cache(maxsize=64)
def _slots(mask: int) -> frozenset[int]:
    return frozenset(it.slot for it in VARIABLES.values() if it.home is SLOT and it.groups & mask)


class _Surveys(dict[int, Survey]):
    """By mask."""


def _survey(gl: Context, mask: int) -> Survey:
    surveys, mask = gl.parts[_Surveys], mask & _DRIVER_GROUPS
    if mask not in surveys:
        surveys[mask] = Survey(gl.driver, [setting for setting in SAVED_BY_GROUPS if setting.groups & mask])
    return surveys[mask]


def keep(gl: Context, extra: Extra) -> None:
    """Call before changing what an extra saves."""
    for snapshot in gl.snapshots:
        snapshot.keep(gl, extra)


def _complete(gl: Context, snapshot: Snapshot) -> None:
    snapshot.complete, snapshot.reading = None, _survey(gl, snapshot.mask).read()
    for groups, extras in EXTRAS:
        for extra in extras(gl) if groups & snapshot.mask else ():
            snapshot.keep(gl, extra)


@command(UINT)
def glPushAttrib(gl: Context, mask: int) -> None:
    batch = gl.batch
    if len(gl.snapshots) >= _DEEPEST:
        raise Fault(STACK_OVERFLOW)
    if mask & _LIGHTING_BIT and _COLOR_MATERIAL in gl.features:
        lighting.catch_up_material(gl)
    snapshot = Snapshot(
        mask,
        gl.features,
        gl.parameters,
        gl.state.copy(),
        gl.material,
        gl.matrix_mode,
        batch.values(),
        {},
        {},
        _complete,
    )
    gl.snapshots.append(snapshot)
    if not batch.is_open:
        if gl.is_batching or gl.list_depth:
            gl.open()
        _complete(gl, snapshot)  # programs push before they call C code that draws


@command()
def glPopAttrib(gl: Context) -> None:
    if not gl.snapshots:
        raise Fault(STACK_UNDERFLOW)
    saved = gl.snapshots.pop()
    mask = saved.mask
    if chosen := _slots(mask):
        gl.direct_modes.clear()
        gl.batch.restore(saved.values, chosen)
    if gl.features is not saved.features:
        enables.set_features(gl, gl.features.restored(saved.features, mask))
    if gl.parameters is not saved.parameters:
        gl.parameters = gl.parameters.restored(saved.parameters, mask)
        gl.invalidate()
    if gl.state != saved.state:
        gl.state.restore(saved.state, mask)
        gl.invalidate()
    if mask & _LIGHTING_BIT and gl.material is not saved.material:
        gl.material, gl.batch.ready_for = saved.material, NOTHING
    if mask & _TRANSFORM_BIT:
        gl.matrix_mode = saved.matrix_mode
    is_complete = saved.complete is None
    if is_complete:  # C code may have changed anything
        gl.known.pop(ACTIVE_TEXTURE, None)
        gl.units.bound.clear()
    for extra, value in saved.extras.items():
        extra.restore(gl, value)
    wanted = _survey(gl, mask).changed_since(saved.reading) | saved.settings if is_complete else saved.settings
    for setting, value in wanted.items():
        if is_complete or gl.setting(setting) != value:
            gl.forward(setting, value)


@command(UINT, listed=False)
def glPushClientAttrib(gl: Context, mask: int) -> None:
    stack = gl.parts[_ClientStack]
    require(len(stack) < _DEEPEST_CLIENT, STACK_OVERFLOW)
    store = gl.state.copy() if mask & GL.GL_CLIENT_PIXEL_STORE_BIT else None
    stack.append((store, arrays.save(gl) if mask & GL.GL_CLIENT_VERTEX_ARRAY_BIT else None))


@command(listed=False)
def glPopClientAttrib(gl: Context) -> None:
    stack = gl.parts[_ClientStack]
    require(stack, STACK_UNDERFLOW)
    store, saved_arrays = stack.pop()
    if store is not None and not (gl.batch.is_open and gl.state == store):
        for name, default in PIXEL_STORE.items():
            # Outside a batch, C code may have changed it.
            if not gl.batch.is_open or gl.state.get(name, default) != store.get(name, default):
                forwarded.glPixelStorei(gl, name, store.get(name, default))
    if saved_arrays is not None:
        arrays.restore(gl, saved_arrays)


COMPUTED[GL.GL_ATTRIB_STACK_DEPTH] = lambda gl: len(gl.snapshots)
COMPUTED[GL.GL_CLIENT_ATTRIB_STACK_DEPTH] = lambda gl: len(gl.parts[_ClientStack])
