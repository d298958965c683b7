#version 450 core
// Over some of the lights: the cosines of those that the surface sees, and of all that it faces.
#include "render/shadow.glsl"
#include "render/surface.glsl"
#include "render/view.glsl"

uniform sampler2D u_surface_layer;
uniform sampler2DArray u_maps;
uniform mat4 u_to_maps[32];
uniform int u_first, u_count;
out vec2 sums;

void main()
{
    Sample s = unpack_sample(texelFetch(u_surface_layer, ivec2(gl_FragCoord.xy), 0));
    vec3 position = view_point(gl_FragCoord.xy, s.depth);
    float side = float(textureSize(u_maps, 0).x), doubt = 0.25 * view_texel_size(s.depth);
    sums = vec2(0.0);
    for (int i = 0; i < u_count; i++) {
        mat4 to_map = u_to_maps[i];
        float lift = map_texel_size(to_map, side) + doubt;
        vec3 at = map_position(to_map, position + lift * s.normal);
        float nearest = textureLod(u_maps, vec3(at.xy, u_first + i), 0.0).r;
        sums += max(dot(s.normal, map_light(to_map)), 0.0) * vec2(at.z <= nearest, 1.0);
    }
}
