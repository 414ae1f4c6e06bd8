"""Desktop calls that ES can answer, though its driver or PyOpenGL would turn them away."""

import numpy as np
from OpenGL.GL import *

from support.programs import run_python
from support.scenes import compare


def integer(gl, name):
    return gl.glGetIntegerv(name, np.zeros(1, "i"))


def test_cube_maps_can_be_asked_to_be_seamless():
    def scene(gl):
        found, cap = [], GL_TEXTURE_CUBE_MAP_SEAMLESS
        for switch in (gl.glIsEnabled, gl.glEnable, gl.glDisable):
            switch(cap)
            found += [gl.glIsEnabled(cap), integer(gl, cap)]
        return found

    compare(scene, blank=True)


def test_the_context_can_be_asked_about():
    names = GL_CONTEXT_PROFILE_MASK, GL_CONTEXT_FLAGS, GL_PRIMITIVE_RESTART, GL_DEPTH_CLAMP
    compare(lambda gl: [integer(gl, name) for name in names], apis=["es"], blank=True)


def test_functions_that_desktop_gl_took_from_es_run_there():
    # In a process of their own, as PyOpenGL keeps a function once any context has had it.
    calls = """
        from OpenGL.GL import *
        with context:
            glClearDepthf(0.25)
            glDepthRangef(0.5, 0.75)
            glReleaseShaderCompiler()
            samples = (GLint * 1)()
            glGetInternalformativ(GL_RENDERBUFFER, GL_RGBA8, GL_SAMPLES, 1, samples)
            print(glGetFloatv(GL_DEPTH_CLEAR_VALUE), glGetFloatv(GL_DEPTH_RANGE), samples[0])
            print(glGetShaderPrecisionFormat(GL_VERTEX_SHADER, GL_HIGH_FLOAT))
    """
    native = run_python(f"""
        from support.scenes import native_context
        context = native_context(){calls}""")
    ours = run_python(f"""
        import glcompat
        glcompat.install()
        context = glcompat.headless(8, 8, "es"){calls}""")
    assert ours == native and "0.25" in native
