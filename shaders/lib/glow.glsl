// The light of hot gas. With RAMP, it has the user's colours.
#include "lib/black_body.glsl"
#include "lib/ramp.glsl"

uniform vec2 u_kelvin;
uniform bool u_hdr;

vec3 tint(float temperature)
{
#ifdef RAMP
    return ramp(temperature).rgb;
#else
    return black_body(mix(u_kelvin.x, u_kelvin.y, temperature));
#endif
}

float brightest(vec3 light)
{
    return max(light.r, max(light.g, light.b));
}

// Premultiplied. As on film, what one channel cannot hold spills into the others.
vec4 as_filmed(vec3 glow)
{
    vec3 shown = 1.0 - exp(-glow - 0.02 * max(brightest(glow) - 1.5, 0.0));
    // More opaque than bright, so that dim edges still show over a light background.
    return vec4(u_hdr ? glow : shown, max(brightest(shown), 1.0 - exp(-1.5 * brightest(glow))));
}
