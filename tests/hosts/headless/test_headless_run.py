"""`glcompat run --headless`, with no display."""

import os
import subprocess
import sys
import textwrap

import numpy as np
import pytest
from PIL import Image

from glcompat import oracle
from support.display import glcompat_run, on_toolkit

RED, GREEN, BLUE = [255, 0, 0], [0, 255, 0], [0, 0, 255]

PRELUDE = """
import sys, time
from OpenGL.GL import *

def fill(*colour):
    glColor3f(*colour)
    glRectf(-1, -1, 1, 1)

def dashes(pattern):
    glClear(GL_COLOR_BUFFER_BIT)
    glEnable(GL_LINE_STIPPLE)
    glLineStipple(2, pattern)
    glLineWidth(3)
    glBegin(GL_LINES)
    glVertex2f(-0.75, -0.75)
    glVertex2f(0.75, 0.5)
    glEnd()
"""
GLUT = "from OpenGL.GLUT import *\nglutInit(sys.argv)\nglutInitWindowSize(64, 32)\n"
GLFW = """
import glfw
assert glfw.init()
def open_window(width=64, height=32, share=None):
    window = glfw.create_window(width, height, "", None, share)
    glfw.make_context_current(window)
    return window
"""


@pytest.fixture
def run(tmp_path):
    def run(toolkit, source, *options, api=None, status=0, python=(sys.executable,)):
        (tmp_path / "program.py").write_text(PRELUDE + toolkit + textwrap.dedent(source))
        environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
        command = [*python, *glcompat_run("--headless", "--screenshot", "out.png", *options, "program.py", api=api)[1:]]
        result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=100)
        assert result.returncode == status, result.stderr
        result.lines = [line for line in result.stdout.splitlines() if "pygame" not in line]
        result.picture = np.asarray(Image.open(tmp_path / "out.png")) if (tmp_path / "out.png").exists() else None
        return result

    return run


def dashes(pattern):
    return oracle.lines([(8, 4), (56, 24)], (64, 32), width=3, factor=2, pattern=pattern)


def test_glut_events_timers_and_resize(run, assert_image):
    source = """
        def display():
            print("display", glutGet(GLUT_WINDOW_WIDTH), glutGet(GLUT_ELAPSED_TIME))
            dashes(0x1C47 + glutGet(GLUT_ELAPSED_TIME))
            glutSwapBuffers()
        def reshape(width, height):
            print("reshape", width, height)
            glViewport(0, 0, width, height)
        def animate(value):
            print("timer", value)
            glutReshapeWindow(64, 32)
            glutIdleFunc(glutPostRedisplay)
        glutInitDisplayMode(GLUT_DOUBLE | GLUT_DEPTH)
        glutInitWindowSize(20, 10)
        glutCreateWindow(b"events")
        glutDisplayFunc(display)
        glutReshapeFunc(reshape)
        glutVisibilityFunc(lambda state: print("visible", state == GLUT_VISIBLE))
        glutKeyboardFunc(print)
        glutCreateMenu(print)
        glutAddMenuEntry(b"one", 1)
        glutAttachMenu(GLUT_RIGHT_BUTTON)
        assert glutGet(GLUT_MENU_NUM_ITEMS) == glutGet(GLUT_WINDOW_DOUBLEBUFFER) == 1
        glutTimerFunc(500, animate, 7)
        glutMainLoop()
    """
    result = run(GLUT, source, "--frames", 3, "--fixed-clock")
    start = ["reshape 20 10", "visible True", "display 20 0"]
    assert result.lines == [*start, "timer 7", "reshape 64 32", "display 64 500", "display 64 516"]
    assert_image(result.picture, dashes(0x1C47 + 516))


def test_still_single_buffered_glut_windows_are_exposed_and_composed(run):
    source = """
        import os
        os.chdir("/")
        def painter(*colour):
            def display():
                print(glutGetWindow())
                fill(*colour)
                glFlush()
                glFinish()
            return display
        parent = glutCreateWindow(b"parent")
        glutDisplayFunc(painter(1, 0, 0))
        glutCreateSubWindow(parent, 40, 2, 10, 20)
        glutDisplayFunc(painter(0, 1, 0))
        glutCreateWindow(b"other")
        glutDisplayFunc(painter(0, 0, 1))
        glutMainLoop()
    """
    result = run(GLUT, source, "--frames", 2, api="es")
    assert result.lines == list("123123")
    expected = np.full((32, 64, 3), RED)
    expected[2:22, 40:50] = GREEN
    assert np.array_equal(result.picture, expected)


def test_glut_needs_no_glut_library_and_a_program_may_end_early(run):
    source = """
        def display():
            fill(0, 1, 0)
            glutSwapBuffers()
            fill(1, 0, 0)  # never shown
            glutLeaveMainLoop()
        glutInitDisplayString(b"rgba double samples")
        glutSetOption(GLUT_ACTION_ON_WINDOW_CLOSE, GLUT_ACTION_GLUTMAINLOOP_RETURNS)
        glutCreateWindow(b"brief")
        print(glGetIntegerv(GL_SAMPLES))
        glutDisplayFunc(display)
        glutCloseFunc(lambda: print("closed"))
        glutMainLoop()
        print("returned")
    """
    result = run("from OpenGL import platform\nplatform.PLATFORM.GLUT = None\n" + GLUT, source, "--frames", 5)
    assert result.lines == ["4", "closed", "returned"]
    assert "ended after 1 of 5 frames" in result.stderr
    assert (result.picture == GREEN).all()


def test_an_exception_in_a_glut_callback_fails_the_run(run):
    source = """
        glutCreateWindow(b"broken")
        glutDisplayFunc(lambda: glLineWidth(0))
        glutMainLoop()
    """
    result = run(GLUT, source, status=1)
    assert "GLError" in result.stderr
    assert "program.py" in result.stderr
    assert result.picture is None


@pytest.mark.parametrize("api", ["core", "es"])
def test_glfw_windows_share_resize_and_keep_time(run, api, assert_image):
    source = """
        glfw.window_hint(glfw.CONTEXT_VERSION_MAJOR, 2)
        first = open_window(10, 10)
        name = glGenLists(1)
        glNewList(name, GL_COMPILE)
        dashes(0x0F35)
        glEndList()
        second = open_window(8, 8, share=first)
        glfw.set_framebuffer_size_callback(second, lambda window, *size: glViewport(0, 0, *size))
        glfw.set_window_size(second, 50, 32)
        glfw.set_window_size_limits(second, 64, 16, glfw.DONT_CARE, glfw.DONT_CARE)
        print(glfw.get_window_attrib(second, glfw.CLIENT_API) == glfw.OPENGL_ES_API)
        try:
            while not glfw.window_should_close(second):
                print(f"{glfw.get_time():.3f}")
                glfw.make_context_current(second)
                glCallList(name)
                glfw.make_context_current(first)
                fill(1, 0, 0)
                glfw.swap_buffers(second)
                assert glGetIntegerv(GL_VIEWPORT)[2] == 10
                glfw.swap_buffers(first)
                glfw.wait_events()
        finally:
            glfw.terminate()
            print("tidied")
    """
    result = run(GLFW, source, "--frames", 3, "--fixed-clock", "--device", 0, api=api)
    assert result.lines == [str(api == "es"), "0.000", "0.017", "0.033", "tidied"]
    assert_image(result.picture, dashes(0x0F35))


def test_a_single_buffered_glfw_window_on_a_thread_that_swallows_exits(run):
    source = """
        import itertools, threading
        def loop():
            glfw.window_hint(glfw.DOUBLEBUFFER, False)
            glfw.window_hint(glfw.SAMPLES, 16)
            open_window()
            for frame in itertools.count():
                try:
                    fill(frame == 0, frame == 1, frame > 1)
                    glFlush()
                    glfw.poll_events()
                except BaseException:
                    pass
        threading.Thread(target=loop).start()
    """
    assert (run(GLFW, source, "--frames", 2).picture == GREEN).all()


def test_pygame_clock_timer_and_new_mode(run, assert_image):
    source = """
        pygame.init()
        pygame.display.gl_set_attribute(pygame.GL_DEPTH_SIZE, 16)
        pygame.display.set_mode((10, 10), pygame.OPENGL | pygame.DOUBLEBUF)
        assert pygame.display.gl_get_attribute(pygame.GL_DEPTH_SIZE) >= 16
        pygame.display.set_mode((64, 32), flags=pygame.OPENGL | pygame.DOUBLEBUF, vsync=1)
        pygame.time.set_timer(pygame.USEREVENT, 150, 1)
        clock = pygame.time.Clock()
        for _ in range(3):
            print(clock.tick(10), pygame.time.get_ticks(), len(pygame.event.get(pygame.USEREVENT)))
            pygame.display.flip()
        while True:
            if pygame.event.wait().type == pygame.VIDEOEXPOSE:
                dashes(0x3F07)
                pygame.display.flip()
    """
    result = run("import pygame\n", source, "--frames", 4, "--fixed-clock")
    assert result.lines == ["100 100 0", "100 200 1", "100 300 0"]
    assert_image(result.picture, dashes(0x3F07))


@pytest.mark.parametrize(("api", "frames"), [("core", 1), ("es", 3)])
def test_fltk_gets_a_display_is_asked_for_frames_and_leaves_its_loop(run, api, frames, assert_image):
    source = """
        class View(fltk.Fl_Gl_Window):
            def draw(self):
                dashes(0x3F07)

        view = View(0, 0, 64, 32)
        view.show()
        fltk.Fl.run()
        print("tidied")
    """
    result = run("import fltk\n", source, "--frames", frames, api=api, python=on_toolkit("fltk")[:3])
    assert (result.lines, result.stderr) == (["tidied"], "")
    assert_image(result.picture, dashes(0x3F07))


@pytest.mark.parametrize(
    ("source", "options", "status", "message"),
    [
        ("while True: time.sleep(1)", ["--timeout", 0.3], 124, "no frame for 0.3 seconds"),
        ("", [], 1, "ended without drawing a frame"),
        ("sys.exit(7)", [], 7, ""),
        ("", ["--screenshot", "absent/out.png"], 2, "its folder does not exist"),
        ("", ["--screenshot", "out"], 2, "end it in .png"),
        (GLFW + "open_window()", ["--device", 63], 2, "no EGL device 63"),
    ],
)
def test_failures_are_explained(run, source, options, status, message):
    result = run("", source, *options, status=status)
    assert message in result.stderr
    assert "Traceback" not in result.stderr
    assert result.picture is None
