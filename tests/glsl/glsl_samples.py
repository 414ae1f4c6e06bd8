"""Shaders that exercise the translator: name -> (vertex source or None, fragment source or None).

Each draws something that depends on the feature it is named for, from glVertex, glColor, glNormal and glTexCoord.
"""

import re

PLAIN_VERTEX = "varying vec2 at; void main() { at = gl_Vertex.xy; gl_Position = ftransform(); }"


def shading(body, top="", version=120):
    """A fragment shader's body, which reads `at` (about -1 to 1) and sets `c`."""
    main = f"void main() {{ vec3 c = vec3(0.0); {body}\n gl_FragColor = vec4(c, 1); }}"
    return f"#version {version}\n{PLAIN_VERTEX}", f"#version {version}\nvarying vec2 at;\n{top}\n{main}"


SAMPLES = {
    "implicit conversions": shading(
        """
        int n = 3; float x = n; vec2 v = ivec2(1, 2); x += 1; x *= n / 2;
        float a[2] = float[](1, n); Pair p = Pair(1, ivec2(2, 3));
        c.r = at.x > 0 ? 1 : 0.25; c.g = half_of(n) / x + pick(1) + pick(1.0) + max(1, 2) / 16;
        c.b = clamp(pow(at.y + 1, 2), 0, 1) * mix(0, a[0], 0.5) + p.b.y / 16 + step(0, at.x) * v.x / 8;
        if (v == ivec2(1, 2) && x != 0 && all(lessThan(v, ivec2(5)))) c *= mat3(1) * 7 / 8;
        """,
        """
        struct Pair { float a; vec2 b; };
        float half_of(float x) { return x / 2; }
        float pick(int x) { return 0.0; }
        float pick(float x) { return 0.125f; }
        """,
    ),
    "words reserved since": shading(
        "float sample = 0.5, flat = 0.25, layout = 1., a__b = 0.5; Box uint = Box(0.75); layout *= round(at.x);"
        "c = vec3(sample * layout, flat + inverse(2.0) * a__b, uint.smooth * abs(at.y) + texture + glc_Color);",
        """
        struct Box { float smooth; };
        float texture = 0.125, glc_Color = 0.0;
        float round(float x) { return floor(x + 1.5); }
        float inverse(float x) { return 1.0 / x; }
        """,
        version=110,
    ),
    "initialisers": shading(
        "c = tint * gain + shifted + vec3(turn[1], weights[2]) * float(on) + float(count) * both.b.y;",
        """
        const float base = sqrt(0.25);
        struct Pair { float a; vec2 b; };
        uniform vec3 tint = vec3(base, 0.25, 1) / 2;
        uniform float gain = 1, weights[3] = float[3](0.0, 0.5, 0.125);
        uniform mat2 turn = mat2(0, 0, 0.125, 0.25);
        uniform bool on = true; uniform int count = -2; uniform Pair both = Pair(1.0, vec2(0, 0.03125));
        vec3 shifted = vec3(at * gain, 0) / 4;
        """,
    ),
    "preprocessor": shading(
        """
        #if defined(SQUARE) && (__VERSION__ >= 120) && !defined GL_ES && 1 + 2 * 3 == 7
        c.r = SQUARE(TWICE(at.x / 2));
        #elif 1 / 0
        #error not this
        #else
        nor this
        #endif
        #undef SQUARE
        #ifndef SQUARE
        c.g = /* a comment
        over lines */ ALIAS(0.25); // and another
        #endif
        """,
        "#define SQUARE(x) ((x) * (x))\n#define TWICE(x) (2 * (x))\n#define ALIAS TWICE\n#pragma optimize(on)",
    ),
    "control flow": shading(
        """
        for (int i = 0, j = 4; i < j; i++, j--) { if (i == 1) continue; c.r += 0.25; }
        int k = 0; do c.g += 0.125; while (++k < 3);
        while (true) { if (k-- < 0) break; else if (k == 1) c.b += 0.25; else c.b += 0.0625; }
        if (length(at) < 0.25) discard;
        split(at.x, c.r); { float c = 1.0; k = int(c); }
        if (at.y > 0.5) { gl_FragColor = vec4(1); return; }
        """,
        "void split(const in float x, inout float y); void split(const in float x, inout float y) { y += x / 4; }",
    ),
    "varying arrays and matrices": (
        """#version 120
        const int N = 1 + 1; varying vec3 shades[N]; varying mat2 m; varying float unread; centroid varying float k;
        void main() {
            for (int i = 0; i < N; i++) shades[i] = gl_Color.rgb * (i + 1) / 4;
            m = mat2(gl_Vertex.xy, gl_Normal.xy); k = 0.5; gl_Position = ftransform();
        }""",
        """#version 120
        varying vec3 shades[2]; varying mat2 m; varying vec4 never_written; centroid varying float k;
        void main() { gl_FragData[0] = vec4(shades[0] + shades[1] + vec3(m * vec2(k), 0) / 2, 1); }""",
    ),
    "built-in varyings": (
        """void main() {
            gl_FrontColor = gl_Color * 1.5; gl_FrontSecondaryColor = vec4(0.25, 0.0, 0.0, 0.0);
            gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0; gl_TexCoord[2] = vec4(gl_Normal, 1.0);
            gl_FogFragCoord = gl_Vertex.x; gl_Position = gl_ProjectionMatrix * gl_ModelViewMatrix * gl_Vertex;
        }""",
        """void main() {
            gl_FragColor = gl_Color * 0.5 + gl_SecondaryColor + gl_TexCoord[0] * 0.25 + gl_TexCoord[2] * 0.125;
            gl_FragColor.b += gl_FogFragCoord * 0.25 + (gl_FrontFacing ? 0.125 : 0.0); gl_FragColor.a = 1.0;
        }""",
    ),
    "lighting uniforms": (
        """varying vec4 shade;
        vec4 lit(gl_LightSourceParameters light, vec3 n) {
            return light.diffuse * max(dot(n, normalize(light.position.xyz)), 0.0) * light.constantAttenuation;
        }
        void main() {
            vec3 n = normalize(gl_NormalMatrix * gl_Normal);
            shade = gl_FrontLightModelProduct.sceneColor + gl_LightModel.ambient * gl_BackMaterial.diffuse * 0.25;
            for (int i = 0; i < 2; i++)
                shade += lit(gl_LightSource[i], n) * gl_FrontMaterial.diffuse * 0.5 + gl_FrontLightProduct[i].ambient;
            shade.b += 0.25 * pow(max(dot(n, gl_LightSource[0].halfVector.xyz), 0.0), gl_FrontMaterial.shininess + 1.0);
            gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
        }""",
        """varying vec4 shade;
        void main() { gl_FragColor = mix(shade, gl_Fog.color, gl_Fog.scale * gl_DepthRange.diff * 0.25); }""",
    ),
    "matrix uniforms": (
        """void main() {
            vec4 v = gl_ModelViewMatrixInverse * gl_Vertex + gl_ProjectionMatrixTranspose * gl_Vertex;
            v += gl_ModelViewProjectionMatrixInverseTranspose[0] + gl_TextureMatrixInverse[0][1] * gl_NormalScale;
            v += gl_EyePlaneS[0] + gl_ObjectPlaneT[1] + gl_ClipPlane[1] + gl_TextureEnvColor[0] + gl_Point.size;
            gl_FrontColor = vec4(abs(v.xyz) / 8.0, 1.0); gl_Position = ftransform();
        }""",
        None,
    ),
    "vertex only": (
        "void main() { gl_FrontColor = gl_Color.bgra; gl_TexCoord[0] = gl_Vertex; gl_Position = ftransform(); }",
        None,
    ),
    "fragment only": (None, "void main() { gl_FragColor = vec4(gl_Color.gb, gl_TexCoord[0].s, 1.0); }"),
    "texture functions": shading(
        """
        vec2 p = at * 0.5 + 0.5;
        c = texture2D(texture, p).rgb + texture2DProj(texture, vec3(p, 2)).rgb + texture2D(texture, p, 0).rgb;
        for (int i = 0; i < 2; i++) c += texture2D(layers[i], p.yx).rgb;
        c /= 5;
        """,
        "uniform sampler2D texture, layers[2];",
    ),
    "1.30": (
        """#version 130
        flat out int id; noperspective out vec2 at; out vec4 colour;
        void main() { id = 2; at = gl_Vertex.xy; colour = gl_Color; gl_Position = ftransform() * (2 + at.x); }""",
        """#version 130
        precision mediump float; flat in int id; noperspective in vec2 at; in vec4 colour; out vec4 result;
        void main() {
            uint bits = 5u << 1;
            switch (id) { case 1: result = vec4(0); break; case 2: result = colour * bits / 20; break; default: break; }
            result.rg += abs(at) / max(id, 1); result.a = 1;
        }""",
    ),
    "330 compatibility with blocks": (
        """#version 330 compatibility
        out Surface { vec3 shade; flat float level; } surface;
        void main() { surface.shade = gl_Color.rgb; surface.level = 0.5; gl_Position = ftransform(); }""",
        """#version 330 compatibility
        in Surface { vec3 shade; flat float level; } given; layout(location = 0) out vec4 result;
        void main() { result = vec4(given.shade * given.level, 1); }""",
    ),
}

# Every sampler that ES lacks or that changed name. These are only compiled.
SAMPLERS = """#version 130
#extension GL_ARB_texture_rectangle : enable
uniform sampler1D a; uniform sampler3D b; uniform samplerCube c; uniform sampler2DShadow d; uniform sampler1DShadow e;
uniform sampler2DRect f; uniform sampler1DArray g; uniform isampler2D h;
vec4 ramp(sampler1D s, float x) { return texture1D(s, x); }
void main() {
    vec4 p = gl_FragCoord;
    gl_FragColor = ramp(a, 1) + texture1DProj(a, p.xy) + texture1DProj(a, p) + texture1DLod(a, p.x, 0)
        + texture3D(b, p.xyz) + textureCube(c, p.xyz) + shadow2D(d, p.xyz) + shadow2DProj(d, p) + shadow1D(e, p.xyz)
        + shadow1DProj(e, p) + texture2DRect(f, p.xy) + texture2DRectProj(f, p.xyz) + texture(g, p.xy)
        + texelFetch(a, 1, 0) + texelFetch(f, ivec2(1)) + texelFetch(g, ivec2(1), 0) + texture(h, p.xy)
        + textureSize(a, 0) + textureSize(f).x + textureGrad(a, p.x, 1, 1) + textureOffset(a, p.x, 1) + noise4(p);
}
"""

_JUNK = [
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    ";",
    ",",
    "#",
    "\n#if ",
    "\n#define c ",
    "\n#endif\n",
    "/*",
    "\\\n",
    "\0",
    "é",
    "0x",
]
_JUNK += [
    "1e",
    "99999999999",
    "[0]",
    "[]",
    "struct ",
    "gl_",
    "main",
    "uniform ",
    "void ",
    ".",
    "=",
    "?",
    "layout(",
    "##",
]


def mangled(source, rng):
    """The source with a few of its words dropped, repeated, swapped or replaced by junk."""
    words = re.findall(r"\w+|\s+|.", source)
    for _ in range(rng.choice([1, 1, 1, 2, 5])):
        at, other = rng.randrange(len(words)), rng.randrange(len(words))
        words[at] = rng.choice(["", words[at] * 2, words[other], "".join(words[other : other + 9]), rng.choice(_JUNK)])
    return "".join(words)
