// The gas at the fragment's own texel, which needs no filtering.
#include "fluid/common.glsl"

// The same texture as u_gas, and faster unfiltered.
layout(rgba32f) restrict readonly uniform image2DArray u_gas_texels;

vec3 gas_here(int layer)
{
    return imageLoad(u_gas_texels, ivec3(gl_FragCoord.xy, layer)).xyz;
}

vec3 mean_gas_here()
{
    vec3 sum = vec3(0.0);
    for (int layer = 0; layer < LAYERS; layer++)
        sum += gas_here(layer);
    return sum / float(LAYERS);
}
