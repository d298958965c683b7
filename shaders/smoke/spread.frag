#version 450 core
// A bell-shaped blur along one axis, into a smaller texture.
#include "lib/color.glsl"

const float RADIUS = 0.11; // of the shorter side

uniform sampler2D u_from;
uniform vec2 u_size, u_target, u_axis;
out float result;

void main()
{
    float radius = RADIUS * min(u_size.x, u_size.y), sum = 0.0, total = 0.0;
    int taps = int(ceil(radius / 2.0)); // each covers two texels
    for (int i = -taps; i <= taps; i++) {
        float t = float(i) / float(taps), weight = (1.0 - t * t) * (1.0 - t * t);
        vec2 uv = gl_FragCoord.xy / u_target + u_axis * t * radius / u_size;
        sum += weight * max(grey(textureLod(u_from, uv, 0.0)), 0.0);
        total += weight;
    }
    result = sum / total;
}
