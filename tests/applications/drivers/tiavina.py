"""Tiavina, an engine for games in pixel art: filled and outlined shapes and text, enlarged."""

TOOLKIT = "glfw"
PACKAGES = ["tiavina-engine-gl==0.3.0", "miniaudio==1.71", "cffi==1.17.1", "pycparser==2.22"]
FRAME_ENDS_WITH = "glfw.swap_buffers"


def start(folder):
    from Engine import engine as game

    def draw():
        x = game.frame_count()
        game.cls((30, 30, 60))
        for column in range(10):
            game.rect(16 * column, 100 - column % 3 * 6, 15, 30, (60, 140 + 10 * column, 70))
        game.circ(20 + x, 70, 9, (250, 200, 40))
        game.circb(130, 25, 14, (220, 220, 255))
        game.tri(60, 95, 75, 60, 90, 95, (200, 70, 70))
        game.line(0, 14, 160, 40, (120, 120, 200))
        game.rectb(2, 2, 156, 116, (255, 255, 255))
        game.text(5, 5, f"Score {x} of many", (255, 255, 255))

    game.init(160, 120, "Meadow", fps=60, display_scale=3)
    game.run(lambda: None, draw)


def drive(user):
    user.window("Meadow")
    user.look("opened")
    user.play(12, timed=True)
    user.look("later")
