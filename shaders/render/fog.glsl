// Single scattering along the eye's ray through a density, after Kajiya and Von Herzen, "Ray
// Tracing Volume Densities" (1984).
#include "lib/volume.glsl"
#include "render/light.glsl"
#include "render/view.glsl"

uniform sampler3D u_fog;
uniform Grid u_fog_grid;
uniform vec4 u_fog_color;
uniform float u_fog_density, u_fog_softness;
uniform int u_fog_steps;

// The optical depth of a unit of length.
float fog_at(vec3 p)
{
    return u_fog_density * clamp(volume_value(u_fog, u_fog_grid, p) / u_fog_softness, 0.0, 1.0);
}

// The light that the fog scatters at a point. Two probes toward the sun let it shade itself.
vec3 fog_light(vec3 p, vec3 ambient)
{
    vec3 extent = u_fog_grid.high - u_fog_grid.low;
    float stride = 0.08 * min(extent.x, min(extent.y, extent.z));
    vec3 near = p + 0.5 * stride * u_light_direction, far = p + 2.5 * stride * u_light_direction;
    float between = stride * (fog_at(near) * float(grid_contains(u_fog_grid, near)) +
                              3.0 * fog_at(far) * float(grid_contains(u_fog_grid, far)));
    return u_fog_color.rgb * (ambient + 0.55 * u_light_color * sun_share(p) * exp(-between));
}

// The premultiplied fog in front of each of three depths, in one march.
mat3x4 fog_before(vec2 texel, vec3 depths)
{
    vec3 start = view_point(texel, 0.0), ray = view_ray(texel);
    vec3 slope = 1.0 / mix(ray, vec3(1e-12), lessThan(abs(ray), vec3(1e-12)));
    vec3 to_low = (u_fog_grid.low - start) * slope, to_high = (u_fog_grid.high - start) * slope;
    vec3 entries = min(to_low, to_high), exits = max(to_low, to_high);
    float enter = max(max(entries.x, entries.y), max(entries.z, min(u_view_near, 0.0)));
    float leave = min(min(exits.x, exits.y), min(exits.z, max(depths.x, max(depths.y, depths.z))));
    float stride = max(leave - enter, 0.0) / float(u_fog_steps);
    // Interleaved gradient noise (Jimenez, 2014) turns bands into fine grain.
    float offset = fract(52.9829189 * fract(dot(texel, vec2(0.06711056, 0.00583715))));
    vec3 ambient = 0.5 * (ambient_light(vec3(0, 1, 0)) + ambient_light(-normalize(ray)));

    mat3x4 fog = mat3x4(0.0);
    for (int i = 0, count = stride > 0.0 ? u_fog_steps : 0; i < count; i++) {
        float from = enter + float(i) * stride;
        vec3 p = start + (from + offset * stride) * ray;
        vec3 opacity = 1.0 - exp(-fog_at(p) * length(ray) * clamp(depths - from, 0.0, stride));
        vec4 scattered = vec4(fog_light(p, ambient), 1.0);
        for (int k = 0; k < 3; k++)
            fog[k] += (1.0 - fog[k].a) * opacity[k] * scattered;
    }
    return fog;
}
