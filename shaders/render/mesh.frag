#version 450 core
// A mesh's own surface, with its maps. See mesh.vert for the defines.
#include "render/base_color.glsl"
#include "render/surface.glsl"
#include "render/tangent.glsl"

uniform sampler2D u_occlusion_map, u_normal_map;
uniform vec3 u_tint;
uniform uint u_material, u_round;
uniform vec2 u_texel_size; // at a depth of 0, and what each unit of depth adds
uniform bool u_mirrored;

centroid in vec4 normal_and_depth;
in float central_depth;
in vec2 occlusion_uv, normal_uv;
in vec4 tangent;
out vec4 bits;

#if defined(CUT_OUT) || defined(BLENDED)
// Keeps that share of the texel's samples. Which ones differs by the triangle, so that layers add
// up.
void cover(float share)
{
    int count = gl_NumSamples, first = gl_PrimitiveID % count;
    int kept = ((1 << int(clamp(share, 0.0, 1.0) * float(count) + 0.5)) - 1) << first;
    gl_SampleMask[0] = kept | kept >> count;
}
#endif

void main()
{
    // The depth at the texel's centre, unless the triangle is so steep that this lies far off it.
    float within = normal_and_depth.w, slack = 4.0 * abs(u_texel_size.x + u_texel_size.y * within);
    float depth = clamp(central_depth, within - slack, within + slack);
    vec4 own = base_color();
    Sample s = Sample(normal_and_depth.xyz, u_tint * own.rgb, 1.0, depth, u_material, u_round);
#if defined(CUT_OUT)
    cover((own.a - u_alpha_cutoff) / max(fwidth(own.a), 1e-6) +
          (own.a == u_alpha_cutoff ? 1.0 : 0.5));
#elif defined(BLENDED)
    cover(own.a);
#endif
#ifdef OCCLUSION_MAP
    s.occlusion = texture(u_occlusion_map, occlusion_uv).r;
#endif
#ifdef NORMAL_MAP
    s.normal =
        tangent_space(s.normal, tangent) * (2.0 * texture(u_normal_map, normal_uv).xyz - 1.0);
#endif
    // Rows run downward, so what GL calls a front is a back, except in a mirror image.
    s.normal *= gl_FrontFacing == u_mirrored ? 1.0 : -1.0;
    bits = pack_sample(s);
}
