#version 450 core
// Unity's two maps: right, top, back and opacity; then left, bottom, front and emission.
#include "lib/color.glsl"
#include "smoke/light.glsl"

uniform sampler2D u_input, u_emission;
uniform vec2 u_size;
uniform float u_smoke;
uniform bool u_first_map;
out vec4 result;

void main()
{
    float density = max(grey(texelFetch(u_input, ivec2(gl_FragCoord.xy), 0)), 0.0);
    smoke here = smoke_at(gl_FragCoord.xy, u_smoke * density);
    float side = u_first_map ? 1.0 : -1.0;
    result.r = lit_from(here, vec3(side, 0.0, 0.0), u_smoke);
    result.g = lit_from(here, vec3(0.0, side, 0.0), u_smoke);
    if (u_first_map) {
        result.b = lit_from_behind(here);
        result.a = 1.0 - exp(-here.optical_depth);
    } else {
        result.b = facing(here, vec3(0.0, 0.0, 1.0)) * openness(here);
        result.a = clamp(grey(textureLod(u_emission, gl_FragCoord.xy / u_size, 0.0)), 0.0, 1.0);
    }
}
