#version 450 core
// What the eye sees of the water: the sky and the sun in it, and the floor through it.
#include "water/optics.glsl"

uniform sampler2D u_floor, u_caustics, u_sky;
uniform bool u_has_floor, u_has_caustics, u_has_sky, u_has_sun;
uniform vec4 u_floor_color, u_color, u_sun_color;
uniform float u_clarity, u_tilt;
uniform vec3 u_sun_direction;
out vec4 color;

const float PI = 3.14159265;
const vec3 ABSORPTION = vec3(3.6, 1.0, 0.75); // beside that of green

// Fresnel's equations, for unpolarised light.
float reflectance(float cosine)
{
    float inner = sqrt(max(1.0 - (1.0 - cosine * cosine) / (u_ior * u_ior), 1e-8));
    vec2 amplitudes = vec2(cosine - u_ior * inner, u_ior * cosine - inner) /
                      vec2(cosine + u_ior * inner, u_ior * cosine + inner);
    return 0.5 * dot(amplitudes, amplitudes);
}

vec3 sky(vec3 direction)
{
    float up = min(abs(direction.z), 1.0); // a ray sent downward would meet the next wave and rise
    float bearing = atan(direction.x, direction.y == 0.0 ? 1e-9 : -direction.y);
    if (u_has_sky)
        return textureLod(u_sky, vec2(0.5 + 0.5 * bearing / PI, acos(up) / PI), 0.0).rgb;
    return mix(vec3(1.7, 1.9, 2.1), vec3(0.35, 0.7, 1.5), sqrt(up));
}

vec3 glint(vec3 direction)
{
    if (!u_has_sun)
        return vec3(0.0);
    vec3 sun = normalize(u_sun_direction) * vec3(1.0, -1.0, 1.0);
    float off = 1.0 - dot(direction, sun);
    return u_sun_color.rgb * (40.0 * exp(-off * 220.0) + 2.5 * exp(-off * 24.0));
}

void main()
{
    vec3 normal = surface_normal(), ray = -vec3(0.0, sin(radians(u_tilt)), cos(radians(u_tilt)));
    vec3 way = way_to_floor(ray, normal), mirrored = reflect(ray, normal);
    // Flat water shows the floor where it is, and not shifted along the line of sight.
    vec2 uv = (gl_FragCoord.xy + way.xy - way_to_floor(ray, vec3(0.0, 0.0, 1.0)).xy) / u_size;
    vec3 bottom = u_floor_color.rgb * (u_has_floor ? textureLod(u_floor, uv, 0.0).rgb : vec3(1.0)) *
                  (u_has_caustics ? 0.4 + 0.6 * textureLod(u_caustics, uv, 0.0).rgb : vec3(1.0));
    vec3 below = mix(u_color.rgb, bottom, exp2(-ABSORPTION * (u_depth + length(way)) / u_clarity));
    float share = reflectance(clamp(-dot(ray, normal), 0.0, 1.0));
    color = vec4(mix(below, sky(mirrored) + glint(mirrored), share), 1.0);
}
