"""MuJoCo's renderers draw with no window, so their pictures are shown in a Tk label, and a drag turns the camera."""

MODEL = """
<mujoco>
  <visual><quality shadowsize="512" offsamples="0"/></visual>
  <asset>
    <texture name="tiles" type="2d" builtin="checker" width="64" height="64" rgb1=".2 .3 .4" rgb2=".7 .7 .6"/>
    <material name="floor" texture="tiles" texrepeat="4 4" reflectance=".2"/>
  </asset>
  <worldbody>
    <light pos="1 -1 3" dir="-1 1 -3"/>
    <geom type="plane" size="1.5 1.5 .1" material="floor"/>
    <geom type="box" pos=".6 .3 .2" size=".2 .2 .2" rgba=".2 .8 .3 .6"/>
    <body pos="0 0 1">
      <joint axis="0 1 0"/>
      <geom type="capsule" fromto="0 0 0 -.4 0 -.4" size=".06" rgba=".9 .7 .2 1"/>
      <geom pos="-.4 0 -.4" size=".17" rgba=".9 .2 .2 1"/>
    </body>
  </worldbody>
</mujoco>
"""


def show(render):
    """`render(azimuth)` gives an array of pixels."""
    import tkinter

    from PIL import Image

    root = tkinter.Tk()
    photo = tkinter.PhotoImage()
    tkinter.Label(root, image=photo).pack()

    def turn(azimuth):
        picture = Image.fromarray(render(azimuth))
        photo.configure(data=b"P6 %d %d 255 " % picture.size + picture.tobytes())

    turn(70)
    root.bind("<B1-Motion>", lambda event: turn(event.x))
    root.mainloop()


def drive(user):
    user.window("^tk$")
    user.look("opened")
    user.drag((70, 100), (142, 100), timed=True)
    user.look("turned")
