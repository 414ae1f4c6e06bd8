"""Faults that real applications found, each in its smallest form."""

import subprocess
import sys

import numpy as np
import pytest

from support.display import glcompat_run
from support.scenes import block, compare, draw, draw_native, use_program

LATE_IMPORT = """
from PyQt5.QtGui import QPainter
from PyQt5.QtWidgets import QApplication, QOpenGLWidget

class View(QOpenGLWidget):
    def paintGL(self):
        painter = QPainter(self)
        painter.beginNativePainting()
        from OpenGL import GL
        GL.glEnable(GL.GL_STENCIL_TEST)
        GL.glRectf(0, 0, 20, 20)
        painter.endNativePainting()

application = QApplication([])
print(View().grabFramebuffer().pixelColor(4, 4).name())
"""


def test_native_painting_can_begin_before_pyopengl_is_imported(display, tmp_path):
    (program := tmp_path / "late.py").write_text(LATE_IMPORT)
    assert display.run(glcompat_run(program, api="es")).lines == ["#ffffff"]


OWN_NAMES = """
import importlib, sys
binding, module, name = sys.argv[1:]
QtGui, QtWidgets, home = (importlib.import_module(f"{binding}.{it}") for it in ("QtGui", "QtWidgets", module))
from OpenGL import GL

class View(getattr(home, name)):
    format = window = "of the class"

    def __init__(self):
        super().__init__()
        self.size = self.context = self.screen = self.height = self.font = self.palette = "of the instance"

    def paintEvent(self, event):
        super().paintEvent(event)

    def paintGL(self):
        if name == "QGLWidget":
            QtGui.QPainter(self).end()
            self.renderText(20, 20, "text")
        GL.glRectf(-1, -1, 1, 1)
        print(GL.glReadPixels(0, 0, 1, 1, GL.GL_RGB, GL.GL_UNSIGNED_BYTE).hex())
        QtCore.QTimer.singleShot(0, application.quit)

QtCore, application = importlib.import_module(f"{binding}.QtCore"), QtWidgets.QApplication([])
(view := View()).show()
application.exec()
"""


@pytest.mark.parametrize(
    "surface", ["PyQt5 QtWidgets QOpenGLWidget", "PyQt5 QtOpenGL QGLWidget", "PySide6 QtOpenGLWidgets QOpenGLWidget"]
)
def test_a_widget_may_use_the_names_of_qts_methods_for_its_own_ends(display, tmp_path, surface):
    (program := tmp_path / "names.py").write_text(OWN_NAMES)
    ended = display.run(glcompat_run(program, *surface.split(), api="core"))
    assert ended.lines[0] == "ffffff" and "Traceback" not in ended.errors


@pytest.mark.parametrize("format", ["GL_RGBA", "GL_BGRA"])
@pytest.mark.parametrize("type", ["GL_UNSIGNED_INT_8_8_8_8", "GL_UNSIGNED_INT_8_8_8_8_REV"])
def test_words_of_four_bytes_are_drawn_in_their_order(format, type):
    def scene(gl):
        words = np.random.default_rng(0).integers(2**32, size=(8, 12), dtype=np.uint32)
        gl.glPixelStorei(gl.GL_UNPACK_ROW_LENGTH, 12)
        for swapped in (0, 1):
            gl.glPixelStorei(gl.GL_UNPACK_SWAP_BYTES, swapped)
            gl.glWindowPos2i(20 * swapped, 4)
            gl.glDrawPixels(9, 8, getattr(gl, format), getattr(gl, type), words)

    compare(scene, shift=False)


@pytest.mark.parametrize("statement", ["", "// gl_PointSize = 9.0;", "gl_PointSize = 9.0;"])
@pytest.mark.parametrize("switch", ["glEnable", "glDisable"])
def test_points_have_the_state_s_size_unless_the_shader_gives_one_that_counts(statement, switch):
    def scene(gl):
        vertex = f"#version 330\nvoid main() {{ gl_Position = vec4(0.01, 0.01, 0, 1); {statement}\n}}"
        use_program(gl, vertex, "#version 330\nout vec4 colour; void main() { colour = vec4(1); }")
        gl.glBindVertexArray(gl.glGenVertexArrays(1))
        getattr(gl, switch)(gl.GL_PROGRAM_POINT_SIZE)
        for size in (1, 5):
            gl.glPointSize(size)
            gl.glDrawArrays(gl.GL_POINTS, 0, 1)

    compare(scene, shift=False)


@pytest.mark.parametrize("kind", ["square", "sprite", "corner"])
def test_a_wide_point_reaches_past_the_viewport(kind):
    def scene(gl):
        gl.glPointSize(9)
        if kind == "sprite":
            gl.glEnable(gl.GL_POINT_SPRITE)
        gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_POINT)
        for viewport in ((16, 16, 64, 64), (0, 0, 40, 40)):
            gl.glViewport(*viewport)
            block(
                gl, gl.GL_TRIANGLES if kind == "corner" else gl.GL_POINTS, [(0.98, 0.01), (-0.98, 0.98), (0.01, -0.98)]
            )
            block(gl, gl.GL_POINTS, [(1.02, 0.51)])
        return gl.glGetIntegerv(gl.GL_VIEWPORT)

    assert compare(scene, shift=False, batch=True)[:, 80:].any()


def test_a_small_sprite_of_a_large_texture_is_placed_finer_than_its_pixels():
    def scene(gl):
        stripes = np.uint8(np.mgrid[:128, :128].sum(axis=0) % 2 * 255)
        gl.glTexImage2D(
            gl.GL_TEXTURE_2D, 0, gl.GL_LUMINANCE, 128, 128, 0, gl.GL_LUMINANCE, gl.GL_UNSIGNED_BYTE, stripes
        )
        gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MIN_FILTER, gl.GL_LINEAR)
        gl.glTexEnvi(gl.GL_POINT_SPRITE, gl.GL_COORD_REPLACE, True)
        for capability in (gl.GL_TEXTURE_2D, gl.GL_POINT_SPRITE):
            gl.glEnable(capability)
        gl.glPointSize(7)
        block(gl, gl.GL_POINTS, [(0.1234 + 0.2 * place, -0.2177 * place) for place in range(-3, 4)])

    compare(scene, shift=False)


THROUGH_VISPY = """
import glcompat.GL
from vispy.gloo import gl

with glcompat.headless(8, 8, api="es"):
    gl.glGetError()
    glcompat.install()
    gl.glEnable(0x0B24)  # GL_LINE_STIPPLE, which ES lacks
    print(gl.glGetError(), glcompat.GL.glIsEnabled(0x0B24))
    glcompat.uninstall()
    gl.glEnable(0x0B24)
    print(gl.glGetError())
"""


def test_vispys_own_binding_is_served_while_installed():
    done = subprocess.run([sys.executable, "-c", THROUGH_VISPY], capture_output=True, text=True)
    assert done.stdout.splitlines() == ["0 1", "1280"], done.stderr


@pytest.mark.parametrize("copies", [1, 40], ids=["one pose", "a table of poses"])
@pytest.mark.parametrize("light", [(1, 1, 0, 0), (1, 1, 1, 0), (0, 1, 2, 1)])
def test_lighting_under_a_perspective_in_the_modelview_matrix(copies, light):
    def scene(gl):
        gl.glFrustum(-0.1, 0.1, -0.1, 0.1, 0.2, 20)
        gl.glTranslatef(0.2, 0, -3)
        for capability in (gl.GL_LIGHTING, gl.GL_LIGHT0, gl.GL_NORMALIZE):
            gl.glEnable(capability)
        gl.glLightfv(gl.GL_LIGHT0, gl.GL_POSITION, light)
        gl.glLightModelfv(gl.GL_LIGHT_MODEL_AMBIENT, (1, 1, 1, 1))
        for _ in range(copies):
            gl.glRotatef(25 / copies, 1, 2, 0)
            gl.glBegin(gl.GL_TRIANGLES)
            for x, y in ((-1, -1), (1, -1), (0, 1)):
                gl.glNormal3f(x, y, 0.2 * x)
                gl.glVertex2f(x, y)
            gl.glEnd()

    compare(scene)


FROM_A_THREAD = """
from concurrent.futures import ThreadPoolExecutor
import glcompat
glcompat.install()
import OpenGL.GL
from OpenGL.extensions import hasExtension

names = "GL_ARB_texture_float", "GL_VERSION_GL_2_1", "GL_ARB_imaging"
with glcompat.headless(8, 8, api="es"):
    print(*(bool(hasExtension(name)) for name in names))
    print(*map(bool, ThreadPoolExecutor(1).map(hasExtension, names)))
"""


def test_extensions_are_still_known_on_a_thread_with_no_context():
    done = subprocess.run([sys.executable, "-c", FROM_A_THREAD], capture_output=True, text=True)
    assert done.stdout.splitlines() == ["True True False"] * 2, done.stderr


def test_points_whose_shader_reads_their_coordinate_are_sprites_as_on_core():
    def scene(gl):
        program, shader = gl.glCreateProgram(), gl.glCreateShader(gl.GL_FRAGMENT_SHADER)
        gl.glShaderSource(shader, "#version 120\nvoid main() { gl_FragColor = vec4(gl_PointCoord, 1, 1); }")
        gl.glCompileShader(shader)
        gl.glAttachShader(program, shader)
        gl.glLinkProgram(program)
        gl.glUseProgram(program)
        if gl.__name__ == "OpenGL.GL":
            gl.glEnable(gl.GL_POINT_SPRITE)  # which a program written for core has no way to do
        gl.glPointSize(4)
        block(gl, gl.GL_POINTS, [(10.25 / 48, 5.375 / 48), (-20.75 / 48, -9.25 / 48)])

    compare(scene, shift=False)


@pytest.mark.parametrize("api", ["core", "es"])
@pytest.mark.parametrize(
    ("get", "restore"), [("Float", "LoadMatrixf"), ("Double", "MultMatrixf"), ("Float", "LoadMatrixd")]
)
def test_a_second_pass_under_matrices_saved_as_floats_has_the_same_depths(api, get, restore):
    """MuJoCo adds each light that casts shadows in a pass of its own."""

    def scene(gl):
        gl.glEnable(gl.GL_DEPTH_TEST)
        gl.glMatrixMode(gl.GL_PROJECTION)
        gl.glFrustum(-0.1, 0.1, -0.1, 0.1, 0.3, 7.7)
        gl.glMatrixMode(gl.GL_MODELVIEW)
        gl.glTranslatef(0.1, 0.2, -2.3)
        gl.glRotatef(50, -1, 0.3, 0.2)
        gl.glRotatef(17, 0, 0, 1)
        names = {gl.GL_PROJECTION: gl.GL_PROJECTION_MATRIX, gl.GL_MODELVIEW: gl.GL_MODELVIEW_MATRIX}
        saved = {mode: np.float32(getattr(gl, f"glGet{get}v")(name)) for mode, name in names.items()}
        for colour in ((1, 0, 0), (0, 1, 0)):
            gl.glColor3f(*colour)
            gl.glTranslatef(0.3, 0, 0)
            for x, y in np.mgrid[-1:1:0.25, -1:1:0.25].reshape(2, -1).T:
                gl.glRectf(x, y, x + 0.25, y + 0.25)
            gl.glDepthFunc(gl.GL_EQUAL)
            for mode, matrix in saved.items():
                gl.glMatrixMode(mode)
                gl.glLoadIdentity()
                getattr(gl, f"gl{restore}")(matrix)

    for picture in (draw_native(scene)[0], draw(scene, api)[0]):
        assert not picture[..., 0].any() and (picture[..., 1] > 0).mean() > 0.5


def test_primitive_restart_can_be_asked_for_and_turned_off_even_on_es():
    """Dear ImGui does both in every frame."""

    def scene(gl):
        was_on = gl.glIsEnabled(gl.GL_PRIMITIVE_RESTART)
        gl.glDisable(gl.GL_PRIMITIVE_RESTART)
        gl.glRectf(-0.5, -0.5, 0.5, 0.5)
        return was_on, gl.glGetError()

    compare(scene)
