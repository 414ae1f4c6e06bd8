"""SnapPy, for 3-manifolds: a Dirichlet domain and a view of horoballs, from Cython, in a widget that Tcl loads."""

TOOLKIT = "Tk"
PACKAGES = [
    *("snappy==3.3.2", "tkinter-gl==1.1", "cypari==2.5.7", "decorator==5.3.1", "fxrays==1.3.6", "low-index==1.3"),
    *("knot-floer-homology==1.2.2", "plink==2.4.9", "pypng==0.20220715.0", "snappy-manifolds==1.4"),
    *("spherogram==2.4.1", "networkx==3.4.2"),
]


def start(folder):
    import sys
    from types import SimpleNamespace

    sys.modules["IPython"] = SimpleNamespace(__version__="")  # for its About box
    import snappy  # only its shell, snappy.app, looks for updates

    manifold = snappy.Manifold("m125")
    domain = manifold.dirichlet_domain().view()
    horoballs = manifold.cusp_neighborhood().view()
    domain.mainloop()
    del horoballs


def drive(user):
    user.window("Cusp", at=(420, 0), size=(600, 600))
    user.window("Dirichlet", size=(410, 460))
    user.look("opened")
    user.drag((200, 200), (248, 272), timed=True)
    user.drag((700, 400), (740, 420))
    user.look("turned")
