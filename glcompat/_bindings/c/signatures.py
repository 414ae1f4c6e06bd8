"""The C types of GL's functions, and of GLUT's that draw. Importing this loads nothing heavy."""

from __future__ import annotations

import ctypes
import functools
import re
from typing import Any

from glcompat import _data

FUNCTION_TYPE = getattr(ctypes, "WINFUNCTYPE", ctypes.CFUNCTYPE)
TYPES: dict[str, Any] = {
    **{"b": ctypes.c_byte, "B": ctypes.c_ubyte, "h": ctypes.c_short, "H": ctypes.c_ushort},
    **{"i": ctypes.c_int, "I": ctypes.c_uint, "q": ctypes.c_int64, "Q": ctypes.c_uint64, "n": ctypes.c_ssize_t},
    **{"f": ctypes.c_float, "d": ctypes.c_double, "P": ctypes.c_void_p, "s": ctypes.c_char_p, "v": None},
}

_SHAPES = {"Sphere": "dii", "Cone": "ddii", "Cylinder": "ddii", "Torus": "ddii", "Teapot": "d", "Cube": "d"}
_SHAPES |= dict.fromkeys(("Tetrahedron", "Octahedron", "Dodecahedron", "Icosahedron", "RhombicDodecahedron"), "")
_SHAPES["SierpinskiSponge"] = "iPd"
GLUT = {f"glut{style}{shape}": f"v{codes}" for shape, codes in _SHAPES.items() for style in ("Solid", "Wire")}
for _font in ("Bitmap", "Stroke"):
    GLUT |= {f"glut{_font}Character": "vPi", f"glut{_font}String": "vPs"}
    GLUT |= {f"glut{_font}Width": "iPi", f"glut{_font}Length": "iPs"}
GLUT |= {"glutBitmapHeight": "iP", "glutStrokeHeight": "fP", "glutExtensionSupported": "is", "glutReportErrors": "v"}

FONTS = {"glXUseXFont": "vPiii"}
"""The window system's calls that fill display lists."""

_REMOVED = """
Accum AlphaFunc AreTexturesResident ArrayElement Begin$ Bitmap CallList Clear(Accum|Index) ClientActiveTexture ClipPlane
Color([34]|Material|Pointer|(Sub)?Table) CopyPixels DeleteLists (Dis|En)ableClientState DrawPixels EdgeFlag End(List)?$
Eval FeedbackBuffer Fog Frustum GenLists Get(ClipPlane|Light|Map|Material|PixelMap|PolygonStipple|TexEnv|TexGen) Index
InitNames InterleavedArrays IsList Light LineStipple ListBase Load(Identity|Matrix|Name|TransposeMatrix) Map(Grid)?[12]
Material MatrixMode Mult(Matrix|TransposeMatrix|iTexCoord) NewList Normal(3|Pointer) Ortho PassThrough
Pixel(Map|Transfer|Zoom) PolygonStipple (Pop|Push)(Attrib|ClientAttrib|Matrix|Name) PrioritizeTextures RasterPos Rect
RenderMode Rotate Scale SecondaryColor SelectBuffer ShadeModel Tex(Coord|Env|Gen) Translate Vertex([234]|Pointer)
WindowPos
"""


@functools.cache
def table() -> dict[str, str]:
    """By name: a letter of `TYPES` for the result, and one for each parameter."""
    return {name: codes for codes, names in _data.load("signatures").items() for name in names.split()} | GLUT


@functools.cache
def prototype(codes: str) -> Any:
    return FUNCTION_TYPE(*(TYPES[code] for code in codes))


def is_removed(name: str) -> bool:
    """Whether it is a GL function that the core profile lacks."""
    return bool(re.match(f"gl({'|'.join(_REMOVED.split())})", name)) and name in table()
