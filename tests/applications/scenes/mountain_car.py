"""gym's mountain car, with a dashed line from its own renderer."""


def start(folder):
    import gym
    from gym.envs.classic_control import rendering

    world = gym.make("MountainCar-v0").unwrapped
    world.seed(1)
    world.reset()
    world.render()
    dashed = rendering.Line((20.3, 350.5), (580.3, 350.5))
    dashed.add_attr(rendering.LineStyle(0x0F3F))
    world.viewer.add_geom(dashed)
    while True:
        world.step(2 if world.state[1] >= 0 else 0)
        world.render(mode="rgb_array")


def drive(user):
    user.window(".")
    user.look("opened")
    user.play(20)
    user.play(12, timed=True)
    user.look("rolled")
