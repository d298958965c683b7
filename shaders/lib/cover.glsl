// For a vertex shader whose three vertices cover the viewport.

vec4 covering_corner()
{
    return vec4(4 * ivec2(gl_VertexID & 1, gl_VertexID >> 1) - 1, 0.0, 1.0);
}
