"""The plots of phy, for sorting neural spikes: scatters, traces, a histogram, lines, text and axes, in legacy GLSL."""

TOOLKIT = "PyQt5"
PACKAGES = ["phy==2.1.0", "phylib==2.7.1", "colorcet==3.2.1", "traitlets==5.16.1", "tqdm==4.70.1"]


def start(folder):
    import sys
    from unittest.mock import MagicMock

    import numpy as np

    # Its console, its reader of recordings and its downloads are not used.
    for name in ("qtconsole.inprocess", "qtconsole.rich_jupyter_widget", "mtscomp", "requests"):
        sys.modules[name] = MagicMock()
    from phy.gui.qt import create_app
    from phy.plot import PlotCanvas

    application, random = create_app(), np.random.default_rng(1)
    canvas = PlotCanvas()
    canvas.set_layout("grid", shape=(2, 2))
    canvas[0, 0].scatter(pos=random.normal(0, 0.3, (2000, 2)), color=random.random((2000, 4)), size=6)
    canvas[0, 1].plot(y=np.sin(np.arange(80) / 8 + np.arange(5)[:, None]), color=random.uniform(0.5, 1, (5, 4)))
    canvas[1, 0].hist(hist=random.random((1, 30)), color=np.array([(0.2, 0.6, 1, 1)]))
    canvas[1, 1].lines(pos=random.uniform(-0.9, 0.9, (20, 4)), color=random.uniform(0.5, 1, (20, 4)))
    canvas[0, 1].text(pos=[(0, 0)], text=["cluster 12"])
    canvas.setTitle("Spikes")
    canvas.show()
    # Over a grid, the axes' shader reads a varying that nothing writes, which Mesa will not link.
    single = PlotCanvas()
    single.enable_axes()
    single.plot(y=np.sin(np.arange(80) / 8)[None], color=np.array([(1, 0.6, 0.2, 1)]))
    single.setTitle("Axes")
    single.show()
    application.exec()


def drive(user):
    user.window("Axes", at=(644, 0), size=(380, 300))
    user.window("Spikes", size=(640, 480))
    user.look("opened")
    user.drag((150, 120), (174, 144), timed=True)
    user.drag((800, 120), (830, 150))
    user.look("moved")
