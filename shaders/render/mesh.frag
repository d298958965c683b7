#version 450 core
// A mesh's own surface, with its maps. See mesh.vert for the defines.
#include "render/surface.glsl"
#include "render/tangent.glsl"

uniform sampler2D u_occlusion_map, u_normal_map, u_color_map;
uniform vec3 u_tint;
uniform uint u_material, u_round;
uniform vec2 u_texel_size; // at a depth of 0, and what each unit of depth adds
uniform bool u_mirrored;

centroid in vec4 normal_and_depth;
centroid in vec3 color;
in float central_depth;
in vec2 uv;
in vec4 tangent;
out vec4 bits;

void main()
{
    // The depth at the texel's centre, unless the triangle is so steep that this lies far off it.
    float within = normal_and_depth.w, slack = 4.0 * abs(u_texel_size.x + u_texel_size.y * within);
    float depth = clamp(central_depth, within - slack, within + slack);
    Sample s = Sample(normal_and_depth.xyz, u_tint, 1.0, depth, u_material, u_round);
#ifdef COLORS
    s.color *= color;
#endif
#ifdef COLOR_MAP
    s.color *= texture(u_color_map, uv).rgb;
#endif
#ifdef OCCLUSION_MAP
    s.occlusion = texture(u_occlusion_map, uv).r;
#endif
#ifdef NORMAL_MAP
    s.normal = tangent_space(s.normal, tangent) * (2.0 * texture(u_normal_map, uv).xyz - 1.0);
#endif
    // Rows run downward, so what GL calls a front is a back, except in a mirror image.
    s.normal *= gl_FrontFacing == u_mirrored ? 1.0 : -1.0;
    bits = pack_sample(s);
}
