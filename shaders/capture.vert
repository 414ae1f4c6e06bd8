// Records where the application's own vertex shader puts each vertex, for the stipple counter's running sum.

// For selection and feedback it records what GLC_REPORTED assigns instead: not an array, which ANGLE refuses.
#ifdef GLC_REPORTED
out vec4 GLC_REPORTED_NAMES;
#else
out vec3 glc_captured;
#endif

void main() {
    glc_run(0);
    glc_send_flat();
    glc_send_smooth();
#ifdef GLC_REPORTED
    GLC_REPORTED
#else
    glc_captured = vec3(glc_Window, glc_Position.w);
#endif
    gl_Position = glc_Position;
    gl_PointSize = 1.0;
}
