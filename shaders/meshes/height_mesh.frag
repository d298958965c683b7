#version 450 core
// Each vertex's normal and height.
#include "lib/color.glsl"

uniform sampler2D u_input;
uniform vec2 u_size, u_resolution;
uniform float u_width, u_strength;
uniform bool u_wrap;
out vec4 vertex;

// In texels.
float height(vec2 uv)
{
    return (grey(textureLod(u_input, uv, 0.0)) - 0.5) * u_strength;
}

void main()
{
    vec2 cells = u_resolution - 1.0, at = floor(gl_FragCoord.xy);
    vec2 uv = (u_wrap ? mix(at, vec2(0.0), equal(at, cells)) : at) / cells;
    vec2 reach = max(1.0 / cells, 1.0 / u_size), margin = 0.5 / u_size;
    vec2 low = u_wrap ? uv - reach : max(uv - reach, margin);
    vec2 high = u_wrap ? uv + reach : min(uv + reach, 1.0 - margin);
    vec2 rise = vec2(height(vec2(high.x, uv.y)) - height(vec2(low.x, uv.y)),
                     height(vec2(uv.x, high.y)) - height(vec2(uv.x, low.y)));
    vec2 slope = rise / max((high - low) * u_size, 1e-6);
    vertex = vec4(normalize(vec3(-slope.x, 1.0, -slope.y)), height(uv) * u_width / u_size.x);
}
