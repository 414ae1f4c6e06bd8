"""PyOpenGL's calling forms, by core function: short forms, the caller's output buffers, typed helpers, empty results.

A form is given the function to call, and returns what a program could see of the call. Trying one that a module's
function does not take raises, and does no harm.
"""

import ctypes
import re
from collections import defaultdict
from ctypes import byref, c_int, c_uint, create_string_buffer

import numpy as np
from fuzz_plausible import CALLS, DTYPES, PROGRAM, QUERY, SPARE_SHADER, VERTEX_SHADER
from OpenGL import GL
from OpenGL.GL import *

FORMS = defaultdict(dict)
"""By function, and then by label."""

_2D, _RGBA = GL_TEXTURE_2D, (GL_RGBA, GL_UNSIGNED_BYTE)
_CORNERS = [(-1, -1), (1, -1), (-1, 1)]
# Translation renames both variables.
_RENAMED = "attribute vec4 distance; uniform vec2 sample; void main() { gl_Position = sample.x * distance; }"


def add(names, *calls, before=None, witness=None):
    """Each call is its arguments, which may end in a dict of keywords, or a function of `before()` that gives them."""

    def form_of(call):
        def form(function):
            made = before() if before else None
            arguments = call(made) if callable(call) else call
            keywords = arguments[-1] if arguments and isinstance(arguments[-1], dict) else {}
            result = function(*arguments[: len(arguments) - bool(keywords)], **keywords)
            return (None, witness(made)) if witness else (result, [*arguments])

        return form

    for name in names.split():
        for call in calls:
            FORMS[f"gl{name}"][f"form {len(FORMS[f'gl{name}'])}"] = form_of(call)


# The caller's own output buffers
def _buffers(dtype, count):
    ctype = np.ctypeslib.as_ctypes_type(np.dtype(dtype))
    yield "numpy", lambda: (array := np.zeros(count, dtype), array)
    yield "longer", lambda: (array := np.zeros((2, count), dtype), array)
    yield "ctypes array", lambda: (array := (ctype * count)(), array)
    yield "byref", lambda: (byref(array := (ctype * count)()), array)
    yield "pointer", lambda: (ctypes.cast(array := (ctype * count)(), ctypes.POINTER(ctype)), array)
    yield "void pointer", lambda: (ctypes.cast(array := (ctype * count)(), ctypes.c_void_p), array)
    if count == 1:
        yield "ctypes number", lambda: (number := ctype(), number)
        yield "byref number", lambda: (byref(number := ctype()), number)


def output(name, arguments, dtype, count, before=None, seen=lambda values: values, keyword=None):
    def form_of(make, keyword):
        def form(function):
            leading = (*(before() if before else ()), *arguments)
            given, memory = make()
            result = function(*leading, **{keyword: given}) if keyword else function(*leading, given)
            if result is None or isinstance(given, ctypes.c_void_p):  # PyOpenGL guesses how much lies behind one
                returned = None
            else:
                returned = "the buffer" if result is given or getattr(result, "_obj", None) is given else seen(result)
            return returned, seen(np.frombuffer(memory, dtype).copy())

        return form

    for label, make in _buffers(dtype, count):
        FORMS[name][f"into {label}"] = form_of(make, None)
    if keyword:
        FORMS[name]["into keyword"] = form_of(next(_buffers(dtype, count))[1], keyword)


_COUNTS = {"Light": 4, "TexGen": 4, "VertexAttrib": 4, "Map": 2}
for _name, _arguments in CALLS.items():
    if match := re.fullmatch(r"glGet(\w+?)(u?[si]|f|d)v", _name):
        leading = [it for it in _arguments if not isinstance(it, np.ndarray)]
        output(_name, leading, DTYPES[match[2]], _COUNTS.get(match[1], 1), keyword="params")
        add(_name[2:], tuple(leading))
for _kind, _dtype in (("Boolean", "u1"), ("Integer", "i4"), ("Float", "f4"), ("Double", "f8")):
    output(f"glGet{_kind}v", (GL_MAX_LIGHTS,), _dtype, 1, keyword="data")
    output(f"glGet{_kind}", (GL_COLOR_WRITEMASK,), _dtype, 4)
    add(f"Get{_kind} Get{_kind}v", (GL_VIEWPORT,), (GL_LIST_INDEX,), (GL_DEPTH_RANGE,))
for _suffix in ("i", "ui"):
    output(f"glGetVertexAttribI{_suffix}v", (3, GL_VERTEX_ATTRIB_ARRAY_SIZE), DTYPES[_suffix], 1)
output("glGetClipPlane", (GL_CLIP_PLANE1,), "f8", 4, keyword="equation")
output("glGetPolygonStipple", (), "u1", 128)
output("glGetBufferSubData", (GL_COPY_WRITE_BUFFER, 2, 8), "u1", 8, keyword="data")
output("glGetBufferParameteriv", (GL_COPY_WRITE_BUFFER, GL_BUFFER_SIZE), "i4", 1)
output("glGetQueryObjectuiv", (QUERY, GL_QUERY_RESULT), "u4", 1)
output("glGetObjectParameteriv", (PROGRAM, GL_LINK_STATUS), "i4", 1)
output("glGetObjectParameterfv", (PROGRAM, GL_LINK_STATUS), "f4", 1)
add("GetObjectParameteriv GetObjectParameterfv", (VERTEX_SHADER, GL_COMPILE_STATUS))
add("GetShaderiv", lambda _: (VERTEX_SHADER, GL_SHADER_TYPE, {"status": np.zeros(1, "i")}))
add("GetBufferSubData", (GL_COPY_WRITE_BUFFER, 0, 0))
FORMS["glGetStringi"]["first"] = lambda function: (function(GL_EXTENSIONS, 0)[:3],)


# Objects
def _made(plural, bind, target):
    def make():
        name = int(np.ravel(getattr(GL, f"glGen{plural}")(1))[0])
        getattr(GL, bind)(target, name)
        GL.glEndQuery(target) if plural == "Queries" else getattr(GL, bind)(target, 0)
        return name

    return make


_NAMINGS = (int, np.uint32, c_uint, lambda it: [it], lambda it: (it,), lambda it: np.array([it]))
_NAMINGS += (lambda it: (c_uint * 1)(it), lambda it: byref(c_uint(it)), lambda it: ctypes.pointer(c_uint(it)))
for _plural, _one, _bind, _target, _keywords in (
    ("Buffers", "Buffer", "glBindBuffer", GL_ARRAY_BUFFER, ("n", "buffers")),
    ("Textures", "Texture", "glBindTexture", GL_TEXTURE_CUBE_MAP, ("size", "array")),
    ("Framebuffers", "Framebuffer", "glBindFramebuffer", GL_FRAMEBUFFER, ("n", "framebuffers")),
    ("Renderbuffers", "Renderbuffer", "glBindRenderbuffer", GL_RENDERBUFFER, ("n", "renderbuffers")),
    ("Queries", "Query", "glBeginQuery", GL_ANY_SAMPLES_PASSED, ("n", "ids")),
):
    _make, _exists = _made(_plural, _bind, _target), lambda name, one=_one: getattr(GL, f"glIs{one}")(name)
    add(
        f"Delete{_plural}",
        *(lambda name, naming=naming: (naming(name),) for naming in _NAMINGS[:-2]),
        *(lambda name, naming=naming: (1, naming(name)) for naming in _NAMINGS),
        lambda name, keywords=_keywords: (dict(zip(keywords, (1, [name]), strict=True)),),
        lambda name: ([0, name],),
        ([],),
        (0, []),
        (0, None),
        before=_make,
        witness=_exists,
    )
    FORMS[f"glIs{_one}"]["made"] = lambda function, make=_make: (function(make()), function(0), function(77777))
    for _count in (0, 1, 3):
        FORMS[f"glGen{_plural}"][f"{_count} names"] = lambda function, n=_count: (_as_nonzero(function(n)),)
    output(f"glGen{_plural}", (1,), "u4", 1, seen=np.all)
    if _plural != "Queries":
        add(
            _bind[2:],
            *(lambda name, it=it, target=_target: (target, it(name)) for it in (int, np.uint32, c_uint, np.array)),
            (_target, 0),
            before=_make,
            witness=_exists,
        )


def _as_nonzero(names):
    return type(names).__name__, np.shape(names), bool(np.all(names))


# PyOpenGL's answer is always no.
_RESIDENCE = np.zeros(1, "B")
add("AreTexturesResident", ([9],), (1, [9]), ([9], _RESIDENCE), (1, [9], _RESIDENCE), witness=lambda _: None)


# Shaders
def _shader(source=_RENAMED):
    shader = GL.glCreateShader(GL_VERTEX_SHADER)
    GL.glShaderSource(shader, source)
    GL.glCompileShader(shader)
    return shader


_programs = []


def _program():
    if not _programs:
        _programs.append(GL.glCreateProgram())
        GL.glAttachShader(_programs[0], _shader())
        GL.glLinkProgram(_programs[0])
    return _programs[0]


def _described(make):
    def form(function):
        arguments = make()
        result = function(_program(), 0, *arguments)
        return result and result[0], [getattr(it, "_obj", it) for it in arguments]

    return form


for _name in ("glGetActiveAttrib", "glGetActiveUniform"):
    FORMS[_name] = {
        "short": lambda function: (function(_program(), 0),),
        "sized": lambda function: (function(_program(), 0, 64),),
        "sized by keyword": lambda function: (function(_program(), 0, bufSize=64),),
        "cut short": lambda function: (function(_program(), 0, 4),),
        "ctypes": _described(lambda: (64, c_int(), c_int(), c_uint(), create_string_buffer(64))),
        "byref": _described(lambda: (5, byref(c_int()), byref(c_int()), byref(c_uint()), create_string_buffer(5))),
        "numpy": _described(lambda: (16, np.zeros(1, "i"), np.zeros(1, "i"), np.zeros(1, "I"), np.zeros(16, "b"))),
        "no length": _described(lambda: (64, None, c_int(), c_uint(), create_string_buffer(64))),
    }
for _name, _variable in (("glGetAttribLocation", "distance"), ("glGetUniformLocation", "sample")):
    for _text in (_variable, _variable.encode(), f"{_variable}\0", "none"):
        FORMS[_name][f"name {len(FORMS[_name])}"] = lambda function, text=_text: (function(_program(), text) >= 0,)
for _name in ("glGetFragDataLocation", "glGetUniformBlockIndex"):
    FORMS[_name] = {repr(it): lambda function, it=it: (function(_program(), it),) for it in ("none", b"none")}
_RECORDING = """#version 140
uniform distance { vec4 sample; }; out vec4 inverse; void main() { gl_Position = inverse = sample; }"""


def _strings(*names):
    return ctypes.cast((ctypes.c_char_p * len(names))(*names), ctypes.POINTER(ctypes.POINTER(ctypes.c_char)))


def _recording_program(choose=None):
    GL.glAttachShader(program := GL.glCreateProgram(), _shader(_RECORDING))
    (choose or GL.glTransformFeedbackVaryings)(program, 1, _strings(b"inverse"), GL_INTERLEAVED_ATTRIBS)
    GL.glLinkProgram(program)
    return program


def _asked(*given):
    """Each of `given` makes the arguments that follow the program."""

    def form_of(make):
        def form(function):
            result = function(_recording_program(), *(arguments := make()))
            outputs = [it for it in arguments if isinstance(it, (np.ndarray, ctypes.Array, ctypes._SimpleCData))]
            return None if outputs else result, outputs

        return form

    return {f"form {number}": form_of(make) for number, make in enumerate(given)}


def _names(*which, others=lambda: ()):
    return _asked(
        lambda: (*which, 12),
        lambda: (*which, 4),
        lambda: (*which, 12, c_int(), *others(), create_string_buffer(12)),
        lambda: (*which, 12, np.zeros(1, "i"), *others(), np.zeros(12, "b")),
    )


FORMS["glTransformFeedbackVaryings"]["plain"] = lambda function: (
    GL.glGetProgramiv(_recording_program(function), GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH),
)
FORMS["glGetActiveUniformName"] = FORMS["glGetActiveUniformBlockName"] = _names(0)
FORMS["glGetTransformFeedbackVarying"] = _names(0, others=lambda: (c_int(), c_uint()))
FORMS["glGetUniformIndices"] = _asked(
    lambda: (1, _strings(b"sample")), lambda: (2, _strings(b"none", b"sample"), np.ones(2, "I"))
)
FORMS["glGetActiveUniformsiv"] = _asked(lambda: (1, np.zeros(1, "I"), GL_UNIFORM_NAME_LENGTH, np.zeros(1, "i")))
FORMS["glGetActiveUniformBlockiv"] = _asked(lambda: (0, GL_UNIFORM_BLOCK_NAME_LENGTH, c_int()))
add("TexBuffer", (GL_TEXTURE_BUFFER, GL_R8, 0))
add("TexBufferRange", (GL_TEXTURE_BUFFER, GL_R8, 0, 0, 0))
add("BindFragDataLocation", (PROGRAM, 0, "color"), (PROGRAM, 0, b"color"))
add(
    "ShaderSource",
    *(lambda shader, it=it: (shader, it) for it in ("a b", b"a b", ["a", " b"], (b"a", b" b"))),
    before=lambda: GL.glCreateShader(GL_VERTEX_SHADER),
    witness=GL.glGetShaderSource,
)
add(
    "CompileShader",
    lambda shader: (shader,),
    before=lambda: (shader := _shader(""), GL.glShaderSource(shader, _RENAMED))[0],
    witness=lambda shader: GL.glGetShaderiv(shader, GL_COMPILE_STATUS),
)
for _name, _make in (("Shader", _shader), ("Program", _program), ("", _program)):
    _forms = FORMS[f"glGet{_name}InfoLog"]
    _forms["empty"] = lambda function, make=_make: (function(make()),)
    _forms["empty, as in C"] = lambda function, make=_make: (
        function(make(), 8, length := c_int(1), text := create_string_buffer(b"stale", 8)),
        [length, text.value],
    )
for _name in ("glGetShaderInfoLog", "glGetInfoLog"):
    FORMS[_name]["failed"] = lambda function: (type(log := function(_shader("?"))).__name__, len(log) > 0)
for _name in ("glGetAttachedShaders", "glGetAttachedObjects"):
    FORMS[_name] = {
        "one": lambda function: (_as_nonzero(function(_program())),),
        "none": lambda function: (function(GL.glCreateProgram()),),
        "as in C": lambda function: (function(_program(), 2, count := c_int(), it := np.zeros(2, "I")), count, it > 0),
    }
add("ValidateProgram", (PROGRAM,))
add("IsProgram IsShader", (PROGRAM,), (VERTEX_SHADER,), (0,))
add("UseProgram UseProgramObject", (0,))
add("GetHandle", (0x8B40,))
add("DeleteObject", lambda shader: (shader,), before=_shader, witness=GL.glIsShader)
FORMS["glCreateProgramObject"]["plain"] = lambda function: (GL.glIsProgram(function()),)
FORMS["glCreateShaderObject"]["plain"] = lambda function: (GL.glIsShader(function(GL_VERTEX_SHADER)),)
FORMS["glCreateShader"]["plain"] = FORMS["glCreateShaderObject"]["plain"]
add("BindFragDataLocationIndexed", (PROGRAM, 0, 0, "colour"), (PROGRAM, 0, 1, b"colour"))
for _name, _before in (("AttachObject", ()), ("DetachObject", (SPARE_SHADER,))):
    add(
        _name,
        lambda program: (program, SPARE_SHADER),
        before=lambda shaders=_before: (it := GL.glCreateProgram(), [GL.glAttachShader(it, x) for x in shaders])[0],
        witness=lambda program: GL.glGetProgramiv(program, GL_ATTACHED_SHADERS),
    )


# Short forms
def _floats(name, count=4):
    def witness(_):
        GL.glGetFloatv(name, values := np.zeros(16, "f"))
        return values[:count]

    return witness


def _sequences(*numbers):
    return numbers, (numbers,), (list(numbers),), (np.array(numbers),), ((ctypes.c_float * len(numbers))(*numbers),)


def _drawn(_=None):
    return GL.glReadPixels(0, 0, 8, 8, *_RGBA)


def _blank():
    GL.glClear(GL_COLOR_BUFFER_BIT)


_COLOR, _PLACE = _floats(GL_CURRENT_COLOR), _floats(GL_CURRENT_RASTER_POSITION)
add("Color", *_sequences(1, 0.5, 0), *_sequences(0, 1, 0.5, 0.5), before=lambda: GL.glColor3f(0, 0, 0), witness=_COLOR)
add("RasterPos", *_sequences(0.5, 0), *_sequences(0, 0.5, 0.5), *_sequences(1, 1, 0, 2), witness=_PLACE)
add("Vertex", *_sequences(0.5, 0), *_sequences(0, 0.5, 0.5), *_sequences(1, 1, 0, 2), witness=_drawn)
add("Normal", (0, 1, 0), witness=_floats(GL_CURRENT_NORMAL, 3))
add("TexCoord", (0.5, 1), witness=_floats(GL_CURRENT_TEXTURE_COORDS))
for _name, _arguments in (("Rotate", (90, 0, 0, 1)), ("Scale", (1, 2, 3)), ("Translate", (1, 2, 3))):
    add(_name, _arguments, witness=_floats(GL_MODELVIEW_MATRIX, 16))
add(
    "Light",
    *((GL_LIGHT2, GL_SPOT_EXPONENT, it) for it in (3, 4.5, [5])),
    witness=lambda _: GL.glGetLightfv(GL_LIGHT2, GL_SPOT_EXPONENT),
)
add(
    "Material",
    *((GL_FRONT, GL_SHININESS, it) for it in (3, 4.5, [5], np.float32(6))),
    ({"faces": GL_FRONT, "constant": GL_SHININESS},),
    witness=lambda _: GL.glGetMaterialfv(GL_FRONT, GL_SHININESS),
)
add(
    "TexParameter",
    *((_2D, GL_TEXTURE_MAX_LOD, it) for it in (3, 4.5, [5], np.float32(6), np.int64(7))),
    ({"target": _2D, "pname": GL_TEXTURE_MAX_LOD, "parameter": 8},),
    witness=lambda _: GL.glGetTexParameterfv(_2D, GL_TEXTURE_MAX_LOD),
)


def _red_list():
    GL.glNewList(65, GL_COMPILE)
    GL.glColor3f(1, 0, 0)
    GL.glEndList()


_LISTS = (b"A", [65], (65,), 65, np.array([65]), b"", [])
add("CallLists", *((it,) for it in _LISTS), ({"lists": [65]},), before=_red_list, witness=_COLOR)
add("CallLists", (1, GL_UNSIGNED_BYTE, b"A"), (0, GL_INT, None), before=_red_list, witness=_COLOR)
add("DrawBuffers", ([GL_NONE],), (1, [GL_NONE]), ({"bufs": [GL_NONE]},), witness=_floats(GL_DRAW_BUFFER, 1))
_BYTES = np.arange(128, dtype="B")


def _stored(_):
    return GL.glGetBufferSubData(GL_COPY_WRITE_BUFFER, 0, 128)


add("BufferData", *((GL_COPY_WRITE_BUFFER, *it, _BYTES, GL_STATIC_DRAW) for it in ((), (128,))), witness=_stored)
add("BufferSubData", *((GL_COPY_WRITE_BUFFER, 1, *it, _BYTES[:8]) for it in ((), (8,))), witness=_stored)
add("MapBuffer", (GL_COPY_WRITE_BUFFER, GL_READ_ONLY), witness=lambda _: GL.glUnmapBuffer(GL_COPY_WRITE_BUFFER))
for _suffix in "fd":
    _POINTS = np.arange(12, dtype=_suffix)
    add(f"Map1{_suffix}", (GL_MAP1_VERTEX_3, 0, 1, 3, 4, _POINTS))
    add(f"Map2{_suffix}", (GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, _POINTS))


def _reported(mode, draw):
    def form(function):
        GL.glSelectBuffer(64), GL.glFeedbackBuffer(64, GL_2D), GL.glRenderMode(mode), GL.glPushName(5)
        if draw:
            GL.glRasterPos2f(0, 0), GL.glPassThrough(3)
        result = function(GL_RENDER)
        return (result if isinstance(result, int) else [[*record][-1] for record in result],)

    return form


FORMS["glRenderMode"] = {f"{it} {draw}": _reported(it, draw) for it in (GL_SELECT, GL_FEEDBACK) for draw in (0, 1)}
add("SelectBuffer", lambda _: (4, np.zeros(4, "I")), lambda _: (4, {"buffer": (c_uint * 4)()}))
add("FeedbackBuffer", lambda _: (4, GL_2D, np.zeros(4, "f")))


# Arrays
def _arrays():
    _blank()
    GL.glInterleavedArrays(GL_V2F, 0, _TRIANGLE)


def _layout(stem):
    def witness(_):
        names = (getattr(GL, f"GL_{stem}_ARRAY_{part}", GL_MAX_LIGHTS) for part in ("SIZE", "TYPE"))
        return [GL.glGetIntegerv(name) for name in names]

    return witness


_TRIANGLE = np.array(_CORNERS, "f")
for _name in filter(re.compile(r"gl\w+Pointer(u?[bsi]|f|d)").fullmatch, dir(GL)):
    _stem = re.sub(r"(?<=.)(?=[A-Z])", "_", _name[2:].partition("Pointer")[0]).upper().replace("TEX_", "TEXTURE_")
    add(_name[2:], ([(1, 0, 1)] * 3,), (np.ones((2, 3, 4)),), (np.ones((3, 3), "B"),), witness=_layout(_stem))
for _suffix in ("ub", "us", "ui"):
    _INDICES = ([0, 1, 2], [[0, 1, 2]], np.arange(3), np.arange(3, dtype=DTYPES[_suffix]).tobytes(), [])
    add(f"DrawElements{_suffix}", *((GL_TRIANGLES, it) for it in _INDICES), before=_arrays, witness=_drawn)
_INDEXED = (3, GL_UNSIGNED_BYTE, _BYTES)
_ADDRESSES = (ctypes.c_void_p * 1)(_BYTES.ctypes.data)
for _name, _arguments in {
    "DrawArrays": (0, 0),
    "DrawArraysInstanced": (0, 3, 2),
    "DrawElements": (0, GL_UNSIGNED_BYTE, []),
    "DrawElementsBaseVertex": (*_INDEXED, 0),
    "DrawElementsInstanced": (*_INDEXED, 2),
    "DrawElementsInstancedBaseVertex": (*_INDEXED, 2, 0),
    "DrawRangeElementsBaseVertex": (0, 2, *_INDEXED, 0),
    "MultiDrawArrays": ([], [], 0),
    "MultiDrawElements": ([3], GL_UNSIGNED_BYTE, _ADDRESSES, 1),
}.items():
    add(_name, (GL_TRIANGLES, *_arguments), before=_arrays, witness=_drawn)
add("VertexAttribIPointer", (2, 2, GL_INT, 0, _BYTES), witness=lambda _: None)
add("VertexAttribDivisor", (2, 0))
add("LockArrays", (0, 3), witness=lambda _: _unlock())
FORMS["glUnlockArrays"]["plain"] = lambda function: (_lock(0, 3), function())
for _name in filter(re.compile(r"glVertexAttribI\d\w+").fullmatch, dir(GL)):
    _numbers = [1] * int(_name[15])
    add(_name[2:], (4, _numbers) if _name.endswith("v") else (4, *_numbers))
for _suffix in ("d", "f", "i", "s", "ub"):
    add(f"Index{_suffix}", (3,), witness=_floats(GL_CURRENT_INDEX, 1))
    add(f"Index{_suffix}v", ([4],), witness=_floats(GL_CURRENT_INDEX, 1))
add("IndexMask ClearIndex", (1,))


def _lock(*arguments):
    from OpenGL.GL.EXT.compiled_vertex_array import glLockArraysEXT

    glLockArraysEXT(*arguments)


def _unlock():
    from OpenGL.GL.EXT.compiled_vertex_array import glUnlockArraysEXT

    glUnlockArraysEXT()


# Images
_TYPES = {"b": GL_BYTE, "ub": GL_UNSIGNED_BYTE, "s": GL_SHORT, "us": GL_UNSIGNED_SHORT, "i": GL_INT}
_TYPES |= {"ui": GL_UNSIGNED_INT, "f": GL_FLOAT}
_TARGETS = {1: GL_TEXTURE_1D, 2: _2D, 3: GL_TEXTURE_3D}


def _texture(count=2):
    getattr(GL, f"glTexImage{count}D")(_TARGETS[count], 0, GL_RGBA, *[2] * count, 0, *_RGBA, bytes(32))
    return ()


def _checkered(suffix, count):
    """Of zeros and ones, which every type holds exactly."""
    full = 1 if suffix == "f" else np.iinfo(DTYPES[suffix]).max
    return ((np.arange(4 << count) % 3 > 0) * full).astype(DTYPES[suffix]).reshape(*[2] * count, 4)


for _suffix in _TYPES:
    for _count, _target in _TARGETS.items():
        _IMAGES = (_checkered(_suffix, _count), _checkered(_suffix, _count).tolist())
        _options = {"before": lambda count=_count: _texture(count)}
        _options["witness"] = lambda _, target=_target: GL.glGetTexImage(target, 0, *_RGBA)
        add(f"TexImage{_count}D{_suffix}", *((_target, 0, GL_RGBA, 0, GL_RGBA, it) for it in _IMAGES), **_options)
        add(f"TexSubImage{_count}D{_suffix}", *((_target, 0, *[0] * _count, GL_RGBA, it) for it in _IMAGES), **_options)
    add(f"DrawPixels{_suffix}", (GL_RGBA, _checkered(_suffix, 2)), before=_blank, witness=_drawn)
for _suffix in (*_TYPES, ""):
    _type = () if _suffix else (GL_UNSIGNED_BYTE,)
    for _name, _leading in ((f"ReadPixels{_suffix}", (0, 0, 2, 2)), (f"GetTexImage{_suffix}", (_2D, 0))):
        _forms = [(*_leading, format, *_type) for format in (GL_RGB, GL_ALPHA)]
        _forms += [(*_leading, GL_RGBA, *_type, {"outputType": None}), (*_leading, GL_RGBA, {"type": GL_FLOAT})]
        add(_name, *_forms, before=lambda: (_texture(), _blank()))
        _all = (*_leading, GL_RGBA, _TYPES[_suffix or "ub"])
        output(f"gl{_name}", _all, DTYPES[_suffix or "ub"], 16, before=_texture, keyword="array")
add("ReadPixels", (0, 0, 0, 0, *_RGBA), (0, 0, 0, 2, GL_RGB, GL_FLOAT), (0.0, 0.0, 1.0, 1.0, *_RGBA))
add("GetTexImage", (_2D, 5, *_RGBA))
add("TexImage2D", (_2D, 0, GL_RGBA, 0, 0, 0, *_RGBA, b""), (_2D, 0, GL_RGBA, 4, 4, 0, *_RGBA, None))
add("Bitmap", (0, 0, 0, 0, 1, 1, None), (0, 0, 0, 0, 1, 1, b""), witness=_PLACE)
add("GenerateMipmap", (_2D,), before=_texture)
_ETC, _BLOCK = GL_COMPRESSED_RGB8_ETC2, bytes(range(8))


def _compressed():
    GL.glCompressedTexImage2D.wrappedOperation(_2D, 0, _ETC, 4, 4, 0, 8, _BLOCK)
    return ()


def _width(_):
    return GL.glGetTexLevelParameteriv(_2D, 0, GL_TEXTURE_WIDTH)


for _data in ((_BLOCK,), (8, _BLOCK), (np.frombuffer(_BLOCK, "u4"),)):
    add("CompressedTexImage2D", (_2D, 0, _ETC, 4, 4, 0, *_data), before=_texture, witness=_width)
    add("CompressedTexSubImage2D", (_2D, 0, 0, 0, 4, 4, _ETC, *_data), before=_compressed, witness=_width)
    add("CompressedTexImage3D", (GL_TEXTURE_2D_ARRAY, 0, _ETC, 4, 4, 1, 0, *_data))
    add("CompressedTexSubImage3D", (GL_TEXTURE_2D_ARRAY, 0, 0, 0, 0, 4, 4, 1, _ETC, *_data))
output("glGetCompressedTexImage", (_2D, 0), "u1", 8, before=_compressed)
for _count, _target in _TARGETS.items():
    add(
        f"TexStorage{_count}D",
        (_target, 1, GL_RGBA8, *[2] * _count),
        before=lambda target=_target: GL.glBindTexture(target, GL.glGenTextures(1)),
        witness=lambda _, target=_target: GL.glGetTexLevelParameteriv(target, 0, GL_TEXTURE_WIDTH),
    )


# Framebuffers
def _framebuffer():
    GL.glBindFramebuffer(GL_FRAMEBUFFER, GL.glGenFramebuffers(1))
    GL.glBindRenderbuffer(GL_RENDERBUFFER, name := GL.glGenRenderbuffers(1))
    GL.glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 2, 2)
    for count, target in _TARGETS.items():
        GL.glBindTexture(target, 9000 + count)
        _texture(count)
    return name


def _status(_):
    return GL.glCheckFramebufferStatus(GL_FRAMEBUFFER)


_AT = (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0)
for _name, _call in {
    "FramebufferRenderbuffer": lambda name: (*_AT, GL_RENDERBUFFER, name),
    "FramebufferTexture": (*_AT, 9002, 0),
    "FramebufferTexture1D": (*_AT, GL_TEXTURE_1D, 9001, 0),
    "FramebufferTexture2D": (*_AT, _2D, 9002, 0),
    "FramebufferTexture3D": (*_AT, GL_TEXTURE_3D, 9003, 0, 1),
    "FramebufferTextureLayer": (*_AT, 9003, 0, 1),
    "RenderbufferStorage": (GL_RENDERBUFFER, GL_RGBA8, 4, 4),
    "RenderbufferStorageMultisample": (GL_RENDERBUFFER, 4, GL_RGBA8, 4, 4),
}.items():
    add(_name, _call, before=_framebuffer, witness=_status)
add("CheckFramebufferStatus", (GL_FRAMEBUFFER,))
_WIDTH = (GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH)
output("glGetRenderbufferParameteriv", _WIDTH, "i4", 1, before=lambda: (_framebuffer(), ())[1])
add("GetRenderbufferParameteriv", _WIDTH, before=_framebuffer)
_ATTACHED = (*_AT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE)
output("glGetFramebufferAttachmentParameteriv", _ATTACHED, "i4", 1, before=lambda: (_framebuffer(), ())[1])
add("GetFramebufferAttachmentParameteriv", _ATTACHED, before=_framebuffer)
add(
    "BlitFramebuffer",
    (0, 0, 4, 4, 4, 4, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST),
    before=lambda: GL.glRectf(-1, -1, 0, 0),
    witness=_drawn,
)
add("ProvokingVertex", (GL_FIRST_VERTEX_CONVENTION,), witness=_floats(GL_PROVOKING_VERTEX, 1))
add("ClampColor", (GL_CLAMP_VERTEX_COLOR, GL_FALSE), witness=_floats(GL_CLAMP_VERTEX_COLOR, 1))
