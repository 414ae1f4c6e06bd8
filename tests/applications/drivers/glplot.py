"""GLPlot, a plotting library written for core GL: lines, a coloured scatter and bars, with labels from Dear ImGui."""

TOOLKIT = "glfw"
PACKAGES = ["glplot==0.1.13", "imgui-bundle==1.92.5", "matplotlib==3.8.4"]
FRAME_ENDS_WITH = "glfw.swap_buffers"
CONTROL = ["GL_LINE_SMOOTH", "GL_MULTISAMPLE"]


def start(folder):
    import glplot.pyplot as plt
    import numpy as np

    x = np.linspace(0, 10, 200)
    plt.figure("Waves", figsize=(5.6, 4)).options.reactive_rendering = False  # a drag redraws without pause anyway
    plt.bar(np.arange(10), np.linspace(0.1, 0.5, 10))
    plt.plot(x, np.sin(x), "r-", lw=2, label="sine")
    plt.scatter(x[::4], np.cos(x[::4]), c=x[::4], cmap="turbo", s=8)
    plt.xlabel("time")
    plt.legend()
    plt.show()


def drive(user):
    user.window("Waves")
    user.look("opened")
    user.drag((200, 150), (272, 174), timed=True)
    user.resize(600, 440)
    user.play(20)
    user.look("moved")
