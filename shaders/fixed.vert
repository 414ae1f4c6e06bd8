// The fixed-function vertex stage: GL 2.1, 2.11 to 2.14. fixed.py sets the macros from the state.

vec4 glc_eye_position;
vec3 glc_eye_normal;

#ifdef GLC_POINT_ATTENUATION
uniform vec3 glc_PointAttenuation;
#endif

void glc_light_vertex();
void glc_texture_coordinates();

void glc_vertex() {
    glc_Position = glc_fixed_position();
    glc_Window = glc_fixed_window();

#ifdef GLC_EYE_POSITION
    glc_eye_position = glc_transformed(glc_pose(6), glc_pose(7), glc_pose(8), glc_pose(9));
    glc_ClipVertex = glc_eye_position;
#endif

#ifdef GLC_EYE_NORMAL
    vec3 third = glc_pose(12).xyz;
    glc_eye_normal = mat3(glc_pose(10).xyz, glc_pose(11).xyz, third) * glc_Normal;
#if defined(GLC_NORMALIZE)
    glc_eye_normal *= inversesqrt(max(dot(glc_eye_normal, glc_eye_normal), 1e-37));
#elif defined(GLC_RESCALE_NORMAL)
    glc_eye_normal /= length(third);
#endif
#endif

#ifdef GLC_LIGHTING
    glc_light_vertex();
#else
    glc_FrontColor = GLC_CLAMPED(glc_Color);
    glc_FrontSecondaryColor = GLC_CLAMPED(glc_SecondaryColor);
#endif

#if defined(GLC_FOG_FROM_COORDINATE)
    glc_FogFragCoord = abs(glc_FogCoord);
#elif defined(GLC_EYE_POSITION)
    glc_FogFragCoord = abs(glc_eye_position.z);
#endif

#ifdef GLC_POINT_ATTENUATION
    float range = abs(glc_eye_position.z);
    glc_PointSize *= inversesqrt(max(dot(glc_PointAttenuation, vec3(1.0, range, range * range)), 1e-37));
#endif

#ifdef GLC_TEXTURE_COORDINATES
    glc_texture_coordinates();
#endif
}
