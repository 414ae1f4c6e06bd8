"""Every name is accounted for, and the generated files say so truthfully."""

import inspect
import re
import runpy
from pathlib import Path

import pytest
from OpenGL import GL as NATIVE

import glcompat
from glcompat import GL
from glcompat._api.table import REFUSED
from glcompat._bindings.pyopengl import catalogue
from glcompat._bindings.pyopengl.emulated import EMULATED
from support.scenes import compare

ROOT = Path(__file__).parents[2]
GENERATOR = runpy.run_path(str(ROOT / "scripts/generate.py"))

# The functions up to 2.1 that both 3.3 core and ES 3.0 have, with the same meaning, and that glcompat need not see.
BOTH_HAVE = re.compile(
    r"gl(Uniform(Matrix)?\d.*|GetUniform.*|(Gen|Delete|Is|Bind|Unmap)Buffers?|Buffer(Sub)?Data|GetBuffer(Parameteriv|Pointerv)"
    r"|(Gen|Delete|Is)Quer(y|ies)|GenTextures|GetQueryiv|GetQueryObjectuiv|(Create|Is|Use|Validate)(Program|Shader)"
    r"|GetAttribLocation|BindAttribLocation|GetActiveAttrib|GetProgramInfoLog|DrawBuffers|(Get)?ShaderSource)"
)


def test_every_name_up_to_2_1_is_emulated_passed_through_or_refused():
    names = GENERATOR["legacy_names"]()
    assert len(names) > 540
    assert not [name for name in names if catalogue.status(name).kind == catalogue.UNKNOWN]
    assert sorted(name for name in names if name not in EMULATED and not BOTH_HAVE.fullmatch(name)) == []


def test_pyopengls_helpers_and_aliases_are_ours_too():
    helpers = re.compile(r"gl(\w+Pointer|DrawElements|\w+Pixels|\w*Tex(Sub)?Image(\dD)?)(u?[bsi]|[fd])")
    aliases = "Color Vertex Normal TexCoord RasterPos Light Material Rotate Translate Scale TexParameter GetInteger"
    names = [name for name in dir(NATIVE) if helpers.fullmatch(name)] + [f"gl{name}" for name in aliases.split()]
    assert len(names) > 100 and [name for name in names if name not in EMULATED] == []


def test_the_namespace_has_all_of_pyopengls_names():
    exported = {}
    exec("from OpenGL.GL import *", exported)
    # Submodules appear there only once something has imported them.
    assert [name for name, value in exported.items() if not (hasattr(GL, name) or inspect.ismodule(value))] == []


def test_a_refusal_names_the_call(gl_target):
    for name in REFUSED.keys() & vars(GL).keys():
        with pytest.raises(glcompat.Unsupported, match=f"^{name} "):
            getattr(GL, name)(0)
    with pytest.raises(glcompat.Unsupported, match="GL_HISTOGRAM"):
        GL.glEnable(GL.GL_HISTOGRAM)


def test_a_refused_function_is_false_as_one_that_the_driver_lacks_is():
    compare(lambda gl: [bool(gl.glHistogram), bool(gl.glConvolutionFilter2D), bool(gl.glAccum)], blank=True)


def test_the_generated_files_are_current():
    advice = "run scripts/generate.py"
    assert (ROOT / "docs/supported-calls.md").read_text() == GENERATOR["supported_calls"](), advice
    declared = set(re.findall(r"^def (gl\w+)", (ROOT / "glcompat/GL.pyi").read_text(), re.MULTILINE))
    assert declared == EMULATED.keys() & vars(GL).keys(), advice
