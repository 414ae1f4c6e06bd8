"""PCDViewer's view of point clouds: coloured points in a buffer, axes while panning, and spheres on picked points."""

TOOLKIT = "PyQt5"
PACKAGES = ["pcdviewer==0.1.2"]


def start(folder):
    import sys
    from types import ModuleType

    import numpy as np
    from PyQt5.QtWidgets import QApplication

    sys.modules["open3d"] = ModuleType("absent")  # for the file dialog
    from pcdviewer.PCDViewerWidget import PCDViewerWidget

    application, view = QApplication([]), PCDViewerWidget()
    x, y = np.random.uniform(-5, 5, (2, 20000))
    points = np.float32([x, y, np.sin(x) * np.cos(y)]).T.copy()
    view.setWindowTitle("Cloud")
    view.resize(480, 360)
    view.show()
    view.set_points(points, (points - points.min(axis=0)) / np.ptp(points, axis=0))
    application.exec_()


def drive(user):
    user.window("Cloud")
    user.look("opened")
    with user.holding("shift"):
        user.click(240, 180)
    user.drag((200, 150), (272, 102), timed=True)
    user.look("turned")
