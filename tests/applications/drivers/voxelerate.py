"""Voxelerate's viewer, written for core GL: a shaded mesh inside the boxes of its bounding hierarchy."""

TOOLKIT = "glfw"
PACKAGES = ["voxelerate==0.5.8"]
FRAME_ENDS_WITH = "glfw.swap_buffers"
CONTROL = ["GL_MULTISAMPLE"]


def start(folder):
    from applications import samples

    return [folder / "bin/voxelerate", "view", samples.write_torus("ring.obj"), "--bvh"]


def drive(user):
    user.window("[Vv]oxelerate", size=(560, 420))
    user.look("opened")
    user.drag((200, 150), (272, 198), timed=True)
    user.look("turned")
