"""With batching off, a draw can do without a batch if the renderer has drawn its like before.

Each function says whether it has drawn. If not, it has changed nothing.
"""

from __future__ import annotations

import gc
from typing import Any

from glcompat._context import sampling
from glcompat._context.context_state import ContextState
from glcompat._geometry import stream as streams
from glcompat._geometry.mesh import Mesh, Shape, has_unit_w, is_surely_finite
from glcompat._options import options
from glcompat._render import lone
from glcompat._state.slots import RECORD, Vector
from glcompat._state.textures import UNTEXTURED
from glcompat._statistics import statistics

_MOST_BYTES = 4096
_TAGS = slice(None, None, RECORD.size)


def blocks(gl: ContextState, records: bytes, borrowed: tuple[int, ...] = ()) -> bool:
    """As `Context.put_blocks`. What the renderer knows is kept with the layout that a batch would have."""
    if len(records) > _MOST_BYTES:
        return False
    layout = streams.layout_of(records[_TAGS] + bytes(borrowed) if borrowed else records[_TAGS])
    before = gl.batch.settled
    if not (layout.shape and is_surely_finite(vertices := layout.vertex_bytes(records, before))):
        return False
    if layout.solid_color and not has_unit_w(vertices, len(layout.slots)):
        return False
    values = streams.with_values(records, layout.constants, before) if layout.constants else before
    if not _draw(gl, layout.topology.kept, layout.shape, vertices, values):
        return False
    if layout.finals and not borrowed:
        gl.batch.settled = streams.with_values(records, layout.finals, before)
        gl.direct_modes.clear()
    return True


def mesh(gl: ContextState, mesh: Mesh, values: list[Vector]) -> bool:
    return mesh.shape is not None and _draw(gl, mesh.kept, mesh.shape, mesh.data, values)


def _draw(gl: ContextState, kept: dict[Any, Any], shape: Shape, vertices: Any, values: list[Vector]) -> bool:
    features, resources, textures, log = gl.features, gl.resources, UNTEXTURED, None
    program = gl.notice_program() if gl.shared.shaders.linked else None
    if program is not None:
        textures = sampling.by_program(gl, program, log := program.log_uniforms())
    elif features.textured:
        textures = sampling.by_fixed_function(gl, features.textured)
    key, viewport = lone.key_of(resources, features, textures, program, shape, values)
    if (known := kept.get(key)) is None:
        return False
    pose = gl.modelview[-1], gl.material, gl.projection[-1], viewport
    was_collecting = gc.isenabled()
    gc.disable()  # as in a flush
    try:
        has_drawn = known.repeat(resources, gl.parameters, textures, vertices, values, pose, log)
    finally:
        if was_collecting:
            gc.enable()
    if code := gl.driver.glGetError():
        gl.note(code)
    if options.stats and has_drawn:
        statistics.note_batch(1)
    return has_drawn
