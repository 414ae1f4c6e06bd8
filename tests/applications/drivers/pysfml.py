"""pySFML's example of shaders: SFML draws sprites, text and points from C++, also into a texture, in its own window."""

TOOLKIT = "SFML"
PACKAGES = ["debian:python3-sfml", "debian:python-sfml-doc"]
FRAME_ENDS_WITH = "sfml.sf.seconds"


def start(folder):
    import gzip
    import shutil
    from pathlib import Path

    from sfml import sf

    shutil.copytree(next(folder.with_name("debian-python-sfml-doc").rglob("shader")), ".", dirs_exist_ok=True)
    for packed in Path().rglob("*.gz"):
        packed.with_suffix("").write_bytes(gzip.decompress(packed.read_bytes()))
    shutil.copy("data/devices.png", "data/background.jpg")  # which Debian leaves out
    sf.Clock = type("StoppedClock", (), {"elapsed_time": property(lambda clock: sf.seconds(2))})  # read once a frame
    return ["./shader.py"]


def start_control(folder):
    """llvmpipe's linear rasterizer, which only the native run reaches, exchanges the points' red and blue."""
    import os

    os.environ["LP_PERF"] = "no_rast_linear"
    return start(folder)


def drive(user):
    user.window("pySFML")
    for effect in ("pixelated", "waved", "stormy", "edged"):
        user.play(2)
        user.look(effect)
        user.key("Right")
    user.play(12, timed=True)
