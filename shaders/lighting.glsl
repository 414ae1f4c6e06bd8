// Per-vertex lighting: GL 2.1, 2.14.1. Part of the fixed-function vertex stage.
//
// GLC_EACH_LIGHT expands to one glc_add_light call per enabled light, with its kind as constants.
// GLC_TRACKED is a bit per material colour that follows the vertex colour, front in bits 0-3 and back in 4-7.

uniform vec4 glc_Ambient;

// Per enabled light: ambient, diffuse, specular, position, (spot direction, cosine of the cutoff),
// (attenuation, spot exponent). A directional light's position is a unit vector.
uniform vec4 glc_Lights[6 * GLC_LIGHT_COUNT + 1];

#if GLC_TRACKED == 0
#define GLC_MATERIAL(face, part) glc_pose(13 + 5 * face + part)
#else
#define GLC_MATERIAL(face, part) (((GLC_TRACKED >> (4 * face + part)) & 1) != 0 ? glc_Color : glc_pose(13 + 5 * face + part))
#endif

// The light that reaches one face, before its material has a say.
struct glc_Glow {
    vec3 ambient, diffuse, specular;
    float shininess;
};

glc_Glow glc_front, glc_back;

// pow(0, 0) is undefined in GLSL and 1 in GL.
float glc_power(float base, float exponent) {
    return exponent == 0.0 ? 1.0 : base > 0.0 ? pow(base, exponent) : 0.0;
}

void glc_shine(inout glc_Glow glow, int row, float strength, float incidence, float highlight) {
    glow.ambient += strength * glc_Lights[row].rgb;
    glow.diffuse += strength * max(incidence, 0.0) * glc_Lights[row + 1].rgb;
    glow.specular += (incidence > 0.0 ? strength * glc_power(highlight, glow.shininess) : 0.0) * glc_Lights[row + 2].rgb;
}

vec3 glc_unit(vec3 v) {
    return v * inversesqrt(max(dot(v, v), 1e-37));
}

void glc_add_light(int row, bool positional, bool spot) {
    vec3 toward = glc_Lights[row + 3].xyz;
    float strength = 1.0;
    if (positional) {
        toward -= glc_eye_position.xyz;  // as in Mesa, not over w: that shows under a modelview matrix with perspective
        float range = length(toward);
        toward = glc_unit(toward);
        strength /= dot(glc_Lights[row + 5].xyz, vec3(1.0, range, range * range));
    }
    if (spot) {
        float aim = -dot(toward, glc_Lights[row + 4].xyz);
        strength *= aim >= glc_Lights[row + 4].w ? glc_power(aim, glc_Lights[row + 5].w) : 0.0;
    }
#ifdef GLC_LOCAL_VIEWER
    vec3 viewer = -glc_unit(glc_eye_position.xyz);
#else
    vec3 viewer = vec3(0.0, 0.0, 1.0);
#endif
    float incidence = dot(glc_eye_normal, toward);
    float highlight = dot(glc_eye_normal, glc_unit(toward + viewer));
    glc_shine(glc_front, row, strength, incidence, highlight);
#ifdef GLC_TWO_SIDE
    glc_shine(glc_back, row, strength, -incidence, -highlight);
#endif
}

void glc_reflect(glc_Glow glow, vec4 ambient, vec4 diffuse, vec4 specular, vec4 emission, out vec4 primary, out vec4 secondary) {
    primary = vec4(emission.rgb + glow.ambient * ambient.rgb + glow.diffuse * diffuse.rgb, diffuse.a);
    secondary = vec4(glow.specular * specular.rgb, 0.0);
#ifndef GLC_SEPARATE_SPECULAR
    primary += secondary;
    secondary = vec4(0.0);
#endif
    primary = GLC_CLAMPED(primary);
    secondary = GLC_CLAMPED(secondary);
}

void glc_light_vertex() {
    glc_front = glc_Glow(glc_Ambient.rgb, vec3(0.0), vec3(0.0), glc_pose(17).x);
    glc_back = glc_Glow(glc_Ambient.rgb, vec3(0.0), vec3(0.0), glc_pose(22).x);
    GLC_EACH_LIGHT
    glc_reflect(glc_front, GLC_MATERIAL(0, 0), GLC_MATERIAL(0, 1), GLC_MATERIAL(0, 2), GLC_MATERIAL(0, 3),
                glc_FrontColor, glc_FrontSecondaryColor);
#ifdef GLC_TWO_SIDE
    glc_reflect(glc_back, GLC_MATERIAL(1, 0), GLC_MATERIAL(1, 1), GLC_MATERIAL(1, 2), GLC_MATERIAL(1, 3),
                glc_BackColor, glc_BackSecondaryColor);
#endif
}
