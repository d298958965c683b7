#version 450 core
// A file's texels as an image has them: finite, unsigned, and with straight alpha.
#include "lib/color.glsl"

uniform sampler2D u_image;
uniform int u_left;
uniform bool u_signed, u_straighten, u_srgb;
uniform bool u_normal; // its blue was left out
out vec4 result;

// Renderers leave fire as light without alpha. With this much it survives being divided by that.
const float LEAST_ALPHA = 1e-6;

void main()
{
    result = texelFetch(u_image, ivec2(gl_FragCoord.xy) - ivec2(u_left, 0), 0);
    result = mix(result, vec4(0.0), isnan(result));
    result = mix(result, sign(result) * 65504.0, isinf(result));
    result.rgb = u_signed ? result.rgb * 0.5 + 0.5 : result.rgb;
    vec2 slope = result.rg * 2.0 - 1.0;
    result.b = u_normal ? 0.5 + 0.5 * sqrt(max(1.0 - dot(slope, slope), 0.0)) : result.b;
    if (!u_straighten || result.rgb == vec3(0.0))
        return;
    result.a = max(result.a, LEAST_ALPHA);
    result.rgb =
        u_srgb ? light_to_srgb(srgb_to_light(result.rgb) / result.a) : result.rgb / result.a;
}
