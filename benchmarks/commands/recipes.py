"""The arguments of each measured command. Two sets take turns, so that a setter always changes something."""

from __future__ import annotations

import ctypes
import functools
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from OpenGL import GL
from OpenGL.GL import *

from benchmarks import props
from benchmarks.commands import declared
from benchmarks.commands.stage import EXTRA, FRAGMENT_SHADER, SIZE, Call, Recipe, Stage

_DTYPES = {"b": "i1", "ub": "u1", "s": "i2", "us": "u2", "i": "i4", "ui": "u4", "f": "f4", "d": "f8"}
_TYPE = f"({'|'.join(_DTYPES)})"
_LIT, _TEXTURED = "LIGHTING LIGHT0", "TEXTURE_2D"
_RECIPES: dict[str, Recipe] = {}


class Case(NamedTuple):
    name: str
    recipe: Recipe


def _custom(pattern: str, calls: Callable[[Stage, str], Sequence[Call]], setting: str = "") -> None:
    _RECIPES[pattern] = Recipe(calls, setting)


def _computed(pattern: str, arguments: Callable[..., Sequence[tuple]], setting: str = "") -> None:
    """`arguments` is given the stage and the pattern's groups."""

    def calls(stage: Stage, name: str) -> list[Call]:
        match = re.fullmatch(f"gl(?:{pattern})", name)
        assert match
        return [stage.call(name, *each) for each in arguments(stage, *match.groups())]

    _custom(pattern, calls, setting)


def _fixed(pattern: str, *arguments: tuple, setting: str = "") -> None:
    _computed(pattern, lambda *_: arguments or [()], setting)


def _pair(first: str, second: str, arguments: Callable[[Stage], tuple[tuple, tuple]], setting: str = "") -> None:
    def calls(stage: Stage, _: str) -> list[Call]:
        return [stage.call(f"gl{name}", *each) for name, each in zip((first, second), arguments(stage), strict=True)]

    _custom(f"{first}|{second}", calls, setting)


def _lifetime(create: str, delete: str, arguments: tuple, naming: Callable[[Any], tuple] = lambda it: (it,)) -> None:
    def calls(stage: Stage, _: str) -> list[Call]:
        made: list[Any] = []
        make, unmake = stage.function(f"gl{create}"), stage.function(f"gl{delete}")
        return [lambda: made.append(make(*arguments)), lambda: unmake(*naming(made.pop()))]

    _custom(f"{create}|{delete}", calls)


def _values(count: str | int, kind: str, vector: str, *leading: Any, fraction: bool = False) -> list[tuple]:
    """`fraction` is for values whose integer forms spread 0..1 over their type's range."""
    dtype = np.dtype(_DTYPES[kind])
    if fraction:
        rows = np.array([(0.9, 0.3, 0.5, 1), (0.2, 0.8, 0.9, 0.7)]) * (1 if kind in "fd" else np.iinfo(dtype).max)
    else:
        rows = np.array([(1, 2, 0, 1), (2, 1, 1, 1)])
    rows = rows[:, : int(count)].astype(dtype)
    return [(*leading, row) if vector else (*leading, *row.tolist()) for row in rows]


def _parameter(family: str, leading: tuple, scalar: tuple, vector: int | None, setting: str = "") -> None:
    """`scalar` is a parameter's name and two values; `vector` is the name of one that takes a colour."""

    def arguments(_: Stage, kind: str, is_vector: str) -> list[tuple]:
        if is_vector and vector is not None:
            return _values(4, kind, "v", *leading, vector, fraction=True)
        return [(*leading, scalar[0], [value] if is_vector else value) for value in scalar[1:]]

    _computed(f"{family}([fid]?)(v?)", arguments, setting)


def _out(count: int, kind: str) -> np.ndarray:
    return np.zeros(count, _DTYPES[kind])


# Current values
_computed(rf"Color([34]){_TYPE}(v?)", lambda _, *form: _values(*form, fraction=True))
_computed(rf"SecondaryColor(3){_TYPE}(v?)", lambda _, *form: _values(*form, fraction=True), "COLOR_SUM")
_computed(rf"Normal(3){_TYPE}(v?)", lambda _, *form: _values(*form, fraction=True), _LIT)
_computed(rf"TexCoord(\d){_TYPE}(v?)", lambda _, *form: _values(*form), _TEXTURED)
_computed(rf"MultiTexCoord(\d){_TYPE}(v?)", lambda _, *form: _values(*form, GL_TEXTURE0), _TEXTURED)
_computed(r"FogCoord([fd])(v?)", lambda _, *form: _values(1, *form), "FOG")
_computed(rf"(?:Raster|Window)Pos(\d){_TYPE}(v?)", lambda _, *form: _values(*form))
_computed(rf"VertexAttrib(\d){_TYPE}(v?)", lambda _, *form: _values(*form, EXTRA), "program")
_computed(rf"VertexAttrib(4)N{_TYPE}(v?)", lambda _, *form: _values(*form, EXTRA, fraction=True), "program")
_computed(rf"VertexAttribI(\d){_TYPE}(v?)", lambda _, *form: _values(*form, EXTRA + 1), "program")
_computed(r"EdgeFlag(v?)", lambda _, vector: [(np.array([flag], "u1") if vector else flag,) for flag in (0, 1)])
_computed(rf"Index{_TYPE}(v?)", lambda _, *form: _values(1, *form))
_fixed("ClearIndex|IndexMask", (1,), (2,))
_fixed("Color", (1.0, 0.5, 0.0), (0.0, 0.5, 1.0))
_fixed("Normal", (0.0, 0.6, 0.8), (0.0, 0.0, 1.0), setting=_LIT)
_fixed("TexCoord|RasterPos", (0.2, 0.7), (0.6, 0.1), setting=_TEXTURED)

# Matrices, each undone by the next
_SHIFTS = [np.eye(4) + np.eye(4, k=-3) * step for step in (4, -4)]
_computed(r"(?:Load|Mult)Matrix([fd])", lambda _, kind: [(it.astype(kind),) for it in _SHIFTS])
_computed(r"(?:Load|Mult)TransposeMatrix([fd])", lambda _, kind: [(it.T.astype(kind, order="C"),) for it in _SHIFTS])
_fixed("Translate[fd]?", (4, 2, 0), (-4, -2, 0))
_fixed("Rotate[fd]?", (2, 0, 0, 1), (-2, 0, 0, 1))
_fixed("Scale[fd]?", (0.5, 0.5, 1), (2, 2, 1))
_fixed("Ortho", (-2, 2, -2, 2, 1, -1), (-0.5, 0.5, -0.5, 0.5, 1, -1))
_fixed("MatrixMode", (GL_PROJECTION,), (GL_MODELVIEW,))
_pair("PushMatrix", "PopMatrix", lambda _: ((), ()))
_custom("LoadIdentity", lambda stage, name: [stage.call("glTranslatef", 4, 2, 0), stage.call(name)])
_custom("Frustum", lambda stage, name: [stage.call(name, -1, 1, -1, 1, 1, 9), stage.call("glLoadIdentity")])

# Rasterization
_fixed("LineWidth", (1,), (3,), setting="lines")
_fixed("LineStipple", (1, 0x5555), (1, 0x3333), setting="lines LINE_STIPPLE")
_fixed("PointSize", (2,), (4,), setting="points")
_parameter("PointParameter", (), (GL_POINT_SIZE_MIN, 4, 5), None, "points")
_fixed("PolygonMode", (GL_FRONT_AND_BACK, GL_LINE), (GL_FRONT_AND_BACK, GL_FILL))
_fixed("PolygonStipple", (b"\xaa" * 128,), (b"\x0f" * 128,), setting="POLYGON_STIPPLE")
_fixed("PolygonOffset", (1, 1), (2, -1), setting="POLYGON_OFFSET_FILL DEPTH_TEST")
_fixed("CullFace", (GL_FRONT,), (GL_BACK,), setting="CULL_FACE")
_fixed("FrontFace", (GL_CW,), (GL_CCW,), setting="CULL_FACE")
_fixed("ShadeModel", (GL_FLAT,), (GL_SMOOTH,))
_fixed("ClampColor", (GL_CLAMP_VERTEX_COLOR, GL_FALSE), (GL_CLAMP_VERTEX_COLOR, GL_TRUE))
_fixed("ProvokingVertex", (GL_FIRST_VERTEX_CONVENTION,), (GL_LAST_VERTEX_CONVENTION,))
_fixed("Viewport", (4, 4, 300, 220), (0, 0, *SIZE))
_fixed("DepthRange", (0.25, 0.5), (0, 1), setting="DEPTH_TEST")
_fixed("ClipPlane", (GL_CLIP_PLANE0, (1, 0, 0, -100)), (GL_CLIP_PLANE0, (0, 1, 0, -120)), setting="CLIP_PLANE0")
_fixed("Hint", (GL_PERSPECTIVE_CORRECTION_HINT, GL_NICEST), (GL_PERSPECTIVE_CORRECTION_HINT, GL_FASTEST))

# Lighting and fog
_parameter("Light", (GL_LIGHT0,), (GL_SPOT_EXPONENT, 1, 2), GL_DIFFUSE, _LIT)
_parameter("LightModel", (), (GL_LIGHT_MODEL_TWO_SIDE, 1, 0), GL_LIGHT_MODEL_AMBIENT, _LIT)
_parameter("Material", (GL_FRONT,), (GL_SHININESS, 10, 50), GL_DIFFUSE, _LIT)
_parameter("Fog", (), (GL_FOG_DENSITY, 1, 2), GL_FOG_COLOR, "FOG")
_fixed("ColorMaterial", (GL_FRONT, GL_AMBIENT), (GL_FRONT, GL_DIFFUSE), setting=f"{_LIT} COLOR_MATERIAL")

# Fragment operations and the framebuffer
_fixed("AlphaFunc", (GL_GREATER, 0.5), (GL_LESS, 0.25), setting="ALPHA_TEST")
_fixed("BlendFunc", (GL_SRC_ALPHA, GL_ONE), (GL_ONE, GL_ZERO), setting="BLEND")
_fixed("BlendFuncSeparate", (GL_SRC_ALPHA, GL_ONE) * 2, (GL_ONE, GL_ZERO) * 2, setting="BLEND")
_fixed("BlendEquation", (GL_FUNC_SUBTRACT,), (GL_FUNC_ADD,), setting="BLEND")
_fixed("BlendEquationSeparate", (GL_FUNC_SUBTRACT, GL_FUNC_ADD), (GL_FUNC_ADD, GL_MAX), setting="BLEND")
_fixed("BlendColor|ClearColor|ClearAccum", (1, 0.5, 0, 1), (0, 0, 0, 0), setting="BLEND")
_fixed("LogicOp", (GL_XOR,), (GL_COPY,), setting="COLOR_LOGIC_OP")
_fixed("ColorMask", (True, False, True, True), (True, True, True, True))
_fixed("DepthFunc", (GL_GREATER,), (GL_LEQUAL,), setting="DEPTH_TEST")
_fixed("DepthMask|ClearDepth", (0,), (1,), setting="DEPTH_TEST")
_fixed("ClearStencil|StencilMask", (1,), (255,), setting="STENCIL_TEST")
_fixed("StencilMaskSeparate", (GL_FRONT, 1), (GL_FRONT, 255), setting="STENCIL_TEST")
for _suffix, _face in (("", ()), ("Separate", (GL_FRONT,))):
    _fixed(f"StencilFunc{_suffix}", (*_face, GL_NEVER, 1, 1), (*_face, GL_ALWAYS, 2, 255), setting="STENCIL_TEST")
    _fixed(f"StencilOp{_suffix}", (*_face, *[GL_ZERO] * 3), (*_face, *[GL_KEEP] * 3), setting="STENCIL_TEST")
_fixed("Scissor", (0, 0, 150, 150), (0, 0, *SIZE), setting="SCISSOR_TEST")
_fixed("SampleCoverage", (0.5, True), (1, False), setting="SAMPLE_COVERAGE")
_fixed("DrawBuffer", (GL_NONE,), (GL_BACK,))
_fixed("DrawBuffers", (1, [GL_NONE]), (1, [GL_BACK]))
_fixed("ReadBuffer", (GL_NONE,), (GL_BACK,))

# Pixels
_fixed("PixelStore[fi]", (GL_UNPACK_ALIGNMENT, 1), (GL_UNPACK_ALIGNMENT, 4))
_fixed("PixelTransfer[fi]", (GL_RED_SCALE, 2), (GL_RED_SCALE, 1))
_fixed("PixelZoom", (2, 2), (1, 1))
_computed(f"PixelMap{_TYPE}v", lambda _, kind: _values(4, kind, "v", GL_PIXEL_MAP_R_TO_R, 4, fraction=True))
_computed(f"GetPixelMap{_TYPE}v", lambda _, kind: [(GL_PIXEL_MAP_R_TO_R, _out(256, kind))])

# Textures
_computed("BindTexture", lambda stage: [(GL_TEXTURE_2D, name) for name in stage.textures], _TEXTURED)
_computed("IsTexture", lambda stage: [(name,) for name in stage.textures], _TEXTURED)
_computed("AreTexturesResident", lambda stage: [(2, stage.textures, _out(2, "ub"))], _TEXTURED)
_computed("PrioritizeTextures", lambda stage: [(2, stage.textures, it) for it in ([0, 1], [1, 0])], _TEXTURED)
_fixed("(?:Client)?ActiveTexture", (GL_TEXTURE1,), (GL_TEXTURE0,), setting=_TEXTURED)
_lifetime("GenTextures", "DeleteTextures", (1,), lambda name: ([name],))
_parameter("TexParameter", (GL_TEXTURE_2D,), (GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE, GL_REPEAT), None, _TEXTURED)
_parameter("TexEnv", (GL_TEXTURE_ENV,), (GL_TEXTURE_ENV_MODE, GL_REPLACE, GL_MODULATE), GL_TEXTURE_ENV_COLOR, _TEXTURED)
_MODES = (GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR, GL_EYE_LINEAR)
_parameter("TexGen", (GL_S,), _MODES, None, f"{_TEXTURED} TEXTURE_GEN_S")

# Stacks, lists, names and evaluators
_pair("PushAttrib", "PopAttrib", lambda _: ((GL_ALL_ATTRIB_BITS,), ()))
_pair("PushClientAttrib", "PopClientAttrib", lambda _: ((GL_CLIENT_ALL_ATTRIB_BITS,), ()), "arrays")
_pair("PushName", "PopName", lambda _: ((1,), ()))
_lifetime("GenLists", "DeleteLists", (1,), lambda name: (name, 1))
_custom(
    "NewList|EndList",
    lambda stage, _: [stage.call("glNewList", stage.list, GL_COMPILE_AND_EXECUTE), stage.call("glEndList")],
)
_fixed("IsList|ListBase|LoadName|PassThrough", (1,), (2,))
_fixed("InitNames")
_fixed("SelectBuffer", (64,), (128,))
_fixed("FeedbackBuffer", (64, GL_2D), (128, GL_3D))
_fixed("MapGrid1[fd]", (4, 0, 1), (8, 0, 2))
_fixed("MapGrid2[fd]", (4, 0, 1, 4, 0, 1), (8, 0, 2, 8, 0, 2))
_computed("Map1([fd])", lambda _, kind: [(GL_MAP1_VERTEX_3, 0, end, np.ones((4, 3), kind)) for end in (1, 2)])
_computed("Map2([fd])", lambda _, kind: [(GL_MAP2_VERTEX_3, 0, end, 0, 1, np.ones((4, 4, 3), kind)) for end in (1, 2)])


# Arrays and buffers
def _tables(columns: int, kind: str = "f") -> list[np.ndarray]:
    return [np.full((4, columns), value, _DTYPES[kind]) for value in (1, 0)]


def _pointer(family: str, array: int, columns: int, leading: tuple, setting: str = "", plain: str = "f") -> None:
    def calls(stage: Stage, name: str) -> list[Call]:
        stage.gl.glEnableClientState(array)
        kind = name.partition("Pointer")[2]
        tables = _tables(columns, kind or plain)
        if array == GL_VERTEX_ARRAY:
            tables = [square.astype(_DTYPES[kind or plain]) for square in stage.squares]
        return [stage.call(name, *(() if kind else leading), table) for table in tables]

    _custom(f"{family}Pointer{_TYPE}?", calls, f"arrays {setting}")


_pointer("Vertex", GL_VERTEX_ARRAY, 2, (2, GL_FLOAT, 0))
_pointer("Color", GL_COLOR_ARRAY, 3, (3, GL_FLOAT, 0))
_pointer("SecondaryColor", GL_SECONDARY_COLOR_ARRAY, 3, (3, GL_FLOAT, 0), "COLOR_SUM")
_pointer("Normal", GL_NORMAL_ARRAY, 3, (GL_FLOAT, 0), _LIT)
_pointer("TexCoord", GL_TEXTURE_COORD_ARRAY, 2, (2, GL_FLOAT, 0), _TEXTURED)
_pointer("FogCoord", GL_FOG_COORD_ARRAY, 1, (GL_FLOAT, 0), "FOG")
_pointer("Index", GL_INDEX_ARRAY, 1, (GL_FLOAT, 0))
_pointer("EdgeFlag", GL_EDGE_FLAG_ARRAY, 1, (0,), plain="ub")
_computed("InterleavedArrays", lambda stage: [(GL_V2F, 0, square) for square in stage.squares], "arrays")


def _toggled_colors(stage: Stage, _: str) -> list[Call]:
    stage.gl.glColorPointer(3, GL_FLOAT, 0, _tables(3)[0])
    return [stage.call(f"gl{verb}ClientState", GL_COLOR_ARRAY) for verb in ("Enable", "Disable")]


def _attribute_arrays(stage: Stage, name: str) -> list[Call]:
    stage.gl.glVertexAttribPointer(EXTRA, 4, GL_FLOAT, False, 0, _tables(4)[0])
    stage.gl.glEnableVertexAttribArray(EXTRA)
    if name == "glVertexAttribPointer":
        return [stage.call(name, EXTRA, 4, GL_FLOAT, False, 0, table) for table in _tables(4)]
    if name == "glVertexAttribIPointer":
        return [stage.call(name, EXTRA + 1, 4, GL_INT, 0, table) for table in _tables(4, "i")]
    if name == "glVertexAttribDivisor":
        return [stage.call(name, EXTRA, divisor) for divisor in (1, 0)]
    return [stage.call(f"gl{verb}VertexAttribArray", EXTRA) for verb in ("Enable", "Disable")]


_custom("(?:En|Dis)ableClientState", _toggled_colors, "arrays")
_custom("VertexAttrib(?:I?Pointer|Divisor)|(?:En|Dis)ableVertexAttribArray", _attribute_arrays, "arrays program")
_computed("BindBuffer", lambda stage: [(GL_ARRAY_BUFFER, name) for name in stage.buffers], "buffers")
_computed("IsBuffer", lambda stage: [(name,) for name in stage.buffers], "buffers")
_computed("BufferData", lambda stage: [(GL_ARRAY_BUFFER, it, GL_STREAM_DRAW) for it in stage.squares], "buffers")
_computed("BufferSubData", lambda stage: [(GL_ARRAY_BUFFER, 0, it.nbytes, it) for it in stage.squares], "buffers")
_lifetime("GenBuffers", "DeleteBuffers", (1,), lambda name: (1, [name]))
_lifetime("GenQueries", "DeleteQueries", (1,), lambda names: (1, names))


# Programs
def _uniform(stage: Stage, count: str, kind: str, vector: str) -> list[tuple]:
    glsl = {"f": "float", "i": "int"}[kind] if count == "1" else {"f": "vec", "i": "ivec"}[kind] + count
    return _zero_last(_values(count, kind, vector, stage.uniform(glsl), *([1] if vector else [])), 2 if vector else 1)


def _zero_last(arguments: list[tuple], leading: int) -> list[tuple]:
    """So that the frame leaves the uniform as it found it."""
    first, second = arguments
    return [first, (*second[:leading], *(value * 0 for value in second[leading:]))]


def _uniform_matrix(stage: Stage, shape: str) -> list[tuple]:
    size = int(shape[0]) * int(shape[-1])
    return [(stage.uniform(f"mat{shape}"), 1, False, np.full(size, value, "f")) for value in (1, 0)]


_computed(r"Uniform(\d)([fi])(v?)", _uniform, "program")
_computed(r"UniformMatrix(\d|\dx\d)fv", _uniform_matrix, "program")
_computed("UseProgram(?:ObjectARB)?", lambda stage: [(name,) for name in stage.programs])
_lifetime("CreateProgram", "DeleteProgram", ())
_lifetime("CreateShader", "DeleteShader", (GL_VERTEX_SHADER,))
_lifetime("CreateProgramObjectARB", "DeleteObjectARB", ())
_lifetime("CreateShaderObjectARB", "DeleteObjectARB", (GL_VERTEX_SHADER,))
_pair("AttachShader", "DetachShader", lambda stage: ((stage.empty_program, stage.shader),) * 2)
_pair("AttachObjectARB", "DetachObjectARB", lambda stage: ((stage.empty_program, stage.shader),) * 2)
_computed("ShaderSource", lambda stage: [(stage.shader, FRAGMENT_SHADER + end) for end in ("\n", "")], "program")
_computed("BindAttribLocation", lambda stage: [(stage.empty_program, index, b"extra") for index in (1, 2)], "program")
_computed("BindFragDataLocationIndexed", lambda stage: [(stage.empty_program, 0, 1, b"a")], "program")
_computed("BindFragDataLocation", lambda stage: [(stage.empty_program, 0, it) for it in (b"a", b"b")], "program")

# Queries
_ASKED = (GL_VIEWPORT, GL_MODELVIEW_MATRIX, GL_CURRENT_COLOR, GL_DEPTH_WRITEMASK, GL_TEXTURE_BINDING_2D)
_fixed("Get(?:Boolean|Integer|Float|Double)v?", *((name,) for name in _ASKED))
_fixed("IsEnabled", (GL_LIGHTING,), (GL_DEPTH_TEST,))
_fixed("GetError")
_computed("GetPolygonStipple(?:ub)?", lambda _: [(_out(128, "ub"),)])
_fixed("GetString", (GL_VERSION,), (GL_RENDERER,))
_fixed("GetStringi", (GL_EXTENSIONS, 0), (GL_EXTENSIONS, 1))
_fixed("GetClipPlane", (GL_CLIP_PLANE0,))
_fixed("GetLight[fi]v", (GL_LIGHT0, GL_DIFFUSE), (GL_LIGHT0, GL_POSITION), setting=_LIT)
_fixed("GetMaterial[fi]v", (GL_FRONT, GL_DIFFUSE), setting=_LIT)
_fixed("GetTexEnv[fi]v", (GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE), setting=_TEXTURED)
_fixed("GetTexGen[fid]v", (GL_S, GL_TEXTURE_GEN_MODE), setting=_TEXTURED)
_fixed("GetTexParameter[fi]v", (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER), setting=_TEXTURED)
_fixed("GetTexLevelParameter[fi]v", (GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), setting=_TEXTURED)
_fixed("GetPointerv", (GL_VERTEX_ARRAY_POINTER,), setting="arrays")
_fixed("GetQueryiv", (GL_ANY_SAMPLES_PASSED, GL_CURRENT_QUERY))
_fixed("IsQuery", (1,))
_fixed("GetHandleARB", (0x8B40,), setting="program")
_computed("GetMap([fdi])v", lambda _, kind: [(GL_MAP1_VERTEX_3, GL_DOMAIN, _out(2, kind))])
_computed("GetBufferParameteriv", lambda _: [(GL_ARRAY_BUFFER, GL_BUFFER_SIZE, _out(1, "i"))], "buffers")
_computed("GetBufferPointerv", lambda _: [(GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, (ctypes.c_void_p * 1)())], "buffers")
_computed(
    f"GetVertexAttribI?{_TYPE}v", lambda _, kind: [(EXTRA, GL_VERTEX_ATTRIB_ARRAY_SIZE, _out(4, kind))], "program"
)
_computed(
    "GetVertexAttribPointerv", lambda _: [(EXTRA, GL_VERTEX_ATTRIB_ARRAY_POINTER, (ctypes.c_void_p * 1)())], "program"
)


def _of_renderbuffer(stage: Stage) -> list[tuple]:
    stage.gl.glBindRenderbuffer(GL_RENDERBUFFER, stage.gl.glGenRenderbuffers(1))
    return [(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, _out(1, "i"))]


_computed("GetRenderbufferParameteriv", _of_renderbuffer)
_computed(
    "GetFramebufferAttachmentParameteriv",
    lambda stage: [(GL_DRAW_FRAMEBUFFER, GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, _out(1, "i"))],
)
_OF_PROGRAM = {
    "IsProgram|GetAttachedShaders|GetAttachedObjectsARB|GetProgramInfoLog|GetInfoLogARB": (),
    "GetProgramiv|GetObjectParameter[fi]vARB": (GL_LINK_STATUS,),
    "GetUniformLocation|GetUniformBlockIndex": (b"u_vec4",),
    "GetAttribLocation|GetFragData(?:Location|Index)": (b"extra",),
    "GetActive(?:Uniform|Attrib)": (0,),
}
for _names, _rest in _OF_PROGRAM.items():
    _computed(_names, lambda stage, rest=_rest: [(stage.program, *rest)], "program")


def _text() -> tuple:
    return 64, _out(1, "i"), ctypes.create_string_buffer(64)


def _recorded() -> Any:
    return ctypes.cast((ctypes.c_char_p * 1)(b"recorded"), ctypes.POINTER(ctypes.POINTER(ctypes.c_char)))


_OF_MODERN_PROGRAM: dict[str, Callable[[], tuple]] = {
    "GetActiveUniform(?:Block)?Name": lambda: (0, *_text()),
    "GetActiveUniformBlockiv": lambda: (0, GL.GL_UNIFORM_BLOCK_BINDING, _out(1, "i")),
    "GetActiveUniformsiv": lambda: (1, _out(1, "ui"), GL.GL_UNIFORM_TYPE, _out(1, "i")),
    "GetUniformIndices": lambda: (1, _recorded(), _out(1, "ui")),
    "GetProgramInterfaceiv": lambda: (GL.GL_UNIFORM, GL.GL_ACTIVE_RESOURCES, _out(1, "i")),
    "GetProgramResource(?:Index|Location|LocationIndex)": lambda: (GL.GL_PROGRAM_OUTPUT, b"color"),
    "GetProgramResourceName": lambda: (GL.GL_UNIFORM, 0, *_text()),
    "GetProgramResourceiv": lambda: (GL.GL_UNIFORM, 0, 1, np.uint32([GL.GL_TYPE]), 1, _out(1, "i"), _out(1, "i")),
    "GetTransformFeedbackVarying": lambda: (0, 64, _out(1, "i"), _out(1, "i"), _out(1, "ui"), _text()[-1]),
    "TransformFeedbackVaryings": lambda: (1, _recorded(), GL.GL_INTERLEAVED_ATTRIBS),
}


def _of_modern_program(stage: Stage, rest: Callable[[], tuple]) -> list[tuple]:
    vertex = "uniform Block { vec4 place; }; out vec4 recorded; void main() { gl_Position = recorded = place; }"
    fragment = "out vec4 color; void main() { color = vec4(1); }"
    program = props.program(stage.gl, *(f"#version 330\n{source}" for source in (vertex, fragment)))
    stage.gl.glTransformFeedbackVaryings(program, 1, _recorded(), GL.GL_INTERLEAVED_ATTRIBS)
    stage.gl.glLinkProgram(program)
    return [(program, *rest())]


for _pattern, _make_rest in _OF_MODERN_PROGRAM.items():
    _computed(_pattern, functools.partial(_of_modern_program, rest=_make_rest))
_computed("GetUniform([fi])v", lambda stage, kind: [(stage.program, stage.uniform("vec4"), _out(4, kind))], "program")
_computed("IsShader|GetShaderInfoLog|GetShaderSource", lambda stage: [(stage.shader,)], "program")
_computed("GetShaderiv", lambda stage: [(stage.shader, GL_COMPILE_STATUS)], "program")


def _capability_cases() -> dict[str, Case]:
    names: dict[int, str] = {}
    for name, value in vars(GL).items():
        if name.startswith("GL_") and isinstance(value, int):
            names.setdefault(int(value), name)
    cases = {}
    for capability in declared.declarations().capabilities:
        name = names[capability]

        def calls(stage: Stage, _: str, capability: int = capability) -> list[Call]:
            return [stage.call("glEnable", capability), stage.call("glDisable", capability)]

        setting = ""
        for pattern, needed in _CAPABILITY_SETTINGS.items():
            if re.search(pattern, name):
                setting = needed
        cases[f"glEnable:{name}"] = Case("glEnable", Recipe(calls, setting))
    return cases


_CAPABILITY_SETTINGS = {
    "GL_LINE": "lines",
    "GL_POINT|POINT_SIZE": "points",
    r"LIGHT\d|NORMAL|COLOR_MATERIAL": "LIGHTING",
    "TEXTURE_GEN": _TEXTURED,
    "POINT_SMOOTH": "points BLEND",
}


def cases() -> dict[str, Case]:
    """By title. Raises LookupError if a command has neither a recipe nor a reason to be left out."""
    found, missing = _capability_cases(), []
    for name in declared.measured():
        if name in ("glEnable", "glDisable"):
            continue
        recipe = next((it for pattern, it in _RECIPES.items() if re.fullmatch(f"gl(?:{pattern})", name)), None)
        if recipe is None:
            missing.append(name)
        else:
            found[name] = Case(name, recipe)
    if missing:
        raise LookupError(f"give these a recipe, or a reason in declared.LEFT_OUT: {', '.join(missing)}")
    return found
