// Points: square, round or sprites.

#ifdef GLC_EDGES
flat in int glc_front_facing;
#else
const int glc_front_facing = 1;
#endif

#ifdef GLC_PLAIN

// Every pixel of a square point is alike.
void main() {
    glc_shade(glc_front_facing != 0, true, 1.0);
}

#else

flat in vec4 glc_dot;
uniform float glc_SpriteFlip;  // -1 where t runs down from the top

void main() {
    vec2 offset = gl_FragCoord.xy - glc_dot.xy;
    glc_PointCoord = 0.5 + offset * vec2(1.0, glc_SpriteFlip) / glc_dot.z;
    float coverage = 1.0;
#ifdef GLC_ROUND
    coverage = clamp(0.5 * glc_dot.z + 0.5 - length(offset), 0.0, min(glc_dot.z, 1.0));
#ifdef GLC_MULTISAMPLED
    coverage = step(0.5, coverage);
#endif
#endif
    glc_shade(glc_front_facing != 0, coverage > 0.0, coverage * glc_dot.w);
}

#endif
