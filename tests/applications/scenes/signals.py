"""Curves and symbols in a pyqtgraph plot with `useOpenGL`."""


def start(folder):
    import numpy as np
    import pyqtgraph as pg

    pg.setConfigOptions(useOpenGL=True, enableExperimental=True)
    application = pg.mkQApp()
    plot = pg.PlotWidget(title="Signals")
    plot.setWindowTitle("Plot")
    x = np.linspace(0, 20, 400)
    for number, color in enumerate("ycm"):
        plot.plot(x, np.sin(x * (number + 1)) * np.exp(-x / 10) + number, pen=pg.mkPen(color, width=number + 1))
    plot.plot(x[::20], np.cos(x[::20]) - 2, pen=None, symbol="o")
    plot.resize(480, 320)
    plot.show()
    application.exec_()


def drive(user):
    user.window("Plot")
    user.look("opened")
    user.drag((200, 150), (260, 174), timed=True)
    user.click(240, 160, button=4)
    user.resize(560, 360)
    user.look("zoomed")
