"""The viewer of py-c3d, for motion capture: a lit floor, and markers with trails, multisampled."""

TOOLKIT = "pyglet"
PACKAGES = ["c3d==0.5.2", "pyglet==1.5.31"]
FRAME_ENDS_WITH = "pyglet.window.xlib:XlibWindow.flip"


def start(folder):
    import c3d
    import numpy as np

    writer = c3d.Writer(point_rate=30)
    for frame in range(600):
        angles, points = frame / 9 + np.arange(12), np.zeros((12, 5), np.float32)
        points[:, :3] = np.c_[700 * np.cos(angles), 700 * np.sin(angles), 300 + 120 * np.arange(12)]
        writer.add_frames([(points, np.zeros((0, 0)))])
    writer.set_point_labels([f"marker{number}" for number in range(12)])
    with open("walk.c3d", "wb") as file:
        writer.write(file)
    return [folder / "c3d/scripts/c3d_viewer.py", "walk.c3d"]


def start_control(folder):
    from pyglet import gl

    config = gl.Config
    gl.Config = lambda **wishes: config(**{**wishes, "sample_buffers": 0, "samples": 0})
    return start(folder)


def drive(user):
    user.window("c3d")
    user.play(20)
    user.look("opened")
    user.drag((300, 200), (372, 224), button=3, timed=True)
    user.look("turned")
