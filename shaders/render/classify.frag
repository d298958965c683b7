#version 450 core
// Sorts a texel's samples into two layers: those like the first that is covered, and the rest.
// The depth holds both layers' masks, the second's in the higher bits.
#include "render/surface.glsl"
#include "render/view.glsl"

uniform sampler2DMS u_samples;
uniform uint u_round; // samples of other rounds are left over, and count as empty

const float LEAST_COSINE = 0.75, MOST_TEXELS_APART = 6.0;

void main()
{
    Sample first = Sample(vec3(0.0), vec3(0.0), 0.0, 0.0, 0u, 0u);
    int masks = 0;
    for (int i = 0; i < 4; i++) {
        Sample s = sample_at(u_samples, ivec2(gl_FragCoord.xy), i);
        first = masks == 0 ? s : first;
        bool alike =
            s.material == first.material && dot(s.normal, first.normal) > LEAST_COSINE &&
            abs(s.depth - first.depth) <= MOST_TEXELS_APART * abs(view_texel_size(s.depth));
        masks |= s.round_number != u_round ? 0 : alike ? 1 << i : 16 << i;
    }
    gl_FragDepth = float(masks) / 256.0;
}
