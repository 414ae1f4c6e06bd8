"""Yet Another GCode Viewer: layers of translucent lines in pyglet's vertex lists, and labels."""

TOOLKIT = "pyglet"
PACKAGES = ["debian:yagv", "pyglet==1.5.31"]


def start(folder):
    import math
    from pathlib import Path

    import pyglet.clock

    pyglet.clock.get_fps = lambda: 60  # which it shows
    moves = [
        f"G1 X{50 * math.cos(step / 4):.2f} Y{50 * math.sin(step / 4):.2f} Z{1 + 2 * (step // 25)} E{step}"
        for step in range(500)
    ]
    Path("vase.gcode").write_text("\n".join(moves))
    return [folder / "usr/share/yagv/yagv", "vase.gcode"]


def drive(user):
    user.window("GCode Viewer")
    user.look("opened")
    user.drag((300, 300), (324, 204), timed=True)
    user.key("Up")
    user.look("turned")
