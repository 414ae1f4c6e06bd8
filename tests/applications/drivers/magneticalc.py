"""MagnetiCalc, which computes the field round a wire: the wire, a cloud of arrows and labels, drawn through VisPy."""

TOOLKIT = "PyQt5"
# It uses the network only for the menu's check for updates.
PACKAGES = [
    *("magneticalc==1.18.1", "vispy==0.14.3", "hsluv==5.0.4", "freetype-py==2.5.1", "h5py==3.12.1", "sty==1.0.6"),
    *("numba==0.60.0", "llvmlite==0.43.0", "QtAwesome==1.3.1", "QtPy==2.4.2", "si-prefix==1.3.3"),
]
CONTROL = ["GL_LINE_SMOOTH"]


def start(folder):
    import os

    os.environ["NUMBA_DISABLE_JIT"] = "1"
    from magneticalc.Project import Project

    coarser = Project.get_default() | {"sampling_volume_resolution_exponent": "1"}
    Project.get_default = staticmethod(lambda: coarser)
    return [folder / "bin/magneticalc"]


def drive(user):
    user.window("MagnetiCalc", size=(1024, 760))
    user.look("opened")
    user.drag((480, 300), (528, 348), timed=True)
    user.look("turned")
