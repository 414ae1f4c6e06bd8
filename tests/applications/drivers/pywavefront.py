"""PyWavefront's drawing of models: interleaved arrays and materials, lit."""

TOOLKIT = "pyglet"
PACKAGES = ["PyWavefront==1.3.3", "pyglet==1.5.31"]


def start(folder):
    import pyglet
    from pyglet import gl
    from pywavefront import Wavefront, visualization

    from applications.samples import write_torus

    window, model = pyglet.window.Window(480, 360, "Wavefront"), Wavefront(write_torus("torus.obj"))
    turn = [30]

    @window.event
    def on_draw():
        window.clear()
        gl.glMatrixMode(gl.GL_PROJECTION)
        gl.glLoadIdentity()
        gl.gluPerspective(45, 4 / 3, 1, 10)
        gl.glMatrixMode(gl.GL_MODELVIEW)
        gl.glLoadIdentity()
        gl.glTranslatef(0, 0, -3)
        gl.glRotatef(sum(turn), 1, 1, 0)
        gl.glEnable(gl.GL_LIGHT0)
        visualization.draw(model)

    window.push_handlers(on_mouse_drag=lambda x, y, across, *rest: turn.append(across))
    pyglet.app.run()


def drive(user):
    user.window("Wavefront")
    user.look("opened")
    user.drag((200, 200), (248, 200), timed=True)
    user.look("turned")
