// Texture coordinate generation: GL 2.1, 2.11.4. texturing.py writes glc_texture_coordinates, which calls these.

vec3 glc_reflection() {
    return reflect(glc_eye_position.xyz * inversesqrt(max(dot(glc_eye_position.xyz, glc_eye_position.xyz), 1e-37)),
                   glc_eye_normal);
}

vec3 glc_sphere_map() {
    vec3 halfway = glc_reflection() + vec3(0.0, 0.0, 1.0);
    return halfway * 0.5 * inversesqrt(max(dot(halfway, halfway), 1e-37)) + 0.5;
}
