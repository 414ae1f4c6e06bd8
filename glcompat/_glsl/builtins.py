"""The built-in variables, structures and constants of GLSL's compatibility profile."""

from __future__ import annotations

from .datatypes import Type

TEXTURE_COORDS, LIGHTS, CLIP_PLANES = 8, 8, 6
DRAW_BUFFERS = 8
"""The most that drivers have. Outputs past a driver's own gl_MaxDrawBuffers are left out."""


def _declare(*rows: str) -> dict[str, Type]:
    """Reads rows of the form `type name name[size] ...`."""
    declared = {}
    for row in rows:
        type_name, *names = row.split()
        for declarator in names:
            name, _, size = declarator.partition("[")
            declared[name] = Type(type_name, size[:-1] if size else None)
    return declared


def _matrices(name: str, brackets: str = "") -> str:
    return "mat4 " + " ".join(name + form + brackets for form in ("", "Inverse", "Transpose", "InverseTranspose"))


STRUCTS = {
    "gl_DepthRangeParameters": _declare("float near far diff"),
    "gl_PointParameters": _declare(
        "float size sizeMin sizeMax fadeThresholdSize",
        "float distanceConstantAttenuation distanceLinearAttenuation distanceQuadraticAttenuation",
    ),
    "gl_MaterialParameters": _declare("vec4 emission ambient diffuse specular", "float shininess"),
    "gl_LightSourceParameters": _declare(
        "vec4 ambient diffuse specular position halfVector",
        "vec3 spotDirection",
        "float spotExponent spotCutoff spotCosCutoff constantAttenuation linearAttenuation quadraticAttenuation",
    ),
    "gl_LightModelParameters": _declare("vec4 ambient"),
    "gl_LightModelProducts": _declare("vec4 sceneColor"),
    "gl_LightProducts": _declare("vec4 ambient diffuse specular"),
    "gl_FogParameters": _declare("vec4 color", "float density start end scale"),
}
_COLORS = "vec4 gl_FrontColor gl_BackColor gl_FrontSecondaryColor gl_BackSecondaryColor"
PER_VERTEX = _declare(
    f"vec4 gl_Position gl_ClipVertex gl_TexCoord[{TEXTURE_COORDS}]",
    f"float gl_PointSize gl_ClipDistance[{CLIP_PLANES}] gl_FogFragCoord",
    _COLORS,
)
"""What a geometry shader finds in each element of gl_in."""
PASSED_ON = tuple(PER_VERTEX)[1:]
"""Those of them that ES does not carry there itself."""
CORNERS = {"points": 1, "lines": 2, "triangles": 3, "lines_adjacency": 4, "triangles_adjacency": 6}
UNIFORMS = _declare(
    _matrices("gl_ModelViewMatrix"),
    _matrices("gl_ProjectionMatrix"),
    _matrices("gl_ModelViewProjectionMatrix"),
    _matrices("gl_TextureMatrix", f"[{TEXTURE_COORDS}]"),
    "mat3 gl_NormalMatrix",
    "float gl_NormalScale",
    f"vec4 gl_ClipPlane[{CLIP_PLANES}] gl_TextureEnvColor[{TEXTURE_COORDS}]",
    *(f"vec4 gl_{space}Plane{axis}[{TEXTURE_COORDS}]" for space in ("Eye", "Object") for axis in "STRQ"),
    "gl_PointParameters gl_Point",
    "gl_MaterialParameters gl_FrontMaterial gl_BackMaterial",
    f"gl_LightSourceParameters gl_LightSource[{LIGHTS}]",
    "gl_LightModelParameters gl_LightModel",
    "gl_LightModelProducts gl_FrontLightModelProduct gl_BackLightModelProduct",
    f"gl_LightProducts gl_FrontLightProduct[{LIGHTS}] gl_BackLightProduct[{LIGHTS}]",
    "gl_FogParameters gl_Fog",
)
ATTRIBUTES = _declare(
    "vec4 gl_Vertex gl_Color gl_SecondaryColor",
    "vec3 gl_Normal",
    "float gl_FogCoord",
    *(f"vec4 gl_MultiTexCoord{unit}" for unit in range(TEXTURE_COORDS)),
)
_TEXTURE_AND_FOG = ("vec4 gl_TexCoord[]", "float gl_FogFragCoord")
VERTEX_VARYINGS = _declare(_COLORS, *_TEXTURE_AND_FOG)
FRAGMENT_VARYINGS = _declare("vec4 gl_Color gl_SecondaryColor", *_TEXTURE_AND_FOG)
# What each stage reads and writes besides attributes and varyings.
SPECIAL_INPUTS = {
    "vertex": _declare("int gl_VertexID gl_InstanceID"),
    "geometry": _declare("gl_PerVertex gl_in[]"),
    "fragment": _declare("bool gl_FrontFacing", "vec2 gl_PointCoord"),
}
SPECIAL_OUTPUTS = {
    "vertex": _declare("vec4 gl_Position gl_ClipVertex", "float gl_PointSize gl_ClipDistance[]"),
    "geometry": _declare("vec4 gl_Position gl_ClipVertex", "float gl_PointSize gl_ClipDistance[]"),
    "fragment": _declare("vec4 gl_FragColor gl_FragData[]"),
}
# Both target languages have these, so they keep their names.
KEPT = _declare("vec4 gl_FragCoord", "float gl_FragDepth", "gl_DepthRangeParameters gl_DepthRange")
# ES has these only along with geometry shaders.
OF_PRIMITIVES = {
    "geometry": _declare("int gl_PrimitiveIDIn gl_InvocationID gl_PrimitiveID gl_Layer"),
    "fragment": _declare("int gl_PrimitiveID gl_Layer"),
}
ALIASES = {"gl_InstanceIDARB": "gl_InstanceID", "gl_FragDepthEXT": "gl_FragDepth"}
CONSTANTS = {
    "gl_MaxLights": LIGHTS,
    "gl_MaxClipPlanes": CLIP_PLANES,
    "gl_MaxClipDistances": CLIP_PLANES,
    "gl_MaxTextureUnits": TEXTURE_COORDS,
    "gl_MaxTextureCoords": TEXTURE_COORDS,
    # The least that ES 3.0 guarantees.
    "gl_MaxVaryingFloats": 60,
    "gl_MaxVaryingComponents": 60,
    "gl_MaxVaryingVectors": 15,
    "gl_MaxVertexUniformComponents": 1024,
    "gl_MaxVertexUniformVectors": 256,
    "gl_MaxFragmentUniformComponents": 896,
    "gl_MaxFragmentUniformVectors": 224,
}
