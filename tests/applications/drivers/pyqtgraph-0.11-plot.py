"""pyqtgraph's 2D plots with `useOpenGL`, when their viewport was a QGLWidget."""

from applications.scenes import signals

TOOLKIT = "PyQt5"
PACKAGES = ["pyqtgraph==0.11.1"]
CONTROL = ["GL_LINE_SMOOTH"]
drive = signals.drive


def start(folder):
    from applications import older

    older.restore_python_and_numpy()
    signals.start(folder)
