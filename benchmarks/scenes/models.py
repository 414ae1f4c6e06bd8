"""Scenes whose geometry is in one long display list, as loaders of models and editors build them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from benchmarks import props
from benchmarks.props import about, light, listed, orbit, scatter

Frame = Callable[[int], None]


def _turning(gl: Any, glu: Any, model: int) -> Frame:
    light(gl)

    def frame(n: int) -> None:
        orbit(gl, glu, n)
        for copy in range(about(10, n) // 5):
            gl.glRotatef(40 * copy, 0, 1, 0)
            gl.glCallList(model)

    return frame


def faces(gl: Any, glu: Any, glut: Any) -> Frame:
    textures = [props.texture(gl, props.noise(seed)) for seed in range(4)]
    gl.glEnable(gl.GL_TEXTURE_2D)

    def draw() -> None:
        for number, ((x, y, z), _, _) in enumerate(scatter(3000)[:3000]):
            gl.glBindTexture(gl.GL_TEXTURE_2D, textures[number // 750])
            gl.glBegin(gl.GL_POLYGON)
            for s, t in props.SQUARE:
                gl.glTexCoord2f(s, t)
                gl.glVertex3f(x + s / 3, y + t / 3, z)
            gl.glEnd()

    return _turning(gl, glu, listed(gl, draw))


def named_shapes(gl: Any, glu: Any, glut: Any) -> Frame:
    gl.glEnable(gl.GL_COLOR_MATERIAL)

    def draw() -> None:
        for number, (position, color, _) in enumerate(scatter(400)):
            gl.glLoadName(number)
            gl.glColor4fv(color)
            gl.glPushMatrix()
            gl.glTranslatef(*position)
            glut.glutSolidCube(0.4)
            gl.glPopMatrix()

    return _turning(gl, glu, listed(gl, draw))
