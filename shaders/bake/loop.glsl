// The mix of a loop's last frames with those that lead into its first.
#include "lib/color.glsl"

uniform sampler2D u_from, u_to, u_moments;
uniform float u_share;
uniform bool u_weighted; // by alpha

const float SPAN = 0.6; // of the overlap, that one spot takes to change

struct Mix {
    vec4 from, to;
    float weight;
};

Mix mix_at(vec2 uv)
{
    vec4 from = textureLod(u_from, uv, 0.0), to = textureLod(u_to, uv, 0.0);
    float start = textureLod(u_moments, uv, 0.0).r * (1.0 - SPAN);
    return Mix(u_weighted ? premultiply(from) : from, u_weighted ? premultiply(to) : to,
               clamp((u_share - start) / SPAN, 0.0, 1.0));
}
