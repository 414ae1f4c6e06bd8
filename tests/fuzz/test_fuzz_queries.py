"""Every enumerant of GL 2.1, put to every kind of query, is answered or refused as on a compatibility context."""

import numpy as np
import pytest
from fuzz_plausible import AFTER, BEFORE, CALLS, prepare
from fuzz_queries import ENUM_NAMES, TYPES, assert_no_differences, enums, is_limit, query
from OpenGL import GL

from glcompat._state.variables import CAPABILITIES
from support.scenes import APIS, draw, draw_native, outcome

# The driver's list differs between its own profiles.
FORMATS = enums("COMPRESSED_TEXTURE_FORMATS NUM_COMPRESSED_TEXTURE_FORMATS")


def comparable(pname, kind, answer):
    # Mesa spreads a matrix over the integers' whole range, where GL 2.1, 6.1.2 rounds it.
    if is_limit(pname) or (kind == "Integer" and ENUM_NAMES[pname].endswith("_MATRIX")):
        return answer if isinstance(answer, str) else answer * answer.dtype.type(0)
    if pname in FORMATS:
        return type(answer)
    # Mesa scales in float32.
    is_scaled = kind == "Integer" and not isinstance(answer, str) and np.abs(answer.astype(float)).max() > 2**24
    return (answer.dtype, answer / 2**31) if is_scaled else answer


def answers(gl):
    found = {
        (name, kind): comparable(pname, kind, query(gl, kind, pname))
        for pname, name in ENUM_NAMES.items()
        for kind in TYPES
    }
    # Desktop Mesa takes this value for a capability.
    names = {pname: name for pname, name in ENUM_NAMES.items() if pname != GL.GL_SAMPLE_COVERAGE_INVERT}
    return found | {(name, "glIsEnabled"): outcome(gl.glIsEnabled, pname) for pname, name in names.items()}


def leave_as_new(gl):
    pass


def change_everything(gl):
    prepare(gl)
    for name, arguments in CALLS.items():
        if name not in (*BEFORE, *AFTER, "glAccum", "glGetPolygonStipple", "glDeleteTextures"):
            outcome(getattr(gl, name), *arguments)
    gl.glActiveTexture(GL.GL_TEXTURE0)  # Mesa's GL_TRANSPOSE_TEXTURE_MATRIX is always the first unit's
    for capability in ENUM_NAMES:
        if capability in CAPABILITIES or (0, capability) in CAPABILITIES:
            (gl.glDisable if gl.glIsEnabled(capability) else gl.glEnable)(capability)


@pytest.mark.parametrize("change", [leave_as_new, change_everything])
def test_every_query(change):
    def scene(gl):
        change(gl)
        return answers(gl)

    native = draw_native(scene)[1]
    assert sum(not isinstance(answer, str) for answer in native.values()) > 1200
    for api in APIS:
        assert_no_differences(draw(scene, api)[1], native)
