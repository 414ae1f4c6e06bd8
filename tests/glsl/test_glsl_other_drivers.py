"""Translated shaders on drivers that forgive less than llvmpipe does."""

import numpy as np
import pytest
from glsl_samples import SAMPLERS, SAMPLES
from glsl_scenes import MODERN_FRAGMENT, MODERN_VERTEX, build, feed, quad

from glcompat import GL, oracle
from support import drivers
from support.pictures import differing
from support.scenes import SIZE, draw_native

STRIP = [(6, 6), (90, 30), (12, 48), (60, 90)]
NAMES = ["implicit conversions", "words reserved since", "initialisers", "control flow", "built-in varyings", "1.30"]


def sample(gl, name):
    build(gl, *SAMPLES[name])
    quad(gl)


def pictures():
    result = []
    with drivers.context(*SIZE) as target:
        build(GL, None, SAMPLERS)
        for name in NAMES:
            sample(GL, name)
            result.append(target.read())
            GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        build(GL, MODERN_VERTEX, MODERN_FRAGMENT)
        feed(GL, np.float32(STRIP) / 48 - 1, np.ones((4, 3), np.float32))
        GL.glLineWidth(3)
        GL.glLineStipple(2, 0x0F33)
        GL.glEnable(GL.GL_LINE_STIPPLE)
        GL.glDrawArrays(GL.GL_LINE_STRIP, 0, 4)
        return result, target.read()


@pytest.mark.parametrize("driver", ["angle", "softpipe"])
def test_samples_and_a_dashed_strip(driver):
    samples, strip = drivers.call(driver, pictures)
    for name, picture in zip(NAMES, samples, strict=True):
        expected = draw_native(lambda gl, name=name: sample(gl, name))[0]
        assert not differing(picture, expected).any(), name
    assert np.array_equal(
        strip[:, :, 0] > 0, oracle.lines(STRIP, SIZE, mode="strip", width=3, factor=2, pattern=0x0F33)
    )
