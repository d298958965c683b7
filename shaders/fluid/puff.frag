#version 450 core
// Fourth powers are added up, so that their root is a soft union of the puffs. Alpha gathers their
// temperatures, with the same weights.
#include "lib/noise.glsl"

in vec2 v_within, v_surface;
flat in vec4 v_gas;
flat in uint v_seed;
out vec4 result;

void main()
{
    float ragged = noise(1.6 * v_surface, v_seed) + 0.5 * noise(3.7 * v_surface, v_seed + 1u);
    float bulge = max(1.0 - dot(v_within, v_within) * max(1.25 + 0.5 * ragged, 1.0), 0.0);
    vec3 density = v_gas.xyz * bulge * (1.0 - 0.06 * ragged);
    vec3 power = density * density * density * density;
    result = vec4(power, v_gas.w * (power.x + power.y + power.z));
}
