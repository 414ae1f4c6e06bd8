"""Display lists and the attribute stacks, against the compatibility profile."""

from contextlib import contextmanager

import numpy as np
import pytest

from glcompat import GL
from glcompat._state.variables import CAPABILITIES, VARIABLES
from support.scenes import block, compare, floats, outcome, pixel_space


@contextmanager
def compiling(gl, name, mode=GL.GL_COMPILE):
    gl.glNewList(name, mode)
    yield
    gl.glEndList()


def disc(gl, vertices, colored_from=None):
    gl.glBegin(gl.GL_POLYGON)
    for index, angle in enumerate(np.linspace(0, 6.2, vertices)):
        if index == colored_from:
            gl.glColor3f(0, 0, 1)
        gl.glVertex2f(10 * np.cos(angle), 10 * np.sin(angle))
    gl.glEnd()


@pytest.mark.parametrize("mode", [GL.GL_COMPILE, GL.GL_COMPILE_AND_EXECUTE])
@pytest.mark.parametrize("vertices", [8, 200], ids=["inline", "resident"])
def test_lists_inherit_and_leave_state(mode, vertices):
    def scene(gl):
        pixel_space(gl)
        gl.glTranslatef(12, 12, 0)
        with compiling(gl, 1, mode):
            disc(gl, vertices, colored_from=vertices // 2 if mode == gl.GL_COMPILE else 0)
            gl.glTranslatef(22, 9, 0)
            gl.glLineWidth(3)
            gl.glDepthFunc(gl.GL_GEQUAL)
            gl.glColor3f(0, 1, 0)
            during = [gl.glGetIntegerv(name) for name in (gl.GL_LIST_INDEX, gl.GL_LIST_MODE, gl.GL_DEPTH_FUNC)]
            during += [gl.glGetFloatv(gl.GL_CURRENT_COLOR), gl.glGetFloatv(gl.GL_LINE_WIDTH)]
        with compiling(gl, 2):
            gl.glCallList(1)
            gl.glColor3f(1, 0, 0)
            gl.glCallList(1)
        gl.glCallList(2)
        disc(gl, 5)
        return during, gl.glGetFloatv(gl.GL_LINE_WIDTH), gl.glGetIntegerv(gl.GL_DEPTH_FUNC)

    compare(scene)


def test_a_block_can_span_lists():
    def scene(gl):
        with compiling(gl, 1):
            gl.glBegin(gl.GL_TRIANGLES)
            gl.glVertex2f(-1, -1)
        with compiling(gl, 2):
            gl.glColor3f(1, 0, 0)
            gl.glVertex2f(1, -1)
        with compiling(gl, 3):
            gl.glVertex2f(0, 1)
            gl.glEnd()
        with compiling(gl, 4):
            gl.glCallLists([1, 2, 3])
        gl.glBegin(gl.GL_TRIANGLES)
        gl.glVertex2f(1, 1)
        gl.glCallList(2)
        gl.glVertex2f(0.5, 1)
        gl.glEnd()
        gl.glCallList(4)

    compare(scene)


def test_data_is_captured_when_compiling():
    def scene(gl):
        pixel_space(gl)
        corners, mask = np.array([(5, 5), (90, 5), (50, 90)], "f"), np.arange(256, dtype=np.uint8)
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        gl.glVertexPointer(2, gl.GL_FLOAT, 0, corners)
        gl.glPixelStorei(gl.GL_UNPACK_SKIP_ROWS, 3)
        with compiling(gl, 7):
            gl.glEnable(gl.GL_POLYGON_STIPPLE)
            gl.glPolygonStipple(mask)
            gl.glDrawArrays(gl.GL_TRIANGLES, 0, 3)
        corners[:], mask[:] = 0, 0
        gl.glPixelStorei(gl.GL_UNPACK_SKIP_ROWS, 0)
        gl.glCallList(7)

    compare(scene)


def test_call_lists_with_a_base():
    def scene(gl):
        pixel_space(gl)
        base = gl.glGenLists(300)
        for offset in (1, 2, 258):
            with compiling(gl, base + offset):
                gl.glColor3f(offset == 1, offset == 2, offset == 258)
                gl.glRecti(0, 0, 6, 50)
                gl.glTranslatef(8, 2, 0)
        gl.glListBase(base)
        gl.glCallLists(b"\x01\x02")
        gl.glCallLists([258, 1])
        gl.glCallLists(2, gl.GL_2_BYTES, b"\x01\x02\x00\x02")
        gl.glCallLists(1, gl.GL_FLOAT, np.array([1, 2], "f"))

    compare(scene, shift=False)


def test_names_errors_and_recursion():
    def scene(gl):
        seen = [gl.glGenLists(3), gl.glIsList(3), gl.glIsList(4), gl.glGenLists(0), outcome(gl.glGenLists, -1)]
        gl.glDeleteLists(2, 1 << 20)
        seen += [gl.glIsList(1), gl.glIsList(2), outcome(gl.glEndList), outcome(gl.glNewList, 0, gl.GL_COMPILE)]
        with compiling(gl, 5):
            seen += [outcome(gl.glNewList, 6, gl.GL_COMPILE), outcome(gl.glLineWidth, -1)]
            gl.glPointSize(4)
        seen += [outcome(gl.glCallList, 5), gl.glGetFloatv(gl.GL_POINT_SIZE), outcome(gl.glCallList, 77)]
        with compiling(gl, 9):
            gl.glTranslatef(1, 0, 0)
            gl.glCallList(9)
        gl.glCallList(9)
        return [*seen, gl.glGetFloatv(gl.GL_MODELVIEW_MATRIX)]

    compare(scene, blank=True)


def change_everything(gl):
    for capability in CAPABILITIES - {gl.GL_COLOR_MATERIAL}:
        if isinstance(capability, int):
            (gl.glDisable if gl.glIsEnabled(capability) else gl.glEnable)(capability)
    for function, *arguments in [
        (gl.glColor4f, 0.1, 0.2, 0.3, 0.4),
        (gl.glNormal3f, 1, 0, 0),
        (gl.glEdgeFlag, False),
        (gl.glPointSize, 5),
        (gl.glLineWidth, 3),
        (gl.glLineStipple, 4, 77),
        (gl.glPolygonMode, gl.GL_BACK, gl.GL_LINE),
        (gl.glCullFace, gl.GL_FRONT),
        (gl.glFrontFace, gl.GL_CW),
        (gl.glPolygonOffset, 2, 3),
        (gl.glShadeModel, gl.GL_FLAT),
        (gl.glLightModeli, gl.GL_LIGHT_MODEL_TWO_SIDE, 1),
        (gl.glMaterialf, gl.GL_FRONT, gl.GL_SHININESS, 7),
        (gl.glFogf, gl.GL_FOG_END, 8),
        (gl.glDepthFunc, gl.GL_EQUAL),
        (gl.glDepthMask, False),
        (gl.glClearDepth, 0.5),
        (gl.glDepthRange, 0.25, 0.75),
        (gl.glStencilFuncSeparate, gl.GL_BACK, gl.GL_LESS, 3, 15),
        (gl.glStencilOp, gl.GL_INCR, gl.GL_DECR, gl.GL_ZERO),
        (gl.glStencilMask, 7),
        (gl.glClearStencil, 2),
        (gl.glViewport, 1, 2, 3, 4),
        (gl.glScissor, 5, 6, 7, 8),
        (gl.glMatrixMode, gl.GL_PROJECTION),
        (gl.glAlphaFunc, gl.GL_LESS, 0.5),
        (gl.glBlendFuncSeparate, gl.GL_SRC_ALPHA, gl.GL_ONE, gl.GL_ZERO, gl.GL_DST_ALPHA),
        (gl.glBlendEquation, gl.GL_MAX),
        (gl.glBlendColor, 0.5, 0.5, 0, 1),
        (gl.glClearColor, 1, 0, 1, 0),
        (gl.glColorMask, True, False, True, False),
        (gl.glHint, gl.GL_FOG_HINT, gl.GL_NICEST),
        (gl.glListBase, 9),
        (gl.glSampleCoverage, 0.5, True),
    ]:
        function(*arguments)


MESA_FORGETS = {GL.GL_COLOR_SUM, *range(GL.GL_LIGHT0, GL.GL_LIGHT7 + 1)}
GROUPS = "CURRENT POINT LINE POLYGON LIGHTING FOG DEPTH_BUFFER STENCIL_BUFFER VIEWPORT TRANSFORM ENABLE COLOR_BUFFER"
GROUPS += " HINT EVAL LIST SCISSOR MULTISAMPLE"


@pytest.mark.parametrize("group", [f"GL_{name}_BIT" for name in GROUPS.split()] + ["GL_ALL_ATTRIB_BITS"])
def test_each_attribute_group(group):
    names = [key for key, variable in VARIABLES.items() if isinstance(key, int) and variable.groups]
    names = [name for name in (*names, GL.GL_MATRIX_MODE) if name not in MESA_FORGETS]

    def scene(gl):
        gl.glPushAttrib(getattr(gl, group))
        change_everything(gl)
        gl.glPopAttrib()
        return {repr(name): floats(gl, name) for name in names}

    compare(scene, blank=True)


@pytest.mark.parametrize("group", ["ENABLE", "LIGHTING", "FOG"])
def test_what_the_specification_saves_and_mesa_does_not(gl_target, group):
    GL.glPushAttrib(getattr(GL, f"GL_{group}_BIT"))
    change_everything(GL)
    GL.glPopAttrib()
    assert GL.glIsEnabled(GL.GL_LIGHT3) == (group == "FOG")
    assert GL.glIsEnabled(GL.GL_COLOR_SUM) == (group == "LIGHTING")
    assert GL.glGetMaterialfv(GL.GL_FRONT, GL.GL_SHININESS) == (0 if group == "LIGHTING" else 7)


def test_stack_depths():
    def scene(gl):
        seen = [outcome(gl.glPopAttrib), outcome(gl.glPopClientAttrib)]
        seen += [outcome(push, 1) for push in (gl.glPushAttrib, gl.glPushClientAttrib) for _ in range(17)]
        block(gl, gl.GL_TRIANGLES, [(0, 0), (1, 0), (0, 1)])
        return seen, gl.glGetIntegerv(gl.GL_ATTRIB_STACK_DEPTH), gl.glGetIntegerv(gl.GL_CLIENT_ATTRIB_STACK_DEPTH)

    compare(scene)


def test_client_attribute_stack():
    def scene(gl):
        gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
        gl.glVertexPointer(2, gl.GL_FLOAT, 0, corners := np.array([(0, 0), (1, 0), (0, 1)], "f"))
        gl.glPushClientAttrib(gl.GL_CLIENT_ALL_ATTRIB_BITS)
        gl.glPixelStorei(gl.GL_UNPACK_ROW_LENGTH, 7)
        gl.glDisableClientState(gl.GL_VERTEX_ARRAY)
        gl.glBindBuffer(gl.GL_ARRAY_BUFFER, gl.glGenBuffers(1))
        gl.glVertexPointer(3, gl.GL_SHORT, 0, None)
        gl.glPopClientAttrib()
        gl.glDrawArrays(gl.GL_TRIANGLES, 0, len(corners))
        return gl.glGetIntegerv(gl.GL_UNPACK_ROW_LENGTH), gl.glGetIntegerv(gl.GL_ARRAY_BUFFER_BINDING)

    compare(scene)


def test_resident_and_immediate_drawing_keep_their_order_and_state():
    def scene(gl):
        pixel_space(gl)
        gl.glEnable(gl.GL_LIGHTING)
        with compiling(gl, 1):
            disc(gl, 150)
        for step in range(12):
            gl.glTranslatef(7, 6, 0)
            gl.glMaterialfv(gl.GL_FRONT, gl.GL_EMISSION, (step / 12, step % 2, 0, 1))
            if step % 3:
                gl.glCallList(1)
            if step % 4 == 1:
                gl.glMaterialfv(gl.GL_FRONT, gl.GL_EMISSION, (0, 0, 1, 1))
                gl.glRecti(-6, -6, 6, 6)
            if step == 7:
                gl.glDisable(gl.GL_LIGHTING)
            gl.glColor3f(1, step / 12, 1)

    compare(scene)
