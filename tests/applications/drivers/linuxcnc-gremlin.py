"""Gremlin, LinuxCNC's preview of G-code: a GLX context of its own, and tool paths drawn from C through libepoxy."""

TOOLKIT = "GTK 3"
PACKAGES = ["debian:linuxcnc-uspace", "debian:libboost-python1.74.0", "python-xlib==0.33", "six==1.16.0"]
CONTROL = ["GL_LINE_STIPPLE"]


def start(folder):
    import os
    import sys
    from pathlib import Path
    from types import SimpleNamespace

    if str(folder) not in os.environ.get("LD_LIBRARY_PATH", ""):
        boost = next(folder.parent.glob("debian-libboost-python*/usr/lib/*-linux-*"))
        os.execve(sys.executable, sys.orig_argv, os.environ | {"LD_LIBRARY_PATH": f"{folder}/usr/lib:{boost}"})
    import linuxcnc

    # In the place of a running machine, one that stands still.
    nothing, zeros = lambda *arguments: None, (0.0,) * 9
    places = "position actual_position joint_actual_position g5x_offset g92_offset tool_offset dtg"
    counts = "current_vel distance_to_go rotation_xy tool_in_spindle block_delete motion_mode num_extrajoints"
    machine = SimpleNamespace(**dict.fromkeys(places.split(), zeros), **dict.fromkeys(counts.split(), 0), poll=nothing)
    vars(machine).update(axis_mask=7, joints=3, homed=(1,) * 9, limit=(0,) * 9, g5x_index=1, kinematics_type=1)
    vars(machine).update(linear_units=1 / 25.4, angular_units=1.0, tool_table=[(-1, *zeros, 0.0, 0.0, 0.0, 0)])
    machine.axis = [{"min_position_limit": -1.0, "max_position_limit": 6.0}] * 9
    rings = "".join(f"G0 X{n / 4} Y2 Z1\nG1 Z{-n / 10}\nG2 X{n / 4} I{2 - n / 4}\nG0 Z1\n" for n in range(7))
    Path("part.ngc").write_text(f"G20 F10\n{rings}M2\n")
    machine.file = "part.ngc"
    linuxcnc.stat = lambda: machine
    logger = SimpleNamespace(start=nothing, call=nothing, last=nothing, set_depth=nothing, npts=0)
    linuxcnc.positionlogger = lambda *arguments: logger

    import gremlin
    from gi.repository import Gtk

    Path("machine.ini").write_text("[DISPLAY]\nGEOMETRY = XYZ\n[RS274NGC]\nPARAMETER_FILE = machine.var\n")
    Path("machine.var").write_text("")
    window, view = Gtk.Window(title="Gremlin"), gremlin.Gremlin(linuxcnc.ini("machine.ini"))
    view.current_view = "p"
    window.add(view)
    window.set_default_size(640, 480)
    window.show_all()
    Gtk.main()


def drive(user):
    user.window("Gremlin")
    user.click(320, 240, button=4)
    user.look("opened")
    user.drag((300, 300), (372, 324), button=2, timed=True)
    user.look("turned")
