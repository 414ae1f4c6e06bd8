"""PsychoPy, for experiments in vision: gratings under masks, dots, shapes and text, through legacy GLSL."""

TOOLKIT = "pyglet"
PACKAGES = [
    "psychopy==2026.2.5",
    "pyglet==1.5.31",
    "PyYAML==6.0.2",
    "freetype-py==2.5.1",
    "json-tricks==3.17.3",
    "configobj==5.0.9",
    "python-bidi==0.4.2",
    "six==1.16.0",
    "arabic-reshaper==3.0.0",
    "psutil==6.1.0",
    "pandas==2.2.3",
    "pytz==2024.2",
    "pyserial==3.5",
    "i18next==0.0.3",
]
FRAME_ENDS_WITH = "pyglet.window.xlib:XlibWindow.flip"
CONTROL = ["GL_LINE_SMOOTH", "GL_POINT_SMOOTH"]


def start(folder):
    import sys
    from unittest.mock import MagicMock

    sys.modules["requests"] = MagicMock()  # for fonts on the web
    import numpy as np
    from psychopy import prefs

    prefs.connections.update({"allowUsageStats": False, "checkForUpdates": False, "autoProxy": False})
    from psychopy import event, visual

    window = visual.Window((480, 360), units="pix", checkTiming=False, useFBO=True, title="PsychoPy")
    grating = visual.GratingStim(window, mask="gauss", size=200, sf=0.04, pos=(-120, 60))
    noise = visual.ImageStim(window, np.sin(np.mgrid[:64, :64].prod(axis=0) / 40), "circle", size=150, pos=(130, 70))
    dots = visual.DotStim(window, nDots=200, fieldSize=120, fieldPos=(-130, -100), fieldShape="circle", dotSize=3)
    star = visual.ShapeStim(window, vertices="star7", size=110, pos=(130, -100), fillColor="red", lineColor="white")
    text = visual.TextStim(window, "Look here", height=24)
    mouse = event.Mouse()
    while True:
        grating.phase += 0.03
        star.ori = mouse.getPos()[0]
        for stimulus in (grating, noise, dots, star, text):
            stimulus.draw()
        window.flip()


def drive(user):
    user.window("PsychoPy")
    user.play(4)
    user.look("opened")
    user.move(100, 100)
    user.play(12, timed=True)
    user.look("drifted")
