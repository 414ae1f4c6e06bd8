// The fixed-function fragment stage: texturing, colour sum and fog (GL 2.1, 3.8 to 3.10).

#ifdef GLC_FOG
uniform vec4 glc_FogColor;
uniform vec3 glc_FogRange;  // density, end, 1 / (end - start)

float glc_fog_clarity(float range) {
    float depth = glc_FogRange.x * range;
#if GLC_FOG == 0
    return (glc_FogRange.y - range) * glc_FogRange.z;
#elif GLC_FOG == 1
    return exp(-depth);
#else
    return exp(-depth * depth);
#endif
}
#endif

vec4 glc_textured(vec4 color);

void glc_fragment() {
    // A line's colour is extrapolated for a pixel centre just past its end.
    vec4 color = GLC_CLAMPED(glc_FrontColor);
#ifdef GLC_TEXTURED
    color = glc_textured(color);
#endif
#ifdef GLC_COLOR_SUM
    color.rgb = GLC_CLAMPED(color.rgb + glc_FrontSecondaryColor.rgb);
#endif
#ifdef GLC_FOG
    color.rgb = mix(glc_FogColor.rgb, color.rgb, clamp(glc_fog_clarity(glc_FogFragCoord), 0.0, 1.0));
#endif
    glc_FragColor = color;
}
