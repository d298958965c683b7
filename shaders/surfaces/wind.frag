#version 450 core
// A steady wind and a sum of travelling waves.

const int WAVES = 48;

uniform vec4 u_waves[WAVES]; // cycles across and down, and the velocity at a crest
uniform float u_phases[WAVES];
uniform vec2 u_size, u_steady;
uniform float u_fastest, u_dt;
uniform bool u_as_speed;
out vec4 result;

void main()
{
    vec2 uv = gl_FragCoord.xy / u_size, velocity = u_steady;
    for (int i = 0; i < WAVES; i++)
        velocity += u_waves[i].zw * sin(6.2831853 * fract(dot(u_waves[i].xy, uv) - u_phases[i]));
    float share = length(velocity) / max(u_fastest, 1e-20);
    result = u_as_speed ? vec4(min(share, 1.0)) : vec4(u_dt * velocity / max(share, 1.0), 0.0, 1.0);
}
