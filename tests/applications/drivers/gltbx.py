"""The viewer of cctbx, for crystallography, which calls GL through bindings of its own, made with Boost.Python."""

TOOLKIT = "wx"
PACKAGES = ["debian:python3-cctbx", "six==1.16.0"]


def start(folder):
    import os

    os.environ["LIBTBX_BUILD"] = str(next(folder.rglob("libtbx_env")).parent)
    import wx
    from gltbx.wx_viewer_example import MyGLWindow

    start_timer = wx.Timer.Start
    wx.Timer.Start = lambda timer, interval: start_timer(timer, int(interval))
    # The example's own frame is too old for this wx, which takes no float for an interval either.
    application = wx.App()
    frame = wx.Frame(None, title="gltbx", size=(520, 480))
    MyGLWindow(frame).flag_show_minimum_covering_sphere = True
    frame.Show()
    application.MainLoop()


def start_control(folder):
    from wx import glcanvas

    del glcanvas.WX_GL_SAMPLES, glcanvas.WX_GL_SAMPLE_BUFFERS
    start(folder)


def drive(user):
    user.window("gltbx")
    user.look("opened")
    user.drag((300, 300), (348, 324), timed=True)
    user.look("turned")
