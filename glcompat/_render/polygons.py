"""Polygons: filled and stippled, or as edges or corners under glPolygonMode."""

from __future__ import annotations

import numpy as np
from OpenGL import GL

from glcompat._driver import framebuffer
from glcompat._geometry.topology import Primitives, select
from glcompat._render import lines, points
from glcompat._render.draw import Draw, Pass
from glcompat._render.storage import new_texture
from glcompat._state import slots
from glcompat._state.variables import STIPPLE_MASK

_SOLID = b"\xff" * 128
_MOST_MASKS = 64
_OUTLINES = {GL.GL_LINE: GL.GL_POLYGON_OFFSET_LINE, GL.GL_POINT: GL.GL_POLYGON_OFFSET_POINT}


class _Masks(dict):
    """Stipple textures by mask, least recently used first."""


def passes(draw: Draw) -> list[Pass]:
    front, back = draw.gl.state[GL.GL_POLYGON_MODE]
    if front == back == GL.GL_FILL:
        return _filled(draw)
    culled = draw.guest.is_enabled(GL.GL_CULL_FACE) and draw.guest.driver.integer(GL.GL_CULL_FACE_MODE)
    modes = [
        None if culled in (face, GL.GL_FRONT_AND_BACK) else mode
        for face, mode in ((GL.GL_FRONT, front), (GL.GL_BACK, back))
    ]
    result = _filled(draw, only_face="true" if front == GL.GL_FILL else "false") if GL.GL_FILL in modes else []
    for mode, offset_switch in _OUTLINES.items():
        if mode in modes:
            for each in (lines if mode == GL.GL_LINE else points).passes(draw, _edges(draw)):
                each.program.set("glc_Faces", (modes[0] == mode, modes[1] == mode))
                each.program.set("glc_Offset", _offset(draw) if draw.gl.state[offset_switch] else (0.0, 0.0))
                result.append(each)
    return result


def _filled(draw: Draw, only_face: str | None = None) -> list[Pass]:
    topology, state, driver = draw.mesh.topology, draw.gl.state, draw.guest.driver
    # Edges judge their facing by the flat triangles, so what is filled beside them has to as well.
    flat = draw.pipeline.fragment.has_flat_inputs or only_face
    triangles = topology.flat_triangles if flat else topology.triangles
    if not len(triangles.vertices):
        return []
    textures: dict[int, int] = {}
    stippled = state[GL.GL_POLYGON_STIPPLE] and state[STIPPLE_MASK] != _SOLID
    if stippled:
        unit = draw.renderer.units["glc_StippleMask"]
        textures[unit] = _mask_texture(draw, unit, state[STIPPLE_MASK])
    program = draw.program("triangles", {"POLYGON_STIPPLE": stippled, "FILLED_FACE": only_face}, textures)
    vertex_array = draw.storage.vertex_array(draw.guest, "triangles", triangles.vertices, draw.mesh.data)

    def issue(first: int, count: int) -> None:
        driver.glDrawElements(GL.GL_TRIANGLES, 3 * count, GL.GL_UNSIGNED_INT, 12 * first)

    return [Pass(program, vertex_array, triangles.starts, issue, textures, {})]


def _mask_texture(draw: Draw, unit: int, mask: bytes) -> int:
    masks, guest = draw.gl.parts[_Masks], draw.guest
    texture = masks.pop(mask, None)
    if texture is None:
        if len(masks) >= _MOST_MASKS:
            texture = masks.pop(next(iter(masks)))
        else:
            texture = new_texture(guest, unit)
            draw.renderer.objects.append(("Textures", texture))
        guest.bind_texture(unit, texture)
        guest.activate(unit)
        guest.unpack_plainly()
        texels = (np.unpackbits(np.frombuffer(mask, np.uint8)) * 255).tobytes()
        guest.driver.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_R8, 32, 32, 0, GL.GL_RED, GL.GL_UNSIGNED_BYTE, texels)
    masks[mask] = texture
    return texture


def _edges(draw: Draw) -> Primitives:
    """The boundary edges whose flag is set."""
    edges = draw.mesh.topology.edges
    varies = slots.EDGE_FLAG in draw.mesh.slots
    if not varies and draw.values[slots.EDGE_FLAG][0]:
        return edges

    def flagged() -> Primitives:
        assert edges.flagged is not None
        flags = draw.mesh.column(slots.EDGE_FLAG, draw.values)[:, 0] != 0
        return select(edges, flags[edges.vertices[:, 0]] | ~edges.flagged)

    return draw.storage.keep("flagged edges", flagged)


def _offset(draw: Draw) -> tuple[float, float]:
    gl = draw.gl
    near, far = gl.get(GL.GL_DEPTH_RANGE)
    # Two steps of the buffer, and no fewer than float32 can tell apart.
    resolution = 2.0 ** (1 - min(framebuffer.bits(gl.driver, GL.GL_DEPTH_BITS) or 24, 24))
    units = gl.get(GL.GL_POLYGON_OFFSET_UNITS) * 2 * resolution / (far - near) if far != near else 0.0
    return gl.get(GL.GL_POLYGON_OFFSET_FACTOR) * (1 if far >= near else -1), units
