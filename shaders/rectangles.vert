// Bitmaps and images: rectangles of whole pixels, given in window coordinates. rectangles.py writes the vertex stage,
// which only hands the raster position's values on.

uniform float glc_Extent;  // the side of the viewport, which is set to hold the whole window
#ifdef GLC_ALIGNED
uniform vec2 glc_ImageExtent;  // the whole texture's, in pixels
out vec2 glc_place;
#else
flat out vec2 glc_origin;      // where texel (0, 0) starts in the window
#endif

void main() {
    glc_run(glc_own_vertex(3));
    glc_send_flat();
    glc_send_smooth();
#ifdef GLC_ALIGNED
    glc_place = (glc_Position.xy - glc_ImageOrigin) / glc_ImageExtent;
#else
    glc_origin = glc_ImageOrigin;
#endif
    gl_Position = vec4(2.0 * glc_Position.xyz / vec3(glc_Extent, glc_Extent, 1.0) - 1.0, 1.0);
}
