// Points, and polygon corners under glPolygonMode: GL 2.1, 3.3.

uniform vec3 glc_PointLimits;  // least size, greatest size, fade threshold
uniform float glc_LargestPoint;
uniform float glc_Scale;
uniform vec4 glc_Surround;     // the driver's viewport: see points.py
#ifdef GLC_PLAIN
vec4 glc_dot;
#else
flat out vec4 glc_dot;         // centre in the window, size, alpha factor
#endif

void main() {
    bool drawn = true;
#ifdef GLC_EDGES
    ivec4 row = glc_row(gl_VertexID);
    glc_run(row.y);
    vec4 next = glc_Position;
    glc_run(row.z);
    vec4 third = glc_Position;
    glc_run(row.w);
    glc_send_flat();
    glc_run(row.x);
    drawn = glc_face_is_drawn(glc_Position, next, third);
#else
    glc_run(glc_own_vertex(1));
    glc_send_flat();
#endif
    glc_send_smooth();

#ifdef GLC_FIXED_POINT_SIZE
    glc_PointSize = glc_PointDiameter;
#endif
    float size = clamp(glc_PointSize, glc_PointLimits.x, glc_PointLimits.y), fade = 1.0;
#ifdef GLC_MULTISAMPLED
#ifndef GLC_POINT_ATTENUATION
    size = max(size, 1.0);  // the least that is offered; only distance makes a point smaller
#endif
    fade = size < glc_PointLimits.z ? size * size / (glc_PointLimits.z * glc_PointLimits.z) : 1.0;
    size = max(size, glc_PointLimits.z);
#endif
    size = min(size * glc_Scale, glc_LargestPoint);

    float w = glc_Position.w;
    vec2 centre = floor(glc_Window / w + 0.5) / 256.0;
#if defined(GLC_ROUND)
    gl_PointSize = min(size + 1.0, glc_LargestPoint);
#elif defined(GLC_SPRITE) || defined(GLC_MULTISAMPLED)
    gl_PointSize = size = max(size, 1.0);
#else
    // An aliased point is a whole number of pixels wide, centred on a pixel if odd and on a corner if even.
    // GL leaves a tie open. Mesa rounds it down; one that the scale makes goes up, as for lines.
    gl_PointSize = size = max(glc_Scale == 1.0 ? ceil(size - 0.5) : floor(size + 0.5), 1.0);
    centre = floor(centre + 0.5 - 0.5 * mod(size, 2.0)) + 0.5 * mod(size, 2.0);
#endif
    glc_dot = vec4(centre + glc_Viewport.xy, size, fade);
#if defined(GLC_SPRITE) && !defined(GLC_ROUND)
    glc_dot.xy = glc_Window / (256.0 * w) + glc_Viewport.xy;  // a large texture would show the rounding
#endif

    // A point is clipped by its centre, which ES leaves to the driver's taste.
    drawn = drawn && all(lessThanEqual(abs(glc_Position.xy), vec2(w)));
    float depth = glc_Position.z / w;
#ifdef GLC_EDGES
    depth += glc_depth_offset;
#endif
    // Depth is the driver's to clip or clamp, but neither the offset nor a rounded division may decide it.
    depth = abs(glc_Position.z) <= w ? clamp(depth, -1.0, 1.0) : 2.0 * sign(glc_Position.z);
    vec2 place = centre + (glc_Viewport.xy - glc_Surround.xy);
    gl_Position = drawn ? vec4(2.0 * place / glc_Surround.zw - 1.0, depth, 1.0) : GLC_NOWHERE;
}
