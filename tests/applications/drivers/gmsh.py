"""Gmsh, a mesher, opened from Python: a meshed solid and a view of results, drawn from C++ in its FLTK window."""

TOOLKIT = "FLTK"
PACKAGES = ["debian:python3-gmsh"]


def start(folder, options=()):
    import gmsh

    gmsh.initialize()
    for name, value in [
        ("General.GraphicsWidth", 480),
        ("General.GraphicsHeight", 380),
        ("Mesh.SurfaceFaces", 1),
        *options,
    ]:
        gmsh.option.setNumber(name, value)
    solids = gmsh.model.occ
    solids.cut([(3, solids.addBox(0, 0, 0, 1, 1, 1))], [(3, solids.addSphere(1, 1, 1, 0.6))])
    solids.synchronize()
    gmsh.model.mesh.generate(2)
    gmsh.view.addListData(gmsh.view.add("Heat"), "ST", 1, [1.2, 2, 1.2, 0, 0, 1, 0, 0, 0, 0, 1, 2])
    gmsh.fltk.run()


def start_control(folder):
    """With no line over another of a different colour: curves lie on edges, and each face lights its edges itself."""
    start(folder, [("Geometry.Curves", 0), ("Mesh.LightLines", 0)])


def drive(user):
    user.window("^Gmsh")
    user.look("opened")
    user.drag((450, 200), (402, 248), timed=True)
    user.look("turned")
