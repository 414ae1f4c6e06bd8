"""The 3D view of PyGMI, for modelling rock from gravity and magnetic surveys: smoothed bodies and labelled axes."""

TOOLKIT = "PyQt5"
PACKAGES = ["pygmi==3.2.7.16", "numba==0.60.0", "llvmlite==0.43.0"]


def start(folder):
    import sys
    from unittest.mock import MagicMock

    import numpy as np
    from PyQt5.QtWidgets import QApplication

    # These read and project maps, which the view does not do.
    for name in ("psutil", "rasterio", "rasterio.io", "pygmi.raster.dataprep"):
        sys.modules[name] = MagicMock()
    from pygmi.pfmod.grvmag3d import quick_model
    from pygmi.pfmod.mvis3d import Mod3dDisplay

    application = QApplication([])
    model = quick_model(24, 20, 12, inputliths=["Granite", "Dyke"], susc=[0.01, 0.1], dens=[2.7, 3.0])
    x, y, z = np.mgrid[:24, :20, :12]
    model.lith_index[(x - 9) ** 2 + (y - 9) ** 2 + 2 * (z - 6) ** 2 < 40] = 1
    model.lith_index[abs(x - 17 - z / 3) < 1.5] = 2
    model.mlut |= {1: [220, 120, 60], 2: [60, 120, 220]}
    view = Mod3dDisplay()
    view.indata = {"Model3D": [model]}
    view.run()
    application.exec()


def drive(user):
    user.window("3D Model Display", size=(800, 560))
    user.look("opened")
    user.drag((300, 250), (372, 274), timed=True)
    user.look("turned")
