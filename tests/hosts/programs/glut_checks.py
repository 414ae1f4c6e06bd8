from checks import *
from OpenGL.GLUT import *


def open_window(mode=GLUT_DOUBLE, display=lambda: None):
    glutInitDisplayMode(mode)
    window = glutCreateWindow(b"checks")
    glutDisplayFunc(display)
    return window


def wishes():
    window = open_window(GLUT_DOUBLE | GLUT_DEPTH | GLUT_STENCIL | GLUT_MULTISAMPLE | GLUT_ACCUM)
    assert "Compatibility" not in driver_version()
    assert (glGetIntegerv(GL_SAMPLES), glGetIntegerv(GL_STENCIL_BITS)) == (4, 8)
    assert glGetIntegerv(GL_DEPTH_BITS) >= 16
    assert glutGet(GLUT_WINDOW_ACCUM_RED_SIZE) > 0
    assert glutGet(GLUT_DISPLAY_MODE_POSSIBLE)
    single = open_window(GLUT_SINGLE)
    assert (glutGet(GLUT_WINDOW_DOUBLEBUFFER), glutGet(GLUT_WINDOW_ACCUM_RED_SIZE), glGetError()) == (0, 0, 0)
    glutDestroyWindow(window)
    glutDestroyWindow(single)
    glutMainLoopEvent()


def windows():
    """Each callback draws and neither flushes nor swaps."""
    drawn = set()

    def painter(color):
        return lambda: (fill(color), drawn.add(color))

    colors = {open_window(display=painter(RED)): RED}
    glLineWidth(5)
    colors[glutCreateSubWindow(glutGetWindow(), 20, 20, 16, 16)] = GREEN
    assert "Compatibility" not in driver_version()
    assert glGetFloatv(GL_LINE_WIDTH) == 1
    glutDisplayFunc(painter(GREEN))
    colors[open_window(display=painter(BLUE))] = BLUE
    glutPositionWindow(400, 0)
    while len(drawn) < 3:
        glutMainLoopEvent()
    for window, color in colors.items():
        glutSetWindow(window)
        assert pixel() == color, (window, pixel())
    assert living_contexts() == 3
    first, _, last = colors
    glutDestroyWindow(first)
    glutDestroyWindow(last)
    glutMainLoopEvent()
    assert living_contexts() == 0


def default_reshape():
    """With no reshape callback, GLUT sets the viewport from C."""
    sizes = []
    open_window(display=lambda: (fill(RED), glutSwapBuffers(), sizes.append(glutGet(GLUT_WINDOW_WIDTH))))
    glutMainLoopEvent()
    glutReshapeWindow(400, 350)
    while 400 not in sizes:
        glutMainLoopEvent()
    assert list(glGetIntegerv(GL_VIEWPORT)) == [0, 0, 400, 350]
    fill(RED)
    assert pixel(399, 349) == RED


def game_mode():
    glutEnterGameMode()
    assert "Compatibility" not in driver_version()
    glutLeaveGameMode()


def exits():
    open_window(display=lambda: sys.exit(3))
    glutMainLoop()


def idles():
    open_window(display=lambda: print("drawn"))
    glutMainLoop()


glutInit()
run(globals())
