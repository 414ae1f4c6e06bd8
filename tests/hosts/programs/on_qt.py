from board import SIZE, TITLE, Board
from qt_binding import Surface, application

board = Board()


class View(Surface):
    def resizeGL(self, width, height):
        board.resize(width, height)

    def paintGL(self):
        board.draw()

    def keyPressEvent(self, event):
        board.key(event.text())
        self.update()

    def mousePressEvent(self, event):
        self.makeCurrent()
        board.resize(*board.size)
        position = event.position() if hasattr(event, "position") else event.pos()
        board.click(position.x(), position.y())
        self.update()


view = View()
(view.setTitle if hasattr(view, "setTitle") else view.setWindowTitle)(TITLE)
view.resize(*SIZE)
view.show()
application.exec()
