#version 450 core
// Over one group of a dome's lights: the cosines of those that the surface sees, and of all that it
// faces.
#include "render/surface.glsl"
#include "render/view.glsl"
#include "shadows/dome.glsl"

uniform sampler2D u_surface_layer;
out vec2 sums;

void main()
{
    Sample s = unpack_sample(texelFetch(u_surface_layer, ivec2(gl_FragCoord.xy), 0));
    float doubt = 0.25 * view_texel_size(s.depth);
    vec3 position = view_point(gl_FragCoord.xy, s.depth) + doubt * s.normal;
    Gathered gathered = gather_lights(position, s.normal, s.normal);
    sums = vec2(gathered.seen.w, gathered.faced);
}
