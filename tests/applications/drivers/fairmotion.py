"""Fairmotion's player of captured motion: a jointed figure of GLUT and GLU shapes, on a grid."""

TOOLKIT = "GLUT"
PACKAGES = ["fairmotion==0.0.4"]
FRAME_ENDS_WITH = "OpenGL.GLUT.glutSwapBuffers"
CONTROL = ["GL_LINE_SMOOTH", "GL_MULTISAMPLE"]


def start(folder):
    import sys
    from pathlib import Path
    from types import SimpleNamespace

    from applications.older import restore_python_and_numpy

    restore_python_and_numpy()
    sys.modules["torch"] = SimpleNamespace(Tensor=type("Tensor", (), {}))  # which it needs only for other file formats

    def limb(name, x, z, joints):
        end = limb(f"{name}a", x, z, joints - 1) if joints > 1 else f"End Site\n{{\nOFFSET {x} 0 {z}\n}}\n"
        return f"JOINT {name}\n{{\nOFFSET {x} 0 {z}\nCHANNELS 3 Zrotation Xrotation Yrotation\n{end}}}\n"

    limbs = "".join(limb(f"limb{n}", x, z, 3) for n, (x, z) in enumerate([(0.05, -0.15), (-0.05, -0.15), (0, 0.1)]))
    root = "OFFSET 0 0 0\nCHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation"
    frames = "".join(f"0 0 0.6 {n} 0 0" + f" 0 {n % 40 - 20} 5" * 9 + "\n" for n in range(120))
    text = f"HIERARCHY\nROOT hips\n{{\n{root}\n{limbs}}}\nMOTION\nFrames: 120\nFrame Time: 0.033333\n{frames}"
    Path("figure.bvh").write_text(text)
    return [folder / "fairmotion/viz/bvh_visualizer.py", "--bvh-files", "figure.bvh", "--render-overlay"]


def drive(user):
    user.window("Motion Graph", size=(560, 400))
    user.look("opened")
    user.play(12, timed=True)
    user.look("moved")
