"""Pivy's example of a trimmed NURBS surface: Coin draws it from C++, in a viewer that SoQt makes there."""

TOOLKIT = "SoQt"
PACKAGES = ["debian:python3-pivy"]


def start(folder):
    import os

    example = next(folder.rglob("08.4.TrimSurf.py"))
    os.chdir(example.parent)  # for its textures
    return [example]


def drive(user):
    user.window("Nurbs", size=(520, 420))
    user.look("opened")
    user.drag((140, 405), (164, 405), timed=True)  # a wheel; the scene itself would spin on
    user.look("turned")
