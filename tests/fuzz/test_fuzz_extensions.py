"""Each extension that is listed takes the constants, functions and GLSL directive that it takes natively."""

import re

import numpy as np
import pytest
from fuzz_processes import evaluate
from OpenGL.GL import *
from OpenGL.GL.EXT import compiled_vertex_array, polygon_offset_clamp

from glcompat import GL
from glcompat._api import extensions
from glcompat._bindings.pyopengl import namespace
from support.scenes import APIS, block, compare, outcome

ALLOWED = [*f"{extensions.PROVIDED} {extensions.FORWARDED} {extensions.FORWARDED_ON_DESKTOP}".split()]
ALLOWED += [*extensions.PART_OF_ES.split(), "ARB_occlusion_query"]
NOT_ALLOWED = "ATI_texture_env_combine3"

# PyOpenGL has no module for these, whose constants are the other's.
SAME_AS = {
    "APPLE_packed_pixels": "EXT_packed_pixels",
    "EXT_texture_compression_dxt1": "EXT_texture_compression_s3tc",
    "EXT_texture_edge_clamp": "SGIS_texture_edge_clamp",
    "EXT_texture_rectangle": "ARB_texture_rectangle",
}
# These add no name of their own.
BY_SCENE = "ARB_texture_env_add ARB_texture_env_crossbar ARB_texture_non_power_of_two EXT_shadow_funcs"
BY_SCENE += " EXT_texture_env_add NV_blend_square"
# The constant has the value of another extension's, or Mesa takes it by an oversight.
NOT_MEANT = r"GL_PROGRAM_BINARY_LENGTH in glTexEnv|GL_SAMPLE_COVERAGE_INVERT_ARB in glEnable"
NOT_MEANT += r"|gl\w*VertexArray\w+ runs"  # on vertex array 0, which only a compatibility context has
# docs/platforms.md#extensions states these.
LACKING = {"core": "$^", "es": r"GL_STENCIL_INDEX\d+(_EXT)? in glTexImage"}


@pytest.fixture(scope="module")
def native():
    return evaluate("native", "fuzz_extensions", f"accepted({[*ALLOWED, NOT_ALLOWED]})")


@pytest.mark.parametrize("api", APIS)
def test_what_is_listed_works(native, api):
    listed, ours = evaluate(api, "fuzz_extensions", f"listed(), accepted([*listed(), {NOT_ALLOWED!r}])")
    if api == "core":  # so that each entry is tried
        assert sorted(listed) == sorted(ALLOWED)
    assert set(extensions.PROVIDED.split()) <= set(listed) <= set(ALLOWED)
    found = [f"{it}: untried" for it in listed if not native[SAME_AS.get(it, it)] and it not in BY_SCENE.split()]
    missing = {name: sorted(set(native[name]) - set(ours[name])) for name in ours}
    assert missing.pop(NOT_ALLOWED)
    excused = re.compile(f"{NOT_MEANT}|{LACKING[api]}")
    found += [f"{name}: {probe}" for name in missing for probe in missing[name] if not excused.match(probe)]
    assert not found, "\n".join(found)


def function(gl, module, name):
    native = getattr(module, name)
    return namespace.function_for(name, native) if gl is GL else native


def texture(gl, unit, internal, format, texels):
    gl.glActiveTexture(GL_TEXTURE0 + unit)
    gl.glBindTexture(GL_TEXTURE_2D, unit + 1)
    gl.glEnable(GL_TEXTURE_2D)
    for name in (GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER):
        gl.glTexParameteri(GL_TEXTURE_2D, name, GL_NEAREST)
    gl.glTexImage2D(GL_TEXTURE_2D, 0, internal, 3, 5, 0, format, GL_FLOAT, texels)
    gl.glMultiTexCoord3f(GL_TEXTURE0 + unit, 0.5, 0.5, 0.5)


def test_the_extensions_that_add_no_name():
    def scene(gl):
        gl.glColor3f(0.2, 0.1, 0.3)
        texture(gl, 0, GL_RGB, GL_RGB, np.linspace(0, 0.6, 45))
        gl.glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD)
        gl.glRectf(-1, -1, 0, 0)
        texture(gl, 1, GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT, np.full(15, 0.25))
        gl.glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE)
        gl.glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_FUNC, GL_NOTEQUAL)
        gl.glRectf(0, -1, 1, 0)
        gl.glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE)
        gl.glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB, GL_TEXTURE0)
        gl.glRectf(-1, 0, 0, 1)
        gl.glEnable(GL_BLEND)
        gl.glBlendFunc(GL_SRC_COLOR, GL_DST_COLOR)
        gl.glRectf(-0.5, -0.5, 0.5, 0.5)

    compare(scene)


def test_a_textures_channel_types():
    def scene(gl):
        found = []
        for internal in (GL_LUMINANCE_ALPHA, GL_RGB8, GL_RGBA32F, 0x8817, GL_DEPTH24_STENCIL8):
            format = (GL_DEPTH_COMPONENT, GL_FLOAT) if internal == GL_DEPTH24_STENCIL8 else (GL_RGB, GL_FLOAT)
            gl.glTexImage2D(GL_TEXTURE_2D, 0, internal, 1, 1, 0, *format, None)
            for name in (*range(GL_TEXTURE_RED_TYPE, GL_TEXTURE_DEPTH_TYPE + 1), GL_TEXTURE_STENCIL_SIZE):
                found.append(gl.glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, name, np.zeros(1, "i")))
        return found

    compare(scene, blank=True)


def test_locked_arrays():
    def scene(gl):
        lock, unlock = (function(gl, compiled_vertex_array, f"gl{verb}ArraysEXT") for verb in ("Lock", "Unlock"))
        gl.glInterleavedArrays(GL_V2F, 0, np.array([(9, 9), (0, 0), (1, 0), (0, 1)], "f"))
        seen = [outcome(unlock), outcome(lock, 0, 0), lock(1, 3), outcome(lock, 1, 3)]
        gl.glDrawArrays(GL_TRIANGLES, 1, 3)
        return seen, gl.glGetIntegerv(compiled_vertex_array.GL_ARRAY_ELEMENT_LOCK_COUNT_EXT), unlock()

    compare(scene)


def test_a_clamped_polygon_offset():
    def scene(gl):
        gl.glEnable(GL_DEPTH_TEST)
        gl.glRectf(-1, -1, 1, 1)
        gl.glEnable(GL_POLYGON_OFFSET_FILL)
        function(gl, polygon_offset_clamp, "glPolygonOffsetClampEXT")(-1000, 0, -0.125)
        gl.glColor3f(1, 0, 0)
        block(gl, GL_QUADS, [(-1, -1, 0), (1, -1, 1), (1, 1, 1), (-1, 1, 0)])

    compare(scene)


@pytest.mark.gl(api="es")
def test_a_wrap_mode_that_the_driver_refuses_is_not_kept(gl_target):
    assert outcome(GL.glTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, 0x8912) == f"GLError {0x500}"
    GL.glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
    assert GL.glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S) == GL_REPEAT
