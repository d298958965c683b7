// The frame of a material's fragment shader, which must define `Finish material(Surface)`. A render
// lights the result; with BAKE defined, it goes into a mesh's atlas instead.
#include "lib/direction.glsl"
#include "render/light.glsl"
#include "render/surface.glsl"
#include "render/tangent.glsl"
#include "render/view.glsl"

// The mesh at a texel, with its own maps applied. Neighbouring texels may be anywhere, so mips are
// chosen by `footprint` and not by derivatives.
struct Surface {
    vec3 position, normal;
    vec3 toward_eye; // in a bake, the normal
    vec3 color;      // the vertex colour times the colour map
    float occlusion;
    float footprint; // the length of surface that the texel covers
};

Finish material(Surface surface);

#ifdef BAKE

// The fourth number of a position is the footprint.
uniform sampler2D u_surface_position, u_surface_normal, u_surface_tangent, u_surface_color;
uniform sampler2D u_surface_occlusion_map, u_surface_normal_map;
uniform bvec2 u_surface_has_maps;
layout(location = 0) out vec4 color_and_roughness;
layout(location = 1) out vec4 tangent_normal;

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec2 uv = gl_FragCoord.xy / vec2(textureSize(u_surface_position, 0));
    vec4 position = texelFetch(u_surface_position, texel, 0);
    vec3 outward = texelFetch(u_surface_normal, texel, 0).xyz;
    if (outward == vec3(0.0)) // between the charts
        discard;
    mat3 space = tangent_space(outward, texelFetch(u_surface_tangent, texel, 0));
    vec3 mapped = 2.0 * textureLod(u_surface_normal_map, uv, 0.0).xyz - 1.0;
    vec3 normal = direction_or(u_surface_has_maps.y ? space * mapped : outward, outward);
    float occlusion = u_surface_has_maps.x ? textureLod(u_surface_occlusion_map, uv, 0.0).r : 1.0;
    Finish finish =
        material(Surface(position.xyz, normal, normal, texelFetch(u_surface_color, texel, 0).rgb,
                         occlusion, position.w));
    // What the texel cannot hold of the bumps makes it rougher.
    float power = highlight_power(finish.roughness, length(finish.normal));
    color_and_roughness = vec4(finish.color, sqrt(sqrt(2.0 / (power + 2.0))));
    // Tangents that cancel, or lie along the normal, leave no frame to hold bumps in.
    bool framed = abs(determinant(space)) > 1e-12;
    tangent_normal = vec4(framed ? inverse(space) * finish.normal : vec3(0.0, 0.0, 1.0), 1.0);
}

#else

uniform sampler2D u_surface_layer, u_surface_occlusion;
layout(location = 0) out vec4 light;
layout(location = 1) out vec4 shading_normal;
layout(location = 2) out vec4 albedo;

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy);
    Sample s = unpack_sample(texelFetch(u_surface_layer, texel, 0));
#ifdef ACCUMULATED
    s.occlusion *= accumulated_occlusion(u_surface_occlusion, texel);
#endif
    vec3 position = view_point(gl_FragCoord.xy, s.depth);
    vec3 toward_eye = -normalize(view_ray(gl_FragCoord.xy));
    // Between the texel's short and long sides on a slanting surface.
    float size = view_texel_size(s.depth);
    float footprint = size * inversesqrt(max(dot(s.normal, toward_eye), 0.1));
    Finish finish =
        material(Surface(position, s.normal, toward_eye, s.color, s.occlusion, footprint));
    // A texel's centre may lie beyond a corner, so the shadow is looked up a little nearer. Bumps
    // catch no sun where the mesh itself has turned away.
    float sun = sun_share(position + size * toward_eye, s.normal, 0.25 * size) *
                smoothstep(0.0, 0.1, dot(s.normal, u_light_direction));
    light = vec4(lit(finish, toward_eye, sun), 1.0);
    shading_normal = vec4(finish.normal / max(length(finish.normal), 1e-6), 1.0);
    albedo = vec4(finish.color, 1.0);
}

#endif
