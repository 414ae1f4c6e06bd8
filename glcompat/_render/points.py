"""Points, and polygon corners. See points.vert."""

from __future__ import annotations

from OpenGL import GL

from glcompat._driver import framebuffer
from glcompat._geometry.topology import Primitives
from glcompat._render import lines, texturing
from glcompat._render.draw import Draw, Pass


def passes(draw: Draw, edges: Primitives | None = None) -> list[Pass]:
    state, driver = draw.gl.state, draw.guest.driver
    points = edges or draw.mesh.topology.points
    if not len(points.vertices):
        return []
    sprite, owner = state[GL.GL_POINT_SPRITE], draw.pipeline.owner
    macros = {
        "EDGES": edges is not None,
        "SPRITE": sprite,
        "REPLACED_UNITS": sprite and texturing.replaced_units(draw.gl),
        "ROUND": state[GL.GL_POINT_SMOOTH] and not sprite,
        "MULTISAMPLED": draw.has_samples and draw.multisample_is_on,
        "FIXED_POINT_SIZE": owner is not None and owner.ignores_point_size(state[GL.GL_VERTEX_PROGRAM_POINT_SIZE]),
    }
    textures: dict[int, int] = {}
    program = draw.program("points", macros, textures)
    limits = (state[name] for name in (GL.GL_POINT_SIZE_MIN, GL.GL_POINT_SIZE_MAX, GL.GL_POINT_FADE_THRESHOLD_SIZE))
    program.set("glc_PointLimits", (*limits, framebuffer.point_size_range(driver)[1]))
    program.set("glc_SpriteFlip", (-1 if state[GL.GL_POINT_SPRITE_COORD_ORIGIN] == GL.GL_UPPER_LEFT else 1,))

    if edges is None:
        vertex_array = draw.storage.vertex_array(draw.guest, "points", points.vertices, draw.mesh.data)
    else:
        vertex_array = lines.pull(draw, textures, edges.vertices, draw.storage, "corners")

    def issue(first: int, count: int) -> None:
        if edges is None:
            driver.glDrawElements(GL.GL_POINTS, count, GL.GL_UNSIGNED_INT, 4 * first)
        else:
            driver.glDrawArrays(GL.GL_POINTS, first, count)

    switches = {} if driver.is_es else {GL.GL_PROGRAM_POINT_SIZE: True}
    return [Pass(program, vertex_array, points.starts, issue, textures, switches)]
