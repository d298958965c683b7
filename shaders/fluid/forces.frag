#version 450 core
// The acceleration of each cell: buoyancy, vorticity confinement, and gusts that unsettle the gas.
// The last two act only where there is gas, so that the air around stays calm.
#include "fluid/eddies.glsl"

uniform sampler2D u_cells;
uniform float u_vorticity;
out vec4 force;

float spin_gained(vec2 uv, vec2 offset)
{
    return abs(textureLod(u_cells, uv + offset, 0.0).x) -
           abs(textureLod(u_cells, uv - offset, 0.0).x);
}

void main()
{
    vec2 uv = gl_FragCoord.xy / u_grid, reach = curl_radius() / extent();
    vec4 own = texelFetch(u_cells, ivec2(gl_FragCoord.xy), 0);
    vec2 to_core = vec2(spin_gained(uv, vec2(reach.x, 0.0)), spin_gained(uv, vec2(0.0, reach.y)));
    to_core /= length(to_core) + 0.2 * abs(own.x) + 1e-6;
    vec2 confinement = u_vorticity * own.x * vec2(to_core.y, -to_core.x);
    vec2 gusts = 0.6 * u_turbulence * u_turbulence * u_frequency * curl_of_noise(uv, 1, 2u);
    force = vec4(vec2(0.0, own.y) + own.w * (confinement + gusts), 0.0, 0.0);
}
