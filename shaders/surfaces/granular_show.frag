#version 450 core
// The ports of the granular node.

const int HEIGHT = 0, DEPTH = 1;

uniform sampler2D u_surface, u_ground;
uniform int u_port;
uniform float u_opaque_depth;
out float value;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    float surface = texelFetch(u_surface, at, 0).r, depth = surface - texelFetch(u_ground, at, 0).r;
    value = u_port == HEIGHT  ? surface
            : u_port == DEPTH ? depth
                              : smoothstep(0.0, u_opaque_depth, depth);
}
