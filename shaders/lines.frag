// Decides which pixels of a segment's quad belong to the line. lines.vert explains the terms and the inputs.

#ifdef GLC_EDGES
flat in int glc_front_facing;
#else
const int glc_front_facing = 1;
#endif

#if defined(GLC_MULTISAMPLED)

// The quad is the line's own rectangle, or one dash of it, and the driver finds the samples inside.
void main() {
    glc_shade(glc_front_facing != 0, true, 1.0);
}

#elif defined(GLC_SMOOTH)

flat in vec4 glc_axis;
flat in vec4 glc_extent;
flat in int glc_pattern;

// The pixel's four sides, cut to the line's width. Coordinates are (u along the line, v across it) from its centre.
vec4 glc_low_u, glc_high_u, glc_rise;

void glc_cut_sides(vec2 along, float below, float above) {
    const vec4 x = vec4(-0.5, 0.5, 0.5, -0.5), y = vec4(-0.5, -0.5, 0.5, 0.5);
    vec4 u = x * along.x + y * along.y, v = y * along.x - x * along.y;
    vec4 from = clamp(v, below, above), to = from.yzwx;
    vec4 du = u.yzwx - u, dv = v.yzwx - v;
    dv = mix(dv, vec4(1.0), lessThan(abs(dv), vec4(1e-12)));
    vec4 u_from = u + du * clamp((from - v) / dv, 0.0, 1.0), u_to = u + du * clamp((to - v) / dv, 0.0, 1.0);
    glc_low_u = min(u_from, u_to);
    glc_high_u = max(u_from, u_to);
    glc_rise = to - from;
}

// The exact area of the pixel, within the line's width, past `u`. By Green's theorem it is the sum over the sides of
// their rise times the mean of max(0, distance past u).
float glc_area_past(float u) {
    vec4 low = glc_low_u - u, high = max(glc_high_u - u, 0.0);
    vec4 share = mix(high / max(high - low, 1e-12), vec4(1.0), greaterThanEqual(low, vec4(0.0)));
    return 0.5 * dot(glc_rise, share * (high + max(low, 0.0)));
}

void main() {
    vec2 offset = gl_FragCoord.xy - glc_axis.xy;
    float u = dot(offset, glc_axis.zw), v = offset.y * glc_axis.z - offset.x * glc_axis.w;
    glc_cut_sides(glc_axis.zw, -glc_extent.y - v, glc_extent.y - v);
    vec2 ends = clamp(vec2(0.0, glc_extent.x) - u, -1.0, 1.0);

#ifdef GLC_STIPPLED
    // A bit lasts a pixel at least, so a pixel meets three at most.
    float counter = glc_extent.z + u, bit = floor(counter / glc_extent.w);
    vec4 bounds = clamp((bit + vec4(-1.0, 0.0, 1.0, 2.0)) * glc_extent.w - counter, ends.x, ends.y);
    vec4 past = vec4(glc_area_past(bounds.x), glc_area_past(bounds.y), glc_area_past(bounds.z), glc_area_past(bounds.w));
    ivec3 lit = (ivec3(glc_pattern) >> ((int(bit) + ivec3(-1, 0, 1)) & 15)) & 1;
    float coverage = dot(vec3(lit), past.xyz - past.yzw);
#else
    float coverage = glc_area_past(ends.x) - glc_area_past(ends.y);
#endif
    glc_shade(glc_front_facing != 0, coverage > 1e-4, min(coverage, 1.0));
}

#else

flat in uvec4 glc_rows;
flat in vec4 glc_dash;

void main() {
    uvec2 pixel = uvec2(ivec2(gl_FragCoord.xy));
    float column = glc_dash.w < 0.0 ? gl_FragCoord.y : gl_FragCoord.x;
    bool kept = glc_rows.x + glc_rows.y * pixel.x + glc_rows.z * pixel.y < glc_rows.w && column < glc_dash.x;
#ifdef GLC_STIPPLED
    int bit = int(column * glc_dash.y + glc_dash.z) & 15;
    kept = kept && ((int(abs(glc_dash.w)) >> bit) & 1) != 0;
#endif
    glc_shade(glc_front_facing != 0, kept, 1.0);
}

#endif
