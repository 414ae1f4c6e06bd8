"""PyOpenGL-Demo's GLE programs, which all open the same window and turn with a drag."""


def drive(user):
    user.window("basic demo")
    user.look("opened")
    user.drag((20, 20), (116, 68), timed=True)
    user.look("turned")
