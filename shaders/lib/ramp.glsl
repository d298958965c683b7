// A colour map, laid out as struct pt_ramp.

const int RAMP_STOPS = 16;
uniform vec4 u_ramp[2 * RAMP_STOPS];

// Premultiplied linear light.
vec4 ramp(float position)
{
    vec4 color = u_ramp[0];
    for (int i = 1; i < RAMP_STOPS; i++) {
        vec2 stretch = u_ramp[2 * i + 1].xy;
        color = mix(color, u_ramp[2 * i], clamp((position - stretch.x) * stretch.y, 0.0, 1.0));
    }
    return color;
}
