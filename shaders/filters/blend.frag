#version 450 core
#include "filters/kind.glsl"

const int OVER = 0, UNDER = 1, ADD = 2, SUBTRACT = 3, MULTIPLY = 4, DIVIDE = 5, SCREEN = 6,
          DARKEN = 7, LIGHTEN = 8, DIFFERENCE = 9, OVERLAY = 10, HARD_LIGHT = 11, SOFT_LIGHT = 12,
          DODGE = 13, BURN = 14, NORMALS = 15;

uniform sampler2D u_input, u_layer, u_mask;
uniform bool u_has_layer, u_has_mask, u_keep_alpha;
uniform int u_mode, u_layer_kind;
uniform vec4 u_color;
uniform float u_opacity;
out vec4 result;

// Past 1, the usual formula would make two bright lights darker than either.
vec3 screen(vec3 a, vec3 b)
{
    return a + b - min(a, 1.0) * min(b, 1.0);
}

vec3 hard_light(vec3 below, vec3 top)
{
    return mix(2.0 * below * top, screen(below, 2.0 * top - 1.0), greaterThan(top, vec3(0.5)));
}

vec3 soft_light(vec3 below, vec3 top)
{
    vec3 lifted = mix(((16.0 * below - 12.0) * below + 4.0) * below, sqrt(max(below, 0.0)),
                      greaterThan(below, vec3(0.25)));
    vec3 room = mix(below * (1.0 - below), lifted - below, greaterThan(top, vec3(0.5)));
    return below + (2.0 * top - 1.0) * room;
}

// Turns the top's normal as "up" would be turned into the one below: Barre-Brisebois and Hill,
// "Blending in Detail" (2012).
vec3 reoriented(vec3 below, vec3 top)
{
    vec3 halfway = unit_normal(below * 2.0 - 1.0) + vec3(0.0, 0.0, 1.0);
    vec3 detail = (top * 2.0 - 1.0) * vec3(-1.0, -1.0, 1.0);
    return unit_normal(halfway * dot(halfway, detail) - detail * halfway.z) * 0.5 + 0.5;
}

vec3 combined(vec3 below, vec3 top)
{
    switch (u_mode) {
    case UNDER:
        return below;
    case ADD:
        return below + top;
    case SUBTRACT:
        return below - top;
    case MULTIPLY:
        return below * top;
    case DIVIDE:
        return below / max(top, 1e-4);
    case SCREEN:
        return screen(below, top);
    case DARKEN:
        return min(below, top);
    case LIGHTEN:
        return max(below, top);
    case DIFFERENCE:
        return abs(below - top);
    case OVERLAY:
        return hard_light(top, below);
    case HARD_LIGHT:
        return hard_light(below, top);
    case SOFT_LIGHT:
        return soft_light(below, top);
    case DODGE:
        return min(below / max(1.0 - top, 1e-6), 1.0);
    case BURN:
        return 1.0 - min((1.0 - below) / max(top, 1e-6), 1.0);
    case NORMALS:
        return reoriented(below, top);
    default:
        return top;
    }
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 below = texelFetch(u_input, at, 0);
    vec4 top = u_has_layer ? texelFetch(u_layer, at, 0) : u_color;
    if (u_has_mask)
        top.a *= clamp(grey(premultiply(texelFetch(u_mask, at, 0))), 0.0, 1.0);
    top.a *= u_opacity;

    bool color = is_color(u_kind), on_numbers = !color || u_mode >= OVERLAY;
    vec3 operand = on_numbers && is_color(u_layer_kind) ? light_to_srgb(top.rgb) : top.rgb;
    vec3 both = color && on_numbers ? srgb_to_light(combined(light_to_srgb(below.rgb), operand))
                                    : combined(below.rgb, operand);
    vec3 covered = mix(below.rgb, both, top.a);
    if (color && !u_keep_alpha)
        result = from_sum(mix(premultiply(top), vec4(covered, 1.0), below.a));
    else
        result = valid(vec4(covered, below.a));
}
