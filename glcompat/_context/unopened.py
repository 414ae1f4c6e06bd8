"""With batching off, a few whole blocks can do without a batch, if the renderer has drawn their like before."""

from __future__ import annotations

from OpenGL import GL

from glcompat._batch.commands import DrawState
from glcompat._context import sampling
from glcompat._context.context_state import ContextState
from glcompat._geometry import stream as streams
from glcompat._geometry.mesh import is_finite
from glcompat._render import lone
from glcompat._state.textures import UNTEXTURED

_MOST_BYTES = 4096
_VIEWPORT = int(GL.GL_VIEWPORT)


def draw(gl: ContextState) -> bool:
    """Draw the stream of a batch that is not open, under no program, and empty it. False if that needs the batch."""
    batch = gl.batch
    if len(batch.stream) > _MOST_BYTES:
        return False
    stream, before = bytes(batch.stream), batch.values_at_start
    layout = streams.layout_of(streams.tags_of(stream))
    if len(layout.runs) != 1 or not is_finite(vertices := layout.vertices(stream, before)):
        return False
    features, viewport, resources = gl.features, gl.driver.integers(_VIEWPORT, 4), gl.resources
    textures = sampling.by_fixed_function(gl, features.textured) if features.textured else UNTEXTURED
    state = tuple.__new__(DrawState, (features, gl.parameters, batch.settings, viewport, textures, None, 0))
    values = streams.with_values(stream, layout.constants, before)
    _, kind, first, end, _, _ = layout.runs[0]
    key = lone.key_of(resources, state, kind, (first, end, layout.slots, layout.solid_color), values)
    known = layout.topology.kept.get(key)
    pose = gl.modelview[-1], gl.material, gl.projection[-1], viewport
    if known is None or not known.repeat(resources, state, vertices, values, pose):
        return False
    batch.forget_unopened(streams.with_values(stream, layout.finals, before))
    return True
