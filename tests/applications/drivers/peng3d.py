"""peng3d, a game engine: a menu of its buttons, check box, slider and progress bar."""

TOOLKIT = "pyglet"
PACKAGES = ["peng3d==1.11.0", "pyglet==1.5.31", "bidict==0.23.1"]
FRAME_ENDS_WITH = "pyglet.window.xlib:XlibWindow.flip"


def start(folder):
    import peng3d
    import pyglet.clock
    from peng3d import gui

    engine = peng3d.Peng()
    window = engine.createWindow(caption="Options", width=480, height=360)
    menu = gui.GUIMenu("options", window, engine)
    window.addMenu(menu)
    page = gui.SubMenu("page", menu, window, engine)
    menu.addSubMenu(page)
    page.setBackground([240, 240, 230])
    for row, kind in enumerate((gui.Button, gui.Checkbox, gui.Slider, gui.Progressbar)):
        size = [32 if kind is gui.Checkbox else 300, 32]
        page.addWidget(kind(kind.__name__, page, window, engine, [60, 280 - 70 * row], size, borderstyle="oldshadow"))
    menu.changeSubMenu("page")
    window.changeMenu("options")
    pyglet.clock.schedule(lambda seconds: None)  # or it would wait for the fixed clock, which waits for a frame
    engine.run()


def drive(user):
    user.window("Options")
    user.play(4)
    user.look("opened")
    user.click(76, 134)
    user.drag((70, 204), (262, 204), timed=True)
    user.look("set")
