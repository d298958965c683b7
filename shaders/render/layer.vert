#version 450 core
// Covers the view at a depth that gets through classify.frag's only where the layer has samples.

uniform int u_surface_level; // 0 or 1

void main()
{
    float depth = (u_surface_level == 0 ? 0.5 : 15.5) / 256.0;
    gl_Position =
        vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 2.0 * depth - 1.0, 1.0);
}
