"""PhalcoPulse, a studio for simulations: lit shapes over a grid and axes, beside a panel of controls and text."""

TOOLKIT = "pygame"
PACKAGES = ["phalcopulse==0.1.5", "PyWavefront==1.3.3", "imageio==2.36.1"]
FRAME_ENDS_WITH = "pygame.display.flip"
CONTROL = ["GL_LINE_SMOOTH"]


def start(folder):
    from phalcopulse import PhalcoPulseFX, PhalcoPulseStudio, pgfx

    class Pendulum(PhalcoPulseFX):
        def loop(self, delta_time):
            pgfx.draw_cube(1, (0.9, 0.6, 0.2), (0, 0, 4), (0, 0, 30))
            pgfx.draw_cylinder((0, 0, 4), (2, 1, 1), 0.1)
            pgfx.draw_sphere(0.7, (0.2, 0.6, 0.9), (2, 1, 1))

    PhalcoPulseStudio(Pendulum(), 900, 640).run()


def drive(user):
    user.window("PhalcoPulse")
    user.look("opened")
    user.drag((200, 200), (272, 224), timed=True)
    user.look("turned")
