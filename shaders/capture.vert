// Records where the application's own vertex shader puts each vertex, for the stipple counter's running sum.

// For selection and feedback it records the values that GLC_REPORTED lists instead.
#ifdef GLC_REPORTED
out vec4 glc_captured[GLC_REPORTED_COUNT];
#else
out vec3 glc_captured;
#endif

void main() {
    glc_run(0);
    glc_send_flat();
    glc_send_smooth();
#ifdef GLC_REPORTED
    glc_captured = vec4[](GLC_REPORTED);
#else
    glc_captured = vec3(glc_Window, glc_Position.w);
#endif
    gl_Position = glc_Position;
    gl_PointSize = 1.0;
}
