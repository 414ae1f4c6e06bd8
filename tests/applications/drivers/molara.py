"""Molara, a viewer of molecules and crystals written for core GL: instanced atoms and bonds, multisampled."""

TOOLKIT = "PySide6"
PACKAGES = ["molara==0.1.2", "PySide6-Essentials==6.8.3", "shiboken6==6.8.3", "pyrr==0.10.3", "multipledispatch==1.0.0"]
CONTROL = ["GL_MULTISAMPLE"]


def start(folder):
    from pathlib import Path

    import numpy as np

    ring = [(kind, size, np.pi * n / 3) for kind, size in (("C", 1.4), ("H", 2.5)) for n in range(6)]
    atoms = [f"{kind} {size * np.cos(angle):f} {size * np.sin(angle):f} 0" for kind, size, angle in ring]
    Path("benzene.xyz").write_text("\n".join(["12", "", *atoms, ""]))
    return [folder / "bin/molara", "benzene.xyz"]


def drive(user):
    user.window("^Molara", size=(640, 480))
    user.look("opened")
    user.drag((200, 150), (344, 222), timed=True)
    user.resize(700, 500)
    user.look("turned")
