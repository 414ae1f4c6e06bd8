"""The compass calibration view of MAVProxy, a ground station for drones: a vehicle in a translucent geodesic grid."""

TOOLKIT = "wx"
PACKAGES = ["mavproxy==1.8.75", "pymavlink==2.4.50", "fastcrc==0.5.0"]
CONTROL = ["GL_MULTISAMPLE"]


def start(folder):
    import wx
    from MAVProxy.modules.lib import opengl, wavefront
    from MAVProxy.modules.mavproxy_magical.wxgeodesicgrid import GeodesicGrid

    # It divides and sorts as Python 2 did.
    opengl.range = lambda *limits: range(*map(int, limits))
    opengl.sorted = lambda items, comparison, key: sorted(items, key=key)
    application = wx.App()
    frame = wx.Frame(None, title="Compass", size=(420, 420))
    frame.GetBackgroundColour = lambda: (200, 200, 210)  # it expects three values, as wx once gave
    grid = GeodesicGrid(frame)
    grid.attitude_timer.Stop()
    model = folder / "MAVProxy/modules/mavproxy_magical/data/quadcopter.obj"
    grid.SetVehicleWavefront(wavefront.ObjParser(filename=str(model)).parse())
    grid.Bind(wx.EVT_RIGHT_DOWN, lambda event: grid.UpdateVisibleSections([n % 3 == 0 for n in range(80)]))
    frame.Show()
    application.MainLoop()


def drive(user):
    user.window("Compass")
    user.look("opened")
    user.click(200, 200, button=3)
    user.drag((150, 150), (222, 174), timed=True)
    user.look("turned")
