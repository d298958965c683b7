// sRGB and linear light. Values outside 0..1 carry on along the curve.

vec3 srgb_to_light(vec3 c)
{
    vec3 curve = pow((max(c, 0.04045) + 0.055) / 1.055, vec3(2.4));
    return mix(curve, c / 12.92, lessThanEqual(c, vec3(0.04045)));
}

vec3 light_to_srgb(vec3 c)
{
    vec3 curve = 1.055 * pow(max(c, 0.0031308), vec3(1.0 / 2.4)) - 0.055;
    return mix(curve, c * 12.92, lessThanEqual(c, vec3(0.0031308)));
}

// Rec. 709 weights, arranged so that a grey gives its own value exactly.
float grey(vec3 c)
{
    return c.g + 0.2126 * (c.r - c.g) + 0.0722 * (c.b - c.g);
}

float grey(vec4 c)
{
    return grey(c.rgb);
}

vec4 premultiply(vec4 c)
{
    return vec4(c.rgb * c.a, c.a);
}

vec4 unpremultiply(vec4 c)
{
    return c.a > 0.0 ? vec4(c.rgb / c.a, c.a) : vec4(0.0);
}
