#version 450 core
// Carries the velocity along itself and applies the forces, face by face.
#include "fluid/cubic.glsl"
#include "fluid/emitters.glsl"

layout(rg32f) restrict readonly uniform image2D u_velocity_texels;
uniform sampler2D u_forces, u_faces;
uniform float u_drag, u_wind, u_updraft;
out vec2 result;

vec4 cubic_texel(ivec2 at)
{
    return imageLoad(u_velocity_texels, clamp(at, ivec2(0), ivec2(u_grid)));
}

// `offset` leads from a cell's top left corner to the middle of the face.
vec2 velocity_on(vec2 offset)
{
    vec2 uv = (floor(gl_FragCoord.xy) + offset) / u_grid, wind = vec2(u_wind, -u_updraft);
    vec2 from = uv - stride_of(velocity_at(uv - 0.5 * stride_of(velocity_at(uv))));
    vec4 bend;
    vec2 velocity = cubic(min(from * u_grid - offset, u_grid - 2.0 * offset), bend).xy;
    // Air that comes in from outside brings no speed of its own, or it would feed on itself.
    vec2 outside = max(max(-from, from - 1.0) * u_grid, 0.0);
    velocity = mix(velocity, wind, min(outside.x + outside.y, 1.0));
    velocity = mix(wind, velocity + u_dt * textureLod(u_forces, uv, 0.0).xy, exp(-u_drag * u_dt));
    for (int i = 0; i < EMITTERS; i++) {
        emitter one = emitter_at(i, uv, 0.0);
        if (one.velocity != vec2(0.0))
            velocity = mix(one.velocity, velocity, exp(-60.0 * u_dt * one.cover));
    }
    return velocity;
}

void main()
{
    vec2 open = step(0.5, texelFetch(u_faces, ivec2(gl_FragCoord.xy), 0).xy);
    result = open * limited(vec2(velocity_on(vec2(0.0, 0.5)).x, velocity_on(vec2(0.5, 0.0)).y));
}
