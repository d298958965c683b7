#version 450 core
// Lit smoke and its glow; with EMISSION, the glow alone. As an OVERLAY it has a render's light, and
// ends at its solids.
#include "lib/color.glsl"
#include "lib/glow.glsl"
#include "pyro/march.glsl"

#ifdef OVERLAY
#include "render/light.glsl"
#include "render/masks.glsl"
uniform sampler2D u_surface_layer;
#else
uniform vec4 u_light_color;
uniform float u_ambient;
#endif

uniform vec4 u_smoke_color;
uniform vec3 u_toward;
uniform float u_fire_light, u_crust;
out vec4 result;

vec3 daylight(vec3 place, vec4 light)
{
    float depth =
        near_depth(place, u_toward) +
        grid_sample(u_light, u_light_grid, (place + near_reach() * u_toward) / u_scales.y).x;
#ifdef OVERLAY
    return u_light_color * sun_share(u_corner + u_cell_size * place) * light_after(depth) +
           light.y * mix(ambient_light(vec3(0, 1, 0)), ambient_light(-u_view_forward), 0.5);
#else
    return u_light_color.rgb * mix(1.5 * light_after(depth), light.y, u_ambient);
#endif
}

// Premultiplied.
vec4 picture(vec3 scattered, vec3 glow, float clear)
{
    vec4 flame = as_filmed(glow);
    return vec4(flame.rgb + (1.0 - flame.a) * scattered,
                max(flame.a + (1.0 - flame.a) * (1.0 - clear), 0.0));
}

void main()
{
    Ray ray = begin_ray();
    vec3 scattered = vec3(0.0), glow = vec3(0.0),
         firelight = u_fire_light * u_smoke_color.rgb * tint(0.55);
#ifdef OVERLAY
    ivec2 masks = masks_at(ivec2(gl_FragCoord.xy));
    float covered = coverage_of(masks.x | masks.y),
          solid = masks.x != 0
                      ? texelFetch(u_surface_layer, ivec2(gl_FragCoord.xy), 0).w / ray.depth_scale
                      : 1e30;
    ray.end = covered == 1.0 ? min(ray.end, solid) : ray.end;
    vec4 before = vec4(0.0);
#endif
    while (advance(ray)) {
        vec4 gas = gas_at(ray.place),
             light = grid_sample(u_light, u_light_grid, ray.place / u_scales.y);
        // What the sky sees has radiated its heat away.
        gas.y *= 1.0 -
                 u_crust * smoothstep(0.05, 0.6, light.y) * (1.0 - exp(-extinction_of(gas) / 10.0));
        vec2 seen = pass_through(ray, gas);
        glow += seen.y * tint(gas.y) + seen.x * light.z * firelight;
#ifndef EMISSION
        scattered += seen.x * u_smoke_color.rgb * daylight(ray.place, light);
#endif
#ifdef OVERLAY
        before = ray.gone < solid ? picture(scattered, glow, ray.clear) : before;
#endif
    }
    result = picture(scattered, glow, max(ray.clear - 0.002, 0.0) / 0.998);
#if defined OVERLAY
    result = mix(result, before, covered);
#elif defined EMISSION
    result.a = 1.0;
#else
    result = unpremultiply(result);
#endif
}
