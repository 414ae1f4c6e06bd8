// Filled polygons, with polygon stipple: GL 2.1, 3.5.2.

#ifdef GLC_POLYGON_STIPPLE
uniform sampler2D glc_StippleMask;  // 32 x 32, row 0 at the bottom
uniform float glc_Scale;
#endif

void main() {
    bool kept = true;
#ifdef GLC_POLYGON_STIPPLE
    // The sixteenth keeps float rounding away from the boundaries between bits.
    kept = texelFetch(glc_StippleMask, ivec2((floor(gl_FragCoord.xy) + 0.0625) / glc_Scale) & 31, 0).r > 0.5;
#endif
#ifdef GLC_FILLED_FACE
    kept = kept && gl_FrontFacing == GLC_FILLED_FACE;
#endif
    glc_shade(gl_FrontFacing, kept, 1.0);
}
