// Bitmaps and images: GL 2.1, 3.6.4 and 3.7. A macro says what the texels are: MASK, COLORS, DEPTHS or STENCILS.

uniform sampler2D glc_Image;
uniform int glc_StencilBit;  // only pixels whose index has all of these bits are kept

#ifdef GLC_ALIGNED

// Colours that are shown as they are, each on whole pixels. No pixel centre is near a boundary, so the driver's
// interpolation is exact enough, and drivers know this shader for a plain copy.
in vec2 glc_place;

vec4 glc_image_texel() {
    return texture(glc_Image, glc_place);
}

vec4 glc_image_color() {
    return glc_image_texel();
}

#else

uniform vec2 glc_Zoom;
uniform vec4 glc_ImageScale, glc_ImageBias;
flat in vec2 glc_origin;

vec4 glc_image_texel() {
    // A pixel centre on the boundary between two texels belongs to the one above it or to its right.
    vec2 place = (floor(gl_FragCoord.xy) - glc_origin + 0.502) / glc_Zoom;
    return texelFetch(glc_Image, clamp(ivec2(place), ivec2(0), textureSize(glc_Image, 0) - 1), 0);
}

vec4 glc_image_color() {
    return clamp(glc_image_texel() * glc_ImageScale + glc_ImageBias, 0.0, 1.0);
}

#endif

void main() {
#ifdef GLC_DEPTHS
    gl_FragDepth = clamp(glc_image_texel().r, 0.0, 1.0);
#endif
    glc_shade(true, true, 1.0);
#if defined(GLC_MASK)
    if (glc_image_texel().r < 0.5) discard;
#elif defined(GLC_STENCILS)
    if ((int(glc_image_texel().r * 255.0 + 0.5) & glc_StencilBit) != glc_StencilBit) discard;
#endif
}
