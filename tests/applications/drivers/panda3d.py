"""Panda3D, a game engine whose fixed-function renderer is a plug-in, with its own GLX window and shaders made by Cg."""

TOOLKIT = "its own"
PACKAGES = ["panda3d==1.10.16"]
FRAME_ENDS_WITH = "direct.task.Task:TaskManager.step"


def start(folder):
    from direct.actor.Actor import Actor
    from direct.gui.OnscreenText import OnscreenText
    from direct.showbase.ShowBase import ShowBase
    from panda3d import core

    core.loadPrcFileData("", "win-size 480 360\naudio-library-name null\nmodel-cache-dir")
    game = ShowBase()
    scene = game.loader.loadModel("models/environment")
    scene.reparentTo(game.render)
    scene.setPosHprScale((-8, 60, -3), (0, 0, 0), (0.25, 0.25, 0.25))
    panda = Actor("models/panda-model", {"walk": "models/panda-walk4"})
    panda.reparentTo(game.render)
    panda.setPosHprScale((0, 18, -3), (50, 0, 0), (0.007, 0.007, 0.007))
    panda.pose("walk", 10)
    teapot = game.loader.loadModel("models/teapot")
    teapot.reparentTo(game.render)
    teapot.setPos(-4, 22, 1)
    teapot.setLight(game.render.attachNewNode(core.PointLight("lamp")))
    teapot.setShaderAuto()
    fog = core.Fog("haze")
    fog.setExpDensity(0.01)
    game.render.setFog(fog)
    OnscreenText("Bamboo", pos=(0.8, 0.8), scale=0.15, fg=(1, 1, 0, 1))
    game.run()


def drive(user):
    user.window("^Panda$")
    user.play(3)
    user.look("opened")
    user.drag((240, 180), (264, 186), button=2, timed=True)
    user.look("turned")
