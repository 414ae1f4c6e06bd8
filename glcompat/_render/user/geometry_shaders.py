"""Fixed function around a geometry shader: a twin of the program records its primitives, to be drawn as a mesh."""

from __future__ import annotations

import weakref
from collections.abc import Callable

import numpy as np
from OpenGL import GL

from glcompat._driver import settings
from glcompat._driver.guest import Guest
from glcompat._errors import Unsupported
from glcompat._geometry.mesh import Mesh
from glcompat._geometry.topology import Topology
from glcompat._glsl import standalone
from glcompat._glsl.geometry import geometry_source
from glcompat._glsl.linking import Port
from glcompat._glsl.tokens import ShaderError
from glcompat._render.program import Program, Sources
from glcompat._render.user import building, builtin_uniforms, capture
from glcompat._render.user.linked import Linked
from glcompat._render.user.mirror import UniformLog
from glcompat._render.user.playback import Playback

# What transform feedback calls each kind of output, and its number of vertices.
_RECORDED = {
    GL.GL_POINTS: (GL.GL_POINTS, 1),
    GL.GL_LINE_STRIP: (GL.GL_LINES, 2),
    GL.GL_TRIANGLE_STRIP: (GL.GL_TRIANGLES, 3),
}
_DTYPES = {"float": np.float32, "int": np.int32, "uint": np.uint32}
_DISCARD = settings.capability(GL.GL_RASTERIZER_DISCARD)


def twin_of(guest: Guest, linked: Linked, garbage: list[tuple[str, int]], numbered: bool = False) -> Twin:
    """If `numbered`, its gl_VertexID and gl_InstanceID come from an attribute."""
    if numbered not in linked.twins:
        try:
            linked.playback = linked.playback or Playback(linked, guest.driver.is_es)
            twin = linked.twins[numbered] = Twin(guest, linked, numbered)
        except ShaderError as error:
            raise Unsupported(
                f"this draw needs program {linked.name} translated, which fails at line {error.line}: {error.message}"
            ) from None
        weakref.finalize(twin, garbage.append, ("Programs", twin.name)).atexit = False
    return linked.twins[numbered]


def _translations(linked: Linked, added: list[Port], numbered: bool) -> dict[int, str]:
    vertex, geometry, fragment = map(linked.stage, ("vertex", "geometry", "fragment"))
    assert vertex is not None and geometry is not None
    sources = linked.translations | {
        GL.GL_VERTEX_SHADER: standalone.vertex_source(vertex, geometry, numbered=numbered),
        GL.GL_GEOMETRY_SHADER: geometry_source(geometry, vertex, fragment, added),
    }
    if fragment is not None:
        places = {it.name: max(linked.output_location(it.name), 0) for it in fragment.variables("out")}
        sources[GL.GL_FRAGMENT_SHADER] = standalone.fragment_source(fragment, places, built_in=added)
    return sources


class Twin:
    """The program again, recording all that its playback reads. Its built-in uniforms are ours to set."""

    def __init__(self, guest: Guest, linked: Linked, numbered: bool) -> None:
        driver, is_translated = guest.driver, numbered or linked.translated_geometry is not None
        playback: Playback = linked.playback
        self._columns, self._slots, self._is_translated = playback.columns, playback.slots, is_translated
        names = [it.translated if is_translated else it.written for it in playback.columns]
        sources = _translations(linked, playback.added, numbered) if is_translated else linked.translations
        self.name = building.twin(driver, linked, sources, capture.recording(guest, *names))
        self._program = Program(driver, self.name, builtin_uniforms.getter_for)
        self._mirror = linked.mirror_of(self.name)
        self.input, self._output = (
            driver.ask("glGetProgramiv", self.name, it)
            for it in (GL.GL_GEOMETRY_INPUT_TYPE, GL.GL_GEOMETRY_OUTPUT_TYPE)
        )

    def use(self, sources: Sources, uniforms: UniformLog, calls: int = 0) -> None:
        """With its uniforms as the program's stood after that many of the log's calls."""
        sources.guest.use_program(self.name)
        self._mirror.update(uniforms, calls)
        for name, getter in self._program.of_state + self._program.of_draw:
            self._program.set(name, getter(sources))

    def record(self, guest: Guest, issue: Callable[[], object]) -> Mesh:
        """What it emits while `issue` draws. It must be in use."""
        mode, corners = _RECORDED[self._output]
        count, width = corners * _count_primitives(guest, issue), sum(it.type.rows for it in self._columns)
        recorded = capture.record(guest, mode, 4 * width * count, issue) if count else b""
        words, data = (
            np.frombuffer(recorded, np.uint32).reshape(count, width),
            np.zeros((count, len(self._slots), 4), "f"),
        )
        for place, column in enumerate(self._columns):
            rows = column.type.rows
            data[:, place, :rows], words = words[:, :rows].view(_DTYPES[column.type.scalar]), words[:, rows:]
            if column.is_scaled and not self._is_translated:  # or it has done so itself
                data[:, place] *= data[:, 0, 3:]
        return Mesh(self._slots, data, _strips(data) if mode == GL.GL_LINES and count else Topology.single(mode, count))


def _count_primitives(guest: Guest, issue: Callable[[], object]) -> int:
    driver = guest.driver
    if driver.ask("glGetQueryiv", GL.GL_PRIMITIVES_GENERATED, GL.GL_CURRENT_QUERY):
        raise Unsupported("a GL_PRIMITIVES_GENERATED query cannot count a geometry shader that needs fixed function")
    query = driver.create("Queries")
    guest.set(_DISCARD, True)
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
