"""FREEkMapper, for projection mapping: a picture on a quad whose corner is dragged."""

TOOLKIT = "Tk"
PACKAGES = ["freekmapper==0.1.4", "pyopengltk==0.0.4", "opencv-python-headless==4.10.0.84"]


def start(folder):
    import tkinter
    from tkinter import filedialog

    from freekmapper.main import ProjectionMapper
    from PIL import Image

    Image.effect_mandelbrot((320, 240), (-2, -1, 1, 1), 40).save("picture.png")
    filedialog.askopenfilename = lambda **options: "picture.png"
    root = tkinter.Tk()
    mapper = ProjectionMapper(root)
    mapper.add_quad_surface()
    mapper.load_image_to_surface()
    # It draws on a timer. Here it draws after each event instead, so that it rests.
    view = mapper.opengl_view
    view.after = lambda *arguments: None
    view.bind("<B1-Motion>", lambda event: view.event_generate("<Expose>"), add=True)
    root.mainloop()


def drive(user):
    user.window("Projection Mapper", size=(900, 560))
    user.look("opened")
    user.drag((376, 160), (448, 208), timed=True)
    user.look("dragged")
