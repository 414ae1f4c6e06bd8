"""pyFLTK's example of a GL window, whose context FLTK makes in C."""

TOOLKIT = "FLTK"
PACKAGES = ["debian:python3-fltk-doc", "debian:python3-fltk"]


def start(folder):
    return [next(folder.rglob("shapeGL.py"))]


def drive(user):
    user.window("shapeGL")
    user.look("opened")
    user.drag((60, 310), (204, 310), timed=True)
    user.resize(400, 380)
    user.look("rounded")
