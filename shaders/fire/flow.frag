#version 450 core
// The air that the fire burns in, on a coarse grid: eddies and patches of cooling, which rise and
// change. Lengths are in image heights, and y runs down.
#include "lib/noise.glsl"

uniform vec2 u_grid, u_size;
uniform float u_frequency;
uniform uint u_seed;
uniform vec2 u_travel; // how far the pattern has risen and changed, in cells of its first octave
uniform ivec2 u_cycle; // after how far each of the two repeats
out vec4 flow;         // the eddies' velocity, the cooling, and the embers' flicker

float field(vec2 p, int octave, uint salt)
{
    vec3 at = vec3(p.x, p.y + u_travel.x, u_travel.y) * float(octave);
    return tiling_noise(at + 0.37 * float(salt), ivec3(0, u_cycle * octave), u_seed + salt);
}

float stream(vec2 p)
{
    return field(p, 1, 1u) + 0.4 * field(p, 2, 2u) + 0.1 * field(p, 4, 3u);
}

void main()
{
    // Features are taller than wide, as flames are.
    const vec2 stretch = vec2(1.0, 0.5);
    const float nudge = 0.01;
    vec2 p = (gl_FragCoord.xy / u_grid - 0.5) * u_size / u_size.y * u_frequency * stretch;
    float here = stream(p);
    vec2 curl =
        vec2(stream(p + vec2(0.0, nudge)) - here, here - stream(p + vec2(nudge, 0.0))) / nudge;
    vec2 tall = p * vec2(1.6, 1.0);
    float cooling = field(tall, 1, 4u) + 0.7 * field(tall, 2, 5u) + 0.35 * field(tall, 4, 6u);
    flow = vec4(curl * vec2(0.6, 0.45), cooling, field(tall, 2, 7u));
}
