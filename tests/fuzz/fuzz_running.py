"""Run a generated program, and say how glcompat's run differs from another."""

import os

import numpy as np
from fuzz_drawing import BUFFERS, SIZE
from fuzz_queries import ENUM_NAMES, OWNED_QUERIES, differences, enums, is_limit, query
from OpenGL import GL

from glcompat._state.variables import VARIABLES
from support.pictures import differing
from support.scenes import draw, draw_native, outcome

_STATE = [name for name in ENUM_NAMES if name in VARIABLES and not is_limit(name)]
_STATE += enums("MODELVIEW_MATRIX PROJECTION_MATRIX TEXTURE_MATRIX MODELVIEW_STACK_DEPTH ATTRIB_STACK_DEPTH")
_STATE.append(GL.GL_MATRIX_MODE)
_STATE += enums(
    "ACTIVE_TEXTURE TEXTURE_2D TEXTURE_BINDING_2D TEXTURE_GEN_S CURRENT_TEXTURE_COORDS ARRAY_BUFFER_BINDING"
)
_STATE.remove(GL.GL_CURRENT_RASTER_SECONDARY_COLOR)  # GL leaves its alpha undefined
_STATE.remove(GL.GL_CURRENT_RASTER_COLOR)  # Mesa does not clamp it; bitmaps show it
_DRAWS = ("glEnd", "glRectf", "glDrawArrays", "glDrawElements")
_RASTER = [name for name in _STATE if "RASTER" in ENUM_NAMES[name] and name != GL.GL_CURRENT_RASTER_POSITION_VALID]


_VERTEX = """void main() {
    gl_Position = ftransform();
    gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;
    gl_FrontColor = gl_BackColor = 0.6 * gl_Color + 0.3 * gl_LightSource[1].diffuse + 0.2 * gl_Fog.color;
    gl_FrontSecondaryColor = gl_BackSecondaryColor = gl_SecondaryColor;
    gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0;
    gl_TexCoord[1] = gl_MultiTexCoord1;
    gl_FogFragCoord = 0.5;
}"""
_FRAGMENT = "void main() { gl_FragColor = 0.8 * gl_Color.gbra + 0.2 * gl_LightModel.ambient; }"
PROGRAMS = (
    {},
    {GL.GL_VERTEX_SHADER: _VERTEX},
    {GL.GL_FRAGMENT_SHADER: _FRAGMENT},
    {GL.GL_VERTEX_SHADER: _VERTEX, GL.GL_FRAGMENT_SHADER: _FRAGMENT},
)


def _link(gl, sources):
    if not sources:
        return 0
    program = gl.glCreateProgram()
    for kind, source in sources.items():
        shader = gl.glCreateShader(kind)
        gl.glShaderSource(shader, source)
        gl.glCompileShader(shader)
        gl.glAttachShader(program, shader)
    gl.glLinkProgram(program)
    return program


def seeds(usual):
    return range(int(os.environ.get("FUZZ_SEEDS", usual)))


def _comparable(name, result):
    if name == "glRenderMode" and isinstance(result, (list, tuple)):
        return [list(hit.names) for hit in result]
    return result if name.startswith("glGet") or isinstance(result, str) else None


def scene_of(moves):
    def scene(gl):
        gl.glGenBuffers(len(BUFFERS))
        gl.glMaterialf(GL.GL_FRONT_AND_BACK, GL.GL_SHININESS, 1)  # at 0, Mesa attenuates the highlight twice
        gl.glClearColor(0.1, 0.2, 0.3, 0.4)
        gl.glClear(GL.GL_COLOR_BUFFER_BIT)
        calls = [call for move in moves for call in move] + [("glEndList",), ("glRenderMode", GL.GL_RENDER)]
        places = {call[1] for call in calls if call[0] == "glUseProgram"}
        programs = {place: _link(gl, PROGRAMS[place]) for place in places}
        calls = [(call[0], programs[call[1]]) if call[0] == "glUseProgram" else call for call in calls]
        results, inside = {}, False
        for place, (name, *arguments) in enumerate(calls):
            results[place, name] = _comparable(name, outcome(getattr(gl, name), *arguments))
            inside = name == "glBegin" or (inside and name != "glEnd")
            is_lone_color = name.startswith(("glMaterial", "glColor3", "glColor4")) and not inside
            if gl is GL and is_lone_color:
                # Mesa holds it back until the next draw, past a glPopAttrib or glColorMaterial that should see it.
                gl.glBegin(GL.GL_POINTS)
                gl.glEnd()
            if gl is GL and (name in _DRAWS or is_lone_color):
                # In a list Mesa merges draws, losing current values and the order of glShadeModel. This parts them.
                gl.glTranslatef(0, 0, 0)
        # An invalid raster position's other values are undefined.
        valid = gl.glGetBooleanv(GL.GL_CURRENT_RASTER_POSITION_VALID)
        results |= {ENUM_NAMES[name]: query(gl, "Float", name) for name in _STATE if valid or name not in _RASTER}
        return results | {(name, *arguments): getattr(gl, name)(*arguments) for name, arguments in OWNED_QUERIES}

    return scene


def _faults(ours, expected, wrong):
    lines = differences(ours[1], expected[1]) if ours[1].keys() == expected[1].keys() else ["raster position validity"]
    if wrong.any():
        y, x = np.argwhere(wrong)[0]
        lines.append(f"{wrong.sum()} pixels, first at x={x}, row {y}: {ours[0][y, x]} for {expected[0][y, x]}")
    return lines


def against_native(moves, api):
    scene = scene_of(moves)
    ours, native = draw(scene, api, SIZE, batch=True), draw_native(scene, SIZE)
    return _faults(ours, native, differing(ours[0], native[0]))


def against_unbatched(moves, api):
    batched, unbatched = (draw(scene_of(moves), api, SIZE, batch=batch) for batch in (True, False))
    return _faults(batched, unbatched, (batched[0] != unbatched[0]).any(axis=2))


def as_source(moves):
    def spell(value):
        if isinstance(value, (np.ndarray, bytes)) and len(value) > 3:
            return "..."
        return getattr(value, "name", None) or str(value)

    return "\n".join("; ".join(f"{name}({', '.join(map(spell, rest))})" for name, *rest in move) for move in moves)
