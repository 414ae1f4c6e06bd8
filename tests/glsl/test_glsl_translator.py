"""The translator on its own: valid output, errors on the right line, and limits."""

import random
import subprocess

import pytest
from glsl_samples import SAMPLERS, SAMPLES, mangled

from glcompat._glsl import standalone
from glcompat._glsl.dialect import is_native
from glcompat._glsl.linking import join
from glcompat._glsl.names import to_driver, to_program
from glcompat._glsl.preprocessor import preprocess
from glcompat._glsl.statements import translate
from glcompat._glsl.tokens import MAX_SOURCE_LENGTH, ShaderError


def translated(vertex_source, fragment_source, es):
    vertex = vertex_source and join([translate(vertex_source, "vertex", es)])
    fragment = fragment_source and join([translate(fragment_source, "fragment", es)])
    return (
        standalone.vertex_source(vertex, fragment) if vertex else standalone.stand_in("vertex", es),
        standalone.fragment_source(fragment, fed=bool(vertex)) if fragment else standalone.stand_in("fragment", es),
    )


@pytest.mark.parametrize("es", [False, True], ids=["core", "es"])
def test_glslang_accepts_every_translation(es, tmp_path):
    paths = []
    for name, sources in {**SAMPLES, "samplers": (None, SAMPLERS)}.items():
        for suffix, text in zip(("vert", "frag"), translated(*sources, es), strict=True):
            assert text.startswith("#version 300 es\n" if es else "#version 330 core\n")
            paths.append(tmp_path / f"{name}.{suffix}")
            paths[-1].write_text(text)
    result = subprocess.run(["glslangValidator", *paths], capture_output=True, text=True, timeout=60)
    assert result.returncode == 0, result.stdout


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("#define A B\n#define B A\nA B", "A B"),
        ("#define F(x, y) y x\nF((1, 2), F(3, 4))", "4 3 ( 1 , 2 )"),
        ("#define F (x)\nF", "( x )"),
        ("#define F(x) x\nF + F\n(1)", "F + 1"),
        ("#define J(a, b) a ## b\nJ(vec, 3)", "vec3"),
        ("#define L 1 \\\n + 2\nL __LINE__", "1 + 2 3"),
        ("#if 0\n#if 1\na\n#else\nb\n#endif\n#elif -7 / 2 == -3\nc\n#else\nd\n#endif", "c"),
        ("#if defined X && 1 / X\na\n#endif\nb", "b"),
        ("\ufeff#version 100\r\n#ifdef GL_ES\r\na\r\n#endif", "a"),
        ("#version 120\n#line 10\n__LINE__", "11"),
        ("#version 330\n#line 10\n__LINE__", "10"),
    ],
)
def test_preprocessor(source, expected):
    assert " ".join(token.text for token in preprocess(source).tokens) == expected


DOUBLING = "".join(f"#define M{i + 1} M{i} M{i}\n" for i in range(40))


@pytest.mark.parametrize(
    ("source", "line", "words"),
    [
        ("/* one\ntwo */\nvoid main() {\n  float x = ;\n}", 4, "unexpected ';'"),
        ("#define BAD )\n\nvoid main() {\nBAD }", 4, "unexpected ')'"),
        ("\n#if 1\n", 2, "#endif"),
        ("#version 121", 1, "121"),
        ("\n\n#error no good", 3, "no good"),
        ("varying float v;\nvoid main() {\nv = 1.0; }", 3, "read-only variable 'v'"),
        ("attribute vec4 a;", 1, "vertex shader"),
        ("float a;\nfloat a;", 2, "redeclared"),
        ("void f();" * 9999, 1, "declared more than"),
        ("float a[2000000000];", 1, "65536"),
        (" " * (MAX_SOURCE_LENGTH + 1), 1, str(MAX_SOURCE_LENGTH)),
        (DOUBLING + "M40", 41, "expand to more than"),
        ("float a = " + "(" * 9999, 1, "nested"),
        ("void main() " + "{" * 9999, 1, "nested"),
        ("float a = 1" + "+1" * 9999, 1, "operators"),
        ("uniform sampler2D s[16]; int i; vec4 a = " + "texture2D(s[i], " * 9 + "0" + ").xy" * 9, 1, "look-ups"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_refusals_name_the_line(source, line, words):
    with pytest.raises(ShaderError) as caught:
        translate(source, "fragment", es=True)
    assert caught.value.line == line
    assert words in caught.value.message


@pytest.mark.parametrize(
    "path", ["plain", "texture", "lights[2].filter", "a__b_", "glc_Color", "gl_Fog.color", "glcu_x"]
)
def test_names_survive_the_round_trip(path):
    assert to_program(to_driver(path)) == path
    assert "__" not in to_driver(path)


@pytest.mark.parametrize(
    ("source", "on_core", "on_es"),
    [
        ("// gl_Vertex\n#version 330 core\nin vec4 p;", True, False),
        ("#version 300 es\n", False, True),
        ("#version 330\nvoid main() { gl_FragColor = vec4(1); }", False, False),
        ("#version 330\nvec4 c = texture2D(s, p);", False, False),
        ("#version 330 compatibility\n", False, False),
        ("#version 130\n", False, False),
        ("void main() {}", False, False),
    ],
)
def test_only_modern_source_goes_to_the_driver_as_written(source, on_core, on_es):
    assert (is_native(source, es=False), is_native(source, es=True)) == (on_core, on_es)


def test_mangled_source_translates_or_is_refused():
    rng, refused = random.Random(1), 0
    for _ in range(600):
        vertex, fragment = rng.choice([*SAMPLES.values(), (None, SAMPLERS)])
        pair = (
            (mangled(vertex, rng), None) if vertex and rng.random() < 0.4 else (None, mangled(fragment or vertex, rng))
        )
        try:
            translated(*pair, es=rng.random() < 0.5)
        except ShaderError:
            refused += 1
    assert 100 < refused < 550
