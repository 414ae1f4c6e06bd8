"""PyQwt3D's example of a surface: QwtPlot3D draws from C++, in a QGLWidget that it derives there."""

TOOLKIT = "PyQt5"
PACKAGES = [
    *("debian:python3-qwt3d-qt5", "debian:python-qwt3d-doc", "debian:python3-sip"),
    *("debian:python3-pyqt5", "debian:python3-pyqt5.sip", "debian:python3-pyqt5.qtopengl"),
]


def start(folder):
    import ctypes

    import PyQt5

    ctypes.CDLL(None).mallopt(-6, 255)  # M_PERTURB: its labels are painted over memory that it never clears
    PyQt5.__path__[:] = map(str, folder.parent.glob("debian-python3-*qt5*/usr/lib/python3/dist-packages/PyQt5"))
    return [next(folder.with_name("debian-python-qwt3d-doc").rglob("SimplePlot.py"))]


def start_control(folder):
    script = start(folder)
    from PyQt5.Qwt3D import SurfacePlot

    update = SurfacePlot.updateData
    SurfacePlot.updateData = lambda plot: (plot.coordinates().setLineSmooth(False), update(plot))
    return script


def drive(user):
    user.window("SimplePlot")
    user.look("opened")
    user.drag((300, 200), (348, 224), timed=True)
    user.look("turned")
