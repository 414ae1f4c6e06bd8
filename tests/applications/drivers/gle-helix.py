"""PyOpenGL-Demo's helix, drawn from C by the system's GLE library."""

from applications.scenes import extrusions

TOOLKIT = "GLUT"
PACKAGES = ["PyOpenGL-Demo==3.1.1"]
drive = extrusions.drive


def start(folder):
    return [folder / "OpenGL_Demo/GLE/helix.py"]
