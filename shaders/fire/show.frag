#version 450 core
// One of the fire's ports: COLOR, MOTION, or else its heat.
#include "fire/state.glsl"
#include "lib/color.glsl"
#include "lib/ramp.glsl"

uniform float u_smoke;
uniform vec4 u_smoke_color;
out vec4 result;

void main()
{
    vec2 uv = gl_FragCoord.xy / u_size, state = texelFetch(u_state, ivec2(gl_FragCoord.xy), 0).xy;
#if defined(COLOR)
    vec4 flame = ramp(state.x);
    vec4 smoke =
        premultiply(u_smoke_color) * (1.0 - exp(-u_smoke * state.y)) * smoothstep(0.0, 0.25, uv.y);
    result = unpremultiply(flame + (1.0 - flame.a) * smoke);
#elif defined(MOTION)
    vec2 v = velocity(uv, textureLod(u_flow, uv, 0.0), state.x);
    result = vec4(v * u_dt * u_size.y / u_size.x, 0.0, 1.0);
#else
    result = vec4(state.x);
#endif
}
