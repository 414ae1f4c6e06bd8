"""pyqtgraph's 2D plots with `useOpenGL`: Qt paints the axes, and pyqtgraph the curves in between."""

from applications.scenes import signals

TOOLKIT = "PyQt5"
PACKAGES = ["pyqtgraph==0.12.4"]
CONTROL = ["GL_LINE_SMOOTH"]
start, drive = signals.start, signals.drive
