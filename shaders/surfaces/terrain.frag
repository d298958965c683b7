#version 450 core
// Adds a layer, from the last to the first, to the weighted mean of those so far. Weights are kept
// as logarithms, which no sharpness can overflow.
#include "lib/edge.glsl"

const float LEAST = 1e-6; // the first layer's weight is never less, so that it fills any gaps

uniform sampler2D u_colors_so_far, u_sums_so_far, u_shares_so_far;
uniform sampler2D u_ground, u_layer_color, u_layer_height, u_layer_weight;
uniform ivec2 u_size;
uniform vec4 u_tint;
uniform vec2 u_repeat, u_height_range, u_slope_range, u_fades, u_steepness;
uniform float u_sharpness, u_relief;
uniform int u_index;
uniform bvec3 u_given; // the layer's colour, height and weight
uniform bool u_wrap, u_topmost, u_over;
layout(location = 0) out vec4 color;
layout(location = 1) out vec4 sums; // height, the logarithm of the weight, and what is uncovered
layout(location = 2) out vec4 shares;

// In degrees.
float slope_at(ivec2 at)
{
    ivec2 before = u_wrap ? (at + u_size - 1) % u_size : max(at - 1, 0);
    ivec2 after = u_wrap ? (at + 1) % u_size : min(at + 1, u_size - 1);
    vec2 rise =
        vec2(grey_at(u_ground, ivec2(after.x, at.y)), grey_at(u_ground, ivec2(at.x, after.y))) -
        vec2(grey_at(u_ground, ivec2(before.x, at.y)), grey_at(u_ground, ivec2(at.x, before.y)));
    return degrees(
        atan(length(u_steepness * rise / (u_wrap ? vec2(2.0) : vec2(max(after - before, 1))))));
}

// A range that reaches 0 or `most` has no limit at that end.
float within(float value, vec2 range, float most, float fade)
{
    vec2 inside = smoothstep(-0.5, 0.5, vec2(value - range.x, range.y - value) / max(fade, 1e-6));
    return (range.x > 0.0 ? inside.x : 1.0) * (range.y < most ? inside.y : 1.0);
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec2 uv = gl_FragCoord.xy / vec2(u_size) * u_repeat;
    vec4 paint = u_tint * (u_given.x ? textureLod(u_layer_color, uv, 0.0) : vec4(1.0));
    float height = u_given.y ? grey(textureLod(u_layer_height, uv, 0.0)) : 0.5;
    float cover = clamp(paint.a * (u_given.z ? grey_at(u_layer_weight, at) : 1.0), 0.0, 1.0) *
                  within(grey_at(u_ground, at), u_height_range, 1.0, u_fades.x) *
                  within(slope_at(at), u_slope_range, 90.0, u_fades.y);

    vec4 above = u_topmost ? vec4(0.0, -1e6, 1.0, 0.0) : texelFetch(u_sums_so_far, at, 0);
    float weight = u_over ? above.z * (u_index == 0 ? 1.0 : cover) : cover;
    weight = u_index == 0 ? max(weight, LEAST) : weight;
    float own =
        weight > 0.0 ? u_sharpness * (log2(max(weight, 1e-30)) + 10.0 * u_relief * height) : -1e6;
    float most = max(own, above.y);
    vec2 parts = exp2(max(vec2(own, above.y) - most, -100.0));
    float share = u_topmost ? 1.0 : parts.x / (parts.x + parts.y);

    color = vec4(paint.rgb, 1.0);
    shares = vec4(equal(ivec4(u_index), ivec4(0, 1, 2, 3)));
    // Before the topmost layer the sums are the last frame's, and a mix could leave a trace of
    // them.
    if (!u_topmost) {
        color = mix(texelFetch(u_colors_so_far, at, 0), color, share);
        shares = mix(texelFetch(u_shares_so_far, at, 0), shares, share);
    }
    sums = vec4(mix(above.x, height, share), most + log2(parts.x + parts.y),
                above.z * (1.0 - cover), 0.0);
}
