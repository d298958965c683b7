#version 450 core
#include "fluid/eddies.glsl"

out vec4 motion;

void main()
{
    vec2 velocity = limited(carrying(gl_FragCoord.xy / u_size, 1.0));
    motion = vec4(velocity * u_dt / extent().x, 0.0, 1.0);
}
