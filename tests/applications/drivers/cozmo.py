"""The Cozmo SDK's 3D viewer: textured Wavefront models in lists, and GLUT's text. No robot is looked for."""

TOOLKIT = "GLUT"
PACKAGES = ["cozmo==1.4.10", "cozmoclad==3.4.0"]
FRAME_ENDS_WITH = "OpenGL.GLUT.glutSwapBuffers"


def start(folder):
    from types import SimpleNamespace

    from cozmo import opengl, robot, util

    def at(x, y):
        pose = util.Pose(x, y, 0, angle_z=util.degrees(20), origin_id=1)
        return SimpleNamespace(pose=pose, is_visible=True, last_observed_time=None)

    standing = at(80, -25)
    standing.head_angle, standing.lift_position = util.degrees(10), robot.LiftPosition(ratio=0.5)
    standing.world = SimpleNamespace(get_light_cube=lambda name: at(200, 70 * name - 160), _faces={}, _objects={})
    viewer = opengl.OpenGLViewer(enable_camera_view=False)
    viewer._world_frame_queue.append(opengl.WorldRenderFrame(standing))
    viewer.mainloop()


def drive(user):
    user.window("Cozmo")
    user.look("opened")
    user.drag((400, 300), (440, 290))
    user.play(12, timed=True)
    user.look("turned")
