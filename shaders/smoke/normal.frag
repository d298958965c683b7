#version 450 core
#include "smoke/light.glsl"

uniform bool u_green; // green is down
out vec4 result;

void main()
{
    vec3 normal = smoke_at(gl_FragCoord.xy, 0.0).normal * vec3(1.0, u_green ? -1.0 : 1.0, 1.0);
    result = vec4(normal * 0.5 + 0.5, 1.0);
}
