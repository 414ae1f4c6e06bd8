"""gym's mountain car on pyglet 1.5."""

from applications.scenes import mountain_car

TOOLKIT = "pyglet"
PACKAGES = ["gym==0.19.0", "pyglet==1.5.31", "cloudpickle==1.6.0"]
FRAME_ENDS_WITH = "pyglet.gl.glx.glXSwapBuffers"
start, drive = mountain_car.start, mountain_car.drive
