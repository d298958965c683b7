#version 450 core
// Sorts a texel's samples into two layers: those like the first that is covered, and the rest.
// The depth holds both layers' masks, the second's in the higher bits.
#include "render/surface.glsl"
#include "render/view.glsl"

uniform sampler2DMS u_samples;
uniform uint u_round; // samples of other rounds are left over, and count as empty
layout(location = 0) out vec4 first;
layout(location = 1) out vec4 second;

const float LEAST_COSINE = 0.75, MOST_TEXELS_APART = 6.0;

void add(inout Sample sum, Sample s, uint bit, bool wanted)
{
    float share = wanted ? 1.0 : 0.0;
    sum.normal += share * s.normal;
    sum.color += share * s.color;
    sum.occlusion += share * s.occlusion;
    // A mean of two depths could lie in the air.
    sum.depth = wanted && sum.mask == 0u ? s.depth : sum.depth;
    sum.material = wanted && sum.mask == 0u ? s.material : sum.material;
    sum.mask |= wanted ? bit : 0u;
}

vec4 mean_of(Sample sum)
{
    float share = 0.25 / max(coverage_of(sum.mask), 0.25);
    sum.color *= share;
    sum.occlusion *= share;
    return pack_sample(sum, 0u);
}

void main()
{
    Sample near = Sample(vec3(0.0), vec3(0.0), 0.0, 0.0, 0u, 0u), rest = near;
    int last = textureSamples(u_samples) - 1;
    float depths = 0.0;
    for (int i = 0; i < 4; i++) {
        vec4 bits = texelFetch(u_samples, ivec2(gl_FragCoord.xy), min(i, last));
        Sample s = unpack_sample(bits);
        s.material = unpack_extra(bits.z) == u_round ? s.material : 0u;
        bool alike = s.material == near.material &&
                     dot(s.normal, near.normal) > LEAST_COSINE * length(near.normal) &&
                     abs(s.depth - near.depth) < MOST_TEXELS_APART * view_texel_size(s.depth);
        alike = alike || near.mask == 0u;
        add(near, s, 1u << i, s.material != 0u && alike);
        add(rest, s, 1u << i, s.material != 0u && !alike);
        depths += s.material != 0u && alike ? s.depth : 0.0;
    }
    near.depth = depths * 0.25 / max(coverage_of(near.mask), 0.25);
    first = mean_of(near);
    second = mean_of(rest);
    gl_FragDepth = float(near.mask | rest.mask << 4) / 256.0;
}
