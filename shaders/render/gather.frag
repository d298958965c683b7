#version 450 core
// The mean of the samples that a layer stands for.
#include "render/masks.glsl"
#include "render/surface.glsl"

uniform sampler2DMS u_samples;
uniform int u_surface_level;
out vec4 bits;

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy), masks = masks_at(texel);
    int mask = u_surface_level == 0 ? masks.x : masks.y;
    float share = 0.25 / max(coverage_of(mask), 0.25), last_depth = 0.0;
    Sample mean = Sample(vec3(0.0), vec3(0.0), 0.0, 0.0, 0u, 0u);
    for (int i = 0; i < 4; i++) {
        Sample s = sample_at(u_samples, texel, i);
        if ((mask >> i & 1) != 0) {
            mean.normal += s.normal;
            mean.color += share * s.color;
            mean.occlusion += share * s.occlusion;
            mean.depth += share * s.depth;
            mean.material = s.material;
            last_depth = s.depth;
        }
    }
    // The second layer's samples may lie far apart, and their mean in the air.
    mean.depth = u_surface_level == 0 ? mean.depth : last_depth;
    bits = pack_sample(mean);
}
