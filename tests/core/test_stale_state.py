"""What glcompat remembers, or puts off, must not outlast the state that it came from.

`NATIVE` stands for C code here: its calls reach the driver unseen.
"""

import ctypes
import gc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from OpenGL import GL as NATIVE

import glcompat
from glcompat import GL, GLUT
from glcompat._api import raster
from glcompat._context import current
from glcompat._driver.egl import EglContext
from glcompat._geometry.topology import POINT_KIND
from glcompat._render import shaders
from support.programs import run_python
from support.scenes import batching, block, compare, draw, floats, outcome, use_program

SIZE = (8, 2)
RED, GREEN, WHITE = [255, 0, 0, 255], [0, 255, 0, 255], [255] * 4


def left(gl):
    gl.glRectf(-1, -1, 0, 1)


def right(gl):
    gl.glRectf(0, -1, 1, 1)


def halves(scene):
    picture, _ = draw(scene, size=SIZE)
    return picture[0, [1, 6]].tolist()


def compare_results(scene):
    compare(scene, SIZE, apis=["core"], blank=True)


def corner(gl):
    return list(gl.glReadPixels(0, 0, 1, 1, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE))


def bind_new_texture(gl, color):
    name = int(gl.glGenTextures(1))
    gl.glBindTexture(gl.GL_TEXTURE_2D, name)
    gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGBA, 1, 1, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, bytes(color))
    return name


def bind_new_framebuffer(gl, attachments=1):
    gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, gl.glGenFramebuffers(1))
    for place in range(attachments):
        texture = bind_new_texture(gl, [0] * 4)
        gl.glFramebufferTexture2D(gl.GL_FRAMEBUFFER, gl.GL_COLOR_ATTACHMENT0 + place, gl.GL_TEXTURE_2D, texture, 0)


def half_wide_glyph(gl):
    gl.glBitmap(4, 2, 0, 0, 4, 0, b"\xff" * 8)


def test_a_list_of_stroke_text_pops_its_matrix_however_often_it_is_called():
    with glcompat.headless(*SIZE):
        GL.glNewList(1, GL.GL_COMPILE)
        GL.glPushMatrix()
        GLUT.glutStrokeCharacter(GLUT.GLUT_STROKE_ROMAN, ord("A"))
        GL.glPopMatrix()
        GL.glEndList()
        for _ in range(8):
            GL.glCallList(1)
        np.testing.assert_array_equal(GL.glGetFloatv(GL.GL_MODELVIEW_MATRIX), np.eye(4))


def test_a_texture_that_the_garbage_collector_deletes_is_still_drawn():
    class Label:
        def __init__(self):
            self.texture, self.cycle = bind_new_texture(GL, RED), self

        def __del__(self):
            GL.glDeleteTextures([self.texture])

    thresholds = gc.get_threshold()
    with glcompat.headless(*SIZE):
        GL.glEnable(GL.GL_TEXTURE_2D)
        for allocations in range(1, 100, 4):  # so that the collector runs at each stage of the flush
            gc.disable()
            try:
                Label()
                left(GL)
                bind_new_texture(GL, GREEN)
                right(GL)
                gc.set_threshold(gc.get_count()[0] + allocations)
                gc.enable()
                assert outcome(corner, GL) == RED
            finally:
                gc.set_threshold(*thresholds)
                gc.enable()
                gc.collect(0)


def test_a_texture_that_another_thread_deletes_is_still_drawn():
    drawing = EglContext(*SIZE, "core")
    loading = EglContext(*SIZE, "core", share=drawing)

    def delete(texture):
        loading.make_current()
        GL.glDeleteTextures([texture])
        loading.release()

    try:
        with batching(True), ThreadPoolExecutor(1) as loader:
            drawing.make_current()
            GL.glEnable(GL.GL_TEXTURE_2D)
            red, green = bind_new_texture(GL, RED), bind_new_texture(GL, GREEN)
            for texture, half in ((red, left), (green, right)):
                GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
                half(GL)
            loader.submit(delete, red).result()
            assert outcome(corner, GL) == RED
    finally:
        loading.destroy()
        drawing.destroy()


@pytest.mark.parametrize(
    "mistake",
    ["glUniform1i(0, 1); glRectf(0, 0, 1, 1)", "glUniform1i(0, 1); glGetError(); glRectf(0, 0, 1, 1)"],
    ids=["unread", "read"],
)
def test_without_error_checking_an_old_error_does_not_cancel_the_call_that_ends_the_batch(mistake):
    printed = run_python(f"""
        import OpenGL; OpenGL.ERROR_CHECKING = False
        import glcompat
        from glcompat import GL
        from glcompat.GL import *
        from support.scenes import use_program
        with glcompat.headless(4, 4):
            framebuffer = glGenFramebuffers(1)
            glBindFramebuffer(GL_FRAMEBUFFER, framebuffer); glBindFramebuffer(GL_FRAMEBUFFER, 0)
            use_program(GL, None, "uniform float red; void main() {{ gl_FragColor = vec4(red); }}")
            glRectf(0, 0, 1, 1); glFlush(); glRectf(0, 0, 1, 1)
            {mistake}
            glBindFramebuffer(GL_FRAMEBUFFER, framebuffer)
            print(glGetError(), glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING) == framebuffer)
    """)
    assert printed == ("0 True" if "glGetError" in mistake else "1282 True")


def test_pop_attrib_undoes_what_c_code_set():
    def scene(gl):
        gl.glPushAttrib(gl.GL_ALL_ATTRIB_BITS)
        NATIVE.glEnable(gl.GL_BLEND)
        gl.glPopAttrib()
        return gl.glIsEnabled(gl.GL_BLEND)

    compare_results(scene)


def test_pop_attrib_undoes_what_c_code_bound():
    def scene(gl):
        red, _ = bind_new_texture(gl, RED), bind_new_texture(gl, GREEN)
        gl.glPushAttrib(gl.GL_TEXTURE_BIT)
        NATIVE.glBindTexture(gl.GL_TEXTURE_2D, red)
        gl.glPopAttrib()
        return int(gl.glGetIntegerv(gl.GL_TEXTURE_BINDING_2D))

    compare_results(scene)


def test_pop_attrib_undoes_a_texture_priority():
    def scene(gl):
        texture = bind_new_texture(gl, RED)
        gl.glPushAttrib(gl.GL_TEXTURE_BIT)
        gl.glPrioritizeTextures(1, [texture], [0.25])
        gl.glPopAttrib()
        return float(gl.glGetTexParameterfv(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_PRIORITY))

    compare_results(scene)


def test_a_texture_bound_from_c_after_the_program_unbinds_is_drawn():
    def scene(gl):
        textures = bind_new_texture(gl, RED), bind_new_texture(gl, GREEN)
        gl.glEnable(gl.GL_TEXTURE_2D)
        for texture, half in zip(textures, (left, right), strict=True):
            NATIVE.glBindTexture(gl.GL_TEXTURE_2D, texture)
            half(gl)
            gl.glBindTexture(gl.GL_TEXTURE_2D, 0)

    assert halves(scene) == [RED, GREEN]


# Mesa gathers bitmaps too, and overlooks these two changes, so it is no judge of them.
def test_a_uniform_changes_between_bitmaps():
    def scene(gl):
        program = use_program(gl, None, "uniform vec4 color; void main() { gl_FragColor = color; }")
        for _ in range(2):  # a program's first draw is not put off
            gl.glWindowPos2i(0, 0)
            for color in ((1, 0, 0, 1), (0, 1, 0, 1)):
                gl.glUniform4f(gl.glGetUniformLocation(program, "color"), *color)
                half_wide_glyph(gl)

    assert halves(scene) == [RED, GREEN]


def test_the_texture_changes_between_bitmaps():
    def scene(gl):
        gl.glEnable(gl.GL_TEXTURE_2D)
        gl.glWindowPos2i(0, 0)
        for texture in (bind_new_texture(gl, RED), bind_new_texture(gl, GREEN)):
            gl.glBindTexture(gl.GL_TEXTURE_2D, texture)
            half_wide_glyph(gl)

    assert halves(scene) == [RED, GREEN]


def test_a_stencil_reference_outlasts_a_framebuffer_with_no_stencil():
    def scene(gl):
        bind_new_framebuffer(gl)
        left(gl)
        gl.glStencilFunc(gl.GL_EQUAL, 1, 255)
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, 0)
        return int(gl.glGetIntegerv(gl.GL_STENCIL_REF))

    compare_results(scene)


def test_a_repeated_draw_reaches_draw_buffers_chosen_since():
    def scene(gl):
        first, third = gl.GL_COLOR_ATTACHMENT0, gl.GL_COLOR_ATTACHMENT2
        bind_new_framebuffer(gl, 3)
        gl.glRectf(-1, -1, 1, 1)
        gl.glDrawBuffers(3, [first, gl.GL_NONE, third])
        gl.glRectf(-1, -1, 1, 1)
        gl.glReadBuffer(third)
        return corner(gl)

    compare_results(scene)


def test_clashing_samplers_are_the_error_of_the_draw():
    def scene(gl):
        source = """
            uniform sampler2D sheet; uniform samplerCube cube;
            void main() { gl_FragColor = texture2D(sheet, vec2(0)) + textureCube(cube, vec3(1)); }
        """
        cube, outcomes = gl.glGetUniformLocation(use_program(gl, None, source), "cube"), []
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        gl.glVertexPointer(2, gl.GL_FLOAT, 0, np.zeros((3, 2), np.float32))
        for unit in (1, 0):
            gl.glUniform1i(cube, unit)
            outcomes += outcome(gl.glDrawArrays, gl.GL_TRIANGLES, 0, 3), outcome(gl.glFlush)
        return outcomes

    compare_results(scene)


def test_a_command_that_cannot_be_drawn_loses_no_other(monkeypatch):
    def refuse(*_):
        raise glcompat.Unsupported("no points")

    monkeypatch.setitem(shaders._PASSES, POINT_KIND, refuse)
    with glcompat.headless(*SIZE):
        block(GL, GL.GL_POINTS, [(0, 0)])
        left(GL)
        with pytest.raises(glcompat.Unsupported, match="no points"):
            GL.glFlush()
        assert corner(GL) == WHITE


def test_a_buffer_that_gets_a_dead_ones_name_is_the_one_drawn():
    def scene(gl):
        use_program(
            gl, "attribute vec4 at; void main() { gl_Position = at; }", "void main() { gl_FragColor = vec4(1); }"
        )
        gl.glEnableVertexAttribArray(0)
        for left_edge in (-1, 0):
            gl.glClear(gl.GL_COLOR_BUFFER_BIT)
            gl.glBindBuffer(gl.GL_ARRAY_BUFFER, 77)
            corners = np.float32([(left_edge, -1), (left_edge + 1, -1), (left_edge + 1, 1), (left_edge, 1)])
            gl.glBufferData(gl.GL_ARRAY_BUFFER, corners, gl.GL_STATIC_DRAW)
            gl.glVertexAttribPointer(0, 2, gl.GL_FLOAT, False, 0, None)
            for _ in range(2):
                gl.glDrawArrays(gl.GL_TRIANGLE_FAN, 0, 4)
            gl.glDeleteBuffers(1, [77])

    for api in ("core", "es"):  # ES takes the name as it is
        picture, _ = draw(scene, api, SIZE)
        assert picture[0, [1, 6]].tolist() == [[0] * 4, WHITE]


@pytest.mark.parametrize("in_buffer", [False, True])
@pytest.mark.parametrize("rows", [8, 800])
def test_small_draws_follow_an_interleaved_array_that_changes_before_each(in_buffer, rows):
    def scene(gl):
        table = np.zeros((rows, 7), np.float32)
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        gl.glEnableClientState(gl.GL_COLOR_ARRAY)
        gl.glBindBuffer(gl.GL_ARRAY_BUFFER, in_buffer and gl.glGenBuffers(1))
        gl.glVertexPointer(2, gl.GL_FLOAT, 28, ctypes.c_void_p(20) if in_buffer else table.ravel()[5:])
        gl.glColorPointer(3, gl.GL_FLOAT, 28, ctypes.c_void_p(4) if in_buffer else table.ravel()[1:])
        for step in range(8):
            table[-4:, 5:] = np.array([(0, -1), (0.25, -1), (0.25, 1), (0, 1)]) + np.array([step / 4 - 1, 0])
            table[-4:, 1:4] = step / 8, 1 - step / 8, step % 2
            if in_buffer:
                gl.glBufferData(gl.GL_ARRAY_BUFFER, table, gl.GL_STREAM_DRAW)
            gl.glDrawArrays(gl.GL_QUADS, rows - 4, 4)

    compare(scene, SIZE, shift=False)


def test_a_texture_is_gone_once_deleted_though_a_pending_draw_samples_it():
    def scene(gl):
        gl.glEnable(gl.GL_TEXTURE_2D)
        name = bind_new_texture(gl, RED)
        gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_NEAREST)
        gl.glActiveTexture(gl.GL_TEXTURE2)
        gl.glBindTexture(gl.GL_TEXTURE_2D, name)
        gl.glRectf(-1, -1, -0.5, 1)
        gl.glDeleteTextures([name])
        found = [gl.glIsTexture(name), gl.glGetIntegerv(gl.GL_TEXTURE_BINDING_2D)]
        gl.glActiveTexture(gl.GL_TEXTURE0)
        gl.glRectf(-0.5, -1, 0, 1)
        gl.glBindTexture(gl.GL_TEXTURE_2D, name)
        gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGBA, 1, 1, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, bytes(GREEN))
        gl.glRectf(0, -1, 0.5, 1)
        gl.glFinish()
        gl.glRectf(0.5, -1, 1, 1)
        return [*found, gl.glIsTexture(name), gl.glGetIntegerv(gl.GL_TEXTURE_BINDING_2D) == name]

    assert compare(scene, SIZE, shift=False)[0, ::2].tolist() == [RED, WHITE, GREEN, GREEN]


def test_an_image_that_is_changed_in_place_is_drawn_anew():
    def scene(gl):
        image = np.zeros((2, 2, 4), np.uint8)
        for column, color in enumerate((RED, GREEN, RED, WHITE)):
            image[:] = color
            gl.glWindowPos2i(2 * column, 0)
            gl.glDrawPixels(2, 2, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, image)

    compare(scene, SIZE, shift=False)


@pytest.mark.parametrize("w", [0, 1])
def test_a_lit_raster_colour_follows_all_that_it_depends_on(w, monkeypatch):
    def scene(gl):
        gl.glEnable(gl.GL_LIGHTING)
        gl.glEnable(gl.GL_LIGHT0)
        gl.glLightfv(gl.GL_LIGHT0, gl.GL_POSITION, (0.3, 0.2, 1, w))
        colors = []
        for change in (
            lambda: None,
            lambda: gl.glTranslatef(0.6, 0, 0),
            lambda: gl.glRotatef(30, 0, 1, 0),
            lambda: gl.glNormal3f(0, 0.6, 0.8),
            lambda: gl.glMaterialfv(gl.GL_FRONT, gl.GL_DIFFUSE, (1, 0.5, 0, 1)),
            lambda: gl.glLightfv(gl.GL_LIGHT0, gl.GL_DIFFUSE, (0.5, 1, 1, 1)),
            lambda: gl.glEnable(gl.GL_COLOR_MATERIAL),
            lambda: gl.glColor3f(0, 0.5, 1),
        ):
            change()
            gl.glRasterPos2f(0.1, 0)
            colors.append(floats(gl, gl.GL_CURRENT_RASTER_COLOR))
        return colors

    # Not against native: for a near light Mesa's raster colour departs from GL's formula once the matrix turns.
    colors = draw(scene)[1]
    monkeypatch.setattr(raster._LastLit, "inputs", property(lambda _: (), lambda *_: None))
    np.testing.assert_array_equal(colors, draw(scene)[1])
    assert (colors[0] != colors[1]).any() == w


def test_a_deleted_texture_leaves_a_unit_that_c_code_bound_it_to():
    def scene(gl):
        name = bind_new_texture(gl, RED)
        NATIVE.glActiveTexture(gl.GL_TEXTURE3)
        NATIVE.glBindTexture(gl.GL_TEXTURE_2D, name)
        NATIVE.glActiveTexture(gl.GL_TEXTURE0)
        source = "uniform sampler2D map; void main() { gl_FragColor = texture2D(map, vec2(0)) + vec4(0, 0, 1, 0); }"
        gl.glUniform1i(gl.glGetUniformLocation(use_program(gl, fragment=source), "map"), 3)
        left(gl)
        left(gl)
        gl.glDeleteTextures([name])
        right(gl)

    assert halves(scene) == [[255, 0, 255, 255], [0, 0, 255, 255]]


def test_on_es_a_name_that_is_used_again_after_deleting_is_still_the_drivers():
    def scene(gl):
        gl.glEnable(gl.GL_TEXTURE_2D)
        name = bind_new_texture(gl, RED)
        left(gl)
        gl.glDeleteTextures([name])
        gl.glBindTexture(gl.GL_TEXTURE_2D, name)
        return current.look_up().driver.integer(gl.GL_TEXTURE_BINDING_2D) == name

    assert draw(scene, "es")[1]


def test_a_texture_bound_from_c_after_an_untextured_mesh_is_drawn():
    def scene(gl):
        red, green = bind_new_texture(gl, RED), bind_new_texture(gl, GREEN)
        left(gl)
        gl.glBindTexture(gl.GL_TEXTURE_2D, red)
        GLUT.glutSolidSphere(0.01, 20, 20)
        NATIVE.glBindTexture(gl.GL_TEXTURE_2D, green)
        gl.glEnable(gl.GL_TEXTURE_2D)
        right(gl)

    assert halves(scene) == [WHITE, GREEN]


def test_a_repeated_point_leaves_the_viewport_that_c_code_set():
    def scene(gl):
        widths = []
        for width in (8, 8, 4, 6):
            gl.glViewport(0, 0, *SIZE)
            block(gl, gl.GL_POINTS, [(0, 0)])
            NATIVE.glViewport(0, 0, width, 2)
            gl.glFinish()
            widths.append(gl.glGetIntegerv(gl.GL_VIEWPORT)[2])
        return widths

    assert draw(scene, size=SIZE)[1] == [8, 8, 4, 6]
