"""In whichever module a program finds a function, each form that runs natively runs here to the same effect."""

import re

import pytest
from fuzz_modules import core_name
from fuzz_processes import evaluate
from fuzz_queries import assert_no_differences

from glcompat._api.program_draws import WITHOUT_MESHES
from glcompat._api.table import REFUSED
from glcompat._bindings.pyopengl.emulated import EMULATED
from support.scenes import APIS

# No call of these succeeds natively: the context has no accumulation buffer, no format fits, or PyOpenGL is at fault.
NEVER_RUN = re.compile(r"gl(Accum|CompressedTex\w+1D|GetPolygonStippleub|GetTexImaged|ReadPixelsd|\w+Pointerb)")
# ES 3.0 has none of these; tests/glsl/test_glsl_introspection.py has their forms.
NOT_ON_ES = re.compile(r"glGet(ProgramResource\w+|ProgramInterfaceiv|FragDataIndex)")


def that_ran(results):
    return {
        (*place, label): seen for place, forms in results.items() for label, seen in forms.items() if type(seen) is list
    }


@pytest.fixture(scope="module")
def native():
    return that_ran(evaluate("native", "fuzz_modules", "walk()"))


def test_every_emulated_function_has_a_form(native):
    tried = {core_name(name) for _, name, _ in native} | {*REFUSED, *WITHOUT_MESHES.split()}
    tried |= set(filter(NOT_ON_ES.fullmatch, EMULATED))
    assert [name for name in EMULATED if core_name(name) not in tried and not NEVER_RUN.fullmatch(name)] == []
    assert len(native) > 9000 and any(native["GL", "glDrawElementsui", "form 0"][1])


@pytest.mark.parametrize("api", APIS)
def test_every_form_in_every_module(native, api):
    results, ours = evaluate(api, "fuzz_modules", "walk()"), {}
    for key, (returned, *_) in native.items():
        seen = results.get(key[:2], {}).get(key[2], "missing")
        # Where PyOpenGL returns nothing, a program cannot mind what it gets.
        ours[key] = [None, *seen[1:]] if returned is None and type(seen) is list else seen
    assert_no_differences(ours, native)
