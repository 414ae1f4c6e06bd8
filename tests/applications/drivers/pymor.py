"""pyMOR's view of finite-element solutions: patches under a colour-map shader, colour bars, and a slider for time."""

TOOLKIT = "PyQt5"
PACKAGES = ["pymor==2024.1.2", "QtPy==2.4.2", "diskcache==5.6.3", "Pygments==2.18.0", "matplotlib==3.8.4"]


def start(folder):
    import numpy as np
    from pymor.discretizers.builtin.grids.tria import TriaGrid
    from pymor.discretizers.builtin.gui.qt import visualize_patch
    from pymor.vectorarrays.numpy import NumpyVectorSpace

    grid = TriaGrid((24, 24))
    (x, y), times = grid.centers(2).T, np.linspace(0, 3, 40)[:, None]
    waves = [NumpyVectorSpace.from_numpy(it) for it in (np.sin(7 * x + times) * y, np.cos(9 * x * y - times))]
    visualize_patch(grid, tuple(waves), legend=("heat", "flow"), separate_colorbars=True, block=True)


def drive(user):
    user.window(".", size=(800, 440))
    user.look("opened")
    user.key("Right", timed=True)
    user.look("later")
