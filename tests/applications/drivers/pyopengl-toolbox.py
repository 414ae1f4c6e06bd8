"""PyOpenGL-toolbox, for teaching: lists of lit figures in named materials, among axes."""

TOOLKIT = "pygame"
PACKAGES = ["pyopengl-toolbox==2.3.0"]
FRAME_ENDS_WITH = "pygame.display.flip"


def start(folder):
    import pygame
    import PyOpenGLtoolbox as box
    from OpenGL import GL, GLUT

    GLUT.glutInit()
    box.init_pygame(480, 360, "Figures")
    box.init_gl(materialcolor=False, lighting=True, numlights=1)
    box.reshape_window_perspective(480, 360, 1, 100)
    box.init_light(GL.GL_LIGHT0)
    camera, axes = box.CameraR(9, 40, 60), box.create_axes(3)
    figures = box.create_teapot(), box.create_torus(0.2, 0.7), box.create_sphere(16, 16), box.create_dodecahedron()
    materials = box.material_ruby, box.material_jade, box.material_copper, box.material_silver
    while True:
        camera.rotate_phi(2 * len(pygame.event.get(pygame.KEYDOWN)))
        box.clear_buffer()
        camera.place()
        GL.glDisable(GL.GL_LIGHTING)
        GL.glCallList(axes)
        GL.glEnable(GL.GL_LIGHTING)
        for number, (figure, material) in enumerate(zip(figures, materials, strict=True)):
            material()
            GL.glPushMatrix()
            GL.glTranslatef(4 * (number % 2) - 2, 4 * (number // 2) - 2, 0)
            GL.glCallList(figure)
            GL.glPopMatrix()
        pygame.display.flip()


def drive(user):
    user.window("Figures")
    user.look("opened")
    user.key("t", timed=True)
    user.look("turned")
