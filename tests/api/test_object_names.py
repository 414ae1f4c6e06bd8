"""Names that a program makes up or uses again, and the lives of programs."""

import numpy as np
import pytest
from OpenGL.GL import *

from support.programs import run_python
from support.scenes import compare, outcome, use_program

TRIANGLE = np.array([(-1, -1), (0, -1), (-1, 0)], "f")
MADE_UP = [1, 2, 3, 4, 70_000]


def draw_first(gl):
    """So that glcompat has objects of its own, with low names."""
    gl.glRectf(0.9, 0.9, 1, 1)
    gl.glFinish()


@pytest.mark.parametrize("late", [False, True])
def test_buffers(late):
    def scene(gl):
        if late:
            draw_first(gl)
        gl.glDeleteBuffers(4, MADE_UP[:4])
        seen = [[gl.glIsBuffer(name) for name in MADE_UP]]
        for place, name in enumerate(MADE_UP):
            gl.glBindBuffer(GL_ARRAY_BUFFER, name)
            gl.glBufferData(GL_ARRAY_BUFFER, TRIANGLE + np.float32(place / 4), GL_STATIC_DRAW)
        seen.append(set(gl.glGenBuffers(20).tolist()) & set(MADE_UP))
        for name in MADE_UP:
            gl.glBindBuffer(GL_ARRAY_BUFFER, name)
            gl.glInterleavedArrays(GL_V2F, 0, None)
            gl.glVertexAttribPointer(1, 2, GL_FLOAT, False, 0, None)
            gl.glDrawArrays(GL_TRIANGLES, 0, 3)
            gl.glFinish()
            seen += [gl.glGetIntegerv(it) for it in (GL_ARRAY_BUFFER_BINDING, GL_VERTEX_ARRAY_BUFFER_BINDING)]
            seen += [gl.glIsBuffer(name), gl.glGetVertexAttribiv(1, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING)[0]]
        gl.glDeleteBuffers(len(MADE_UP), MADE_UP)
        gl.glRectf(-1, 0.9, -0.9, 1)
        return seen, [gl.glIsBuffer(name) for name in MADE_UP], gl.glGetIntegerv(GL_ARRAY_BUFFER_BINDING)

    compare(scene)


def test_a_deleted_name_is_a_new_object():
    def scene(gl):
        name, sizes = gl.glGenBuffers(1), []
        for place in range(3):
            gl.glBindBuffer(GL_ARRAY_BUFFER, name)
            sizes.append(gl.glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE))
            gl.glBufferData(GL_ARRAY_BUFFER, TRIANGLE + np.float32(place / 2), GL_STATIC_DRAW)
            gl.glBindBuffer(GL_ARRAY_BUFFER, name)
            gl.glInterleavedArrays(GL_V2F, 0, None)
            gl.glDrawArrays(GL_TRIANGLES, 0, 3)
            gl.glDeleteBuffers(1, [name])
        return sizes, outcome(gl.glBindBuffer, 0, 99), gl.glIsBuffer(99)

    compare(scene)


def test_framebuffers_renderbuffers_and_queries():
    def scene(gl):
        draw_first(gl)
        seen = []
        for name in (1, 5000, 1):
            gl.glBindRenderbuffer(GL_RENDERBUFFER, name)
            gl.glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 96, 96)
            gl.glBindFramebuffer(GL_FRAMEBUFFER, name)
            gl.glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, name)
            gl.glClear(GL_COLOR_BUFFER_BIT)
            gl.glBeginQuery(GL_ANY_SAMPLES_PASSED, name)
            gl.glRectf(0, 0, 0.5, 0.5)
            seen.append(gl.glGetQueryiv(GL_ANY_SAMPLES_PASSED, gl.GL_CURRENT_QUERY))
            gl.glEndQuery(GL_ANY_SAMPLES_PASSED)
            seen += [gl.glGetIntegerv(it) for it in (GL_FRAMEBUFFER_BINDING, GL_RENDERBUFFER_BINDING)]
            seen += [gl.glGetQueryObjectuiv(name, GL_QUERY_RESULT)]
            gl.glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)
            gl.glBlitFramebuffer(0, 0, 96, 96, 0, 0, 96, 96, GL_COLOR_BUFFER_BIT, GL_NEAREST)
            for kind, plural in (("Framebuffer",) * 2, ("Renderbuffer",) * 2, ("Query", "Querie")):
                seen.append(getattr(gl, f"glIs{kind}")(name))
                getattr(gl, f"glDelete{plural}s")(1, [name])
                seen.append(getattr(gl, f"glIs{kind}")(name))
        return seen

    compare(scene)


def test_made_up_names_without_error_checking():
    printed = run_python("""
        import glcompat; glcompat.install()
        import OpenGL; OpenGL.ERROR_CHECKING = False
        from OpenGL.GL import *
        with glcompat.headless(4, 4):
            glBindBuffer(GL_ARRAY_BUFFER, 0); glBindBuffer(GL_ARRAY_BUFFER, 9); print(glGetError())
            glLineWidth(0); glBindFramebuffer(GL_FRAMEBUFFER, 9); print(glGetError(), glGetError())
            glBindBuffer(0, 8); print(glGetError(), glIsBuffer(9), glIsFramebuffer(9), glIsBuffer(8))
    """)
    assert printed.split("\n") == ["0", "1281 0", "1280 1 1 0"]


def test_a_program_with_no_shaders_means_fixed_function():
    def scene(gl):
        program = use_program(gl)
        gl.glColor3f(1, 0.5, 0)
        gl.glTranslatef(0.25, 0, 0)
        gl.glRectf(0, 0, 0.5, 0.5)
        gl.glInterleavedArrays(GL_V2F, 0, TRIANGLE)
        gl.glDrawArrays(GL_TRIANGLES, 0, 3)
        asked = (GL_LINK_STATUS, GL_ATTACHED_SHADERS, GL_ACTIVE_UNIFORMS, GL_ACTIVE_ATTRIBUTES)
        return [gl.glGetProgramiv(program, name) for name in asked]

    compare(scene)


@pytest.mark.parametrize("drawing", [False, True])
def test_a_program_deleted_in_use_goes_when_it_is_replaced(drawing):
    def scene(gl):
        draw_first(gl)
        program = use_program(gl, fragment="void main() { gl_FragColor = vec4(0, 1, 0, 1); }")
        (shader,) = gl.glGetAttachedShaders(program)
        gl.glDeleteShader(shader)
        gl.glDeleteProgram(program)
        before = gl.glIsProgram(program), gl.glGetProgramiv(program, GL_DELETE_STATUS), gl.glIsShader(shader)
        for left in (-1, 0) if drawing else ():
            gl.glRectf(left, 0, left + 0.5, 0.5)
        gl.glUseProgram(0)
        gone = gl.glIsShader(shader), outcome(gl.glGetProgramiv, program, GL_DELETE_STATUS)
        return before, gone, outcome(gl.glUseProgram, program), gl.glIsProgram(program)

    compare(scene)
