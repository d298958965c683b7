#version 450 core
// For each region of a loop's mix: its mean, and the gain that would give back its contrast.
#include "bake/loop.glsl"

uniform float u_side;
layout(location = 0) out vec4 mean;
layout(location = 1) out float gain;

const int TAPS = 24; // each way, over twice the region

void main()
{
    vec4 sum = vec4(0.0);
    float squares = 0.0, lost = 0.0;
    for (int i = 0; i < TAPS * TAPS; i++) {
        vec2 offset = (vec2(i % TAPS, i / TAPS) + 0.5) * (2.0 / TAPS) - 1.0;
        Mix m = mix_at(fract((gl_FragCoord.xy + offset) / u_side));
        vec4 mixed = mix(m.from, m.to, m.weight), apart = m.to - m.from;
        sum += mixed;
        squares += dot(mixed, mixed);
        // What picking one or the other, with these odds, would add to the variance.
        lost += m.weight * (1.0 - m.weight) * dot(apart, apart);
    }
    mean = sum / float(TAPS * TAPS);
    float variance = max(squares - dot(sum, mean), 1e-9);
    // Doubled, since about half of it is clipped away where it would overshoot both pictures.
    gain = sqrt(1.0 + 2.0 * min(lost / variance, 1.0));
}
