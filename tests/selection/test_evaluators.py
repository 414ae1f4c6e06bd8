import numpy as np
import pytest
from OpenGL import GL
from OpenGL.raw.GL.VERSION import GL_1_0 as RAW

from glcompat._geometry.evaluators import Evaluator
from support.reports import tokens
from support.scenes import block, compare, draw, outcome

_random = np.random.default_rng(5)
PATCH = np.array([[(u, v, _random.uniform(-0.7, 0.7)) for v in (-0.7, 0, 0.7)] for u in (-0.7, -0.2, 0.2, 0.7)])
WEIGHTED = np.dstack([PATCH, np.ones((4, 3))]) * _random.uniform(0.6, 1.5, (4, 3, 1))
COLORS = _random.uniform(0.2, 1, (2, 3, 4))


def patch(gl, points=PATCH):
    target = gl.GL_MAP2_VERTEX_3 if points.shape[2] == 3 else gl.GL_MAP2_VERTEX_4
    gl.glMap2f(target, 0, 2, 1, 2, points)
    gl.glMap2d(gl.GL_MAP2_COLOR_4, 0, 2, 2, 1, COLORS)
    gl.glMap2f(gl.GL_MAP2_TEXTURE_COORD_1, 0, 1, 0, 1, COLORS[:, :, :1].copy())
    gl.glMap2f(gl.GL_MAP2_TEXTURE_COORD_3, 0, 1, 0, 1, COLORS[:, :, 1:].tolist())
    for name in (target, gl.GL_MAP2_COLOR_4, gl.GL_MAP2_TEXTURE_COORD_1, gl.GL_MAP2_TEXTURE_COORD_3):
        gl.glEnable(name)
    gl.glMapGrid2f(5, 0, 2, 4, 1, 2)


@pytest.mark.parametrize("points", [PATCH, WEIGHTED], ids=["plain", "rational"])
@pytest.mark.parametrize("mode", [GL.GL_POINT, GL.GL_LINE, GL.GL_FILL])
def test_lit_meshes(mode, points):
    def scene(gl):
        patch(gl, points)
        for name in (gl.GL_AUTO_NORMAL, gl.GL_LIGHTING, gl.GL_LIGHT0, gl.GL_COLOR_MATERIAL):
            gl.glEnable(name)
        gl.glRotatef(20, 1, 1, 0)
        gl.glEvalMesh2(gl.GL_FILL, 0, 5, 0, 4)
        gl.glEvalMesh2(gl.GL_FILL, -2, 7, 2, 2)  # one row has no area
        return tokens(gl, lambda: gl.glEvalMesh2(mode, 1, 5, 0, 3))

    compare(scene)


def test_curves_coordinates_and_points_in_a_list():
    def scene(gl):
        patch(gl)
        gl.glNewList(1, gl.GL_COMPILE)
        gl.glMap1f(gl.GL_MAP1_VERTEX_3, -1, 1, PATCH[:, 0])
        gl.glMap1d(gl.GL_MAP1_COLOR_4, -1, 1, COLORS[0])
        gl.glEnable(gl.GL_MAP1_VERTEX_3)
        gl.glEnable(gl.GL_MAP1_COLOR_4)
        gl.glMapGrid1d(6, -1, 1)
        gl.glBegin(gl.GL_POINTS)
        gl.glEvalCoord1f(0.3)
        gl.glEvalCoord1dv([-0.6])
        gl.glEvalPoint1(5)
        gl.glEvalCoord2d(0.5, 1.25)
        gl.glEvalCoord2fv([1.5, 1.75])
        gl.glEvalPoint2(2, 3)
        gl.glEnd()
        gl.glEvalMesh1(gl.GL_LINE, 1, 6)
        gl.glEvalMesh1(gl.GL_POINT, 0, 2)
        gl.glEvalMesh1(gl.GL_POINT, 2, 0)
        gl.glEndList()
        records = tokens(gl, lambda: gl.glCallList(1), gl.GL_3D_COLOR)
        assert len(records) == 14
        return records

    compare(scene, blank=True)


def test_c_signatures_queries_and_errors():
    def scene(gl):
        c = RAW if gl is GL else gl
        numbers = np.arange(60, dtype="f") / 4

        def stored(target):
            answers = [np.zeros(24, kind) for kind in "fdi"]
            gl.glGetMapfv(target, gl.GL_COEFF, answers[0])
            gl.glGetMapdv(target, gl.GL_DOMAIN, answers[1])
            return gl.glGetMapiv(target, gl.GL_ORDER, answers[2]), answers

        seen = [stored(first + offset) for first in (gl.GL_MAP1_COLOR_4, gl.GL_MAP2_COLOR_4) for offset in range(9)]
        c.glMap1f(gl.GL_MAP1_NORMAL, 2, 5, 7, 4, numbers)
        c.glMap2f(gl.GL_MAP2_VERTEX_3, 2, 5, 4, 2, 1, 0, 9, 3, numbers)
        seen += [stored(gl.GL_MAP1_NORMAL), stored(gl.GL_MAP2_VERTEX_3), outcome(stored, 0)]
        for arguments in ((1, 1, 3, 2), (0, 1, 2, 2), (0, 1, 3, 0), (0, 1, 3, 31)):
            seen.append(outcome(c.glMap1f, gl.GL_MAP1_NORMAL, *arguments, numbers))
        seen += [outcome(c.glMap1f, 0, 0, 1, 3, 2, numbers), outcome(gl.glMapGrid1f, 0, 0, 1)]
        seen += [outcome(gl.glEvalMesh1, gl.GL_FILL, 0, 1), outcome(gl.glEvalMesh2, 0, 0, 1, 0, 1)]
        gl.glMapGrid2d(3, 1, 2, 4, 5, 6)
        gl.glPushAttrib(gl.GL_EVAL_BIT)
        gl.glMapGrid2f(1, 0, 1, 1, 0, 1)
        gl.glPopAttrib()
        gl.glActiveTexture(gl.GL_TEXTURE1)
        seen.append(outcome(gl.glMap1f, gl.GL_MAP1_VERTEX_3, 0, 1, PATCH[0]))
        return seen, gl.glGetFloatv(gl.GL_MAP2_GRID_DOMAIN), gl.glGetIntegerv(gl.GL_MAP2_GRID_SEGMENTS)

    compare(scene, blank=True)


def test_current_values_are_untouched():
    """Mesa overwrites them, against the specification, so it cannot judge this."""

    def scene(gl):
        patch(gl)
        gl.glEnable(gl.GL_AUTO_NORMAL)
        gl.glColor3f(0.25, 0.5, 0.75)
        gl.glNormal3f(1, 2, 3)
        gl.glEvalMesh2(gl.GL_FILL, 0, 20, 0, 20)
        gl.glBegin(gl.GL_POINTS)
        gl.glEvalCoord2f(1, 1)
        gl.glEnd()
        ((_, (_, color, texture)),) = tokens(gl, lambda: block(gl, gl.GL_POINTS, [(0, 0)]))
        return [it.tolist() for it in (color, texture, gl.glGetFloatv(gl.GL_CURRENT_NORMAL))]

    assert draw(scene)[1] == [[0.25, 0.5, 0.75, 1], [0, 0, 0, 1], [1, 2, 3]]


def test_a_map_sent_again_reuses_its_mesh_and_a_changed_one_does_not(monkeypatch):
    evaluated, original = [], Evaluator.at
    monkeypatch.setattr(Evaluator, "at", lambda *arguments: evaluated.append(1) or original(*arguments))

    def scene(gl):
        counts = []
        for scale in (0.91, 0.91, 0.92):
            patch(gl, PATCH * scale)
            gl.glEvalMesh2(gl.GL_FILL, 0, 5, 0, 4)
            counts.append(len(evaluated))
        return counts

    assert draw(scene)[1] == [1, 1, 2]


def test_bad_input_is_refused():
    def scene(gl):
        with pytest.raises(ValueError, match="far too short"):
            gl.glMap1f(gl.GL_MAP1_VERTEX_3, 0, 1, 1 << 20, 4, [0.0] * 11)
        with pytest.raises(ValueError, match="3 dimensions"):
            gl.glMap2f(gl.GL_MAP2_VERTEX_3, 0, 1, 0, 1, PATCH[0])
        patch(gl)
        with pytest.raises(NotImplementedError, match="limit"):
            gl.glEvalMesh2(gl.GL_FILL, 0, 10**6, 0, 10**6)

    draw(scene)


@pytest.mark.parametrize("listed", [False, True])
def test_coordinates_follow_control_points_that_move_and_are_evaluated_together(listed, monkeypatch):
    passes, evaluate = [], Evaluator.at
    monkeypatch.setattr(Evaluator, "at", lambda *arguments: passes.append(1) or evaluate(*arguments))

    def strip(gl):
        gl.glBegin(gl.GL_TRIANGLE_STRIP)
        for step in range(12):
            gl.glEvalCoord2f(step // 2 / 3, 1 + step % 2)
        gl.glEvalCoord1f(0.5)  # no curve is enabled
        gl.glVertex2f(0.9, 0.9)
        gl.glEnd()

    def scene(gl):
        def animate():
            for step in range(5):
                patch(gl, PATCH * (1 - step / 10))
                gl.glCallList(1) if listed else strip(gl)

        gl.glNewList(1, gl.GL_COMPILE)
        strip(gl)
        gl.glEndList()
        gl.glColor4f(0.2, 0.4, 0.6, 0.8)
        reported = tokens(gl, animate)
        strip(gl)
        return reported

    compare(scene, apis=["core"])
    assert len(passes) == (5 if listed else 12 + 4)


def test_more_coordinates_than_are_kept(monkeypatch):
    monkeypatch.setattr("glcompat._geometry.evaluators._MOST_KEPT_VERTICES", 3)

    def scene(gl):
        def points():
            gl.glBegin(gl.GL_POINTS)
            for step in range(30):
                gl.glEvalCoord2f(step % 11 / 6, 1.5)
            gl.glEnd()

        patch(gl)
        return tokens(gl, points)

    compare(scene, blank=True)
