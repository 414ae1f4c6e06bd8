"""Complete shaders for the driver program whose name the application holds.

That program stores the uniforms and answers queries. It also draws, when neither it nor the state needs fixed function.
"""

from __future__ import annotations

from collections.abc import Container, Iterable

from . import builtins
from .datatypes import Type
from .linking import Joined, Port
from .unit import Struct, Variable, layout_text, with_line_directives

_ES_PRECISIONS = [
    *("float", "int", "sampler2DShadow", "samplerCubeShadow", "sampler2DArrayShadow"),
    *(f"{prefix}sampler{shape}" for prefix in ("", "i", "u") for shape in ("2D", "3D", "Cube", "2DArray")),
]
_INTERPOLATION = ("flat", "noperspective", "centroid")
_NUMBERS = {"gl_VertexID": "glc_Numbers.x", "gl_InstanceID": "glc_Numbers.y"}


def header(shader: Joined) -> str:
    extensions = "".join(f"#extension {name} : {behaviour}\n" for name, behaviour in shader.extensions.items())
    if shader.es:
        precisions = " ".join(f"precision highp {name};" for name in _ES_PRECISIONS)
        return f"#version {shader.language}\n{extensions}{precisions}\n"
    return f"#version {max(shader.version, 330)} core\n{extensions}"


def builtin_uniforms(shader: Joined, but: Container[str] = ()) -> list[str]:
    """Declarations of the built-in structures and uniforms that the shader mentions."""
    names = [f"glc_{name[3:]}" for name in builtins.STRUCTS]
    structs = [f"struct {name} {shader.structs[name].body(shader.es)};" for name in names if name in shader.structs]
    return structs + [
        shader.declaration(v) for name, v in shader.builtins.items() if v.storage == "uniform" and name not in but
    ]


def plain(variable: Variable) -> str:
    return f"{variable.type.name} {variable.name}{variable.type.brackets};"


def sent(port: Port) -> str:
    """ES lacks `noperspective`. Multiplying by w before interpolation and dividing after it has the same effect."""
    return port.expression + " * glc_Position.w" * ("noperspective" in port.qualifiers)


def received(port: Port) -> str:
    return port.name + " * gl_FragCoord.w" * ("noperspective" in port.qualifiers)


def corner_ports(shader: Joined, variable: Variable) -> list[Port]:
    """On the way to a geometry shader nothing is interpolated, and a block may be named as one on the way out is."""
    ports = shader.ports(variable)
    return [Port(f"glcg_{it.name.removeprefix('glcv_')}", it.type, it.expression) for it in ports]


def corner_declaration(port: Port, direction: str) -> str:
    return f"{'flat ' * port.flat}{direction} {port.type} {port.name}"


def output_name(variable: Variable, port: Port) -> str:
    """What a port is declared as. It is the variable itself unless a copy has to be scaled."""
    return f"glcv_{port.name}" if port.name == variable.name and "noperspective" in port.qualifiers else port.name


def flat_inputs(fragment: Joined | None) -> set[str]:
    return {it.name for v in fragment.variables("in") for it in fragment.ports(v) if it.flat} if fragment else set()


class Source:
    """One shader being put together."""

    def __init__(self, shader: Joined) -> None:
        self.shader = shader
        self.globals = builtin_uniforms(shader)
        self.declared: dict[str, str] = {}
        self.before: list[str] = []
        self.after: list[str] = []

    def varying(self, variable: Variable, flat_names: set[str], whole: bool) -> None:
        """`whole` keeps the declaration as written, for a neighbouring stage that is not translated."""
        shader, direction = self.shader, variable.storage
        if whole and variable.block:
            block = shader.structs[f"glcb_{direction}_{variable.block}"]
            instance = variable.name + variable.type.brackets if variable.is_block else ""
            text = f"{direction} {variable.block} {block.body(shader.es, qualified=True)} {instance};"
            self.declared[variable.name] = "" if text in self.declared.values() else text
            return
        if whole:
            qualifiers = [word for word in variable.qualifiers if word in _INTERPOLATION]
            self.declared[variable.name] = " ".join([*qualifiers, direction, plain(variable)])
            return
        for port in shader.ports(variable):
            flat = port.flat or port.name in flat_names
            words = ["flat"] if flat else ["centroid"] * ("centroid" in port.qualifiers)
            port = port._replace(name=output_name(variable, port))
            declaration = " ".join([*words, direction, f"{port.type} {port.name};"])
            if port.name == variable.name:
                self.declared[variable.name] = declaration
                continue
            self.globals.append(declaration)
            if direction == "out":
                self.after.append(f"{port.name} = {sent(port)};")
            else:
                self.before.append(f"{port.expression} = {received(port)};")

    def send(self, flat_names: set[str], whole: bool, recorded: Iterable[Port]) -> None:
        """The position and the program's own outputs, from the last stage before the fragments."""
        for variable in self.shader.variables("out"):
            self.varying(variable, flat_names, whole)
        for name, type, expression, _ in recorded:
            if expression:
                self.globals.append(f"{'flat ' * Type(type.name).integral}out {type.name} {name}{type.brackets};")
                self.after.append(f"{name} = {expression};")
        self.send_position()

    def send_position(self) -> None:
        self.globals.append("vec4 glc_Position;")
        self.after.append("gl_Position = glc_Position;")

    def send_to_geometry(self, variable: Variable) -> None:
        for port in corner_ports(self.shader, variable):
            self.globals.append(f"{corner_declaration(port, 'out')};")
            self.after.append(f"{port.name} = {port.expression};")

    def keep_active(self, outputs: list[str], counter: str) -> None:
        """Seem to use these fixed-function outputs, so that the uniforms which only they depend on stay active."""
        terms = (_opaque(f"vec4({expression})", number) for number, expression in enumerate(outputs))
        self.after.append(f"if ({counter} == 0x7FFFFFFF) gl_Position += {' + '.join(terms)};")

    def finish(self) -> str:
        shader = self.shader
        body = with_line_directives(shader.text(self.declared, initial_uniforms=not shader.es))
        main = " ".join(["void main() {", *self.before, f"glc_{shader.stage}_run();", *self.after, "}"])
        return "\n".join([header(shader), *self.globals, body, main, ""])


def _located(variable: Variable, location: int | None = None) -> str:
    layout = ({} if location is None else {"location": location}) | variable.layout
    if not layout.get("index"):
        layout.pop("index", None)  # ES knows the word only with an extension
    return f"{layout_text(layout)} {variable.storage} {plain(variable)}"


def _opaque(vector: str, number: int) -> str:
    """A function of the vector that no compiler can bound, or relate to that of another number."""
    return f"tan({vector} + {number + 1}.0)"


def has_fixed_position(shader: Joined) -> bool:
    """Whether it may call ftransform(), which translation names glc_fixed_position."""
    return shader.uses("gl_ModelViewProjectionMatrix") and shader.uses("gl_Vertex")


def vertex_source(
    vertex: Joined,
    following: Joined | None = None,
    whole: bool = False,
    recorded: Iterable[Port] = (),
    numbered: bool = False,
) -> str:
    """`following` is the fragment stage, or a geometry stage that is translated.

    If `numbered`, the attribute glc_Numbers stands for gl_VertexID and gl_InstanceID.
    """
    source = Source(vertex)
    source.declared = {variable.name: _located(variable) for variable in vertex.variables("in")}
    if following is not None and following.stage == "geometry":
        source.send_position()
        for variable in vertex.variables("out") + [v for k, v in vertex.builtins.items() if k in builtins.PASSED_ON]:
            source.send_to_geometry(variable)
    else:
        source.send(flat_inputs(following), whole, recorded)
    source.globals += ["in ivec2 glc_Numbers;"] * numbered
    unread = []
    for name, variable in vertex.builtins.items():
        if name in builtins.ATTRIBUTES:
            source.globals.append(f"in {plain(variable)}")
        elif variable.storage in ("in", "out") and name != "gl_Position":
            source.globals.append(plain(variable))
            if variable.storage == "in":
                source.before.append(f"{variable.name} = {_NUMBERS[name] if numbered else name};")
            elif name == "gl_PointSize":
                source.after.append("gl_PointSize = glc_PointSize;")
            else:
                unread += [port.expression for port in vertex.ports(variable)]
    if unread:
        source.keep_active(unread, "gl_VertexID")
    if has_fixed_position(vertex):
        source.globals.append("vec4 glc_fixed_position() { return glc_ModelViewProjectionMatrix * glc_Vertex; }")
    return source.finish()


def bind_second_sources(fragment: Joined, names: Container[str]) -> None:
    """Give these outputs index 1. As in GL, a location in the source overrides what was bound."""
    for variable in fragment.variables("out"):
        if variable.name in names and "location" not in variable.layout:
            variable.layout = variable.layout | {"index": 1}
        if fragment.es and variable.layout.get("index"):
            fragment.extensions["GL_EXT_blend_func_extended"] = "require"


def fragment_outputs(fragment: Joined, bound: dict[str, int]) -> dict[str, int]:
    """The draw buffer of each of the program's own outputs. ES has no glBindFragDataLocation, and wants them all."""
    outputs = fragment.variables("out")
    given = {v.name: v.layout.get("location", bound.get(v.name)) for v in outputs}
    places = {name: place for name, place in given.items() if place is not None}
    firsts = [v for v in outputs if v.name in places and not v.layout.get("index")]
    taken = {places[v.name] + i for v in firsts for i in range(v.type.length or 1)}
    for variable in outputs:
        if variable.name not in places:
            places[variable.name] = start = min(set(range(len(taken) + 1)) - taken)
            taken |= set(range(start, start + (variable.type.length or 1)))
    return places


def fragment_source(
    fragment: Joined,
    bound: dict[str, int] | None = None,
    fed: bool = True,
    whole: bool = False,
    built_in: Iterable[Port] = (),
) -> str:
    """`fed` says that there is a stage of the program's to supply its varyings, and `built_in` which of those."""
    source = Source(fragment)
    places = fragment_outputs(fragment, bound or {})
    source.declared = {v.name: _located(v, places[v.name]) for v in fragment.variables("out")}
    unfed = []
    for variable in fragment.variables("in"):
        if fed and (variable.used or whole):
            source.varying(variable, set(), whole)
        elif variable.used:
            unfed += fragment.ports(variable)
    for name, variable in fragment.builtins.items():
        if variable.storage in ("in", "out"):
            source.globals.append(plain(variable))
        if name in builtins.SPECIAL_INPUTS["fragment"]:
            source.before.append(f"{variable.name} = {name};")
        elif variable.storage == "in":
            unfed += fragment.ports(variable)
    # Nothing draws with these inputs as they are set here. The values keep active every uniform that meets them.
    source.before += [f"{it.expression} = {it.type}({_opaque('gl_FragCoord', n)});" for n, it in enumerate(unfed)]
    targets = {it.expression for it in unfed}
    for port in built_in:
        if (target := port.expression.replace("Front", "")) in targets:
            source.globals.append(f"in {port.type} {port.name};")
            source.before.append(f"{target} = {f'clamp({port.name}, 0.0, 1.0)' if 'Color' in target else port.name};")
    if colours := colour_outputs(fragment):
        declaration, assignments = _color_buffers(colours)
        source.globals.append(declaration)
        source.after += assignments
    return source.finish()


def _color_buffers(colours: list[str]) -> tuple[str, list[str]]:
    """The outputs' declaration and assignments, for as many of the colours as the driver has draw buffers."""
    declaration = f"layout(location = 0) out vec4 glcv_Colour[min({len(colours)}, gl_MaxDrawBuffers)];"
    # Backwards, so that a buffer's own colour comes after any that had no buffer.
    places = reversed(range(len(colours)))
    return declaration, [f"glcv_Colour[min({place}, gl_MaxDrawBuffers - 1)] = {colours[place]};" for place in places]


def colour_outputs(fragment: Joined) -> list[str]:
    """What the built-in outputs send to each draw buffer."""
    if fragment.uses("gl_FragData"):
        return [port.expression for port in fragment.ports(fragment.builtins["gl_FragData"])]
    return ["glc_FragColor"] * builtins.DRAW_BUFFERS if fragment.uses("gl_FragColor") else []


def stand_in(stage: str, es: bool, language: str = Joined.language) -> str:
    """The other half of a program that has only one stage: ES links no such program."""
    body = "gl_Position = vec4(0.0);" * (stage == "vertex")
    return header(Joined(stage, es, language=language)) + f"void main() {{ {body} }}\n"


def initial_value_probe(shader: Joined, uniforms: list[tuple[str, Type]]) -> str:
    """A vertex shader whose n-th vertex gives the initial value of the n-th of some scalars and vectors.

    ES has no uniform initialisers, and the driver is the best evaluator of constant expressions.
    """
    lines = []
    for item in shader.items.values():
        if isinstance(item, Variable) and item.initializer and item.storage in ("const", "uniform"):
            lines.append(f"const {plain(item)[:-1]} = {item.initializer};")
        elif isinstance(item, Struct):
            lines.append(f"struct {item.name} {item.body(shader.es)};")
    lines.append("flat out uvec4 glc_value; void main() { gl_Position = vec4(0.0);")
    for index, (expression, type) in enumerate(uniforms):
        bits = f"floatBitsToUint({expression})" if type.scalar == "float" else expression
        lines.append(f"if (gl_VertexID == {index}) glc_value = uvec4({bits}{', 0' * (4 - type.rows)});")
    return header(shader) + with_line_directives(" ".join([*lines, "}\n"]))
