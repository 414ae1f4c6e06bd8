"""A GLUT program that blurs text in the accumulation buffer, resizes its window, and does so again."""

import sys

import numpy as np
from OpenGL import GL, GLUT

SIZES = [(90, 60), (150, 110)]
results = {}


def read(size):
    return np.frombuffer(GL.glReadPixels(0, 0, *size, GL.GL_RGB, GL.GL_UNSIGNED_BYTE), np.uint8)


def display():
    size = GLUT.glutGet(GLUT.GLUT_WINDOW_WIDTH), GLUT.glutGet(GLUT.GLUT_WINDOW_HEIGHT)
    GL.glViewport(0, 0, 9, 9)
    GL.glClearColor(0.2, 0.4, 0.1, 1)
    GL.glClear(GL.GL_ACCUM_BUFFER_BIT)
    pictures = []
    for step in range(3):
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        GL.glWindowPos2i(size[0] - 50 + 2 * step, size[1] - 20)
        GLUT.glutBitmapString(GLUT.GLUT_BITMAP_HELVETICA_18, b"blur")
        pictures.append(read(size))
        GL.glAccum(GL.GL_ACCUM, 0.25)
    GL.glAccum(GL.GL_RETURN, 1)
    results[f"width {size[0]}"] = [*pictures, read(size)]
    results["buffers"] = [GL.glGetIntegerv(it) for it in (GL.GL_DOUBLEBUFFER, GL.GL_DRAW_BUFFER, GL.GL_READ_BUFFER)]
    GLUT.glutSwapBuffers()
    if size == SIZES[0]:
        GLUT.glutReshapeWindow(*SIZES[1])
    else:
        np.savez(sys.argv[2], **results)
        GLUT.glutLeaveMainLoop()


GLUT.glutInit()
GLUT.glutInitDisplayMode(GLUT.GLUT_ACCUM | getattr(GLUT, f"GLUT_{sys.argv[1]}"))
GLUT.glutInitWindowSize(*SIZES[0])
GLUT.glutCreateWindow(b"blurred text")
GLUT.glutDisplayFunc(display)
GLUT.glutMainLoop()
