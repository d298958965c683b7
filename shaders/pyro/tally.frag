#version 450 core
// Advection makes or loses a little smoke where it is drawn out thin. Without TOTAL, this sums what
// gas.frag left in every few rows of a layer; with it, they add to the share that is owed. That is
// paid within the limiter's bounds, so at the smoke's edges, where it went missing.
#include "pyro/region.glsl"

uniform sampler2D u_tallies, u_corrections;
uniform int u_which;
uniform vec4 u_grid;
uniform float u_scale, u_bands;
out vec4 result;

// A greater debt is dropped, since it comes of estimating a violent swelling.
const float MOST = 0.1;

void main()
{
    vec2 sum = vec2(0.0);
#ifdef TOTAL
    for (int i = 0; i < int(u_grid.y * u_bands); i++)
        sum += texelFetch(u_tallies, ivec2(i / int(u_bands), i % int(u_bands)), 0).xy;
    float owed = texelFetch(u_tallies, ivec2(0), 0).z;
    result = vec4(sum.x > 0.0 ? clamp(owed + sum.y / sum.x - 1.0, -MOST, MOST) : 0.0);
#else
    float layer = floor(gl_FragCoord.x);
    vec4 rectangle = region_of_layers(layer, layer + 1.0, u_scale) + tile_of(u_grid, layer).xyxy;
    for (float z = rectangle.y + floor(gl_FragCoord.y); z < rectangle.w; z += u_bands)
        for (float x = rectangle.x; x < rectangle.z; x++)
            sum += texelFetch(u_tallies, ivec2(x, z), 0).xy;
    result = vec4(sum, texelFetch(u_corrections, ivec2(u_which, 0), 0).x, 0.0);
#endif
}
