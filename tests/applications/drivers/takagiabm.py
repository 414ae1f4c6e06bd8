"""takagiabm, for agent-based models: a polygon for each agent and a rectangle for each cell."""

TOOLKIT = "PyQt5"
PACKAGES = ["takagiabm==0.2.3", "pyqtgraph==0.12.4", "numba==0.60.0", "llvmlite==0.43.0"]


def start(folder):
    import sys

    import numpy as np
    from PyQt5 import QtWidgets, sip

    from applications.older import restore_python_and_numpy

    restore_python_and_numpy()
    sys.modules["sip"] = sip
    import takagiabm
    from takagiabm.visualize.mainwindow import TakBaseWindow

    class Drift(takagiabm.GridModel):
        width = height = 30
        varList = ()

        def initAgents(self):
            for number in range(100):
                place = np.array([number % 10 * 2.3, number // 10 * 2.7]) + 1
                self.addAgent(takagiabm.GridAgent(place, color=f"#{2 * number:02x}40c0"))

        def step(self):
            for agent in self.agentSet:
                agent.pos = agent.pos + 0.13

    TakBaseWindow.move = lambda window, x, y: None  # it passes floats, which PyQt no longer takes
    application = QtWidgets.QApplication([])
    window = TakBaseWindow(modelClass=Drift)
    window.setWindowTitle("Drift")
    window.refreshTimer.stop()
    window.UITimer.stop()
    QtWidgets.QShortcut("n", window, window.singleStep)
    window.show()
    application.exec_()


def drive(user):
    user.window("^Drift$", size=(800, 560))
    user.look("opened")
    user.key("n", timed=True)
    user.look("later")
