import threading

import glfw
import glfw.GLFW
from checks import *


def open_window(share=None):
    window = glfw.create_window(32, 32, "checks", None, share)
    glfw.make_context_current(window)
    return window


def separate_windows():
    first = open_window()
    glLineWidth(5)
    glNewList(1, GL_COMPILE)
    glEndList()
    fill(RED)
    second = open_window()
    assert (glGetFloatv(GL_LINE_WIDTH), glIsList(1)) == (1, False)
    fill(GREEN)
    glfw.GLFW.glfwMakeContextCurrent(first)
    assert (pixel(), glGetFloatv(GL_LINE_WIDTH)) == (RED, 5)
    glfw.make_context_current(second)
    assert pixel() == GREEN


def sharing():
    first = open_window()
    glBindTexture(GL_TEXTURE_2D, texture := glGenTextures(1))
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 1, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, b"\x80")
    glNewList(square := glGenLists(1), GL_COMPILE)
    fill(RED)
    glEndList()
    glCallList(square)
    glFinish()
    open_window(share=first)
    glfw.destroy_window(first)
    glEnable(GL_TEXTURE_2D)
    glBindTexture(GL_TEXTURE_2D, texture)
    glCallList(square)
    assert pixel() == (128, 0, 0)


def threads():
    windows = {color: open_window() for color in (RED, GREEN)}
    glfw.make_context_current(None)
    in_step, seen = threading.Barrier(2, timeout=30), {}

    def draw(color):
        glfw.make_context_current(windows[color])
        glColor3ub(*color)
        glBegin(GL_QUADS)
        for corner in ((-1, -1), (1, -1), (1, 1), (-1, 1)):
            in_step.wait()
            glVertex2f(*corner)
        glEnd()
        glfw.make_context_current(None)

    workers = [threading.Thread(target=draw, args=[color]) for color in windows]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    for color, window in windows.items():
        glfw.make_context_current(window)
        seen[color] = pixel()
    assert seen == {RED: RED, GREEN: GREEN}


def made_again():
    glfw.terminate()
    glfw.init()
    for color in (RED, GREEN, BLUE):
        window = open_window()
        assert (glGetFloatv(GL_LINE_WIDTH), glIsList(1)) == (1, False)
        glLineWidth(3)
        glNewList(1, GL_COMPILE_AND_EXECUTE)
        fill(color)
        glEndList()
        assert (pixel(), living_contexts()) == (color, 1)
        fill()
        glfw.destroy_window(window)
        assert living_contexts() == 0


def wishes():
    glfw.window_hint(glfw.SAMPLES, 4)
    glfw.window_hint(glfw.ACCUM_RED_BITS, 16)
    open_window()
    assert (glGetIntegerv(GL_SAMPLES), glGetIntegerv(GL_STENCIL_BITS)) == (4, 8)
    glfw.window_hint(glfw.CLIENT_API, glfw.NO_API)
    assert glfw.get_window_attrib(glfw.create_window(8, 8, "", None, None), glfw.CLIENT_API) == glfw.NO_API
    glfw.default_window_hints()


glfw.ERROR_REPORTING = True
glfw.init()
run(globals())
