// A colour map, laid out as struct pt_ramp.

const int RAMP_STOPS = 16;
uniform vec4 u_ramp[2 * RAMP_STOPS];

// Premultiplied linear light. The stop is found by halving: a walk through them all takes llvmpipe
// a second to compile.
vec4 ramp(float position)
{
    int stop = 0;
    for (int stride = RAMP_STOPS / 2; stride > 0; stride /= 2) {
        vec2 stretch = u_ramp[2 * (stop + stride) + 1].xy;
        stop += stretch.y > 0.0 && position > stretch.x ? stride : 0;
    }
    vec2 stretch = u_ramp[2 * stop + 1].xy;
    return mix(u_ramp[2 * max(stop - 1, 0)], u_ramp[2 * stop],
               clamp((position - stretch.x) * stretch.y, 0.0, 1.0));
}
