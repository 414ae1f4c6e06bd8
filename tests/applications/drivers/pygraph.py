"""PyGraph, a function plotter with a geometry shader, in a window that Hello ImGui opens through glfw from C++."""

TOOLKIT = "glfw"
PACKAGES = ["pygraph-plotter==0.2.0", "imgui-bundle==1.92.5", "sympy==1.14.0", "mpmath==1.3.0"]
FRAME_ENDS_WITH = "pygraph.main._frame_update"
ES_VERSION = "3.2"


def start(folder):
    import importlib
    import sys

    sys.argv[1:] = ["sin(x)"]
    importlib.import_module("pygraph.main").main()


def drive(user):
    user.play(5)  # until then the window is hidden
    user.window("PyGraph", size=(640, 480))
    user.play(20)
    user.look("opened")
    user.drag((500, 300), (540, 340), timed=True)
    user.play(5)
    user.look("moved")
