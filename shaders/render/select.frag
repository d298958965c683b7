#version 450 core
// A depth that layer.vert gets through only where the layer has the material.
#include "render/masks.glsl"
#include "render/surface.glsl"

uniform sampler2D u_surface_layer;
uniform int u_surface_level;
uniform uint u_material;

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy);
    uint found = unpack_sample(texelFetch(u_surface_layer, texel, 0)).material;
    gl_FragDepth = masks_at(texel)[u_surface_level] != 0 && found == u_material ? 0.5 : 0.0;
}
