#version 450 core
// The share of all directions that is open.
#include "volumes/fill.glsl"
#include "volumes/occlusion.glsl"

float fill_value(vec3 p)
{
    int open = 0;
    for (int ray = 0; ray < u_samples; ray++) {
        vec2 around;
        float height = 1.0 - 2.0 * spiral(ray, around);
        around *= sqrt(1.0 - height * height);
        open += int(is_open(p, vec3(around.x, height, around.y)));
    }
    return float(open) / float(u_samples);
}
