#version 450 core
// White smoke under each of six lights, as Unity lays them out.
#include "pyro/march.glsl"

uniform sampler2D u_ways_a, u_ways_b;
layout(location = 0) out vec4 map_a;
layout(location = 1) out vec4 map_b;

void main()
{
    Ray ray = begin_ray();
    mat3 axes = mat3(u_view_right, u_view_up, u_view_forward);
    map_a = map_b = vec4(0.0);
    while (advance(ray)) {
        vec4 gas = gas_at(ray.place);
        vec3 at = ray.place / u_scales.y, first = grid_sample(u_ways_a, u_light_grid, at).xyz,
             second = grid_sample(u_ways_b, u_light_grid, at).xyz;
        vec2 seen = pass_through(ray, gas);
        for (int i = 0; i < 3; i++) {
            // The gas itself has the small lumps that the lighting's grid lacks.
            float lump =
                near_depth(ray.place, axes[i]) - near_reach() / u_flow_grid.y * extinction_of(gas);
            map_a[i] += seen.x * light_after(max(first[i] + lump, 0.0));
            map_b[i] += seen.x * light_after(max(second[i] - lump, 0.0));
        }
        map_b.a += seen.y;
    }
    float opacity = 1.0 - ray.clear;
    map_a = vec4(opacity > 1e-4 ? map_a.rgb / opacity : vec3(1.0), min(opacity / 0.998, 1.0));
    map_b = vec4(opacity > 1e-4 ? map_b.rgb / opacity : vec3(1.0), 1.0 - exp(-map_b.a));
}
