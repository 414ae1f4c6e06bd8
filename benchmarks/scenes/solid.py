"""Scenes in three dimensions: modellers, scene graphs and viewers."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks import props
from benchmarks.props import HEIGHT, WIDTH, about, light, listed, orbit, scatter

Frame = Callable[[int], None]

_VERTEX_SHADER = """
varying vec3 normal;
void main() {
    normal = gl_NormalMatrix * gl_Normal;
    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
}
"""
_FRAGMENT_SHADER = """
uniform vec4 tint;
varying vec3 normal;
void main() {
    float facing = max(dot(normalize(normal), normalize(gl_LightSource[0].position.xyz)), 0.0);
    gl_FragColor = vec4(tint.rgb * (0.2 + 0.8 * facing), 1.0);
}
"""


def edged_cubes(gl: Any, glu: Any, glut: Any) -> Frame:
    faces, edges = listed(gl, lambda: props.cube(gl, 0.7)), listed(gl, lambda: props.cube_edges(gl, 0.72))
    objects = scatter(200)
    light(gl)
    gl.glEnable(gl.GL_COLOR_MATERIAL)

    def frame(n: int) -> None:
        orbit(gl, glu, n)
        for position, color, angle in objects[: about(200, n)]:
            gl.glPushMatrix()
            gl.glTranslatef(*position)
            gl.glRotatef(angle + n, 0, 1, 0)
            gl.glEnable(gl.GL_LIGHTING)
            gl.glColor4fv(color)
            gl.glCallList(faces)
            gl.glDisable(gl.GL_LIGHTING)
            gl.glEnable(gl.GL_LINE_STIPPLE)
            gl.glLineStipple(1, 0x0F0F)
            gl.glColor3f(1, 1, 1)
            gl.glCallList(edges)
            gl.glDisable(gl.GL_LINE_STIPPLE)
            gl.glPopMatrix()

    return frame


def nodes(gl: Any, glu: Any, glut: Any) -> Frame:
    shape = listed(gl, lambda: props.cube(gl))
    objects = []
    for position, color, angle in scatter(300):
        cos, sin = math.cos(angle), math.sin(angle)
        objects.append((np.array([(cos, 0, -sin, 0), (0, 1, 0, 0), (sin, 0, cos, 0), (*position, 1)], "f"), color))
    light(gl)
    gl.glDisable(gl.GL_LIGHTING)

    def frame(n: int) -> None:
        orbit(gl, glu, n)
        for matrix, color in objects[: about(300, n)]:
            gl.glPushAttrib(gl.GL_ENABLE_BIT | gl.GL_LIGHTING_BIT | gl.GL_CURRENT_BIT)
            gl.glEnable(gl.GL_LIGHTING)
            gl.glEnable(gl.GL_CULL_FACE)
            gl.glMaterialfv(gl.GL_FRONT, gl.GL_AMBIENT_AND_DIFFUSE, color)
            gl.glPushMatrix()
            gl.glMultMatrixf(matrix)
            gl.glCallList(shape)
            gl.glPopMatrix()
            gl.glPopAttrib()

    return frame


def shaded(gl: Any, glu: Any, glut: Any) -> Frame:
    shape = listed(gl, lambda: props.cube(gl))
    program = props.program(gl, _VERTEX_SHADER, _FRAGMENT_SHADER)
    tint = gl.glGetUniformLocation(program, "tint")
    objects = scatter(300)
    light(gl)

    def frame(n: int) -> None:
        orbit(gl, glu, n)
        gl.glUseProgram(program)
        for position, (red, green, blue, _), angle in objects[: about(300, n)]:
            gl.glUniform4f(tint, red, green, blue * (0.8 + 0.2 * math.sin(n)), 1)
            gl.glPushMatrix()
            gl.glTranslatef(*position)
            gl.glRotatef(angle + n, 1, 1, 0)
            gl.glCallList(shape)
            gl.glPopMatrix()
        gl.glUseProgram(0)

    return frame


def picking(gl: Any, glu: Any, glut: Any) -> Frame:
    shape = listed(gl, lambda: props.cube(gl))
    objects = scatter(1000)
    light(gl)

    def draw(number: int) -> None:
        gl.glPushMatrix()
        gl.glTranslatef(*objects[number][0])
        gl.glCallList(shape)
        gl.glPopMatrix()

    def frame(n: int) -> None:
        gl.glSelectBuffer(4096)
        gl.glRenderMode(gl.GL_SELECT)
        gl.glInitNames()
        gl.glPushName(0)
        orbit(gl, glu, n, pick=(260 + n * 7 % 120, 200 + n * 5 % 80))
        for number in range(about(1000, n)):
            gl.glLoadName(number)
            draw(number)
        hits = gl.glRenderMode(gl.GL_RENDER)
        # Only what was hit is drawn, so the picture checks the hits.
        orbit(gl, glu, n)
        for hit in hits:
            draw(hit.names[0])

    return frame


def assemblies(gl: Any, glu: Any, glut: Any) -> Frame:
    def part(color: tuple[float, ...], shininess: float, draw: Callable[[], None]) -> int:
        def painted() -> None:
            gl.glMaterialfv(gl.GL_FRONT_AND_BACK, gl.GL_AMBIENT_AND_DIFFUSE, color)
            gl.glMaterialfv(gl.GL_FRONT_AND_BACK, gl.GL_SPECULAR, (0.5, 0.5, 0.5, 1))
            gl.glMaterialf(gl.GL_FRONT_AND_BACK, gl.GL_SHININESS, shininess)
            draw()

        return listed(gl, painted)

    bolt = part((0.9, 0.8, 0.2, 1), 60, lambda: props.cube(gl, 0.12))
    washer = part((0.6, 0.6, 0.7, 1), 90, lambda: props.draw_ring(gl))
    housing = part((0.2, 0.4, 0.9, 1), 10, lambda: props.cube(gl, 0.6))
    edges = listed(gl, lambda: props.cube_edges(gl, 0.62))

    def draw_flange() -> None:
        gl.glCallList(washer)
        for angle in range(0, 360, 90):
            gl.glPushMatrix()
            gl.glRotatef(angle, 0, 0, 1)
            gl.glTranslatef(0.5, 0, 0.2)
            gl.glCallList(bolt)
            gl.glPopMatrix()

    def draw_assembly() -> None:
        gl.glCallList(housing)
        for angle in (0, 180):
            gl.glPushMatrix()
            gl.glRotatef(angle, 0, 1, 0)
            gl.glTranslatef(0, 0, 0.8)
            gl.glCallList(flange)
            gl.glPopMatrix()
        gl.glDisable(gl.GL_LIGHTING)
        gl.glCallList(edges)
        gl.glEnable(gl.GL_LIGHTING)

    flange = listed(gl, draw_flange)
    assembly = listed(gl, draw_assembly)
    objects = scatter(60)
    light(gl)

    def frame(n: int) -> None:
        orbit(gl, glu, n)
        for position, _, angle in objects[: about(60, n)]:
            gl.glPushMatrix()
            gl.glTranslatef(*position)
            gl.glRotatef(angle, 0, 1, 0)
            gl.glCallList(assembly)
            gl.glPopMatrix()

    return frame


def labelled(gl: Any, glu: Any, glut: Any) -> Frame:
    shape = listed(gl, lambda: props.draw_ring(gl))
    objects = scatter(100)
    light(gl)

    def frame(n: int) -> None:
        orbit(gl, glu, n)
        for number, (position, color, _) in enumerate(objects[: about(100, n)]):
            gl.glPushMatrix()
            gl.glTranslatef(*position)
            gl.glMaterialfv(gl.GL_FRONT, gl.GL_DIFFUSE, color)
            gl.glCallList(shape)
            gl.glDisable(gl.GL_LIGHTING)
            gl.glColor3f(1, 1, 0.6)
            gl.glRasterPos3f(0.8, 0, 0)
            for code in b"node %d" % (number + n):
                glut.glutBitmapCharacter(glut.GLUT_BITMAP_HELVETICA_10, code)
            gl.glEnable(gl.GL_LIGHTING)
            gl.glPopMatrix()

    return frame


def buffered(gl: Any, glu: Any, glut: Any) -> Frame:
    meshes = []
    for around in range(5, 13):
        vertices, indices = props.ring(around, 4)
        names = props.buffer(gl, gl.GL_ARRAY_BUFFER, vertices), props.buffer(gl, gl.GL_ELEMENT_ARRAY_BUFFER, indices)
        meshes.append((*names, len(indices)))
    objects = scatter(300)
    light(gl)
    gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
    gl.glEnableClientState(gl.GL_NORMAL_ARRAY)

    def frame(n: int) -> None:
        orbit(gl, glu, n)
        for number, (position, color, angle) in enumerate(objects[: about(300, n)]):
            vertices, indices, count = meshes[number % len(meshes)]
            (gl.glEnable if number % 3 else gl.glDisable)(gl.GL_CULL_FACE)
            gl.glMaterialfv(gl.GL_FRONT_AND_BACK, gl.GL_DIFFUSE, color)
            gl.glPushMatrix()
            gl.glTranslatef(*position)
            gl.glRotatef(angle + n, 1, 0, 0)
            gl.glBindBuffer(gl.GL_ARRAY_BUFFER, vertices)
            gl.glNormalPointer(gl.GL_FLOAT, 24, ctypes.c_void_p(0))
            gl.glVertexPointer(3, gl.GL_FLOAT, 24, ctypes.c_void_p(12))
            gl.glBindBuffer(gl.GL_ELEMENT_ARRAY_BUFFER, indices)
            gl.glDrawElements(gl.GL_TRIANGLES, count, gl.GL_UNSIGNED_SHORT, None)
            gl.glPopMatrix()

    return frame


def attributed(gl: Any, glu: Any, glut: Any) -> Frame:
    vertices, indices = props.ring(12, 6)
    shape = props.buffer(gl, gl.GL_ARRAY_BUFFER, vertices)
    props.buffer(gl, gl.GL_ELEMENT_ARRAY_BUFFER, indices)
    source = _VERTEX_SHADER.replace("gl_Normal;", "facing;").replace("gl_Vertex", "place")
    program = props.program(gl, f"attribute vec4 place; attribute vec3 facing;{source}", _FRAGMENT_SHADER)
    place, facing = (gl.glGetAttribLocation(program, name) for name in ("place", "facing"))
    tint = gl.glGetUniformLocation(program, "tint")
    objects = scatter(300)
    light(gl)

    def frame(n: int) -> None:
        orbit(gl, glu, n)
        gl.glUseProgram(program)
        gl.glEnableVertexAttribArray(place)
        gl.glEnableVertexAttribArray(facing)
        for position, color, _ in objects[: about(300, n)]:
            gl.glUniform4fv(tint, 1, color)
            gl.glPushMatrix()
            gl.glTranslatef(*position)
            gl.glBindBuffer(gl.GL_ARRAY_BUFFER, shape)
            gl.glVertexAttribPointer(facing, 3, gl.GL_FLOAT, False, 24, ctypes.c_void_p(0))
            gl.glVertexAttribPointer(place, 3, gl.GL_FLOAT, False, 24, ctypes.c_void_p(12))
            gl.glDrawElements(gl.GL_TRIANGLES, len(indices), gl.GL_UNSIGNED_SHORT, None)
            gl.glPopMatrix()
        gl.glUseProgram(0)

    return frame


def molecule(gl: Any, glu: Any, glut: Any) -> Frame:
    quadric = glu.gluNewQuadric()
    elements = [(0.55, (0.6, 0.6, 0.6, 1)), (0.5, (0.9, 0.1, 0.1, 1)), (0.35, (1, 1, 1, 1)), (0.5, (0.2, 0.3, 1, 1))]
    light(gl)

    def frame(n: int) -> None:
        orbit(gl, glu, n)
        count = about(120, n)
        atoms = [
            (6 * math.cos(i / 3), i / 6 - 10 + 0.3 * math.sin(i + n), 6 * math.sin(i / 3)) for i in range(count + 1)
        ]
        for number in range(count):
            radius, color = elements[number % 4]
            x, y, z = (after - before for before, after in zip(atoms[number], atoms[number + 1], strict=True))
            length = math.hypot(x, y, z)
            gl.glPushMatrix()
            gl.glTranslatef(*atoms[number])
            gl.glMaterialfv(gl.GL_FRONT, gl.GL_AMBIENT_AND_DIFFUSE, color)
            glu.gluSphere(quadric, radius, 12, 8)
            gl.glRotatef(math.degrees(math.acos(z / length)), -y, x, 0)
            gl.glMaterialfv(gl.GL_FRONT, gl.GL_AMBIENT_AND_DIFFUSE, (0.7, 0.7, 0.4, 1))
            glu.gluCylinder(quadric, 0.15, 0.15, length, 8, 1)
            gl.glPopMatrix()

    return frame


def viewports(gl: Any, glu: Any, glut: Any) -> Frame:
    shape, font = listed(gl, lambda: props.cube(gl, 0.8)), props.bitmap_font(gl)
    objects = scatter(60)
    views = {b"top": (90, 1, 0, 0), b"front": (0, 1, 0, 0), b"side": (90, 0, 1, 0), b"camera": None}
    light(gl)
    gl.glEnable(gl.GL_COLOR_MATERIAL)

    def draw_grid() -> None:
        gl.glColor3f(0.4, 0.4, 0.4)
        gl.glBegin(gl.GL_LINES)
        for step in range(-10, 11, 2):
            gl.glVertex3f(step, 0, -10)
            gl.glVertex3f(step, 0, 10)
            gl.glVertex3f(-10, 0, step)
            gl.glVertex3f(10, 0, step)
        gl.glEnd()

    def frame(n: int) -> None:
        gl.glEnable(gl.GL_SCISSOR_TEST)
        for number, (caption, turn) in enumerate(views.items()):
            box = number % 2 * WIDTH // 2, number // 2 * HEIGHT // 2, WIDTH // 2, HEIGHT // 2
            gl.glViewport(*box)
            gl.glScissor(*box)
            gl.glClearColor(0, 0, number / 40, 0)
            gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT)
            if turn is None:
                orbit(gl, glu, n)
            else:
                reach = 12 + math.sin(n / 5)
                gl.glMatrixMode(gl.GL_PROJECTION)
                gl.glLoadIdentity()
                gl.glOrtho(-reach * 4 / 3, reach * 4 / 3, -reach, reach, -20, 20)
                gl.glMatrixMode(gl.GL_MODELVIEW)
                gl.glLoadIdentity()
                gl.glRotatef(*turn)
            gl.glDisable(gl.GL_LIGHTING)
            draw_grid()
            if turn is None:
                gl.glEnable(gl.GL_LIGHTING)
            gl.glPolygonMode(gl.GL_FRONT_AND_BACK, gl.GL_FILL if turn is None else gl.GL_LINE)
            for index, (position, color, angle) in enumerate(objects[: about(60, n)]):
                gl.glLineWidth(2 if index % 10 == n % 10 else 1)
                gl.glColor4fv(color)
                gl.glPushMatrix()
                gl.glTranslatef(*position)
                gl.glRotatef(angle, 1, 1, 0)
                gl.glCallList(shape)
                gl.glPopMatrix()
            gl.glLineWidth(1)
            gl.glColor3f(1, 1, 1)
            gl.glWindowPos2i(box[0] + 6, box[1] + 6)
            gl.glListBase(font)
            gl.glCallLists(caption)
        gl.glDisable(gl.GL_SCISSOR_TEST)

    return frame
