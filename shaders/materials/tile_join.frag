#version 450 core
#include "materials/tile.glsl"

uniform sampler2D u_lighting, u_mean;
uniform usampler2D u_cuts_y;
uniform float u_flatten;
out vec4 result;

// A mix of unrelated shapes is fainter than either, by the root of the squared weights: Heitz and
// Neyret, "High-Performance By-Example Noise using a Histogram-Preserving Blending Operator"
// (2018).
vec3 broad_bands(ivec2 at)
{
    vec2 strip = 1.0 - smoothstep(vec2(0.0), vec2(u_band), vec2(min(at, u_size - 1 - at)));
    vec3 shapes = vec3(0.0), lighting = vec3(0.0);
    float squares = 0.0;
    for (int i = 0; i < 4; i++) {
        bvec2 moved = bvec2(i & 1, i & 2);
        ivec2 source = mix(at, opposite(at), moved);
        vec2 shares = mix(1.0 - strip, strip, moved);
        float weight = shares.x * shares.y;
        vec3 light = to_bands(texelFetch(u_lighting, source, 0));
        shapes += weight * (to_bands(texelFetch(u_shapes, source, 0)) - light);
        lighting += weight * light;
        squares += weight * weight;
    }
    return shapes * inversesqrt(squares) +
           mix(lighting, to_bands(texelFetch(u_mean, ivec2(0), 0)), u_flatten);
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 fine = mix(detail_tiling_across(at), detail_tiling_across(ivec2(at.x, opposite(at).y)),
                    in_strip(u_cuts_y, at, 1));
    if (is_color(u_kind))
        fine = unpremultiply(fine);
    result = valid(vec4(from_bands(fine.rgb + broad_bands(at)), fine.a));
}
