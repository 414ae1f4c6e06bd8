"""The application's shaders as stages, which the composer pairs with each other or with fixed function."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from OpenGL import GL

from glcompat._batch.commands import DrawState
from glcompat._errors import Unsupported
from glcompat._glsl import builtins, standalone
from glcompat._glsl.linking import Joined
from glcompat._glsl.tokens import ShaderError
from glcompat._glsl.unit import Variable, with_line_directives
from glcompat._render import fixed, poses
from glcompat._render.compose import Pipeline
from glcompat._render.stages import Port, Stage, shader_file
from glcompat._render.user import samplers
from glcompat._render.user.linked import Linked
from glcompat._state import slots
from glcompat._state.textures import PROGRAM_KEYS, Lookups
from glcompat._state.variables import CLIP_PLANES, UNCLAMPED

ATTRIBUTE_SLOTS = {
    "gl_Vertex": slots.POSITION,
    "gl_Color": slots.COLOR,
    "gl_Normal": slots.NORMAL,
    "gl_SecondaryColor": slots.SECONDARY_COLOR,
    "gl_FogCoord": slots.FOG_COORD,
    **{f"gl_MultiTexCoord{unit}": slots.TEXCOORD + unit for unit in range(slots.TEXTURE_UNITS)},
}
_COLORS = {"gl_Color": "glc_FrontColor", "gl_SecondaryColor": "glc_FrontSecondaryColor"}
PRIMITIVE_NUMBER = Port("glc_PrimitiveNumber", "int", flat=True)
"""What a geometry shader wrote to gl_PrimitiveID."""

MESH, ATTACHED, EMITTED = range(3)
"""What feeds the attributes: a mesh's slots; the application's own vertex array object; or a geometry shader."""

# The commonest matrices are read from the pose, so that they cost no uniform of their own.
_FROM_POSE = {
    "gl_ModelViewProjectionMatrix": (0, 4, poses.THROUGH_CLIP),
    "gl_ModelViewMatrix": (6, 4, poses.THROUGH_MODELVIEW),
    "gl_NormalMatrix": (10, 3, poses.THROUGH_NORMAL),
}


def pipeline(drawn: DrawState, es: bool, feed: int) -> Pipeline:
    linked, state = drawn.program, drawn.features
    lookups = tuple([each for each in drawn.textures.lookups if each[0] not in PROGRAM_KEYS])
    own = drawn.textures.lookups[len(lookups) :]
    result = fixed.pipeline(state, lookups, es, under_program=True)
    if linked.obstacle and feed != EMITTED and not linked.emits_from_meshes:
        raise Unsupported(f"glBegin, display lists and client arrays cannot be used now: {linked.obstacle}")
    try:
        planes = tuple(number for number, plane in enumerate(CLIP_PLANES) if state[plane])
        two_sided, unclamped = state[GL.GL_VERTEX_PROGRAM_TWO_SIDE], state[UNCLAMPED]
        if feed == EMITTED:
            result = result._replace(vertex=linked.playback.stage(planes, unclamped), two_sided=two_sided)
        elif (vertex := linked.stage("vertex")) is not None:
            stage = _cached(linked, _vertex_stage, vertex, own, planes, feed == ATTACHED, unclamped)
            result = result._replace(vertex=stage, two_sided=two_sided)
        else:
            result = result._replace(vertex=fixed.vertex_stage(state, lookups, for_own_fragment_shader=True))
        if (fragment := linked.stage("fragment")) is not None:
            flat = state[GL.GL_SHADE_MODEL] == GL.GL_FLAT
            result = result._replace(fragment=_cached(linked, _fragment_stage, fragment, own, flat, unclamped))
    except ShaderError as error:
        raise Unsupported(
            f"this draw needs program {linked.name} translated, which fails at line {error.line}: {error.message}"
        ) from None
    return result._replace(owner=linked)


def _cached(linked: Linked, make: Callable[..., Stage], shader: Joined, *options: Any) -> Stage:
    key = make, options
    if key not in linked.stages:
        linked.stages[key] = make(linked, shader, *options)
    return linked.stages[key]


def _stage(
    linked: Linked, shader: Joined, own: Lookups, lines: list[str], before: list[str], after: list[str], **fields: Any
) -> Stage:
    body = with_line_directives(shader.text(initial_uniforms=not shader.es), keep_optional=bool(own))
    if own:
        lines += samplers.definitions(shader, body, own)
        before += samplers.numbering(linked, shader, own)
    entry = [f"void glc_{shader.stage}() {{", *before, f"glc_{shader.stage}_run();", *after, "}"]
    posed = _FROM_POSE if shader.stage == "vertex" else ()
    source = "\n".join([*standalone.builtin_uniforms(shader, but=posed), *lines, body, *entry, ""])
    return Stage(source, header=standalone.header(shader), **fields)


def built_in_port(variable: Variable, name: str = "", flat: bool = False) -> Port:
    flat = flat or "flat" in variable.qualifiers
    return Port(name or variable.name, variable.type.name, flat=flat, length=variable.type.length or 0)


def attributes(linked: Linked, shader: Joined) -> Iterator[tuple[int, str, str]]:
    """Each location that the program's own attributes take: the location, its type, and what it is assigned to."""
    for variable in shader.variables("in"):
        first = linked.locations.get(linked.driver_name(variable.name), -1)
        for location, port in enumerate(shader.ports(variable) if first >= 0 else (), first):
            yield location, port.type.name, port.expression


def clip_by_distances(count: int, planes: tuple[int, ...]) -> Iterator[str]:
    """Statements that hand on, for the enabled planes, the `count` elements of glc_ClipDistance."""
    distances = [f"glc_ClipDistance[{plane}]" if plane < count else "0.0" for plane in planes] + ["0.0"] * 2
    for half, name in enumerate(("glc_ClipLow", "glc_ClipHigh")[: (len(planes) + 2) // 3]):
        yield f"{name} = vec3({', '.join(distances[3 * half : 3 * half + 3])});"


def _vertex_stage(
    linked: Linked, shader: Joined, own: Lookups, planes: tuple[int, ...], attached: bool, unclamped: bool
) -> Stage:
    inputs, outputs, lines, before, after = [], [], [], [], []
    for number, (location, type, target) in enumerate(attributes(linked, shader)):
        before.append(f"{target} = glci_{number};")
        if attached:
            lines.append(f"layout(location = {location}) in {type} glci_{number};")
        elif location < slots.GENERIC_ATTRIBUTES:
            inputs.append(Port(f"glci_{number}", type, slots.of_attribute(location)))
        else:
            raise ShaderError(f"only attribute locations below {slots.GENERIC_ATTRIBUTES} can be used here")
    if shader.uses("gl_VertexID", "gl_InstanceID"):
        lines.append("int glc_VertexID, glc_InstanceID;")
        inputs += [] if attached else [Port("glc_Numbers", "ivec2", slots.NUMBERS)]
        numbers = ("gl_VertexID", "gl_InstanceID") if attached else ("glc_Numbers.x", "glc_Numbers.y")
        before.append("glc_VertexID = {}; glc_InstanceID = {};".format(*numbers))

    has_fixed_position = standalone.has_fixed_position(shader)
    lines += [shader_file("position.glsl")] * has_fixed_position
    pose_rows = poses.THROUGH_WINDOW * has_fixed_position
    for name, variable in shader.builtins.items():
        if name in _FROM_POSE:
            first, size, rows = _FROM_POSE[name]
            columns = ", ".join(f"glc_pose({first + column}).{'xyzw'[:size]}" for column in range(size))
            lines.append(standalone.plain(variable))
            before.append(f"{variable.name} = mat{size}({columns});")
            pose_rows = max(pose_rows, rows)
        elif name in ATTRIBUTE_SLOTS:
            inputs.append(Port(variable.name, variable.type.name, ATTRIBUTE_SLOTS[name]))
        elif name in builtins.VERTEX_VARYINGS:
            outputs.append(built_in_port(variable))
            if name.endswith("Color") and not unclamped:
                after.append(f"{variable.name} = clamp({variable.name}, 0.0, 1.0);")
    for variable in shader.variables("out"):
        for port in shader.ports(variable):
            outputs.append(Port(f"glcp_{port.name}", port.type.name, flat=port.flat))
            after.append(f"glcp_{port.name} = {standalone.sent(port)};")

    own_distances = "gl_ClipDistance" in shader.builtins
    if own_distances:
        count = shader.builtins["gl_ClipDistance"].type.length or 1
        lines.append(f"float glc_ClipDistance[{count}];")
        after += clip_by_distances(count, planes)
    elif not shader.uses("gl_ClipVertex"):
        # Undefined in the specification. This is what Mesa does.
        after.append("glc_ClipVertex = glc_Position;")
    ports = {"inputs": tuple(inputs), "outputs": tuple(outputs)}
    facts = {"has_fixed_position": has_fixed_position, "writes_clip_distances": own_distances}
    return _stage(linked, shader, own, lines, before, after, **ports, **facts, pose_rows=pose_rows)


def _fragment_stage(linked: Linked, shader: Joined, own: Lookups, flat: bool, unclamped: bool) -> Stage:
    inputs, outputs, lines, before, after = [], [], [], [], []
    is_one_color = shader.uses("gl_FragColor") and not shader.uses("gl_FragData")
    for name, variable in shader.builtins.items():
        if name in _COLORS:
            inputs.append(built_in_port(variable, _COLORS[name], flat))
            lines.append(f"vec4 {variable.name};")
            color = _COLORS[name] if unclamped else f"clamp({_COLORS[name]}, 0.0, 1.0)"
            before.append(f"{variable.name} = {color};")
        elif name in builtins.FRAGMENT_VARYINGS:
            inputs.append(built_in_port(variable))
        elif name == "gl_FragColor" and is_one_color:
            outputs.append(Port("glc_FragColor"))  # as fixed function's, which goes to every draw buffer
        elif variable.storage == "out":
            lines.append(standalone.plain(variable))
    for variable in shader.variables("in"):
        for port in shader.ports(variable) if variable.used else ():
            inputs.append(Port(f"glcp_{port.name}", port.type.name, flat=port.flat))
            before.append(f"{port.expression} = glcp_{standalone.received(port)};")

    colours = [] if is_one_color else standalone.colour_outputs(shader)[: linked.most_draw_buffers]
    results = [(place, "vec4", colour) for place, colour in enumerate(colours)]
    for variable in shader.variables("out"):
        first = linked.output_location(variable.name)
        for place, port in enumerate(shader.ports(variable) if first >= 0 else (), first):
            if variable.layout.get("index"):  # only the blender reads it, so no pass has a say in it
                lines.append(f"layout(location = {place}, index = 1) out {port.type} glcp_Second{place};")
                after.append(f"glcp_Second{place} = {port.expression};")
            else:
                results.append((place, port.type.name, port.expression))
    for place, type, expression in results:
        outputs.append(Port(f"glcp_Result{place}", type, place))
        after.append(f"glcp_Result{place} = {expression};")
    if linked.has_geometry_shader and shader.uses("gl_PrimitiveID"):
        inputs.append(PRIMITIVE_NUMBER)
    stage = _stage(linked, shader, own, lines, before, after, inputs=tuple(inputs), outputs=tuple(outputs))
    if PRIMITIVE_NUMBER in inputs:
        return replace(stage, source=re.sub(r"\bgl_PrimitiveID\b", PRIMITIVE_NUMBER.name, stage.source))
    return stage
