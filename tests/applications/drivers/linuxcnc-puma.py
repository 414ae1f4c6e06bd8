"""LinuxCNC's model of a PUMA 560 robot, in its own build of Togl: Wavefront parts in display lists."""

TOOLKIT = "Tk"
PACKAGES = ["debian:linuxcnc-uspace"]


def start(folder):
    import os
    import sys
    import tkinter
    from types import SimpleNamespace

    class Component:
        """In the place of a running machine, one that stands still."""

        def __init__(self, *arguments):
            pass

        newpin = ready = __init__

        def __getitem__(self, pin):
            return 20.0 * pin.startswith("joint")

    sys.modules["hal"] = SimpleNamespace(component=Component, HAL_FLOAT=0, HAL_BIT=0, HAL_IN=0)
    sys.modules["gcode"] = SimpleNamespace()  # imported, but a model reads none
    after = tkinter.Misc.after
    tkinter.Misc.after = lambda widget, delay, *job: None if "update" in repr(job) else after(widget, delay, *job)
    os.chdir(next(folder.rglob("puma_link1.obj")).parent)
    return [folder / "usr/bin/puma560gui"]


def drive(user):
    user.window("^tk$", size=(520, 400))
    user.look("opened")
    user.drag((200, 200), (272, 224), button=2, timed=True)
    user.look("turned")
