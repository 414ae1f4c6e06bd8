"""Bitmaps and images: rectangles of pixels, shaded with the raster position's values."""

from __future__ import annotations

import functools

from OpenGL import GL

from glcompat._driver import settings
from glcompat._driver.functions import Driver
from glcompat._geometry.rectangles import FARTHEST, ORIGIN
from glcompat._render.compose import Pipeline
from glcompat._render.lines import NOT_A_POLYGON
from glcompat._render.passes import Pass
from glcompat._render.stages import Port, Stage
from glcompat._state import slots
from glcompat._state.values import Features

_UNSHADED = Stage("void glc_fragment() { glc_FragColor = vec4(0.0); }\n", (), (Port("glc_FragColor"),))

# For each input of a fragment stage, the slot that carries it.
_FEEDS = {
    "glc_FrontColor": slots.COLOR,
    "glc_FrontSecondaryColor": slots.SECONDARY_COLOR,
    "glc_FogFragCoord": slots.FOG_COORD,
    **{f"glc_TexCoord[{unit}]": slots.TEXCOORD + unit for unit in range(slots.TEXTURE_UNITS)},
}


def passes(driver: Driver, features: Features, usual: Pipeline, contents: str, is_shaded: bool) -> list[Pass]:
    """`contents` is a macro of rectangles.frag."""
    if is_shaded:
        vertex = _vertex_stage(usual.fragment.inputs)
        pipeline = usual._replace(vertex=vertex, clip_planes=0, two_sided=False)
    else:
        pipeline = Pipeline(_vertex_stage(()), _UNSHADED)
    reads_color = any(port.slot == slots.COLOR for port in pipeline.vertex.inputs)
    # Rectangles are in window coordinates already. Dividing by a power of two loses nothing.
    extent = 1 << (min(*driver.largest_viewport, FARTHEST).bit_length() - 1)
    unmapped = {settings.VIEWPORT: (0, 0, extent, extent), settings.DEPTH_RANGE: (0.0, 1.0)}
    held = NOT_A_POLYGON | unmapped | {settings.FRONT_FACE: GL.GL_CCW}  # for two-sided stencil
    macros = {contents: True} | ({"COLORS": reads_color} if contents in ("COLORS", "ALIGNED") else {})
    return [Pass(features, pipeline, "rectangles", "triangles", macros, held, {"glc_Extent": (extent,)})]


@functools.lru_cache(maxsize=256)
def _vertex_stage(wanted: tuple[Port, ...]) -> Stage:
    outputs, feeds = [], []
    for port in wanted:
        names = [f"{port.name}[{index}]" for index in range(port.length)] or [port.name]
        if names[0] in _FEEDS:
            outputs.append(port)
            feeds += [(_FEEDS[name], name, port.type) for name in names]
    inputs = [Port("glc_Vertex", "vec4", slots.POSITION), Port("glc_ImageOrigin", "vec2", ORIGIN)]
    inputs += [Port(f"glc_Raster{slot}", type, slot) for slot, _, type in feeds]
    copies = "".join(f"    {name} = glc_Raster{slot};\n" for slot, name, _ in feeds)
    source = f"void glc_vertex() {{\n    glc_Position = glc_Vertex;\n{copies}}}\n"
    return Stage(source, tuple(inputs), tuple(outputs), writes_window=True)
