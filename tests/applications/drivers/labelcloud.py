"""labelCloud, for marking objects in lidar scans: a cloud in buffers, a floor grid, and a box that is moved."""

TOOLKIT = "PyQt5"
PACKAGES = ["labelcloud==1.1.1", "setuptools==75.6.0"]


def start(folder):
    import shutil
    import sys
    from pathlib import Path
    from unittest.mock import MagicMock

    import numpy as np
    from PyQt5.QtCore import QEvent, QObject
    from PyQt5.QtWidgets import QApplication

    sys.modules["open3d"] = MagicMock()  # it reads other formats than the scanner's own
    resources = folder / "labelCloud/resources"
    for name in ("pointclouds", "labels"):
        Path(name).mkdir()
    shutil.copy(resources / "default_config.ini", "config.ini")
    shutil.copy(resources / "default_classes.json", "labels/_classes.json")
    shutil.copy(resources / "examples/exemplary.json", "labels")
    x, y = np.random.uniform(-1, 1, (2, 4000))
    for name in ("exemplary", "next"):  # with one alone, its progress bar never stops moving
        np.float32([x, y, np.exp(-9 * (x * x + y * y)) / 2, 0 * x]).T.tofile(f"pointclouds/{name}.bin")

    from labelCloud.control.controller import Controller
    from labelCloud.view.gui import GUI

    class AfterInput(QObject):
        """In the place of the timer that would redraw without pause."""

        def eventFilter(self, target, event):
            if target is view.gl_widget and event.type() == QEvent.MouseMove:
                view.timer.start()
            return event.type() == QEvent.KeyPress and bool(view.timer.start())

    application = QApplication([])
    view, after_input = GUI(Controller()), AfterInput()
    view.timer.setSingleShot(True)
    application.installEventFilter(view)
    application.installEventFilter(after_input)
    view.show()
    application.exec_()


def drive(user):
    user.window("Welcome")
    user.key("Return")
    user.window("^labelCloud", size=(1024, 760))
    user.move(500, 200)
    user.look("opened")
    user.drag((450, 250), (522, 202), timed=True)
    user.key("d", "z")
    user.look("turned")
