#version 450 core
// The mean NORMAL, DEPTH or MOTION of what a texel shows.
#include "pyro/march.glsl"

uniform sampler2D u_velocity;
uniform vec3 u_air;
uniform vec2 u_depth_range;
uniform float u_step_seconds;
uniform bool u_green;
out vec4 result;

float thickness_at(vec3 place)
{
    vec4 gas = gas_at(place);
    return gas.x + gas.z;
}

vec3 measure(Ray ray)
{
#if defined NORMAL
    mat3 axes = 1.5 * u_scales.x * mat3(u_view_right, u_view_up, -u_view_forward);
    vec3 outward;
    for (int i = 0; i < 3; i++)
        outward[i] = thickness_at(ray.place - axes[i]) - thickness_at(ray.place + axes[i]);
    // Ripples within the gas count for less than its skin.
    return outward / (length(outward) + thickness_at(ray.place) + 1e-4);
#elif defined DEPTH
    return vec3(ray.gone * ray.depth_scale);
#else
    vec4 flow = grid_sample(u_velocity, u_flow_grid, ray.place);
    vec4 now = u_view_to_clip * vec4(u_corner + u_cell_size * ray.place, 1.0);
    vec4 next = now + u_view_to_clip *
                          vec4((flow.xyz + flow.w * u_air) * u_cell_size * u_step_seconds, 0.0);
    return vec3(0.5 * (next.xy / max(next.w, 1e-6) - now.xy / max(now.w, 1e-6)) * u_view_size /
                    u_view_size.x,
                0.0);
#endif
}

void main()
{
    Ray ray = begin_ray();
    vec4 sum = vec4(0.0);
    while (advance(ray)) {
        vec2 seen = pass_through(ray, gas_at(ray.place));
        // Clear air beside the gas counts a little, which carries vectors past its edge.
        sum += (seen.x + seen.y * exp(-sum.w) + 1e-6) * vec4(measure(ray), 1.0);
    }
#if defined NORMAL
    vec3 normal = normalize(sum.xyz + vec3(0.0, 0.0, 0.01));
    result = vec4(0.5 + 0.5 * normal * vec3(1.0, u_green ? -1.0 : 1.0, 1.0), 1.0);
#elif defined DEPTH
    result =
        vec4(sum.w > 0.004
                 ? clamp((sum.x / sum.w - u_depth_range.x) / (u_depth_range.y - u_depth_range.x),
                         0.0, 1.0)
                 : 1.0);
#else
    result = vec4(sum.xy / max(sum.w, 1e-6), 0.0, 1.0);
#endif
}
