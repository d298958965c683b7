#version 450 core
// The mean of the patches about each direction, weighted by a power of the cosine. Only the rows
// and columns that the lobe reaches are visited.
#include "lib/cube.glsl"
#include "lighting/panorama.glsl"

const float FAINTEST = 1e-4; // the lobe is lowered by this, so that it ends without a step

uniform sampler2D u_energy, u_direction;
uniform vec2 u_strip;
uniform float u_exponent;
out vec4 mean;

void main()
{
    vec3 axis = unturned(cube_direction(gl_FragCoord.xy / u_strip));
    ivec2 grid = textureSize(u_energy, 0);
    vec2 centre = panorama_position(axis);
    float reach = acos(pow(FAINTEST, 1.0 / u_exponent)), level = length(axis.xz);
    float sine = sin(reach) / max(level, 1e-9);
    vec2 span = vec2(sine < 1.0 ? asin(sine) / (2.0 * PI) : 0.5, reach / PI);
    ivec2 first = ivec2(floor((centre - span) * vec2(grid)));
    ivec2 last = ivec2(floor((centre + span) * vec2(grid)));
    last = min(last, ivec2(first.x + grid.x - 1, grid.y - 1));
    vec4 sum = vec4(0.0);
    for (int y = max(first.y, 0); y <= last.y; y++) {
        for (int x = first.x; x <= last.x; x++) {
            ivec2 cell = ivec2(x < 0 ? x + grid.x : x >= grid.x ? x - grid.x : x, y);
            float cosine = dot(axis, texelFetch(u_direction, cell, 0).xyz);
            float weight = max(pow(max(cosine, 1e-6), u_exponent) - FAINTEST, 0.0);
            sum += weight * texelFetch(u_energy, cell, 0);
        }
    }
    mean = sum / sum.a;
}
