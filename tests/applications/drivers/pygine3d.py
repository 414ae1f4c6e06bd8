"""PyGine3D, a game engine written for core GL: lit meshes on a multisampled window, under an orbiting camera."""

TOOLKIT = "pygame"
PACKAGES = ["pygine3d==1.1.3"]
FRAME_ENDS_WITH = "pygame.display.flip"


def start(folder):
    from PyGine3D import engine as game

    engine = game.Engine(480, 360, "Yard")
    engine.camera = game.OrbitCamera()
    meshes = [game.Mesh.cube(), game.Mesh.sphere(), game.Mesh.cube(), game.Mesh.plane(8, 4)]
    for number, mesh in enumerate(meshes):
        thing = engine.scene.spawn()
        thing.add_component(game.MeshRenderer(mesh, game.Material(color=game.Color(number / 3, 0.6, 1 - number / 3))))
        thing.transform.position = game.Vec3(0, -0.5, 0) if number == 3 else game.Vec3(2 * number - 2, 0, 0)
    engine.run()


def drive(user):
    user.window("Yard")
    user.look("opened")
    user.play(12, timed=True)
    user.click(200, 150, button=4)
    user.look("nearer")
