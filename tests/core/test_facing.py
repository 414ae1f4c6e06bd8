"""Blocks whose front and back are drawn differently share draw calls if they face one way, and no pixel shows it."""

import numpy as np
import pytest

from glcompat import GL
from glcompat._context import context
from glcompat._geometry import bounds
from support.scenes import APIS, block, draw

MODES = [(GL.GL_FILL, GL.GL_LINE), (GL.GL_LINE, GL.GL_FILL), (GL.GL_POINT, GL.GL_LINE)]


def ribbon(front, back):
    """Overlapping faces under perspective, which turn over now and then. Some are slivers, and some pass the eye."""

    def scene(gl):
        random = np.random.default_rng(3)
        gl.glMatrixMode(gl.GL_PROJECTION)
        gl.glFrustum(-0.1, 0.1, -0.1, 0.1, 0.1, 10)
        gl.glMatrixMode(gl.GL_MODELVIEW)
        gl.glPolygonMode(gl.GL_FRONT, front)
        gl.glPolygonMode(gl.GL_BACK, back)
        gl.glPointSize(3)
        for number in range(200):
            corners = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]) * random.uniform(0.4, 1)
            corners[:, 1] *= 1e-4 if number % 37 == 0 else 1
            corners[2, 2] = 3 * (number % 41 == 0)
            gl.glLoadIdentity()
            gl.glTranslatef(*random.uniform(-1.2, 1, 2), -2)
            gl.glScalef(-1 if number // 20 % 2 else 1, 1, 1)
            gl.glColor3f(*random.uniform(0.2, 1, 3))
            block(gl, (gl.GL_QUADS, gl.GL_POLYGON, gl.GL_TRIANGLE_STRIP)[(number % 53 == 0) + (number % 2)], corners)

    return scene


@pytest.mark.parametrize("api", APIS)
@pytest.mark.parametrize("modes", MODES)
def test_blocks_that_face_one_way_share_a_turn(monkeypatch, modes, api):
    unbatched, _ = draw(ribbon(*modes), api, batch=False)
    counts, replay = [], context.replay
    monkeypatch.setattr(context, "replay", lambda *arguments: counts.append(replay(*arguments)))
    np.testing.assert_array_equal(draw(ribbon(*modes), api, batch=True)[0], unbatched)
    assert 0 < sum(counts) < 100


def test_sharing_a_turn_regardless_would_show(monkeypatch):
    unbatched, _ = draw(ribbon(*MODES[0]), batch=False)
    monkeypatch.setattr(bounds, "windings", lambda positions, triangles, *_: np.ones(len(triangles), int))
    assert (draw(ribbon(*MODES[0]), batch=True)[0] != unbatched).any()
