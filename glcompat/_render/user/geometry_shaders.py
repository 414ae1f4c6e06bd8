"""Stipple and width for what a geometry shader emits: record its primitives, then draw them as a mesh."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from OpenGL import GL

from glcompat._driver.guest import Guest
from glcompat._errors import Unsupported
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.topology import Topology
from glcompat._glsl import standalone
from glcompat._glsl.builtins import CLIP_PLANES
from glcompat._glsl.datatypes import FLOAT, Type
from glcompat._glsl.linking import Joined
from glcompat._glsl.tokens import ShaderError
from glcompat._render.stages import Port, Stage
from glcompat._render.user import building, capture
from glcompat._render.user.linked import Linked
from glcompat._render.user.mirror import UniformLog
from glcompat._render.user.stages import clip_by_distances
from glcompat._state import slots

# What transform feedback calls each kind of output, and its number of vertices.
_RECORDED = {
    GL.GL_POINTS: (GL.GL_POINTS, 1),
    GL.GL_LINE_STRIP: (GL.GL_LINES, 2),
    GL.GL_TRIANGLE_STRIP: (GL.GL_TRIANGLES, 3),
}
_DTYPES = {"float": np.float32, "int": np.int32, "uint": np.uint32}


def _varying_names(linked: Linked, fragment: Joined) -> Iterator[str]:
    for variable in filter(lambda it: it.used, fragment.variables("in")):
        members = fragment.structs[variable.type.name].fields.values() if variable.is_block else [variable]
        yield from (linked.driver_name(f"{variable.block}.{member.name}".lstrip(".")) for member in members)


def _distance_count(linked: Linked) -> int:
    """How many clip distances the geometry shader writes."""
    if not any("gl_ClipDistance" in it.source for it in linked.shaders if it.kind == GL.GL_GEOMETRY_SHADER):
        return 0
    try:
        geometry = linked.stage("geometry")
    except ShaderError as error:
        raise Unsupported(f"the clip distances of program {linked.name} cannot be recorded: {error.message}") from None
    if geometry is None or not geometry.uses("gl_ClipDistance"):
        return 0
    return min(geometry.builtins["gl_ClipDistance"].type.length or 1, CLIP_PLANES)


def _writes_point_size(linked: Linked) -> bool:
    if (geometry := linked.translated_geometry) is not None:
        return geometry.uses("gl_PointSize")
    return any("gl_PointSize" in it.source for it in linked.shaders if it.kind == GL.GL_GEOMETRY_SHADER)


class Recorder:
    """A twin of the program that records all that its fragment shader reads, and the stage that plays it back."""

    def __init__(self, guest: Guest, linked: Linked, garbage: list[tuple[str, int]]) -> None:
        es, is_translated = guest.driver.is_es, linked.translated_geometry is not None
        fragment = linked.stage("fragment") or Joined("fragment", es)
        read = [(it, port) for it in fragment.variables("in") if it.used for port in fragment.ports(it)]
        ports = [port for _, port in read]
        varyings = [standalone.output_name(*it) for it in read] if is_translated else _varying_names(linked, fragment)
        names, self._types = ["gl_Position", *varyings], [Type("vec4"), *(port.type for port in ports)]
        outputs = tuple(Port(f"glcp_{port.name}", port.type.name, flat=port.flat) for port in ports)
        targets = ["glc_Position", *(port.name for port in outputs)]
        if _writes_point_size(linked):
            names, targets, self._types = [*names, "gl_PointSize"], [*targets, "glc_PointSize"], [*self._types, FLOAT]
        self._distances = _distance_count(linked)
        for plane in range(self._distances):
            names.append(f"glcv_glc_ClipDistance_{plane}" if is_translated else f"gl_ClipDistance[{plane}]")
            targets.append(f"glc_ClipDistance[{plane}]")
            self._types.append(FLOAT)
        if len(targets) > slots.GENERIC_ATTRIBUTES:
            raise Unsupported(f"stipple and width cannot follow a geometry shader with {len(targets)} outputs")

        self._slots = tuple(map(slots.of_attribute, range(len(targets))))
        inputs = tuple(Port(f"glci_{slot}", it.name, slot) for slot, it in zip(self._slots, self._types, strict=True))
        self._copies = [f"{target} = {port.name};" for target, port in zip(targets, inputs, strict=True)]
        if not is_translated:  # or it has scaled them itself
            self._copies += [f"glcp_{it.name} *= glc_Position.w;" for it in ports if "noperspective" in it.qualifiers]
        header = standalone.header(Joined("vertex", es, language=linked.language)) * linked.has_fragment_shader
        self._bare = Stage("", inputs, outputs, writes_clip_distances=bool(self._distances), header=header)
        self._stages: dict[tuple[int, ...], Stage] = {}

        self._program = building.twin(guest.driver, linked, capture.recording(guest, *names))
        weakref.finalize(self, garbage.append, ("Programs", self._program)).atexit = False
        self._mirror = linked.mirror_of(self._program)

    def stage(self, planes: tuple[int, ...]) -> Stage:
        """For when these clip planes are enabled."""
        if planes not in self._stages:
            count = self._distances
            clipping = clip_by_distances(count, planes) if count else ["glc_ClipVertex = glc_Position;"]
            source = f"float glc_ClipDistance[{count}];" * bool(count)
            source += f"void glc_vertex() {{ {' '.join([*self._copies, *clipping])} }}"
            self._stages[planes] = replace(self._bare, source=source)
        return self._stages[planes]

    def record(self, guest: Guest, uniforms: UniformLog, issue: Callable[[], object]) -> Mesh:
        driver = guest.driver
        mode, corners = _RECORDED[driver.ask("glGetProgramiv", self._program, GL.GL_GEOMETRY_OUTPUT_TYPE)]
        guest.use_program(self._program)
        self._mirror.update(uniforms)
        count, width = corners * _count_primitives(guest, issue), sum(type.rows for type in self._types)
        recorded = capture.record(guest, mode, 4 * width * count, issue) if count else b""
        words, data = (
            np.frombuffer(recorded, np.uint32).reshape(count, width),
            np.zeros((count, len(self._slots), 4), "f"),
        )
        for column, type in enumerate(self._types):
            data[:, column, : type.rows], words = (
                words[:, : type.rows].view(_DTYPES[type.scalar]),
                words[:, type.rows :],
            )
        return Mesh(self._slots, data, _strips(data) if mode == GL.GL_LINES and count else Topology.single(mode, count))


def _count_primitives(guest: Guest, issue: Callable[[], object]) -> int:
    driver, query = guest.driver, guest.driver.create("Queries")
    guest.switch({GL.GL_RASTERIZER_DISCARD: True})
    driver.glBeginQuery(GL.GL_PRIMITIVES_GENERATED, query)
    try:
        issue()
        driver.glEndQuery(GL.GL_PRIMITIVES_GENERATED)
        return driver.ask("glGetQueryObjectuiv", query, GL.GL_QUERY_RESULT)
    finally:
        driver.delete("Queries", query)


def _strips(data: np.ndarray) -> Topology:
    """Feedback cuts strips into segments. One that starts just as the last ended is taken to carry it on."""
    starts = np.concatenate([[True], (data[2::2] != data[1:-1:2]).any(axis=(1, 2))])
    kept = np.stack([starts, np.ones_like(starts)], axis=1).ravel()
    firsts = (np.cumsum(kept) - 1)[2 * np.flatnonzero(starts)]
    counts = np.diff(firsts, append=kept.sum())
    return Topology(np.full(len(firsts), GL.GL_LINE_STRIP), firsts, counts, np.flatnonzero(kept))
