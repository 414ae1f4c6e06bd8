"""Runs a geometry shader on glcompat's own meshes: blocks, lists and client arrays."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import c_void_p
from dataclasses import replace

import numpy as np
from OpenGL import GL

from glcompat._batch.commands import RECTANGLE_KIND, Command, DrawState, Emitted, Finished, Geometry
from glcompat._driver.functions import readable
from glcompat._driver.guest import Guest
from glcompat._errors import INVALID_OPERATION, Fault, Unsupported, warn_once
from glcompat._geometry.topology import ranges
from glcompat._glsl.builtins import VERTEX_VARYINGS
from glcompat._glsl.names import private
from glcompat._render.program import Sources
from glcompat._render.resources import Resources
from glcompat._render.user.geometry_shaders import Twin, twin_of
from glcompat._render.user.linked import Linked
from glcompat._render.user.stages import ATTRIBUTE_SLOTS
from glcompat._render.visit import Visit, visiting
from glcompat._state import slots
from glcompat._state.slots import Vector
from glcompat._state.values import merged
from glcompat._state.variables import CLIP_PLANES

_MODES = {
    GL.GL_POINTS: [GL.GL_POINTS],
    GL.GL_LINES: [GL.GL_LINES, GL.GL_LINE_STRIP, GL.GL_LINE_LOOP],
    GL.GL_TRIANGLES: [GL.GL_TRIANGLES, GL.GL_TRIANGLE_STRIP, GL.GL_TRIANGLE_FAN],
    GL.GL_LINES_ADJACENCY: [GL.GL_LINES_ADJACENCY, GL.GL_LINE_STRIP_ADJACENCY],
    GL.GL_TRIANGLES_ADJACENCY: [GL.GL_TRIANGLES_ADJACENCY, GL.GL_TRIANGLE_STRIP_ADJACENCY],
}
"""Those that each kind of geometry shader takes."""
_STYLE = (slots.LINE_STIPPLE, slots.LINE_STIPPLE_ON, slots.LINE_WIDTH, slots.POINT_SIZE)
_SWITCHES = (GL.GL_ALPHA_TEST, GL.GL_POLYGON_STIPPLE, GL.GL_VERTEX_PROGRAM_TWO_SIDE, *CLIP_PLANES)
_BUILT_IN = [(private(name), slot, "float") for name, slot in ATTRIBUTE_SLOTS.items()]
_INTEGERS = {"int": GL.GL_INT, "uint": GL.GL_UNSIGNED_INT}


def parts(resources: Resources, batch: Finished) -> Iterator[Finished]:
    """The batch, with what geometry shaders emit in place of what they take. Draw each before asking for the next."""
    is_refused, glyphs = False, batch.new_glyphs
    for is_fed, commands in itertools.groupby(batch.commands, _is_fed):
        if not is_fed:
            yield replace(batch, commands=list(commands), new_glyphs=glyphs)
            glyphs = []
            continue
        for place, state, subject, _, first, end, first_pose, is_posed in commands:
            for blocks, values in _runs(state.program, subject, first, end):
                pose = subject.first_pose + int(values[slots.POSE][0]) if is_posed else first_pose
                try:
                    with visiting(resources, batch) as visit:
                        emitted = _emit(visit, state, Geometry(subject.mesh, values), blocks, pose)
                except Fault:
                    is_refused = True
                    continue
                if emitted is not None and emitted.mesh.count:
                    command = float(place), state, emitted, *emitted.mesh.topology.spans[0], pose, False
                    yield replace(batch, commands=[command], new_glyphs=[])
    if glyphs:
        yield replace(batch, commands=[], new_glyphs=glyphs)
    if is_refused:
        raise Fault(INVALID_OPERATION)


def _is_fed(command: Command) -> bool:
    _, state, subject, kind, *_ = command
    has_shader = state.program is not None and state.program.emits_from_meshes
    return has_shader and kind < RECTANGLE_KIND and not isinstance(subject, Emitted)


def _runs(linked: Linked, subject: Geometry, first: int, end: int) -> Iterator[tuple[np.ndarray, list[Vector]]]:
    """Neighbouring blocks that agree in all that is state to GL, and their values."""
    mesh, topology = subject.mesh, subject.mesh.topology
    blocks = first + np.flatnonzero(topology.counts[first:end])
    starts = topology.firsts[blocks] if topology.indices is None else topology.indices[topology.firsts[blocks]]
    stateful = (slots.POSE, *_STYLE, *[slots.COLOR] * linked.reads_current_values)
    varying = [slot for slot in mesh.slots if slot in stateful]
    rows = mesh.data[starts][:, [mesh.slots.index(slot) for slot in varying]]
    are_new = (rows[1:] != rows[:-1]).any(axis=(1, 2)) | (np.diff(topology.modes[blocks]) != 0)
    for low, high in itertools.pairwise([0, *np.flatnonzero(are_new) + 1, len(blocks)] if len(blocks) else []):
        own = dict(zip(varying, map(tuple, rows[low].tolist()), strict=True))
        yield blocks[low:high], [own.get(slot, value) for slot, value in enumerate(subject.values)]


def _emit(visit: Visit, state: DrawState, subject: Geometry, blocks: np.ndarray, pose: int) -> Emitted | None:
    """What the shader makes of these blocks, which have one mode. None if the twin has drawn that itself."""
    linked, guest, topology = state.program, visit.guest, subject.mesh.topology
    twin = twin_of(guest, linked, visit.resources.garbage, numbered=linked.counts_vertices)
    mode, counts = int(topology.modes[blocks[0]]), topology.counts[blocks]
    if mode not in _MODES[twin.input]:
        raise Fault(INVALID_OPERATION)
    chosen = ranges(topology.firsts[blocks], counts)
    draws = list(zip((counts.cumsum() - counts).tolist(), counts.tolist(), strict=True))

    def issue() -> None:
        for first, count in draws:
            visit.driver.glDrawArrays(mode, first, count)

    visit.meet((state.settings, state.textures, {}))
    sources = Sources(merged(state.features, state.parameters), {}, visit.poses[pose], subject.values, guest)
    twin.use(sources, visit.batch.uniform_logs[linked], state.uniform_calls)
    with _uploaded(guest, _attributes(guest, linked, twin), subject, chosen):
        if not linked.chooses_layers:
            return Emitted(twin.record(guest, issue), subject.values)
        _draw_unrecorded(state, subject.values, issue)
    return None


def _draw_unrecorded(state: DrawState, values: list[Vector], issue: Callable[[], None]) -> None:
    linked, features, defaults = state.program, state.features, slots.defaults()
    reason = linked.layers_reason
    if not linked.has_fragment_shader and linked.stage("geometry").uses(*VERTEX_VARYINGS):
        raise Unsupported(f"program {linked.name} needs a fragment shader for its colours: {reason}")
    is_plain = features[GL.GL_SHADE_MODEL] != GL.GL_FLAT and features[GL.GL_POLYGON_MODE] == (GL.GL_FILL,) * 2
    if not is_plain or any(features[it] for it in _SWITCHES) or any(values[it] != defaults[it] for it in _STYLE):
        missing = "stipple, width, polygon mode, flat or two-sided colour, alpha test and clip planes"
        warn_once(f"program {linked.name} drew without {missing}: {reason}")
    issue()


def _attributes(guest: Guest, linked: Linked, twin: Twin) -> dict[int, tuple[int, str]]:
    """By location, the slot that feeds each and its component type."""
    if max(linked.inputs, default=0) >= slots.GENERIC_ATTRIBUTES:
        raise Unsupported(f"only attribute locations below {slots.GENERIC_ATTRIBUTES} can be used here")
    found = {location: (slots.of_attribute(location), scalar) for location, scalar in linked.inputs.items()}
    for name, slot, scalar in (*_BUILT_IN, ("glc_Numbers", slots.NUMBERS, "int")):
        if (location := guest.driver.glGetAttribLocation(twin.name, name.encode())) >= 0:
            found[location] = slot, scalar
    return found


@contextmanager
def _uploaded(
    guest: Guest, attributes: dict[int, tuple[int, str]], subject: Geometry, chosen: np.ndarray
) -> Iterator[None]:
    """Bind a vertex array object with the chosen vertices, in order."""
    driver, mesh, indices = guest.driver, subject.mesh, subject.mesh.topology.indices
    vertices = chosen if indices is None else indices[chosen]
    data = np.zeros((len(vertices), max(len(attributes), 1), 4), np.float32)
    vertex_array, buffer = driver.create("VertexArrays"), driver.create("Buffers")
    try:
        guest.bind_vertex_array(vertex_array)
        guest.bind_buffer(GL.GL_ARRAY_BUFFER, buffer)
        for place, (location, (slot, scalar)) in enumerate(attributes.items()):
            column, offset = mesh.column(slot, subject.values)[vertices], c_void_p(16 * place)
            if scalar in _INTEGERS:
                with np.errstate(all="ignore"):
                    data.view(np.int32)[:, place] = column.astype(np.int64)
                driver.glVertexAttribIPointer(location, 4, _INTEGERS[scalar], data.strides[0], offset)
            else:
                data[:, place] = column
                driver.glVertexAttribPointer(location, 4, GL.GL_FLOAT, False, data.strides[0], offset)
            driver.glEnableVertexAttribArray(location)
        driver.glBufferData(GL.GL_ARRAY_BUFFER, data.nbytes, readable(data), GL.GL_STREAM_DRAW)
        yield
    finally:
        driver.delete("VertexArrays", vertex_array)
        driver.delete("Buffers", buffer)
