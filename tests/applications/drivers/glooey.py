"""glooey, a library of widgets for games: a dialog in its golden theme, and a list that scrolls under a scissor."""

TOOLKIT = "pyglet"
PACKAGES = [
    *("glooey==0.3.6", "pyglet==1.5.31", "vecrec==0.3.1", "autoprop==4.1.0", "more-itertools==10.5.0"),
    *("signature-dispatch==1.0.1", "typeguard==3.0.2", "PyYAML==6.0.2"),
]


def start(folder):
    import glooey
    import pyglet
    from glooey.themes import golden

    window = pyglet.window.Window(480, 360, "Quests")
    rows, scrolled, column, frame = glooey.VBox(), golden.ScrollBox(), glooey.VBox(), golden.BigFrame()
    for number in range(30):
        rows.add(golden.Label(f"Quest {number}: bring {3 * number} apples"))
    scrolled.add(rows)
    scrolled.size_hint = 320, 200
    column.add(scrolled)
    column.pack(golden.BasicButton("Accept"))
    frame.add(column)
    golden.Gui(window).add(frame)
    pyglet.app.run()


def drive(user):
    user.window("Quests")
    user.look("opened")
    user.click(240, 150, button=5)
    user.drag((240, 150), (264, 150), timed=True)
    user.look("scrolled")
