"""MPGLGrid, for grids of materials: C that draws cubes from lists, and a colour map with its own font."""

TOOLKIT = "GLUT"
PACKAGES = ["mpglgrid==0.0.0", "MPGrid==0.0.5"]


def start(folder):
    import MPGLGrid
    import MPGrid
    from OpenGL import GL, GLUT

    grid = MPGrid.new(12, 12, 12, 3)
    grid.fill_type(1, (0, 0, 0), (5, 11, 5))
    grid.fill_type(2, (6, 6, 6), (11, 11, 11))
    GLUT.glutInit()
    GLUT.glutInitDisplayMode(GLUT.GLUT_DOUBLE | GLUT.GLUT_DEPTH)
    GLUT.glutInitWindowSize(480, 360)
    GLUT.glutCreateWindow(b"Grid")
    drawing, colours, scene = MPGLGrid.draw(), MPGLGrid.colormap(), MPGLGrid.scene()
    model = MPGLGrid.model((0, 0, 1, 0, 1, 0), drawing.region(grid))
    scene.light_add(1, 1, 1, 0)
    scene.setup()
    drawing.list()
    drawing.method = 1

    def display():
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        GL.glPushMatrix()
        model.transform()
        drawing.draw(grid, colours)
        drawing.draw_axis(grid.size)
        GL.glPopMatrix()
        GL.glPushMatrix()
        GL.glTranslatef(-1.2, -0.5, scene.znear - 1e-6)
        colours.draw()
        GL.glPopMatrix()
        GLUT.glutSwapBuffers()

    GLUT.glutDisplayFunc(display)
    GLUT.glutReshapeFunc(scene.resize)
    GLUT.glutMouseFunc(lambda button, state, x, y: model.button(x, y, int(state == GLUT.GLUT_DOWN)))
    GLUT.glutMotionFunc(lambda x, y: model.motion(scene, x, y, 0) and GLUT.glutPostRedisplay())
    GLUT.glutMainLoop()


def drive(user):
    user.window("^Grid$")
    user.look("opened")
    user.drag((200, 150), (272, 198), timed=True)
    user.look("turned")
