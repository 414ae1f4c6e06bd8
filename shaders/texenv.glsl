// Texture look-up and environment: GL 2.1, 3.8.7 and 3.8.13. texturing.py writes glc_textured, which calls these.
//
// Where the driver lacks a wrap mode that reaches the border colour, it clamps to the edge, and the shader works out
// what share of the filter's footprint lay inside the image. The border colour gets the rest.

// `place` runs from 0 to 1 across the image, and is 0.5 on an axis with no border.
float glc_share_at(vec3 place, vec3 size, float level, bool linear) {
    vec3 inset = min(place, 1.0 - place) * max(floor(size * exp2(-level)), 1.0);
    vec3 share = linear ? clamp(inset + 0.5, 0.0, 1.0) : step(0.0, inset);
    return share.x * share.y * share.z;
}

// `filters` says whether magnifying is linear, whether minifying is, how many mipmaps are read, and the last level.
float glc_share_inside(vec3 unclamped, vec3 place, vec3 size, vec4 filters, float bias) {
    vec3 across = dFdx(unclamped) * size, up = dFdy(unclamped) * size;
    float level = 0.5 * log2(max(max(dot(across, across), dot(up, up)), 1e-12)) + bias;
    bool linear = (level > 0.0 ? filters.y : filters.x) > 0.0;
    level = filters.z == 0.0 ? 0.0 : clamp(filters.z == 1.0 ? ceil(level - 0.5) : level, 0.0, filters.w);
    float finer = floor(level);
    return mix(glc_share_at(place, size, finer, linear), glc_share_at(place, size, finer + 1.0, linear), level - finer);
}

vec3 glc_dot3(vec3 a, vec3 b) {
    return vec3(4.0 * dot(a - 0.5, b - 0.5));
}
