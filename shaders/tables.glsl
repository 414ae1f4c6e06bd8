// Reading arrays by index. ES 3.0 has no buffer textures, so a *table* is a 2D texture filled row by row.

ivec2 glc_texel(int index) {
    return ivec2(index & ((1 << GLC_TABLE_WIDTH_BITS) - 1), index >> GLC_TABLE_WIDTH_BITS);
}

#ifdef GLC_PULLED
uniform sampler2D glc_Vertices;

vec4 glc_pull(int vertex, int column) {
    return texelFetch(glc_Vertices, glc_texel(vertex * GLC_COLUMNS + column), 0);
}
#endif

// A *pose* is a modelview matrix and a material, laid out in rows as poses.py describes. One batch can hold many.
#ifdef GLC_POSES
uniform sampler2D glc_Poses;
int glc_pose_number;

vec4 glc_pose(int row) {
    return texelFetch(glc_Poses, glc_texel(glc_pose_number * GLC_POSE_ROWS + row), 0);
}
#elif GLC_POSE_ROWS > 0
uniform vec4 glc_Pose[GLC_POSE_ROWS];
#define glc_pose(row) glc_Pose[row]
#endif
