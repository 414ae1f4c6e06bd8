"""PyMOL: C++ with legacy GLSL through GLEW, in a QOpenGLWidget."""

TOOLKIT = "PyQt5"
PACKAGES = ["debian:python3-pymol", "debian:pymol-data"]


def start(folder, settings=""):
    import os

    data = folder.with_name("debian-pymol-data") / "usr/share/pymol"
    os.environ.update(PYMOL_PATH=str(data), PYMOL_DATA=str(data / "data"))
    import pymol

    # Under a reserved name the residues are left in a heap, with smooth lines among the sticks and spheres.
    script = f"fab ACDEFGHIK, chain, ss=1; show cartoon; show spheres, resi 1; orient; {settings}"
    pymol.launch(["pymol", "-q", "-k", "-x", "-W", "480", "-H", "360", "-d", script])


def start_control(folder):
    start(folder, "set line_smooth, 0")


def drive(user):
    user.window("^PyMOL$")
    user.look("opened")
    user.drag((200, 150), (272, 198), timed=True)
    user.look("turned")
