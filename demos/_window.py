"""The glfw window and event loop that the demos share."""

import sys

import glfw
from _canvas import BACKGROUND
from OpenGL.GL import *

CLICK_SLACK = 3  # pixels that the pointer may stray during a click


class Demo:
    """Override `draw`, and whichever of the input methods matter. Positions are pixels from the top left."""

    name = ""
    size = (1200, 720)
    background = BACKGROUND
    resizable = False
    animated = False

    def draw(self) -> None:
        raise NotImplementedError

    def status(self) -> str:
        """What the title bar says after the name."""
        return ""

    def key(self, key: int) -> None: ...

    def press(self, x: int, y: int) -> None: ...

    def drag(self, x: int, y: int, dx: int, dy: int) -> None: ...

    def click(self, x: int, y: int) -> None: ...

    def scroll(self, steps: float) -> None: ...


def listen(window: object, demo: Demo) -> None:
    pointer = (0, 0)
    travelled = None  # since the button went down

    def on_key(window, key, scancode, action, modifiers):
        if key == glfw.KEY_ESCAPE:
            glfw.set_window_should_close(window, True)
        elif action != glfw.RELEASE:
            demo.key(key)

    def on_move(window, x, y):
        nonlocal pointer, travelled
        dx, dy = int(x) - pointer[0], int(y) - pointer[1]
        pointer = int(x), int(y)
        if travelled is not None:
            travelled += abs(dx) + abs(dy)
            demo.drag(*pointer, dx, dy)

    def on_button(window, button, action, modifiers):
        nonlocal travelled
        if button != glfw.MOUSE_BUTTON_LEFT:
            return
        if action == glfw.PRESS:
            demo.press(*pointer)
        elif travelled is not None and travelled <= CLICK_SLACK:
            demo.click(*pointer)
        travelled = 0 if action == glfw.PRESS else None

    on_move(window, *glfw.get_cursor_pos(window))
    glfw.set_key_callback(window, on_key)
    glfw.set_cursor_pos_callback(window, on_move)
    glfw.set_mouse_button_callback(window, on_button)
    glfw.set_scroll_callback(window, lambda window, dx, dy: demo.scroll(dy))


def show(demo: Demo) -> None:
    if not glfw.init():
        sys.exit("glfw cannot reach a display; `glcompat demo NAME --out picture.png` needs none")
    glfw.window_hint(glfw.RESIZABLE, demo.resizable)
    # The demos are about single pixels, so one unit of the window has to be one of them.
    glfw.window_hint(glfw.COCOA_RETINA_FRAMEBUFFER, False)
    window = glfw.create_window(*demo.size, demo.name, None, None)
    if not window:
        sys.exit("glfw cannot open an OpenGL window; `glcompat info` says what is missing")
    glfw.set_window_size_limits(window, 800, 560, glfw.DONT_CARE, glfw.DONT_CARE)
    glfw.make_context_current(window)
    glfw.swap_interval(1)
    listen(window, demo)
    title = demo.name
    while not glfw.window_should_close(window):
        size = glfw.get_framebuffer_size(window)
        if all(size):  # not minimised
            demo.size = size
            glClearColor(*demo.background, 1)
            glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
            demo.draw()
            glfw.swap_buffers(window)
        if title != (title := " | ".join(filter(None, [demo.name, demo.status()]))):
            glfw.set_window_title(window, title)
        if demo.animated:
            glfw.wait_events_timeout(1 / 120)
        else:
            glfw.wait_events()
    glfw.terminate()
