"""Cockpit, which runs microscopes: its camera view, with a tiled image under a shader, a histogram and text."""

TOOLKIT = "wx"
# Pyro4 is only imported: it would reach devices if the whole application were started.
PACKAGES = ["microscope-cockpit==2.9.2", "microscope==0.7.0", "Pyro4==4.82", "serpent==1.41", "pyserial==3.5"]
PACKAGES += ["freetype-py==2.5.1", "setuptools==75.6.0", "matplotlib==3.8.4"]


def start(folder):
    import numpy as np
    import wx
    from cockpit.gui.imageViewer.viewCanvas import ViewCanvas

    application = wx.App()
    frame = wx.Frame(None, title="Camera", size=(480, 400))
    canvas = ViewCanvas(frame)
    frame.Show()
    canvas.toggleCrosshair()
    rows, columns = np.mgrid[:200, :260]
    cells = 2000 + 1500 * np.sin(rows / 9) * np.cos(columns / 13) + np.random.normal(0, 80, rows.shape)
    wx.CallLater(100, canvas.setImage, cells.astype(np.uint16))
    application.MainLoop()


def drive(user):
    user.window("Camera")
    user.look("opened")
    user.click(240, 160, button=4)
    user.drag((200, 120), (272, 168), timed=True)
    user.drag((20, 390), (150, 390))
    user.resize(520, 420)
    user.look("stretched")
