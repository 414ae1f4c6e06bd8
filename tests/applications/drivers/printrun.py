"""Printrun's G-code viewer: pyglet's buffers and fixed function in a wx canvas."""

TOOLKIT = "wx"
PACKAGES = ["printrun==2.2.0", "pyglet==1.5.31", "platformdirs==4.3.6"]
CONTROL = ["GL_LINE_SMOOTH", "GL_MULTISAMPLE"]


def start(folder):
    import math
    import sys

    import wx
    from printrun import gcoder, gcview

    sys.argv[0] = str(folder / "bin/pronterface.py")  # by which it finds its icons
    moves = [
        f"G1 X{100 + 50 * math.cos(step / 4):.2f} Y{100 + 50 * math.sin(step / 4):.2f} Z{1 + step // 25} E{step}"
        for step in range(500)
    ]
    application = wx.App()
    frame = gcview.GcodeViewFrame(None, wx.ID_ANY, "G-code", size=(520, 420), build_dimensions=[200, 200, 100, 0, 0, 0])
    frame.addfile(gcoder.GCode(moves))
    frame.Show()
    application.MainLoop()


def drive(user):
    user.window("^G-code$", size=(540, 440))
    user.look("opened")
    user.drag((260, 300), (284, 204), timed=True)
    user.look("turned")
