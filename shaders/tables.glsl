// Reading arrays by index. ES 3.0 has no buffer textures, so a *table* is a 2D texture filled row by row.

ivec2 glc_texel(int index) {
    return ivec2(index & ((1 << GLC_TABLE_WIDTH_BITS) - 1), index >> GLC_TABLE_WIDTH_BITS);
}

// A *pulled* vertex is fetched by the shader itself, and so is the row that names it: a primitive's vertex numbers.
// A mesh of a few vertices is *inline*: it comes in uniforms, which spares the driver any buffer or texture.
#ifdef GLC_PULLED
uniform int glc_Columns[GLC_COLUMNS + 1];  // how many a vertex has, then the place of each that is read

#ifdef GLC_INLINE
uniform vec4 glc_InlineVertices[GLC_INLINE_VECTORS];
uniform ivec4 glc_InlineRows[GLC_INLINE_ROWS];
#define glc_pull(vertex, column) glc_InlineVertices[vertex * glc_Columns[0] + glc_Columns[column + 1]]
#define glc_row(number) glc_InlineRows[number]
#else
uniform sampler2D glc_Vertices;
uniform isampler2D glc_Rows;
#define glc_pull(vertex, column) texelFetch(glc_Vertices, glc_texel(vertex * glc_Columns[0] + glc_Columns[column + 1]), 0)
#define glc_row(number) texelFetch(glc_Rows, glc_texel(number), 0)
#endif
#endif

// The vertex that the driver is running, where it draws the mesh's own triangles or points.
int glc_own_vertex(int corners) {
#ifdef GLC_INLINE
    return glc_row(gl_VertexID / corners)[gl_VertexID % corners];
#else
    return 0;
#endif
}

// A *pose* is the matrices and the material, laid out in rows as poses.py describes. One batch can hold many.
#ifdef GLC_POSES
uniform sampler2D glc_Poses;
uniform int glc_FirstPose;
int glc_pose_number;

vec4 glc_pose(int row) {
    return texelFetch(glc_Poses, glc_texel(glc_pose_number * GLC_POSE_ROWS + row), 0);
}
#elif GLC_POSE_ROWS > 0
uniform vec4 glc_Pose[GLC_POSE_ROWS];
#define glc_pose(row) glc_Pose[row]
#endif
