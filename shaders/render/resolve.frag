#version 450 core
// The mean of a texel's samples, each of which shows a layer or the BACKDROP, through the FOG and
// under the OVERLAY.
#include "lib/color.glsl"
#include "render/fog.glsl"
#include "render/masks.glsl"

uniform sampler2D u_first, u_second, u_first_surface, u_second_surface, u_backdrop;
uniform sampler2DMS u_overlay;
uniform ivec2 u_corner;
uniform vec4 u_background;
uniform float u_exposure;
out vec4 result;

const float LARGEST_HALF = 65504.0; // more would be infinite in the target

vec4 over(vec4 front, vec4 back)
{
    return front + (1.0 - front.a) * back;
}

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy) - u_corner;
    vec4 first = texelFetch(u_first, texel, 0), second = texelFetch(u_second, texel, 0);
    ivec2 masks = masks_at(texel);
    mat3x4 seen = mat3x4(vec4(first.rgb, 1.0), vec4(second.rgb, 1.0), vec4(0.0));
#ifdef BACKDROP
    seen[2] = vec4(cube_sample(u_backdrop, view_ray(vec2(texel) + 0.5)).rgb, 1.0);
#endif
#ifdef FOG
    vec3 depths = vec3(texelFetch(u_first_surface, texel, 0).w,
                       texelFetch(u_second_surface, texel, 0).w, 1e30);
    bvec3 shown = bvec3(masks.x != 0, masks.y != 0, (masks.x | masks.y) != 15);
    mat3x4 fog = fog_before(vec2(texel) + 0.5, mix(vec3(-1e30), depths, shown));
    for (int k = 0; k < 3; k++)
        seen[k] = over(fog[k], seen[k]);
#endif
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        vec4 color = (masks.x >> i & 1) != 0   ? seen[0]
                     : (masks.y >> i & 1) != 0 ? seen[1]
                                               : seen[2];
#ifdef OVERLAY
        vec4 overlay = texelFetch(u_overlay, texel, min(i, textureSamples(u_overlay) - 1));
        color = over(vec4(overlay.rgb, min(overlay.a, 1.0)), color);
#endif
        sum += 0.25 * color;
    }
    sum = over(vec4(u_exposure * sum.rgb, sum.a), premultiply(u_background));
#ifdef OVERLAY
    // Light that was only added needs some alpha, or a file could not hold it.
    sum.a = max(sum.a, min(max(sum.r, max(sum.g, sum.b)), 1.0) * float(masks.x == 0));
#endif
    result = min(unpremultiply(sum), LARGEST_HALF);
}
