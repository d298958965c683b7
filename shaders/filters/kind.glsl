// What keeps a filtered image of its kind.
#include "lib/color.glsl"

// As enum pt_image_kind.
const int KIND_DATA = 0, KIND_LIGHT = 1, KIND_SRGB = 2, KIND_NORMAL = 3, KIND_MOTION = 4;

uniform int u_kind;
uniform float u_reach;

bool is_color(int kind)
{
    return kind == KIND_LIGHT || kind == KIND_SRGB;
}

// Opposite normals cancel; what is left of them lies flat.
vec3 unit_normal(vec3 n)
{
    float square = dot(n, n);
    return square > 1e-12 ? n * inversesqrt(square) : vec3(0.0, 0.0, 1.0);
}

// Brings a texel with straight alpha back among those that its kind allows.
vec4 valid(vec4 texel)
{
    if (u_kind == KIND_NORMAL)
        return vec4(unit_normal(texel.xyz * 2.0 - 1.0) * 0.5 + 0.5, texel.a);
    if (u_kind == KIND_MOTION && u_reach > 0.0)
        return vec4(clamp(texel.xy, -u_reach, u_reach), texel.zw);
    return is_color(u_kind) ? vec4(max(texel.rgb, 0.0), clamp(texel.a, 0.0, 1.0)) : texel;
}

// The form in which texels can be averaged, and the way back.
vec4 to_sum(vec4 texel)
{
    return is_color(u_kind) ? premultiply(texel) : texel;
}

vec4 from_sum(vec4 sum)
{
    return valid(is_color(u_kind) ? unpremultiply(sum) : sum);
}
