#version 450 core
// Each blade is two damped springs that the wind pulls on: a slow one that bends all of it, and a
// quick one that flicks the tip.
#include "surfaces/blade.glsl"

uniform sampler2D u_bends, u_air;
uniform bool u_at_rest;
uniform vec2 u_air_scale; // a factor and an offset that make the red of the air a velocity
uniform float u_flexibility, u_sway_rate, u_damping, u_dt;
out vec4 bends; // an angle and its rate for each spring

// The exact motion over a step in which the pull stays the same, so any step is stable.
vec2 spring(vec2 state, float rest, float frequency)
{
    float natural = 6.2831853 * frequency, decay = u_damping * natural;
    float ringing = natural * sqrt(1.0 - u_damping * u_damping);
    float turn = mod(ringing * u_dt, 6.2831853);
    float c = cos(turn), s = sin(turn) / ringing, away = state.x - rest;
    return vec2(rest, 0.0) +
           exp(-decay * u_dt) *
               vec2(away * c + (state.y + decay * away) * s,
                    state.y * c - (decay * state.y + natural * natural * away) * s);
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    Blade blade = blade_at(at.y * BLADES_ACROSS + at.x);
    // The card stands for a narrow strip across the middle of the field.
    vec2 place = vec2(blade.root.x, 0.4 + 0.2 * blade.root.y);
    float air = textureLod(u_air, place, 0.0).r * u_air_scale.x + u_air_scale.y;
    // A blade that has bent shows the wind less of itself.
    float pull = u_flexibility * air * (blade.stalk ? 0.7 : 0.6 + blade.extent / u_length);
    float rest = 1.3 * pull * inversesqrt(1.0 + pull * pull);
    float frequency =
        u_sway_rate * mix(1.7, 1.0, blade.extent / u_length) * (1.0 + 0.3 * blade.chance);
    vec4 before = texelFetch(u_bends, at, 0);
    bends = u_at_rest ? vec4(rest, 0.0, rest, 0.0)
                      : vec4(spring(before.xy, rest, frequency),
                             spring(before.zw, rest, 2.3 * frequency));
}
