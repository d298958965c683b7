#version 450 core
#include "filters/bilinear.glsl"
#include "lib/hash.glsl"

uniform sampler2D u_input;
uniform bool u_has_input;
uniform ivec2 u_size;
uniform uint u_seed, u_step;
uniform float u_strength, u_scanlines, u_jitter, u_fringe, u_bar, u_roll;
out vec4 result;

vec4 picture(float slip)
{
    return sum_at(u_input, gl_FragCoord.xy + vec2(slip, 0.0), false);
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    uint row = hash_next(hash_next(u_seed, u_step), uint(at.y));
    float from_bar = abs(fract(gl_FragCoord.y / float(u_size.y) - u_roll + 0.2) - 0.5);
    float in_bar = 1.0 - smoothstep(0.0, 0.12, from_bar);

    vec4 texel = vec4(0.0, 0.0, 0.0, 1.0);
    if (u_has_input) {
        float slip = u_jitter * (hash_unit(row) * 2.0 - 1.0 + 6.0 * in_bar * in_bar);
        vec4 red = picture(slip + u_fringe), green = picture(slip), blue = picture(slip - u_fringe);
        texel = unpremultiply(vec4(red.r, green.g, blue.b, max(max(red.a, green.a), blue.a)));
    }
    // The beam smears each fleck along its row.
    float snow =
        mix(hash_unit(hash_next(row, uint(at.x))), hash_unit(hash_next(row, uint(at.x + 1))), 0.35);
    vec3 light = srgb_to_light(mix(light_to_srgb(texel.rgb), vec3(snow), u_strength));
    result = vec4(light * (1.0 - u_scanlines * float(at.y & 1)) * (1.0 - u_bar * in_bar), texel.a);
}
