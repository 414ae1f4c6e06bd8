// Copies a texture's exact values to an integer target, which ES can always read back. Or marks where it draws.

layout(location = 0) out highp uvec4 glc_bits;
uniform int glc_Layer;  // or the cube's face

#if defined(GLC_MARK)
void main() {
    glc_bits = uvec4(1u);
}
#elif defined(GLC_Cube)
uniform highp samplerCube glc_Image;

void main() {
    vec2 p = 2.0 * gl_FragCoord.xy / vec2(textureSize(glc_Image, 0)) - 1.0;
    float side = glc_Layer % 2 == 0 ? 1.0 : -1.0;
    vec3 toward[3] = vec3[](vec3(side, -p.y, -side * p.x), vec3(p.x, side, side * p.y), vec3(side * p.x, -p.y, side));
    glc_bits = floatBitsToUint(texture(glc_Image, toward[glc_Layer / 2]));
}
#elif defined(GLC_2D)
uniform highp sampler2D glc_Image;

void main() {
    glc_bits = floatBitsToUint(texelFetch(glc_Image, ivec2(gl_FragCoord.xy), 0));
}
#else
#ifdef GLC_3D
uniform highp sampler3D glc_Image;
#else
uniform highp sampler2DArray glc_Image;
#endif

void main() {
    glc_bits = floatBitsToUint(texelFetch(glc_Image, ivec3(gl_FragCoord.xy, glc_Layer), 0));
}
#endif
