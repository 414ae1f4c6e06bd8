"""glumpy, for scientific pictures: a path, markers and a triangle, in shaders that it puts together from snippets."""

TOOLKIT = "glfw"
PACKAGES = ["glumpy==1.2.1", "triangle==20250106", "setuptools==75.6.0"]  # it downloads only samples that are asked for
FRAME_ENDS_WITH = "glfw.swap_buffers"


def start(folder):
    import numpy as np

    from applications import older

    older.restore_python_and_numpy()
    from glumpy import app
    from glumpy.graphics.collections import MarkerCollection, PathCollection, TriangleCollection
    from glumpy.transforms import Position, Trackball, Viewport

    app.use("glfw")
    window, turn = app.Window(480, 360, "Helix", color=(1, 1, 1, 1)), np.linspace(0, 18, 200)
    places = {"transform": Trackball(Position()), "viewport": Viewport()}
    helix, corners = np.c_[np.cos(turn), np.sin(turn), turn / 9 - 1], np.float32([(0, 0, 1), (1, 0, 0), (0, 1, 0)])
    sheet, path = TriangleCollection("raw", **places), PathCollection("agg", **places)
    markers = MarkerCollection(marker="heart", **places)
    sheet.append(corners, np.uint32([0, 1, 2]), color=(1, 0.7, 0.2, 1))
    path.append(helix)
    path["linewidth"], path["color"] = 3, (0.1, 0.3, 0.8, 1)
    markers.append(helix[::10], size=16, bg_color=(1, 0.2, 0.2, 1), fg_color=(0, 0, 0, 1))

    @window.event
    def on_draw(dt):
        window.clear()
        for collection in (sheet, path, markers):
            collection.draw()

    for each in places.values():
        window.attach(each)
    app.run(framerate=0)


def drive(user):
    user.window("Helix")
    user.look("opened")
    user.drag((200, 150), (272, 174), timed=True)
    user.look("turned")
