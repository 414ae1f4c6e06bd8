"""A sensible call of every function of GL 2.1 that glcompat implements, and a context in which it is valid."""

import re

import numpy as np
from fuzz_queries import VERSIONS
from OpenGL.GL import *

from glcompat._bindings.pyopengl import catalogue

SIGNATURES = {
    name: function
    for version in VERSIONS
    for name, function in version.items()
    if re.match("gl[A-Z]", name) and catalogue.status(name).kind != catalogue.REFUSED
}
DTYPES = {"b": "i1", "ub": "u1", "s": "i2", "us": "u2", "i": "i4", "ui": "u4", "f": "f4", "d": "f8"}

PROGRAM, VERTEX_SHADER, SPARE_SHADER, QUERY = 10, 11, 12, 1
"""The names that `prepare` gets in a new context."""
_SOURCE = "attribute vec4 at; uniform float size; void main() { gl_Position = size * at; }"
_BYTES = np.arange(128, dtype="u1")
_POINTS = np.arange(12, dtype="f4").reshape(4, 3) // 3
_RGBA = (GL_RGBA, GL_UNSIGNED_BYTE)
_1D, _2D, _3D = GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D

# By name without the type suffix. Floats and lists take the suffix's type; the rest stay as they are.
_TYPED = {
    "Fog": (GL_FOG_END, 3.0),
    "Fog v": (GL_FOG_COLOR, [1, 0, 1, 1]),
    "Light": (GL_LIGHT1, GL_SPOT_CUTOFF, 30.0),
    "Light v": (GL_LIGHT1, GL_POSITION, [1, 2, 3, 1]),
    "LightModel": (GL_LIGHT_MODEL_TWO_SIDE, 1.0),
    "LightModel v": (GL_LIGHT_MODEL_AMBIENT, [1, 0, 1, 1]),
    "Material": (GL_FRONT, GL_SHININESS, 9.0),
    "Material v": (GL_BACK, GL_SPECULAR, [1, 0, 1, 1]),
    "PointParameter": (GL_POINT_SIZE_MIN, 2.0),
    "PointParameter v": (GL_POINT_DISTANCE_ATTENUATION, [1, 2, 3]),
    "TexEnv": (GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, float(GL_ADD)),
    "TexEnv v": (GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, [1, 0, 1, 1]),
    "TexGen": (GL_S, GL_TEXTURE_GEN_MODE, float(GL_SPHERE_MAP)),
    "TexGen v": (GL_T, GL_EYE_PLANE, [1, 2, 3, 4]),
    "TexParameter": (_2D, GL_TEXTURE_WRAP_S, float(GL_CLAMP)),
    "TexParameter v": (_2D, GL_TEXTURE_BORDER_COLOR, [1, 0, 1, 1]),
    "PixelStore": (GL_PACK_ALIGNMENT, 2.0),
    "PixelTransfer": (GL_RED_SCALE, 2.0),
    "PixelMap v": (GL_PIXEL_MAP_R_TO_R, 4, [0, 1, 1, 0]),
    "Rect": (0.0, 0.0, 1.0, 1.0),
    "Rect v": ([0, 0], [1, 1]),
    "Rotate": (30.0, 1.0, 2.0, 3.0),
    "Map1": (GL_MAP1_VERTEX_3, 0.0, 1.0, [[0, 0, 0], [1, 1, 0]]),
    "Map2": (GL_MAP2_VERTEX_3, 0.0, 1.0, 0.0, 2.0, [[[0, 0, 0], [1, 0, 0]], [[0, 1, 0], [1, 1, 0]]]),
    "MapGrid1": (4, 0.0, 2.0),
    "MapGrid2": (4, 0.0, 2.0, 3, 1.0, 2.0),
    "GetLight v": (GL_LIGHT0, GL_POSITION),
    "GetMaterial v": (GL_FRONT, GL_SHININESS),
    "GetMap v": (GL_MAP1_VERTEX_3, GL_DOMAIN, [0, 0]),
    "GetPixelMap v": (GL_PIXEL_MAP_G_TO_G, [0]),
    "GetTexEnv v": (GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE),
    "GetTexGen v": (GL_S, GL_OBJECT_PLANE),
    "GetTexLevelParameter v": (_2D, 0, GL_TEXTURE_WIDTH),
    "GetTexParameter v": (_2D, GL_TEXTURE_MIN_FILTER),
    "GetVertexAttrib v": (1, GL_CURRENT_VERTEX_ATTRIB),
    "GetProgram v": (PROGRAM, GL_LINK_STATUS),
    "GetShader v": (VERTEX_SHADER, GL_SHADER_TYPE),
    "GetQueryObject v": (QUERY, GL_QUERY_RESULT),
    "GetQuery v": (GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, GL_CURRENT_QUERY),
    **dict.fromkeys(("Scale", "Translate"), (1.0, 2.0, 3.0)),
    **{f"{verb}{way}Matrix": ([*range(1, 16), 0],) for verb in ("Load", "Mult") for way in ("", "Transpose")},
}

_PLAIN = {
    "End EndList Finish Flush GetError InitNames LoadIdentity PopAttrib PopClientAttrib PopMatrix": (),
    "PopName PushMatrix": (),
    "ArrayElement CallList ClearStencil DepthMask EdgeFlag EvalPoint1 GenLists GenTextures IsList IsTexture": (1,),
    "ListBase LoadName PushName StencilMask EnableVertexAttribArray DisableVertexAttribArray": (1,),
    "ClearDepth LineWidth PassThrough PointSize": (1.0,),
    "BlendColor ClearAccum ClearColor": (1.0, 0.0, 1.0, 0.0),
    "DepthRange PixelZoom PolygonOffset": (1.0, 0.0),
    "DeleteLists EvalPoint2 LineStipple": (2, 3),
    "Scissor Viewport ColorMask": (1, 0, 8, 8),
    "Frustum Ortho": (-1.0, 1.0, -2.0, 2.0, 1.0, 9.0),
    "Enable Disable IsEnabled": (GL_FOG,),
    "EnableClientState DisableClientState": (GL_NORMAL_ARRAY,),
    "ActiveTexture ClientActiveTexture": (GL_TEXTURE1,),
    "CullFace DrawBuffer ReadBuffer": (GL_FRONT,),
    "GetBooleanv GetDoublev GetFloatv GetIntegerv": (GL_VIEWPORT,),
    "PushAttrib PushClientAttrib": (3,),
    "Accum": (GL_LOAD, 1.0),
    "AlphaFunc": (GL_LESS, 1.0),
    "Begin": (GL_LINES,),
    "Bitmap": (8, 2, 0.0, 1.0, 2.0, 3.0, _BYTES),
    "BlendEquation": (GL_MIN,),
    "BlendEquationSeparate": (GL_MIN, GL_MAX),
    "BlendFunc": (GL_SRC_ALPHA, GL_ONE),
    "BlendFuncSeparate": (GL_SRC_ALPHA, GL_ONE, GL_ZERO, GL_DST_ALPHA),
    "CallLists": (2, GL_UNSIGNED_INT, np.array([1, 2], "u4")),
    "Clear": (GL_COLOR_BUFFER_BIT,),
    "ClipPlane": (GL_CLIP_PLANE1, np.array([1.0, 2, 3, 4])),
    "ColorMaterial": (GL_BACK, GL_EMISSION),
    "CopyPixels": (0, 0, 2, 2, GL_COLOR),
    "DepthFunc": (GL_GEQUAL,),
    "DrawPixels": (2, 2, *_RGBA, _BYTES[:16]),
    "EdgeFlagv": (np.zeros(1, "u1"),),
    "EvalMesh1": (GL_LINE, 0, 1),
    "EvalMesh2": (GL_FILL, 0, 1, 0, 1),
    "FeedbackBuffer": (64, GL_3D),
    "FrontFace": (GL_CW,),
    "GetClipPlane": (GL_CLIP_PLANE0,),
    "GetPointerv": (GL_NORMAL_ARRAY_POINTER, np.zeros(1, np.uintp)),
    "GetPolygonStipple": (np.zeros(128, "u1"),),
    "GetString": (GL_VENDOR,),
    "GetTexImage": (_2D, 0, *_RGBA),
    "Hint": (GL_FOG_HINT, GL_NICEST),
    "LogicOp": (GL_COPY,),
    "MatrixMode": (GL_TEXTURE,),
    "NewList": (5, GL_COMPILE),
    "PolygonMode": (GL_BACK, GL_POINT),
    "PolygonStipple": (_BYTES,),
    "ReadPixels": (0, 0, 2, 2, *_RGBA),
    "RenderMode": (GL_RENDER,),
    "SampleCoverage": (1.0, 1),
    "SelectBuffer": (64,),
    "ShadeModel": (GL_FLAT,),
    "StencilFunc": (GL_EQUAL, 1, 3),
    "StencilFuncSeparate": (GL_BACK, GL_EQUAL, 1, 3),
    "StencilMaskSeparate": (GL_BACK, 3),
    "StencilOp": (GL_KEEP, GL_INCR, GL_DECR),
    "StencilOpSeparate": (GL_BACK, GL_KEEP, GL_INCR, GL_DECR),
    "BindTexture": (_2D, 7),
    "DeleteTextures AreTexturesResident": (np.array([9], "u4"),),
    "PrioritizeTextures": (1, np.array([9], "u4"), np.ones(1, "f4")),
    "TexImage1D": (_1D, 0, GL_RGBA, 4, 0, *_RGBA, _BYTES[:16]),
    "TexImage2D": (_2D, 0, 3, 4, 4, 0, *_RGBA, _BYTES[:64]),
    "TexImage3D": (_3D, 0, GL_RGBA, 2, 2, 2, 0, *_RGBA, _BYTES[:32]),
    "TexSubImage1D": (_1D, 0, 1, 2, *_RGBA, _BYTES[:8]),
    "TexSubImage2D": (_2D, 0, 1, 1, 2, 2, *_RGBA, _BYTES[:16]),
    "TexSubImage3D": (_3D, 0, 1, 1, 1, 1, 1, 1, *_RGBA, _BYTES[:4]),
    "CopyTexImage1D": (_1D, 0, GL_RGB, 0, 0, 4, 0),
    "CopyTexImage2D": (_2D, 0, GL_RGB, 0, 0, 4, 4, 0),
    "CopyTexSubImage1D": (_1D, 0, 1, 0, 0, 2),
    "CopyTexSubImage2D": (_2D, 0, 1, 1, 0, 0, 2, 2),
    "CopyTexSubImage3D": (_3D, 0, 0, 0, 1, 0, 0, 2, 2),
    "VertexPointer ColorPointer SecondaryColorPointer TexCoordPointer": (3, GL_FLOAT, 0, _POINTS),
    "NormalPointer FogCoordPointer IndexPointer": (GL_FLOAT, 0, _POINTS),
    "EdgeFlagPointer": (0, _BYTES),
    "InterleavedArrays": (GL_V3F, 0, _POINTS),
    "VertexAttribPointer": (1, 3, GL_FLOAT, 0, 0, _POINTS),
    "GetVertexAttribPointerv": (2, GL_VERTEX_ATTRIB_ARRAY_POINTER),
    "DrawArrays": (GL_TRIANGLES, 0, 3),
    "DrawElements": (GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, _BYTES[:3]),
    "DrawRangeElements": (GL_TRIANGLES, 0, 2, 3, GL_UNSIGNED_BYTE, _BYTES[:3]),
    "MultiDrawArrays": (GL_TRIANGLES, np.array([0, 1], "i4"), np.array([3, 3], "i4"), 2),
    "BeginQuery": (GL_ANY_SAMPLES_PASSED, QUERY),
    "EndQuery": (GL_ANY_SAMPLES_PASSED,),
    "GetBufferSubData": (GL_COPY_WRITE_BUFFER, 0, 8),
    "AttachShader": (PROGRAM, SPARE_SHADER),
    "DetachShader": (PROGRAM, VERTEX_SHADER),
    "CompileShader GetShaderInfoLog GetShaderSource": (VERTEX_SHADER,),
    "DeleteShader": (SPARE_SHADER,),
    "LinkProgram GetProgramInfoLog GetAttachedShaders DeleteProgram": (PROGRAM,),
    "BindAttribLocation": (PROGRAM, 0, b"at"),
    "GetAttribLocation": (PROGRAM, b"at"),
    "GetUniformLocation": (PROGRAM, b"size"),
    "GetActiveAttrib GetActiveUniform": (PROGRAM, 0),
}

_ATTRIBUTE = re.compile(
    r"gl(Vertex|Color|SecondaryColor|Normal|TexCoord|MultiTexCoord|FogCoord|RasterPos|WindowPos|EvalCoord|VertexAttrib)"
    r"(\d?)N?(u?[bsi]|f|d)(v?)"
)
_LEADING = {"MultiTexCoord": (GL_TEXTURE1,), "VertexAttrib": (1,)}


def _typed(arguments, suffix):
    dtype = np.dtype(DTYPES[suffix])
    return tuple(
        np.array(it, dtype) if isinstance(it, list) else dtype.type(it).item() if type(it) is float else it
        for it in arguments
    )


def _plausible(name):
    if match := _ATTRIBUTE.fullmatch(name):
        stem, count, suffix, vector = match.groups()
        numbers = [1.0, 0.0, 1.0, 1.0][: int(count or 1)]
        return _typed((*_LEADING.get(stem, ()), *([numbers] if vector else numbers)), suffix)
    match = re.fullmatch(r"gl(\w+?)(u?[bsi]|f|d)(v?)", name)
    if match and (key := f"{match[1]} {match[3]}".strip()) in _TYPED:
        return _typed(_TYPED[key], match[2])
    return next((arguments for names, arguments in _PLAIN.items() if name[2:] in names.split()), None)


CALLS = {name: arguments for name in SIGNATURES if (arguments := _plausible(name)) is not None}

BEFORE = {
    "glEnd": ("glBegin", GL_POINTS),
    "glEndList": ("glNewList", 5, GL_COMPILE),
    "glEndQuery": ("glBeginQuery", *CALLS["glBeginQuery"]),
    "glPopAttrib": ("glPushAttrib", 3),
    "glPopClientAttrib": ("glPushClientAttrib", 3),
    "glPopMatrix": ("glPushMatrix",),
    "glDetachShader": ("glAttachShader", PROGRAM, VERTEX_SHADER),
}
AFTER = {opener: (closer, *CALLS[closer]) for closer, (opener, *_) in BEFORE.items() if closer != "glDetachShader"}
AFTER["glAttachShader"] = ("glDetachShader", PROGRAM, SPARE_SHADER)


def prepare(gl):
    """Make the objects that the calls speak of."""
    while gl.glCreateProgram() < PROGRAM - 1:  # glcompat takes a name or two for itself
        pass
    made = gl.glCreateProgram(), gl.glCreateShader(GL_VERTEX_SHADER), gl.glCreateShader(GL_VERTEX_SHADER)
    assert made == (PROGRAM, VERTEX_SHADER, SPARE_SHADER)
    gl.glShaderSource(VERTEX_SHADER, _SOURCE)
    gl.glCompileShader(VERTEX_SHADER)
    gl.glAttachShader(PROGRAM, VERTEX_SHADER)
    gl.glBindAttribLocation(*CALLS["glBindAttribLocation"])
    gl.glLinkProgram(PROGRAM)
    gl.glGenQueries(1)
    gl.glBindBuffer(GL_COPY_WRITE_BUFFER, gl.glGenBuffers(1))
    gl.glBufferData(GL_COPY_WRITE_BUFFER, _BYTES, GL_STATIC_DRAW)
    gl.glBindTexture(_2D, 9)
    for name in ("glBeginQuery", "glEndQuery", "glTexImage1D", "glTexImage2D", "glTexImage3D", "glVertexPointer"):
        getattr(gl, name)(*CALLS[name])
    gl.glEnableClientState(GL_VERTEX_ARRAY)
