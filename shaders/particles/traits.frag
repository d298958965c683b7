#version 450 core
// The traits that other nodes see, from those at birth.

uniform sampler2D u_positions, u_velocities, u_traits;
out vec4 traits;

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy);
    float age = texelFetch(u_positions, texel, 0).w;
    float lifetime = texelFetch(u_velocities, texel, 0).w;
    traits = age > 0.0 ? texelFetch(u_traits, texel, 0) : vec4(0.0);
    traits.y = lifetime > 0.0 ? age / lifetime : 0.0;
}
