"""The Qt binding and the class of GL surface named on the command line."""

import importlib
import sys

binding, surface = sys.argv[1:3]
QtCore, QtGui, QtWidgets = (importlib.import_module(f"{binding}.Qt{name}") for name in ("Core", "Gui", "Widgets"))
IS_QT_5 = binding in ("PyQt5", "PySide2")
if IS_QT_5:
    home = {"QOpenGLWidget": "QtWidgets", "QOpenGLWindow": "QtGui", "QGLWidget": "QtOpenGL"}[surface]
else:
    home = {"QOpenGLWidget": "QtOpenGLWidgets", "QOpenGLWindow": "QtOpenGL"}[surface]
Surface = getattr(importlib.import_module(f"{binding}.{home}"), surface)
QtCore.QCoreApplication.setAttribute(QtCore.Qt.ApplicationAttribute.AA_ShareOpenGLContexts, "shared" in sys.argv)
application = QtWidgets.QApplication([])
