"""Netgen, a mesher, opened from Python. Tcl loads its window, with a Togl of its own, and C++ draws there."""

TOOLKIT = "Tk"
PACKAGES = ["debian:python3-netgen"]


def start(folder):
    import sysconfig
    from pathlib import Path

    if not (libraries := folder / "usr/lib" / sysconfig.get_config_var("MULTIARCH")).exists():  # it looks beside itself
        libraries.symlink_to(Path("/usr/lib") / libraries.name)
    import netgen.gui
    from netgen import csg

    geometry = csg.CSGeometry()
    geometry.Add(csg.OrthoBrick(csg.Pnt(0, 0, 0), csg.Pnt(1, 1, 1)) - csg.Sphere(csg.Pnt(1, 1, 1), 0.6))
    mesh = geometry.GenerateMesh(maxh=0.3)
    netgen.gui.win.tk.eval("set selectvisual mesh; Ng_SetVisParameters; Ng_Center; redraw")
    netgen.gui.win.mainloop()
    del mesh


def drive(user):
    user.window("NETGEN", size=(700, 520))
    user.look("opened")
    user.drag((350, 250), (302, 298), timed=True)
    user.look("turned")
