"""The geometry stage, between a vertex and a fragment stage that are translated too.

Each input is an array of ports, copied to the program's own arrays before `main`. Outputs are copied at EmitVertex.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from . import builtins
from .linking import Joined, Port
from .standalone import Source, corner_declaration, corner_ports, flat_inputs, plain
from .tokens import ShaderError
from .unit import Variable

_POINT_SIZE = {f"GL_{vendor}_geometry_point_size": "enable" for vendor in ("EXT", "OES")}


def fixed_outputs(geometry: Joined) -> dict[str, Variable]:
    """Those that take effect only by the recorded route, which reads them back."""
    names = (*builtins.VERTEX_VARYINGS, "gl_ClipVertex", "gl_ClipDistance")
    return {name: geometry.builtins[name] for name in names if geometry.uses(name)}


def geometry_source(
    geometry: Joined, vertex: Joined | None = None, fragment: Joined | None = None, recorded: Iterable[Port] = ()
) -> str:
    has_size = geometry.uses("gl_PointSize")
    source = Source(
        replace(geometry, extensions=geometry.extensions | (_POINT_SIZE if has_size and geometry.es else {}))
    )
    _receive(source, vertex)
    source.send(flat_inputs(fragment), False, recorded)
    if has_size:
        source.globals.append("float glc_PointSize;")
        source.after.append("gl_PointSize = glc_PointSize;")
    unread = []
    for variable in fixed_outputs(geometry).values():
        source.globals.append(plain(variable))
        unread += [port.expression for port in geometry.ports(variable)]
    if unread:
        source.keep_active(unread, "gl_PrimitiveIDIn")
    source.globals.append("void glc_emit_vertex();")
    copies, source.after = source.after, []
    return source.finish() + " ".join(["void glc_emit_vertex() {", *copies, "EmitVertex(); }\n"])


def _receive(source: Source, vertex: Joined | None) -> None:
    geometry = source.shader
    ports = []
    for variable in geometry.variables("in"):
        if variable.type.size is None:
            raise ShaderError(f"'{variable.name}': a geometry shader's inputs must be arrays", variable.line)
        if geometry.corners and variable.type.length not in (None, geometry.corners):
            problem = f"'{variable.name}' must have an element for each of the {geometry.corners} input vertices"
            raise ShaderError(problem, variable.line)
        if variable.used:
            one = replace(variable, type=variable.type.element)
            ports += [(variable.name, it.expression[len(one.name) :], it) for it in corner_ports(geometry, one)]
    if vertex is not None:
        # As in Mesa, an input that nothing writes is undefined rather than an error.
        sent = {port.name for it in vertex.variables("out") for port in corner_ports(vertex, it)}
        ports = [it for it in ports if it[2].name in sent]
    corners = range(geometry.corners or 1)
    if "gl_in" in geometry.builtins:
        struct = geometry.structs["glc_PerVertex"]
        source.globals += [f"struct {struct.name} {struct.body(geometry.es)};", plain(geometry.builtins["gl_in"])]
        source.before += [f"glc_in[{i}].glc_Position = gl_in[{i}].gl_Position;" for i in corners]
        for name in builtins.PASSED_ON:
            if vertex is not None and name in vertex.builtins:
                written = corner_ports(vertex, vertex.builtins[name])[: builtins.PER_VERTEX[name].length]
                ports += [("glc_in", f".{it.expression}", it) for it in written]
    for array, part, port in ports:
        source.globals.append(f"{corner_declaration(port, 'in')}[{len(corners)}];")
        source.before += [f"{array}[{i}]{part} = {port.name}[{i}];" for i in corners]
