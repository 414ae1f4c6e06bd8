"""PyMOL: C++ with legacy GLSL through GLEW, in a QOpenGLWidget."""

TOOLKIT = "PyQt5"
PACKAGES = ["debian:python3-pymol", "debian:pymol-data"]


def start(folder):
    import os

    data = folder.with_name("debian-pymol-data") / "usr/share/pymol"
    os.environ.update(PYMOL_PATH=str(data), PYMOL_DATA=str(data / "data"))
    import pymol

    script = "fab ACDEFGHIK, peptide, ss=1; show cartoon; show spheres, resi 1; orient"
    pymol.launch(["pymol", "-q", "-k", "-x", "-W", "480", "-H", "360", "-d", script])


def drive(user):
    user.window("^PyMOL$")
    user.look("opened")
    user.drag((200, 150), (272, 198), timed=True)
    user.look("turned")
