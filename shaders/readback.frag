// Copies a texture's exact values to an integer target, which ES can always read back.

uniform highp sampler2D glc_Image;
layout(location = 0) out highp uvec4 glc_bits;

void main() {
#ifdef GLC_MARK
    glc_bits = uvec4(1u);
#else
    glc_bits = floatBitsToUint(texelFetch(glc_Image, ivec2(gl_FragCoord.xy), 0));
#endif
}
