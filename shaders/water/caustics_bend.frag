#version 450 core
// How far to the side a ray from straight above lands.
#include "water/optics.glsl"

out vec2 bend;

void main()
{
    bend = way_to_floor(vec3(0.0, 0.0, -1.0), surface_normal()).xy;
    bend = mix(bend, vec2(0.0), isnan(bend));
}
