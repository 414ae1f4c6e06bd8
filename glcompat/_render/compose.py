"""Join two stages and a primitive's own shaders into a program, in GLSL 330 core or ES 300."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from glcompat._render.stages import Port, Stage, defines, shader_file
from glcompat._render.storage import TABLE_WIDTH_BITS
from glcompat._state import slots

INLINE_VECTORS, INLINE_ROWS = 128, 64
"""The most values, and rows, of a mesh that goes to the shader in uniforms."""

_SAMPLERS = ["sampler2D", "isampler2D", "usampler2D", "sampler3D", "samplerCube", "sampler2DShadow", "sampler2DArray"]
_ES_HEADER = "#version 300 es\n" + "".join(f"precision highp {kind};\n" for kind in ("float", "int", *_SAMPLERS))
_CORE_HEADER = "#version 330 core\n"
_FETCH_EXTENSION = "#extension GL_EXT_shader_framebuffer_fetch : require"
# What a logic operation takes for an output's destination, by the routes of logic_ops.py.
_DESTINATIONS = {
    "fetched": "{}",
    "unread": "vec4(0.0)",
    "copied": "texelFetch(glc_Destination, ivec2(gl_FragCoord.xy), 0)",
}

_LINE_STYLE = (
    Port("glc_LineStipple", "vec2", slots.LINE_STIPPLE),
    Port("glc_LineStippleOn", "float", slots.LINE_STIPPLE_ON),
    Port("glc_LineWidth", "float", slots.LINE_WIDTH),
)
_STYLES = {"lines": _LINE_STYLE, "points": (Port("glc_PointDiameter", "float", slots.POINT_SIZE),)}
_CLIP_DISTANCES = (Port("glc_ClipLow", "vec3"), Port("glc_ClipHigh", "vec3"))
_BACK_OF = {"glc_FrontColor": "glc_BackColor", "glc_FrontSecondaryColor": "glc_BackSecondaryColor"}

# By the low three bits of GL_NEVER to GL_ALWAYS.
_ALPHA_TESTS = ["false", *(f"alpha {operator} reference" for operator in ("<", "==", "<=", ">", "!=", ">=")), None]


class Pipeline(NamedTuple):
    """What the state decides about a program."""

    vertex: Stage
    fragment: Stage
    clip_planes: int = 0
    alpha_test: int = 7
    two_sided: bool = False
    owner: Any = None
    """The application's program, if either stage comes from it."""
    clamps_fragments: bool = False
    """Even for a float buffer. Any other clamps by itself."""


class Variant(NamedTuple):
    """Everything that a program's source depends on."""

    pipeline: Pipeline
    primitive: str
    """The name of its shader files: "triangles", "lines", "points", "rectangles" or "capture"."""
    columns: tuple[int, ...]
    """Of the slots that it reads, those that vary from vertex to vertex. The others are uniforms."""
    macros: tuple[tuple[str, Any], ...] = ()


def usual_header(es: bool) -> str:
    return _ES_HEADER if es else _CORE_HEADER


def sources(variant: Variant, es: bool) -> tuple[str, str]:
    pipeline, macros = variant.pipeline, dict(variant.macros)
    may_discard = variant.primitive == "lines" or {"POLYGON_STIPPLE", "FILLED_FACE", "ROUND"} & macros.keys()
    alpha_test = _ALPHA_TESTS[pipeline.alpha_test]
    usual = usual_header(es)
    if es and (own := pipeline.vertex.header or pipeline.fragment.header):  # its stages must agree in their version
        usual = usual.replace("#version 300 es", own.partition("\n")[0])
    settings = defines(
        **macros,
        CLIP_PLANES=pipeline.clip_planes,
        ALPHA_TEST=alpha_test,
        DISCARDS=bool(may_discard or alpha_test or pipeline.clip_planes),
    )
    clips = _CLIP_DISTANCES[: (pipeline.clip_planes + 2) // 3]
    varyings = _varyings(pipeline, "SOLID_COLOR" in macros) + list(clips)
    pulled = variant.primitive == "lines" or "EDGES" in macros or "INLINE" in macros
    fragment_header = pipeline.fragment.header or usual
    if macros.get("DESTINATION") == "fetched":
        fragment_header = fragment_header.replace("\n", f"\n{_FETCH_EXTENSION}\n", 1)
    return (
        "\n".join([pipeline.vertex.header or usual, settings, *_vertex_shader(variant, varyings, clips, pulled)]),
        "\n".join([fragment_header, settings, *_fragment_shader(variant, varyings, clips)]),
    )


def _varyings(pipeline: Pipeline, solid_color: bool) -> list[Port]:
    """The vertex stage's outputs that the fragment stage reads."""
    written = {port.name: port for port in pipeline.vertex.outputs}
    if solid_color:
        written["glc_FrontColor"] = Port("glc_FrontColor", flat=True)
    varyings = []
    for port in pipeline.fragment.inputs:
        for name in (port.name, _BACK_OF.get(port.name, "") if pipeline.two_sided else ""):
            if name in written:
                length = min(port.length, written[name].length)
                varyings.append(port._replace(name=name, length=length, flat=port.flat or written[name].flat))
    return varyings


def _declared(port: Port, prefix: str = "") -> str:
    return f"{port.type} {prefix}{port.name}{f'[{port.length}]' if port.length else ''};"


def _elements(ports: Iterable[Port]) -> list[str]:
    return [port.name + (f"[{i}]" if port.length else "") for port in ports for i in range(port.length or 1)]


def _zeroed(ports: Iterable[Port]) -> Iterator[str]:
    for port in ports:
        zero = "vec4(0.0, 0.0, 0.0, 1.0)" if port.type == "vec4" else f"{port.type}(0)"
        yield from (f"{element} = {zero};" for element in _elements([port]))


def _interface(varyings: list[Port], direction: str) -> Iterator[str]:
    return (f"{'flat ' if port.flat else ''}{direction} {_declared(port, 'glcv_')}" for port in varyings)


def _function(signature: str, statements: Iterable[str]) -> str:
    return f"void {signature} {{\n" + "".join(f"    {statement}\n" for statement in statements) + "}"


def _slots_of(port: Port) -> range:
    return range(port.slot, port.slot + (int(port.type[3]) if port.type.startswith("mat") else 1))


def slots_read(stage: Stage, primitive: str, is_posed: bool) -> set[int]:
    ports = stage.inputs + _STYLES.get(primitive, ())
    return {slot for port in ports for slot in _slots_of(port)} | (
        {slots.POSE} if is_posed and stage.pose_rows else set()
    )


def _vertex_shader(variant: Variant, varyings: list[Port], clips: tuple[Port, ...], pulled: bool) -> Iterator[str]:
    stage, columns = variant.pipeline.vertex, variant.columns
    inputs = stage.inputs + _STYLES.get(variant.primitive, ())
    posed = slots.POSE in columns
    yield defines(
        TABLE_WIDTH_BITS=TABLE_WIDTH_BITS, PULLED=pulled, COLUMNS=len(columns), POSES=posed, POSE_ROWS=stage.pose_rows
    )
    yield defines(INLINE_VECTORS=INLINE_VECTORS, INLINE_ROWS=INLINE_ROWS)
    yield "invariant gl_Position;"
    yield shader_file("tables.glsl")

    feeds = {}
    for slot in sorted(slots_read(stage, variant.primitive, posed)):
        feeds[slot] = f"glc_Slot{slot}"
        if slot not in columns:
            yield f"uniform vec4 glc_Slot{slot};"
        elif pulled:
            feeds[slot] = f"glc_pull(vertex, {columns.index(slot)})"
        else:
            yield f"layout(location = {columns.index(slot)}) in vec4 glc_Slot{slot};"

    yield "vec4 glc_Position, glc_ClipVertex;\nvec2 glc_Window;\nfloat glc_PointSize;"
    yield "uniform vec2 glc_HalfViewport;\nuniform vec4 glc_ClipPlanes[6];"
    yield from map(_declared, (*inputs, *stage.outputs, *clips))
    yield from _interface(varyings, "out")
    yield stage.source

    run = [f"glc_pose_number = glc_FirstPose + int({feeds[slots.POSE]}.x);"] if posed else []
    for port in inputs:
        rows = "xyzw"[: int(port.type[-1])] if port.type[-1].isdigit() else "x"
        run.append(f"{port.name} = {port.type}({', '.join(f'{feeds[slot]}.{rows}' for slot in _slots_of(port))});")
    run += [f"glc_PointSize = {'glc_PointDiameter' if variant.primitive == 'points' else 1.0};", "glc_vertex();"]
    if not stage.writes_window:
        run.append("glc_Window = (glc_Position.xy + glc_Position.w) * glc_HalfViewport;")
    if stage.has_fixed_position:
        run.append("if (glc_Position == glc_fixed_position()) glc_Window = glc_fixed_window();")
    for half, port in enumerate(() if stage.writes_clip_distances else clips):
        distances = ", ".join(f"dot(glc_ClipPlanes[{3 * half + plane}], glc_ClipVertex)" for plane in range(3))
        run.append(f"{port.name} = vec3({distances});")
    yield _function("glc_run(int vertex)", run)

    smooth = [port for port in varyings if not port.flat]
    yield _function("glc_send_flat()", (f"glcv_{it} = {it};" for it in _elements(p for p in varyings if p.flat)))
    yield _function("glc_send_smooth()", (f"glcv_{it} = {it};" for it in _elements(smooth)))
    if variant.primitive == "lines":
        yield from (_declared(port, "glca_") for port in smooth)
        yield _function("glc_keep_start()", (f"glca_{it} = {it};" for it in _elements(smooth)))
        blends = (f"glcv_{it} = glca_{it} + ({it} - glca_{it}) * glc_t;" for it in _elements(smooth))
        yield _function("glc_send_blended(float glc_t)", blends)
    if variant.primitive not in ("triangles", "rectangles"):
        yield shader_file("edges.glsl")
    yield shader_file(f"{variant.primitive}.vert")


def _outputs(stage: Stage, macros: dict[str, Any], clamps: bool) -> Iterator[str]:
    """The shader's outputs, and glc_emit, which fills them from the stage's."""
    ports, way = stage.outputs, macros.get("DESTINATION")
    if ports == (Port("glc_FragColor"),):  # it colours every draw buffer, which no one output of a modern shader does
        ports = tuple(Port("glc_FragColor", slot=place) for place in range(macros.get("BUFFERS", 1)))
    if way:
        yield "uniform sampler2D glc_Destination;\n" * (way == "copied") + shader_file("logic.glsl")
    emit = [f"{it.name} = clamp({it.name}, 0.0, 1.0);" for it in stage.outputs if clamps and it.type == "vec4"]
    if "ALPHA_TO_ONE" in macros:
        yield "uniform int glc_MakesOpaque;"
        emit += [f"if (glc_MakesOpaque != 0) {it.name}.a = 1.0;" for it in stage.outputs if it.type == "vec4"]
    for port in ports:
        output, is_combined = f"glco_Color{port.slot}", way and port.type == "vec4"
        direction = "inout" if is_combined and way == "fetched" else "out"
        yield f"layout(location = {port.slot}) {direction} {port.type} {output};"
        value = f"glc_combined({port.name}, {_DESTINATIONS[way].format(output)})" if way and is_combined else port.name
        emit.append(f"{output} = {value};")
    yield _function("glc_emit()", emit)


def _fragment_shader(variant: Variant, varyings: list[Port], clips: tuple[Port, ...]) -> Iterator[str]:
    stage = variant.pipeline.fragment
    yield "bool glc_FrontFacing;\nvec2 glc_PointCoord;\nfloat glc_no_alpha = 1.0;"
    yield from map(_declared, (*stage.inputs, *stage.outputs, *clips))
    yield from _interface(varyings, "in")
    yield stage.source

    backs = {back: front for front, back in _BACK_OF.items()}
    receive = list(_zeroed(stage.inputs))
    for it in _elements(varyings):
        receive.append(f"if (!glc_FrontFacing) {backs[it]} = glcv_{it};" if it in backs else f"{it} = glcv_{it};")
    replaced = dict(variant.macros).get("REPLACED_UNITS", 0)
    for unit in range(sum(port.length for port in stage.inputs if port.name == "glc_TexCoord")):
        if replaced >> unit & 1:
            receive.append(f"glc_TexCoord[{unit}] = vec4(glc_PointCoord, 0.0, 1.0);")
    yield _function("glc_receive()", receive)
    yield from _outputs(stage, dict(variant.macros), variant.pipeline.clamps_fragments)

    colors = _elements(port for port in stage.outputs if port.slot == 0 and port.type == "vec4")
    yield defines(ALPHA=f"{colors[0]}.a" if colors else "glc_no_alpha")
    by_place = "POLYGON_STIPPLE" in dict(variant.macros) or "LOGIC_OP" in dict(variant.macros)
    is_interpolated = variant.primitive == "triangles" or bool({"ALIGNED", "PLAIN"} & dict(variant.macros).keys())
    yield defines(READS_FRAG_COORD=not is_interpolated or by_place or "gl_FragCoord" in stage.source)
    yield shader_file("fragment.glsl")
    yield shader_file(f"{variant.primitive}.frag")
