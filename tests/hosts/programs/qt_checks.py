import importlib
import time

from checks import *
from qt_binding import IS_QT_5, QtCore, QtGui, QtWidgets, Surface, application, binding
from watching import calls, count_draws

from glcompat._hosts.hooks import frame_listeners

gl_classes = QtGui if IS_QT_5 else importlib.import_module(f"{binding}.QtOpenGL")


def picture_of(paint, prepare=lambda view: None):
    """Show a 64 x 64 widget that paints so, and return a function that reads its pixels, from the top left."""
    view = type("View", (Surface,), {"paintGL": lambda view: paint(view)})()
    prepare(view)
    view.resize(64, 64)
    view.show()
    window, deadline = getattr(view, "windowHandle", lambda: view)(), time.monotonic() + 20
    while not window.isExposed():  # until then a QGLWidget paints nothing
        assert time.monotonic() < deadline, "the window was never shown"
        application.processEvents()
    for _ in range(5):
        application.processEvents()
    if hasattr(view, "grabFramebuffer"):
        image = view.grabFramebuffer()
    else:
        view.setAutoBufferSwap(False)
        view.updateGL()
        image = view.grabFrameBuffer()
    view.deleteLater()
    application.sendPostedEvents(None, QtCore.QEvent.Type.DeferredDelete)
    return lambda x, y: image.pixelColor(x, y).getRgb()[:3]


def painter():
    """Qt's painter and the program take turns, each changing the other's bindings."""

    def paint(view):
        fill(RED)
        painter = QtGui.QPainter(view)
        painter.fillRect(0, 0, 32, 64, QtGui.QColor(*GREEN))
        painter.drawText(2, 60, "text")
        painter.translate(8, 0)
        painter.beginNativePainting()
        glColor3ub(*BLUE)
        glRectf(0, 0, 40, 16)  # in the painter's coordinates
        for mode in (GL_PROJECTION, GL_MODELVIEW):
            glMatrixMode(mode)
            glLoadIdentity()
        painter.endNativePainting()
        painter.fillRect(0, 0, 8, 8, QtGui.QColor(*BLACK))
        painter.end()

    at = picture_of(paint, lambda view: view.setAutoFillBackground(False))
    seen = [at(60, 30), at(20, 30), at(4, 4), at(44, 12), at(12, 4)]
    assert seen == [RED, GREEN, GREEN, BLUE, BLACK], seen


def own_framebuffer():
    seen = []

    def paint(view):
        fill(RED)
        framebuffer = gl_classes.QOpenGLFramebufferObject(64, 64)
        framebuffer.bind()
        fill(GREEN)
        framebuffer.release()
        seen.append(framebuffer.toImage().pixelColor(4, 4).getRgb()[:3])

    assert (picture_of(paint)(4, 4), set(seen)) == (RED, {GREEN})


def own_texture():
    """Qt binds the texture from C, and fixed function draws with it."""

    def paint(view):
        glEnable(GL_TEXTURE_2D)
        glColor3f(1, 1, 1)
        for left, color in ((-1, GREEN), (0, BLUE)):
            image = QtGui.QImage(4, 4, QtGui.QImage.Format.Format_RGB32)
            image.fill(QtGui.QColor(*color))
            texture = gl_classes.QOpenGLTexture(image)
            texture.bind()
            glRectf(left, -1, left + 1, 1)
            texture.destroy()

    at = picture_of(paint)
    assert (at(4, 4), at(60, 4)) == (GREEN, BLUE), (at(4, 4), at(60, 4))


def blocks(color):
    """Fill the viewport in a thousand pieces, and leave that pending."""
    count_draws()
    glColor3ub(*color)
    for index in range(1000):
        glRectf(index / 500 - 1, -1, (index + 1) / 500 - 1, 1)


def identity():
    for mode in (GL_PROJECTION, GL_MODELVIEW):
        glMatrixMode(mode)
        glLoadIdentity()


def draws_of(widget):
    """The draw calls of one repaint, which must be reported as one frame."""
    widget.resize(64, 64)
    widget.show()
    while not widget.windowHandle().isExposed():
        application.processEvents()
    application.processEvents()
    frames = []
    calls.clear()
    frame_listeners.append(frames.append)
    (widget.viewport() if hasattr(widget, "viewport") else widget).repaint()
    application.processEvents()
    frame_listeners.pop()
    assert len(frames) == 1, frames
    widget.deleteLater()
    application.sendPostedEvents(None, QtCore.QEvent.Type.DeferredDelete)
    return calls["draws"]


def batched_in_paint_event():
    """Before a painter, in its native painting, and after it."""

    def paint(view, event):
        view.makeCurrent()
        identity()
        blocks(RED)
        painter = QtGui.QPainter(view)
        painter.beginNativePainting()
        blocks(GREEN)
        painter.endNativePainting()
        painter.end()
        blocks(BLUE)

    assert draws_of(type("View", (Surface,), {"paintEvent": paint})()) == 3


def batched_among_objects():
    def paint(view):
        if binding.startswith("PySide"):
            view.context().functions().glFlush()
        framebuffer = gl_classes.QOpenGLFramebufferObject(64, 64)
        framebuffer.bind()
        blocks(RED)
        framebuffer.release()
        QtGui.QPainter(image := QtGui.QImage(4, 4, QtGui.QImage.Format.Format_RGB32)).end()
        assert framebuffer.toImage().pixelColor(4, 4).getRgb()[:3] == RED, image
        blocks(GREEN)

    assert draws_of(type("View", (Surface,), {"paintGL": paint})()) == 2


def batched_in_a_view():
    class Scene(QtWidgets.QGraphicsScene):
        def drawBackground(self, painter, rectangle):
            painter.beginNativePainting()
            blocks(RED)
            painter.endNativePainting()

    view = QtWidgets.QGraphicsView(scene := Scene())
    view.setViewport(Surface())
    assert draws_of(view) == 1, scene


def batched_in_a_window():
    window, context = QtGui.QWindow(), QtGui.QOpenGLContext()
    window.setSurfaceType(QtGui.QSurface.SurfaceType.OpenGLSurface)
    window.resize(64, 64)
    window.show()
    assert context.create() and context.makeCurrent(window)
    calls.clear()
    blocks(RED)
    assert picture_of(lambda view: None)(4, 4) == BLACK  # Qt switches contexts with those pending
    context.makeCurrent(window)
    assert (pixel(), calls["draws"]) == (RED, 1)
    context.doneCurrent()


def dropped_objects():
    """Their destructors run from C, with drawing pending."""

    def paint(view):
        identity()
        image = QtGui.QImage(4, 4, QtGui.QImage.Format.Format_RGB32)
        image.fill(QtGui.QColor(*GREEN))
        texture = gl_classes.QOpenGLTexture(image)
        texture.bind()
        glEnable(GL_TEXTURE_2D)
        fill((255, 255, 255))
        del texture
        glDisable(GL_TEXTURE_2D)
        painter = QtGui.QPainter(view)
        painter.beginNativePainting()
        glColor3ub(*BLUE)
        glRectf(0, 0, 32, 32)
        painter.fillRect(0, 0, 8, 8, QtGui.QColor(*RED))  # without ending native painting

    at = picture_of(paint)
    assert (seen := [at(60, 60), at(20, 20), at(4, 4)]) == [GREEN, BLUE, RED], seen


def default_format():
    kind = QtGui.QSurfaceFormat.defaultFormat().renderableType()
    wish = QtGui.QSurfaceFormat()
    wish.setStencilBufferSize(8)
    QtGui.QSurfaceFormat.setDefaultFormat(wish)
    given = QtGui.QSurfaceFormat.defaultFormat()
    assert (given.renderableType(), given.majorVersion(), given.stencilBufferSize()) == (kind, 3, 8)

    def paint(view):
        QtGui.QPainter(view).fillRect(0, 0, 64, 64, QtGui.QColor(*GREEN))
        glColor3ub(*RED)
        glRectf(0, -1, 1, 1)

    at = picture_of(paint)
    assert (at(4, 4), at(60, 4)) == (GREEN, RED)


def wishes():
    seen = set()

    def ask(view):
        wish = QtGui.QSurfaceFormat()
        wish.setVersion(2, 1)
        wish.setSamples(4)
        view.setFormat(wish)

    picture_of(lambda view: seen.add((int(glGetIntegerv(GL_SAMPLES)), "Compatibility" in driver_version())), ask)
    assert seen == {(4, False)}, seen


def freed():
    assert picture_of(lambda view: fill(BLUE))(4, 4) == BLUE
    assert living_contexts() == 0


def legacy_methods():
    def paint(view):
        glViewport(0, 0, 64, 64)
        view.qglClearColor(QtGui.QColor(*BLUE))
        glClear(GL_COLOR_BUFFER_BIT)
        view.qglColor(QtGui.QColor(*GREEN))
        view.renderText(2, 20, "H", QtGui.QFont("", 14))
        view.renderText(0.0, -0.9, 0.0, "HH")
        image = QtGui.QImage(4, 4, QtGui.QImage.Format_RGB32)
        image.fill(QtGui.QColor(*RED))
        glEnable(GL_TEXTURE_2D)
        texture = view.bindTexture(image)
        assert view.bindTexture(image) == texture
        glColor3f(1, 1, 1)
        glRectf(0.5, 0.5, 1, 1)
        glDisable(GL_TEXTURE_2D)
        view.deleteTexture(texture)

    at = picture_of(paint)
    inked = {(x // 32, y // 32) for x in range(64) for y in range(64) if at(x, y)[1] > 128}
    assert inked == {(0, 0), (1, 1)}, inked
    assert (at(60, 4), at(4, 40)) == (RED, BLUE)


def legacy_sharing():
    first = Surface()
    second = Surface(None, first)
    first.makeCurrent()
    glNewList(1, GL_COMPILE)
    glEndList()
    second.makeCurrent()
    assert glIsList(1)
    assert "Compatibility" not in driver_version()


run(globals())
