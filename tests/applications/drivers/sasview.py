"""SasView, for small-angle scattering: the gallery of its 3D view, with a surface and then solids, and their edges."""

TOOLKIT = "PySide6"
PACKAGES = ["sasview==6.1.0", "PySide6-Essentials==6.8.3", "shiboken6==6.8.3", "platformdirs==4.3.6"]
CONTROL = ["GL_DEPTH_TEST"]  # the edges lie in the faces


def start(folder):
    return [folder / "sas/qtgui/GL/visual_checks/primitive_library.py"]  # only the main window looks for updates


def drive(user):
    user.window(".", size=(480, 400))
    user.look("opened")
    user.drag((200, 150), (272, 198), timed=True)
    user.look("turned")
    user.key(*"n" * 18)
    user.look("sphere")
