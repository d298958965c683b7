#version 450 core
// A moment between two frames: each is moved its part of the way along the flow, and they are
// mixed.
#include "lib/color.glsl"

uniform sampler2D u_image, u_later, u_flow;
uniform float u_share;
uniform bool u_weighted; // by alpha
out vec4 result;

// Catmull and Rom's cubic, since linear filtering would make these frames softer than the others.
vec4 cubic_weights(float t)
{
    return vec4(t * (-0.5 + t * (1.0 - 0.5 * t)), 1.0 + t * t * (1.5 * t - 2.5),
                t * (0.5 + t * (2.0 - 1.5 * t)), 0.5 * t * t * (t - 1.0));
}

// It stays between the four nearest texels, so that it does not ring.
vec4 sample_at(sampler2D image, vec2 place)
{
    vec2 corner = floor(place - 0.5);
    vec4 across = cubic_weights(place.x - 0.5 - corner.x),
         down = cubic_weights(place.y - 0.5 - corner.y);
    vec4 sum = vec4(0.0), low = vec4(1e30), high = vec4(-1e30);
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++) {
            vec4 texel = texelFetch(
                image, clamp(ivec2(corner) + ivec2(x, y) - 1, ivec2(0), textureSize(image, 0) - 1),
                0);
            texel = u_weighted ? premultiply(texel) : texel;
            sum += across[x] * down[y] * texel;
            bool near = x % 3 != 0 && y % 3 != 0;
            low = near ? min(low, texel) : low;
            high = near ? max(high, texel) : high;
        }
    }
    return clamp(sum, low, high);
}

void main()
{
    // The flow is known where things start, so look back along it for that place.
    vec2 size = vec2(textureSize(u_image, 0)), way = vec2(0.0);
    for (int i = 0; i < 3; i++)
        way = size.x * textureLod(u_flow, (gl_FragCoord.xy - u_share * way) / size, 0.0).xy;
    result = mix(sample_at(u_image, gl_FragCoord.xy - u_share * way),
                 sample_at(u_later, gl_FragCoord.xy + (1.0 - u_share) * way), u_share);
    result = u_weighted ? unpremultiply(result) : result;
}
